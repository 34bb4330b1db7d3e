//! The seismic routes, for a client.

use anyhow::Result;

use crate::client::{Answer, Client};

impl Client {
    pub async fn post_record(&self, json: Vec<u8>) -> Result<Answer> {
        self.post("new_alert", "application/json", json).await
    }

    /// The CAP document of a record, or `None` if the server has no such record.
    pub async fn document(&self, record_id: &str) -> Result<Option<Vec<u8>>> {
        self.get(&format!("cap/{record_id}")).await
    }
}
