//! API keys: where they come from, and how a request proves that it has one.

use std::env::{self, VarError};
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use base64::prelude::{BASE64_STANDARD, Engine};
use ring::digest::{SHA256, digest};
use ring::rand::{SecureRandom, SystemRandom};
use subtle::{Choice, ConstantTimeEq};

use crate::files::{self, Readers};

const VARIABLE: &str = "CAP_FEED_API_KEY";
const DEFAULT_FILE: &str = "api-key";
const ADVISED_LENGTH: usize = 16;

/// One key or more. It has no `Debug`, so that no log can hold it.
pub struct Keys(Vec<String>);

impl Keys {
    /// Reads `file` if given, else the environment, else the data directory.
    pub fn load(file: Option<&Path>, data_dir: &Path) -> Result<Self> {
        let read = |file: &Path| Self::parse(&files::read_text(file)?).with_context(|| format!("in {file:?}"));
        match (file, env::var(VARIABLE)) {
            (Some(file), _) => read(file),
            (None, Ok(text)) => Self::parse(&text).context(VARIABLE),
            // The error's own text would show the value.
            (None, Err(VarError::NotUnicode(_))) => bail!("{VARIABLE} is not UTF-8"),
            (None, Err(VarError::NotPresent)) => {
                read(&data_dir.join(DEFAULT_FILE)).with_context(|| format!("no API key: set {VARIABLE} or --key-file"))
            }
        }
    }

    /// Like `load`, but makes a key in the data directory when there is none anywhere.
    pub fn load_or_create(file: Option<&Path>, data_dir: &Path) -> Result<Self> {
        let default_file = data_dir.join(DEFAULT_FILE);
        if file.is_none() && env::var_os(VARIABLE).is_none() && !default_file.exists() {
            let mut secret = [0; 32];
            SystemRandom::new().fill(&mut secret).map_err(|_| anyhow!("the system gave no random bytes for a key"))?;
            files::create_private_dir(data_dir)?;
            files::write_once(&default_file, (hex::encode(secret) + "\n").as_bytes(), Readers::Owner)?;
            tracing::info!(file = ?default_file, "created an API key");
        }
        let keys = Self::load(file, data_dir)?;
        if keys.0.iter().any(|key| key.len() < ADVISED_LENGTH) {
            tracing::warn!("an API key has under {ADVISED_LENGTH} characters, and could be guessed");
        }
        Ok(keys)
    }

    fn parse(text: &str) -> Result<Self> {
        let keys: Vec<_> = text.lines().map(str::trim).filter(|key| !key.is_empty()).map(str::to_owned).collect();
        ensure!(!keys.is_empty(), "the API key is empty");
        ensure!(
            keys.iter().flat_map(|key| key.bytes()).all(|byte| byte.is_ascii_graphic()),
            "an API key must be printable ASCII with no spaces, one key to a line"
        );
        Ok(Self(keys))
    }

    /// The key that a client sends.
    pub fn first(&self) -> &str {
        &self.0[0]
    }

    /// Whether an `Authorization` header holds a key: bare, as Bearer, or as Basic's password.
    pub fn accept(&self, authorization: &str) -> bool {
        match authorization.split_once(' ') {
            None => self.contains(authorization.as_bytes()),
            Some((scheme, key)) if scheme.eq_ignore_ascii_case("bearer") => self.contains(key.trim().as_bytes()),
            Some((scheme, encoded)) if scheme.eq_ignore_ascii_case("basic") => {
                let credentials = BASE64_STANDARD.decode(encoded.trim()).unwrap_or_default();
                let password = credentials.splitn(2, |&byte| byte == b':').nth(1);
                password.is_some_and(|password| self.contains(password))
            }
            Some(_) => false,
        }
    }

    /// Compares digests in constant time, which hides a key's length as well.
    fn contains(&self, candidate: &[u8]) -> bool {
        let candidate = digest(&SHA256, candidate);
        let matches = self.0.iter().map(|key| digest(&SHA256, key.as_bytes()).as_ref().ct_eq(candidate.as_ref()));
        matches.fold(Choice::from(0), |any, this| any | this).into()
    }
}
