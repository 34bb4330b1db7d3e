//! Atom, RSS, EDXL-DE and `<alerts>`.

use crate::support::*;
use cap_validate::{Alert, Container, Document, Policy, Reader};

const CAP_LINK: &str = "<link type='Application/CAP+xml' href='https://example.org/1.cap'/>";

fn alert() -> &'static str {
    CLEAN.split_once('\n').unwrap().1
}

fn entry(id: &str, body: &str) -> String {
    format!("<entry><id>{id}</id><title>Gale</title><updated>2026-05-06T05:08:09Z</updated>{body}</entry>\n")
}

fn embedding(id: &str, alert: &str) -> String {
    entry(id, &format!("<content type='text/xml'>{alert}</content>"))
}

fn atom(entries: &str) -> String {
    format!(
        "<feed xmlns='http://www.w3.org/2005/Atom'>\n<id>feed</id><title>Alerts</title><updated>2026-05-06T07:08:09+02:00</updated>\n{entries}</feed>"
    )
}

fn rss() -> String {
    let item =
        format!("<item><title>Gale</title><link>https://example.org/1.cap</link><guid>1</guid>{}</item>", alert());
    format!("<rss version='2.0'><channel><pubDate>Wed, 06 May 2026 05:08:09 GMT</pubDate>{item}</channel></rss>")
}

fn edxl(objects: &str) -> String {
    format!("<EDXLDistribution xmlns='urn:oasis:names:tc:emergency:EDXL:DE:1.0'>{objects}</EDXLDistribution>")
}

fn object() -> String {
    format!(
        "<contentObject><xmlContent><embeddedXMLContent>{}</embeddedXMLContent></xmlContent></contentObject>",
        alert()
    )
}

fn read(xml: &str) -> Document {
    Reader::new().check_document(xml)
}

fn cases() -> Vec<(&'static str, String, String)> {
    let first = embedding("1", alert());
    let feed = atom(&first);
    let with = |second: &str| atom(&(first.clone() + second));
    let linked = with(&entry("2", CAP_LINK));
    let in_feed = |rule, name| (rule, feed.clone(), feed.without(name));
    let in_entry = |rule, name| (rule, feed.clone(), atom(&first.without(name)));
    let in_rss = |rule, name| (rule, rss(), rss().without(name));
    let link = |kind| format!("<link type='{kind}' href='https://example.org/x'/>");
    let by_link = "<contentObject><nonXMLContent><mimeType>application/cap+xml</mimeType><uri>https://example.org/1</uri></nonXMLContent></contentObject>";
    vec![
        ("feed-no-alerts", feed.clone(), atom(&entry("1", CAP_LINK))),
        in_feed("atom-feed-id", "id"),
        in_feed("atom-feed-title", "title"),
        in_feed("atom-feed-updated", "updated"),
        ("atom-feed-updated", feed.clone(), feed.set("updated", "2026-05-06T07:08:09")),
        in_entry("atom-entry-id", "id"),
        in_entry("atom-entry-title", "title"),
        in_entry("atom-entry-updated", "updated"),
        (
            "atom-entry-cap-link",
            with(&entry("2", &(link("image/png") + &link("text/html")))),
            with(&entry("2", &link("text/html").repeat(2))),
        ),
        ("atom-entry-id-unique", linked.clone(), with(&entry("1", CAP_LINK))),
        ("feed-link-scheme", linked.clone(), linked.swap("https://example.org/1.cap", "file:///1.cap")),
        in_rss("rss-item-text", "title"),
        in_rss("rss-item-link", "link"),
        in_rss("rss-pub-date", "pubDate"),
        in_rss("rss-item-guid", "guid"),
        ("edxl-content-object", edxl(&object()), edxl(alert())),
        ("edxl-cap-content", edxl(&(object() + by_link)), edxl(&(object() + &by_link.swap("cap+xml", "pdf")))),
    ]
}

pub fn tested() -> impl Iterator<Item = &'static str> {
    cases().into_iter().map(|case| case.0)
}

#[test]
fn each_feed_rule_fires_alone_and_only_on_its_mistake() {
    for (rule, good, bad) in cases() {
        assert_eq!(read(&good).findings(), [], "{rule}");
        assert_eq!(ids(read(&bad).findings()), [rule]);
    }
}

#[test]
fn every_container_gives_its_alert() {
    let escaped = alert().replace('&', "&amp;").replace('<', "&lt;");
    let inherited = alert().swap(r#" xmlns="urn:oasis:names:tc:emergency:cap:1.2""#, "");
    for (container, xml) in [
        (Some(Container::Atom), atom(&embedding("1", alert()))),
        (Some(Container::Atom), atom(&embedding("1", &escaped))),
        (Some(Container::Atom), atom(&embedding("1", &format!("<![CDATA[{CLEAN}]]>")))),
        (Some(Container::Rss), rss()),
        (Some(Container::Edxl), edxl(&object())),
        (Some(Container::Alerts), format!("<alerts xmlns='urn:oasis:names:tc:emergency:cap:1.2'>{inherited}</alerts>")),
        (None, CLEAN.to_owned()),
    ] {
        let document = read(&xml);
        assert_eq!((document.container(), document.conforms(), document.alerts().len()), (container, true, 1), "{xml}");
        assert_eq!(document.alerts()[0].alert().unwrap(), &CLEAN.parse::<Alert>().unwrap());
    }
}

#[test]
fn positions_are_in_the_outer_document() {
    let prefixed = alert()
        .set("severity", "Bad")
        .replace('<', "<c:")
        .replace("<c:/", "</c:")
        .swap(r#" xmlns="urn:oasis:names:tc:emergency:cap:1.2""#, "");
    let xml = atom(&(embedding("1", alert()) + &embedding("2", &prefixed).set("updated", "never")))
        .swap("<feed ", "<feed xmlns:c='urn:oasis:names:tc:emergency:cap:1.2' ");
    let document = read(&xml);
    for (finding, path, text) in [
        (&document.alerts()[1].findings()[0], "/alert/info[1]/severity", "<c:severity>Bad</c:severity>"),
        (&document.findings()[0], "/feed/entry[2]/updated", "<updated>never</updated>"),
    ] {
        let position = finding.position.clone().unwrap();
        assert_eq!((finding.path.as_str(), &xml[position.span]), (path, text));
        assert!(xml.lines().nth(position.line - 1).unwrap()[position.column - 1..].starts_with(text));
    }
}

#[test]
fn one_bad_entry_hides_no_other() {
    for bad in [
        embedding("2", &alert().without("sender")),
        embedding("2", &alert().swap("</event>", "")),
        embedding("2", &alert().swap("</alert>", "")),
        embedding("2", &alert().swap("<event>", "<event a='")),
        entry("2", "<summary>Wind<br> & rain</summary>"),
        entry("2", CAP_LINK).swap("</entry>", ""),
        entry("2", &"<a>".repeat(100)),
    ] {
        let document =
            read(&atom(&(embedding("1", alert()) + &bad + &embedding("3", &alert().set("identifier", "last")))));
        let read: Vec<_> = document
            .alerts()
            .iter()
            .filter_map(|report| report.alert().ok())
            .map(|alert| alert.identifier().as_str())
            .collect();
        assert_eq!((read, document.conforms()), (vec!["id-1", "last"], false), "{bad}");
    }
}

#[test]
fn invalid_bytes_count_against_the_alert_that_has_them() {
    let mut bytes = atom(&(embedding("1", &alert().set("event", "G~le")) + &embedding("2", alert()))).into_bytes();
    bytes.iter_mut().filter(|byte| **byte == b'~').for_each(|byte| *byte = 0xE4);
    let are_read = |policy| {
        Reader::new()
            .policy(policy)
            .check_document(&bytes)
            .alerts()
            .iter()
            .map(|report| report.alert().is_ok())
            .collect::<Vec<_>>()
    };
    assert_eq!((are_read(Policy::Lenient), are_read(Policy::Salvage)), (vec![false, true], vec![true, true]));
}

#[test]
fn links_are_listed_and_a_feed_without_alerts_says_so() {
    let document = read(&atom(&entry("1", &format!("<link href='https://example.org/page'/>{CAP_LINK}"))));
    assert_eq!(document.links(), ["https://example.org/1.cap"]);
    assert!(document.conforms() && document.findings()[0].message.contains("only links (1)"));
    assert!(read(&atom("")).findings()[0].message.contains("links to none"));
}

#[test]
fn a_feed_that_is_cut_short_gives_what_it_has_and_an_error() {
    let xml = atom(&(embedding("1", alert()) + &embedding("2", alert())));
    let document = read(&xml[..xml.len() - 200]);
    assert!(document.alerts()[0].conforms() && !document.alerts()[1].conforms());
    assert!(document.findings().iter().any(|finding| finding.message.contains("cut short")));
}

#[test]
fn only_a_whole_feed_with_no_entries_is_quiet() {
    for calm in [atom(""), "<alerts/>".to_owned(), "<rss><channel><title>a</title></channel></rss>".to_owned()] {
        assert!(read(&calm).is_quiet() && read(&calm).conforms(), "{calm}");
    }
    assert_eq!(read(&atom("")).count(cap_validate::Level::Warning), 0);
    let fault = "<Envelope><Body><Fault/></Body></Envelope>";
    for other in [&atom(&entry("1", CAP_LINK)), &atom("").swap("</feed>", ""), "<alerts>Busy</alerts>", fault, ""] {
        assert!(!read(other).is_quiet(), "{other}");
    }
}

#[test]
fn summaries_are_named_and_their_links_listed_once() {
    let summary = format!("{CAP_LINK}<cap:event xmlns:cap='urn:oasis:names:tc:emergency:cap:1.1'>Gale</cap:event>");
    let feed = read(&atom(&(entry("1", &summary) + &entry("2", &summary))));
    assert_eq!(feed.links(), ["https://example.org/1.cap"]);
    assert!(feed.findings()[0].message.contains("only summaries (2)"));
}

#[test]
fn soap_and_the_second_edxl_are_opened() {
    let soap =
        |body: &str| format!("<s:Envelope xmlns:s='urn:s'><s:Body><answer>{body}</answer></s:Body></s:Envelope>");
    let edxl =
        format!("<EDXLDistribution><Content><ContentObject>{}</ContentObject></Content></EDXLDistribution>", alert());
    for (xml, count) in [(soap(&alert().repeat(2)), 2), (soap(&CLEAN.replace('<', "&lt;")), 1), (edxl, 1)] {
        let document = read(&xml);
        assert_eq!((document.alerts().len(), document.findings(), document.conforms()), (count, &[][..], true));
    }
}

#[test]
fn an_alerts_source_stands_on_its_own() {
    let namespace = "urn:oasis:names:tc:emergency:cap:1.2";
    let prefixed = alert().swap(&format!(" xmlns=\"{namespace}\""), "").replace('<', "<c:").replace("<c:/", "</c:");
    let feed = format!("<alerts xmlns:c='{namespace}' xmlns:unused='urn:u'>{prefixed}</alerts>");
    let document = Reader::new().keep_sources().check_document(&feed);
    let source = str::from_utf8(document.alerts()[0].source().unwrap()).unwrap();
    assert_eq!((check(source).findings(), source.contains("unused")), (&[][..], false));
    assert_eq!(read(&feed).alerts()[0].source(), None);
}

#[test]
fn a_servers_error_in_a_feeds_root_is_no_calm_day() {
    for xml in
        ["<rss>Denied</rss>", "<rss><channel><error>Denied</error></channel></rss>", &atom("<error>Denied</error>")]
    {
        let document = read(xml);
        assert!(!document.is_quiet() && !document.conforms(), "{xml}");
        assert!(document.findings().iter().any(|finding| finding.message.contains("Denied")), "{xml}");
    }
}

#[test]
fn a_soap_fault_is_an_error_that_gives_its_reason() {
    for reason in ["<faultcode>7</faultcode><faultstring>No key</faultstring>", "<Reason><Text>No key</Text></Reason>"]
    {
        let document = read(&format!("<Envelope><Body><Fault>{reason}</Fault></Body></Envelope>"));
        assert!(!document.conforms() && document.findings().iter().any(|finding| finding.message.contains("No key")));
    }
}
