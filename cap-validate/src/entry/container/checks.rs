//! What a feed and its entries must have, and what the entries link to.

use crate::entry::container::links::{self, is_cap_type, is_web};
use crate::findings::finding::Level;
use crate::findings::log::{Cost, Detail, Log};
use crate::findings::rule::{Group, Rule, rules};
use crate::formats::container::Container;
use crate::formats::xml::markup::Tokens;
use crate::formats::xml::spans::span_at;
use crate::text::Quoted;
use crate::version::Version;
use cap_generated::Element;
use cap_generated::xml::Node;
use std::collections::HashSet;
use std::fmt::Display;

const FEEDS: Group =
    Group { name: "Feeds", source: "Atom, RSS 2.0 and EDXL-DE 1.0, as google/cap-library checks them." };

rules! {
    FEEDS {
        FEED_NO_ALERTS "feed-no-alerts" Warning
            "A feed embeds at least one alert. Links are listed and never fetched. Only a remark if the feed is empty, and an error if it is a server's complaint."
            "Fetch the linked documents and check those.";
        ATOM_FEED_ID "atom-feed-id" Error
            "An Atom feed has an `id`."
            "Add `id`.";
        ATOM_FEED_TITLE "atom-feed-title" Error
            "An Atom feed has a `title`."
            "Add `title`.";
        ATOM_FEED_UPDATED "atom-feed-updated" Error
            "An Atom feed has `updated`, as an RFC 3339 time."
            "Write it as `2026-05-06T07:08:09Z`.";
        ATOM_ENTRY_ID "atom-entry-id" Error
            "Each Atom entry has an `id`."
            "Add `id`.";
        ATOM_ENTRY_TITLE "atom-entry-title" Error
            "Each Atom entry has a `title`."
            "Add `title`.";
        ATOM_ENTRY_UPDATED "atom-entry-updated" Error
            "Each Atom entry has `updated`, as an RFC 3339 time."
            "Write it as `2026-05-06T07:08:09Z`.";
        ATOM_ENTRY_CAP_LINK "atom-entry-cap-link" Error
            "An Atom entry without content has a link that is plainly the one to its alert."
            "Give that link `type='application/cap+xml'`.";
        ATOM_ENTRY_ID_UNIQUE "atom-entry-id-unique" Error
            "Atom entries have different ids."
            "Give each message, updates included, its own entry id.";
        RSS_ITEM_TEXT "rss-item-text" Error
            "Each RSS item has a title or description."
            "Add `title`.";
        RSS_ITEM_LINK "rss-item-link" Error
            "Each RSS item has a link."
            "Add `link` with the address of the CAP document.";
        RSS_PUB_DATE "rss-pub-date" Warning
            "An RSS channel has `pubDate`."
            "Add `pubDate`.";
        RSS_ITEM_GUID "rss-item-guid" Warning
            "Each RSS item has a `guid`."
            "Add `guid`.";
        EDXL_CONTENT_OBJECT "edxl-content-object" Error
            "An EDXL distribution has a `contentObject`."
            "Add one for each alert.";
        EDXL_CAP_CONTENT "edxl-cap-content" Error
            "Each `contentObject` embeds an alert, or links to one with a CAP media type."
            "Put the alert in `xmlContent/embeddedXMLContent`.";
        FEED_LINK_SCHEME "feed-link-scheme" Error
            "A link to an alert is http or https."
            "Give the whole address, starting with `https://`.";
    }
}

/// What an entry offers besides an embedded element.
#[derive(Default)]
pub(super) struct Found {
    pub link: Option<String>,
    /// Whether it has some of CAP's elements, and no alert.
    pub is_summary: bool,
    /// An alert that the entry carries as text, escaped or in a CDATA section.
    pub escaped_alert: Option<String>,
}

#[derive(Default)]
pub(super) struct Checks {
    entry_ids: HashSet<String>,
}

/// The children with this name in the parent's own namespace, so not `atom:link` in RSS.
fn children<'a, 'i>(parent: Node<'a, 'i>, name: &str) -> impl Iterator<Item = Node<'a, 'i>> {
    parent.children().filter(move |child| {
        child.tag_name().name() == name && child.tag_name().namespace() == parent.tag_name().namespace()
    })
}

fn child<'a, 'i>(parent: Node<'a, 'i>, name: &str) -> Option<Node<'a, 'i>> {
    children(parent, name).next()
}

fn text_of(node: Node<'_, '_>) -> String {
    node.descendants().filter(Node::is_text).filter_map(|text| text.text()).collect::<String>().trim().to_owned()
}

fn child_text(parent: Node<'_, '_>, name: &str) -> Option<String> {
    child(parent, name).map(text_of).filter(|text| !text.is_empty())
}

fn detail(node: Node<'_, '_>, message: impl Display) -> Detail {
    let mut steps: Vec<_> =
        node.ancestors().filter(Node::is_element).map(|step| format!("/{}", step.tag_name().name())).collect();
    steps.reverse();
    Detail::new(steps.concat(), message).at(span_at(node.document().input_text(), node.range().start))
}

fn report(rule: &'static Rule, node: Node<'_, '_>, message: impl Display, log: &mut Log<'_>) {
    log.add(rule, Cost::Free, || detail(node, message));
}

/// Reports an answer that stands where a feed should, and says nothing of which alerts there are.
fn report_failure(node: Node<'_, '_>, what: &str, log: &mut Log<'_>) {
    let words = text_of(node);
    let said = if words.is_empty() { words } else { format!(": {}", Quoted(&words)) };
    log.add_at_level(&FEED_NO_ALERTS, Level::Error, Cost::Free, || detail(node, format_args!("{what}{said}")));
}

/// Whether a feed without entries is a server's error and no calm day.
fn check_failure(container: Container, root: Node<'_, '_>, log: &mut Log<'_>) -> bool {
    let channel = root.children().find(|node| node.tag_name().name() == "channel");
    let error = channel.unwrap_or(root).children().find(|node| node.tag_name().name().eq_ignore_ascii_case("error"));
    match (error, channel) {
        (Some(error), _) => report_failure(error, "the feed holds a server's error and no alert", log),
        (None, None) if container == Container::Rss => report_failure(root, "`rss` has no `channel`", log),
        _ => return false,
    }
    true
}

fn require(rule: &'static Rule, parent: Node<'_, '_>, name: &str, log: &mut Log<'_>) -> Option<String> {
    let text = child_text(parent, name);
    if text.is_none() {
        report(rule, parent, format_args!("`{}` has no `{name}`", parent.tag_name().name()), log);
    }
    text
}

/// The three children that an Atom feed and an entry both need. Returns the id.
fn check_atom(node: Node<'_, '_>, [id, title, updated]: [&'static Rule; 3], log: &mut Log<'_>) -> Option<String> {
    if child(node, "title").is_none() {
        require(title, node, "title", log);
    }
    if let Some(time) = require(updated, node, "updated", log)
        .filter(|time| chrono::DateTime::parse_from_rfc3339(time).is_err() || time.contains(' '))
    {
        report(
            updated,
            child(node, "updated").unwrap_or(node),
            format_args!("found {}, expected an RFC 3339 time with its offset", Quoted(&time)),
            log,
        );
    }
    require(id, node, "id", log)
}

/// Returns the number of things that stand in the place of entries and are none.
pub(super) fn check_head(container: Container, root: Node<'_, '_>, entries: usize, log: &mut Log<'_>) -> usize {
    if entries == 0 && matches!(container, Container::Atom | Container::Rss) && check_failure(container, root, log) {
        return 1;
    }
    match container {
        Container::Atom => drop(check_atom(root, [&ATOM_FEED_ID, &ATOM_FEED_TITLE, &ATOM_FEED_UPDATED], log)),
        Container::Rss => drop(require(&RSS_PUB_DATE, child(root, "channel").unwrap_or(root), "pubDate", log)),
        Container::Edxl if entries == 0 => {
            report(&EDXL_CONTENT_OBJECT, root, "the distribution has no `contentObject`", log)
        }
        Container::Alerts => {
            let is_content = |node: &Node<'_, '_>| node.is_element() || (node.is_text() && !text_of(*node).is_empty());
            return root.children().filter(is_content).count();
        }
        _ => {}
    }
    0
}

impl Checks {
    pub(super) fn check_entry(
        &mut self,
        container: Container,
        entry: Node<'_, '_>,
        has_alert: bool,
        log: &mut Log<'_>,
    ) -> Found {
        let escaped_alert = if has_alert { None } else { escaped_alert(entry) };
        let has_alert = has_alert || escaped_alert.is_some();
        let link = match container {
            Container::Atom => self.atom_entry(entry, has_alert, log),
            Container::Rss => rss_item(entry, log),
            Container::Edxl => content_object(entry, has_alert, log),
            Container::Soap => {
                soap_fault(entry, log);
                None
            }
            _ => None,
        };
        // An entry that carries its alert need not link to it.
        let link = link.filter(|_| !has_alert);
        if let Some((node, link)) = link.as_ref().filter(|(_, link)| !is_web(link)) {
            report(
                &FEED_LINK_SCHEME,
                *node,
                format_args!("found {}, expected an http or https address", Quoted(link)),
                log,
            );
        }
        let is_cap = |node: Node<'_, '_>| node.tag_name().namespace().and_then(Version::from_namespace).is_some();
        Found {
            is_summary: !has_alert && entry.children().any(is_cap),
            link: links::best(container, entry, link.map(|(_, link)| link)).filter(|_| !has_alert),
            escaped_alert,
        }
    }

    fn atom_entry<'a, 'i>(
        &mut self,
        entry: Node<'a, 'i>,
        has_alert: bool,
        log: &mut Log<'_>,
    ) -> Option<(Node<'a, 'i>, String)> {
        if let Some(id) = check_atom(entry, [&ATOM_ENTRY_ID, &ATOM_ENTRY_TITLE, &ATOM_ENTRY_UPDATED], log)
            && let Some(id) = self.entry_ids.replace(id)
        {
            report(
                &ATOM_ENTRY_ID_UNIQUE,
                child(entry, "id").unwrap_or(entry),
                format_args!("an earlier entry also has the id {}", Quoted(&id)),
                log,
            );
        }
        let content = child(entry, "content");
        let address = |node: Node<'a, 'i>| {
            Some((node, node.attribute("href").or(node.attribute("src"))?.trim().to_owned()))
                .filter(|(_, link)| !link.is_empty())
        };
        let links: Vec<_> = children(entry, "link").filter_map(address).collect();
        let is_media = |node: &Node<'_, '_>| {
            ["image/", "audio/", "video/"]
                .iter()
                .any(|kind| node.attribute("type").is_some_and(|found| found.starts_with(kind)))
        };
        let others: Vec<_> = links.iter().filter(|(node, _)| links.len() == 1 || !is_media(node)).collect();
        let typed = links
            .iter()
            .cloned()
            .chain(content.and_then(address))
            .find(|(node, _)| is_cap_type(node.attribute("type")));
        let link = typed.or_else(|| <[_; 1]>::try_from(others).ok().map(|[only]| only.clone()));
        if link.is_none() && content.is_none() && !has_alert {
            report(
                &ATOM_ENTRY_CAP_LINK,
                entry,
                format_args!(
                    "the entry has no content, and of its {} links none is plainly the one to its alert",
                    links.len()
                ),
                log,
            );
        }
        link
    }
}

fn soap_fault(body: Node<'_, '_>, log: &mut Log<'_>) {
    let Some(fault) = body.children().find(|node| node.tag_name().name() == "Fault") else { return };
    // As SOAP 1.1 and 1.2 spell it.
    let reason = fault.children().find(|node| matches!(node.tag_name().name(), "faultstring" | "Reason"));
    report_failure(reason.unwrap_or(fault), "the envelope holds a SOAP fault", log);
}

fn rss_item<'a, 'i>(item: Node<'a, 'i>, log: &mut Log<'_>) -> Option<(Node<'a, 'i>, String)> {
    if child_text(item, "title").or_else(|| child_text(item, "description")).is_none() {
        report(&RSS_ITEM_TEXT, item, "the item has no title or description", log);
    }
    require(&RSS_ITEM_GUID, item, "guid", log);
    let link = child(item, "link").zip(require(&RSS_ITEM_LINK, item, "link", log));
    let enclosure = children(item, "enclosure").find(|enclosure| is_cap_type(enclosure.attribute("type")));
    enclosure.and_then(|node| Some((node, node.attribute("url")?.trim().to_owned()))).or(link)
}

fn content_object<'a, 'i>(object: Node<'a, 'i>, has_alert: bool, log: &mut Log<'_>) -> Option<(Node<'a, 'i>, String)> {
    // As EDXL-DE 1.0 and 2.0 spell them.
    let link = [["nonXMLContent", "mimeType", "uri"], ["OtherContent", "MimeType", "Uri"]].into_iter().find_map(
        |[content, kind, uri]| {
            let content =
                child(object, content).filter(|content| is_cap_type(child_text(*content, kind).as_deref()))?;
            child(content, uri).zip(child_text(content, uri))
        },
    );
    if link.is_none() && !has_alert {
        report(&EDXL_CAP_CONTENT, object, "the object neither embeds a CAP alert nor links to one", log);
    }
    link
}

fn escaped_alert(entry: Node<'_, '_>) -> Option<String> {
    let is_alert = |text: &str| {
        let root =
            Tokens::new(text).find(|token| token.opens()).filter(|root| root.local_name() == Element::Alert.name());
        root.is_some_and(|root| {
            root.namespace_declarations().any(|(_, namespace)| Version::from_namespace(namespace).is_some())
        })
    };
    let mut texts = entry.descendants().filter(Node::is_text).filter_map(|node| node.text()).map(str::trim);
    texts.find(|text| text.starts_with('<') && is_alert(text)).map(str::to_owned)
}
