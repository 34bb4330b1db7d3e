use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::{Arc, Mutex};
use std::time::Instant;

use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader};
use tokio::net::{TcpListener, TcpStream};

use super::{free_address, until};

#[derive(Default)]
struct Page {
    /// `None` is a server error.
    body: Option<Arc<[u8]>>,
    etag: String,
    requests: Vec<Instant>,
}

/// Other publishers' feeds, on loopback. They keep connections open, and answer conditional requests.
#[derive(Clone)]
pub struct Feeds {
    address: String,
    pages: Arc<Mutex<HashMap<String, Page>>>,
}

impl Feeds {
    pub async fn start() -> Self {
        let feeds = Self { address: free_address(), pages: Arc::default() };
        let (listener, server) = (TcpListener::bind(&feeds.address).await.unwrap(), feeds.clone());
        tokio::spawn(async move {
            loop {
                tokio::spawn(server.clone().converse(listener.accept().await.unwrap().0));
            }
        });
        feeds
    }

    async fn converse(self, mut socket: TcpStream) -> Option<()> {
        let (input, mut output) = socket.split();
        let mut lines = BufReader::new(input).lines();
        loop {
            let path = lines.next_line().await.ok()??.split([' ', '?']).nth(1)?[1..].to_owned();
            let mut known = String::new();
            while let Some(line) = lines.next_line().await.ok()?.filter(|line| !line.is_empty()) {
                known.extend(line.strip_prefix("if-none-match: "));
            }
            output.write_all(&self.answer(path, &known)).await.ok()?;
        }
    }

    fn answer(&self, path: String, known: &str) -> Vec<u8> {
        let mut pages = self.pages.lock().unwrap();
        let Page { body, etag, requests } = pages.entry(path).or_default();
        requests.push(Instant::now());
        match body {
            None => b"HTTP/1.1 500 Broken\r\ncontent-length: 0\r\n\r\n".to_vec(),
            Some(_) if etag == known => b"HTTP/1.1 304 Same\r\n\r\n".to_vec(),
            Some(body) => {
                let head = format!("HTTP/1.1 200 OK\r\netag: {etag}\r\ncontent-length: {}\r\n\r\n", body.len());
                [head.as_bytes(), body].concat()
            }
        }
    }

    pub fn url(&self, path: &str) -> String {
        format!("http://{}/{path}", self.address)
    }

    /// The `[[sources]]` table of the feed at `name`, which is asked each second.
    pub fn source(&self, name: &str, more: &str) -> String {
        format!("[[sources]]\nname = '{name}'\nurl = '{}'\ninterval_seconds = 1\n{more}\n", self.url(name))
    }

    pub fn put(&self, path: &str, body: impl AsRef<[u8]>) {
        let etag = format!("\"{}\"", BuildHasherDefault::<DefaultHasher>::default().hash_one(body.as_ref()));
        let mut pages = self.pages.lock().unwrap();
        let page = pages.entry(path.to_owned()).or_default();
        (page.body, page.etag) = (Some(body.as_ref().into()), etag);
    }

    pub fn fail(&self, path: &str) {
        self.pages.lock().unwrap().get_mut(path).unwrap().body = None;
    }

    /// An Atom feed at `name` that links to each document. Returns their paths.
    pub fn list(&self, name: &str, documents: &[impl ToString]) -> Vec<String> {
        let mut paths = Vec::new();
        for document in documents.iter().map(ToString::to_string) {
            paths.push(format!("{name}/{}.xml", BuildHasherDefault::<DefaultHasher>::default().hash_one(&document)));
            self.put(paths.last().unwrap(), document);
        }
        let head = |id: &str| format!("<id>{id}</id><title>Alerts</title><updated>2026-01-01T00:00:00Z</updated>");
        let entry =
            |url: String| format!(r#"<entry>{}<link type="application/cap+xml" href="{url}"/></entry>"#, head(&url));
        let entries: String = paths.iter().map(|path| entry(self.url(path))).collect();
        self.put(name, format!(r#"<feed xmlns="http://www.w3.org/2005/Atom">{}{entries}</feed>"#, head("urn:a:b")));
        paths
    }

    pub fn requests(&self, path: &str) -> Vec<Instant> {
        self.pages.lock().unwrap().get(path).map_or(Vec::new(), |page| page.requests.clone())
    }

    /// Waits until a round that began after now has ended.
    pub async fn round(&self, name: &str) {
        let before = self.requests(name).len();
        until("a round", async || self.requests(name).len() >= before + 2).await;
    }
}
