use std::process::Command;

use reqwest::header::HeaderMap;
use reqwest::{Client, Method, RequestBuilder, redirect};
use serde_json::Value;
use sqlx::{AnyConnection, AssertSqlSafe, Connection};
use tempfile::TempDir;

use super::{PATIENCE, Process, cap_feed, free_address};

pub const KEY: &str = "the-key-of-these-tests";

pub fn postgres_url() -> Option<String> {
    std::env::var("CAP_FEED_TEST_POSTGRES").ok()
}

pub fn http() -> Client {
    #[allow(deprecated, reason = "the provider that the binary uses")]
    let _ = rustls::crypto::ring::default_provider().install_default();
    let client = Client::builder().redirect(redirect::Policy::none()).read_timeout(PATIENCE);
    client.tls_certs_only([]).no_proxy().build().unwrap()
}

pub async fn connect(url: &str) -> AnyConnection {
    sqlx::any::install_default_drivers();
    AnyConnection::connect(url).await.unwrap()
}

async fn execute(url: &str, sql: &str) {
    let mut connection = connect(url).await;
    sqlx::raw_sql(AssertSqlSafe(sql.to_owned())).execute(&mut connection).await.unwrap();
    connection.close().await.unwrap();
}

pub struct Server {
    pub process: Process,
    pub address: String,
    pub database: String,
    pub directory: TempDir,
    client: Client,
}

impl Server {
    pub async fn start() -> Self {
        Self::with_config("").await
    }

    pub async fn with_config(config: &str) -> Self {
        Self::launch(config, None).await
    }

    /// Without a `database`, the server gets a new one.
    pub async fn launch(config: &str, database: Option<String>) -> Self {
        Self::launch_in(TempDir::new().unwrap(), config, database).await
    }

    /// Starts among the files that `directory` already has.
    pub async fn launch_in(directory: TempDir, config: &str, database: Option<String>) -> Self {
        std::fs::write(directory.path().join("config.toml"), config).unwrap();
        let database = match (database, postgres_url()) {
            (Some(database), _) => database,
            (None, Some(_)) => Self::new_postgres_database().await,
            (None, None) => format!("sqlite:{}", directory.path().join("alerts.db").display()),
        };
        let address = free_address();
        let mut process = Process::spawn(&mut serve(&directory, &address, &database));
        process.logs("listening", 1).await;
        Self { process, address, database, directory, client: http() }
    }

    pub async fn new_postgres_database() -> String {
        let url = postgres_url().expect("CAP_FEED_TEST_POSTGRES must be set");
        let name = format!("cap_feed_test_{}", fastrand::u64(..));
        execute(&url, &format!("CREATE DATABASE {name}")).await;
        let mut url = reqwest::Url::parse(&url).unwrap();
        url.set_path(&name);
        url.into()
    }

    pub fn command(&self) -> Command {
        serve(&self.directory, &self.address, &self.database)
    }

    /// Kills the server if it runs, and starts it again.
    pub async fn restart(&mut self) {
        self.process.kill();
        self.process = Process::spawn(&mut self.command());
        self.process.logs("listening", 1).await;
        self.client = http();
    }

    pub async fn sql(&self, sql: &str) {
        execute(&self.database, sql).await;
    }

    /// The number of rows in a table, which a condition may follow.
    pub async fn count(&self, rows: &str) -> i64 {
        let mut connection = connect(&self.database).await;
        let query = sqlx::query_scalar(AssertSqlSafe(format!("SELECT count(*) FROM {rows}")));
        query.fetch_one(&mut connection).await.unwrap()
    }

    pub fn url(&self, path: &str) -> String {
        format!("http://{}{path}", self.address)
    }

    pub fn request(&self, method: Method, path: &str) -> RequestBuilder {
        self.client.request(method, self.url(path))
    }

    pub async fn get(&self, path: &str) -> Reply {
        Reply::to(self.request(Method::GET, path)).await
    }

    pub async fn get_with(&self, path: &str, header: &str, value: &str) -> Reply {
        Reply::to(self.request(Method::GET, path).header(header, value)).await
    }

    pub async fn post(&self, path: &str, body: impl Into<reqwest::Body>) -> Reply {
        Reply::to(self.request(Method::POST, path).bearer_auth(KEY).body(body)).await
    }

    pub async fn post_record(&self, record: &Value) -> Reply {
        self.post("/api/v1/new_alert", record.to_string()).await
    }

    pub async fn add_record(&self, record: &Value) {
        self.post_record(record).await.expect(201);
    }

    /// Returns the document's path.
    pub async fn add_document(&self, document: impl ToString) -> String {
        self.post("/api/v1/cap", document.to_string()).await.expect(201).header("location").to_owned()
    }

    /// Every record, oldest first.
    pub async fn records(&self) -> Vec<Value> {
        let reply = self.get("/api/v1/alerts/dates/2000-01-01?end=2999-01-01").await.expect(200);
        reply.json()["alerts"].as_array().unwrap().clone()
    }
}

fn serve(directory: &TempDir, address: &str, database: &str) -> Command {
    let mut command = cap_feed("serve");
    command.current_dir(directory).env("CAP_FEED_API_KEY", KEY);
    command.args(["--listen", address, "--database", database, "--config", "config.toml"]);
    command
}

pub struct Reply {
    pub status: u16,
    pub headers: HeaderMap,
    pub body: Vec<u8>,
}

impl Reply {
    pub async fn to(request: RequestBuilder) -> Self {
        let response = request.send().await.unwrap();
        let (status, headers) = (response.status().as_u16(), response.headers().clone());
        Self { status, headers, body: response.bytes().await.unwrap().into() }
    }

    #[track_caller]
    pub fn expect(self, status: u16) -> Self {
        assert_eq!(self.status, status, "{}", self.text());
        self
    }

    /// Checks for the API's form of error, with `cause` in its message.
    #[track_caller]
    pub fn expect_error(self, status: u16, cause: &str) {
        let error = self.expect(status).json();
        assert!(error["error"].is_string() && error["message"].as_str().unwrap().contains(cause), "{error}");
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.body).into_owned()
    }

    pub fn json(&self) -> Value {
        serde_json::from_slice(&self.body).unwrap_or_else(|_| panic!("not JSON: {}", self.text()))
    }

    pub fn header(&self, name: &str) -> &str {
        self.headers[name].to_str().unwrap()
    }

    /// The ids in a list of records.
    pub fn ids(&self) -> Vec<String> {
        let records = self.json()["alerts"].as_array().unwrap_or_else(|| panic!("{}", self.text())).clone();
        records.iter().map(|record| record["id"].as_str().unwrap().to_owned()).collect()
    }
}
