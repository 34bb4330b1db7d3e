//! `cap-feed simulate`: a seismic source that plays a scenario to each client.

use std::convert::Infallible;
use std::io;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use chrono::{FixedOffset, Utc};
use tokio::io::{AsyncWrite, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};
use tokio_util::sync::CancellationToken;

use super::options::Simulate;
use crate::{files, net, retry};

const CENTRAL_MEXICO: FixedOffset = FixedOffset::west_opt(6 * 3600).unwrap();

pub struct Scenario {
    steps: Vec<(Duration, String)>,
    repeats: bool,
}

impl Scenario {
    pub fn built_in() -> Result<Self> {
        Ok(Self { repeats: true, ..Self::parse(include_str!("data/scenario.txt"))? })
    }

    fn parse(text: &str) -> Result<Self> {
        let mut steps = Vec::new();
        for (number, step) in (1..).zip(text.lines().map(str::trim)) {
            if step.is_empty() || step.starts_with('#') {
                continue;
            }
            let parsed = step.split_once(' ').and_then(|(seconds, line)| {
                let wait = Duration::try_from_secs_f64(seconds.parse().ok()?).ok()?;
                Some((wait, line.trim_start().to_owned()))
            });
            steps.push(
                parsed.with_context(|| format!("line {number}: expected seconds, a space and the line to send"))?,
            );
        }
        ensure!(!steps.is_empty(), "the scenario has no steps");
        Ok(Self { steps, repeats: false })
    }

    async fn play(&self, mut client: impl AsyncWrite + Unpin) -> io::Result<()> {
        loop {
            for (wait, line) in &self.steps {
                tokio::time::sleep(*wait).await;
                let now = Utc::now().with_timezone(&CENTRAL_MEXICO).format("%Y/%m/%d,%H:%M:%S");
                let line = line.replace("{now}", &now.to_string());
                client.write_all(format!("{line}\r\n").as_bytes()).await?;
                tracing::debug!(line, "sent");
            }
            if !self.repeats {
                // Hanging up would make the generator reconnect and hear it all again.
                return std::future::pending().await;
            }
        }
    }
}

pub async fn run(options: &Simulate, stop: CancellationToken) -> Result<()> {
    let scenario = match &options.scenario {
        Some(file) => Scenario::parse(&files::read_text(file)?).with_context(|| format!("in {file:?}"))?,
        None => Scenario::built_in()?,
    };
    let listener = net::listen(&options.listen).await?;
    tracing::info!(address = %listener.local_addr()?, "listening");
    stop.run_until_cancelled(serve(listener, scenario)).await;
    Ok(())
}

pub async fn serve(listener: TcpListener, scenario: Scenario) -> Infallible {
    let scenario = Arc::new(scenario);
    loop {
        let (client, peer) = retry::until_ok("accept a connection", || async { Ok(listener.accept().await?) }).await;
        tracing::info!(%peer, "playing the scenario");
        tokio::spawn(attend(client, scenario.clone()));
    }
}

async fn attend(mut client: TcpStream, scenario: Arc<Scenario>) -> io::Result<()> {
    client.set_nodelay(true)?;
    let (mut heartbeats, lines) = client.split();
    let mut nowhere = tokio::io::sink();
    let listen = tokio::io::copy(&mut heartbeats, &mut nowhere);
    tokio::select! {
        result = scenario.play(lines) => result,
        result = listen => result.map(drop),
    }
}
