//! The Atom and RSS feeds.

use std::process::Command;

use cap_validate::Reader;
use serde_json::{Value, json};

use crate::support::{Cap, Server, finish, record, valid_alert};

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
    let server =
        Server::with_config("feed = { title = 'A & B', public_url = 'https://alerts.example.org/', entries = 1 }")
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
