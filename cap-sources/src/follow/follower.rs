//! One source, followed in the way that its URL calls for.

use crate::follow::client::Client;
use crate::follow::error::Error;
use crate::follow::event::Event;
use crate::follow::fetch::Fetcher;
use crate::follow::poll::Poll;
use crate::follow::progress::Progress;
use crate::follow::source::Source;
use crate::follow::stream::Stream;
use std::fmt;
use std::sync::Arc;

/// Follows one source. Dropping it ends its requests and connections.
pub struct Follower {
    fetcher: Arc<Fetcher>,
    way: Way,
}

enum Way {
    Poll(Box<Poll>),
    Stream(Box<Stream>),
}

impl Follower {
    /// Nothing is fetched until [`next`](Self::next). Progress that is damaged, or another source's, is ignored.
    pub fn new(client: &Client, source: Source, progress: Option<&str>) -> Result<Self, Error> {
        let progress = Progress::read(progress, &source);
        let fetcher = Fetcher::new(client, source)?;
        let way = match &fetcher.source {
            source if source.is_stream() => Way::Stream(Box::new(Stream::new(fetcher.clone(), progress)?)),
            source if source.recovery.is_empty() => Way::Poll(Box::new(Poll::new(fetcher.clone(), progress)?)),
            source => return Err(Error::at(&source.url, "only a stream can have recovery addresses")),
        };
        Ok(Self { fetcher, way })
    }

    /// Waits for what happens next. The first round starts at once, and there is no last.
    pub async fn next(&mut self) -> Event {
        match &mut self.way {
            Way::Poll(poll) => poll.next().await,
            Way::Stream(stream) => stream.next().await,
        }
    }

    /// What has been found, as JSON with no secret, for a later follower to go on from.
    ///
    /// Take it after an [`Event::Round`], once all that was found is stored. It changes only with the source.
    pub fn progress(&self) -> String {
        let progress = match &self.way {
            Way::Poll(poll) => poll.progress(),
            Way::Stream(stream) => stream.progress(),
        };
        progress.write(&self.fetcher.source)
    }
}

impl fmt::Debug for Follower {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Follower").field("source", &self.fetcher.source).finish_non_exhaustive()
    }
}
