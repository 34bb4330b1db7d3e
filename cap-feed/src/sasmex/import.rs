//! `cap-feed import`: carrying the old service's records over.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use cap_validate::printable;
use serde::Deserialize;
use serde_json::Value;

use super::options::Import;
use crate::client::{Answer, Client};
use crate::files;

pub async fn run(options: &Import) -> Result<ExitCode> {
    let client = Client::new(&options.api)?;
    let from = options.from.as_str();
    let is_url = from.starts_with("http://") || from.starts_with("https://");
    let listed = if is_url { fetch(from).await? } else { read(Path::new(from))? };

    let mut records = Vec::new();
    for record in listed {
        flatten(record, &mut records);
    }
    let mut seen = HashSet::new();
    records.retain(|record| seen.insert(record.to_string()));
    records.sort_by(|one, other| one["time"].as_str().cmp(&other["time"].as_str()));

    let Tally { new, known, refused } = post_all(&client, records).await?;
    for (record, reason) in &refused {
        writeln!(io::stderr(), "{}", printable(format!("refused {record}: {reason}")))?;
    }
    writeln!(io::stdout(), "{new} imported, {known} already there, {} refused", refused.len())?;
    Ok(if refused.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

#[derive(Deserialize)]
struct Page {
    alerts: Vec<Value>,
    next: Option<u64>,
    count: usize,
}

/// Every page of a service's list.
async fn fetch(address: &str) -> Result<Vec<Value>> {
    let site = address.trim_end_matches('/');
    let site = site.strip_suffix("/api/v1").unwrap_or(site);
    let mut http = reqwest::Client::builder().timeout(Duration::from_secs(60)).no_proxy();
    if site.starts_with("http://") {
        // Plain HTTP must work on a machine with no certificate store.
        http = http.tls_certs_only([]);
    }
    let http = http.build().context("cannot set up the HTTP client")?;

    let (mut records, mut number) = (Vec::new(), 1);
    loop {
        let url = format!("{site}/api/v1/alerts/?page={number}");
        let body = http.get(&url).send().await?.error_for_status()?.bytes().await?;
        let page: Page = serde_json::from_slice(&body).with_context(|| format!("{url} is not a page of records"))?;
        let next = page.next.filter(|&next| next > number && !page.alerts.is_empty());
        records.extend(page.alerts);
        let Some(next) = next else {
            // Pages shift when a record arrives meanwhile, and one may then be on none of them.
            let found = records.iter().map(Value::to_string).collect::<HashSet<_>>().len();
            ensure!(found >= page.count, "{site} has {} records, but its pages gave {found}; try again", page.count);
            return Ok(records);
        };
        number = next;
    }
}

/// The records of a file that holds pages, arrays or records, one after another.
fn read(file: &Path) -> Result<Vec<Value>> {
    let text = files::read_text(file)?;
    let mut records = Vec::new();
    for value in serde_json::Deserializer::from_str(text.trim_start_matches('\u{feff}')).into_iter::<Value>() {
        let mut value = value.with_context(|| format!("{file:?} is not JSON"))?;
        match value.get_mut("alerts").map(Value::take).unwrap_or(value) {
            Value::Array(listed) => records.extend(listed),
            record => records.push(record),
        }
    }
    Ok(records)
}

/// Adds the records nested in `record`'s references, and then `record` with their ids in their place.
fn flatten(mut record: Value, records: &mut Vec<Value>) {
    if let Some(Value::Array(references)) = record.get_mut("references") {
        for reference in references {
            if let Some(id) = reference.get("id").cloned() {
                flatten(std::mem::replace(reference, id), records);
            }
        }
    }
    records.push(record);
}

#[derive(Default)]
struct Tally {
    new: usize,
    known: usize,
    refused: Vec<(Value, String)>,
}

async fn post_all(client: &Client, mut records: Vec<Value>) -> Result<Tally> {
    let mut tally = Tally::default();
    loop {
        // An update may be dated before what it references, and then needs another round.
        let (tried, mut too_early) = (records.len(), Vec::new());
        for record in records {
            match client.post_record(serde_json::to_vec(&record)?).await? {
                Answer::Stored { is_new: true, .. } => tally.new += 1,
                Answer::Stored { .. } => tally.known += 1,
                Answer::Refused(refusal) if refusal.field.as_deref() == Some("references") => {
                    too_early.push((record, refusal.message));
                }
                Answer::Refused(refusal) => tally.refused.push((record, refusal.message)),
            }
        }
        if too_early.len() == tried {
            tally.refused.extend(too_early);
            return Ok(tally);
        }
        records = too_early.into_iter().map(|(record, _)| record).collect();
    }
}
