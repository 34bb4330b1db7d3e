//! JSON that uses CAP's element names, more or less, and says nothing of its own form.

use crate::archive::Shapes;
use crate::dialects::bbk;
use crate::dialects::draft::{self, Draft, Object, items, pairs};
use cap_validate::{Collector, Element, Version};
use serde_json::Value;
use serde_json::value::RawValue;

pub fn read(collector: &mut Collector<'_>, json: &str, namespace: Option<&RawValue>, shapes: Shapes<'_>) {
    let Some(mut source) = draft::parse(collector, json) else { return };
    let own_namespace = ["xmlns", "@xmlns", "cap"].into_iter().find_map(|name| source.remove(name));
    let namespace = own_namespace.or_else(|| serde_json::from_str(namespace?.get()).ok()).unwrap_or_default();
    let named = Version::ALL.into_iter().find(|version| namespace == version.xml_namespace());
    let version = named.unwrap_or(Version::V1dot2);

    let mut draft = Draft::default();
    let mut alert = respell(source, &mut draft);
    if bbk::recognises(&mut alert) {
        return bbk::read(collector, alert, draft, shapes);
    }
    collector.name("JSON with CAP's names");
    let assumed = format_args!("read as CAP {version}, with latitude first in each point");
    draft.assume("the JSON is of no known form, but uses CAP's element names", assumed);
    draft.finish(alert, version, collector);
}

/// The element that a key stands for: also with a prefix, a capital, underscores or a plural.
fn element(key: &str) -> Option<Element> {
    Element::from_name(key).or_else(|| {
        let mut words = key.rsplit(':').next()?.split(['_', '-']);
        let with_initial = |word: &str, case: fn(&str) -> String| {
            word.split_at_checked(1).map(|(initial, rest)| case(initial) + rest).unwrap_or_default()
        };
        let first = with_initial(words.next()?, str::to_ascii_lowercase);
        let name = words.fold(first, |name, word| name + &with_initial(word, str::to_ascii_uppercase));
        let singular = name.strip_suffix("ies").map(|stem| format!("{stem}y"));
        let singular = singular.as_deref().or(name.strip_suffix('s')).and_then(Element::from_name);
        Element::from_name(&name).or(singular.filter(|element| element.repeats()))
    })
}

/// Gives each key CAP's spelling and each value CAP's form, and leaves out the keys that are not CAP's.
pub fn respell(source: Object, draft: &mut Draft) -> Object {
    let mut record = Object::new();
    for (key, value) in source {
        let Some(element) = element(&key).filter(|element| *element != Element::Any) else {
            draft.leave_out([(key, value)]);
            continue;
        };
        let value = respell_value(element, value, draft);
        // Two spellings of one element are the element twice.
        let both = |earlier| items(Some(earlier)).into_iter().chain(items(Some(value.clone()))).collect();
        let value = record.remove(element.name()).map(both).unwrap_or(value);
        record.insert(element.name().to_owned(), value);
    }
    record
}

fn respell_value(element: Element, value: Value, draft: &mut Draft) -> Value {
    use Element::{Addresses, Circle, EventCode, Geocode, Incidents, Parameter, Polygon, References};
    match (element, value) {
        (References | Addresses | Incidents, Value::Array(list)) => {
            list.iter().map(|item| word(element, item)).collect::<Vec<_>>().join(" ").into()
        }
        (References, item @ Value::Object(_)) => word(element, &item).into(),
        // Bare numbers do not say which is the latitude, so they are left for the library to refuse.
        (Polygon | Circle, shape) if shape.is_object() || !(shape[0].is_null() || shape[0].is_string()) => {
            shape.to_string().into()
        }
        (_, Value::Array(list)) => {
            list.into_iter().flat_map(|item| items(Some(respell_value(element, item, draft)))).collect()
        }
        (EventCode | Parameter | Geocode, Value::Object(mut pair)) => {
            if !pair.keys().any(|key| self::element(key) == Some(Element::Value)) {
                return pairs(pair).into();
            }
            if let Some(name) = pair.remove("name") {
                pair.entry(Element::ValueName.name()).or_insert(name);
            }
            respell(pair, draft).into()
        }
        (_, Value::Object(record)) => respell(record, draft).into(),
        (_, value) => value,
    }
}

/// One item of a list that XML separates by spaces.
fn word(element: Element, item: &Value) -> String {
    match item {
        Value::String(text) if element != Element::References && text.contains(' ') => format!("\"{text}\""),
        Value::String(text) => text.clone(),
        Value::Object(_) if item["identifier"].is_string() => ["sender", "identifier", "sent"]
            .into_iter()
            .filter_map(|name| item[name].as_str())
            .collect::<Vec<_>>()
            .join(","),
        other => other.to_string(),
    }
}
