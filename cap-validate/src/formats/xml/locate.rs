//! Gives findings their lines, columns and excerpts, in one pass for all of them.

use crate::findings::finding::Position;
use crate::findings::log::Log;
use crate::formats::xml::markup::{Kind, Tokens, is_password};
use crate::formats::xml::spans;
use crate::text::{is_plain_ascii, is_unprintable};
use cap_generated::Element;
use std::ops::Range;

const EXCERPT_BEFORE: usize = 60;
const EXCERPT_AFTER: usize = 120;

/// A whole document, and how far into it lines have been counted.
pub(crate) struct Source<'a> {
    pub text: &'a str,
    offset: usize,
    line: usize,
    column: usize,
    /// How much of the text is known to hold no password.
    searched: usize,
    passwords: Option<Vec<Range<usize>>>,
}

impl<'a> Source<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { text, offset: 0, line: 1, column: 1, searched: 0, passwords: None }
    }

    /// Spans must come in ascending order for this to be linear.
    fn position(&mut self, span: Range<usize>) -> Position {
        let start = self.text.floor_char_boundary(span.start);
        let span = start..self.text.ceil_char_boundary(span.end).max(start);
        self.seek(start);
        let (excerpt, highlight) = self.excerpt(&span);
        Position { line: self.line, column: self.column, span, excerpt, highlight }
    }

    /// The line and column just after the text.
    pub(crate) fn end(&mut self) -> (usize, usize) {
        self.seek(self.text.len());
        (self.line, self.column)
    }

    fn seek(&mut self, offset: usize) {
        if offset < self.offset {
            (self.offset, self.line, self.column) = (0, 1, 1);
        }
        let (bytes, from) = (self.text.as_bytes(), self.offset);
        let passed = &bytes[from..offset];
        self.line += line_ends(passed, bytes.get(offset).copied());
        let line_start = memchr::memrchr2(b'\n', b'\r', passed).map(|at| from + at + 1);
        let on_this_line = &self.text[line_start.unwrap_or(from)..offset];
        let on_this_line = if from == 0 { on_this_line.trim_start_matches('\u{FEFF}') } else { on_this_line };
        self.column = line_start.map_or(self.column, |_| 1) + on_this_line.chars().count();
        self.offset = offset;
    }

    /// Those that start before `end`, and perhaps others.
    fn passwords_before(&mut self, end: usize) -> &[Range<usize>] {
        if self.passwords.is_none() && end > self.searched {
            let from = self.searched.saturating_sub(Element::Password.name().len());
            self.searched = self.text.len().min(end.saturating_mul(2));
            let unsearched = &self.text.as_bytes()[from..self.searched];
            self.passwords = says_password(unsearched).then(|| passwords(self.text));
        }
        self.passwords.as_deref().unwrap_or_default()
    }

    fn excerpt(&mut self, span: &Range<usize>) -> (String, Range<usize>) {
        let text = self.text;
        let near = text.ceil_char_boundary(span.start.saturating_sub(EXCERPT_BEFORE))
            ..text.floor_char_boundary(span.start + EXCERPT_AFTER);
        let line_start =
            memchr::memrchr2(b'\n', b'\r', &text.as_bytes()[near.start..span.start]).map(|at| near.start + at + 1);
        let line_end = memchr::memchr2(b'\n', b'\r', &text.as_bytes()[span.start..near.end]).map(|at| span.start + at);
        let (first, last) = (line_start.unwrap_or(near.start), line_end.unwrap_or(near.end));
        let passwords = self.passwords_before(last);
        let passwords = &passwords[passwords.partition_point(|secret| secret.end <= first)..];
        let passwords = &passwords[..passwords.partition_point(|secret| secret.start < last)];
        let append = |excerpt: &mut String, part: Range<usize>| {
            if passwords.is_empty() && is_plain_ascii(&text[part.clone()]) {
                return excerpt.push_str(&text[part]);
            }
            excerpt.extend(text[part.clone()].char_indices().filter(|(_, c)| *c != '\u{FEFF}').map(
                |(at, character)| match character {
                    _ if passwords.iter().any(|secret| secret.contains(&(part.start + at))) => '*',
                    '\t' => ' ',
                    _ if is_unprintable(character) => char::REPLACEMENT_CHARACTER,
                    _ => character,
                },
            ));
        };

        let mut excerpt = String::with_capacity(last - first + 6);
        excerpt.extend((line_start.is_none() && first > 0).then_some('…'));
        append(&mut excerpt, first..span.start);
        let highlight_start = excerpt.len();
        append(&mut excerpt, span.start..span.end.min(last));
        let highlight = highlight_start..excerpt.len();
        append(&mut excerpt, span.end.min(last)..last);
        excerpt.extend((line_end.is_none() && last < text.len()).then_some('…'));
        (excerpt, highlight)
    }
}

/// A carriage return is one unless a line feed follows it, as `next` may.
fn line_ends(bytes: &[u8], next: Option<u8>) -> usize {
    let ends_line = |byte: u8, next: u8| u8::from((byte == b'\n') | ((byte == b'\r') & (next != b'\n')));
    let Some((last, before)) = bytes.split_last() else { return 0 };
    // Counted in bytes, so that many are looked at at once.
    let in_part = |(part, after): (&[u8], &[u8])| part.iter().zip(after).map(|(a, b)| ends_line(*a, *b)).sum::<u8>();
    let counts = before.chunks(224).zip(bytes[1..].chunks(224)).map(in_part);
    counts.chain([ends_line(*last, next.unwrap_or(0))]).map(usize::from).sum()
}

/// In any mixture of cases.
fn says_password(bytes: &[u8]) -> bool {
    const PART: usize = 256;
    let word = Element::Password.name().as_bytes();
    (0..bytes.len().saturating_sub(word.len() - 1)).step_by(PART).any(|start| {
        let part = &bytes[start..bytes.len().min(start + PART + word.len() - 1)];
        // With no early end, so that it looks at many bytes at once.
        let is = |byte: &u8, place: usize| byte | 0x20 == word[place];
        let letters = part.iter().zip(&part[1..]).zip(&part[4..]);
        letters.fold(false, |found, ((p, a), w)| found | (is(p, 0) & is(a, 1) & is(w, 4)))
            && part.windows(word.len()).any(|window| window.eq_ignore_ascii_case(word))
    })
}

/// The content of each password element. One that is never closed runs to the end.
fn passwords(text: &str) -> Vec<Range<usize>> {
    let bytes = text.as_bytes();
    let mut found = Vec::new();
    // Every `<` is tried, so that a password is found after broken markup and inside comments.
    let mut tokens = Tokens::new(text);
    let mut tags = memchr::memchr_iter(b'<', bytes)
        .filter(|at| !matches!(bytes.get(at + 1), Some(b'!' | b'?')))
        .filter_map(|at| {
            tokens.at = at;
            tokens.next().filter(|tag| tag.kind != Kind::Text && is_password(tag.local_name()))
        });
    while let Some(start) = tags.find(|tag| tag.kind == Kind::Start) {
        found.push(start.end()..tags.find(|tag| tag.kind == Kind::End).map_or(text.len(), |end| end.start));
    }
    found
}

/// Gives each finding its position. Its span or path refers to `part` of the source.
pub(crate) fn locate(log: &mut Log<'_>, source: &mut Source<'_>, part: Range<usize>) {
    let mut foreign = std::mem::take(&mut log.foreign);
    foreign.sort_unstable();
    log.find_spans(|paths| spans::of_paths(&source.text[part.clone()], paths, &foreign));
    log.place(|span| source.position(part.start + span.start..part.start + span.end));
}
