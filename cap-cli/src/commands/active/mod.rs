//! `cap active`

pub mod listing;
pub mod question;

use crate::status::{Failure, Status};
use crate::{input, output, shapes, walk};
use cap_atlas::{Atlas, Block, Candidates, Warning};
use cap_validate::v1dot2::Alert;
use cap_validate::{DateTime, Lifecycle};
use clap::{Args, ValueEnum};
use question::Question;
use std::path::PathBuf;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    question: Question,
    /// The time to ask about [default: now]
    #[arg(long, value_name = "TIME")]
    time: Option<DateTime>,
    /// How to list them; json is one line for each alert
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    shapes: shapes::Options,
    #[command(flatten)]
    policy: input::PolicyFlags,
    #[command(flatten)]
    options: input::Options,
    /// Files, directories, URLs, or - for standard input
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Text,
    Json,
    Geojson,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let atlas = arguments.shapes.atlas()?;
    let (lifecycle, alerts, mut status) = read(arguments);
    let (time, mut unresolved) = (arguments.time.unwrap_or_else(DateTime::now), shapes::Unresolved::default());
    let applying = arguments.question.as_of(time).ask_all(&alerts, &lifecycle, &atlas);
    let warnings: Vec<_> = applying.into_iter().map(|(_, warning)| warning).collect();
    for Warning { alert, blocks, .. } in &warnings {
        for block in blocks {
            let drawn = || (arguments.format == Format::Geojson).then(|| atlas.locate(alert, block.info));
            block.footprint.clone().or_else(drawn).iter().for_each(|footprint| unresolved.add(footprint));
        }
    }

    status = unresolved.report(&atlas).max(status);
    write(&warnings, &atlas, time, arguments, status).map(|()| status)
}

/// Every message, and of those that are asked about one copy each.
fn read(arguments: &Arguments) -> (Lifecycle, Candidates<Alert>, Status) {
    let reader = arguments.options.reader().policy(arguments.policy.policy());
    let (mut lifecycle, mut alerts, mut status) = (Lifecycle::new(), Candidates::new(), Status::Fine);
    for path in walk::files(&arguments.inputs) {
        let parts =
            path.and_then(|path| arguments.options.check(&reader, &path, &mut status)).unwrap_or_else(|failure| {
                status = failure.report().max(status);
                Vec::new()
            });
        for accepted in input::accept(parts, &mut status) {
            lifecycle.record(&accepted.alert);
            let alert = accepted.alert.into_latest();
            if arguments.question.status.contains(&alert.status) {
                alerts.add(alert);
            }
        }
    }
    (lifecycle, alerts, status)
}

fn write(
    warnings: &[Warning<'_>],
    atlas: &Atlas,
    time: DateTime,
    arguments: &Arguments,
    so_far: Status,
) -> Result<(), Failure> {
    match arguments.format {
        Format::Text => output::print(&listing::text(warnings, time, arguments.question.at), so_far),
        Format::Json => output::stream(None, so_far, |out| {
            warnings.iter().try_for_each(|warning| out.write_all(listing::json(warning).as_bytes()))
        }),
        Format::Geojson => output::stream(None, so_far, |out| {
            output::geojson(out, arguments.shapes.per_block, |writer| {
                let mut blocks =
                    warnings.iter().flat_map(|warning| warning.blocks.iter().map(|block| (warning.alert, block)));
                blocks.try_for_each(|(alert, Block { info, answer, .. })| {
                    let coverage = answer.as_ref().map(|answer| ("coverage", listing::coverage(answer)));
                    atlas.write_geojson(writer, alert, info, coverage.as_slice())
                })
            })
        }),
    }
}
