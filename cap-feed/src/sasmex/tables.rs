//! The states and regions that a record's codes stand for.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use cap_validate::geo::{Point, Polygon};
use serde::Deserialize;
use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

use super::fields::Code;
use super::settings::Settings;
use crate::files;

pub struct Tables {
    pub states: BTreeMap<Code, State>,
    pub regions: BTreeMap<Code, Region>,
}

pub struct State {
    pub name: String,
    pub point: Point,
    pub polygon: Polygon,
}

pub struct Region {
    pub name: String,
    /// The name as it stands in a URL. Several regions may share it.
    pub slug: String,
    pub point: Point,
}

#[derive(Deserialize)]
struct Row {
    code: Code,
    name: String,
    latitude: f64,
    longitude: f64,
    alert_polygon: Option<String>,
}

impl Tables {
    pub fn load(settings: &Settings) -> Result<Self> {
        let states = read(settings.states.as_deref(), include_str!("data/states.csv"), |row, point| {
            let polygon = row.alert_polygon.context("alert_polygon is missing")?.parse().context("alert_polygon")?;
            Ok(State { name: row.name, point, polygon })
        });
        let regions = read(settings.regions.as_deref(), include_str!("data/regions.csv"), |row, point| {
            Ok(Region { slug: slug(&row.name), name: row.name, point })
        });
        Ok(Self { states: states.context("seismic.states")?, regions: regions.context("seismic.regions")? })
    }

    /// The regions with this name, in any spelling, or with this code.
    pub fn regions_called(&self, name: &str) -> Vec<Code> {
        let (slug, code) = (slug(name), name.parse().ok());
        let matching = self.regions.iter().filter(|(other, region)| region.slug == slug || Some(**other) == code);
        matching.map(|(code, _)| *code).collect()
    }
}

fn read<T>(file: Option<&Path>, built_in: &str, make: impl Fn(Row, Point) -> Result<T>) -> Result<BTreeMap<Code, T>> {
    let text = file.map(files::read_text).transpose()?;
    let mut rows =
        csv::ReaderBuilder::new().trim(csv::Trim::All).from_reader(text.as_deref().unwrap_or(built_in).as_bytes());
    let mut table = BTreeMap::new();
    for row in rows.deserialize() {
        let row: Row = row?;
        let code = row.code;
        ensure!(
            !row.name.is_empty() && !row.name.contains(char::is_control),
            "code {code}: the name must be one line of text"
        );
        let value = Point::new(row.latitude, row.longitude).map_err(Into::into).and_then(|point| make(row, point));
        ensure!(
            table.insert(code, value.with_context(|| format!("code {code}"))?).is_none(),
            "code {code} comes twice"
        );
    }
    ensure!(!table.is_empty(), "the table has no rows");
    Ok(table)
}

/// Lower case, with no spaces or accents.
pub fn slug(name: &str) -> String {
    name.nfd()
        .filter(|&letter| !letter.is_whitespace() && !is_combining_mark(letter))
        .flat_map(char::to_lowercase)
        .collect()
}
