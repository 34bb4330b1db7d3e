//! Certificate revocation lists, as the caller gives them.

use super::warning::Warning;
use super::{ErrorKind, SignatureError, crypto, keys};
use pkix_path::names_match;
use x509_cert::Certificate;
use x509_cert::crl::TbsCertList;
use x509_cert::der::asn1::BitString;
use x509_cert::der::oid::db::rfc5280::ID_CE_ISSUING_DISTRIBUTION_POINT;
use x509_cert::der::{self, Any, Decode, Encode, Reader, SliceReader, Tag};
use x509_cert::ext::pkix::name::DistributionPointName::FullName;
use x509_cert::ext::pkix::{CrlDistributionPoints, IssuingDistributionPoint, KeyUsage};
use x509_cert::spki::AlgorithmIdentifierOwned;

#[derive(Clone, Default)]
pub(super) struct Lists(Vec<List>);

#[derive(Clone)]
struct List {
    content: TbsCertList,
    /// The content as it was signed.
    message: Vec<u8>,
    algorithm: AlgorithmIdentifierOwned,
    signature: BitString,
}

impl List {
    fn parse(bytes: &[u8]) -> der::Result<Self> {
        let mut reader = SliceReader::new(bytes)?;
        let parts = reader.sequence(|list| Ok((Any::decode(list)?, list.decode()?, list.decode()?)))?;
        let (signed, algorithm, signature) = reader.finish(parts)?;
        // `openssl ca` writes version 1 by default, which has no number. x509-cert needs one.
        let number = if signed.value().first() == Some(&Tag::Integer.octet()) { Vec::new() } else { 0_u8.to_der()? };
        let content = Any::new(Tag::Sequence, [&number, signed.value()].concat())?.decode_as()?;
        Ok(Self { content, message: signed.to_der()?, algorithm, signature })
    }

    /// Without the issuer's certificate, the list is taken on the word of the caller who gave it.
    fn is_by_issuer_of(&self, certificate: &Certificate, issuer: Option<&Certificate>) -> bool {
        let has_signed = |issuer: &Certificate| {
            let key = &issuer.tbs_certificate.subject_public_key_info;
            crypto::has_issued(key, &self.algorithm, &self.message, self.signature.raw_bytes())
        };
        names_match(&self.content.issuer, &certificate.tbs_certificate.issuer) && issuer.is_none_or(has_signed)
    }

    /// Whether it would name this signer if that were revoked. A list may be one of several, or hold only changes.
    fn covers(&self, signer: &Certificate) -> bool {
        self.content.crl_extensions.iter().flatten().all(|extension| match extension.extn_id {
            ID_CE_ISSUING_DISTRIBUTION_POINT => {
                Decode::from_der(extension.extn_value.as_bytes()).is_ok_and(|scope| is_in_scope(signer, &scope))
            }
            _ => !extension.critical,
        })
    }
}

fn is_in_scope(signer: &Certificate, scope: &IssuingDistributionPoint) -> bool {
    let points = signer.tbs_certificate.filter::<CrlDistributionPoints>().flatten().flat_map(|(_, points)| points.0);
    let is_its_point = scope.distribution_point.as_ref().is_none_or(|name| {
        points.filter_map(|point| point.distribution_point).any(|own| match (&own, name) {
            (FullName(own), FullName(names)) => own.iter().any(|own| names.contains(own)),
            _ => own == *name,
        })
    });
    let is_for_others = scope.only_contains_ca_certs || scope.only_contains_attribute_certs || scope.indirect_crl;
    is_its_point && !is_for_others && scope.only_some_reasons.is_none()
}

impl Lists {
    pub(super) fn add(&mut self, bytes: &[u8]) -> Result<(), SignatureError> {
        let blocks = keys::pem_blocks(bytes)?;
        let mut blocks = blocks.iter().filter(|block| block.tag() == "X509 CRL").peekable();
        if blocks.peek().is_none() {
            let missing = |_| keys::key_error("found no revocation list, expected `-----BEGIN X509 CRL-----` or DER");
            self.push(List::parse(bytes).map_err(missing)?)?;
        }
        for block in blocks {
            let damaged = |error| keys::key_error(format_args!("a revocation list is damaged: {error}"));
            self.push(List::parse(block.contents()).map_err(damaged)?)?;
        }
        Ok(())
    }

    /// A list that cannot be checked would pass for another issuer's, and so revoke nothing.
    fn push(&mut self, list: List) -> Result<(), SignatureError> {
        if !crypto::is_allowed(&list.algorithm) {
            let oid = list.algorithm.oid;
            return Err(keys::key_error(format_args!("a revocation list is signed with {oid}, which is not accepted")));
        }
        self.0.push(list);
        Ok(())
    }

    /// No date counts here: whoever has a stolen key can put any date on an alert.
    pub(super) fn check_unnamed(
        &self,
        certificate: &Certificate,
        issuer: Option<&Certificate>,
    ) -> Result<(), SignatureError> {
        for list in &self.0 {
            let mut entries = list.content.revoked_certificates.iter().flatten();
            if let Some(entry) = entries.find(|entry| entry.serial_number == certificate.tbs_certificate.serial_number)
                && list.is_by_issuer_of(certificate, issuer)
            {
                let (subject, date) = (keys::subject(certificate), entry.revocation_date);
                let cause = format_args!("the certificate of {subject:.200} was revoked at {date}");
                return Err(SignatureError::new(ErrorKind::Revoked, cause));
            }
        }
        Ok(())
    }

    /// Checks a valid chain, from the signer's certificate to the trusted one, at a Unix time.
    pub(super) fn check(&self, chain: &[Certificate], time: u64) -> Result<Option<Warning>, SignatureError> {
        for (index, certificate) in chain.iter().enumerate() {
            self.check_unnamed(certificate, chain.get(index + 1))?;
        }
        let ([signer, issuer, ..], false) = (chain, self.0.is_empty()) else { return Ok(None) };
        let may_list = issuer.tbs_certificate.filter::<KeyUsage>().flatten().all(|(_, usage)| usage.crl_sign());
        let own =
            self.0.iter().filter(|list| may_list && list.covers(signer) && list.is_by_issuer_of(signer, Some(issuer)));
        let is_current =
            |list: &List| list.content.next_update.is_none_or(|next| time <= next.to_unix_duration().as_secs());
        match own.map(is_current).max() {
            Some(is_current) => Ok((!is_current).then_some(Warning::OutdatedCrl)),
            None => Err(SignatureError::new(
                ErrorKind::Untrusted,
                format_args!("no revocation list that covers it is signed by its issuer ({})", keys::subject(issuer)),
            )),
        }
    }
}
