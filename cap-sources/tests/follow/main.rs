//! Following, against mocks on loopback. No name resolves but those of the stand-in resolver.

mod issuers;
mod links;
mod losses;
mod manners;
mod misbehaviours;
mod mock;
mod naads;

use cap_sources::follow::{Client, Event, Follower, Found, Source};
use cap_validate::v1dot2::Alert;
use cap_validate::{Policy, Reader};
use mock::Mock;
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer};
use std::net::TcpStream;
use std::sync::Arc;
use std::time::Duration;

/// A loopback address that the client takes for a public one.
const PUBLIC: &str = "127.0.0.2";
const NONE: [&str; 0] = [];
/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(30);

fn client_with(reader: Reader) -> Client {
    let (local, public) = ("127.0.0.1".parse().unwrap(), PUBLIC.parse().unwrap());
    Client::with_stand_ins(reader, &[("feed.test", local), ("public.test", public)], &[public]).unwrap()
}

fn client() -> Client {
    client_with(Reader::new().policy(Policy::Salvage))
}

fn source(url: &str) -> Source {
    let mut source = Source::new(url).unwrap();
    source.interval = Duration::from_millis(10);
    source
}

fn follow_with(url: &str, set: impl FnOnce(&mut Source)) -> Follower {
    let mut source = source(url);
    set(&mut source);
    Follower::new(&client(), source, None).unwrap()
}

fn follow(url: &str) -> Follower {
    follow_with(url, |_| ())
}

fn follow_absences(url: &str) -> Follower {
    follow_with(url, |source| source.ends_when_absent = true)
}

/// A mock with this at `/feed`.
fn serving(feed: impl AsRef<[u8]>) -> (Mock, String) {
    let mock = Mock::new();
    mock.put("/feed", feed);
    let url = mock.url("/feed");
    (mock, url)
}

fn hang(_: &mock::Request) -> Vec<u8> {
    std::thread::sleep(PATIENCE * 2);
    Vec::new()
}

fn key_file(name: &str) -> Vec<u8> {
    std::fs::read(format!("../tests/keys/{name}")).unwrap()
}

fn tls(socket: TcpStream, certificate: &str) -> rustls::StreamOwned<rustls::ServerConnection, TcpStream> {
    #[allow(deprecated, reason = "it is the provider that the client has")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let chain = vec![CertificateDer::from_pem_slice(&key_file(certificate)).unwrap()];
    let config = rustls::ServerConfig::builder_with_provider(provider).with_safe_default_protocol_versions().unwrap();
    let key = PrivateKeyDer::from_pem_slice(&key_file("server.key")).unwrap();
    let config = config.with_no_client_auth().with_single_cert(chain, key).unwrap();
    rustls::StreamOwned::new(rustls::ServerConnection::new(Arc::new(config)).unwrap(), socket)
}

#[derive(Debug)]
struct Outcome {
    found: Vec<Found>,
    /// Empty if there was none.
    error: String,
    is_changed: bool,
    listed: Option<Vec<String>>,
}

fn identifier(found: &Found) -> &str {
    found.report.alert().map_or("refused", |alert| alert.identifier().as_str())
}

impl Outcome {
    fn identifiers(&self) -> Vec<&str> {
        let mut identifiers: Vec<_> = self.found.iter().map(identifier).collect();
        identifiers.sort_unstable();
        identifiers
    }

    fn first(&self) -> Alert {
        self.found[0].report.alert().unwrap().clone().into_latest()
    }

    #[track_caller]
    fn gave(&self, identifiers: &[&str]) -> &Self {
        assert_eq!((self.identifiers(), &*self.error), (identifiers.to_vec(), ""));
        self
    }

    #[track_caller]
    fn failed(&self, cause: &str) -> &Self {
        assert!(self.error.contains(cause) && self.listed.is_none(), "expected {cause:?} in {self:?}");
        self
    }

    #[track_caller]
    fn lists(&self, identifiers: &[&str]) {
        assert_eq!(self.listed.as_ref().expect(&self.error), identifiers);
    }
}

async fn next(follower: &mut Follower) -> Event {
    tokio::time::timeout(PATIENCE, follower.next()).await.unwrap()
}

async fn next_found(follower: &mut Follower) -> Found {
    loop {
        if let Event::Found(mut found) = next(follower).await {
            assert_eq!(found.len(), 1);
            return found.remove(0);
        }
    }
}

async fn round(follower: &mut Follower) -> Outcome {
    let mut found = Vec::new();
    loop {
        match next(follower).await {
            Event::Found(more) => found.extend(more),
            Event::Round(round) => {
                let error = round.error.map(|error| error.to_string()).unwrap_or_default();
                let listed = round.listed.map(|listed| listed.iter().map(|one| one.identifier.to_string()).collect());
                return Outcome { found, error, is_changed: round.is_changed, listed };
            }
        }
    }
}
