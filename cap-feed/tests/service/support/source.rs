use std::process::Command;

use chrono::{NaiveDateTime, SubsecRound, TimeDelta, Utc};
use sqlx::{Connection, SqliteConnection, sqlite::SqliteConnectOptions};
use tempfile::TempDir;
use tokio::io::AsyncWriteExt;
use tokio::net::{TcpListener, TcpStream};

use super::{KEY, PATIENCE, Process, cap_feed};

/// A line for `kind_and_states` such as "1,40/41", `second` seconds after 2023-03-22 14:00.
pub fn quake_line(kind_and_states: &str, second: i64) -> String {
    let time = "2023-03-22T14:00:00".parse::<NaiveDateTime>().unwrap() + TimeDelta::seconds(second);
    format!("84,3,{kind_and_states},41203,{},46237.1234567890\r\n", time.format("%Y/%m/%d,%H:%M:%S"))
}

/// A seismic source that says what the test tells it to.
pub struct Source {
    listener: TcpListener,
    pub link: Option<TcpStream>,
}

impl Source {
    pub async fn new() -> Self {
        Self { listener: TcpListener::bind("127.0.0.1:0").await.unwrap(), link: None }
    }

    pub fn address(&self) -> String {
        self.listener.local_addr().unwrap().to_string()
    }

    pub async fn accept(&mut self) {
        let (link, _) = tokio::time::timeout(PATIENCE, self.listener.accept()).await.unwrap().unwrap();
        link.set_nodelay(true).unwrap();
        self.link = Some(link);
    }

    pub async fn send(&mut self, bytes: impl AsRef<[u8]>) {
        self.link.as_mut().unwrap().write_all(bytes.as_ref()).await.unwrap();
    }
}

/// A generator, connected to a source of its own.
pub struct Generator {
    pub process: Process,
    pub command: Command,
    pub source: Source,
    pub directory: TempDir,
}

impl Generator {
    pub async fn start(api: &str, arguments: &[&str]) -> Self {
        Self::start_in(TempDir::new().unwrap(), api, arguments).await
    }

    /// Starts with `directory` as its data directory.
    pub async fn start_in(directory: TempDir, api: &str, arguments: &[&str]) -> Self {
        let mut source = Source::new().await;
        let mut command = cap_feed("generate");
        command.current_dir(&directory).env("CAP_FEED_API_KEY", KEY);
        command.args(["--source", &source.address(), "--api", api, "--data-dir", "."]).args(arguments);
        let process = Process::spawn(&mut command);
        source.accept().await;
        Self { process, command, source, directory }
    }

    pub async fn restart(&mut self) {
        self.process.kill();
        self.process = Process::spawn(&mut self.command);
        self.source.accept().await;
    }

    pub async fn hear(&mut self, kind_and_states: &str, second: i64) {
        self.source.send(quake_line(kind_and_states, second)).await;
    }

    /// A quake of this moment, from a source whose clock is `skew` seconds ahead. Returns the line's time.
    pub async fn hear_live(&mut self, kind_and_states: &str, region: u32, skew: i64) -> NaiveDateTime {
        let time = Utc::now().naive_utc().trunc_subsecs(0) + TimeDelta::seconds(skew) - TimeDelta::hours(6);
        let line = format!("84,3,{kind_and_states},{region},{},0\r\n", time.format("%Y/%m/%d,%H:%M:%S"));
        self.source.send(line).await;
        time
    }

    /// Restarts as if every line so far had arrived `seconds` earlier.
    pub async fn age_outbox(&mut self, seconds: i64) {
        self.process.kill();
        let file = SqliteConnectOptions::new().filename(self.directory.path().join("outbox.db"));
        let mut outbox = SqliteConnection::connect_with(&file).await.unwrap();
        let age = sqlx::query("UPDATE lines SET arrived = arrived - $1").bind(seconds * 1000);
        age.execute(&mut outbox).await.unwrap();
        outbox.close().await.unwrap();
        self.restart().await;
    }
}
