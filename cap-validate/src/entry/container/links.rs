//! Which of an entry's addresses is its alert's, and where a feed goes on.

use crate::formats::container::Container;
use cap_generated::xml::{Node, uri_scheme};

const CAP_MEDIA_TYPES: [&str; 2] = ["application/cap+xml", "application/common-alerting-protocol+xml"];
const XML_MEDIA_TYPES: [&str; 2] = ["application/xml", "text/xml"];
const GDACS: &str = "http://www.gdacs.org";

fn is_one_of(types: [&str; 2], media_type: Option<&str>) -> bool {
    let essence = media_type.and_then(|media_type| media_type.split(';').next()).unwrap_or_default().trim();
    types.iter().any(|known| known.eq_ignore_ascii_case(essence))
}

pub(super) fn is_cap_type(media_type: Option<&str>) -> bool {
    is_one_of(CAP_MEDIA_TYPES, media_type)
}

pub(super) fn is_web(link: &str) -> bool {
    uri_scheme(link).is_some_and(|scheme| scheme.eq_ignore_ascii_case("http") || scheme.eq_ignore_ascii_case("https"))
}

/// The surest address in an Atom entry or RSS item. `plain` is the one that its format points to.
pub(super) fn best(container: Container, entry: Node<'_, '_>, plain: Option<String>) -> Option<String> {
    if !matches!(container, Container::Atom | Container::Rss) {
        return plain;
    }
    let plain_rank = 4;
    let ranked = |node: Node<'_, '_>| {
        let (name, kind) = (node.tag_name().name(), node.attribute("type"));
        let address = match name {
            "link" => node.attribute("href").or(node.text()),
            "content" => node.attribute("src"),
            "enclosure" => node.attribute("url"),
            "cap" if node.tag_name().namespace() == Some(GDACS) => node.text(),
            "id" if container == Container::Atom => node.text().filter(|id| is_web(id.trim())),
            _ => None,
        };
        let address = address.map(str::trim).filter(|address| !address.is_empty())?;
        let path = address.split(['?', '#']).next().unwrap_or_default().to_ascii_lowercase();
        let rank = match name {
            "id" => plain_rank + 1,
            "cap" => 2,
            _ if is_cap_type(kind) => 0,
            _ if is_one_of(XML_MEDIA_TYPES, kind) => 1,
            _ if kind.is_none() && (path.ends_with(".cap") || path.ends_with(".xml")) => 3,
            _ => return None,
        };
        Some((rank, address.to_owned()))
    };
    let candidates = entry.children().filter_map(ranked).chain(plain.map(|plain| (plain_rank, plain)));
    candidates.min_by_key(|(rank, _)| *rank).map(|(_, address)| address)
}

/// RFC 5005's link, which RSS borrows from Atom.
pub(super) fn next_page(root: Node<'_, '_>) -> Option<String> {
    let head = root.children().find(|node| node.tag_name().name() == "channel").unwrap_or(root);
    let link =
        head.children().find(|node| node.tag_name().name() == "link" && node.attribute("rel") == Some("next"))?;
    Some(link.attribute("href")?.trim().to_owned()).filter(|address| !address.is_empty())
}
