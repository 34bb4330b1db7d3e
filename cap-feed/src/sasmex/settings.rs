//! The `[seismic]` table of the configuration file.

use std::path::{Path, PathBuf};

use serde::Deserialize;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub states: Option<PathBuf>,
    pub regions: Option<PathBuf>,
    /// Whether `/cap/latest` is an Atom feed, as the old service's was.
    pub latest_as_feed: bool,
    pub alert: Texts,
    pub event: Texts,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Texts {
    pub event: Option<String>,
    pub headline: Option<String>,
    pub description: Option<String>,
    pub instruction: Option<String>,
}

impl Settings {
    /// Makes the paths relative to the configuration file.
    pub fn locate(&mut self, file: &Path) {
        for path in [&mut self.states, &mut self.regions].into_iter().flatten() {
            *path = file.with_file_name(&path);
        }
    }
}
