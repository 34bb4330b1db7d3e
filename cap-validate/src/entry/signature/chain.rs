//! Follows a signer's certificate to an authority.
//!
//! pkix-path validates each path, by RFC 5280. That leaves to its user the algorithms,
//! the purposes and the authority's own certificate, which are judged here.

use super::revocation::Lists;
use super::warning::Warning;
use super::{ErrorKind, SignatureError, crypto, keys, names, odd_oids};
use pkix_path::{Error, SignatureVerifier, TrustAnchor, ValidationPolicy, names_match, validate_path};
use std::collections::VecDeque;
use std::fmt::Display;
use x509_cert::der::Encode;
use x509_cert::der::oid::db::{DB, rfc5280};
use x509_cert::der::referenced::RefToOwned;
use x509_cert::ext::pkix::{BasicConstraints, ExtendedKeyUsage, KeyUsage};
use x509_cert::spki::{AlgorithmIdentifierRef, ObjectIdentifier, SubjectPublicKeyInfoRef};
use x509_cert::{Certificate, Version};

const LEAST_BITS: usize = 1024;
/// A signature's own certificates could make thousands, if they all had one name.
const MAX_PATHS: usize = 64;

/// Real issuers sign with certificates for TLS. The last three are the IETF's, Microsoft's and Adobe's for documents.
const PURPOSES: [ObjectIdentifier; 8] = [
    rfc5280::ANY_EXTENDED_KEY_USAGE,
    rfc5280::ID_KP_SERVER_AUTH,
    rfc5280::ID_KP_CLIENT_AUTH,
    rfc5280::ID_KP_CODE_SIGNING,
    rfc5280::ID_KP_EMAIL_PROTECTION,
    ObjectIdentifier::new_unwrap("1.3.6.1.5.5.7.3.36"),
    ObjectIdentifier::new_unwrap("1.3.6.1.4.1.311.10.3.12"),
    ObjectIdentifier::new_unwrap("1.2.840.113583.1.1.5"),
];

#[derive(Clone)]
pub(super) struct Authorities {
    anchors: Vec<Certificate>,
    /// Those whose issuer was given too. A chain goes on through them, so that its limits and lists apply.
    intermediates: Vec<Certificate>,
}

impl Authorities {
    pub(super) fn new(certificates: &[Certificate]) -> Self {
        let is_issued_among = |own: &Certificate, others: &[Certificate]| {
            let tbs = &own.tbs_certificate;
            let is_issuer = |other: &Certificate| {
                let (other, message) = (&other.tbs_certificate, || tbs.to_der().unwrap_or_default());
                let (key, value) = (&other.subject_public_key_info, own.signature.raw_bytes());
                names_match(&other.subject, &tbs.issuer)
                    && crypto::has_issued(key, &own.signature_algorithm, &message(), value)
            };
            !names_match(&tbs.subject, &tbs.issuer) && others.iter().any(is_issuer)
        };
        let (mut issued, mut anchors): (Vec<_>, Vec<_>) =
            certificates.iter().cloned().partition(|own| is_issued_among(own, certificates));
        let (mut intermediates, mut level) = (Vec::new(), anchors.clone());
        while !level.is_empty() {
            level = issued.extract_if(.., |own| is_issued_among(own, &level)).collect();
            intermediates.extend(level.iter().cloned());
        }
        // Authorities that only certify each other have nothing above them.
        anchors.append(&mut issued);
        Self { anchors, intermediates }
    }

    /// Finds a sound chain for `signer` at a Unix time, and gives the doubts about it.
    pub(super) fn vouch(
        &self,
        signer: &Certificate,
        carried: impl Iterator<Item = Certificate>,
        lists: &Lists,
        time: u64,
    ) -> Result<Vec<Warning>, SignatureError> {
        let mut refusal: Option<SignatureError> = None;
        for chain in self.chains(signer, &carried.collect::<Vec<_>>()) {
            match validate(&chain, time).and_then(|()| lists.check(&chain, time)) {
                Ok(outdated) => {
                    return Ok(is_weak(&chain).then_some(Warning::WeakChain).into_iter().chain(outdated).collect());
                }
                Err(error) => refusal = refusal.filter(|earlier| earlier.kind >= error.kind).or(Some(error)),
            }
        }
        Err(refusal.unwrap_or_else(|| {
            let issuer = &signer.tbs_certificate.issuer;
            untrusted(format_args!("no chain of authorities leads from its issuer ({issuer}) to a trusted one"))
        }))
    }

    /// The ways from `signer` to an anchor by names alone, the shortest first.
    fn chains(&self, signer: &Certificate, carried: &[Certificate]) -> Vec<Vec<Certificate>> {
        if self.anchors.contains(signer) {
            return vec![vec![signer.clone()]];
        }
        let (mut paths, mut chains) = (VecDeque::from([vec![signer]]), Vec::new());
        for _ in 0..MAX_PATHS {
            let Some(path) = paths.pop_front() else { break };
            let is_next = |next: &&Certificate| {
                let is_issuer =
                    |last: &&Certificate| names_match(&next.tbs_certificate.subject, &last.tbs_certificate.issuer);
                path.last().is_some_and(is_issuer) && !path.contains(next)
            };
            let ending = |anchor| path.iter().copied().chain([anchor]).cloned().collect();
            chains.extend(self.anchors.iter().filter(is_next).map(ending));
            let others = self.intermediates.iter().chain(carried).filter(|other| !self.anchors.contains(other));
            paths.extend(others.filter(is_next).map(|next| [&path[..], &[next]].concat()));
        }
        chains
    }
}

fn untrusted(cause: impl Display) -> SignatureError {
    SignatureError::new(ErrorKind::Untrusted, cause)
}

fn fault(certificate: &Certificate, what: impl Display) -> SignatureError {
    untrusted(format_args!("the certificate of {:.200} {what}", keys::subject(certificate)))
}

/// A chain runs from the signer's certificate to the trusted one, which may be the same.
fn validate(originals: &[Certificate], time: u64) -> Result<(), SignatureError> {
    let chain: &[Certificate] = &originals.iter().map(odd_oids::without).collect::<Vec<_>>();
    let Some((anchor, path)) = chain.split_last() else { return Err(untrusted("there is no certificate")) };
    if let Some(certificate) = path.iter().find(|certificate| !crypto::is_allowed(&certificate.signature_algorithm)) {
        let oid = certificate.signature_algorithm.oid;
        let name = DB.by_oid(&oid).map_or_else(|| oid.to_string(), str::to_owned);
        return Err(fault(certificate, format_args!("is signed with {name}, which is not accepted")));
    }
    let mut policy = ValidationPolicy::new(time);
    if let Some(top) = path.last().map(|top| &top.tbs_certificate) {
        // pkix-path takes a root's new key for a false root, unless the old one follows it.
        let path = if names_match(&top.subject, &top.issuer) { chain } else { path };
        policy.max_path_len = depth_allowed(anchor).ok_or_else(|| fault(anchor, "is not an authority's"))?;
        let end = [TrustAnchor::try_from(anchor.clone()).map_err(|_| fault(anchor, "is malformed"))?];
        validate_path(path, &end, &policy, &Signatures::Of(originals)).map_err(|error| explain(path, &error))?;
        let named = names::with_host_names(path);
        validate_path(&named, &end, &policy, &Signatures::Known).map_err(|error| explain(path, &error))?;
        if let Some(certificate) = names::unjudged(&named, anchor) {
            return Err(fault(certificate, "has a kind of name whose constraints are not supported"));
        }
    }
    // As a path of its own, for its dates and extensions. Who signed it does not matter.
    let (own, tbs) = (std::slice::from_ref(anchor), &anchor.tbs_certificate);
    let end = [TrustAnchor::new(tbs.issuer.clone(), tbs.subject_public_key_info.clone())];
    validate_path(own, &end, &policy, &Signatures::Known).map_err(|error| explain(own, &error))?;
    chain.iter().enumerate().try_for_each(|(index, certificate)| check_fitness(certificate, index == 0))
}

/// How many authorities may follow a trusted certificate, if it may issue at all. Old roots have no basic constraints.
fn depth_allowed(anchor: &Certificate) -> Option<u8> {
    let tbs = &anchor.tbs_certificate;
    let usage = tbs.get::<KeyUsage>().ok()?.map(|(_, usage)| usage.key_cert_sign());
    let (is_authority, depth) = match tbs.get::<BasicConstraints>().ok()? {
        Some((_, constraints)) => (constraints.ca, constraints.path_len_constraint),
        None => (usage.is_some() || (tbs.version == Version::V1 && tbs.subject == tbs.issuer), None),
    };
    (is_authority && usage != Some(false)).then_some(depth.unwrap_or(u8::MAX))
}

fn check_fitness(certificate: &Certificate, is_signer: bool) -> Result<(), SignatureError> {
    let tbs = &certificate.tbs_certificate;
    if let Some(bits) = keys::bits(&tbs.subject_public_key_info).filter(|bits| *bits < LEAST_BITS) {
        return Err(fault(certificate, format_args!("has a key of {bits} bits, under the least of {LEAST_BITS}")));
    }
    let (Ok(usage), Ok(purposes)) = (tbs.get::<KeyUsage>(), tbs.get::<ExtendedKeyUsage>()) else {
        return Err(fault(certificate, "is malformed"));
    };
    let may_sign = usage.is_none_or(|(_, usage)| usage.digital_signature() || usage.non_repudiation());
    let has_purpose = purposes.is_none_or(|(_, own)| own.0.iter().any(|purpose| PURPOSES.contains(purpose)));
    if has_purpose && (may_sign || !is_signer) {
        Ok(())
    } else {
        Err(fault(certificate, "is not for signing documents"))
    }
}

fn is_weak(chain: &[Certificate]) -> bool {
    chain.iter().zip(chain.iter().skip(1)).any(|(certificate, issuer)| {
        crypto::SHA1_ALGORITHMS.contains(&certificate.signature_algorithm.oid)
            || keys::bits(&issuer.tbs_certificate.subject_public_key_info).is_some_and(|bits| bits < keys::SOUND_BITS)
    })
}

fn explain(path: &[Certificate], error: &Error) -> SignatureError {
    let at = |index: &usize, what: &dyn Fn(&Certificate) -> String| {
        path.get(*index).map_or_else(|| untrusted(error), |certificate| fault(certificate, what(certificate)))
    };
    let (index, what) = match error {
        Error::ValidityPeriod { index } => {
            return at(index, &|certificate| {
                let validity = certificate.tbs_certificate.validity;
                format!("is valid only from {} to {}", validity.not_before, validity.not_after)
            });
        }
        Error::SignatureInvalid { index } => (index, "does not bear its issuer's signature"),
        Error::MalformedCertificate { index } => (index, "is malformed"),
        Error::NotCA { index } | Error::KeyUsageMissing { index } => (index, "is not an authority's"),
        Error::UnhandledCriticalExtension { index } => (index, "has a critical extension that is not supported"),
        Error::NameConstraintViolation { index } => (index, "has a name outside its authority's name constraints"),
        Error::PolicyViolation { index } => (index, "lacks a policy that its authority demands"),
        Error::PathTooLong => return untrusted("its chain is longer than an authority in it allows"),
        _ => return untrusted(error),
    };
    at(index, &|_| what.to_owned())
}

enum Signatures<'a> {
    /// The certificates as they were signed.
    Of(&'a [Certificate]),
    /// They were checked before, or the certificate is trusted as it is.
    Known,
}

impl SignatureVerifier for Signatures<'_> {
    fn verify_signature(
        &self,
        algorithm: AlgorithmIdentifierRef<'_>,
        key: SubjectPublicKeyInfoRef<'_>,
        _: &[u8],
        value: &[u8],
    ) -> Result<(), signature::Error> {
        let Self::Of(originals) = self else { return Ok(()) };
        let is_signed = |certificate: &Certificate| {
            let message = certificate.tbs_certificate.to_der();
            message.is_ok_and(|message| crypto::has_issued(&key, &algorithm.ref_to_owned(), &message, value))
        };
        // Each that bears this value, so that a forged one cannot borrow a true one's.
        let mut bearers = originals.iter().filter(|certificate| certificate.signature.raw_bytes() == value).peekable();
        let is_sound = bearers.peek().is_some() && bearers.all(is_signed);
        is_sound.then_some(()).ok_or_else(signature::Error::new)
    }
}
