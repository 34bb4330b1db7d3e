//! The tables `[follow]` and `[[sources]]`.

use std::collections::HashSet;
use std::num::{NonZeroU16, NonZeroU32};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use cap_sources::follow::Source;
use chrono::TimeDelta;
use ring::digest::{SHA256, digest};
use serde::Deserialize;

use crate::files;
use crate::server::config::{self, is_a_country_code};
use crate::server::trust::Trust;
use crate::store::POSTED;

const LONGEST_NAME: usize = 100;

#[derive(Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub user_agent: String,
    pub lists: Vec<PathBuf>,
    /// For a source that sets none.
    interval_seconds: NonZeroU32,
    pub keep_days: Option<NonZeroU16>,
}

/// It has no `Debug`, because a URL may hold a secret.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Table {
    pub name: Option<String>,
    pub url: String,
    pub country: Option<String>,
    pub interval_seconds: Option<NonZeroU32>,
    #[serde(default)]
    pub ends_when_absent: bool,
    #[serde(default)]
    pub allow_private_links: bool,
    pub certificates: Option<PathBuf>,
    #[serde(default)]
    pub recovery: Vec<String>,
    pub stale_after_hours: Option<NonZeroU16>,
    pub signers: Option<PathBuf>,
    pub authorities: Option<PathBuf>,
    pub crl: Option<PathBuf>,
    #[serde(default)]
    pub wmo_composer: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            user_agent: concat!("cap-feed/", env!("CARGO_PKG_VERSION")).to_owned(),
            lists: Vec::new(),
            interval_seconds: const { NonZeroU32::new(60).unwrap() },
            keep_days: None,
        }
    }
}

/// Names go into labels, queries and lists as they are.
pub fn is_a_name(name: &str) -> bool {
    let is_plain = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte));
    is_plain && (1..=LONGEST_NAME).contains(&name.len()) && name != POSTED
}

impl Settings {
    /// Makes the paths relative to the configuration file.
    pub fn locate(&mut self, tables: &mut [Table], file: &Path) {
        for path in self.lists.iter_mut().chain(tables.iter_mut().flat_map(Table::paths)) {
            *path = file.with_file_name(&path);
        }
    }

    pub fn resolve(&self, tables: impl Iterator<Item = Table>) -> Result<Vec<(config::Source, Source)>> {
        let (mut sources, mut names, mut urls) = (Vec::new(), HashSet::new(), HashSet::new());
        for (number, table) in (1..).zip(tables) {
            let name = table.name.as_ref().map_or_else(|| format!("number {number}"), |name| format!("{name:?}"));
            // URLs that differ only in what is hidden of them are told apart by their order.
            let is_numbered = table.name.is_none() && urls.insert(table.url.clone());
            let (mut known, source) = self.resolve_one(table).with_context(|| format!("the source {name}"))?;
            let numbered = (2..).map(|number| format!("{}-{number}", known.name));
            let free = [known.name.clone()].into_iter().chain(numbered).find(|name| !names.contains(name));
            known.name = free.filter(|_| is_numbered).unwrap_or(known.name);
            ensure!(names.insert(known.name.clone()), "two sources are called {}", known.name);
            sources.push((known, source));
        }
        Ok(sources)
    }

    fn resolve_one(&self, table: Table) -> Result<(config::Source, Source)> {
        let (mut source, trust) = (Source::new(&table.url)?, table.trust()?);
        let interval = table.interval_seconds.unwrap_or(self.interval_seconds).get();
        source.interval = Duration::from_secs(interval.into());
        (source.ends_when_absent, source.allow_private_links) = (table.ends_when_absent, table.allow_private_links);
        source.certificates =
            table.certificates.as_deref().map(files::read_text).transpose()?.unwrap_or_default().into();
        source.recovery = table.recovery;

        let name = table.name.unwrap_or_else(|| name_of(&source.address()));
        ensure!(
            is_a_name(&name),
            "a name has up to {LONGEST_NAME} of A-Z, a-z, 0-9, -, _ and ., and is not {POSTED:?}"
        );
        let has_country = table.country.as_deref().is_none_or(is_a_country_code);
        ensure!(has_country, "country must be two or three letters of ISO 3166, such as MX");
        let known = config::Source {
            name,
            address: source.address(),
            country: table.country,
            trust: trust.map(Arc::new),
            longest_unseen: TimeDelta::seconds(3 * i64::from(interval)).max(TimeDelta::minutes(10)),
            longest_quiet: table.stale_after_hours.map(|hours| TimeDelta::hours(hours.get().into())),
        };
        Ok((known, source))
    }
}

impl Table {
    pub fn of(url: &str) -> Self {
        Self { url: url.to_owned(), ..Self::default() }
    }

    fn paths(&mut self) -> impl Iterator<Item = &mut PathBuf> {
        [&mut self.certificates, &mut self.signers, &mut self.authorities, &mut self.crl].into_iter().flatten()
    }

    fn trust(&self) -> Result<Option<Trust>> {
        let Some(trust) = Trust::new("", self.signers.as_deref(), self.authorities.as_deref(), self.crl.as_deref())?
        else {
            ensure!(self.crl.is_none() && !self.wmo_composer, "crl and wmo_composer need signers or authorities");
            return Ok(None);
        };
        ensure!(
            !self.ends_when_absent,
            "nobody signs an absence, so ends_when_absent cannot go with a demand for signatures"
        );
        Ok(Some(if self.wmo_composer { trust.allow_wmo_composer() } else { trust }))
    }
}

/// The host, and enough of a digest to tell its feeds apart. A digest of a secret would give a short one away.
fn name_of(url: &str) -> String {
    let host = reqwest::Url::parse(url).ok().and_then(|url| Some(url.host_str()?.to_owned())).unwrap_or_default();
    let host = host.chars().filter(|letter| letter.is_ascii_alphanumeric() || "-.".contains(*letter));
    format!("{}-{}", host.take(60).collect::<String>(), hex::encode(&digest(&SHA256, url.as_bytes()).as_ref()[..3]))
}
