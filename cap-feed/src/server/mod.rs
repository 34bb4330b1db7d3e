//! `cap-feed serve`: the core, which publishes any CAP alert.

pub mod active;
pub mod cache;
mod connections;
pub mod documents;
pub mod error;
pub mod extract;
pub mod feeds;
mod monitoring;
mod routes;
mod stream;

use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use anyhow::Result;
use tokio::net::TcpListener;
use tokio::sync::Semaphore;
use tokio_util::sync::CancellationToken;

use crate::config::Config;
use crate::database::Database;
use crate::keys::Keys;
use crate::sasmex::Sasmex;
use crate::store::{Live, Store};
use crate::{cli, files, net, pages};

/// What every request can reach.
pub struct App {
    pub config: Config,
    /// Where the outside world finds this server, with no final slash.
    pub public_url: String,
    pub store: Arc<Store>,
    pub live: Live,
    pub sasmex: Sasmex,
    pub pages: pages::State,
    keys: Keys,
    gate: cap_validate::Reader,
    verifier: Option<cap_validate::signature::Verifier>,
    feeds: feeds::Feeds,
    standing: active::Standing,
    stream_places: Arc<Semaphore>,
    stream_limit: usize,
    counters: monitoring::Counters,
    stop: CancellationToken,
}

pub type Shared = axum::extract::State<Arc<App>>;

pub struct Server {
    pub address: SocketAddr,
    listener: TcpListener,
    database: Database,
    app: Arc<App>,
}

impl Server {
    pub async fn start(options: &cli::Serve, stop: CancellationToken) -> Result<Self> {
        let config = options.config.as_deref().map(Config::load).transpose()?.unwrap_or_default();
        let gate = documents::gate(&config.accept)?;
        let verifier = crate::signatures::verifier(&config.accept)?;
        let sasmex = Sasmex::new(&config)?;
        let home = &options.home;
        let database = match &options.database {
            Some(url) => Database::from_url(url)?,
            None => {
                files::create_private_dir(&home.data_dir)?;
                Database::sqlite(&home.data_dir.join("alerts.db"))?
            }
        };
        let keys = Keys::load_or_create(home.key_file.as_deref(), &home.data_dir)?;
        let store = Arc::new(Store::open(&database).await?);
        let live = Live::start(store.clone()).await?;

        let listener = net::listen(&options.listen).await?;
        let address = listener.local_addr()?;
        if config.feed.public_url.is_none() && address.ip().is_unspecified() {
            tracing::warn!("feed.public_url is not set, so the links in the feeds will not work from elsewhere");
        }
        let stream_limit = stream::affordable_clients(config.limits.stream_clients);
        let app = App {
            public_url: config.feed.public_url.clone().unwrap_or_else(|| format!("http://{address}")),
            config,
            store,
            live,
            sasmex,
            pages: pages::State::default(),
            keys,
            gate,
            verifier,
            feeds: feeds::Feeds::default(),
            standing: active::Standing::default(),
            stream_places: Arc::new(Semaphore::new(stream_limit)),
            stream_limit,
            counters: monitoring::Counters::default(),
            stop,
        };
        tracing::info!(%address, seismic_status = %app.config.issuer.status, "listening");
        Ok(Self { address, listener, database, app: Arc::new(app) })
    }

    pub async fn run(self) -> Result<()> {
        let Self { listener, database, app, .. } = self;
        let follower = app.clone();
        let follow = tokio::spawn(async move { follower.live.follow(database.postgres_url()).await });
        let following = follow.abort_handle();
        tokio::select! {
            () = connections::serve(listener, routes::router(&app), app.config.limits.request_time(), &app.stop) => {}
            error = follow => return Err(error?),
        }
        following.abort();
        let _ = tokio::time::timeout(Duration::from_secs(2), app.store.close()).await;
        tracing::info!("stopped");
        Ok(())
    }
}
