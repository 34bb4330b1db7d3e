//! `cap validate`

mod json;
mod summary;
mod text;

use crate::input::Part;
use crate::snippet::Renderer;
use crate::status::{Failure, Status};
use crate::{input, output, walk};
use cap_validate::profile::Builtin;
use cap_validate::{Reader, Rule};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;
use std::io::IsTerminal;
use std::path::PathBuf;
use summary::Summary;

/// Files are checked in parallel this many at a time, and their output is written in order.
const BATCH: usize = 256;

#[derive(Args)]
pub struct Arguments {
    /// Report only what an XML Schema validator would
    #[arg(long, conflicts_with = "profile")]
    schema_only: bool,
    /// Also check a profile's rules; auto takes it from the alert's code
    #[arg(long, value_delimiter = ',', value_parser = profile_parser())]
    profile: Vec<Builtin>,
    /// Leave this rule out
    #[arg(long, value_name = "RULE", value_delimiter = ',', value_parser = super::explain::parse_rule)]
    allow: Vec<&'static Rule>,
    /// Fail on warnings too
    #[arg(long, value_name = "WHAT")]
    deny: Option<Deny>,
    /// How to report; json is one line for each alert
    #[arg(long, default_value = "text")]
    format: Format,
    /// Print the summary alone
    #[arg(long, short, conflicts_with = "format")]
    quiet: bool,
    #[command(flatten)]
    options: input::Options,
    /// Files, directories, URLs, or - for standard input
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Deny {
    Warnings,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Text,
    Json,
}

fn profile_parser() -> impl TypedValueParser<Value = Builtin> {
    PossibleValuesParser::new(Builtin::ALL.iter().map(|profile| profile.name()))
        .try_map(|name| Builtin::from_name(&name).ok_or("no such profile"))
}

impl Arguments {
    fn reader(&self) -> Reader {
        let reader = self.profile.iter().copied().fold(self.options.reader(), Reader::profile);
        let reader = self.allow.iter().map(|rule| rule.id).fold(reader, Reader::allow);
        if self.schema_only { reader.schema_only() } else { reader }
    }
}

/// glibc gives freed memory back beyond twice the largest block that it has seen freed, and each
/// large file would then fault its pages in anew. The block itself is never touched.
fn keep_freed_memory() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(8 << 20)));
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    keep_freed_memory();
    let (reader, renderer) = (arguments.reader(), Renderer::for_stdout());
    let check = |path: Result<PathBuf, Failure>| {
        let (mut texts, mut summary, mut status) = (Vec::new(), Summary::of_file(), Status::Fine);
        let parts = arguments.options.check(&reader, &path?, &mut status)?;
        if parts.is_empty() && status != Status::Fine {
            summary = Summary::default();
        }
        for Part { file, document, is_followed, .. } in parts {
            summary.add(Summary::of(&document));
            match arguments.format {
                _ if arguments.quiet => {}
                Format::Text => texts.push(text::render(&file, &document, is_followed, &renderer)),
                Format::Json => texts.push(json::render(&file, &document)),
            }
        }
        Ok::<_, Failure>((texts, summary, status))
    };

    // A second thread would only cost there.
    let is_one_core = std::thread::available_parallelism().is_ok_and(|cores| cores.get() == 1);
    let progress = progress_bar(&arguments.inputs);
    let (mut files, mut summary, mut status) = (walk::files(&arguments.inputs), Summary::default(), Status::Fine);
    loop {
        let batch: Vec<_> = files.by_ref().take(BATCH).collect();
        let results: Vec<_> = match batch.len() {
            0 => break,
            length if length == 1 || is_one_core => batch.into_iter().map(check).collect(),
            _ => batch.into_par_iter().with_max_len(1).map(check).collect(),
        };
        progress.inc(results.len() as u64);
        let mut texts = Vec::new();
        for result in results {
            match result {
                Ok((own_texts, tally, own_status)) => {
                    status = status.max(own_status);
                    texts.extend(own_texts);
                    summary.add(tally);
                }
                Err(failure) => status = progress.suspend(|| failure.report()).max(status),
            }
        }
        status = status.max(summary.status(arguments.deny.is_some()));
        progress.suspend(|| output::print_as_is(&texts, status))?;
    }
    progress.finish_and_clear();
    if arguments.format == Format::Text {
        output::print(&summary.render(arguments.schema_only), status)?;
    }
    Ok(status)
}

fn progress_bar(inputs: &[PathBuf]) -> ProgressBar {
    let total = if std::io::stderr().is_terminal() { walk::files(inputs).count() } else { 0 };
    match ProgressStyle::with_template("{wide_bar} {human_pos}/{human_len} files, {eta} left") {
        Ok(style) if total > BATCH => {
            ProgressBar::new(total as u64).with_style(style).with_finish(indicatif::ProgressFinish::AndClear)
        }
        _ => ProgressBar::hidden(),
    }
}
