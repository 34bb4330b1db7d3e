//! Makes a text fit for roxmltree: enforces the limits, which it must not be left to find by
//! running out of memory, and mends what can be mended.

use crate::findings::finding::Level;
use crate::findings::limits::{LIMIT_EXCEEDED, Limits};
use crate::findings::log::{Cost, Detail, Log, over_limit};
use crate::findings::rule::{DOCUMENT, rules};
use crate::formats::xml::markup::{Kind, Token, Tokens, Trail};
use crate::formats::xml::{grammar, strangers};
use crate::meaning::checks::text::ENTITY_REFERENCES;
use crate::text::{Quoted, is_blank};
use crate::values::entities;
use cap_generated::Element;
use cap_generated::xml::roxmltree::{self, Document};
use cap_generated::xml::{Node, is_char, reference};
use std::borrow::Cow;
use std::ops::Range;

rules! {
    DOCUMENT {
        XML_WELL_FORMED "xml-well-formed" Error
            "The document is well-formed XML."
            "Write it with an XML library, which closes tags and escapes `&` and `<`.";
        XML_STRAY_CONTENT "xml-stray-content" Error
            "Nothing comes before the XML declaration, and no text is outside the root element."
            "Remove the blank lines, header or padding.";
        XML_DTD "xml-dtd" Error
            "The document declares no entities. They are never expanded."
            "Remove the DOCTYPE and write the characters themselves.";
        NOT_CAP "not-cap" Error
            "The document is a CAP alert, or a feed where one is accepted."
            "Check that this is the right file, and not an error page or an envelope.";
    }
}

/// Goes after the name of an attribute that roxmltree would otherwise misread.
pub(crate) const DISGUISE: &str = "\u{B7}";

/// roxmltree compares each attribute of an element with each other one.
const MAX_ATTRIBUTES: usize = 128;

/// The elements that take the memory of several nodes once they are read, and of how many more, most first.
const HEAVY: [(Element, usize); 3] = [(Element::Info, 24), (Element::Area, 6), (Element::Resource, 6)];

/// Whether a text with few attributes on any element is sure to be within the limit on nodes.
#[inline]
pub(crate) fn fits_node_limit(text: &str, limit: usize) -> bool {
    let count = |part: &str| memchr::memmem::find_iter(text.as_bytes(), part).count();
    let most = || {
        let heavy: usize = HEAVY.iter().map(|(element, weight)| weight * count(element.name())).sum();
        // A tag brings itself and a text, an end tag only the text, and an attribute the cost of its scope.
        2 * count("<") - count("</") + 4 * count("=") + heavy
    };
    let rough = || (2 + HEAVY[0].1) * memchr::memchr2_iter(b'<', b'=', text.as_bytes()).count();
    let room = limit.saturating_sub(MAX_ATTRIBUTES.pow(2));
    text.len() <= room / 5 || rough() <= room || most() <= room
}

/// A namespace declaration: the attribute's name and its value, still escaped.
pub(crate) type Declaration<'a> = (&'a str, &'a str);

/// A text after its edits, with the way back to offsets in the original.
pub(crate) struct Prepared<'a> {
    original: &'a str,
    text: Cow<'a, str>,
    /// The offset just after each edit that changed the length, here and in the original.
    shifts: Vec<(usize, usize)>,
}

impl Prepared<'_> {
    pub(crate) fn original_offset(&self, offset: usize) -> usize {
        let earlier = &self.shifts[..self.shifts.partition_point(|(after, _)| *after <= offset)];
        earlier.last().map_or(offset, |(after, original)| original + (offset - after)).min(self.original.len())
    }

    pub(crate) fn parse(&self, log: &mut Log<'_>) -> Option<Document<'_>> {
        Document::parse(&self.text).map_or_else(|error| log.fail(&XML_WELL_FORMED, || self.describe(&error)), Some)
    }

    fn describe(&self, error: &roxmltree::Error) -> Detail {
        use roxmltree::Error::{NoRootNode, UnclosedRootNode, UnexpectedEndOfStream};
        let at = error.pos();
        let is_cut_short = matches!(error, NoRootNode | UnclosedRootNode | UnexpectedEndOfStream);
        let offset = if is_cut_short {
            self.original.trim_end().len()
        } else {
            let line_start: usize = self.text.split_inclusive('\n').take(at.row as usize - 1).map(str::len).sum();
            self.original_offset(
                line_start
                    + self.text[line_start..].chars().take(at.col as usize - 1).map(char::len_utf8).sum::<usize>(),
            )
        };
        let mut trail = Trail::default();
        Tokens::after_header(self.original)
            .take_while(|token| token.end() <= offset)
            .for_each(|token| trail.follow(&token));
        let cause = match error {
            _ if is_cut_short => "it ends before its elements do, so it may be cut short".to_owned(),
            _ if trail.is_in_password() => "the password holds broken markup".to_owned(),
            _ => error.to_string().replace(&format!(" at {at}"), "").chars().take(200).collect(),
        };
        Detail::new(trail.path(), format_args!("the document is not well-formed XML: {cause}")).at(offset..offset + 1)
    }
}

/// Parses a text that [`prepare`] would pass unchanged, which most are, without the cost of finding that out.
///
/// The text must pass [`fits_node_limit`].
pub(crate) fn parse_if_plain<'a>(text: &'a str, limits: &Limits) -> Option<Document<'a>> {
    fn fits(element: Node<'_, '_>, depth: usize) -> bool {
        depth > 0 && element.children().filter(Node::is_element).all(|child| fits(child, depth - 1))
    }
    let bytes = text.as_bytes();
    let has_few_attributes = memchr::memchr_iter(b'=', bytes).count() <= MAX_ATTRIBUTES;
    let is_plain = has_few_attributes && memchr::memchr_iter(b'\r', bytes).all(|at| bytes.get(at + 1) == Some(&b'\n'));
    let is_sound = |token: Token<'_>| grammar::fault(&token).is_none();
    let is_plain = is_plain && memchr::memmem::find(bytes, b":xmlns").is_none() && Tokens::new(text).all(is_sound);
    // Deeper documents go the long way, which does not recurse.
    is_plain.then(|| Document::parse(text).ok())?.filter(|document| fits(document.root_element(), limits.depth.min(64)))
}

/// `inherited` are the namespace declarations around `text`, if it is part of a feed.
pub(crate) fn prepare<'a>(text: &'a str, inherited: &[Declaration<'_>], log: &mut Log<'_>) -> Option<Prepared<'a>> {
    let mut editor = Editor {
        original: text,
        edited: String::new(),
        copied: 0,
        shifts: Vec::new(),
        trail: Trail::default(),
        nodes: 0,
        strangers: 0,
        log,
    };
    let mut tokens = Tokens::after_header(text);
    let root = editor.prolog(&mut tokens)?;
    let (at, declarations) = missing_declarations(&root, inherited);
    if !declarations.is_empty() {
        editor.replace(at..at, &declarations);
    }
    editor.element(root, &mut tokens, inherited.len())?;
    editor.epilog(tokens)?;
    let Editor { edited, copied, shifts, .. } = editor;
    Some(Prepared {
        original: text,
        text: if copied == 0 { text.into() } else { (edited + &text[copied..]).into() },
        shifts,
    })
}

/// The attributes that give `root` the declarations around it, and where they go.
pub(crate) fn missing_declarations(root: &Token<'_>, inherited: &[Declaration<'_>]) -> (usize, String) {
    let own: Vec<_> = root.namespace_declarations().take(MAX_ATTRIBUTES).collect();
    let missing = inherited.iter().filter(|(name, _)| own.iter().all(|(declared, _)| declared != name));
    let attributes = missing.map(|(name, value)| format!(" {name}=\"{}\"", value.replace('"', "&quot;")));
    (root.start + 1 + root.name().len(), attributes.collect())
}

struct Editor<'a, 'l, 'r> {
    original: &'a str,
    edited: String,
    /// How much of the original `edited` covers.
    copied: usize,
    shifts: Vec<(usize, usize)>,
    trail: Trail<'a>,
    nodes: usize,
    /// The unknown elements so far, of the kind that can be folded.
    strangers: usize,
    log: &'l mut Log<'r>,
}

impl<'a> Editor<'a, '_, '_> {
    fn replace(&mut self, span: Range<usize>, replacement: &str) {
        let Some(kept) = self.original.get(self.copied..span.start) else { return };
        self.edited.extend([kept, replacement]);
        self.copied = span.end;
        if replacement.len() != span.len() {
            self.shifts.push((self.edited.len(), span.end));
        }
    }

    fn enforce(&mut self, amount: usize, limit: usize, unit: &str, token: &Token<'_>) -> Option<()> {
        if amount <= limit {
            return Some(());
        }
        self.log.fail(&LIMIT_EXCEEDED, || Detail::new(self.trail.path(), over_limit(limit, unit)).at(token.span()))
    }

    fn count(&mut self, nodes: usize, token: &Token<'_>) -> Option<()> {
        self.nodes += nodes;
        self.enforce(self.nodes, self.log.settings.limits.nodes, "XML nodes", token)
    }

    /// Reads up to the root's start tag, and returns that.
    fn prolog(&mut self, tokens: &mut Tokens<'a>) -> Option<Token<'a>> {
        let start = self.original.len() - self.original.strip_prefix('\u{FEFF}').unwrap_or(self.original).len();
        let mut stray = (tokens.at > start).then_some(start..tokens.at);
        tokens.at = tokens.at.max(start);
        if let Some(header) = stray.clone() {
            self.replace(header, "");
        }
        let mut has_doctype = false;
        for token in tokens {
            self.count(1, &token)?;
            match token.kind {
                Kind::Start | Kind::Empty => {
                    if let Some(span) = stray {
                        let message = "there is something other than the XML declaration at the start of the document";
                        self.log.add(&XML_STRAY_CONTENT, Cost::Free, || {
                            Detail::new("/", message).at(span).repair("skipped")
                        });
                    }
                    return Some(token);
                }
                Kind::Instruction if token.name() == "xml" && token.start > start => {
                    stray.get_or_insert(start..token.start);
                    self.replace(token.span(), "");
                }
                // roxmltree takes only a space here, and XML any white space.
                Kind::Instruction
                    if token.name() == "xml" && matches!(token.text.as_bytes().get(5), Some(b'\t' | b'\n' | b'\r')) =>
                {
                    self.check_grammar(&token);
                    self.replace(token.start + 5..token.start + 6, " ");
                }
                Kind::Text if !is_blank(token.text) => {
                    stray.get_or_insert(token.span());
                    self.replace(token.span(), "");
                }
                Kind::Doctype if token.text.contains("<!ENTITY") && grammar::fault(&token).is_some() => {
                    return self.log.fail(&XML_DTD, || {
                        Detail::new("/", "the DTD declares entities, which are never expanded").at(token.span())
                    });
                }
                Kind::Doctype if token.text.starts_with("<!DOCTYPE") => {
                    if std::mem::replace(&mut has_doctype, true) {
                        self.forgive(&token, "there is a second DOCTYPE");
                    } else {
                        self.check_grammar(&token);
                    }
                    self.replace(token.span(), "");
                }
                _ => self.mend(&token)?,
            }
        }
        let message =
            if is_blank(&self.original[start..]) { "the input is empty" } else { "the input holds no XML element" };
        self.log.fail(&NOT_CAP, || Detail::new("/", message).at(0..0))
    }

    fn element(&mut self, root: Token<'a>, tokens: &mut Tokens<'a>, inherited: usize) -> Option<()> {
        // The number of namespace declarations in scope at each depth.
        let mut scopes = vec![inherited];
        let prefix = &root.name()[..root.name().len() - root.local_name().len()];
        let mut first = Some(root);
        while let Some(token) = first.take().or_else(|| tokens.next()) {
            let is_stranger = token.opens() && self.trail.depth() > 0 && self.fold(&token, tokens, prefix)?;
            if is_stranger {
                continue;
            }
            let mut nodes = usize::from(token.kind != Kind::End);
            if token.opens() {
                self.enforce(self.trail.depth() + 1, self.log.settings.limits.depth, "nested elements", &token)?;
                let (attributes, declared) = (token.attributes().count(), token.namespace_declarations().count());
                self.enforce(attributes, MAX_ATTRIBUTES, "attributes on an element", &token)?;
                let in_scope = scopes.last().unwrap_or(&0) + declared;
                // roxmltree compares and copies every declaration in scope for each new one.
                nodes += attributes + declared * in_scope / 32 + if declared > 0 { in_scope / 8 } else { 0 };
                let name = token.local_name();
                nodes += HEAVY.iter().find(|(element, _)| element.name() == name).map_or(0, |(_, weight)| *weight);
                scopes.extend((token.kind == Kind::Start).then_some(in_scope));
            } else if token.kind == Kind::End {
                scopes.pop();
            }
            self.count(nodes, &token)?;
            self.trail.follow(&token);
            self.mend(&token)?;
            if self.trail.depth() == 0 {
                break;
            }
        }
        Some(())
    }

    /// Says whether `token` starts a run of unknown elements past the log's room, which is then dealt with.
    fn fold(&mut self, token: &Token<'a>, tokens: &mut Tokens<'a>, prefix: &str) -> Option<bool> {
        let (mut run, limits) = (tokens.clone(), self.log.settings.limits);
        run.at = token.start;
        let Some(mut nodes) = strangers::take(&mut run, prefix) else { return Some(false) };
        if self.trail.depth() >= limits.depth || !strangers::is_in_record(self.trail.names()) {
            return Some(false);
        }
        self.strangers += 1;
        if self.strangers <= limits.findings.max(1) {
            return Some(false);
        }
        let (kept_end, mut count) = (run.at, 0);
        while let Some(more) = strangers::take(&mut run, prefix) {
            (nodes, count) = (nodes + more, count + 1);
        }
        self.count(nodes, token)?;
        if count > 0 {
            self.log.folded.push((self.edited.len() + (token.start - self.copied), count));
            self.replace(kept_end..run.at, "");
        }
        *tokens = run;
        Some(true)
    }

    fn epilog(&mut self, tokens: Tokens<'a>) -> Option<()> {
        let mut reported = false;
        for token in tokens {
            self.count(1, &token)?;
            if token.opens() || (token.kind == Kind::Instruction && token.name() == "xml") {
                let detail = || {
                    Detail::new("/", "a second document follows the first")
                        .at(token.span())
                        .hint("Put each in its own file, or wrap them in `<alerts>`.")
                };
                return self.log.fail(&XML_WELL_FORMED, detail);
            } else if token.kind == Kind::Text && !is_blank(token.text) {
                if !std::mem::replace(&mut reported, true) {
                    let start = token.end() - token.text.trim_ascii_start().len();
                    let detail = || {
                        Detail::new("/", "there is text or padding after the root element")
                            .at(start..token.end())
                            .repair("skipped")
                    };
                    self.log.add(&XML_STRAY_CONTENT, Cost::Free, detail);
                }
                self.replace(token.span(), "");
            } else {
                self.check_grammar(&token);
            }
        }
        Some(())
    }

    fn check_grammar(&mut self, token: &Token<'a>) {
        grammar::fault(token).into_iter().for_each(|cause| self.forgive(token, cause));
    }

    /// Reports broken markup that leaves the alert's meaning as it is.
    fn forgive(&mut self, token: &Token<'a>, cause: &str) {
        self.log.add(&XML_WELL_FORMED, Cost::Free, || {
            let message = format_args!("the document is not well-formed XML: {cause}");
            Detail::new(self.trail.path(), message).at(token.span()).repair("overlooked")
        });
    }

    fn mend(&mut self, token: &Token<'a>) -> Option<()> {
        self.check_grammar(token);
        let mut from = 0;
        for (name, _) in token.opens().then(|| token.attributes()).into_iter().flatten() {
            if grammar::mimics_declaration(name) {
                let end = name.as_ptr().addr() - token.text.as_ptr().addr() + name.len();
                self.mend_characters(token, from..end)?;
                self.replace(token.start + end..token.start + end, DISGUISE);
                from = end;
            }
        }
        self.mend_characters(token, from..token.text.len())
    }

    /// Mends the characters and references, in part of a token, that XML rejects.
    fn mend_characters(&mut self, token: &Token<'a>, part: Range<usize>) -> Option<()> {
        let token = &Token { start: token.start + part.start, text: &token.text[part], ..*token };
        let is_suspect =
            |byte: u8| (byte == b'&') | (byte == 0xEF) | ((byte < b' ') & (byte != b'\n') & (byte != b'\t'));
        if !token.text.bytes().fold(false, |found, byte| found | is_suspect(byte)) {
            return Some(());
        }
        let has_references = token.kind == Kind::Text || token.opens();
        for (offset, _) in token.text.bytes().enumerate().filter(|(_, byte)| is_suspect(*byte)) {
            let (rest, at) = (&token.text[offset..], token.start + offset);
            let (character, length) = match rest.chars().next()? {
                // roxmltree leaves a lone CR as it is beside a reference.
                '\r' if !rest.starts_with("\r\n") => {
                    self.replace(at..at + 1, "\n");
                    continue;
                }
                '&' if has_references => match reference(rest) {
                    Some(found) => found,
                    None => {
                        self.count(1, token)?;
                        self.mend_ampersand(rest, at);
                        continue;
                    }
                },
                character => (character, character.len_utf8()),
            };
            if !is_char(character) {
                self.count(1, token)?;
                // Dropping a form feed or vertical tab would run two words together.
                let (replacement, repair) =
                    if matches!(character, '\x0B' | '\x0C') { ("\n", "read as a line break") } else { ("", "dropped") };
                let message = format_args!("XML cannot hold the character U+{:04X}", u32::from(character));
                let detail =
                    || Detail::new(self.trail.path(), message).at(at..at + length).hint("Remove it.").repair(repair);
                self.log.add(&XML_WELL_FORMED, Cost::Salvage, detail);
                self.replace(at..at + length, replacement);
            }
        }
        Some(())
    }

    fn mend_ampersand(&mut self, rest: &str, at: usize) {
        let name_length = rest.bytes().skip(1).take(12).take_while(u8::is_ascii_alphanumeric).count();
        let name = Some(&rest[1..=name_length])
            .filter(|_| rest[name_length + 1..].starts_with(';') && !self.trail.is_in_password());
        let trail = &self.trail;
        if let Some(character) = name.and_then(entities::character) {
            let span = at..at + name_length + 2;
            self.log.add_at_level(&ENTITY_REFERENCES, Level::Error, Cost::Salvage, || {
                let message =
                    format_args!("{} is an HTML entity, which XML does not define", Quoted(&rest[..span.len()]));
                Detail::new(trail.path(), message)
                    .at(span.clone())
                    .repair(format_args!("read as U+{:04X}", u32::from(character)))
            });
            self.replace(span, character.encode_utf8(&mut [0; 4]));
        } else {
            self.log.add(&XML_WELL_FORMED, Cost::Salvage, || {
                Detail::new(trail.path(), "this `&` does not start a reference that XML knows")
                    .at(at..at + 1)
                    .hint("Write it as `&amp;`.")
                    .repair("read as itself")
            });
            self.replace(at..at + 1, "&amp;");
        }
    }
}
