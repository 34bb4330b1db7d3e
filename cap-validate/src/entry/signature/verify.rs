use super::{ErrorKind, SignatureError, envelope, keys};
use crate::entry::input::Input;
use crate::entry::reader::Reader;
use crate::entry::report::Report;
use crate::values::datetime::DateTime;
use bergshamra_dsig::VerifyResult;
use bergshamra_keys::Key;
use bergshamra_keys::x509::{CertValidationConfig, validate_cert_chain};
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

/// A weakness of a signature that verified.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Warning {
    /// It relies on SHA-1.
    Sha1,
    /// Its RSA key has under 2048 bits.
    ShortKey,
    /// It verified only in the WMO Composer's form.
    WmoComposer,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Sha1 => "the signature relies on SHA-1, for which collisions can be made",
            Self::ShortKey => "the RSA key has under 2048 bits",
            Self::WmoComposer => "the signature does not cover the alert's stylesheet or indentation",
        })
    }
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
    Authorities(Vec<Vec<u8>>),
    Nobody,
}

/// Verifies signatures. Of several on one alert, one that verifies is enough.
#[derive(Clone)]
pub struct Verifier {
    trust: Trust,
    reader: Reader,
    time: Option<DateTime>,
    allows_composer: bool,
}

impl Verifier {
    fn new(trust: Trust) -> Self {
        Self { trust, reader: Reader::new(), time: None, allows_composer: false }
    }

    /// Trusts the keys of these PEM certificates or public keys. Their dates and issuers do not matter.
    pub fn pinned(certificates: &[u8]) -> Result<Self, SignatureError> {
        keys::public_keys(certificates).map(Trust::Pinned).map(Self::new)
    }

    /// Trusts every certificate that chains to one of these and is valid. Revocation is not checked.
    ///
    /// An authority that issues to the public vouches for anyone, so then look at [`Verified::signer`].
    pub fn authorities(certificates: &[u8]) -> Result<Self, SignatureError> {
        match keys::certificates(&keys::public_keys(certificates)?) {
            anchors if anchors.is_empty() => Err(keys::key_error("an authority needs a certificate, not a bare key")),
            anchors => Ok(Self::new(Trust::Authorities(anchors))),
        }
    }

    /// Trusts nobody, and so can establish only [`Assurance::Unchanged`].
    pub fn integrity_only() -> Self {
        Self::new(Trust::Nobody)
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

    /// Verifies one XML alert.
    pub fn verify<'a>(&self, input: impl Into<Input<'a>>) -> Result<Verified, SignatureError> {
        let text = envelope::exact_text(input.into(), &self.reader)?;
        let error = match self.verify_text(&text) {
            Err(error) if error.kind == ErrorKind::Invalid => error,
            outcome => return outcome,
        };
        match self.verify_text(&envelope::as_composer_signed(&envelope::parse(&text)?)) {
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
        let algorithms = envelope::vet(signature)?;
        let carried = envelope::carried_keys(signature);
        let pinned = if let Trust::Pinned(keys) = &self.trust { keys.as_slice() } else { &[] };
        let (index, key) = matching_key(text, pinned.iter().chain(&carried))?;
        let signer = keys::subject(key);
        let untrusted = |cause: &dyn fmt::Display| {
            let signer = signer.as_deref().unwrap_or("a key without a certificate");
            SignatureError::new(
                ErrorKind::Untrusted,
                format_args!("the alert is unchanged since signing, but its signer ({signer}) is not trusted: {cause}"),
            )
        };
        let assurance = match &self.trust {
            Trust::Nobody => Assurance::Unchanged,
            Trust::Pinned(_) if index < pinned.len() => Assurance::Trusted,
            Trust::Pinned(_) => return Err(untrusted(&"the key is not a pinned one")),
            Trust::Authorities(anchors) => self
                .check_chain(key, &carried, anchors)
                .map(|()| Assurance::Trusted)
                .map_err(|cause| untrusted(&cause))?,
        };
        let weaknesses = [
            (Warning::Sha1, algorithms.iter().any(|name| name.ends_with("sha1"))),
            (Warning::ShortKey, keys::is_short(key)),
        ];
        let warnings = weaknesses.into_iter().filter_map(|(warning, applies)| applies.then_some(warning)).collect();
        Ok(Verified {
            report: self.reader.check(text),
            assurance,
            signer,
            algorithm: algorithms[0].to_owned(),
            warnings,
        })
    }

    fn check_chain(&self, key: &Key, carried: &[Key], anchors: &[Vec<u8>]) -> Result<(), String> {
        let leaf = key.x509_chain.first().ok_or("there is no certificate to follow")?;
        let time = self.time.unwrap_or_else(DateTime::now).to_chrono().to_utc().format("%Y-%m-%d+%H:%M:%S").to_string();
        let config = CertValidationConfig {
            trusted_certs: anchors,
            untrusted_certs: &[],
            crls: &[],
            verification_time: Some(&time),
            skip_time_checks: false,
        };
        validate_cert_chain(leaf, &keys::certificates(carried), &config).map_err(|error| error.to_string())?;
        if keys::may_sign(key) { Ok(()) } else { Err("its certificate is not for signing documents".to_owned()) }
    }
}

/// The first of `candidates` that made the last signature in `text`, with its index.
fn matching_key<'k>(text: &str, candidates: impl Iterator<Item = &'k Key>) -> Result<(usize, &'k Key), SignatureError> {
    let invalid = |message: &dyn fmt::Display| SignatureError::new(ErrorKind::Invalid, message);
    let document = uppsala::parse(text).map_err(|error| SignatureError::new(ErrorKind::Document, error))?;
    let mut error = SignatureError::new(
        ErrorKind::Unsupported,
        "the signature carries no usable key, so the signer's certificate has to be pinned",
    );
    for (index, key) in candidates.enumerate() {
        let results =
            bergshamra_dsig::verify::verify_all_document_with_source(&keys::context(key), &document, Some(text));
        error = match results.map_err(|cause| invalid(&format_args!("the signature is damaged: {cause}")))?.pop() {
            Some(result) if result.is_valid() && result.all_reference_digests_verified() => return Ok((index, key)),
            Some(VerifyResult::Invalid { reason }) if reason.starts_with("Reference digest") => {
                return Err(invalid(&"the alert has changed since it was signed"));
            }
            _ => invalid(&"the signature is damaged, or was not made with any key that is given or that it carries"),
        };
    }
    Err(error)
}

impl fmt::Debug for Verifier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Verifier").finish_non_exhaustive()
    }
}
