//! `cap watch`

mod board;

use crate::commands::active::question::Question;
use crate::status::{Failure, Status};
use crate::{input, output, render, shapes, web};
use board::{Board, Change};
use cap_sources::follow::{Event, Follower, Found};
use cap_validate::{DateTime, Level};
use clap::{Args, ValueEnum};
use std::time::{Duration, Instant};
use tokio::sync::mpsc;

/// Warnings also start and end by the clock.
const TICK: Duration = Duration::from_secs(1);
/// A feed's history comes in any order. This long, its first alerts wait for those that end them.
const SETTLING: Duration = Duration::from_secs(3);

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    question: Question,
    /// The time between two looks at a source
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    interval: Duration,
    /// End a warning when its source no longer lists it. Only for sources that list all that is in force
    #[arg(long)]
    ends_when_absent: bool,
    /// Where a NAADS stream's missed alerts are kept. Repeatable
    #[arg(long, value_name = "URL")]
    recovery: Vec<String>,
    /// How to print; json is one line for each change
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    shapes: shapes::Files,
    #[command(flatten)]
    policy: input::PolicyFlags,
    #[command(flatten)]
    web: web::Options,
    #[command(flatten)]
    bounds: input::Bounds,
    /// Feeds and APIs at http:// or https://, and NAADS streams at tcp:// or tls://
    #[arg(required = true, value_name = "URL")]
    urls: Vec<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (0.1..=86_400.0).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("expected a number from 0.1 to 86400")
}

/// What has been heard from a source.
struct Heard {
    address: String,
    has_had_round: bool,
    trouble: Option<String>,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let mut board = Board::new(&arguments.question, arguments.shapes.atlas()?);
    let (runtime, client) = arguments.web.start(&arguments.bounds.reader().policy(arguments.policy.policy()))?;
    let ((sender, mut events), mut sources) = (mpsc::channel(64), Vec::new());
    for (index, url) in arguments.urls.iter().enumerate() {
        let mut source = arguments.web.source(url)?;
        (source.interval, source.ends_when_absent) = (arguments.interval, arguments.ends_when_absent);
        let address = source.address();
        if !address.starts_with("http") {
            source.recovery.clone_from(&arguments.recovery);
        }
        sources.push(Heard { address, has_had_round: false, trouble: None });
        let (mut follower, sender) = (Follower::new(client, source, None).map_err(Failure::usage)?, sender.clone());
        runtime.spawn(async move { while sender.send((index, follower.next().await)).await.is_ok() {} });
    }
    let started = Instant::now();
    runtime.block_on(async {
        loop {
            let mut batch = Vec::new();
            let _ = tokio::time::timeout(TICK, events.recv_many(&mut batch, 64)).await;
            batch.into_iter().for_each(|(index, event)| take(event, index, &mut sources[index], &mut board));
            if started.elapsed() > SETTLING || sources.iter().all(|source| source.has_had_round) {
                print(&board.changes(DateTime::now()), arguments.format)?;
            }
        }
    })
}

fn take(event: Event, index: usize, heard: &mut Heard, board: &mut Board<'_>) {
    match event {
        Event::Found(found) => {
            for Found { report, address, .. } in found {
                match report.into_alert() {
                    Ok(alert) => board.add(index, alert),
                    Err(error) => {
                        let cause = error.findings().first().map_or("", |first| &first.message);
                        let advice = if error.is_salvageable() { "; --salvage would read it" } else { "" };
                        render::note(Level::Error, format_args!("{address}: an alert was not read: {cause}{advice}"));
                    }
                }
            }
        }
        Event::Round(round) => {
            round.listed.iter().for_each(|listed| board.keep_only(index, listed));
            let trouble = round.error.map(|error| error.to_string());
            match &trouble {
                _ if trouble == heard.trouble => {}
                Some(trouble) => render::note(Level::Warning, trouble),
                None => render::note(Level::Info, format_args!("{}: in order again", heard.address)),
            }
            (heard.has_had_round, heard.trouble) = (true, trouble);
        }
    }
}

fn print(changes: &[Change], format: Format) -> Result<(), Failure> {
    changes.iter().try_for_each(|Change { kind, time, reason, replaces, text, json }| match format {
        Format::Text => {
            let reason = reason.as_ref().map(|reason| format!(" ({reason})")).unwrap_or_default();
            output::print(&format!("{time} {kind}{reason}\n{text}"), Status::Fine)
        }
        Format::Json => {
            let mut head = serde_json::json!({"change": kind, "time": time});
            reason.iter().for_each(|reason| head["reason"] = reason.as_str().into());
            if !replaces.is_empty() {
                head["replaces"] = replaces.as_slice().into();
            }
            // Both are objects, and the line is one with the members of both.
            let head = output::json_line(head.to_string());
            let line = format!("{},{}", head.strip_suffix("}\n").unwrap_or_default(), json.trim_start_matches('{'));
            output::write(None, line.as_bytes())
        }
    })
}
