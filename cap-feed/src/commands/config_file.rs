//! The configuration file: the core's tables, and each part's.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use crate::server::config::{Accept, Config, Feed, Issuer, Limits, Places};
use crate::{files, sasmex};

const VERSION: i64 = 1;

#[derive(Default)]
pub struct Settings {
    pub core: Config,
    pub seismic: sasmex::settings::Settings,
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
    #[serde(rename = "version")]
    _version: i64,
}

pub fn load(file: &Path) -> Result<Settings> {
    let mut settings = parse(&files::read_text(file)?).with_context(|| format!("in {file:?}"))?;
    settings.core.locate(file);
    settings.seismic.locate(file);
    Ok(settings)
}

fn parse(text: &str) -> Result<Settings> {
    // The version comes first, since a newer file may have settings that this one lacks.
    let version = text.parse::<toml::Table>()?.get("version").and_then(toml::Value::as_integer).unwrap_or(VERSION);
    ensure!(
        version <= VERSION,
        "the file is for a newer cap-feed: its version is {version}, and this one knows {VERSION}"
    );
    let File { feed, issuer, accept, places, limits, seismic, .. } = toml::from_str(text)?;
    let mut core = Config { feed, issuer, accept, places, limits };
    core.check()?;
    Ok(Settings { core, seismic })
}
