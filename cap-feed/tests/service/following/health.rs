use chrono::{TimeDelta, Utc};
use serde_json::json;
use tempfile::TempDir;

use super::*;
use crate::support::{Cap, Feeds, Process, cap_feed, finish, free_address, http};

async fn states(server: &Server) -> Vec<String> {
    health(server).await.iter().map(|source| source["state"].as_str().unwrap().to_owned()).collect()
}

#[tokio::test]
async fn a_dead_source_shows_in_the_api_the_metrics_and_the_pages() {
    let feeds = Feeds::start().await;
    feeds.list("sound", &[Cap::new("A").to_string(), Cap::new("B").with(&[("<status>Actual", "<status><b/>")])]);
    feeds.list("quiet", &[Cap { sent: Utc::now() - TimeDelta::hours(3), ..Cap::new("Q") }]);
    let dead = feeds.source("dead", "").replace("http://", "http://me:hunter2@").replace("/dead", "/dead?pin=s3cret");
    let server =
        Server::with_config(&(feeds.source("sound", "") + &dead + &feeds.source("quiet", "stale_after_hours = 2")))
            .await;
    until("each state", async || states(&server).await == ["ok", "failing", "stale"]).await;

    let [sound, dead, _] = &health(&server).await[..] else { panic!() };
    assert!(sound["last_success"].is_string() && sound["newest_alert"].is_string() && sound["refused"] == 1, "{sound}");
    assert!(dead["last_success"].is_null() && dead["error"].as_str().unwrap().contains("500"), "{dead}");
    let (metrics, page) = (server.get("/metrics").await.text(), server.get("/sources").await.expect(200).text());
    for line in [r#"up{source="sound"} 1"#, r#"up{source="dead"} 0"#, r#"refused_total{source="sound"} 1"#] {
        assert!(metrics.contains(&format!("\ncap_feed_source_{line}\n")), "{metrics}");
    }
    assert!(page.find(">dead<").unwrap() < page.find(">sound<").unwrap() && page.contains("answered 500"), "{page}");
    let home = async || server.get_with("/", "accept-language", "en").await.text();
    assert!(home().await.contains("Sources that are failing"));
    for text in [dead.to_string(), metrics, page, server.process.output()] {
        assert!(!text.contains("hunter2") && !text.contains("s3cret"), "{text}");
    }

    feeds.list("dead", &NONE);
    feeds.list("quiet", &[Cap::new("R")]);
    until("recovery", async || states(&server).await == ["ok"; 3]).await;
    assert!(!home().await.contains("Sources that are failing"));
}

#[tokio::test]
async fn sources_come_from_tables_flags_and_lists_and_by_default_there_are_none() {
    let (feeds, mut server) = (Feeds::start().await, Server::start().await);
    assert!(health(&server).await.is_empty());
    ["own", "flag", "first", "second", "testing"].iter().for_each(|name| drop(feeds.list(name, &[Cap::new(name)])));
    let listed = |id, url: String, status| json!({"source": {"sourceId": id, "capAlertFeed": url, "capAlertFeedStatus": status, "authorityCountry": "int"}});
    let list = json!({"sources": [
        listed("two", format!("{}, {}", feeds.url("first"), feeds.url("second")), "operating"),
        listed("same-url", feeds.url("first"), "operating"),
        listed("own", feeds.url("testing"), "operating"),
        listed("testing", feeds.url("testing"), "testing"),
        listed("broken", "ftp://127.0.0.1/".to_owned(), "operating"),
    ]});
    let write = |file, text| std::fs::write(server.directory.path().join(file), text).unwrap();
    write("list.json", list.to_string());
    write("config.toml", format!("follow.lists = ['list.json']\n{}", feeds.source("own", "")));
    server.process.kill();
    server.process = Process::spawn(server.command().args(["--follow", &feeds.url("flag")]));
    server.process.logs("listening", 1).await;

    comes_to(&server, &["first", "flag", "own", "second"]).await;
    let names: Vec<_> = health(&server).await.iter().map(|one| one["name"].as_str().unwrap().to_owned()).collect();
    assert!(
        names[1].starts_with("127.") && [&names[..1], &names[2..]].concat() == ["own", "two", "two-2"],
        "{names:?}"
    );
    assert_eq!(server.process.logged("left out")[0]["source"], "broken");
}

#[tokio::test]
async fn bad_settings_are_named_and_show_no_secret() {
    let url = "url = 'http://127.0.0.1:1/rest/public/recent/?pin=s3cret'";
    for (config, cause) in [
        (format!("[[sources]]\n{url}\nname = 'a b'"), "a name has"),
        (format!("[[sources]]\n{url}\nname = 'posted'"), "a name has"),
        (format!("[[sources]]\n{url}\n[[sources]]\n{url}"), "two sources"),
        (format!("[[sources]]\n{url}\ncountry = 'Spain'"), "ISO 3166"),
        (format!("[[sources]]\n{url}\nends_when_absent = true"), "only what is recent"),
        (format!("[[sources]]\n{}", url.replace("http", "ftp")), "must start with"),
        (format!("[[sources]]\n{}", url.replace("url", "uri")), "line 2: unknown field `uri`"),
        (format!("[[sources]]\n{}", url.trim_end_matches('\'')), "line 2"),
        ("follow.lists = ['config.toml']".to_owned(), "Alert-Hub"),
    ] {
        let directory = TempDir::new().unwrap();
        std::fs::write(directory.path().join("config.toml"), config).unwrap();
        let arguments = ["--listen", "127.0.0.1:0", "--config", "config.toml"];
        let (code, output) = finish(cap_feed("serve").current_dir(&directory).args(arguments)).await;
        assert!(code == 2 && output.contains(cause) && !output.contains("s3cret"), "{output}");
    }
}

#[tokio::test]
async fn the_demo_follows_invented_sources() {
    let address = free_address();
    let mut demo = Process::spawn(cap_feed("demo").args(["--sources", "--listen", &address]));
    demo.logs("a source is failing", 1).await;
    let url = format!("http://{address}/api/v1/active?source=demo-weather,demo-rivers");
    until("a hundred alerts", async || {
        let text = http().get(&url).send().await.unwrap().text().await.unwrap();
        assert!(!text.contains("Actual"));
        text.matches("\"identifier\"").count() > 100
    })
    .await;
    assert!(demo.terminate().await.success());
}
