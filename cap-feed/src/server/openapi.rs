//! The OpenAPI document: the core's, with each part's merged in.

use anyhow::Result;
use serde_json::{Value, json};

pub fn document(parts: impl Iterator<Item = &'static str>) -> Result<String> {
    let mut document = serde_json::from_str(include_str!("../../assets/openapi.json"))?;
    merge(&mut document, json!({"components": {"schemas": alert_schemas()?}}));
    for part in parts {
        merge(&mut document, serde_json::from_str(part)?);
    }
    Ok(serde_json::to_string(&document)?)
}

/// The library's JSON Schema as components, so that the document needs no other file.
fn alert_schemas() -> Result<Value> {
    let mut schema: Value =
        serde_json::from_str(&cap_validate::JSON_SCHEMA.replace("#/$defs/", "#/components/schemas/"))?;
    let mut components = schema["$defs"].take();
    components["Alert"] = json!({"description": "The JSON form of a CAP alert", "oneOf": schema["oneOf"].take()});
    Ok(components)
}

fn merge(into: &mut Value, addition: Value) {
    match (into, addition) {
        (Value::Object(into), Value::Object(entries)) => {
            entries.into_iter().for_each(|(key, value)| merge(into.entry(key).or_insert(Value::Null), value));
        }
        (into, addition) => *into = addition,
    }
}
