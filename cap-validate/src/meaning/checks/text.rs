//! Free text that is empty, or meant for a browser.

use crate::findings::path::Path;
use crate::findings::rule::{LIKELY_MISTAKES, STANDARD, rules};
use crate::meaning::findings::Findings;
use crate::text::{Quoted, is_blank};
use crate::values::id::REQUIRED_TEXT_EMPTY;

rules! {
    STANDARD {
        ENTITY_REFERENCES "entity-references" Warning [section: Some("3.3.3")]
            "Text holds no HTML entities such as `&nbsp;`. An error where XML itself rejects one."
            "Write the character itself.";
    }

    LIKELY_MISTAKES {
        TEXT_HTML "text-html" Warning
            "Text holds no HTML tags."
            "Use plain text, and link to a page with `web`.";
    }
}

pub(crate) fn has_text(text: &Option<String>) -> bool {
    text.as_deref().is_some_and(|text| !is_blank(text))
}

pub(super) fn check_not_empty(text: &str, path: Path, findings: &mut Findings<'_>) {
    if is_blank(text) {
        findings.report(&REQUIRED_TEXT_EMPTY, path, "the text is empty");
    }
}

pub(super) fn check_plain_text(text: &str, path: Path, findings: &mut Findings<'_>) {
    const TAGS: &str = "a b i u p br hr em ul ol li td tr th h1 h2 h3 h4 div img sub sup pre span font body html table strong script style center";
    let word_after = |at: usize| {
        let rest = text[at + 1..].trim_start_matches(['/', '#']);
        rest.split_at(rest.bytes().take(10).take_while(u8::is_ascii_alphanumeric).count())
    };
    let is_tag = |(name, rest): &(&str, &str)| {
        let has_attribute =
            || rest.starts_with(' ') && rest.bytes().take(40).take_while(|byte| *byte != b'>').any(|byte| byte == b'=');
        TAGS.split(' ').any(|tag| tag.eq_ignore_ascii_case(name))
            && (rest.starts_with('>') || rest.starts_with("/>") || rest.starts_with(" />") || has_attribute())
    };
    let is_entity =
        |(name, rest): &(&str, &str)| rest.starts_with(';') && crate::values::entities::is_name_or_number(name);
    if let Some((name, _)) = memchr::memchr_iter(b'<', text.as_bytes()).map(word_after).find(is_tag) {
        findings.report(
            &TEXT_HTML,
            path,
            format_args!("the text holds the HTML tag `{name}`, which receivers will show as it is"),
        );
    } else if let Some(at) = memchr::memchr_iter(b'&', text.as_bytes()).find(|at| is_entity(&word_after(*at))) {
        let entity = text[at..].split_inclusive(';').next().unwrap_or_default();
        findings.report(
            &ENTITY_REFERENCES,
            path,
            format_args!("the text holds {}, which receivers will show as it is", Quoted(entity)),
        );
    }
}
