//! Whose signatures a table of the configuration trusts.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::SystemTime;

use anyhow::{Context, Result, bail, ensure};
use cap_validate::Alert;
use cap_validate::signature::{SignatureError, Verified, Verifier, Warning};

use crate::store::stored_reader;

/// When a file was last written, and its size.
type Stamp = Option<(SystemTime, u64)>;

pub struct Trust {
    /// Without revocation lists.
    plain: Verifier,
    crl: Option<PathBuf>,
    current: Mutex<(Stamp, Arc<Verifier>)>,
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    std::fs::read(path).with_context(|| format!("cannot read {path:?}"))
}

fn stamp(path: &Path) -> Stamp {
    std::fs::metadata(path).and_then(|file| Ok((file.modified()?, file.len()))).ok()
}

fn with_lists(plain: &Verifier, crl: &Path) -> Result<Verifier> {
    plain.clone().crl(&read(crl)?).with_context(|| format!("the crl {crl:?}"))
}

impl Trust {
    /// `table` is what comes before a setting's name in a message.
    pub fn new(
        table: &str,
        signers: Option<&Path>,
        authorities: Option<&Path>,
        crl: Option<&Path>,
    ) -> Result<Option<Self>> {
        let plain = match (signers, authorities) {
            (Some(file), None) => Verifier::pinned(&read(file)?).with_context(|| format!("{table}signers"))?,
            (None, Some(file)) => Verifier::authorities(&read(file)?).with_context(|| format!("{table}authorities"))?,
            (None, None) => return Ok(None),
            _ => bail!("set {table}signers or {table}authorities, not both"),
        };
        let (plain, stamp) = (plain.reader(stored_reader()), crl.and_then(stamp));
        let current = crl.map_or_else(|| Ok(plain.clone()), |crl| with_lists(&plain, crl))?;
        Ok(Some(Self { plain, crl: crl.map(Path::to_owned), current: Mutex::new((stamp, current.into())) }))
    }

    pub fn allow_wmo_composer(self) -> Self {
        let (stamp, current) = self.current.into_inner().unwrap_or_else(PoisonError::into_inner);
        let current = Mutex::new((stamp, Arc::unwrap_or_clone(current).allow_wmo_composer().into()));
        Self { plain: self.plain.allow_wmo_composer(), crl: self.crl, current }
    }

    /// With the lists as they are now, so that a stolen key is shut out without a restart.
    fn verifier(&self) -> Arc<Verifier> {
        let (known, verifier) = &mut *self.current.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(crl) = &self.crl
            && std::mem::replace(known, stamp(crl)) != *known
        {
            match with_lists(&self.plain, crl) {
                Ok(new) => *verifier = new.into(),
                Err(error) => tracing::error!(error = format!("{error:#}"), "keeping the earlier revocation lists"),
            }
        }
        verifier.clone()
    }

    pub fn verify(&self, document: &[u8]) -> Result<Verified, SignatureError> {
        let verified = self.verifier().verify(document)?;
        if verified.warnings.contains(&Warning::OutdatedCrl) {
            tracing::warn!(crl = ?self.crl, "{}", Warning::OutdatedCrl);
        }
        Ok(verified)
    }

    /// Checks an alert that was read apart from its signature.
    pub fn vouch_for(&self, alert: &Alert, xml: Option<&[u8]>) -> Result<()> {
        let verified = self.verify(xml.context("only XML can carry one")?)?;
        ensure!(verified.report.alert() == Ok(alert), "what was signed is not what was read");
        Ok(())
    }
}
