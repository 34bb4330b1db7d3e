//! Makes text of bytes, by their byte-order mark or else their declaration.

use crate::findings::log::{Cost, Detail, Log};
use crate::findings::rule::{DOCUMENT, rules};
use crate::formats::xml::markup::Tokens;
use crate::formats::xml::prepare::XML_STRAY_CONTENT;
use crate::text::Quoted;
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;

rules! {
    DOCUMENT {
        XML_ENCODING "xml-encoding" Error
            "The bytes are in the encoding that the document marks or declares: UTF-8 if it does neither."
            "Save the document as UTF-8 and declare that.";
        XML_ENCODING_SUSPECT "xml-encoding-suspect" Warning
            "A document that declares a Western single-byte encoding does not look like another."
            "Declare the encoding that the document was saved in.";
    }
}

/// How far in a declaration is looked for, past any bulletin header.
const HEAD: usize = 4200;

/// Invalid bytes this close together cannot be in the text of two different alerts of a feed.
const CLUSTER: usize = 32;

pub(crate) fn decode<'a>(bytes: &'a [u8], log: &mut Log<'_>) -> Option<Cow<'a, str>> {
    let Some(text) = by_first_bytes(bytes, log) else { return by_declaration(bytes, log) };
    if text.starts_with('\u{FEFF}') {
        let detail = || Detail::new("/", "there is a second byte-order mark").at(0..0).repair("skipped");
        log.add(&XML_STRAY_CONTENT, Cost::Free, detail);
    }
    Some(text)
}

/// For a format that declares no encoding.
#[cfg(feature = "json")]
pub(crate) fn decode_unicode<'a>(bytes: &'a [u8], log: &mut Log<'_>) -> Cow<'a, str> {
    by_first_bytes(bytes, log).unwrap_or_else(|| transcode(UTF_8, bytes, log))
}

pub(crate) fn by_first_bytes<'a>(bytes: &'a [u8], log: &mut Log<'_>) -> Option<Cow<'a, str>> {
    let (encoding, body) = match bytes {
        [0xFF, 0xFE, 0, 0, body @ ..] => return Some(utf32(body, u32::from_le_bytes, log).into()),
        [0, 0, 0xFE, 0xFF, body @ ..] => return Some(utf32(body, u32::from_be_bytes, log).into()),
        [0xEF, 0xBB, 0xBF, body @ ..] => (UTF_8, body),
        [0xFF, 0xFE, body @ ..] => (UTF_16LE, body),
        [0xFE, 0xFF, body @ ..] => (UTF_16BE, body),
        [1..=0x7F, 0, 1..=0x7F, 0, ..] => (UTF_16LE, bytes),
        [0, 1..=0x7F, 0, 1..=0x7F, ..] => (UTF_16BE, bytes),
        _ => return None,
    };
    Some(transcode(encoding, body, log))
}

fn declared_label(bytes: &[u8]) -> Option<&str> {
    let head = &bytes[..bytes.len().min(HEAD)];
    let start = if head.starts_with(b"<?xml") { 0 } else { memchr::memmem::find(head, b"<?xml ")? };
    let end = memchr::memchr(b'>', &head[start..])?;
    Tokens::new(str::from_utf8(&head[start..=start + end]).ok()?)
        .next()
        .filter(|token| token.name() == "xml")?
        .attribute("encoding")
}

fn by_declaration<'a>(bytes: &'a [u8], log: &mut Log<'_>) -> Option<Cow<'a, str>> {
    let Some(label) = declared_label(bytes).filter(|label| !label.eq_ignore_ascii_case("utf-8")) else {
        return Some(transcode(UTF_8, bytes, log));
    };
    let detail = |problem: &str| {
        Detail::new("/", format_args!("the declared encoding is {}, {problem}", Quoted(label))).at(0..0)
    };
    match Encoding::for_label_no_replacement(label.as_bytes()) {
        Some(encoding) if encoding == UTF_16LE || encoding == UTF_16BE => {
            log.add(&XML_ENCODING, Cost::Free, || {
                detail("but the document has one byte to a letter").repair("read as UTF-8")
            });
            Some(transcode(UTF_8, bytes, log))
        }
        Some(encoding) if encoding == WINDOWS_1252 && !bytes.is_ascii() => {
            let is_utf8 = simdutf8::basic::from_utf8(bytes).is_ok();
            if label.to_ascii_lowercase().contains("ascii") {
                log.add(&XML_ENCODING, Cost::Salvage, || {
                    detail("but some bytes are not ASCII").repair("read as UTF-8 or Windows-1252")
                });
                return Some(transcode(if is_utf8 { UTF_8 } else { WINDOWS_1252 }, bytes, log));
            }
            // encoding_rs follows browsers in taking ISO-8859-1 for Windows-1252. XML does not.
            let is_latin1 = !label.contains("1252");
            if is_utf8 {
                log.add(&XML_ENCODING_SUSPECT, Cost::Free, || detail("but the bytes look like UTF-8"));
            } else if is_latin1 && bytes.iter().any(|byte| (0x80..0xA0).contains(byte)) {
                log.add(&XML_ENCODING_SUSPECT, Cost::Free, || {
                    detail("in which some bytes are control characters; they look like Windows-1252")
                });
            }
            Some(if is_latin1 { encoding_rs::mem::decode_latin1(bytes) } else { transcode(encoding, bytes, log) })
        }
        Some(encoding) => Some(transcode(encoding, bytes, log)),
        None if bytes.is_ascii() && !bytes.contains(&0x1B) => {
            log.add(&XML_ENCODING, Cost::Free, || detail("which is not known").repair("read as ASCII"));
            Some(transcode(UTF_8, bytes, log))
        }
        None => log.fail(&XML_ENCODING, || detail("which is not known")),
    }
}

fn transcode<'a>(encoding: &'static Encoding, bytes: &'a [u8], log: &mut Log<'_>) -> Cow<'a, str> {
    if encoding == UTF_8
        && let Ok(text) = simdutf8::basic::from_utf8(bytes)
    {
        return text.into();
    }
    let is_wide = encoding == UTF_16LE || encoding == UTF_16BE;
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let (mut text, mut read, mut first_fault) = (String::with_capacity(bytes.len()), 0, None);
    // Decoding straight into a string touches all its spare room each time, which is quadratic here.
    let mut chunk = " ".repeat(4096);
    loop {
        let (result, taken, written) = decoder.decode_to_str_without_replacement(&bytes[read..], &mut chunk, true);
        text += &chunk[..written];
        read += taken;
        match result {
            DecoderResult::InputEmpty => break,
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(length, after) => {
                let end = read.saturating_sub(after.into());
                let invalid = &bytes[end.saturating_sub(length.into())..end];
                first_fault.get_or_insert(text.len());
                if log.bad_bytes.last().is_none_or(|last| text.len() - last > CLUSTER) {
                    log.bad_bytes.push(text.len());
                }
                if is_wide {
                    text.push(char::REPLACEMENT_CHARACTER)
                } else {
                    text += &WINDOWS_1252.decode_without_bom_handling(invalid).0
                }
            }
        }
    }
    if let Some(at) = first_fault {
        report_invalid(
            encoding.name(),
            at,
            if is_wide { "read as U+FFFD" } else { "read as Windows-1252 wherever they are not" },
            log,
        );
    }
    text.into()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32, log: &mut Log<'_>) -> String {
    let (units, leftover) = bytes.as_chunks();
    let (mut text, mut first_fault) = (String::new(), None);
    for character in units.iter().map(|bytes| char::from_u32(unit(*bytes))).chain(leftover.first().map(|_| None)) {
        first_fault = first_fault.or(character.is_none().then_some(text.len()));
        text.push(character.unwrap_or(char::REPLACEMENT_CHARACTER));
    }
    if let Some(at) = first_fault {
        report_invalid("UTF-32", at, "read as U+FFFD", log);
    }
    text
}

pub(crate) fn report_invalid(encoding: &str, at: usize, repair: &str, log: &mut Log<'_>) {
    log.add(&XML_ENCODING, Cost::Salvage, || {
        Detail::new("/", format_args!("the bytes here are not valid {encoding}")).at(at..at + 1).repair(repair)
    });
}
