//! The OpenAPI document: the core's, with each part's merged in.

use anyhow::Result;
use serde_json::Value;

pub fn document(parts: impl Iterator<Item = &'static str>) -> Result<String> {
    let mut document = serde_json::from_str(include_str!("../../assets/openapi.json"))?;
    for part in parts {
        merge(&mut document, serde_json::from_str(part)?);
    }
    Ok(serde_json::to_string(&document)?)
}

fn merge(into: &mut Value, addition: Value) {
    match (into, addition) {
        (Value::Object(into), Value::Object(entries)) => {
            entries.into_iter().for_each(|(key, value)| merge(into.entry(key).or_insert(Value::Null), value));
        }
        (into, addition) => *into = addition,
    }
}
