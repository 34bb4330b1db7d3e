//! Spells a tree as XML, with its keys in the schema's order and nothing else mended.

use crate::formats::json::tree::{Tree, VERSION_KEY};
use crate::text::Quoted;
use crate::version::Version;
use cap_generated::xml::Shape;
use std::borrow::Cow;

const MAX_KEY: usize = 64;

pub(super) fn document(tree: &Tree<'_>) -> Result<String, String> {
    let Tree::Object(entries) = tree else {
        return Err("the JSON is not an object".to_owned());
    };
    let version = entries.iter().find(|(key, _)| key == VERSION_KEY).and_then(|(_, value)| match value {
        Tree::Text(name) => Version::from_name(name),
        Tree::Decimal(number) => Version::from_name(&format!("{number:?}")),
        _ => None,
    });
    let schema =
        version.ok_or_else(|| format!("the object needs a `{VERSION_KEY}` of \"1.0\", \"1.1\" or \"1.2\""))?.schema();
    let mut xml = format!("<{} xmlns=\"{}\">", schema.root.name, schema.namespace);
    children(entries, Some(VERSION_KEY), Some(schema.root), &mut xml)?;
    Ok(xml + "</" + schema.root.name + ">")
}

fn children(
    entries: &[(Cow<'_, str>, Tree<'_>)],
    ignored: Option<&str>,
    parent: Option<&Shape>,
    xml: &mut String,
) -> Result<(), String> {
    let known = parent.map_or(&[][..], Shape::children);
    let entries = entries.iter().map(|(key, value)| (&**key, value)).filter(|(key, _)| Some(*key) != ignored);
    let mut entries: Vec<_> =
        entries.map(|(key, value)| (known.iter().position(|child| child.shape.name == key), key, value)).collect();
    entries.sort_by_key(|(slot, ..)| *slot);
    for (slot, key, value) in entries {
        let is_name = key.len() <= MAX_KEY
            && key.starts_with(|c: char| c.is_ascii_alphabetic())
            && key.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte));
        if !is_name {
            return Err(format!("the key {} is not an element's name", Quoted(key)));
        }
        // Spelling out a long list under an unknown name would multiply the input's size.
        let items = if let Tree::List(items) = value {
            &items[..if slot.is_some() { items.len() } else { items.len().min(1) }]
        } else {
            std::slice::from_ref(value)
        };
        for item in items.iter().filter(|item| !matches!(item, Tree::Null)) {
            xml.extend(["<", key, ">"]);
            match item {
                Tree::Null => {}
                Tree::Text(text) => {
                    *xml += &text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('\r', "&#13;")
                }
                Tree::Integer(number) => *xml += &number.to_string(),
                Tree::Decimal(number) if (1e-7..1e16).contains(&number.abs()) || *number == 0.0 => {
                    *xml += &number.to_string()
                }
                Tree::Decimal(number) => *xml += &format!("{number:e}"),
                Tree::List(_) => return Err(format!("{} holds an array inside an array", Quoted(key))),
                Tree::Object(inner) => children(inner, None, slot.map(|slot| known[slot].shape), xml)?,
            }
            xml.extend(["</", key, ">"]);
        }
    }
    Ok(())
}
