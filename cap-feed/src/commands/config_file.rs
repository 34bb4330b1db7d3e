//! The configuration file: the core's tables, and each part's.

use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::server::config::{Accept, Config, Feed, Issuer, Limits, Places};
use crate::{files, following, sasmex};

const VERSION: i64 = 1;

#[derive(Default)]
pub struct Settings {
    pub core: Config,
    pub seismic: sasmex::settings::Settings,
    pub follow: following::settings::Settings,
    pub sources: Vec<following::settings::Table>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct File {
    feed: Feed,
    issuer: Issuer,
    accept: Accept,
    places: Places,
    limits: Limits,
    seismic: sasmex::settings::Settings,
    follow: following::settings::Settings,
    sources: Vec<following::settings::Table>,
    #[serde(rename = "version")]
    _version: i64,
}

pub fn load(file: &Path) -> Result<Settings> {
    let mut settings = parse(&files::read_text(file)?).with_context(|| format!("in {file:?}"))?;
    settings.core.locate(file);
    settings.seismic.locate(file);
    settings.follow.locate(&mut settings.sources, file);
    Ok(settings)
}

fn parse(text: &str) -> Result<Settings> {
    // The version comes first, since a newer file may have settings that this one lacks.
    let version = from_toml::<toml::Table>(text)?.get("version").and_then(toml::Value::as_integer).unwrap_or(VERSION);
    ensure!(
        version <= VERSION,
        "the file is for a newer cap-feed: its version is {version}, and this one knows {VERSION}"
    );
    let File { feed, issuer, accept, places, limits, seismic, follow, sources, .. } = from_toml(text)?;
    let mut core = Config { feed, issuer, accept, places, limits, sources: Vec::new() };
    core.check()?;
    Ok(Settings { core, seismic, follow, sources })
}

/// An error quotes the line at fault, unless that has a URL, which may hold a secret.
fn from_toml<T: DeserializeOwned>(text: &str) -> Result<T> {
    toml::from_str(text).map_err(|error| {
        if !error.to_string().contains("://") {
            return error.into();
        }
        let before = text.as_bytes().get(..error.span().map_or(0, |span| span.start)).unwrap_or_default();
        let line = before.iter().filter(|byte| **byte == b'\n').count() + 1;
        let cause = Some(error.message()).filter(|message| !message.contains("://"));
        anyhow!("line {line}: {}", cause.unwrap_or("a URL does not belong here in this form"))
    })
}
