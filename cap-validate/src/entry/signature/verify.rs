use super::chain::Authorities;
use super::envelope::Claims;
use super::revocation::Lists;
use super::warning::Warning;
use super::{ErrorKind, SignatureError, canonical, crypto, envelope, keys};
use crate::entry::input::Input;
use crate::entry::reader::Reader;
use crate::entry::report::Report;
use crate::values::datetime::DateTime;
use bergshamra_keys::Key;
use cap_generated::xml::Node;
use std::fmt;

/// What a signature established.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Assurance {
    /// The alert is unchanged since it was signed, by a key that came with it. Anyone could have made that.
    Unchanged,
    /// The alert is unchanged since it was signed, by someone whom the caller trusts.
    Trusted,
}

/// An alert whose signature verified.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verified {
    /// The alert, read from exactly the text that was signed. Positions refer to that text.
    pub report: Report,
    /// What was established.
    pub assurance: Assurance,
    /// The subject of the signer's certificate. It is a mere claim unless the signer is trusted.
    pub signer: Option<String>,
    /// The signature's algorithm, such as `rsa-sha256`.
    pub algorithm: String,
    /// Its weaknesses.
    pub warnings: Vec<Warning>,
}

#[derive(Clone)]
enum Trust {
    Pinned(Vec<Key>),
    Authorities(Authorities),
    Nobody,
}

/// Verifies signatures. Of several on one alert, one that verifies is enough.
#[derive(Clone)]
pub struct Verifier {
    trust: Trust,
    lists: Lists,
    reader: Reader,
    time: Option<DateTime>,
    allows_composer: bool,
}

impl Verifier {
    fn new(trust: Trust) -> Self {
        Self { trust, lists: Lists::default(), reader: Reader::new(), time: None, allows_composer: false }
    }

    /// Trusts the keys of these PEM certificates or public keys. Their dates and issuers do not matter.
    pub fn pinned(certificates: &[u8]) -> Result<Self, SignatureError> {
        keys::public_keys(certificates).map(Trust::Pinned).map(Self::new)
    }

    /// Trusts every certificate that chains to one of these and is valid.
    ///
    /// An authority that issues to the public vouches for anyone, so then look at [`Verified::signer`].
    pub fn authorities(certificates: &[u8]) -> Result<Self, SignatureError> {
        let certificates: Vec<_> = keys::public_keys(certificates)?.iter().filter_map(keys::certificate).collect();
        if certificates.is_empty() {
            return Err(keys::key_error("an authority needs a certificate, not a bare key"));
        }
        Ok(Self::new(Trust::Authorities(Authorities::new(&certificates))))
    }

    /// Trusts nobody, and so can establish only [`Assurance::Unchanged`].
    pub fn integrity_only() -> Self {
        Self::new(Trust::Nobody)
    }

    /// Adds certificate revocation lists: any number in PEM, or one in DER.
    ///
    /// A certificate that they name is not trusted, whether it is pinned or in a chain. Under
    /// [`authorities`](Self::authorities), a signer's issuer must then have a list here.
    pub fn crl(mut self, lists: &[u8]) -> Result<Self, SignatureError> {
        if matches!(self.trust, Trust::Nobody) {
            return Err(keys::key_error("a revocation list is of no use when nobody is trusted"));
        }
        self.lists.add(lists)?;
        Ok(self)
    }

    /// Sets how the signed alert is read, and the limits.
    #[must_use]
    pub fn reader(mut self, reader: Reader) -> Self {
        self.reader = reader;
        self
    }

    /// Checks the dates of a chain at this time instead of now, as an archive needs.
    #[must_use]
    pub fn at(mut self, time: impl Into<DateTime>) -> Self {
        self.time = Some(time.into());
        self
    }

    /// Also accepts an alert that was indented and given a stylesheet after it was signed, as the
    /// WMO's CAP Composer does. Anyone can then swap the stylesheet that a browser shows it with.
    #[must_use]
    pub fn allow_wmo_composer(mut self) -> Self {
        self.allows_composer = true;
        self
    }

    /// Verifies one XML alert. For one in a feed or an archive, pass its [`Report::source`].
    pub fn verify<'a>(&self, input: impl Into<Input<'a>>) -> Result<Verified, SignatureError> {
        let (text, has_stray_text) = envelope::exact_text(input.into(), &self.reader)?;
        let mut verified = self.verify_either_form(&text)?;
        verified.warnings.extend(has_stray_text.then_some(Warning::StrayText));
        Ok(verified)
    }

    fn verify_either_form(&self, text: &str) -> Result<Verified, SignatureError> {
        let error = match self.verify_text(text) {
            Err(error) if error.kind == ErrorKind::Invalid => error,
            outcome => return outcome,
        };
        match self.verify_text(&envelope::as_composer_signed(&envelope::parse(text)?)) {
            Ok(mut verified) if self.allows_composer => {
                verified.warnings.push(Warning::WmoComposer);
                Ok(verified)
            }
            Err(other) if other.kind <= ErrorKind::Invalid => Err(error),
            Err(untrusted) if self.allows_composer => Err(untrusted),
            _ => Err(SignatureError::new(
                ErrorKind::Invalid,
                "the signature matches only in the WMO Composer's form, which has to be allowed by name",
            )),
        }
    }

    fn verify_text(&self, text: &str) -> Result<Verified, SignatureError> {
        let document = envelope::parse(text)?;
        let signatures = envelope::signatures(&document)?;
        let mut furthest = SignatureError::new(ErrorKind::Key, "");
        for (index, signature) in signatures.iter().enumerate() {
            // Canada's signers each sign the bare alert. By the standard, a later signature covers the earlier.
            let covers_earlier = index > 0 && signatures[..index].iter().all(|earlier| envelope::vet(*earlier).is_ok());
            for first_kept in [index].into_iter().chain(covers_earlier.then_some(0)) {
                let others = signatures[..first_kept].iter().chain(&signatures[index + 1..]);
                match self.verify_last(&envelope::without(text, others.map(Node::range)), *signature) {
                    Ok(verified) => return Ok(verified),
                    Err(error) if error.kind > furthest.kind => furthest = error,
                    Err(_) => {}
                }
            }
        }
        Err(furthest)
    }

    /// `signature` is the last one in `text`.
    fn verify_last(&self, text: &str, signature: Node<'_, '_>) -> Result<Verified, SignatureError> {
        let claims = envelope::vet(signature)?;
        let (alert, signed_info) = canonical::signed_parts(text, &claims.alert_form, &claims.signed_info_form)?;
        if crypto::digest(claims.digest_method, &alert)? != claims.digest {
            return Err(SignatureError::new(ErrorKind::Invalid, "the alert has changed since it was signed"));
        }
        let carried = envelope::carried_keys(signature);
        let pinned = if let Trust::Pinned(keys) = &self.trust { keys.as_slice() } else { &[] };
        if pinned.is_empty() && carried.is_empty() {
            let message = "the signature carries no usable key, so the signer's certificate has to be pinned";
            return Err(SignatureError::new(ErrorKind::Unsupported, message));
        }
        let message = "the signature is damaged, or was not made with any key that is given or that it carries";
        let mut furthest = SignatureError::new(ErrorKind::Invalid, message);
        // One key may be in several certificates, such as an expired one and its successor.
        for (index, key) in pinned.iter().chain(&carried).enumerate() {
            if crypto::verifies(claims.signature_method, key, &signed_info, &claims.value)? {
                match self.judge(key, index < pinned.len(), &carried) {
                    Ok(warnings) => return Ok(self.verified(text, &claims, key, warnings)),
                    Err(cause) if cause.kind > furthest.kind => furthest = not_trusted(key, &cause),
                    Err(_) => {}
                }
            }
        }
        Err(furthest)
    }

    /// Whether the key that made a signature will do, and with what doubts.
    fn judge(&self, key: &Key, is_pinned: bool, carried: &[Key]) -> Result<Vec<Warning>, SignatureError> {
        let untrusted = |cause| Err(SignatureError::new(ErrorKind::Untrusted, cause));
        match (&self.trust, keys::certificate(key)) {
            (Trust::Pinned(_), _) if !is_pinned => untrusted("the key is not a pinned one"),
            (Trust::Pinned(_), Some(certificate)) => self.lists.check_unnamed(&certificate, None).map(|()| Vec::new()),
            (Trust::Pinned(_) | Trust::Nobody, _) => Ok(Vec::new()),
            (Trust::Authorities(_), None) => untrusted("there is no certificate to follow"),
            (Trust::Authorities(authorities), Some(signer)) => {
                let time = self.time.unwrap_or_else(DateTime::now).to_chrono().timestamp().try_into().unwrap_or(0);
                authorities.vouch(&signer, carried.iter().filter_map(keys::certificate), &self.lists, time)
            }
        }
    }

    fn verified(&self, text: &str, claims: &Claims<'_>, key: &Key, doubts: Vec<Warning>) -> Verified {
        let own = [claims.uses_sha1().then_some(Warning::Sha1), keys::is_short_rsa(key).then_some(Warning::ShortKey)];
        Verified {
            report: self.reader.check(text),
            assurance: if matches!(self.trust, Trust::Nobody) { Assurance::Unchanged } else { Assurance::Trusted },
            signer: keys::certificate(key).as_ref().map(keys::subject),
            algorithm: claims.algorithm().to_owned(),
            warnings: own.into_iter().flatten().chain(doubts).collect(),
        }
    }
}

fn not_trusted(key: &Key, cause: &SignatureError) -> SignatureError {
    let signer = keys::certificate(key).as_ref().map(keys::subject);
    let signer = signer.as_deref().unwrap_or("a key without a certificate");
    SignatureError::new(
        cause.kind,
        format_args!("the alert is unchanged since signing, but its signer ({signer:.200}) is not trusted: {cause}"),
    )
}

impl fmt::Debug for Verifier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Verifier").finish_non_exhaustive()
    }
}
