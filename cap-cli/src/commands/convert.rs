//! `cap convert`

use crate::input::{self, Accepted};
use crate::status::{Failure, Status};
use crate::{output, render, walk};
use cap_validate::{Alert, ChangeKind, Level, Version};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use std::collections::HashSet;
use std::io::IsTerminal;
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
    policy: input::PolicyFlags,
    #[command(flatten)]
    options: input::Options,
    /// An alert, a feed, a directory, or - for standard input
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
    let directory = arguments
        .output
        .as_deref()
        .filter(|path| path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator));
    let reader = arguments.options.reader().policy(arguments.policy.policy());
    let (mut status, mut gathered, mut written) = (Status::Fine, Vec::new(), HashSet::new());
    // Listed first, so that output written into the same tree is not read again.
    for path in walk::files(std::slice::from_ref(&arguments.input)).collect::<Vec<_>>() {
        let (parts, path) = match path.and_then(|path| Ok((arguments.options.check(&reader, &path)?, path))) {
            Ok(read) => read,
            Err(failure) => {
                status = failure.report().max(status);
                continue;
            }
        };
        let is_feed = parts.iter().any(|part| part.is_member || part.document.container().is_some());
        for (accepted, number) in input::accept(parts, &mut status).into_iter().zip(1..) {
            match (change_version(accepted, arguments), directory) {
                (Err(failure), _) => status = failure.report().max(status),
                (Ok(alert), None) => gathered.push(alert),
                (Ok(alert), Some(directory)) => {
                    let target = directory.join(output_name(&path, is_feed.then_some(number), arguments));
                    if !written.insert(target.clone()) {
                        return Err(Failure::usage(format_args!(
                            "two inputs would both be written to {}",
                            target.display()
                        )));
                    }
                    std::fs::create_dir_all(target.parent().unwrap_or(directory))
                        .map_err(|error| Failure::file(&target, &error))?;
                    output::write(Some(&target), &encode(vec![alert], arguments.to)?)?;
                }
            }
        }
    }
    // A calm day gives an empty result, which also replaces yesterday's file.
    if !gathered.is_empty() || (status == Status::Fine && directory.is_none()) {
        output::write(arguments.output.as_deref(), &encode(gathered, arguments.to)?)?;
    }
    Ok(status)
}

/// The input's name under the input directory, with the alert's number in a feed and the format's ending.
fn output_name(input: &Path, number: Option<usize>, arguments: &Arguments) -> PathBuf {
    let relative = input.strip_prefix(&arguments.input).ok().filter(|relative| *relative != Path::new(""));
    let name = relative
        .or(input.file_name().map(Path::new))
        .filter(|name| *name != Path::new(input::STDIN))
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

/// Several alerts make an `<alerts>` document, lines of JSON, or one feature collection.
fn encode(alerts: Vec<Alert>, format: Format) -> Result<Vec<u8>, Failure> {
    let escape_xml = |xml: String| output::escape_controls(xml, |code| format!("&#x{code:X};"));
    let text = match (format, alerts.as_slice()) {
        (Format::Protobuf, []) => return Ok(Vec::new()),
        (Format::Protobuf, [alert]) => return Ok(alert.to_protobuf()),
        (Format::Protobuf, _) => {
            return Err(Failure::usage(format_args!(
                "a protobuf file holds one alert, and there are {}; give -o a directory",
                alerts.len()
            )));
        }
        (Format::Xml, [alert]) => escape_xml(alert.to_string()),
        (Format::Xml, _) => {
            let elements: String = alerts
                .iter()
                .map(Alert::to_string)
                .map(|mut xml| xml.split_off(xml.find("<alert").unwrap_or(0)))
                .collect();
            escape_xml(format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<alerts>\n{elements}</alerts>\n"))
        }
        (Format::Json, _) => alerts.iter().map(|alert| output::json_line(alert.to_json())).collect(),
        (Format::Geojson, _) => {
            let features = alerts
                .into_iter()
                .filter_map(|alert| alert.into_latest().to_geojson()["features"].as_array_mut().map(std::mem::take));
            output::json_line(format!(
                r#"{{"type":"FeatureCollection","features":{}}}"#,
                serde_json::Value::from_iter(features.flatten())
            ))
        }
    };
    Ok(text.into_bytes())
}
