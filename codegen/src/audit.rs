//! Checks an XSD's text against the constructs that the generator supports.
//!
//! xsd-parser's model leaves some constructs out (defaults, fixed values, identity
//! constraints), and code generated from it would ignore them without a word.

use crate::error::unsupported;
use roxmltree::{Document, Node};
use std::collections::BTreeMap;

const XSD: &str = "http://www.w3.org/2001/XMLSchema";

pub(crate) struct Audit {
    pub namespace: String,
    /// Default values by element name.
    pub defaults: BTreeMap<String, String>,
}

fn supported_attributes(construct: &str) -> Option<&'static [&'static str]> {
    Some(match construct {
        "schema" => &["targetNamespace", "elementFormDefault", "attributeFormDefault", "version"],
        "element" => &["name", "ref", "type", "minOccurs", "maxOccurs", "default", "form"],
        "any" => &["namespace", "processContents", "minOccurs", "maxOccurs"],
        "complexType" | "simpleType" => &["name"],
        "sequence" => &[],
        "restriction" => &["base"],
        "list" => &["itemType"],
        "enumeration" | "pattern" => &["value"],
        _ => return None,
    })
}

pub(crate) fn audit(text: &str) -> Result<Audit, String> {
    let document = Document::parse(text).map_err(|error| error.to_string())?;
    let is_annotation = |node: Node<'_, '_>| node.has_tag_name((XSD, "annotation"));
    let mut defaults = BTreeMap::new();
    for node in document.descendants().filter(|node| node.is_element() && !node.ancestors().any(is_annotation)) {
        let construct = node.tag_name().name();
        let line = || document.text_pos_at(node.range().start).row;
        let allowed = supported_attributes(construct).filter(|_| node.tag_name().namespace() == Some(XSD));
        let allowed = allowed.ok_or_else(|| unsupported(format!("xs:{construct} (line {})", line())))?;
        if let Some(attribute) = node.attributes().find(|attribute| !allowed.contains(&attribute.name())) {
            return Err(unsupported(format!("`{}` on xs:{construct} (line {})", attribute.name(), line())));
        }
        if let (Some(name), Some(default)) = (node.attribute("name"), node.attribute("default")) {
            defaults.insert(name.to_owned(), default.to_owned());
        }
    }
    let namespace = document.root_element().attribute("targetNamespace");
    let namespace = namespace.ok_or_else(|| unsupported("a schema without a targetNamespace"))?;
    Ok(Audit { namespace: namespace.to_owned(), defaults })
}
