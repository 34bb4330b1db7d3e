//! api.weather.gov, the US National Weather Service: GeoJSON features, or the same as JSON-LD.

use crate::dialects::draft::{self, Draft, Object, items, pair, pairs};
use crate::dialects::geometry;
use crate::rules::DIALECT_CHANGED;
use cap_validate::{Collector, Version};
use serde_json::Value;
use serde_json::value::RawValue;

pub const FORM: &str = "api.weather.gov";
/// Each member with the element that it is, where the two names differ.
const ALERT: &str = "id:identifier sender sent status messageType:msgType scope code note";
const INFO: &str = "language category event response:responseType urgency severity certainty effective onset expires \
    senderName headline description instruction web";
const TIMES: [&str; 4] = ["sent", "effective", "onset", "expires"];
/// What the API's older answers leave unsaid.
const DEFAULTS: [(&str, &str); 3] = [("scope", "Public"), ("code", "IPAWSv1.0"), ("language", "en-US")];
const END: &str = "eventEndingTime";

pub fn read(collector: &mut Collector<'_>, json: &str) {
    collector.name(FORM);
    let Some(mut feature) = draft::parse(collector, json) else { return };
    let shape = geometry::polygons(&feature.remove("geometry").unwrap_or_default());
    let mut source = match feature.remove("properties") {
        Some(Value::Object(properties)) => properties,
        _ => feature,
    };
    source.retain(|name, value| !name.starts_with('@') && !value.is_null());
    let mut draft = Draft::default();
    for (name, value) in DEFAULTS {
        if !source.contains_key(name) {
            draft
                .assume(format_args!("there is no `{name}`"), format_args!("read as {value}, as in the NWS's own XML"));
            source.insert(name.to_owned(), value.into());
        }
    }
    source.iter_mut().filter(|(name, _)| TIMES.contains(&name.as_str())).for_each(|(_, time)| respell_utc(time));

    let (mut alert, mut info) = (take(&mut source, ALERT), take(&mut source, INFO));
    let references: Vec<_> = items(source.remove("references")).into_iter().map(reference).collect();
    alert.extend((!references.is_empty()).then(|| ("references".to_owned(), references.join(" ").into())));

    let mut parameters = take_pairs(&mut source, "parameters");
    // The hazard's end, which is not when the message expires.
    if let Some(end) = source.remove("ends").filter(|_| parameters.iter().all(|pair| pair["valueName"] != END)) {
        parameters.push(pair(END, end));
    }
    let mut area = take(&mut source, "areaDesc");
    let geocodes = take_pairs(&mut source, "geocode");
    if !(area.is_empty() && geocodes.is_empty() && shape.is_empty()) {
        area.insert("geocode".to_owned(), geocodes.into());
        info.insert("area".to_owned(), geometry::areas(area, shape).into());
    }
    info.insert("eventCode".to_owned(), take_pairs(&mut source, "eventCode").into());
    info.insert("parameter".to_owned(), parameters.into());
    alert.insert("info".to_owned(), info.into());
    draft.leave_out(source);
    draft.finish(alert, Version::V1dot2, collector);
}

#[derive(serde::Deserialize)]
struct Pagination {
    next: String,
}

pub fn note_further_pages(collector: &mut Collector<'_>, pagination: Option<&RawValue>) {
    let pagination = pagination.and_then(|pagination| serde_json::from_str::<Pagination>(pagination.get()).ok());
    if let Some(Pagination { next }) = pagination {
        collector.next_page(&next);
        collector.report(&DIALECT_CHANGED, "this is one page of several, and the others are not in it");
    }
}

fn take(source: &mut Object, members: &str) -> Object {
    let renamed = |member: &str| {
        let (from, to) = member.split_once(':').unwrap_or((member, member));
        Some((to.to_owned(), source.remove(from)?))
    };
    members.split(' ').filter_map(renamed).collect()
}

/// Anything but an object stays where it is, and is then reported as left out.
fn take_pairs(source: &mut Object, name: &str) -> Vec<Value> {
    let Some(Value::Object(lists)) = source.get_mut(name) else { return Vec::new() };
    let lists = std::mem::take(lists);
    source.remove(name);
    pairs(lists)
}

/// The API writes RFC 3339, in which CAP's spelling of UTC means something else.
fn respell_utc(time: &mut Value) {
    if let Some(local) = time.as_str().and_then(|time| time.strip_suffix("+00:00").or(time.strip_suffix('Z'))) {
        *time = format!("{local}-00:00").into();
    }
}

fn reference(mut reference: Value) -> String {
    reference.get_mut("sent").into_iter().for_each(respell_utc);
    let parts = ["sender", "identifier", "sent"].into_iter().filter_map(|name| reference[name].as_str());
    reference.as_str().map_or_else(|| parts.collect::<Vec<_>>().join(","), str::to_owned)
}
