//! API keys: where they come from, what each may do, and how a request proves that it has one.

use cap_validate::id::Id;
use std::env::{self, VarError};
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, bail, ensure};
use base64::prelude::{BASE64_STANDARD, Engine};
use ring::digest::{SHA256, digest};
use ring::rand::{SecureRandom, SystemRandom};
use subtle::ConstantTimeEq;

use crate::files::{self, Readers};

const VARIABLE: &str = "CAP_FEED_API_KEY";
const DEFAULT_FILE: &str = "api-key";
const ADVISED_LENGTH: usize = 16;

/// One key or more. It has no `Debug`, so that no log can hold it.
pub struct Keys(Vec<(String, Powers)>);

/// What a key or a signer may publish. Any key may read everything.
#[derive(Clone)]
pub enum Powers {
    AnySender,
    Senders(Arc<[String]>),
    ReadOnly,
}

impl Powers {
    pub fn may_send_as(&self, sender: &str) -> bool {
        match self {
            Self::AnySender => true,
            Self::Senders(senders) => senders.iter().any(|own| own == sender),
            Self::ReadOnly => false,
        }
    }

    /// From the words after a key. An error repeats none of them, since they may be the rest of a key.
    fn parse(words: &[&str]) -> Result<Self> {
        let sender = |word: &&str| Some(word.strip_prefix("sender=")?.parse::<Id>().ok()?.to_string());
        match words {
            [] => Ok(Self::AnySender),
            ["read-only"] => Ok(Self::ReadOnly),
            _ => words.iter().map(sender).collect::<Option<_>>().map(Self::Senders).context(
                "an API key has no spaces, and after it may come only read-only, or sender=NAME for each sender",
            ),
        }
    }
}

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
        if keys.0.iter().any(|(key, _)| key.len() < ADVISED_LENGTH) {
            tracing::warn!("an API key has under {ADVISED_LENGTH} characters, and could be guessed");
        }
        Ok(keys)
    }

    fn parse(text: &str) -> Result<Self> {
        let mut keys: Vec<(String, Powers)> = Vec::new();
        for line in text.lines() {
            let words: Vec<_> = line.split_whitespace().collect();
            let Some((key, rest)) = words.split_first() else { continue };
            ensure!(
                key.bytes().all(|byte| byte.is_ascii_graphic()),
                "an API key must be printable ASCII with no spaces, one key to a line"
            );
            let powers = Powers::parse(rest)?;
            let is_unbound = |powers: &Powers| matches!(powers, Powers::AnySender);
            ensure!(
                keys.iter().all(|(other, its)| other != key || (is_unbound(its) && is_unbound(&powers))),
                "an API key is on two lines; put all its senders on one"
            );
            keys.push(((*key).to_owned(), powers));
        }
        ensure!(!keys.is_empty(), "the API key is empty");
        Ok(Self(keys))
    }

    /// The key that a client sends: the first that may publish.
    pub fn first(&self) -> &str {
        &self.0.iter().find(|(_, powers)| !matches!(powers, Powers::ReadOnly)).unwrap_or(&self.0[0]).0
    }

    /// The powers of the key in an `Authorization` header: bare, as Bearer, or as Basic's password.
    pub fn accept(&self, authorization: &str) -> Option<&Powers> {
        match authorization.split_once(' ') {
            None => self.find(authorization.as_bytes()),
            Some((scheme, key)) if scheme.eq_ignore_ascii_case("bearer") => self.find(key.trim().as_bytes()),
            Some((scheme, encoded)) if scheme.eq_ignore_ascii_case("basic") => {
                let credentials = BASE64_STANDARD.decode(encoded.trim()).unwrap_or_default();
                self.find(credentials.splitn(2, |&byte| byte == b':').nth(1)?)
            }
            Some(_) => None,
        }
    }

    /// Compares digests in constant time, which hides a key's length as well.
    fn find(&self, candidate: &[u8]) -> Option<&Powers> {
        let candidate = digest(&SHA256, candidate);
        self.0.iter().fold(None, |found, (key, powers)| {
            if digest(&SHA256, key.as_bytes()).as_ref().ct_eq(candidate.as_ref()).into() { Some(powers) } else { found }
        })
    }
}
