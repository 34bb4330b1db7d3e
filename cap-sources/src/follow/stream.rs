//! Canada's NAADS: alerts end to end over TCP or TLS, with heartbeats that name the latest ten.

use crate::follow::error::Error;
use crate::follow::event::{Event, Found, Round};
use crate::follow::fetch::Fetcher;
use crate::follow::frames::Frames;
use crate::follow::mark::{self, Mark};
use crate::follow::network::{Reach, host};
use crate::follow::progress::Progress;
use crate::follow::{protocol, reading, recovery};
use cap_validate::references::Reference;
use cap_validate::v1dot2::Status;
use cap_validate::{Input, Policy, Reader, Report};
use reqwest::Url;
use std::collections::VecDeque;
use std::io;
use std::sync::Arc;
use std::time::Duration;
use tokio::io::{AsyncRead, AsyncReadExt};
use tokio::net::TcpStream;
use tokio::sync::mpsc;
use tokio::task::JoinSet;
use tokio::time::{Instant, sleep, timeout, timeout_at};

const HEARTBEAT_SENDER: &str = "NAADS-Heartbeat";
const NAMED_BY_A_HEARTBEAT: usize = 10;
const MOST_REMEMBERED: usize = 500;
const MOST_MISSED: usize = 100;
/// One try at each heartbeat.
const MOST_TRIES: u32 = 120;
const TIME_TO_CONNECT: Duration = Duration::from_secs(20);
const BACK_OFF: (Duration, Duration) = (Duration::from_secs(1), Duration::from_secs(60));

enum News {
    Connected,
    Lost(Error),
    Heartbeat(Vec<Reference>),
    Alert(Mark, Box<Found>),
    Recovered(Reference, Result<Box<Found>, Error>),
}

struct Missed {
    reference: Reference,
    tries: u32,
    is_under_way: bool,
    error: Option<Error>,
}

pub struct Stream {
    fetcher: Arc<Fetcher>,
    /// For recovery, which should not wait as long as a stream may be silent.
    http: Arc<Fetcher>,
    hosts: Arc<[Url]>,
    tasks: JoinSet<()>,
    is_started: bool,
    news: (mpsc::Sender<News>, mpsc::Receiver<News>),
    /// The marks of each alert's name and content, oldest first.
    seen: VecDeque<(Mark, Mark)>,
    missed: Vec<Missed>,
    /// Whether there is a past against which an alert can count as missed.
    has_past: bool,
    is_changed: bool,
}

fn name(reference: &Reference) -> Mark {
    let sent = protocol::seconds(reference.sent).to_le_bytes();
    mark::of(&[reference.sender.as_str().as_bytes(), reference.identifier.as_str().as_bytes(), &sent])
}

impl Stream {
    pub fn new(fetcher: Arc<Fetcher>, progress: Progress) -> Result<Self, Error> {
        let mut source = fetcher.source.clone();
        if source.ends_when_absent {
            return Err(Error::at(&source.url, "a stream lists nothing, so an absence cannot end an alert"));
        }
        source.timeout = source.timeout.min(TIME_TO_CONNECT);
        let missed = progress.missed.iter().filter_map(|text| text.parse().ok());
        Ok(Self {
            hosts: recovery::hosts(&source.recovery)?.into(),
            http: Fetcher::new(&fetcher.client, source)?,
            fetcher,
            tasks: JoinSet::new(),
            is_started: false,
            news: mpsc::channel(16),
            missed: missed.map(|reference| Missed { reference, tries: 0, is_under_way: false, error: None }).collect(),
            has_past: !progress.streamed.is_empty(),
            seen: progress.streamed.into(),
            is_changed: false,
        })
    }

    pub fn progress(&self) -> Progress {
        let mut progress = Progress::default();
        progress.streamed = self.seen.iter().copied().collect();
        progress.missed = self.missed.iter().map(|missed| missed.reference.to_string()).collect();
        progress
    }

    pub async fn next(&mut self) -> Event {
        if !std::mem::replace(&mut self.is_started, true) {
            self.tasks.spawn(listen(self.fetcher.clone(), self.news.0.clone()));
        }
        loop {
            while self.tasks.try_join_next().is_some() {}
            // This holds a sender itself, so the channel never closes.
            let Some(news) = self.news.1.recv().await else { continue };
            let error = match news {
                News::Connected => self.fault(),
                News::Lost(error) => Some(error),
                News::Heartbeat(references) => self.take_heartbeat(references).or_else(|| self.fault()),
                News::Alert(content, found) if self.is_new(content, &found.report) => {
                    return Event::Found(vec![*found]);
                }
                News::Alert(..) => continue,
                News::Recovered(reference, result) => match self.take_recovered(&reference, result) {
                    Some(found) => return Event::Found(vec![found]),
                    None => continue,
                },
            };
            return Event::Round(Round { error, is_changed: std::mem::take(&mut self.is_changed), listed: None });
        }
    }

    fn remember(&mut self, name: Mark, content: Mark) {
        self.seen.drain(..self.seen.len().saturating_sub(MOST_REMEMBERED - 1));
        self.seen.push_back((name, content));
        self.is_changed = true;
    }

    fn is_new(&mut self, content: Mark, report: &Report) -> bool {
        let reference = report.alert().ok().map(reading::reference);
        self.missed.retain(|missed| Some(&missed.reference) != reference.as_ref());
        let marks = (reference.as_ref().map_or(0, name), content);
        let is_new = !self.seen.contains(&marks);
        if is_new {
            self.remember(marks.0, marks.1);
        }
        is_new
    }

    fn take_recovered(&mut self, reference: &Reference, result: Result<Box<Found>, Error>) -> Option<Found> {
        let at = self.missed.iter().position(|missed| missed.reference == *reference)?;
        match result {
            Ok(found) => {
                self.missed.remove(at);
                // Under the heartbeat's name for it too, which may differ from its own.
                self.remember(name(reference), 0);
                self.is_new(content(&found.report), &found.report).then_some(*found)
            }
            Err(error) => {
                (self.missed[at].error, self.missed[at].is_under_way) = (Some(error), false);
                None
            }
        }
    }

    /// Starts to recover what was missed, and says if something is lost for good.
    fn take_heartbeat(&mut self, mut references: Vec<Reference>) -> Option<Error> {
        let named = references.len();
        references.truncate(MOST_MISSED);
        references.retain(|reference| {
            let own = name(reference);
            self.seen.iter().all(|(name, _)| *name != own) && self.missed.iter().all(|old| old.reference != *reference)
        });
        let had_past = std::mem::replace(&mut self.has_past, true);
        let is_gap_wider = had_past && named >= NAMED_BY_A_HEARTBEAT && references.len() == named;
        let new =
            references.into_iter().map(|reference| Missed { reference, tries: 0, is_under_way: false, error: None });
        self.missed.extend(new);

        let (too_many, can_recover) = (self.missed.len().saturating_sub(MOST_MISSED), !self.hosts.is_empty());
        let mut lost: Vec<_> = self.missed.drain(..too_many).collect();
        lost.extend(self.missed.extract_if(.., |missed| !can_recover || missed.tries >= MOST_TRIES));
        lost.iter().for_each(|missed| self.remember(name(&missed.reference), 0));
        for missed in self.missed.iter_mut().filter(|missed| !missed.is_under_way) {
            (missed.is_under_way, missed.tries) = (true, missed.tries + 1);
            let (http, hosts, news) = (self.http.clone(), self.hosts.clone(), self.news.0.clone());
            let reference = missed.reference.clone();
            self.tasks.spawn(async move {
                let result = recovery::recover(&http, &hosts, &reference).await.map(Box::new);
                let _ = news.send(News::Recovered(reference, result)).await;
            });
        }
        let why = if can_recover { "cannot be recovered" } else { "there is no recovery address" };
        let lost = lost.first().filter(|_| had_past).map(|first| {
            Error::new(format_args!("alert {} was missed, and {why}", first.reference.identifier)).among(lost.len())
        });
        lost.or(is_gap_wider.then(|| Error::new("more alerts may have been missed than a heartbeat names")))
    }

    fn fault(&self) -> Option<Error> {
        let errors = || self.missed.iter().filter_map(|missed| missed.error.as_ref());
        Some(
            Error::new(format_args!("a missed alert is not recovered yet: {}", errors().next()?))
                .among(errors().count()),
        )
    }
}

/// By its values, since a stream and an archive may space one alert differently.
fn content(report: &Report) -> Mark {
    report.alert().map_or_else(|_| mark::of_report(report), |alert| mark::of(&[&alert.to_protobuf()]))
}

/// Holds the connection, and makes it again when it is lost.
async fn listen(fetcher: Arc<Fetcher>, news: mpsc::Sender<News>) {
    let shortest = BACK_OFF.0.min(fetcher.source.interval);
    let mut pause = shortest;
    loop {
        let started = Instant::now();
        let Err(cause) = receive(&fetcher, &news).await;
        if started.elapsed() > BACK_OFF.1 {
            pause = shortest;
        }
        if news.send(News::Lost(Error::at(&fetcher.source.url, cause))).await.is_err() {
            return;
        }
        sleep(pause).await;
        pause = (pause * 2).min(BACK_OFF.1);
    }
}

async fn connect(fetcher: &Fetcher) -> io::Result<Box<dyn AsyncRead + Send + Unpin>> {
    let url = &fetcher.source.url;
    let addresses =
        fetcher.client.network().resolve(host(url), url.port().unwrap_or_default(), Reach::Anywhere).await?;
    let socket = TcpStream::connect(&*addresses).await?;
    if url.scheme() == "tcp" {
        return Ok(Box::new(socket));
    }
    let name = host(url).to_owned().try_into().map_err(io::Error::other)?;
    Ok(Box::new(tokio_rustls::TlsConnector::from(fetcher.trust.tls.clone()).connect(name, socket).await?))
}

async fn receive(fetcher: &Fetcher, news: &mpsc::Sender<News>) -> io::Result<std::convert::Infallible> {
    let (silence, limit) = (fetcher.source.timeout, fetcher.client.limits().alert_bytes);
    let mut socket = timeout(silence.min(TIME_TO_CONNECT), connect(fetcher)).await??;
    news.send(News::Connected).await.map_err(|_| io::ErrorKind::BrokenPipe)?;
    let (mut frames, mut deadline) = (Frames::default(), Instant::now() + silence);
    loop {
        while let Some(frame) = frames.cut() {
            let address = fetcher.source.address();
            let read = fetcher.client.read(move |reader| read_frame(reader, &frame, &address));
            for item in read.await.map_err(io::Error::other)? {
                news.send(item).await.map_err(|_| io::ErrorKind::BrokenPipe)?;
            }
            // Only a whole document shows life: stray bytes would keep a dead stream open.
            deadline = Instant::now() + silence;
        }
        if frames.buffer.len() > limit {
            return Err(io::Error::other(format!("a document is over the limit of {limit} bytes")));
        }
        frames.buffer.reserve(1 << 14);
        let read = timeout_at(deadline, socket.read_buf(&mut frames.buffer)).await;
        if read.map_err(|_| io::Error::other(format!("no alert or heartbeat came for {silence:?}")))?? == 0 {
            return Err(io::Error::other("the server closed the stream"));
        }
    }
}

/// A frame has more than one alert if one was cut short.
fn read_frame(reader: &Reader, frame: &[u8], address: &str) -> Vec<News> {
    let news = |report: Report| match heartbeat(&report) {
        Some(references) => News::Heartbeat(references),
        None => News::Alert(content(&report), Box::new(Found::new(report, address))),
    };
    reader.check_document(frame).into_alerts().into_iter().map(news).collect()
}

/// What it names, if it is a heartbeat. The reader's policy is for alerts, and must not hide one.
fn heartbeat(report: &Report) -> Option<Vec<Reference>> {
    let alert = match report.alert() {
        Ok(alert) if !alert.sender().as_str().starts_with(HEARTBEAT_SENDER) => return None,
        Ok(alert) => alert.clone(),
        Err(_) => Reader::new().policy(Policy::Salvage).read(Input::Xml(report.source()?)).ok()?,
    };
    let alert = alert.into_latest();
    let is_heartbeat = alert.status == Status::System && alert.sender.as_str().starts_with(HEARTBEAT_SENDER);
    is_heartbeat.then(|| alert.references.iter().flatten().cloned().collect())
}
