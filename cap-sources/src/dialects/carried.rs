//! JSON that carries its alert as XML: OpenFEMA's archive, and the messages of WIS2 and CAP Composer.

use crate::dialects::draft::{self, items};
use crate::rules::{DIALECT_CHANGED, DIALECT_FORM};
use cap_validate::{Collector, Input};
use serde_json::Value;
use std::io::Read;

pub const OPENFEMA: &str = "OpenFEMA archive";

/// A record's other fields only repeat the XML, and not faithfully.
pub fn openfema(collector: &mut Collector<'_>, xml: &str) {
    collector.name(OPENFEMA);
    collector.alert(Input::XmlText(xml), &[]);
}

pub fn composer(collector: &mut Collector<'_>, xml: &[u8]) {
    collector.name("CAP Composer message");
    collector.alert(Input::Xml(xml), &[]);
}

pub fn base64_xml(text: &str) -> Option<Vec<u8>> {
    base64_simd::forgiving_decode_to_vec(text.as_bytes())
        .ok()
        .filter(|bytes| bytes.iter().take(8).any(|byte| *byte == b'<'))
}

pub fn wis2(collector: &mut Collector<'_>, json: &str) {
    collector.name("WIS2 notification");
    let Some(mut message) = draft::parse(collector, json) else { return };
    let links = items(message.remove("links"));
    let content = message.get("properties").map_or(&Value::Null, |properties| &properties["content"]);
    if links.iter().any(|link| link["rel"] == "deletion") {
        return collector.report(&DIALECT_CHANGED, "the notification withdraws an earlier one, which CAP cannot say");
    }
    let Some(value) = content["value"].as_str() else {
        let data = links.iter().filter(|link| link["rel"] == "canonical" || link["rel"] == "update");
        let Some(address) = data.filter_map(|link| link["href"].as_str()).next() else {
            return collector.refuse(&DIALECT_FORM, "the notification has neither content nor a link to it");
        };
        return collector.link_from(address, json);
    };
    let bytes = base64_simd::forgiving_decode_to_vec(value.as_bytes()).ok();
    // The format allows 4 kB of content, and each of many messages could otherwise unpack to an alert's limit.
    let limit = (collector.limits().alert_bytes.min(value.len().saturating_mul(100))) as u64;
    let unpack = |packed: Vec<u8>| {
        let mut xml = Vec::new();
        flate2::bufread::GzDecoder::new(&*packed).take(limit.saturating_add(1)).read_to_end(&mut xml).ok().map(|_| xml)
    };
    let xml = match content["encoding"].as_str().unwrap_or_default() {
        "utf-8" => return collector.alert(Input::XmlText(value), &[]),
        "base64" => bytes,
        "gzip" => bytes.and_then(unpack),
        _ => None,
    };
    match xml {
        Some(xml) => collector.alert(Input::Xml(&xml), &[]),
        None => collector.refuse(
            &DIALECT_FORM,
            "the notification's content is not the utf-8, base64 or gzip that `encoding` must name",
        ),
    }
}
