//! One source's requests: redirects, limits, and what the server asks of us.

use crate::follow::client::{Client, Trust, lock};
use crate::follow::error::{Error, Kind, innermost};
use crate::follow::gate::Gate;
use crate::follow::network::{Reach, Zone, host};
use crate::follow::source::Source;
use cap_validate::DateTime;
use reqwest::header::{self, HeaderMap, HeaderName, HeaderValue};
use reqwest::{Response, Url};
use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Duration;
use tokio::time::{Instant, timeout};

/// One source's documents at a time, and with the slow ones. Fewer than a host's, which others share.
pub const FOR_A_SOURCE: (usize, usize) = (4, 12);
const MOST_REDIRECTS: usize = 5;
/// A whole answer may take this many times the source's timeout.
const TIMEOUTS_FOR_AN_ANSWER: u32 = 6;
/// For a 429 that names no time, and for any that names too long a one.
const PAUSES: (Duration, Duration) = (Duration::from_secs(5), Duration::from_secs(3600));

pub struct Fetcher {
    pub client: Client,
    pub source: Source,
    pub trust: Arc<Trust>,
    pub documents: Gate,
    /// Whether its last listing, and its last document, got no answer in time.
    has_hung: [AtomicBool; 2],
    /// The hosts that asked for a pause. Sources that only share a host with this one go on.
    pauses: Mutex<HashMap<String, Instant>>,
}

#[derive(Clone)]
pub struct Request {
    pub url: Url,
    pub reach: Reach,
    pub accept: &'static str,
    /// Only what the reader unpacks itself may come packed.
    pub takes_gzip: bool,
    pub limit: usize,
    pub is_document: bool,
    /// The headers that make it conditional.
    pub validators: HeaderMap,
}

pub struct Answer {
    /// Where it was in the end, and the reach of its links.
    pub url: Url,
    pub reach: Reach,
    pub validators: HeaderMap,
    /// The server's clock.
    pub date: Option<DateTime>,
    /// `None` if it has not changed.
    pub body: Option<Vec<u8>>,
}

impl Fetcher {
    pub fn new(client: &Client, source: Source) -> Result<Arc<Self>, Error> {
        let is_sensible = |time: Duration| !time.is_zero() && time <= Duration::from_secs(366 * 86_400);
        if !is_sensible(source.interval) || !is_sensible(source.timeout) {
            return Err(Error::new("the interval and the timeout must be more than zero, and at most a year"));
        }
        let (trust, documents) = (client.trust(&source.certificates)?, Gate::new(FOR_A_SOURCE.0, FOR_A_SOURCE.1));
        Ok(Arc::new(Self {
            client: client.clone(),
            source,
            trust,
            documents,
            has_hung: Default::default(),
            pauses: Mutex::default(),
        }))
    }

    /// For a feed, or whatever else a source itself gives.
    pub fn listing(&self, url: Url, reach: Reach) -> Request {
        let accept = "application/cap+xml, application/atom+xml, application/rss+xml, */*;q=0.8";
        let limit = self.client.limits().feed_bytes;
        Request { url, reach, accept, takes_gzip: true, limit, is_document: false, validators: HeaderMap::new() }
    }

    /// For one alert.
    pub fn document(&self, url: Url, reach: Reach) -> Request {
        let accept = "application/cap+xml, application/xml;q=0.9, text/xml;q=0.9, */*;q=0.5";
        Request { accept, is_document: true, limit: self.client.limits().alert_bytes, ..self.listing(url, reach) }
    }

    pub fn paused_until(&self, url: &Url) -> Option<Instant> {
        let mut pauses = lock(&self.pauses);
        pauses.retain(|_, until| *until > Instant::now());
        pauses.get(host(url)).copied()
    }

    pub async fn get(&self, mut request: Request) -> Result<Answer, Error> {
        let first = request.url.clone();
        for _ in 0..=MOST_REDIRECTS {
            if !matches!(request.url.scheme(), "http" | "https") {
                return Err(Error::at(&request.url, "only http and https are fetched"));
            }
            let admitted = self.client.network().admit_literal(&request.url, request.reach);
            admitted.map_err(|cause| Error::at(&request.url, cause))?;
            let (url, has_hung) = (request.url.clone(), &self.has_hung[usize::from(request.is_document)]);
            // Listings, documents, and the requests of sources that hang, each queue apart.
            let queue = if has_hung.load(Relaxed) { 2 } else { u8::from(request.is_document) };
            let gate = self.client.gate(&format!("{} {queue}", url.origin().ascii_serialization()));
            let time = self.source.timeout * TIMEOUTS_FOR_AN_ANSWER;
            // A timer starts when it is made, and the wait at the gate is not the server's doing.
            let timed = async { (Instant::now(), timeout(time, Box::pin(self.step(&mut request))).await) };
            let (started, step) = gate.pass(timed).await;
            has_hung.store(started.elapsed() >= self.source.timeout, Relaxed);
            if let Some(answer) = step.map_err(|_| Error::at(&url, format_args!("the answer took over {time:?}")))?? {
                return Ok(answer);
            }
        }
        Err(Error::at(&first, format_args!("it redirects more than {MOST_REDIRECTS} times")))
    }

    /// `None` after a redirect, which `request` then follows.
    async fn step(&self, request: &mut Request) -> Result<Option<Answer>, Error> {
        let response = self.send(request).await?;
        let (status, headers, url) = (response.status(), response.headers(), request.url.clone());
        if !self.source.allow_private_links {
            let zone = response.remote_addr().map_or(Zone::Public, |peer| self.client.network().zone(peer.ip()));
            request.reach = request.reach.after(zone);
        }
        let (date, validators) = (time_in(headers, header::DATE), validators(headers));
        let refusal = || Error::at(&url, format_args!("the server answered {status}"));
        let body = match status.as_u16() {
            200 | 203 => Some(self.body(response, request).await?),
            304 if !request.validators.is_empty() => None,
            301 | 302 | 303 | 307 | 308 => {
                let location = headers.get(header::LOCATION).map(|value| String::from_utf8_lossy(value.as_bytes()));
                request.url = location.and_then(|location| url.join(&location).ok()).ok_or_else(refusal)?;
                return Ok(None);
            }
            404 | 410 => return Err(refusal().of_kind(Kind::Missing)),
            code => {
                if let Some(pause) = retry_after(headers, date).or((code == 429).then_some(PAUSES.0)) {
                    lock(&self.pauses).insert(host(&url).to_owned(), Instant::now() + pause.min(PAUSES.1));
                }
                return Err(refusal());
            }
        };
        Ok(Some(Answer { url, reach: request.reach, validators, date, body }))
    }

    async fn send(&self, request: &Request) -> Result<Response, Error> {
        if self.paused_until(&request.url).is_some() {
            return Err(Error::at(&request.url, "the server asked for a pause").of_kind(Kind::Deferred));
        }
        let (mut url, own) = (request.url.clone(), &self.source.url);
        if url.origin() == own.origin() && url.username().is_empty() && url.password().is_none() {
            // The HTTP client moves these into a header.
            let _ = (url.set_username(own.username()), url.set_password(own.password()));
        }
        let mut headers = request.validators.clone();
        headers.insert(header::ACCEPT, HeaderValue::from_static(request.accept));
        let encoding = if request.takes_gzip { "gzip" } else { "identity" };
        headers.insert(header::ACCEPT_ENCODING, HeaderValue::from_static(encoding));
        let http = self.client.http(&self.trust, request.reach)?;
        self.wait(&request.url, "", http.get(url).headers(headers).send()).await
    }

    async fn body(&self, mut response: Response, Request { url, limit, .. }: &Request) -> Result<Vec<u8>, Error> {
        let too_large = || Error::at(url, format_args!("the answer is over the limit of {limit} bytes"));
        if response.content_length().is_some_and(|length| length > *limit as u64) {
            return Err(too_large());
        }
        let mut body = Vec::new();
        while let Some(chunk) = self.wait(url, "the answer is cut short: ", response.chunk()).await? {
            if body.len() + chunk.len() > *limit {
                return Err(too_large());
            }
            body.extend_from_slice(&chunk);
        }
        Ok(body)
    }

    async fn wait<T>(&self, url: &Url, lead: &str, work: impl Future<Output = reqwest::Result<T>>) -> Result<T, Error> {
        let cause = match timeout(self.source.timeout, work).await {
            Ok(Ok(value)) => return Ok(value),
            Ok(Err(error)) => innermost(&error.without_url()),
            Err(_) => format!("the server was silent for {:?}", self.source.timeout),
        };
        Err(Error::at(url, format_args!("{lead}{cause}")))
    }
}

fn time_in(headers: &HeaderMap, name: HeaderName) -> Option<DateTime> {
    cap_validate::chrono::DateTime::parse_from_rfc2822(headers.get(name)?.to_str().ok()?).ok().map(Into::into)
}

fn validators(headers: &HeaderMap) -> HeaderMap {
    // What changed in this very second may change again in it, and would then look unchanged.
    let times = time_in(headers, header::LAST_MODIFIED).zip(time_in(headers, header::DATE));
    let modified = headers.get(header::LAST_MODIFIED).filter(|_| times.is_none_or(|(modified, now)| modified < now));
    let pairs = [(header::IF_NONE_MATCH, headers.get(header::ETAG)), (header::IF_MODIFIED_SINCE, modified)];
    // Copied, since a header's own bytes would keep the connection's whole buffer alive.
    let copy = |value: &HeaderValue| HeaderValue::from_bytes(value.as_bytes()).ok();
    pairs.into_iter().filter_map(|(name, value)| Some((name, copy(value?)?))).collect()
}

fn retry_after(headers: &HeaderMap, date: Option<DateTime>) -> Option<Duration> {
    let seconds = headers.get(header::RETRY_AFTER)?.to_str().ok()?.trim().parse().ok();
    seconds.map(Duration::from_secs).or_else(|| {
        let until = time_in(headers, header::RETRY_AFTER)?;
        (until.to_chrono() - date.unwrap_or_else(DateTime::now).to_chrono()).to_std().ok()
    })
}
