//! From an XSD's bytes to a document.

use super::MAX_NESTING;
use crate::error::unsupported;
use roxmltree::{Document, ParsingOptions};

pub(super) fn decode(bytes: Vec<u8>) -> Result<String, String> {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let (pairs, rest) = bytes.as_chunks();
        let units: Vec<_> = pairs.iter().copied().map(unit).collect();
        String::from_utf16(&units)
            .ok()
            .filter(|_| rest.is_empty())
            .ok_or_else(|| "the file is not valid UTF-16".to_owned())
    };
    match (&bytes[..], declared_encoding(&bytes).as_deref()) {
        ([0xFF, 0xFE, ..] | [b'<', 0, ..], _) => utf16(u16::from_le_bytes),
        ([0xFE, 0xFF, ..] | [0, b'<', ..], _) => utf16(u16::from_be_bytes),
        (_, Some("ISO-8859-1" | "LATIN1")) => Ok(bytes.iter().copied().map(char::from).collect()),
        (_, Some(other)) if !matches!(other, "UTF-8" | "UTF8") && !bytes.is_ascii() => {
            Err(unsupported(format!("the encoding {other}: save the file as UTF-8 (line 1)")))
        }
        _ => String::from_utf8(bytes).map_err(|error| {
            let line = line_at(error.as_bytes(), error.utf8_error().valid_up_to());
            format!("the file is not valid UTF-8, and declares no other encoding (line {line})")
        }),
    }
}

fn declared_encoding(bytes: &[u8]) -> Option<String> {
    let declaration = bytes.strip_prefix(b"<?xml ")?.split(|byte| *byte == b'>').next()?;
    let (_, rest) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
    rest.split(['"', '\'']).nth(1).map(str::to_ascii_uppercase)
}

/// A DOCTYPE's own entities are expanded. No DTD is fetched.
pub(super) fn parse(text: &str) -> Result<Document<'_>, String> {
    if let Some(at) = too_deep(text) {
        return Err(unsupported(format!(
            "markup that is more than {MAX_NESTING} deep (line {})",
            line_at(text.as_bytes(), at)
        )));
    }
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let document = Document::parse_with_options(text, options).map_err(|error| error.to_string())?;
    // The parser would pass over the defaults that it gives.
    match text.get(..document.root_element().range().start).and_then(|prolog| prolog.find("<!ATTLIST")) {
        Some(at) => Err(unsupported(format!("ATTLIST in a DOCTYPE (line {})", line_at(text.as_bytes(), at)))),
        None => Ok(document),
    }
}

/// Where the first tag that is nested too deeply starts. The parser recurses, and has no limit.
fn too_deep(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (0_usize, 0);
    loop {
        at += text[at..].find('<')?;
        let rest = &text[at..];
        let opaque = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>"), ("<!", "!")];
        if let Some((_, end)) = opaque.into_iter().find(|(start, _)| rest.starts_with(start)) {
            at += rest.find(end)?;
            continue;
        }
        // An attribute may hold a `>`.
        let mut quote = None;
        let end = rest.find(|c| {
            match quote {
                None if c == '"' || c == '\'' => quote = Some(c),
                Some(open) if c == open => quote = None,
                _ => {}
            }
            c == '>' && quote.is_none()
        })?;
        if rest.starts_with("</") {
            depth = depth.saturating_sub(1);
        } else if !rest[..end].ends_with('/') {
            depth += 1;
        }
        if depth > MAX_NESTING {
            return Some(at);
        }
        at += end;
    }
}

fn line_at(bytes: &[u8], at: usize) -> usize {
    bytes[..at].split(|byte| *byte == b'\n').count()
}
