//! Refuses coordinates that are not degrees of longitude and latitude.

use serde::Deserialize;
use serde_json::value::RawValue;

pub(super) const ADVICE: &str = "convert it to WGS 84 first, as with `ogr2ogr -t_srs EPSG:4326`";

/// WGS 84, and the national systems that are within metres of it.
const GEOGRAPHIC: [&str; 13] =
    ["CRS84", "CRS84H", "CRS83", "4326", "4979", "4269", "4258", "4617", "4283", "7844", "4490", "3824", "4674"];

#[derive(Deserialize)]
struct Crs {
    properties: Name,
}

#[derive(Deserialize)]
struct Name {
    name: Option<String>,
    code: Option<u32>,
}

fn refusal(name: &str) -> String {
    format!("cannot read the projection {}; {ADVICE}", name.chars().take(120).collect::<String>())
}

/// Checks the `crs` member of older GeoJSON.
pub(super) fn check_crs(crs: Option<&RawValue>) -> Result<(), String> {
    let Some(json) = crs.map(RawValue::get) else { return Ok(()) };
    let name = match serde_json::from_str::<Crs>(json).map(|crs| crs.properties) {
        Ok(Name { name: Some(name), .. }) => name,
        Ok(Name { code: Some(code), .. }) => format!("EPSG:{code}"),
        _ => json.trim_matches('"').to_owned(),
    };
    let code = name.rsplit([':', '/']).next().unwrap_or_default();
    if GEOGRAPHIC.iter().any(|known| known.eq_ignore_ascii_case(code)) { Ok(()) } else { Err(refusal(&name)) }
}

/// Checks the well-known text of a shapefile's `.prj`.
pub(super) fn check_prj(text: &str) -> Result<(), String> {
    let capitals = text.trim_start_matches('\u{feff}').trim().to_ascii_uppercase();
    let is_geographic = ["GEOGCS", "GEOGCRS", "GEODCRS"].into_iter().any(|start| capitals.starts_with(start));
    let is_from_greenwich = capitals.contains("GREENWICH") || !capitals.contains("PRIMEM");
    if capitals.is_empty() || (is_geographic && is_from_greenwich && capitals.contains("DEGREE")) {
        Ok(())
    } else {
        Err(refusal(text.split('"').nth(1).unwrap_or(text)))
    }
}
