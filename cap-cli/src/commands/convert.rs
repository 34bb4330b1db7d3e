//! `cap convert`

use crate::input::{self, Accepted};
use crate::status::{Failure, Status};
use crate::{output, render, shapes, walk, web};
use cap_atlas::Atlas;
use cap_validate::{Alert, ChangeKind, Level, Version};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use std::collections::HashSet;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

#[derive(Args)]
pub struct Arguments {
    /// The format to write
    #[arg(long, value_name = "FORMAT")]
    to: Format,
    /// The CAP version to write [default: the input's]
    #[arg(long, value_name = "VERSION", value_parser = version_parser())]
    cap_version: Option<Version>,
    /// A file, or a directory to get one file for each alert [default: standard output]
    #[arg(long, short, value_name = "PATH")]
    output: Option<PathBuf>,
    #[command(flatten)]
    shapes: shapes::Options,
    #[command(flatten)]
    policy: input::PolicyFlags,
    #[command(flatten)]
    options: input::Options,
    /// An alert, a feed, a directory, a URL, or - for standard input
    input: PathBuf,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Xml,
    Json,
    Protobuf,
    Geojson,
}

fn version_parser() -> impl TypedValueParser<Value = Version> {
    PossibleValuesParser::new(Version::ALL.map(Version::name))
        .try_map(|name| Version::from_name(&name).ok_or("no such version"))
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    if arguments.to == Format::Protobuf && arguments.output.is_none() && std::io::stdout().is_terminal() {
        return Err(Failure::usage("protobuf is binary and would garble the terminal; use -o or a pipe"));
    }
    if arguments.to != Format::Geojson && (arguments.shapes.are_given() || arguments.shapes.per_block) {
        return Err(Failure::usage("--shapes and --per-block go with --to geojson"));
    }
    let atlas = arguments.shapes.are_given().then(|| arguments.shapes.atlas()).transpose()?;
    let mut target = Target { arguments, atlas, unresolved: shapes::Unresolved::default() };
    let directory = arguments
        .output
        .as_deref()
        .filter(|path| path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator));
    let reader = arguments.options.reader().policy(arguments.policy.policy());
    let (mut status, mut gathered, mut written) = (Status::Fine, Vec::new(), HashSet::new());
    // Listed first, so that output written into the same tree is not read again.
    for path in walk::files(std::slice::from_ref(&arguments.input)).collect::<Vec<_>>() {
        let (parts, path) =
            match path.and_then(|path| Ok((arguments.options.check(&reader, &path, &mut status)?, path))) {
                Ok(read) => read,
                Err(failure) => {
                    status = failure.report().max(status);
                    continue;
                }
            };
        let is_feed = parts.len() > 1 || parts.iter().any(|part| part.is_member || part.document.container().is_some());
        for (accepted, number) in input::accept(parts, &mut status).into_iter().zip(1..) {
            match (change_version(accepted, arguments), directory) {
                (Err(failure), _) => status = failure.report().max(status),
                (Ok(alert), None) => gathered.push(alert),
                (Ok(alert), Some(directory)) => {
                    let file = directory.join(output_name(&path, is_feed.then_some(number), arguments));
                    if !written.insert(file.clone()) {
                        return Err(Failure::usage(format_args!(
                            "two inputs would both be written to {}",
                            file.display()
                        )));
                    }
                    std::fs::create_dir_all(file.parent().unwrap_or(directory))
                        .map_err(|error| Failure::file(&file, &error))?;
                    target.write(Some(&file), vec![alert], status)?;
                }
            }
        }
    }
    // A calm day gives an empty result, which also replaces yesterday's file.
    if !gathered.is_empty() || (status == Status::Fine && directory.is_none()) {
        target.write(arguments.output.as_deref(), gathered, status)?;
    }
    Ok(target.atlas.map_or(status, |atlas| target.unresolved.report(&atlas).max(status)))
}

/// The input's name under the input directory, with the alert's number in a feed and the format's ending.
fn output_name(input: &Path, number: Option<usize>, arguments: &Arguments) -> PathBuf {
    let relative = input.strip_prefix(&arguments.input).ok().filter(|relative| *relative != Path::new(""));
    let name = relative
        .or(input.file_name().map(Path::new))
        .filter(|name| *name != Path::new(input::STDIN) && web::url(input).is_none())
        .unwrap_or(Path::new("alert"));
    let ending = match arguments.to {
        Format::Xml => "xml",
        Format::Json => "json",
        Format::Protobuf => "pb",
        Format::Geojson => "geojson",
    };
    match number {
        Some(number) => name.with_added_extension(format!("{number}.{ending}")),
        None if name.extension().is_some_and(|found| found == ending) => name.to_owned(),
        None => name.with_added_extension(ending),
    }
}

fn change_version(Accepted { alert, label, is_signed }: Accepted, arguments: &Arguments) -> Result<Alert, Failure> {
    let version = if arguments.to == Format::Geojson {
        Version::V1dot2
    } else {
        arguments.cap_version.unwrap_or(alert.version())
    };
    let conversion =
        alert.into_version(version).map_err(|error| Failure::bad_input(format_args!("{label}: {error}")))?;
    for change in conversion.changes {
        let alarm = if change.kind == ChangeKind::NeedsReview { "REVIEW BEFORE SENDING: " } else { "" };
        render::note(Level::Warning, format_args!("{label}: {alarm}{change}"));
    }
    if is_signed {
        render::note(
            Level::Warning,
            format_args!("{label}: the signature is dropped, since it cannot cover the converted alert"),
        );
    }
    Ok(conversion.alert)
}

struct Target<'a> {
    arguments: &'a Arguments,
    atlas: Option<Atlas>,
    unresolved: shapes::Unresolved,
}

impl Target<'_> {
    /// Several alerts make an `<alerts>` document, lines of JSON, or one feature collection.
    fn write(&mut self, path: Option<&Path>, alerts: Vec<Alert>, so_far: Status) -> Result<(), Failure> {
        if self.arguments.to == Format::Protobuf && alerts.len() > 1 {
            return Err(Failure::usage(format_args!(
                "a protobuf file holds one alert, and there are {}; give -o a directory",
                alerts.len()
            )));
        }
        output::stream(path, so_far, |out| match self.arguments.to {
            Format::Protobuf => alerts.iter().try_for_each(|alert| out.write_all(&alert.to_protobuf())),
            Format::Json => {
                alerts.iter().try_for_each(|alert| out.write_all(output::json_line(alert.to_json()).as_bytes()))
            }
            Format::Xml => write_xml(&alerts, out),
            Format::Geojson => self.write_geojson(alerts, out),
        })
    }

    fn write_geojson(&mut self, alerts: Vec<Alert>, out: &mut dyn Write) -> io::Result<()> {
        output::geojson(out, self.arguments.shapes.per_block, |writer| {
            alerts.into_iter().map(Alert::into_latest).try_for_each(|alert| {
                let Some(atlas) = &self.atlas else { return writer.write(&alert) };
                alert.info.iter().try_for_each(|info| {
                    self.unresolved.add(&atlas.locate(&alert, info));
                    atlas.write_geojson(writer, &alert, info, &[])
                })
            })
        })
    }
}

fn write_xml(alerts: &[Alert], out: &mut dyn Write) -> io::Result<()> {
    let document = |alert: &Alert| output::escape_controls(alert.to_string(), |code| format!("&#x{code:X};"));
    if let [alert] = alerts {
        return out.write_all(document(alert).as_bytes());
    }
    out.write_all(b"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<alerts>\n")?;
    for xml in alerts.iter().map(document) {
        out.write_all(&xml.as_bytes()[xml.find("<alert").unwrap_or(0)..])?;
    }
    out.write_all(b"</alerts>\n")
}
