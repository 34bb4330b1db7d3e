//! `cap active`

mod listing;

use crate::status::{Failure, Status};
use crate::{input, output, shapes, walk};
use cap_atlas::{Answer, Atlas};
use cap_validate::geo::Point;
use cap_validate::v1dot2::{self, Alert, Info};
use cap_validate::{Coverage, DateTime, Lifecycle, State};
use clap::{Args, ValueEnum};
use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;

#[derive(Args)]
pub struct Arguments {
    /// Only the warnings that apply at this place, or may
    #[arg(long, value_name = "LAT,LON", allow_hyphen_values = true)]
    at: Option<Point>,
    /// The time to ask about [default: now]
    #[arg(long, value_name = "TIME")]
    time: Option<DateTime>,
    /// The statuses to list, such as Actual,Exercise
    #[arg(long, value_delimiter = ',', default_value = "Actual")]
    status: Vec<v1dot2::Status>,
    /// The languages to prefer, such as es,en
    #[arg(long, value_name = "TAGS", value_delimiter = ',')]
    language: Vec<String>,
    /// How to list them; json is one line for each alert
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    shapes: shapes::Options,
    #[command(flatten)]
    policy: input::PolicyFlags,
    #[command(flatten)]
    options: input::Options,
    /// Files, directories, or - for standard input
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Text,
    Json,
    Geojson,
}

/// An alert that applies.
struct Warning<'a> {
    alert: &'a Alert,
    /// The block to show it under.
    lead: Block<'a>,
    blocks: Vec<Block<'a>>,
    /// Those that are no translation of another, worst first.
    distinct: Vec<Block<'a>>,
}

#[derive(Clone)]
struct Block<'a> {
    info: &'a Info,
    answer: Option<Answer>,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let atlas = arguments.shapes.atlas()?;
    let (lifecycle, alerts, mut status) = read(arguments);
    let (time, mut unresolved) = (arguments.time.unwrap_or_else(DateTime::now), shapes::Unresolved::default());
    let needs_places = arguments.at.is_some() || arguments.format == Format::Geojson;

    let mut warnings = Vec::new();
    for alert in &alerts {
        let mut blocks = Vec::new();
        for info in alert.info.iter().filter(|info| lifecycle.state(alert, info, time) == State::InForce) {
            let footprint = needs_places.then(|| atlas.locate(alert, info));
            let answer = footprint.as_ref().zip(arguments.at).map(|(footprint, point)| footprint.covers(point));
            if answer.as_ref().is_none_or(|answer| answer.coverage != Coverage::Outside) {
                footprint.iter().for_each(|footprint| unresolved.add(footprint));
                blocks.push(Block { info, answer });
            }
        }
        let distinct = distinct(alert, &blocks, &arguments.language);
        warnings.extend(distinct.first().cloned().map(|lead| Warning { alert, lead, blocks, distinct }));
    }
    warnings.sort_by_key(|warning| (warning.lead.info.rank(), std::cmp::Reverse(warning.alert.sent)));

    status = unresolved.report(&atlas).max(status);
    write(&warnings, &atlas, time, arguments, status).map(|()| status)
}

/// Every message, and of those that are asked about one copy each.
fn read(arguments: &Arguments) -> (Lifecycle, Vec<Alert>, Status) {
    let reader = arguments.options.reader().policy(arguments.policy.policy());
    let (mut lifecycle, mut alerts, mut status) = (Lifecycle::new(), BTreeMap::<_, Alert>::new(), Status::Fine);
    for path in walk::files(&arguments.inputs) {
        let parts = path.and_then(|path| arguments.options.check(&reader, &path)).unwrap_or_else(|failure| {
            status = failure.report().max(status);
            Vec::new()
        });
        for accepted in input::accept(parts, &mut status) {
            lifecycle.record(&accepted.alert);
            let alert = accepted.alert.into_latest();
            let key = (alert.sender.clone(), alert.identifier.clone(), alert.sent, alert.status.name());
            if arguments.status.contains(&alert.status)
                && alerts.get(&key).is_none_or(|held| alert.is_better_copy_than(held))
            {
                alerts.insert(key, alert);
            }
        }
    }
    (lifecycle, alerts.into_values().collect(), status)
}

/// The worst first; of equals, the surest to apply, and then the one in the reader's language.
fn distinct<'a>(alert: &Alert, blocks: &[Block<'a>], languages: &[String]) -> Vec<Block<'a>> {
    let preferred = alert.info_for(languages).first().map(|info| &info.language);
    let shown: HashSet<_> = alert.info_to_show(languages).into_iter().map(std::ptr::from_ref).collect();
    let mut distinct = blocks.to_vec();
    // Translations can differ in their ground after all, as where only one names a fire weather event.
    if blocks.iter().any(|block| shown.contains(&std::ptr::from_ref(block.info))) {
        distinct.retain(|block| shown.contains(&std::ptr::from_ref(block.info)));
    }
    distinct.sort_by_key(|block| {
        let coverage = block.answer.as_ref().map(|answer| answer.coverage);
        (block.info.rank(), std::cmp::Reverse(coverage), Some(&block.info.language) != preferred)
    });
    distinct
}

fn write(
    warnings: &[Warning<'_>],
    atlas: &Atlas,
    time: DateTime,
    arguments: &Arguments,
    so_far: Status,
) -> Result<(), Failure> {
    match arguments.format {
        Format::Text => output::print(&listing::text(warnings, time, arguments.at), so_far),
        Format::Json => output::stream(None, so_far, |out| {
            warnings.iter().try_for_each(|warning| out.write_all(listing::json(warning).as_bytes()))
        }),
        Format::Geojson => output::stream(None, so_far, |out| {
            output::geojson(out, arguments.shapes.per_block, |writer| {
                let mut blocks =
                    warnings.iter().flat_map(|warning| warning.blocks.iter().map(|block| (warning.alert, block)));
                blocks.try_for_each(|(alert, Block { info, answer })| {
                    let coverage = answer.as_ref().map(|answer| ("coverage", listing::coverage(answer)));
                    atlas.write_geojson(writer, alert, info, coverage.as_slice())
                })
            })
        }),
    }
}
