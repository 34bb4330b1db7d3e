//! An alert on its way into our own JSON, with the notes on what that took.

use crate::rules::{DIALECT_ASSUMED, DIALECT_CHANGED, DIALECT_FORM};
use cap_validate::{Collector, Input, Note, Version};
use serde_json::{Map, Value, json};
use std::collections::BTreeSet;
use std::fmt::Display;

pub type Object = Map<String, Value>;

/// Parsed, an object takes the memory of this many other values.
const OBJECT_WEIGHT: usize = 16;
const MOST_NAMES_LISTED: usize = 12;

#[derive(Default)]
pub struct Draft {
    notes: Vec<Note>,
    left_out: BTreeSet<String>,
}

/// Parses one alert's JSON, unless it is over the limits for an alert.
pub fn parse(collector: &mut Collector<'_>, json: &str) -> Option<Object> {
    let limits = collector.limits();
    // Braces and commas in texts count too, which no real alert comes near to feeling.
    let count = |byte| memchr::memchr_iter(byte, json.as_bytes()).count();
    if json.len() > limits.alert_bytes {
        collector.refuse_over(limits.alert_bytes, "bytes for an alert");
    } else if count(b',') + count(b'[') + OBJECT_WEIGHT * count(b'{') > limits.nodes {
        collector.refuse_over(limits.nodes, "JSON values");
    } else {
        let refuse = |error| collector.refuse(&DIALECT_FORM, format_args!("the alert's JSON cannot be read: {error}"));
        return serde_json::from_str(json).map_err(refuse).ok();
    }
    None
}

/// The items of an array, or the one value that stands in its place.
pub fn items(value: Option<Value>) -> Vec<Value> {
    match value {
        Some(Value::Array(items)) => items,
        None | Some(Value::Null) => Vec::new(),
        Some(value) => vec![value],
    }
}

/// The objects in one member, whether it is an array or not.
pub fn objects<'a>(parent: &'a mut Object, name: &str) -> impl Iterator<Item = &'a mut Object> {
    let values = match parent.get_mut(name) {
        Some(Value::Array(items)) => items.as_mut_slice(),
        Some(value) => std::slice::from_mut(value),
        None => &mut [],
    };
    values.iter_mut().filter_map(Value::as_object_mut)
}

pub fn pair(name: &str, value: impl Into<Value>) -> Value {
    json!({"valueName": name, "value": value.into()})
}

/// CAP's pairs from an object that maps each name to a value, or to a list of them.
pub fn pairs(lists: Object) -> Vec<Value> {
    let each = |(name, values): (String, Value)| {
        // A long name over a long list would multiply the input's size.
        let name = name[..name.floor_char_boundary(256)].to_owned();
        items(Some(values)).into_iter().map(move |value| pair(&name, value))
    };
    lists.into_iter().flat_map(each).collect()
}

impl Draft {
    pub fn assume(&mut self, found: impl Display, assumed: impl Display) {
        self.notes.push(Note::new(&DIALECT_ASSUMED, found, assumed));
    }

    pub fn change(&mut self, found: impl Display, done: impl Display) {
        self.notes.push(Note::new(&DIALECT_CHANGED, found, done));
    }

    /// Notes the members that CAP has no place for, unless they say nothing.
    pub fn leave_out(&mut self, members: impl IntoIterator<Item = (String, Value)>) {
        let says_something = |value: &Value| !value.is_null() && value.as_array().is_none_or(|items| !items.is_empty());
        let names = members.into_iter().filter(|(_, value)| says_something(value));
        self.left_out.extend(names.map(|(name, _)| name.chars().take(40).collect()));
    }

    pub fn finish(mut self, mut alert: Object, version: Version, collector: &mut Collector<'_>) {
        if !self.left_out.is_empty() {
            let names: Vec<_> = self.left_out.iter().take(MOST_NAMES_LISTED).map(|name| format!("`{name}`")).collect();
            let more = if self.left_out.len() > names.len() { " and more" } else { "" };
            self.change(format_args!("CAP has no element for {}{more}", names.join(", ")), "left out");
        }
        alert.insert("version".to_owned(), version.name().into());
        // A map of JSON values is always JSON.
        let json = serde_json::to_vec(&alert).unwrap_or_default();
        drop(alert);
        collector.alert(Input::Json(&json), &self.notes);
    }
}
