//! Reads the XML of one alert, with the fast reader if it can and the general one if not.

use crate::findings::log::{Cost, Detail, Log};
use crate::formats::container::Container;
use crate::formats::xml::markup::{Token, Tokens};
use crate::formats::xml::prepare::{Declaration, NOT_CAP, fits_node_limit, parse_if_plain, prepare};
use crate::formats::xml::signatures;
use crate::formats::xml::{schema_faults, spans};
use crate::text::Quoted;
use crate::typing::context::{Context, Typed};
use crate::typing::fields::Document;
use crate::values::schema::ALERT_NAMESPACE;
use crate::version::Version;
use cap_generated::Element;
use cap_generated::xml::{self, FaultKind, Node, Read, Scan, Scanner, Text, ValueFault};

const LONGEST_MISSPELLING: usize = 100;
/// Beyond this, what preparing saves in memory may be worth its time.
const LARGEST_UNPREPARED: usize = 1 << 20;

/// Calls a function that is generic over the raw alert, for the given version.
macro_rules! for_version {
    ($version:expr, $function:ident($($argument:expr),*)) => {
        cap_generated::match_version!($version, Version as raw => $function::<raw::Alert<Text<'_>>>($($argument),*))
    };
}

/// `inherited` are the namespace declarations around `text`, if it is part of a feed.
#[inline]
pub(crate) fn read_alert(text: &str, inherited: &[Declaration<'_>], log: &mut Log<'_>) -> Option<Typed> {
    let settings = log.settings;
    let is_within_nodes = fits_node_limit(text, settings.limits.nodes);
    // The fast reader counts nothing, so it runs only where it cannot pass a limit.
    if !settings.general_only
        && settings.limits.depth >= Scanner::MAX_DEPTH
        && is_within_nodes
        && let Some(mut scanner) = Scanner::open(text, Element::Alert.name())
        && let Some(version) = Version::from_namespace(scanner.namespace())
        && let Some(alert) = read_by_scanner(version, &mut scanner, log)
    {
        return Some(alert);
    }
    read_by_tree(text, inherited, is_within_nodes, log)
}

/// When only the schema counts, the general reader words its faults. So the fast one stands only if there are none.
#[inline]
fn read_by_scanner(version: Version, scanner: &mut Scanner<'_>, log: &mut Log<'_>) -> Option<Typed> {
    if !log.settings.schema_only {
        return for_version!(version, read_fast(scanner, log));
    }
    let mut trial = (log.len() == 0 && version.has_free_pairs()).then(|| log.clone())?;
    let alert = for_version!(version, read_fast(scanner, &mut trial)).filter(|_| !trial.breaks_schema)?;
    *log = trial;
    Some(alert)
}

#[inline(never)]
fn read_fast<'a, R: Scan<'a> + Document>(scanner: &mut Scanner<'a>, log: &mut Log<'_>) -> Option<Typed> {
    let raw = R::scan(scanner)?;
    // The text of 1.1 allows signatures, for which its schema has no place.
    let trailing = if R::VERSION == Version::V1dot1 { scanner.any(signatures::NAMESPACE)? } else { Vec::new() };
    scanner.close(Element::Alert.name())?;
    log.breaks_schema |= !trailing.is_empty();
    trailing.iter().for_each(|markup| signatures::check(markup, log));
    Some(convert(raw, log))
}

#[inline]
fn convert<R: Document>(raw: R, log: &mut Log<'_>) -> Typed {
    log.version = Some(R::VERSION);
    log.muted = log.settings.schema_only;
    raw.signatures().for_each(|markup| signatures::check(markup, log));
    let mut context = Context::new(R::VERSION, true, log);
    let alert = raw.into_alert(&mut context);
    context.finish(alert)
}

#[inline(never)]
fn read_by_tree(text: &str, inherited: &[Declaration<'_>], is_within_nodes: bool, log: &mut Log<'_>) -> Option<Typed> {
    // Asked first, because an error page that a server sent instead is seldom well-formed.
    if let Some(root) =
        Tokens::after_header(text).find(Token::opens).filter(|root| root.local_name() != Element::Alert.name())
    {
        let note = if Container::from_root(root.local_name()).is_some() {
            "a feed and not one alert"
        } else {
            "not CAP's `alert`"
        };
        let message = format_args!("the root element is {}, which is {note}", Quoted(root.local_name()));
        return log.fail(&NOT_CAP, || Detail::new("/", message).at(root.span()));
    }
    if inherited.is_empty()
        && is_within_nodes
        && text.len() <= LARGEST_UNPREPARED
        && let Some(document) = parse_if_plain(text, &log.settings.limits)
    {
        return read_tree(document.root_element(), log);
    }
    let prepared = prepare(text, inherited, log)?;
    let document = prepared.parse(log)?;
    let first = log.len();
    let alert = read_tree(document.root_element(), log);
    log.move_spans(first, |offset| prepared.original_offset(offset));
    log.foreign.iter_mut().for_each(|offset| *offset = prepared.original_offset(*offset));
    alert
}

fn read_tree(root: Node<'_, '_>, log: &mut Log<'_>) -> Option<Typed> {
    version_of(root, log).map(|version| for_version!(version, read_generally(root, log)))
}

/// The namespaces whose elements are read as the alert's own.
fn tolerated<'a>(root: Node<'a, '_>) -> [&'a str; Version::ALL.len() + 1] {
    let found = root.tag_name().namespace().unwrap_or_default();
    std::array::from_fn(|index| Version::ALL.get(index).map_or(found, |version| version.xml_namespace()))
}

fn read_generally<'a, R: Read<'a> + Document>(root: Node<'_, 'a>, log: &mut Log<'_>) -> Typed {
    let mut held_back = Vec::new();
    let raw: R = xml::Reader::check(R::VERSION.schema(), root, &tolerated(root), &mut |diagnosis| {
        schema_faults::diagnose(diagnosis, R::VERSION, &mut held_back, log)
    });
    let typed = convert(raw, log);
    log.add_unless_covered(held_back);
    typed
}

fn version_of(root: Node<'_, '_>, log: &mut Log<'_>) -> Option<Version> {
    let namespace = root.tag_name().namespace().unwrap_or_default();
    let detail =
        |message| Detail::new("/", message).at(spans::span_at(root.document().input_text(), root.range().start));
    if let Some(version) = Version::from_namespace(namespace) {
        return Some(version);
    }
    if namespace.is_empty() {
        let declared = root.namespaces().find_map(|declared| Version::from_namespace(declared.uri()));
        let used = || Version::from_namespace(root.first_element_child()?.tag_name().namespace()?);
        return declared.or_else(used).or_else(|| best_fit(root));
    }
    let lower_case = namespace.to_ascii_lowercase();
    let resembles_cap = lower_case.contains("emergency") || lower_case.split([':', '/']).any(|word| word == "cap");
    if !resembles_cap || namespace.len() > LONGEST_MISSPELLING {
        return log.fail(&NOT_CAP, || {
            detail(format!("the root element is `alert` in the namespace {}, which is not CAP's", Quoted(namespace)))
        });
    }
    let named =
        Version::ALL.into_iter().find(|version| namespace.trim_end_matches([' ', '/']).ends_with(version.name()));
    let version = named.or_else(|| best_fit(root))?;
    log.add(&ALERT_NAMESPACE, Cost::Salvage, || {
        let message = format_args!("found the namespace {}, expected `{}`", Quoted(namespace), version.xml_namespace());
        Detail::new(crate::findings::path::Path::ALERT, message)
            .hint("Correct the namespace.")
            .repair(format_args!("read as CAP {version}"))
    });
    Some(version)
}

/// The version whose structure the alert breaks least; the newest, among equals.
fn best_fit(root: Node<'_, '_>) -> Option<Version> {
    Version::ALL.into_iter().rev().min_by_key(|version| for_version!(*version, count_misfits(root)))
}

fn count_misfits<'a, R: Read<'a> + Document>(root: Node<'_, 'a>) -> usize {
    let mut misfits = 0;
    let _: R = xml::Reader::read(R::VERSION.schema(), root, &tolerated(root), &mut |fault| {
        misfits +=
            usize::from(!matches!(fault.kind, FaultKind::Value(ValueFault::Type(_) | ValueFault::Pattern(_), _)));
    });
    misfits
}
