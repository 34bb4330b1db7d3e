//! One look at a source that keeps each document whole, with the findings about the feed itself.

use crate::Part;
use crate::follow::client::Client;
use crate::follow::error::{Error, shown};
use crate::follow::fetch::{FOR_A_SOURCE, Fetcher, Request};
use crate::follow::listing::check_next;
use crate::follow::network::{Reach, Zone};
use crate::follow::protocol::Window;
use crate::follow::reading::Body;
use crate::follow::source::Source;
use reqwest::Url;
use std::collections::{HashSet, VecDeque};
use std::sync::Arc;
use std::time::Duration;

/// What was at one address.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fetched {
    /// The address, without any secret.
    pub address: String,
    /// Whether an entry linked to it. Otherwise it is the source itself, or one of its pages.
    pub is_linked: bool,
    /// Its documents.
    pub parts: Vec<Part>,
    /// Why there are none, or why a NINA alert lacks its shapes.
    pub error: Option<Error>,
}

impl Fetched {
    fn failed(address: String, is_linked: bool, error: Error) -> Self {
        Self { address, is_linked, parts: Vec::new(), error: Some(error) }
    }
}

/// Fetches a source once. With `follows_links`, its further pages come next, and then what they link to.
pub async fn read(client: &Client, source: &Source, follows_links: bool) -> Result<Vec<Fetched>, Error> {
    if source.is_stream() {
        return Err(Error::at(&source.url, "a stream has no end, so it can only be watched"));
    }
    let fetcher = Fetcher::new(client, source.clone())?;
    let first = Window::ipaws(&source.url).map_or_else(|| source.url.clone(), |window| window.url());
    let accept = Window::nws_cancels(&first).map(|_| Window::NWS_ACCEPT);
    let (mut all, mut links, mut visited) = (Vec::new(), Vec::new(), Vec::new());
    let mut next = Some((first, Reach::Anywhere));
    while let Some((url, reach)) = next.take() {
        let mut request = fetcher.listing(url.clone(), reach);
        request.accept = accept.unwrap_or(request.accept);
        let (page, base) = fetch(&fetcher, request, false).await;
        visited.push(url);
        let mut stop = None;
        if let Some((base, reach)) = base.filter(|_| follows_links) {
            let documents = || page.parts.iter().map(|part| &part.document);
            let join = |link: &str| base.join(link).map_err(|cause| no_url(&page.address, cause));
            links.extend(documents().flat_map(|document| document.links()).map(|link| Ok((join(link)?, reach))));
            let is_empty = documents().all(|document| document.alerts().is_empty() && document.links().is_empty());
            let further = documents().find_map(|document| document.next_page()).map(join);
            let further = further.filter(|url| !(is_empty && url.as_ref().ok() == visited.last()));
            match further.map(|url| url.and_then(|url| check_next(visited.iter(), &url).map(|()| url))).transpose() {
                Ok(url) => next = url.map(|url| (url, reach)),
                Err(error) => stop = Some(Fetched::failed(page.address.clone(), false, error)),
            }
        }
        all.extend([page].into_iter().chain(stop));
    }
    all.extend(fetch_links(&fetcher, links).await);
    Ok(all)
}

/// Fetches the links of a document that came from no server, such as a file. So it has no address to go by.
pub async fn read_links(client: &Client, links: &[String], allow_private_links: bool) -> Result<Vec<Fetched>, Error> {
    let nowhere = Url::parse("about:blank").map_err(Error::new)?;
    let fetcher = Fetcher::new(client, Source { allow_private_links, ..Source::at(nowhere, Duration::from_secs(20)) })?;
    let reach = if allow_private_links { Reach::Anywhere } else { Reach::From(Zone::Public) };
    let parse = |(link, number): (&String, usize)| {
        Ok((Url::parse(link).map_err(|cause| no_url(&format!("link {number}"), cause))?, reach))
    };
    Ok(fetch_links(&fetcher, links.iter().zip(1..).map(parse).collect()).await)
}

fn no_url(place: &str, cause: impl std::fmt::Display) -> Error {
    Error::new(format_args!("{place}: a link is no URL: {cause}"))
}

/// Each once, a few at a time, and in their order.
async fn fetch_links(fetcher: &Arc<Fetcher>, links: Vec<Result<(Url, Reach), Error>>) -> Vec<Fetched> {
    let (mut seen, mut tasks, mut all) = (HashSet::new(), tokio::task::JoinSet::new(), Vec::new());
    let mut queue = VecDeque::new();
    for (place, link) in links.into_iter().enumerate() {
        match link {
            Ok((url, reach)) => queue.extend(seen.insert(url.clone()).then_some((place, url, reach))),
            Err(error) => all.push((place, Fetched::failed(String::new(), true, error))),
        }
    }
    loop {
        while tasks.len() < FOR_A_SOURCE.1
            && let Some((place, url, reach)) = queue.pop_front()
        {
            let fetcher = fetcher.clone();
            tasks.spawn(async move {
                (place, fetcher.documents.pass(fetch(&fetcher, fetcher.document(url, reach), true)).await.0)
            });
        }
        let Some(done) = tasks.join_next().await else { break };
        let broken = |_| (usize::MAX, Fetched::failed(String::new(), true, Error::new("fetching was broken off")));
        all.push(done.unwrap_or_else(broken));
    }
    all.sort_by_key(|(place, _)| *place);
    all.into_iter().map(|(_, fetched)| fetched).collect()
}

/// Also gives the base and the reach of its links.
async fn fetch(fetcher: &Fetcher, request: Request, is_linked: bool) -> (Fetched, Option<(Url, Reach)>) {
    let address = shown(&request.url);
    let read = async {
        let body = Body::fetch(fetcher, request).await?;
        Ok(((body.url.clone(), body.reach), body.parts(fetcher, |parts| parts).await?))
    };
    match read.await {
        Ok((base, (parts, error))) => (Fetched { address, is_linked, parts, error }, Some(base)),
        Err(error) => (Fetched::failed(address, is_linked, error), None),
    }
}
