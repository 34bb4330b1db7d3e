//! The released databases and outbox open whole, and work goes on from them.

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use reqwest::Method;
use serde_json::{Value, json};

use super::{alert_of, answer, assert_keeps, directory_with, document, fixture, on_sqlite, text};
use crate::support::{Cap, Events, Generator, KEY, Reply, Server, finish, record, until};

async fn on_postgres() -> Server {
    let database = Server::new_postgres_database().await;
    let mut restore = Command::new("psql");
    restore.args(["--no-psqlrc", "--set=ON_ERROR_STOP=1", "--dbname", &database, "--file"]).arg(fixture("alerts.sql"));
    let (code, output) = finish(&mut restore).await;
    assert_eq!(code, 0, "{output}");
    Server::launch(&text("database.toml"), Some(database)).await
}

async fn get_with_key(server: &Server, path: &str) -> Reply {
    server.get_with(path, "authorization", KEY).await.expect(200)
}

fn strings(list: &Value) -> BTreeSet<String> {
    list.as_array().unwrap().iter().map(|item| item.as_str().unwrap().to_owned()).collect()
}

/// The identifiers in an answer of `/api/v1/active`.
fn in_force(active: &Reply) -> BTreeSet<String> {
    let collection = active.json();
    let properties = collection["features"].as_array().unwrap().iter().map(|feature| &feature["properties"]);
    // Whether an alert with no `expires` stands may come to depend on its age. One of the samples has none either.
    let lasting = properties.filter(|properties| properties["identifier"] != "no-expires");
    let from_rivers = lasting.filter(|properties| properties["sender"] == "rivers@example.org");
    from_rivers.map(|properties| properties["identifier"].as_str().unwrap().to_owned()).collect()
}

async fn assert_whole(server: &Server) {
    for stored in answer("documents").as_array().unwrap() {
        let (file, key) = (stored["file"].as_str().unwrap(), stored["key"].as_str().unwrap());
        let path = format!("/api/v1/documents/{key}");
        assert!(get_with_key(server, &path).await.body == document(file), "{file} has changed");
        // The page has to read the document, where the API only copies it.
        for path in [path, format!("/alerts/{key}")] {
            assert_eq!(json!(server.get(&path).await.status), stored["status_without_key"], "{file} at {path}");
        }
    }

    for (path, released) in answer("lists").as_object().unwrap() {
        assert_keeps(&server.get(path).await.expect(200).json(), released, path);
    }

    assert_eq!(in_force(&server.get("/api/v1/active").await), strings(&answer("in_force")));
    assert_eq!(in_force(&get_with_key(server, "/api/v1/active").await), strings(&answer("in_force_with_key")));

    // With other ids, a feed reader would show every alert again.
    for path in ["/feed.atom", "/feed.rss"] {
        let feed = server.get(path).await.expect(200).text();
        let ids = feed.split(['<', '>']).filter(|part| part.starts_with("urn:uuid:")).map(str::to_owned);
        assert_eq!(ids.collect::<BTreeSet<_>>(), strings(&answer("feed_ids")), "{path}");
    }

    let from_the_start = server.request(Method::GET, "/api/v1/stream").bearer_auth(KEY).header("last-event-id", "0");
    let mut events = Events::open(from_the_start).await;
    for (index, released) in answer("events").as_array().unwrap().iter().enumerate() {
        let id = (index + 1).to_string();
        assert_keeps(&events.try_next().await.unwrap(), released, &format!("event {id}"));
        assert_eq!(events.last_id, id);
    }
}

async fn assert_alerts_can_be_followed_up(server: &Server) {
    server.post("/api/v1/cap", document("standing.xml")).await.expect(200);
    server.post("/api/v1/cap", text("documents/standing.xml").replace("Severe", "Minor")).await.expect(409);

    let mut expected = strings(&answer("in_force"));
    for (identifier, sent, message_type) in [
        ("standing", "2024-03-04T04:01:00Z", "Update"),
        ("standing-1.1", "2024-03-04T04:02:00Z", "Cancel"),
        ("update", "2024-03-04T04:05:00Z", "Cancel"),
        ("standalone-maybe", "2024-03-04T04:17:00Z", "Cancel"),
    ] {
        let stored = Cap { sent: sent.parse().unwrap(), ..Cap::new(identifier) };
        let next = stored.followed_by(message_type, &format!("after-{identifier}"));
        server.add_document(Cap { sent: Cap::new("now").sent, ..next }).await;
        assert!(expected.remove(identifier), "{identifier} was not in force");
    }
    expected.insert("after-standing".to_owned());
    // Its Cancel is in the database already.
    server.add_document(text("late.xml")).await;
    assert_eq!(in_force(&server.get("/api/v1/active").await), expected);

    server.post_record(&record("Q1", json!({"states": [40, 42]}))).await.expect(200);
    let update = json!({"time": "2023-09-13T15:36:50", "states": [43], "references": ["Q2"]});
    server.add_record(&record("Q3", update)).await;
    assert_keeps(&alert_of(server, "Q3").await, &answer("update_of_q2"), "Q3");
}

async fn assert_outbox_is_delivered(server: &Server) {
    let released = answer("outbox");
    let directory = directory_with(&[fixture("outbox.db")]);
    let generator = Generator::start_in(directory, &server.url(""), &["--archive", "archive"]).await;
    let (archive, files) = (generator.directory.path().join("archive"), strings(&released["archived"]));
    // The last of them is for the outbox's last line.
    until("the archive", async || files.iter().all(|file| archive.join(file).exists())).await;
    assert_keeps(&json!(server.records().await), &released["records"], "records");

    let names = fs::read_dir(&archive).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    assert_eq!(names.filter(|name| name.ends_with(".cap")).collect::<BTreeSet<_>>(), files);
}

#[tokio::test]
async fn the_sqlite_database_opens_whole_and_again_after_a_restart() {
    let mut server = on_sqlite().await;
    assert_whole(&server).await;
    server.restart().await;
    assert_whole(&server).await;
}

#[tokio::test]
async fn alerts_in_the_sqlite_database_can_be_updated_and_cancelled() {
    assert_alerts_can_be_followed_up(&on_sqlite().await).await;
}

#[tokio::test]
async fn the_outbox_is_delivered_from_where_it_stopped() {
    assert_outbox_is_delivered(&on_sqlite().await).await;
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn the_postgres_dump_opens_whole_and_work_goes_on() {
    let mut server = on_postgres().await;
    assert_whole(&server).await;
    server.restart().await;
    assert_whole(&server).await;
    assert_outbox_is_delivered(&server).await;
    assert_alerts_can_be_followed_up(&server).await;
}
