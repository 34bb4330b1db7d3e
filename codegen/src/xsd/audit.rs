//! Checks an XSD's text against the constructs that the generator supports, so that nothing in
//! it is passed over.

use super::XSD;
use crate::error::unsupported;
use roxmltree::Node;

const VERSIONING: &str = "http://www.w3.org/2007/XMLSchema-versioning";
const FACETS: &str = "enumeration pattern whiteSpace length minLength maxLength totalDigits fractionDigits \
    minInclusive minExclusive maxInclusive maxExclusive";

/// The attributes that a construct may have, and the constructs that it may hold.
fn supported(node: Node<'_, '_>) -> Option<(&'static str, &'static str)> {
    let parent = node.parent_element().map_or("", |parent| parent.tag_name().name());
    Some(match (node.tag_name().name(), parent) {
        ("schema", _) => (
            "targetNamespace elementFormDefault attributeFormDefault version finalDefault",
            "include import element attribute complexType simpleType group attributeGroup",
        ),
        ("include", _) => ("schemaLocation", ""),
        ("import", _) => ("schemaLocation namespace", ""),
        ("element", "schema") => ("name type default fixed final", "complexType simpleType"),
        ("element", _) if node.has_attribute("ref") => ("ref minOccurs maxOccurs", ""),
        ("element", _) => ("name type minOccurs maxOccurs default fixed form", "complexType simpleType"),
        ("attribute", "schema") => ("name type default fixed", "simpleType"),
        ("attribute", _) if node.has_attribute("ref") => ("ref use default fixed", ""),
        ("attribute", _) => ("name type use default fixed form", "simpleType"),
        ("any", _) => ("namespace processContents minOccurs maxOccurs", ""),
        ("anyAttribute", _) => ("namespace processContents", ""),
        ("complexType", _) => {
            ("name final", "simpleContent complexContent sequence choice group attribute attributeGroup anyAttribute")
        }
        ("simpleContent" | "complexContent", _) => ("", "extension"),
        ("extension", "simpleContent") => ("base", "attribute attributeGroup anyAttribute"),
        ("extension", _) => ("base", "sequence choice group attribute attributeGroup anyAttribute"),
        ("group", "schema") => ("name", "sequence choice"),
        ("group", _) => ("ref minOccurs maxOccurs", ""),
        ("attributeGroup", "schema") => ("name", "attribute attributeGroup anyAttribute"),
        ("attributeGroup", _) => ("ref", ""),
        ("sequence" | "choice", "group") => ("", "element any sequence choice group"),
        ("sequence" | "choice", _) => ("minOccurs maxOccurs", "element any sequence choice group"),
        ("simpleType", _) => ("name final", "restriction list"),
        ("restriction", _) => ("base", "simpleType"),
        ("list", _) => ("itemType", "simpleType"),
        (_, "restriction") => ("value fixed", ""),
        _ => return None,
    })
}

/// The first node, from `node` down, that is not supported, and the reason.
pub(super) fn audit<'a, 'i>(node: Node<'a, 'i>) -> Result<(), (Node<'a, 'i>, String)> {
    let lists = |list: &str, name| list.split_whitespace().any(|listed| listed == name);
    let construct = node.tag_name().name();
    let (attributes, children) = supported(node).unwrap_or_default();
    for attribute in node.attributes() {
        let (name, is_off) = (attribute.name(), matches!(attribute.value(), "false" | "0"));
        match attribute.namespace() {
            Some(XSD) => return Err((node, format!("`{name}` on xs:{construct} must have no prefix"))),
            Some(VERSIONING) => return Err((node, unsupported(format!("`vc:{name}` on xs:{construct}")))),
            // A note for another tool.
            Some(_) => continue,
            None => {}
        }
        if !(lists(attributes, name) || name == "id" || (is_off && lists("nillable abstract mixed", name))) {
            return Err((node, unsupported(format!("`{name}` on xs:{construct}"))));
        }
    }
    for child in node.children().filter(|child| child.is_element() && !child.has_tag_name((XSD, "annotation"))) {
        let name = child.tag_name().name();
        if child.tag_name().namespace() != Some(XSD) {
            return Err((child, unsupported(format!("`{name}`, which is not in XML Schema's namespace"))));
        } else if !(lists(children, name) || (construct == "restriction" && lists(FACETS, name))) {
            return Err((child, unsupported(format!("xs:{name} in xs:{construct}"))));
        }
        audit(child)?;
    }
    if construct == "include" && !node.has_attribute("schemaLocation") {
        return Err((node, "xs:include lacks `schemaLocation`".to_owned()));
    }
    let mut texts = node.children().filter(Node::is_text);
    if let Some((text, word)) = texts.find_map(|it| Some((it, it.text()?.split_ascii_whitespace().next()?))) {
        return Err((text, format!("xs:{construct} cannot hold the text `{word}`")));
    }
    check_order(node)
}

fn check_order<'a, 'i>(node: Node<'a, 'i>) -> Result<(), (Node<'a, 'i>, String)> {
    let is_top = node.tag_name().name() == "schema";
    let rank = |name: &str| match name {
        "annotation" => 0,
        "include" | "import" => 1,
        _ if is_top => 3,
        "simpleType" => 2,
        "attribute" | "attributeGroup" => 4,
        "anyAttribute" => 5,
        _ => 3,
    };
    let named = node.children().filter(Node::is_element).map(|child| (child, child.tag_name().name()));
    let named: Vec<_> = named.filter(|(_, name)| !(is_top && *name == "annotation")).collect();
    let mut pairs = named.iter().zip(named.iter().skip(1));
    match pairs.find(|((_, first), (_, second))| rank(second) < rank(first).max(1)) {
        Some(((_, first), (child, second))) => Err((*child, format!("xs:{second} cannot follow xs:{first}"))),
        None => Ok(()),
    }
}
