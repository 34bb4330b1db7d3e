//! The configured signing key, and the signers whose posts are accepted.

use std::path::Path;

use anyhow::{Context, Result, bail};
use cap_validate::signature::{Signer, Verifier};

use super::config::{Accept, Issuer};

fn read(path: &Path) -> Result<Vec<u8>> {
    std::fs::read(path).with_context(|| format!("cannot read {path:?}"))
}

pub fn signer(issuer: &Issuer) -> Result<Option<Signer>> {
    match (&issuer.signing_key, &issuer.signing_certificate) {
        (Some(key), Some(certificate)) => Signer::new(&read(key)?, &read(certificate)?)
            .map(Some)
            .context("issuer.signing_key and issuer.signing_certificate"),
        (None, None) => Ok(None),
        _ => bail!("issuer.signing_key and issuer.signing_certificate must be set together"),
    }
}

pub fn verifier(accept: &Accept) -> Result<Option<Verifier>> {
    match (&accept.signers, &accept.authorities) {
        (Some(signers), None) => Verifier::pinned(&read(signers)?).map(Some).context("accept.signers"),
        (None, Some(authorities)) => Verifier::authorities(&read(authorities)?).map(Some).context("accept.authorities"),
        (None, None) => Ok(None),
        _ => bail!("set accept.signers or accept.authorities, not both"),
    }
}
