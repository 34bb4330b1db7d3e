//! The Atom and RSS feeds.

use crate::pages::page_of;
use chrono::{DateTime, TimeDelta, Utc};
use std::process::Command;

use cap_validate::Reader;
use serde_json::{Value, json};

use crate::support::{Cap, Server, finish, record, until, valid_alert};

fn texts(xml: &str, parent: &str, name: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(xml).unwrap();
    let nodes =
        document.descendants().filter(|node| node.has_tag_name(name) && node.parent().unwrap().has_tag_name(parent));
    nodes.map(|node| node.text().unwrap().to_owned()).collect()
}

async fn server_with_three_alerts() -> Server {
    let server = Server::start().await;
    let alert = Cap { headline: "Río &lt;Ebro&gt; &amp; ]]&gt;".into(), ..Cap::new("A") };
    server.add_document(&alert).await;
    server.add_document(alert.followed_by("Update", "B")).await;
    server.add_record(&record("Q1", json!({}))).await;
    server
}

#[tokio::test]
async fn an_update_is_a_new_entry_and_the_newest_is_first() {
    let server = server_with_three_alerts().await;
    for (path, entry) in [("/feed.atom", "entry"), ("/feed.rss", "item")] {
        let titles = texts(&server.get(path).await.text(), entry, "title");
        assert_eq!(
            titles,
            ["Flood warning B", "Río <Ebro> & ]]>", "[Test] Alerta sísmica en CDMX por sismo en Atoyac Gro"]
        );
    }
    for link in texts(&server.get("/feed.rss").await.text(), "item", "link") {
        valid_alert(&server.get(link.strip_prefix(&server.url("")).unwrap()).await.expect(200).body);
    }
}

#[tokio::test]
async fn the_feeds_pass_the_feed_checks() {
    let (empty, full) = (Server::start().await, server_with_three_alerts().await);
    for (server, path) in [
        (&empty, "/feed.atom"),
        (&empty, "/feed.rss"),
        (&full, "/feed.atom"),
        (&full, "/feed.rss"),
        (&full, "/sasmex.xml"),
    ] {
        let feed = server.get(path).await.expect(200).body;
        let document = Reader::new().check_document(&feed);
        // That one only tells a user that the links were not followed.
        let mut findings = document.findings().iter().filter(|finding| finding.rule != "feed-no-alerts");
        assert!(document.conforms() && findings.next().is_none(), "{path}: {:?}", document.findings());
    }
}

#[tokio::test]
async fn the_feeds_follow_the_configuration() {
    let server = Server::with_config(
        "feed = { title = 'A & B', public_url = 'https://alerts.example.org/', entries = 1, entries_in_force = 0 }",
    )
    .await;
    server.add_document(Cap::new("A")).await;
    let path = server.add_document(Cap::new("B")).await;
    let feed = server.get("/feed.rss").await.text();
    assert_eq!(texts(&feed, "channel", "title"), ["A & B"]);
    assert_eq!(texts(&feed, "item", "link"), [format!("https://alerts.example.org{path}")]);
}

#[tokio::test]
async fn an_etag_holds_until_the_next_alert() {
    let server = server_with_three_alerts().await;
    for (number, path) in ["/feed.atom", "/feed.rss", "/sasmex.xml", "/api/v1/last_alert"].iter().enumerate() {
        let etag = server.get(path).await.header("etag").to_owned();
        for known in [etag.clone(), format!("\"other\", W/{etag}")] {
            assert!(server.get_with(path, "if-none-match", &known).await.expect(304).body.is_empty());
        }
        server.add_record(&record(&format!("N{number}"), json!({}))).await;
        server.get_with(path, "if-none-match", &etag).await.expect(200);
    }
}

#[tokio::test]
async fn the_feed_is_updated_when_a_warning_takes_effect() {
    let server = Server::start().await;
    let start = (Utc::now() + TimeDelta::seconds(3)).format("%Y-%m-%dT%H:%M:%S-00:00").to_string();
    server
        .add_document(Cap::new("A").with(&[("<expires>", &format!("<effective>{start}</effective><expires>"))]))
        .await;
    let is_updated = async || {
        let updated = texts(&server.get("/feed.atom").await.text(), "feed", "updated");
        DateTime::parse_from_rfc3339(&updated[0]).unwrap() == DateTime::parse_from_rfc3339(&start).unwrap()
    };
    until("the feed's time to be the warning's start", is_updated).await;
}

#[tokio::test]
async fn old_fault_atom_updated_has_a_zone_and_does_not_change() {
    let mut server = Server::start().await;
    server.add_record(&record("Q1", json!({}))).await;
    for path in ["/sasmex.xml", "/api/v1/alerts/Q1/cap/", "/feed.atom"] {
        let feed = server.get(path).await.text();
        for parent in ["feed", "entry"] {
            assert_eq!(texts(&feed, parent, "updated"), ["2023-09-13T15:36:41-06:00"]);
        }
        server.restart().await;
        assert_eq!(server.get(path).await.text(), feed);
    }
}

#[tokio::test]
#[ignore = "needs Python's feedparser"]
async fn feedparser_reads_the_feeds() {
    const SCRIPT: &str = "import feedparser, json, sys
feed = feedparser.parse(sys.argv[1])
print(json.dumps({'version': feed.version, 'complaint': str(feed.get('bozo_exception', '')), 'entries': [
    {'year': e.updated_parsed.tm_year, 'types': [link.type for link in e.links]} for e in feed.entries]}))";
    let server = server_with_three_alerts().await;
    let python = std::env::var("PYTHON").unwrap_or("python3".into());
    for (path, version, count) in [("/feed.atom", "atom10", 3), ("/feed.rss", "rss20", 3), ("/sasmex.xml", "atom10", 1)]
    {
        let arguments = ["-W", "ignore", "-c", SCRIPT, &server.url(path)];
        let (code, output) = finish(Command::new(&python).env("no_proxy", "*").args(arguments)).await;
        assert_eq!(code, 0, "{output}");
        let feed: Value = serde_json::from_str(&output).unwrap();
        assert_eq!((&feed["version"], &feed["complaint"]), (&json!(version), &json!("")));
        let entries = feed["entries"].as_array().unwrap();
        assert_eq!((entries.len(), &entries[count - 1]["year"]), (count, &json!(2023)));
        assert!(entries.iter().all(|entry| entry["types"].as_array().unwrap().contains(&json!("application/cap+xml"))));
    }
}

#[tokio::test]
async fn warnings_in_force_stay_worst_first_whatever_follows_them() {
    let mut server = Server::with_config("feed = { entries = 2, entries_in_force = 2 }").await;
    let late = Cap { sent: Utc::now() - TimeDelta::days(2), ..Cap::new("late") };
    server.add_document(Cap::new("minor").with(&[("Severe", "Minor")])).await;
    server.add_document(Cap::new("severe")).await;
    server.add_document(late.with(&[("Severe", "Extreme")])).await;
    for test in ["1", "2", "3"] {
        server.add_document(Cap { status: "Test", ..Cap::new(test) }.with(&[("Severe", "Extreme")])).await;
    }
    for _ in 0..2 {
        for (path, entry) in [("/feed.atom", "entry"), ("/feed.rss", "item")] {
            let titles = texts(&server.get(path).await.text(), entry, "title").join(", ").replace("Flood warning ", "");
            assert_eq!(titles, "late, severe, [Test] 3, [Test] 2");
        }
        server.restart().await;
    }
}

#[tokio::test]
async fn updated_moves_on_for_a_late_alert_and_never_goes_back() {
    let mut server = Server::with_config("feed.entries = 1").await;
    let mut times = Vec::new();
    for (identifier, hours) in [("A", -1), ("late", -48), ("early", 48), ("B", -2)] {
        let sent = Utc::now() + TimeDelta::hours(hours);
        server.add_document(Cap { sent, expires: sent + TimeDelta::minutes(1), ..Cap::new(identifier) }).await;
        let feed = server.get("/feed.atom").await.text();
        assert!(feed.contains(&format!("warning {identifier}<")));
        times.push(DateTime::parse_from_rfc3339(&texts(&feed, "feed", "updated")[0]).unwrap());
        server.restart().await;
        assert_eq!(server.get("/feed.atom").await.text(), feed);
    }
    assert!(times.is_sorted() && times[0] < times[1] && times[3] <= Utc::now(), "{times:?}");
}

#[tokio::test]
async fn an_entry_has_a_summary_and_a_link_to_its_page() {
    let server = Server::start().await;
    let description = ("</headline>", "</headline><description>Above 3 m &amp; &lt;rising&gt;</description>");
    let page = server.url(&page_of(&server.add_document(Cap::new("A").with(&[description])).await));
    let (atom, rss) = (server.get("/feed.atom").await.text(), server.get("/feed.rss").await.text());
    assert_eq!(texts(&atom, "entry", "summary"), ["Above 3 m & <rising>"]);
    assert!(atom.contains(&format!("type=\"text/html\" href=\"{page}\"")));
    assert_eq!(texts(&rss, "item", "description"), ["Above 3 m &amp; &lt;rising>"]);
    assert_eq!(texts(&rss, "item", "comments"), [page]);
}
