//! The connection to the seismic source.

use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail};
use chrono::Utc;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;
use tokio::net::tcp::{ReadHalf, WriteHalf};
use tokio::time::{Instant, timeout};
use tokio_util::sync::CancellationToken;

use super::line::{self, Line};
use super::outbox::Outbox;
use super::status::Status;
use crate::net;
use crate::retry::{self, Backoff};
use crate::sasmex::options::Generate;

const MAX_LINE_BYTES: usize = 1024;
const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
const DEAD_LINK_AFTER: Duration = Duration::from_secs(10);
/// A connection that lasted this long was a good one, and the back-off starts again.
const STABLE_AFTER: Duration = Duration::from_secs(5);

pub struct Link<'a> {
    pub options: &'a Generate,
    pub outbox: &'a Outbox,
    pub status: &'a Status,
    pub stop: &'a CancellationToken,
}

impl Link<'_> {
    /// Puts the source's quake lines in the outbox until `stop`.
    pub async fn follow(&self) {
        let (options, stop) = (self.options, self.stop);
        let mut backoff = Backoff::new();
        while !stop.is_cancelled() {
            let started = Instant::now();
            let result = self.connect_and_read().await;
            self.status.is_connected.store(false, Relaxed);
            if let Err(error) = result {
                tracing::warn!(
                    source = options.source,
                    error = format!("{error:#}"),
                    "no link to the source; will try again"
                );
            }
            if started.elapsed() >= STABLE_AFTER {
                backoff = Backoff::new();
            }
            stop.run_until_cancelled(backoff.wait()).await;
        }
    }

    async fn connect_and_read(&self) -> Result<()> {
        let (options, stop) = (self.options, self.stop);
        let connect = timeout(CONNECT_TIMEOUT, TcpStream::connect(&options.source));
        let Some(connected) = stop.run_until_cancelled(connect).await else { return Ok(()) };
        let mut stream = connected.context("no answer")??;
        net::tune(&stream, DEAD_LINK_AFTER)?;
        self.status.is_connected.store(true, Relaxed);
        tracing::info!(source = options.source, "connected to the source");

        let (reader, writer) = stream.split();
        // A failed heartbeat must not end the reading: lines may still wait in the socket.
        let heartbeats = async {
            send_heartbeats(writer, options.heartbeat).await;
            std::future::pending().await
        };
        tokio::select! {
            result = self.read_lines(reader) => result,
            result = heartbeats => result,
        }
    }

    async fn read_lines(&self, mut reader: ReadHalf<'_>) -> Result<()> {
        let mut splitter = Splitter::default();
        let mut buffer = vec![0; 16 * 1024];
        loop {
            let read = timeout(self.options.silence_timeout.unwrap_or(Duration::MAX), reader.read(&mut buffer));
            let failure = match self.stop.run_until_cancelled(read).await {
                None => return Ok(()),
                Some(Ok(Ok(0))) => anyhow!("the source closed the connection"),
                Some(Ok(Ok(length))) => {
                    self.status.last_heard.store(Utc::now().timestamp(), Relaxed);
                    self.keep(splitter.feed(&buffer[..length])).await?;
                    continue;
                }
                Some(Ok(Err(error))) => error.into(),
                Some(Err(_)) => anyhow!("the source has been silent for too long"),
            };
            // A line cut short in its last field, which is not used, is still a warning.
            self.keep(splitter.feed(b"\n")).await?;
            return Err(failure);
        }
    }

    async fn keep(&self, mut lines: Vec<String>) -> Result<()> {
        lines.retain(|text| self.is_quake(text));
        if lines.is_empty() {
            return Ok(());
        }
        let give_up = async {
            self.stop.cancelled().await;
            tokio::time::sleep(Duration::from_secs(5)).await;
        };
        // Taken once, so that a line that waits for the disk is not made fresh.
        let arrived_ms = Utc::now().timestamp_millis();
        let write = || async {
            let result = self.outbox.add(&lines, arrived_ms).await;
            self.status.cannot_write.store(result.is_err(), Relaxed);
            result
        };
        tokio::select! {
            () = retry::until_ok("write to the outbox", write) => {}
            () = give_up => bail!("stopped before these lines were stored: {lines:?}"),
        }
        for line in lines {
            self.status.queued.add_one();
            tracing::info!(line, "queued");
        }
        Ok(())
    }

    fn is_quake(&self, line: &str) -> bool {
        if !line.starts_with(line::PREFIX) {
            tracing::debug!(line, "other traffic");
            return false;
        }
        match Line::read(line) {
            Ok((_, oddities)) => {
                if !oddities.is_empty() {
                    self.status.repairs.add_one();
                    tracing::warn!(line, oddities = oddities.join("; "), "read an odd line as far as it goes");
                }
                true
            }
            Err(error) => {
                self.status.skipped.add_one();
                tracing::warn!(line, error = format!("{error:#}"), "skipped a bad line");
                false
            }
        }
    }
}

async fn send_heartbeats(mut writer: WriteHalf<'_>, interval: Duration) {
    while writer.write_all(b"ALIVE\r\n").await.is_ok() {
        tokio::time::sleep(interval).await;
    }
}

/// Cuts a byte stream into lines, holding no more than one line's worth.
#[derive(Default)]
struct Splitter {
    partial: Vec<u8>,
    is_too_long: bool,
}

impl Splitter {
    fn feed(&mut self, bytes: &[u8]) -> Vec<String> {
        let mut lines = Vec::new();
        for &byte in bytes {
            if matches!(byte, b'\r' | b'\n') {
                if !self.is_too_long && !self.partial.is_empty() {
                    lines.push(String::from_utf8_lossy(self.partial.trim_ascii()).into_owned());
                }
                self.partial.clear();
                self.is_too_long = false;
            } else if self.partial.len() < MAX_LINE_BYTES {
                self.partial.push(byte);
            } else if !self.is_too_long {
                tracing::warn!("skipped a line of more than {MAX_LINE_BYTES} bytes");
                self.is_too_long = true;
            }
        }
        lines
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_are_the_same_wherever_the_stream_is_cut() {
        let stream = [b"one\r\n", &[b'x'; MAX_LINE_BYTES + 1][..], b"tail\r\n\xff\r\ntwo\nrest"].concat();
        for cut in 0..stream.len() {
            let mut splitter = Splitter::default();
            let lines = [splitter.feed(&stream[..cut]), splitter.feed(&stream[cut..])].concat();
            assert_eq!(lines, ["one", "\u{fffd}", "two"]);
        }
    }
}
