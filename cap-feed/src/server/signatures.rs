//! The configured signing key, and the signers whose posts are accepted.

use cap_validate::id::Id;

use anyhow::{Context, Result, bail, ensure};
use cap_validate::signature::{ErrorKind, SignatureError, Signer};

use super::config::{Accept, Bound, Issuer};
use super::trust::{Trust, read};
use crate::keys::Powers;

pub fn signer(issuer: &Issuer) -> Result<Option<Signer>> {
    match (&issuer.signing_key, &issuer.signing_certificate) {
        (Some(key), Some(certificate)) => Signer::new(&read(key)?, &read(certificate)?)
            .map(Some)
            .context("issuer.signing_key and issuer.signing_certificate"),
        (None, None) => Ok(None),
        _ => bail!("issuer.signing_key and issuer.signing_certificate must be set together"),
    }
}

/// Who may sign a posted document, and for which senders.
pub struct Signers(Vec<(Trust, Powers)>);

impl Signers {
    pub fn new(accept: &Accept) -> Result<Self> {
        let (mut signers, crl) = (Vec::new(), accept.crl.as_deref());
        for Bound { signers: pinned, authorities, senders } in &accept.bound {
            ensure!(!senders.is_empty(), "accept.bound.senders is empty");
            senders.iter().try_for_each(|sender| sender.parse::<Id>().map(drop)).context("accept.bound.senders")?;
            let verifier = Trust::new("accept.bound.", pinned.as_deref(), authorities.as_deref(), crl)?;
            let verifier = verifier.context("each accept.bound needs signers or authorities")?;
            signers.push((verifier, Powers::Senders(senders[..].into())));
        }
        let unbound = Trust::new("accept.", accept.signers.as_deref(), accept.authorities.as_deref(), crl)?;
        signers.extend(unbound.map(|verifier| (verifier, Powers::AnySender)));
        ensure!(crl.is_none() || !signers.is_empty(), "accept.crl needs signers or authorities to apply to");
        Ok(Self(signers))
    }

    /// What the document's signer may do. One that is bound stays so, whoever else vouches for it.
    pub fn powers(&self, document: &[u8]) -> Result<Powers, SignatureError> {
        let (mut senders, mut refusal) = (Vec::new(), None);
        for (verifier, powers) in &self.0 {
            match (verifier.verify(document), powers) {
                (Ok(_), Powers::Senders(own)) => senders.extend_from_slice(own),
                (Ok(_), _) if senders.is_empty() => return Ok(powers.clone()),
                (Err(error), _) if error.kind() == ErrorKind::Revoked => return Err(error),
                (verdict, _) => refusal = verdict.err().or(refusal),
            }
        }
        match refusal {
            _ if !senders.is_empty() => Ok(Powers::Senders(senders.into())),
            Some(refusal) => Err(refusal),
            None => Ok(Powers::AnySender),
        }
    }
}
