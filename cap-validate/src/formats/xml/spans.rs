//! Finds the elements that paths name, in one pass for all of them.

use crate::formats::xml::markup::{Kind, Token, Tokens};
use crate::formats::xml::tags::Tags;
use std::collections::BTreeMap;
use std::ops::Range;

/// An element that a path names or passes through. The document itself comes first.
#[derive(Default)]
struct Wanted<'p> {
    children: Vec<Namesakes<'p>>,
    parent: usize,
    start: Option<usize>,
}

struct Namesakes<'p> {
    name: &'p str,
    seen: usize,
    /// The wanted ones, by their numbers.
    wanted: BTreeMap<usize, usize>,
}

/// The span of the element at each path, or of its nearest ancestor that exists.
///
/// Elements that start at one of the sorted `foreign` offsets are not counted.
pub(super) fn of_paths(text: &str, paths: &[&str], foreign: &[usize]) -> Vec<Option<Range<usize>>> {
    if paths.is_empty() {
        return Vec::new();
    }
    let mut tree = Vec::with_capacity(paths.len() + 8);
    tree.push(Wanted::default());
    // Most paths differ from the one before only in their last step.
    let mut last_parent = ("", 0);
    let mut insert_path = |path| {
        let (parent, step) = split_last_step(path);
        if parent != last_parent.0 {
            last_parent = (parent, parent.split('/').fold(0, |parent, step| insert(&mut tree, parent, step)));
        }
        insert(&mut tree, last_parent.1, step)
    };
    let leaves: Vec<usize> = paths.iter().map(|path| insert_path(path)).collect();
    find(&mut tree, text, foreign);
    let nearest = |leaf| {
        std::iter::successors(Some(leaf), |node: &usize| (*node > 0).then(|| tree[*node].parent))
            .find_map(|node| tree[node].start)
    };
    leaves.into_iter().map(|leaf| Some(span_at(text, nearest(leaf)?))).collect()
}

fn split_last_step(path: &str) -> (&str, &str) {
    path.bytes().rposition(|byte| byte == b'/').map_or(("", path), |slash| (&path[..slash], &path[slash + 1..]))
}

fn insert<'p>(tree: &mut Vec<Wanted<'p>>, parent: usize, step: &'p str) -> usize {
    if step.is_empty() {
        return parent;
    }
    let (name, number) = match step.bytes().position(|byte| byte == b'[').filter(|_| step.ends_with(']')) {
        Some(bracket) => (&step[..bracket], step[bracket + 1..step.len() - 1].parse().unwrap_or(1)),
        None => (step, 1),
    };
    let next = tree.len();
    let children = &mut tree[parent].children;
    let slot = children.iter().position(|known| known.name == name).unwrap_or_else(|| {
        children.push(Namesakes { name, seen: 0, wanted: BTreeMap::new() });
        children.len() - 1
    });
    let node = *children[slot].wanted.entry(number).or_insert(next);
    if node == next {
        tree.push(Wanted { parent, ..Wanted::default() });
    }
    node
}

fn find(tree: &mut [Wanted<'_>], text: &str, foreign: &[usize]) {
    let (mut unseen, mut current, mut skipped_depth) = (tree.len() - 1, 0, 0_usize);
    let mut tags = Tags::after_header(text);
    while let Some((kind, start)) = tags.next().filter(|_| unseen > 0) {
        match kind {
            Kind::End if skipped_depth > 0 => skipped_depth -= 1,
            Kind::End => current = tree[current].parent,
            _ if skipped_depth > 0 => skipped_depth += usize::from(kind == Kind::Start),
            _ => {
                let children = &mut tree[current].children;
                let is_counted = !children.is_empty() && foreign.binary_search(&start).is_err();
                let found = is_counted.then(|| count(children, local_name(&text.as_bytes()[start + 1..]))).flatten();
                if let Some(node) = found {
                    tree[node].start = Some(start);
                    unseen -= 1;
                }
                match (kind, found) {
                    (Kind::Start, Some(node)) => current = node,
                    (Kind::Start, None) => skipped_depth = 1,
                    _ => {}
                }
            }
        }
    }
}

/// Notes one more child of this name, and gives its place in the tree if it is wanted.
fn count(children: &mut [Namesakes<'_>], name: &[u8]) -> Option<usize> {
    let namesakes = children.iter_mut().find(|known| known.name.as_bytes() == name)?;
    namesakes.seen += 1;
    namesakes.wanted.get(&namesakes.seen).copied()
}

/// Of the name that `rest` starts with.
fn local_name(rest: &[u8]) -> &[u8] {
    let mut start = 0;
    for (at, byte) in rest.iter().enumerate().filter(|(_, byte)| **byte <= b'?') {
        match byte {
            b':' => start = at + 1,
            0..=b' ' | b'<' | b'>' | b'/' | b'?' => return &rest[start..at],
            _ => {}
        }
    }
    &rest[start..]
}

/// The span to show for the element that starts at `offset`: all of it if it holds only text, or else its start tag.
pub(crate) fn span_at(text: &str, offset: usize) -> Range<usize> {
    let mut tokens = Tokens::new(text);
    tokens.at = offset;
    let Some(start) = tokens.next() else { return offset..offset };
    let is_tag = |token: &Token<'_>| token.opens() || token.kind == Kind::End;
    let next_tag = if start.kind == Kind::Start { tokens.find(is_tag) } else { None };
    next_tag.filter(|tag| tag.kind == Kind::End).map_or(start.span(), |end| start.start..end.end())
}
