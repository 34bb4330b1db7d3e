//! Signs alerts and verifies their XML signatures.
//!
//! ```
//! use cap_validate::signature::{Assurance, Signer, Verifier};
//! # let read = |name: &str| std::fs::read(format!("{}/../{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
//! # let (key, certificate) = (read("tests/keys/ec.key"), read("tests/keys/ec.crt"));
//! # let alert = read("samples/earthquake.xml");
//!
//! let signed = Signer::new(&key, &certificate)?.sign(&alert)?;
//! let verified = Verifier::pinned(&certificate)?.verify(&signed)?;
//! assert_eq!(verified.assurance, Assurance::Trusted);
//! assert_eq!(verified.report.alert().unwrap().identifier(), "sismo-20260919-110002");
//!
//! assert!(Verifier::pinned(&certificate)?.verify(&signed.replace("Severe", "Minor")).is_err());
//! # Ok::<(), cap_validate::signature::SignatureError>(())
//! ```
//!
//! Only an enveloped signature over the whole alert counts, and nothing is ever fetched or read
//! from disk. A [`Reader`](crate::Reader) pays signatures no heed, so one that fails never stops
//! an alert from being read. Canonicalisation and cryptography are bergshamra's, and path
//! validation is pkix-path's.

mod canonical;
mod chain;
mod crypto;
mod envelope;
mod keys;
mod names;
mod odd_oids;
mod revocation;
mod sign;
mod verify;
mod warning;

pub use sign::Signer;
pub use verify::{Assurance, Verified, Verifier};
pub use warning::Warning;

use std::fmt::{self, Display};

/// Why an alert was not signed or verified.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SignatureError {
    kind: ErrorKind,
    message: String,
}

/// The kinds of [`SignatureError`], from the least far that verifying got to the furthest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The caller's key or certificate is unusable.
    Key,
    /// The document is not an alert that can be signed or verified.
    Document,
    /// The alert has no signature.
    Unsigned,
    /// The signature is not an enveloped one over the whole alert, or not in a known algorithm.
    Unsupported,
    /// The signature does not match the alert.
    Invalid,
    /// The signature matches, but nothing says that its key is to be trusted.
    Untrusted,
    /// The signature matches, but a revocation list names its certificate or one of its authorities.
    Revoked,
}

impl SignatureError {
    fn new(kind: ErrorKind, message: impl Display) -> Self {
        Self { kind, message: crate::text::printable(message.to_string().chars().take(600).collect::<String>()) }
    }

    /// What kind of failure it is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl Display for SignatureError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for SignatureError {}
