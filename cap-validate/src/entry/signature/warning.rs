use std::fmt;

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
    /// An authority in its chain signed with SHA-1, or has an RSA or DSA key of under 2048 bits.
    WeakChain,
    /// The revocation list of the signer's issuer is past its next update.
    OutdatedCrl,
    /// There is text before or after the alert, which it does not cover.
    StrayText,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Sha1 => "the signature relies on SHA-1, for which collisions can be made",
            Self::ShortKey => "the RSA key has under 2048 bits",
            Self::WmoComposer => "the signature does not cover the alert's stylesheet or indentation",
            Self::WeakChain => "the signer's chain relies on SHA-1, or on an authority's key of under 2048 bits",
            Self::OutdatedCrl => "the revocation list is out of date, so the signer may have been revoked since",
            Self::StrayText => "the text around the alert is not signed, and anyone may have put it there",
        })
    }
}
