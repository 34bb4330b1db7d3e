//! What the first release wrote and answered, from `tests/released/`.

mod database;
mod interface;
mod settings;

use std::fs;
use std::path::PathBuf;

use cap_validate::Alert;
use serde_json::Value;
use tempfile::TempDir;

use crate::support::{Server, repository_file};

fn fixture(name: &str) -> PathBuf {
    repository_file("cap-feed/tests/released").join(name)
}

fn text(name: &str) -> String {
    fs::read_to_string(fixture(name)).unwrap()
}

fn document(name: &str) -> Vec<u8> {
    fs::read(fixture("documents").join(name)).unwrap()
}

/// One part of what the release answered.
fn answer(name: &str) -> Value {
    serde_json::from_str::<Value>(&text("answers.json")).unwrap().get(name).expect(name).clone()
}

fn directory_with(files: &[PathBuf]) -> TempDir {
    let directory = TempDir::new().unwrap();
    for file in files {
        fs::write(directory.path().join(file.file_name().unwrap()), fs::read(file).unwrap()).unwrap();
    }
    directory
}

/// A server on a copy of the released SQLite database.
async fn on_sqlite() -> Server {
    let directory = directory_with(&[fixture("alerts.db")]);
    let database = format!("sqlite:{}", directory.path().join("alerts.db").display());
    Server::launch_in(directory, &text("database.toml"), Some(database)).await
}

/// The alert of a record, as JSON.
async fn alert_of(server: &Server, id: &str) -> Value {
    let reply = server.get(&format!("/api/v1/cap/{id}")).await.expect(200);
    serde_json::to_value(Alert::from_bytes(&reply.body).unwrap()).unwrap()
}

/// Equality, except that an object may have gained keys since the release.
#[track_caller]
fn assert_keeps(now: &Value, released: &Value, place: &str) {
    match (now, released) {
        (Value::Object(_), Value::Object(fields)) => {
            for (key, value) in fields {
                let place = format!("{place}/{key}");
                assert!(now.get(key).is_some(), "{place} is missing from {now}");
                assert_keeps(&now[key], value, &place);
            }
        }
        (Value::Array(items), Value::Array(released_items)) if items.len() == released_items.len() => {
            for (index, (item, released_item)) in items.iter().zip(released_items).enumerate() {
                assert_keeps(item, released_item, &format!("{place}/{index}"));
            }
        }
        _ => assert_eq!(now, released, "{place}"),
    }
}
