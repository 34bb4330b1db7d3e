//! The breaches of XML and its namespaces that roxmltree lets pass. All others are left to it.

use crate::formats::xml::doctype::{self, Rest};
use crate::formats::xml::markup::{Kind, Token};

/// What is wrong with a token, if roxmltree would not say.
#[inline]
pub(super) fn fault(token: &Token<'_>) -> Option<&'static str> {
    match token.kind {
        Kind::Text | Kind::Opaque => None,
        Kind::Start | Kind::Empty | Kind::End => {
            token.text.bytes().any(|byte| byte == b':' || byte == b'=').then(|| tag_fault(token))?
        }
        Kind::Instruction if token.name() == "xml" => declaration(token.text).is_none().then_some(
            "the declaration is not of the form `<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>`",
        ),
        Kind::Instruction => Rest(&token.text[2..])
            .instruction()
            .is_none()
            .then_some("a processing instruction must be a name with no colon, and then white space or `?>`"),
        Kind::Doctype => doctype::length(token.text).is_none().then_some("the DOCTYPE is malformed"),
    }
}

/// Whether roxmltree would take this attribute for the declaration of a default namespace, which it is not.
pub(super) fn mimics_declaration(attribute: &str) -> bool {
    attribute.strip_suffix(":xmlns").is_some_and(|prefix| !matches!(prefix, "" | "xmlns"))
}

fn tag_fault(tag: &Token<'_>) -> Option<&'static str> {
    if tag.name().starts_with(':') {
        return Some("a name starts with a colon");
    }
    let (mut has_default, mut has_xml) = (false, false);
    tag.attributes().find_map(|(name, value)| match name {
        _ if name.starts_with(':') => Some("an attribute's name starts with a colon"),
        "xmlns" if std::mem::replace(&mut has_default, true) => Some("`xmlns` is declared twice"),
        "xmlns:xml" if std::mem::replace(&mut has_xml, true) => Some("`xmlns:xml` is declared twice"),
        "xmlns:xmlns" => Some("the prefix `xmlns` cannot be declared"),
        _ => (name.starts_with("xmlns:") && value.is_empty()).then_some("a prefix is declared with no namespace"),
    })
}

fn declaration(text: &str) -> Option<()> {
    let mut rest = Rest(text.strip_prefix("<?xml")?);
    let mut value_of = |name| {
        let mut ahead = Rest(rest.0);
        ahead.space()?;
        ahead.take(name)?;
        ahead.take_after_space("=")?;
        ahead.space();
        ahead.quoted().inspect(|_| rest = ahead)
    };
    let minor = value_of("version")?.strip_prefix("1.")?;
    let is_label = |label: &str| {
        label.starts_with(|c: char| c.is_ascii_alphabetic())
            && label.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(&byte))
    };
    let fits = !minor.is_empty()
        && minor.bytes().all(|byte| byte.is_ascii_digit())
        && value_of("encoding").is_none_or(is_label)
        && value_of("standalone").is_none_or(|value| matches!(value, "yes" | "no"));
    rest.take_after_space("?>").filter(|()| fits)
}
