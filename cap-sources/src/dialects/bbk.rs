//! Germany's BBK: NINA's alerts, whose shapes are in a second file, and the older arrays of
//! MoWaS, whose polygons have longitude first.

use crate::archive::Shapes;
use crate::dialects::draft::{self, Draft, Object, items, objects};
use crate::dialects::{bbk_references, geometry, html};
use cap_validate::{Collector, Version};
use serde_json::Value;
use std::ops::RangeInclusive;

const FORM: &str = "BBK JSON";
const CHANNELS: [&str; 6] = ["mow.", "kat.", "biw.", "lhp.", "pol.", "dwd."];
const HTML_TEXTS: [&str; 4] = ["headline", "description", "instruction", "contact"];
/// Germany with its seas and some margin. No number is in both.
const LATITUDES: RangeInclusive<f64> = 45.0..=57.0;
const LONGITUDES: RangeInclusive<f64> = 3.0..=18.0;

fn numbers(point: &str) -> Option<(f64, f64)> {
    let (first, second) = point.split_once(',')?;
    first.parse().ok().zip(second.parse().ok())
}

fn is_german((latitude, longitude): (f64, f64)) -> bool {
    LATITUDES.contains(&latitude) && LONGITUDES.contains(&longitude)
}

fn polygon_texts(area: &Object) -> impl Iterator<Item = &str> {
    let polygons = area.get("polygon").into_iter();
    polygons
        .flat_map(|value| value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice))
        .filter_map(Value::as_str)
}

/// Whether a shape is in Germany only once its numbers are turned.
fn is_swapped(shape: &str) -> bool {
    let points = || shape.split_ascii_whitespace().filter_map(numbers);
    points().any(|(x, y)| is_german((y, x))) && !points().any(is_german)
}

/// A shape with latitude first. The digits stay as they are.
fn in_order(shape: &str) -> String {
    if !is_swapped(shape) {
        return shape.to_owned();
    }
    let turn = |word: &str| word.split_once(',').map_or_else(|| word.to_owned(), |(x, y)| format!("{y},{x}"));
    shape.split_ascii_whitespace().map(turn).collect::<Vec<_>>().join(" ")
}

fn parameter<'a>(info: &'a Object, name: &str) -> Option<&'a Value> {
    info.get("parameter")?.as_array()?.iter().find(|pair| pair["valueName"] == name)?.get("value")
}

/// A code such as `DE-BY-A-W083`: the country, a state, and then capitals and digits.
fn is_station(code: &str) -> bool {
    code.strip_prefix("DE-").and_then(|rest| rest.split('-').next()).is_some_and(|state| state.len() == 2)
        && code.chars().all(|c| c.is_uppercase() || c.is_ascii_digit() || c == '-')
}

/// By a station's code or the BBK's own codes, by a channel's prefix on something German, or by
/// German that has longitude first. Others use such prefixes too.
pub fn recognises(alert: &mut Object) -> bool {
    let text = |name: &str| alert.get(name).and_then(Value::as_str).unwrap_or_default();
    let in_channel = CHANNELS.iter().find_map(|channel| text("identifier").strip_prefix(*channel));
    let is_named = is_station(text("sender"))
        || in_channel.is_some_and(|rest| rest.starts_with("DE-") || text("sender").ends_with(".de"));
    let has_channel = in_channel.is_some();
    is_named
        || objects(alert, "info").any(|info| {
            let is_in_german = info
                .get("language")
                .and_then(Value::as_str)
                .and_then(|tag| tag.get(..2))
                .is_some_and(|tag| tag.eq_ignore_ascii_case("de"));
            let has_code = info.get("eventCode").is_some_and(|codes| codes.to_string().contains("DE-BBK"));
            let has_swapped = |area: &mut Object| polygon_texts(area).any(is_swapped);
            has_code
                || parameter(info, "sender_langname").is_some()
                || (is_in_german && (has_channel || objects(info, "area").any(has_swapped)))
        })
}

pub fn is_shapes(json: &[u8]) -> bool {
    let has = |key: &str| memchr::memmem::find(json, key.as_bytes()).is_some();
    has("\"warnId\"") && has("\"FeatureCollection\"") && !has("\"identifier\"")
}

/// An index lists ids. Each alert is two folders away from it.
pub fn index_entry(collector: &mut Collector<'_>, id: &str, entry: &str) {
    collector.name("NINA index");
    collector.link_from(&format!("../warnings/{id}.json"), entry);
}

pub fn read(collector: &mut Collector<'_>, mut alert: Object, mut draft: Draft, shapes: Shapes<'_>) {
    collector.name(FORM);
    bbk_references::mend(&mut alert, &mut draft);
    let (mut had_html, mut has_polygons, mut has_areas, mut has_turned) = (false, false, false, false);
    for info in objects(&mut alert, "info") {
        had_html |= mend_texts(info);
        if let Some(name) = parameter(info, "sender_langname").cloned() {
            info.entry("senderName").or_insert(name);
        }
        for area in objects(info, "area") {
            has_turned |= turn_circles(area);
            let rings: Vec<Value> = polygon_texts(area).flat_map(rings).map(Value::from).collect();
            (has_areas, has_polygons) = (true, has_polygons || !rings.is_empty());
            area.extend((!rings.is_empty()).then(|| ("polygon".to_owned(), rings.into())));
        }
    }
    if had_html {
        draft.change("the texts hold HTML", "read as plain text");
    }
    if has_turned {
        draft.change("a circle has longitude first", "put in CAP's order");
    }
    if has_polygons {
        draft.change(
            "the BBK's polygons may have longitude first, and marker points",
            "put in CAP's order, without those",
        );
    } else if has_areas && add_shapes(collector, &mut alert, &mut draft, shapes).is_none() {
        return;
    }
    draft.finish(alert, Version::V1dot2, collector);
}

/// Says whether there was any HTML.
fn mend_texts(info: &mut Object) -> bool {
    let mut had_html = false;
    for (name, value) in info.iter_mut() {
        let Value::String(text) = value else { continue };
        let plain = match name.as_str() {
            "web" => html::address(text).filter(|_| text.matches("href=").count() == 1).map(html::to_text),
            name => (HTML_TEXTS.contains(&name) && text.contains(['<', '&'])).then(|| html::to_text(text)),
        };
        if let Some(plain) = plain.filter(|plain| plain != text.trim()) {
            (*text, had_html) = (plain, true);
        }
    }
    had_html
}

/// The rings in one polygon's text, latitude first.
fn rings(polygon: &str) -> Vec<String> {
    let points: Vec<&str> = polygon.split_ascii_whitespace().collect();
    let rings = cap_validate::between_markers(&points, |point| numbers(point));
    rings.into_iter().map(|ring| in_order(&ring.join(" "))).collect()
}

/// Says whether any had longitude first.
fn turn_circles(area: &mut Object) -> bool {
    let circles = match area.get_mut("circle") {
        Some(Value::Array(circles)) => circles.as_mut_slice(),
        Some(circle) => std::slice::from_mut(circle),
        None => return false,
    };
    let mut has_turned = false;
    for circle in circles {
        if let Some(turned) = circle.as_str().filter(|text| is_swapped(text)).map(in_order) {
            (*circle, has_turned) = (Value::String(turned), true);
        }
    }
    has_turned
}

/// Gives every block the polygons of NINA's second file. `None` if the alert was refused.
fn add_shapes(collector: &mut Collector<'_>, alert: &mut Object, draft: &mut Draft, shapes: Shapes<'_>) -> Option<()> {
    let given = shapes();
    let json = given.as_deref().unwrap_or_default();
    let blocks = objects(alert, "info").count();
    let limit = collector.limits().alert_bytes;
    if json.len().saturating_mul(blocks) > limit {
        collector.refuse_over(limit, "bytes for an alert");
        return None;
    }
    // Parsed apart, since shapes that are broken must not cost the alert.
    let lenient = cap_validate::Reader::new().limits(collector.limits());
    let file =
        draft::parse(&mut Collector::new(&lenient), String::from_utf8_lossy(json).trim_start_matches('\u{FEFF}'));
    let lack = match (given.is_some(), file.is_some()) {
        (false, _) => "none was given",
        (true, false) => "the one that was given is damaged, too large or no JSON",
        (true, true) => "the one that was given has none of this alert's",
    };
    let mut features = items(file.and_then(|mut file| file.remove("features")));
    features.retain(|feature| alert.get("identifier") == feature["properties"].get("warnId"));
    if features.is_empty() {
        draft.assume(
            format_args!("NINA's shapes are in a `.geojson` file of the same name, and {lack}"),
            "read without shapes",
        );
        return Some(());
    }
    // Only the first block says which area has which id, and the others keep its order.
    let mut area_ids = Vec::new();
    for info in objects(alert, "info") {
        let areas: Vec<Object> = objects(info, "area").map(std::mem::take).collect();
        if area_ids.is_empty() {
            area_ids = areas.iter().map(area_id).collect();
        }
        let mut polygons = vec![Vec::new(); areas.len()];
        for feature in &features {
            let id = feature["properties"]["areaId"].to_string();
            let place = area_ids
                .iter()
                .take(areas.len().min(1000))
                .position(|own| own.as_deref() == Some(id.trim_matches('"')));
            polygons
                .get_mut(place.unwrap_or(0))
                .into_iter()
                .for_each(|own| own.extend(geometry::polygons(&feature["geometry"])));
        }
        let areas = areas.into_iter().zip(polygons).flat_map(|(area, polygons)| geometry::areas(area, polygons));
        info.insert("area".to_owned(), areas.collect());
    }
    Some(())
}

fn area_id(area: &Object) -> Option<String> {
    let geocodes = area.get("geocode")?.as_array()?;
    Some(geocodes.iter().find(|pair| pair["valueName"] == "AreaId")?["value"].as_str()?.to_owned())
}
