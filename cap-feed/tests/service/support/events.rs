use reqwest::{Method, RequestBuilder, Response};
use serde_json::Value;

use super::{PATIENCE, Server};

/// A client of the live stream.
pub struct Events {
    response: Response,
    unread: Vec<u8>,
    pub last_id: String,
}

impl Events {
    pub async fn from(server: &Server) -> Self {
        Self::open(server.request(Method::GET, "/api/v1/stream")).await
    }

    pub async fn after(server: &Server, last_id: &str) -> Self {
        Self::open(server.request(Method::GET, "/api/v1/stream").header("last-event-id", last_id)).await
    }

    pub async fn open(request: RequestBuilder) -> Self {
        let response = request.send().await.unwrap();
        assert_eq!(response.headers()["content-type"], "text/event-stream");
        let mut events = Self { response, unread: Vec::new(), last_id: String::new() };
        assert_eq!(events.next_block().await, Some(None), "the greeting has no data");
        events
    }

    /// The next event's data, or `None` at a clean end.
    pub async fn try_next(&mut self) -> Option<Value> {
        let next = async {
            loop {
                if let Some(data) = self.next_block().await? {
                    return Some(data);
                }
            }
        };
        tokio::time::timeout(PATIENCE, next).await.expect("no event came")
    }

    pub async fn next_identifier(&mut self) -> String {
        self.try_next().await.expect("the stream ended")["identifier"].as_str().unwrap().to_owned()
    }

    async fn next_block(&mut self) -> Option<Option<Value>> {
        loop {
            if let Some(end) = self.unread.windows(2).position(|pair| pair == b"\n\n") {
                let block = String::from_utf8(self.unread.drain(..end + 2).collect()).unwrap();
                let field = |name| block.lines().find_map(|line| line.strip_prefix(name));
                if let Some(id) = field("id: ") {
                    self.last_id = id.to_owned();
                }
                return Some(field("data: ").map(|data| serde_json::from_str(data).unwrap()));
            }
            self.unread.extend_from_slice(&self.response.chunk().await.unwrap()?);
        }
    }
}
