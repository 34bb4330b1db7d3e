//! Fetches an alert that a NAADS heartbeat names and the stream did not bring.

use crate::follow::error::{Error, Kind};
use crate::follow::event::Found;
use crate::follow::fetch::Fetcher;
use crate::follow::network::Reach;
use crate::follow::reading::Body;
use cap_validate::references::Reference;
use reqwest::Url;
use std::sync::Arc;

pub fn hosts(urls: &[String]) -> Result<Vec<Url>, Error> {
    let parse = |url: &String| Url::parse(url).ok().filter(|url| matches!(url.scheme(), "http" | "https"));
    let hosts: Option<_> = urls.iter().map(parse).collect();
    hosts.ok_or_else(|| Error::new("each recovery address must be an http:// or https:// URL"))
}

/// The folder, and the names that the file may have. Clients disagree on a plus, and UTC has two spellings.
fn names(reference: &Reference) -> (String, Vec<String>) {
    let sent = reference.sent.to_string();
    let name =
        |sent: &str, plus| format!("{sent}I{}.xml", reference.identifier).replace(['-', ':'], "_").replace('+', plus);
    let other =
        sent.strip_suffix("-00:00").map_or_else(|| name(&sent, "_"), |time| name(&format!("{time}+00:00"), "p"));
    let mut names = vec![name(&sent, "p"), other];
    names.dedup();
    (sent.chars().take(10).collect(), names)
}

pub async fn recover(fetcher: &Arc<Fetcher>, hosts: &[Url], reference: &Reference) -> Result<Found, Error> {
    let ((folder, names), mut first_error) = (names(reference), None);
    for host in hosts {
        for name in &names {
            let mut url = host.clone();
            if let Ok(mut path) = url.path_segments_mut() {
                path.pop_if_empty().push(&folder).push(name);
            }
            let error = match fetch(fetcher, url, reference).await {
                Ok(found) => return Ok(found),
                Err(error) => error,
            };
            let is_host_at_fault = error.kind != Kind::Missing;
            first_error.get_or_insert(error);
            if is_host_at_fault {
                break;
            }
        }
    }
    Err(first_error.unwrap_or_else(|| Error::new("there is no recovery address")))
}

async fn fetch(fetcher: &Arc<Fetcher>, url: Url, reference: &Reference) -> Result<Found, Error> {
    let body = fetcher.documents.pass(Body::fetch(fetcher, fetcher.document(url.clone(), Reach::Anywhere))).await?;
    let reading = body.read(fetcher, Arc::default()).await?;
    let is_it = |found: &Found| found.report.alert().is_ok_and(|alert| *alert.identifier() == reference.identifier);
    let found = reading.found.into_iter().map(|(_, found)| found).find(is_it);
    found.ok_or_else(|| reading.flaw.map_or_else(|| Error::at(&url, "it is another alert"), |(_, error)| error))
}
