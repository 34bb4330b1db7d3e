//! A feature's properties, under CAP's element names. What is absent is left out.

use super::Piece;
use super::geometry::Written;
use crate::model::v1dot2::{Alert, Info};
use serde::Serialize;
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::io::{self, Write};

fn pairs<'a>(pairs: impl IntoIterator<Item = (&'a str, &'a str)>) -> Vec<Value> {
    pairs.into_iter().map(|(name, value)| json!({"valueName": name, "value": value})).collect()
}

/// The members that all of a block's features have, without the braces around them.
pub(super) fn of_block(alert: &Alert, info: &Info, extra: &[(&str, &str)]) -> io::Result<Vec<u8>> {
    let mut properties = json!({
        "identifier": alert.identifier,
        "sender": alert.sender,
        "sent": alert.sent,
        "status": alert.status.name(),
        "msgType": alert.message_type.name(),
        "scope": alert.scope.name(),
        "references": alert.references,
        "language": info.language,
        "category": info.categories.iter().map(|category| category.name()).collect::<Vec<_>>(),
        "event": info.event,
        "responseType": info.response_type.iter().map(|response| response.name()).collect::<Vec<_>>(),
        "urgency": info.urgency.name(),
        "severity": info.severity.name(),
        "certainty": info.certainty.name(),
        "eventCode": pairs(&info.event_codes),
        "effective": info.effective,
        "onset": info.onset,
        "expires": info.expires,
        "senderName": info.sender_name,
        "headline": info.headline,
        "description": info.description,
        "instruction": info.instruction,
        "web": info.web,
        "parameter": pairs(&info.parameters),
    });
    if let Some(properties) = properties.as_object_mut() {
        properties.retain(|_, value| !value.is_null());
        properties.extend(extra.iter().map(|(name, value)| ((*name).to_owned(), Value::from(*value))));
    }
    let json = serde_json::to_vec(&properties)?;
    Ok(json[1..json.len() - 1].to_vec())
}

fn member(name: &str, value: Option<impl Serialize>, out: &mut impl Write) -> io::Result<()> {
    let Some(value) = value else { return Ok(()) };
    write!(out, ",\"{name}\":")?;
    Ok(serde_json::to_writer(out, &value)?)
}

pub(super) fn write_of_areas(pieces: &[Piece<'_>], geometry: &Written, out: &mut impl Write) -> io::Result<()> {
    let areas = || pieces.iter().map(|piece| piece.area);
    let mut seen = BTreeSet::new();
    let names: Vec<&str> = areas().map(|area| area.area_desc.as_str()).filter(|name| seen.insert(*name)).collect();
    member("areaDesc", (!names.is_empty()).then(|| names.join("; ")), out)?;
    out.write_all(br#","geocode":["#)?;
    for (index, (name, value)) in areas().flat_map(|area| &area.geocode).enumerate() {
        out.write_all(if index == 0 { b"" } else { b"," })?;
        serde_json::to_writer(&mut *out, &json!({"valueName": name, "value": value}))?;
    }
    out.write_all(b"]")?;

    let altitude = areas().next().and_then(|area| area.altitude);
    let altitude = altitude.filter(|first| areas().all(|area| area.altitude == Some(*first)));
    member("altitude", altitude.map(|altitude| altitude.feet()), out)?;
    member("ceiling", altitude.and_then(|altitude| altitude.ceiling_feet()), out)?;

    let schemes: BTreeSet<&str> = pieces.iter().filter_map(|piece| Some(piece.ground.as_ref()?.scheme)).collect();
    member("shapeFrom", (!schemes.is_empty()).then(|| Vec::from_iter(schemes).join(", ")), out)?;
    let is_missing =
        |piece: &Piece<'_>| piece.lacks_shape && piece.ground.as_ref().is_none_or(|ground| !ground.is_whole);
    member("approximate", geometry.is_rough.then_some(true), out)?;
    member("incomplete", (!geometry.is_null && pieces.iter().any(is_missing)).then_some(true), out)
}
