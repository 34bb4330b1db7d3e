//! URLs as inputs. Nothing here is set up until one is fetched.

use crate::status::Failure;
use cap_sources::follow::{self, Client, Fetched, Source};
use cap_validate::Reader;
use clap::Args;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use tokio::runtime::Runtime;

#[derive(Args)]
#[group(skip)]
pub struct Options {
    /// Let links and redirects lead to private, loopback and link-local addresses
    #[arg(long)]
    allow_private_links: bool,
    /// Trust the certificates in this PEM file too, for a URL and its links
    #[arg(long, value_name = "FILE")]
    certificates: Option<PathBuf>,
    /// The User-Agent to send. Some services want a contact in it
    #[arg(long, value_name = "TEXT", default_value = concat!("cap/", env!("CARGO_PKG_VERSION")))]
    user_agent: String,
    #[arg(skip)]
    started: OnceLock<Result<(Runtime, Client), String>>,
}

/// The input as a URL, if it starts like one. `./` in front makes it a file's name.
pub fn url(input: &Path) -> Option<&str> {
    let is_scheme = |text: &str| text.len() > 1 && text.bytes().all(|byte| byte.is_ascii_alphabetic());
    input.to_str().filter(|text| text.split_once("://").is_some_and(|(scheme, _)| is_scheme(scheme)))
}

impl Options {
    /// A command has one reader, so the first call's serves for all.
    pub fn start(&self, reader: &Reader) -> Result<&(Runtime, Client), Failure> {
        let started = self.started.get_or_init(|| {
            let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
            let client = Client::new(&self.user_agent, reader.clone()).map_err(|error| error.to_string())?;
            Ok((runtime.map_err(|error| format!("the network cannot be used: {error}"))?, client))
        });
        started.as_ref().map_err(Failure::usage)
    }

    pub fn source(&self, url: &str) -> Result<Source, Failure> {
        let mut source = Source::new(url).map_err(Failure::usage)?;
        source.allow_private_links = self.allow_private_links;
        if let Some(path) = &self.certificates {
            source.certificates = std::fs::read(path).map_err(|error| Failure::file(path, &error))?;
        }
        Ok(source)
    }

    pub fn read(&self, reader: &Reader, url: &str, follows_links: bool) -> Result<Vec<Fetched>, Failure> {
        let (source, (runtime, client)) = (self.source(url)?, self.start(reader)?);
        runtime.block_on(follow::read(client, &source, follows_links)).map_err(Failure::usage)
    }

    pub fn read_links(&self, reader: &Reader, links: &[String]) -> Result<Vec<Fetched>, Failure> {
        if links.is_empty() {
            return Ok(Vec::new());
        }
        let (runtime, client) = self.start(reader)?;
        runtime.block_on(follow::read_links(client, links, self.allow_private_links)).map_err(Failure::usage)
    }
}
