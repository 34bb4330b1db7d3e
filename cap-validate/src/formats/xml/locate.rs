//! Turns paths into spans and spans into lines and columns, each in one pass for all findings.

use crate::findings::finding::Position;
use crate::findings::log::Log;
use crate::formats::xml::markup::{Kind, Token, Tokens, is_password};
use crate::text::{is_plain_ascii, is_unprintable};
use std::ops::Range;

const EXCERPT_BEFORE: usize = 60;
const EXCERPT_AFTER: usize = 120;

#[derive(Default)]
struct Wanted<'p> {
    /// For each child name: how many were seen, and the wanted ones by number.
    children: Vec<(&'p str, usize, std::collections::BTreeMap<usize, usize>)>,
    parent: usize,
    span: Option<Range<usize>>,
}

/// The span of the element at each path, or of its nearest ancestor that exists.
///
/// Elements that start at one of the sorted `foreign` offsets are not counted.
fn spans(text: &str, paths: &[&str], foreign: &[usize]) -> Vec<Option<Range<usize>>> {
    if paths.is_empty() {
        return Vec::new();
    }
    let mut tree = vec![Wanted::default()];
    let leaves: Vec<usize> = paths.iter().map(|path| insert(&mut tree, path)).collect();
    let (mut unseen, mut current, mut skipped_depth) = (tree.len() - 1, 0, 0_usize);
    let mut tokens = Tokens::after_header(text);
    while let Some(token) = tokens.next().filter(|_| unseen > 0) {
        match token.kind {
            Kind::End if skipped_depth > 0 => skipped_depth -= 1,
            Kind::End => current = tree[current].parent,
            Kind::Start | Kind::Empty => {
                let counted = skipped_depth == 0
                    && !tree[current].children.is_empty()
                    && foreign.binary_search(&token.start).is_err();
                let name = if counted { token.local_name() } else { "" };
                let found = tree[current].children.iter_mut().find(|(wanted, ..)| counted && *wanted == name).and_then(
                    |(_, seen, numbers)| {
                        *seen += 1;
                        numbers.get(seen).copied()
                    },
                );
                if let Some(node) = found {
                    tree[node].span = Some(element_span(token, tokens.clone()));
                    unseen -= 1;
                }
                match (token.kind, found) {
                    (Kind::Start, Some(node)) => current = node,
                    (Kind::Start, None) => skipped_depth += 1,
                    _ => {}
                }
            }
            _ => {}
        }
    }
    let nearest = |leaf| {
        std::iter::successors(Some(leaf), |node: &usize| (*node > 0).then(|| tree[*node].parent))
            .find_map(|node| tree[node].span.clone())
    };
    leaves.into_iter().map(nearest).collect()
}

fn insert<'p>(tree: &mut Vec<Wanted<'p>>, path: &'p str) -> usize {
    path.split('/').filter(|step| !step.is_empty()).fold(0, |parent, step| {
        let (name, number) = step.strip_suffix(']').and_then(|step| step.split_once('[')).unwrap_or((step, "1"));
        let next = tree.len();
        let children = &mut tree[parent].children;
        let slot = children.iter().position(|(known, ..)| *known == name).unwrap_or_else(|| {
            children.push((name, 0, Default::default()));
            children.len() - 1
        });
        let node = *children[slot].2.entry(number.parse().unwrap_or(1)).or_insert(next);
        if node == next {
            tree.push(Wanted { parent, ..Wanted::default() });
        }
        node
    })
}

/// The whole element if it holds only text, and otherwise its start tag.
fn element_span(start: Token<'_>, mut following: Tokens<'_>) -> Range<usize> {
    let next_tag = following.find(|token| start.kind == Kind::Empty || token.opens() || token.kind == Kind::End);
    next_tag
        .filter(|tag| start.kind == Kind::Start && tag.kind == Kind::End)
        .map_or(start.span(), |end| start.start..end.end())
}

/// The span to show for the element that starts at `offset`.
pub(crate) fn span_at(text: &str, offset: usize) -> Range<usize> {
    let mut tokens = Tokens::new(text);
    tokens.at = offset;
    tokens.next().map_or(offset..offset, |start| element_span(start, tokens))
}

/// A whole document, and how far into it lines have been counted.
pub(crate) struct Source<'a> {
    pub text: &'a str,
    offset: usize,
    line: usize,
    column: usize,
    passwords: Option<Vec<Range<usize>>>,
}

impl<'a> Source<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { text, offset: 0, line: 1, column: 1, passwords: None }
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
        let lone_returns =
            memchr::memchr_iter(b'\r', passed).filter(|at| bytes.get(from + at + 1) != Some(&b'\n')).count();
        self.line += memchr::memchr_iter(b'\n', passed).count() + lone_returns;
        let line_start = memchr::memrchr2(b'\n', b'\r', passed).map(|at| from + at + 1);
        let on_this_line = &self.text[line_start.unwrap_or(from)..offset];
        let on_this_line = if from == 0 { on_this_line.trim_start_matches('\u{FEFF}') } else { on_this_line };
        self.column = line_start.map_or(self.column, |_| 1) + on_this_line.chars().count();
        self.offset = offset;
    }

    fn excerpt(&mut self, span: &Range<usize>) -> (String, Range<usize>) {
        let text = self.text;
        let near = text.ceil_char_boundary(span.start.saturating_sub(EXCERPT_BEFORE))
            ..text.floor_char_boundary(span.start + EXCERPT_AFTER);
        let line_start =
            memchr::memrchr2(b'\n', b'\r', &text.as_bytes()[near.start..span.start]).map(|at| near.start + at + 1);
        let line_end = memchr::memchr2(b'\n', b'\r', &text.as_bytes()[span.start..near.end]).map(|at| span.start + at);
        let (first, last) = (line_start.unwrap_or(near.start), line_end.unwrap_or(near.end));
        let passwords = self.passwords.get_or_insert_with(|| passwords(text));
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

/// The content of each password element. One that is never closed runs to the end.
fn passwords(text: &str) -> Vec<Range<usize>> {
    let bytes = text.as_bytes();
    let mut found = Vec::new();
    if ["assword", "ASSWORD"].iter().all(|stem| memchr::memmem::find(bytes, stem.as_bytes()).is_none()) {
        return found;
    }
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
    log.find_spans(|paths| spans(&source.text[part.clone()], paths, &foreign));
    log.place(|span| source.position(part.start + span.start..part.start + span.end));
}
