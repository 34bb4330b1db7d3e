//! The core, which publishes any CAP alert. It names none of the parts that stand on it.

mod active;
pub mod cache;
pub mod config;
pub mod connections;
pub mod documents;
pub mod error;
pub mod extract;
pub mod features;
pub mod feeds;
mod gate;
pub mod labeller;
pub mod lane;
mod monitoring;
mod openapi;
pub mod period;
mod ration;
mod routes;
pub mod signatures;
pub mod sources;
mod stream;
pub mod trust;
pub mod view;

use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use anyhow::Result;
use axum::Router;
use futures_util::future::{BoxFuture, join_all};
use tokio::net::TcpListener;
use tokio::sync::Semaphore;
use tokio_util::sync::CancellationToken;

use crate::home::Home;
use crate::keys::Keys;
use crate::store::database::Database;
use crate::store::{Live, Store};
use crate::{files, net};
use config::Config;

/// What every request can reach.
pub struct App {
    pub config: Config,
    /// Where the outside world finds this server, with no final slash.
    pub public_url: String,
    pub store: Arc<Store>,
    pub live: Arc<Live>,
    pub view: Arc<view::View>,
    pub gate: gate::Gate,
    pub ration: ration::Ration,
    pub sources: sources::Sources,
    keys: Keys,
    /// For `/active`.
    lane: lane::Lane,
    documents: lane::Lane,
    feeds: feeds::Feeds,
    events: stream::Events,
    health: monitoring::Health,
    stream_places: Arc<Semaphore>,
    stream_limit: usize,
    counters: monitoring::Counters,
    pub stop: CancellationToken,
}

pub type Shared = axum::extract::State<Arc<App>>;

/// What a part adds to the server.
pub struct Part {
    /// With the part's own state already in them.
    pub routes: Router,
    /// JSON to merge into the OpenAPI document.
    pub openapi: Option<&'static str>,
}

pub struct Server {
    pub address: SocketAddr,
    listener: TcpListener,
    database: Database,
    pub app: Arc<App>,
    parts: Vec<Part>,
    work: Vec<BoxFuture<'static, ()>>,
}

impl Server {
    /// Without a `database`, it keeps one in the data directory.
    pub async fn start(
        config: Config,
        listen: &str,
        database: Option<&str>,
        home: &Home,
        stop: CancellationToken,
    ) -> Result<Self> {
        let (gate, atlas) = (gate::Gate::new(&config.accept)?, view::atlas(&config)?);
        let database = match database {
            Some(url) => Database::from_url(url)?,
            None => {
                files::create_private_dir(&home.data_dir)?;
                Database::sqlite(&home.data_dir.join("alerts.db"))?
            }
        };
        let keys = Keys::load_or_create(home.key_file.as_deref(), &home.data_dir)?;
        let store = Arc::new(Store::open(&database).await?);
        let live = Arc::new(Live::start(store.clone()).await?);
        let view = Arc::new(view::View::new(&config, atlas, store.clone(), live.clone()));

        let listener = net::listen(listen).await?;
        let address = listener.local_addr()?;
        if config.feed.public_url.is_none() && address.ip().is_unspecified() {
            tracing::warn!("feed.public_url is not set, so the links in the feeds will not work from elsewhere");
        }
        let stream_limit = stream::affordable_clients(config.limits.stream_clients);
        let app = App {
            public_url: config.feed.public_url.clone().unwrap_or_else(|| format!("http://{address}")),
            sources: sources::Sources::new(&config.sources),
            config,
            store,
            live,
            view,
            gate,
            ration: Default::default(),
            keys,
            lane: Default::default(),
            documents: Default::default(),
            feeds: Default::default(),
            events: Default::default(),
            health: Default::default(),
            stream_places: Arc::new(Semaphore::new(stream_limit)),
            stream_limit,
            counters: monitoring::Counters::default(),
            stop,
        };
        Ok(Self { address, listener, database, app: Arc::new(app), parts: Vec::new(), work: Vec::new() })
    }

    pub fn add(&mut self, part: Part) {
        self.parts.push(part);
    }

    /// Runs `work` beside the server. It must end soon after `stop`, while the database is still open.
    pub fn add_work(&mut self, work: impl Future<Output = ()> + Send + 'static) {
        self.work.push(Box::pin(work));
    }

    pub fn has_postgres(&self) -> bool {
        self.database.postgres_url().is_some()
    }

    pub async fn run(self) -> Result<()> {
        let Self { listener, database, app, parts, work, .. } = self;
        let router = routes::router(&app, parts)?;
        let follower = app.clone();
        let follow = tokio::spawn(async move {
            tokio::select! {
                error = follower.live.follow(database.postgres_url()) => error,
                never = follower.view.follow() => match never {},
            }
        });
        let following = follow.abort_handle();
        let work = join_all(work.into_iter().map(tokio::spawn));
        tokio::select! {
            () = connections::serve(listener, router, app.config.limits.request_time(), &app.stop) => {}
            error = follow => return Err(error?),
        }
        let _ = tokio::time::timeout(Duration::from_secs(2), work).await;
        following.abort();
        let _ = tokio::time::timeout(Duration::from_secs(2), app.store.close()).await;
        tracing::info!("stopped");
        Ok(())
    }
}
