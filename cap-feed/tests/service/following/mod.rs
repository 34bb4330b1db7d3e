//! Following other publishers' sources, which are mocks on loopback.

mod ending;
mod health;
mod intake;
mod restarts;

use serde_json::Value;

use crate::support::{Server, until};

const NONE: [&str; 0] = [];
const BY_ABSENCE: &str = "ends_when_absent = true";

/// The properties of what is in force, by identifier.
async fn active(server: &Server, query: &str) -> Vec<Value> {
    let features = server.get(&format!("/api/v1/active?{query}")).await.expect(200).json()["features"].take();
    let mut all: Vec<_> = features.as_array().unwrap().iter().map(|feature| feature["properties"].clone()).collect();
    all.sort_by_key(|one| one["identifier"].to_string());
    all
}

async fn in_force(server: &Server, query: &str) -> Vec<String> {
    active(server, query).await.iter().map(|one| one["identifier"].as_str().unwrap().to_owned()).collect()
}

async fn comes_to(server: &Server, identifiers: &[&str]) {
    until(&format!("{identifiers:?} in force"), async || in_force(server, "").await == identifiers).await;
}

fn path_of(server: &Server, alert: &Value) -> String {
    alert["url"].as_str().unwrap().replace(&server.url(""), "")
}

async fn health(server: &Server) -> Vec<Value> {
    server.get("/api/v1/sources").await.expect(200).json()["sources"].as_array().unwrap().clone()
}
