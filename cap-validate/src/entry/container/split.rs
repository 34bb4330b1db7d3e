//! Cuts a feed into its alerts, its entries without them, and what is left.

use crate::entry::container::checks::{self, Checks};
use crate::entry::container::collector::Collector;
use crate::entry::container::links;
use crate::entry::input::Input;
use crate::entry::report::Report;
use crate::findings::limits::LIMIT_EXCEEDED;
use crate::findings::log::{Detail, Log, over_limit};
use crate::formats::container::Container;
use crate::formats::xml::decode::{decode, report_invalid};
use crate::formats::xml::locate::Source;
use crate::formats::xml::locate::locate;
use crate::formats::xml::markup::{Kind, Token, Tokens};
use crate::formats::xml::prepare::{Declaration, missing_declarations, prepare};
use crate::formats::xml::read::read_alert;
use crate::version::Version;
use cap_generated::Element;
use cap_generated::xml::Node;
use std::borrow::Cow;
use std::ops::Range;

/// More would make each piece of the feed costly to parse, and no real feed comes near.
const MAX_INHERITED: usize = 64;
const MAX_DECLARATION_BYTES: usize = 256;

/// A part of the feed with holes where its alerts or entries were.
#[derive(Default)]
struct Piece {
    text: String,
    /// The offset at which each run of `text` starts, there and in the feed.
    runs: Vec<(usize, usize)>,
    from: usize,
}

impl Piece {
    fn starting_at(from: usize) -> Self {
        Self { from, ..Self::default() }
    }

    /// Takes in the feed's text up to `hole`, and goes on after it.
    fn cut(&mut self, feed: &str, hole: Range<usize>) {
        // The indentation of a million entries adds up.
        let run = feed.get(self.from..hole.start).unwrap_or_default();
        if !crate::text::is_blank(run) {
            self.runs.push((self.text.len(), self.from));
            self.text += run;
        }
        self.from = hole.end;
    }

    fn feed_offset(&self, offset: usize) -> usize {
        self.runs[..self.runs.partition_point(|(start, _)| *start <= offset)]
            .last()
            .map_or(0, |(start, in_feed)| in_feed + offset - start)
    }

    /// Parses it and runs `check`. Findings get their place in the feed, under `path` if there is one.
    fn examine<T>(
        &self,
        inherited: &[Declaration<'_>],
        path: Option<&dyn Fn() -> String>,
        log: &mut Log<'_>,
        check: impl FnOnce(Node<'_, '_>, &mut Log<'_>) -> T,
    ) -> Option<T> {
        let first = log.len();
        let result = prepare(&self.text, inherited, log).and_then(|prepared| {
            let document = prepared.parse(log)?;
            let first_check = log.len();
            log.muted = log.settings.schema_only;
            let result = check(document.root_element(), log);
            log.muted = false;
            log.move_spans(first_check, |offset| prepared.original_offset(offset));
            Some(result)
        });
        log.move_spans(first, |offset| self.feed_offset(offset));
        if let Some(path) = path {
            log.rewrite_paths(first, |inner| path() + inner[1..].find('/').map_or("", |slash| &inner[slash + 1..]));
        }
        result
    }
}

struct Entry<'a> {
    tag: Token<'a>,
    /// How many elements are open around it.
    depth: usize,
    piece: Piece,
    has_alert: bool,
}

struct Walk<'a, 'f, 'r> {
    feed: &'f mut Collector<'r>,
    container: Container,
    /// Where, in the decoded text, the bytes were not in the feed's encoding.
    bad_bytes: Vec<usize>,
    source: Source<'a>,
    open: Vec<Token<'a>>,
    /// The namespace declarations in scope, each with the depth of its element.
    declarations: Vec<(usize, Declaration<'a>)>,
    rest: Piece,
    entry: Option<Entry<'a>>,
    checks: Checks,
}

pub(super) fn read(container: Container, input: Input<'_>, feed: &mut Collector<'_>) -> Option<()> {
    feed.form = Some((container, container.name()));
    feed.within_limit(input.as_bytes().len(), feed.limits().feed_bytes, "bytes for a feed")?;
    let text = match input {
        Input::XmlText(text) => Some(Cow::Borrowed(text)),
        _ => decode(input.as_bytes(), &mut feed.log),
    };
    if text.as_ref().and_then(|text| walk(text, container, feed)).is_none() {
        feed.stop();
    }
    text.map(|text| feed.locate(&text))
}

/// `None` if a limit stopped it before the end.
fn walk(text: &str, container: Container, feed: &mut Collector<'_>) -> Option<()> {
    let checks = Checks::default();
    let mut walk = Walk {
        bad_bytes: std::mem::take(&mut feed.log.bad_bytes),
        feed,
        container,
        source: Source::new(text),
        open: Vec::new(),
        declarations: Vec::new(),
        rest: Piece::default(),
        entry: None,
        checks,
    };
    let mut tokens = Tokens::after_header(text);
    while let Some(token) = tokens.next() {
        if token.opens() && walk.is_alert(&token, &tokens) {
            let part = token.start..skip_alert(&token, &mut tokens, walk.entry.as_ref().map(|entry| entry.tag));
            walk.take_alert(part)?;
        } else if token.opens() {
            walk.enter(token)?;
        } else if token.kind == Kind::End {
            walk.leave(token)?;
        }
    }
    walk.finish_entry(text.len())?;
    let Walk { feed, mut rest, .. } = walk;
    rest.cut(text, text.len()..text.len());
    let entries = feed.entries;
    let strangers = rest.examine(&[], None, &mut feed.log, |root, log| {
        feed.next_page = links::next_page(root);
        checks::check_head(container, root, entries, log)
    });
    feed.entries += strangers.unwrap_or_default();
    feed.bare_entries += strangers.unwrap_or_default();
    Some(())
}

/// An alert from a feed, with those of the feed's namespace declarations that it needs.
fn standalone(alert: &str, inherited: &[Declaration<'_>]) -> String {
    let is_used = |(name, _): &&Declaration<'_>| match name.strip_prefix("xmlns:") {
        Some(prefix) => ["<", " ", "\n", "\r", "\t"].iter().any(|before| alert.contains(&format!("{before}{prefix}:"))),
        None => true,
    };
    let used: Vec<_> = inherited.iter().filter(is_used).filter(|(name, _)| lacks(alert, name)).copied().collect();
    let root = Tokens::new(alert).find(Token::opens);
    let (at, declarations) = root.map(|root| missing_declarations(&root, &used)).unwrap_or_default();
    [&alert[..at], &declarations, &alert[at..]].concat()
}

/// Whether an alert uses this declaration where it has none of its own. One too many would break a signature.
fn lacks(alert: &str, declaration: &str) -> bool {
    let prefix = declaration.strip_prefix("xmlns:");
    let has_prefix = |name: &str| name.split_once(':').map(|(own, _)| own) == prefix;
    let (mut depth, mut declared_at) = (0_usize, None);
    for token in Tokens::new(alert) {
        if token.opens() && declared_at.is_none() {
            if token.attribute(declaration).is_some() {
                declared_at = Some(depth);
            } else if has_prefix(token.name())
                || prefix.is_some() && token.attributes().any(|(name, _)| has_prefix(name))
            {
                return true;
            }
        }
        depth = (depth + usize::from(token.kind == Kind::Start)).saturating_sub(usize::from(token.kind == Kind::End));
        declared_at = declared_at.filter(|at| *at < depth);
    }
    false
}

/// Moves past an alert and returns its end. One that is never closed ends where the next thing starts.
fn skip_alert(start: &Token<'_>, tokens: &mut Tokens<'_>, entry: Option<Token<'_>>) -> usize {
    let (own_name, mut in_signature) = (start.name(), 0_usize);
    while start.kind == Kind::Start
        && let Some(token) = tokens.next()
    {
        if token.kind != Kind::End && !token.opens() {
            continue;
        }
        let name = token.name();
        match token.kind {
            Kind::Start if name.ends_with("Signature") => in_signature += 1,
            Kind::End if name.ends_with("Signature") => in_signature = in_signature.saturating_sub(1),
            _ if !entry.is_some_and(|entry| entry.is_start_of(name)) && (in_signature > 0 || name != own_name) => {}
            Kind::End if name == own_name => break,
            _ => {
                tokens.at = token.start;
                break;
            }
        }
    }
    tokens.at
}

impl<'a> Walk<'a, '_, '_> {
    /// Other vocabularies have an `alert` too. CAP's is in its namespace, or starts like one.
    fn is_alert(&self, tag: &Token<'a>, following: &Tokens<'a>) -> bool {
        if tag.local_name() != Element::Alert.name() {
            return false;
        }
        let prefix = tag.name().split_once(':').map(|(prefix, _)| prefix);
        let mut in_scope =
            tag.namespace_declarations().chain(self.declarations.iter().rev().map(|(_, declaration)| *declaration));
        let namespace =
            in_scope.find(|(name, _)| name.strip_prefix("xmlns:") == prefix).map(|(_, namespace)| namespace);
        let first_child =
            || following.clone().find(|token| token.opens() || token.kind == Kind::End).filter(Token::opens);
        self.container == Container::Alerts
            || namespace.and_then(Version::from_namespace).is_some()
            || (tag.kind == Kind::Start
                && first_child().is_some_and(|child| child.local_name() == Element::Identifier.name()))
    }

    /// The declarations of the outermost `depth` open elements, the innermost of each name.
    fn inherited(&self, depth: usize) -> Vec<Declaration<'a>> {
        let mut inherited: Vec<Declaration<'a>> = Vec::new();
        for (_, declaration) in self.declarations.iter().rev().filter(|(at, _)| *at < depth) {
            if inherited.iter().all(|(name, _)| *name != declaration.0) {
                inherited.push(*declaration);
            }
        }
        inherited
    }

    fn take_alert(&mut self, part: Range<usize>) -> Option<()> {
        let piece = self.entry.as_mut().map_or(&mut self.rest, |entry| {
            entry.has_alert = true;
            &mut entry.piece
        });
        piece.cut(self.source.text, part.clone());
        let mut inherited = self.inherited(self.open.len());
        inherited.retain(|(name, namespace)| *name != "xmlns" || Version::from_namespace(namespace).is_some());
        self.add_alert(part, None, &inherited)
    }

    /// Checks the alert at `part` of the source, or else the `escaped` one that stands there as text.
    fn add_alert(&mut self, part: Range<usize>, escaped: Option<&str>, inherited: &[Declaration<'_>]) -> Option<()> {
        let (reader, mut log) = (self.feed.reader, self.feed.next_log()?);
        let first_bad = self.bad_bytes.get(self.bad_bytes.partition_point(|at| *at < part.start));
        if let Some(at) = first_bad.filter(|at| part.contains(at)) {
            let repair = "read as Windows-1252 wherever they are not";
            report_invalid("in the feed's encoding", at - part.start, repair, &mut log);
        }
        let text = escaped.unwrap_or(&self.source.text[part.clone()]);
        let typed = log.within_alert_size(text.len()).and_then(|()| read_alert(text, inherited, &mut log));
        let alert = typed.map(|typed| typed.judged(&reader.profiles, &mut log));
        if escaped.is_some() {
            log.point_all_at_start();
        }
        locate(&mut log, &mut self.source, part);
        let outcome = log.close(alert);
        self.feed.push(match reader.keeps_sources {
            true => reader.report(outcome, Input::XmlText(&standalone(text, inherited))),
            false => Report::new(outcome),
        });
        Some(())
    }

    fn enter(&mut self, tag: Token<'a>) -> Option<()> {
        let container = self.container;
        let entry_depth = if container == Container::Rss { 2 } else { 1 };
        // An entry that is never closed ends at the next. `<entry>` deeper inside a sound one is rare.
        let follows_entry = self.entry.as_ref().is_some_and(|entry| entry.tag.text == tag.text);
        if container.is_entry(tag.local_name())
            && (self.open.len() == entry_depth || follows_entry || self.entry.is_none())
        {
            self.finish_entry(tag.start)?;
            self.entry =
                Some(Entry { tag, depth: self.open.len(), piece: Piece::starting_at(tag.start), has_alert: false });
            if tag.kind == Kind::Empty {
                return self.finish_entry(tag.end());
            }
        }
        let limit = self.feed.log.settings.limits.depth;
        if tag.kind == Kind::Start && self.open.len() < limit {
            let is_short = |(name, value): &Declaration<'_>| name.len() + value.len() <= MAX_DECLARATION_BYTES;
            let room = MAX_INHERITED.saturating_sub(self.declarations.len());
            self.declarations.extend(
                tag.namespace_declarations()
                    .filter(is_short)
                    .take(room)
                    .map(|declaration| (self.open.len(), declaration)),
            );
            self.open.push(tag);
        } else if tag.kind == Kind::Start && self.entry.is_none() {
            return self
                .feed
                .log
                .fail(&LIMIT_EXCEEDED, || Detail::new("/", over_limit(limit, "nested elements")).at(tag.span()));
        }
        Some(())
    }

    fn leave(&mut self, tag: Token<'a>) -> Option<()> {
        let name = tag.name();
        let Some(depth) = self.open.iter().rposition(|open| open.is_start_of(name)) else { return Some(()) };
        if let Some(entry) = self.entry.as_ref().filter(|entry| depth <= entry.depth) {
            self.finish_entry(if depth == entry.depth { tag.end() } else { tag.start })?;
        }
        self.close_to(depth);
        Some(())
    }

    fn close_to(&mut self, depth: usize) {
        self.open.truncate(depth);
        self.declarations.truncate(self.declarations.partition_point(|(at, _)| *at < depth));
    }

    fn finish_entry(&mut self, end: usize) -> Option<()> {
        let Some(Entry { tag, depth, mut piece, has_alert }) = self.entry.take() else { return Some(()) };
        self.close_to(depth);
        self.feed.entries += 1;
        self.feed.log.within_limit(
            self.feed.entries,
            self.feed.log.settings.limits.feed_alerts,
            "entries in a feed",
        )?;
        piece.cut(self.source.text, end..end);
        self.rest.cut(self.source.text, tag.start..end);
        let inherited = self.inherited(depth);
        let (container, number, open) = (self.container, self.feed.entries, &self.open);
        let path = || {
            open.iter()
                .chain([&tag])
                .map(|tag| format!("/{}", crate::formats::xml::markup::short_name(tag.local_name())))
                .collect::<String>()
                + &format!("[{number}]")
        };
        let found = piece.examine(&inherited, Some(&path), &mut self.feed.log, |root, log| {
            self.checks.check_entry(container, root, has_alert, log)
        });
        let Some(found) = found else { return Some(()) };
        found.link.iter().for_each(|link| self.feed.link_from(link, &piece.text));
        self.feed.bare_entries += usize::from(!has_alert && found.link.is_none() && found.escaped_alert.is_none());
        self.feed.summaries += usize::from(found.is_summary);
        found.escaped_alert.map_or(Some(()), |alert| self.add_alert(tag.start..end, Some(&alert), &[]))
    }
}
