//! Where a command keeps its files and finds its key.

use std::path::PathBuf;

use clap::Args;

#[derive(Args, Clone)]
pub struct Home {
    /// Directory for the SQLite database, the outbox and the default key
    #[arg(long, env = "CAP_FEED_DATA_DIR", value_name = "DIR", default_value = "cap-feed-data")]
    pub data_dir: PathBuf,
    /// File of API keys, one to a line: a server accepts all, a client sends the first that may publish
    #[arg(long, env = "CAP_FEED_KEY_FILE", value_name = "FILE")]
    pub key_file: Option<PathBuf>,
}
