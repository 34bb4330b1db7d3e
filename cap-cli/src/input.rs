//! Reads a file or standard input, in whichever format it is.

use crate::render::{self, Renderer};
use crate::status::{Failure, Status};
use cap_validate::chrono::FixedOffset;
use cap_validate::{Alert, Document, Input, Level, Limits, Policy, Reader, Report, Version};
use clap::{Args, ValueEnum};
use std::fs::File;
use std::io;
use std::path::Path;

pub const STDIN: &str = "-";

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Xml,
    Json,
    Protobuf,
}

/// How to read the input.
#[derive(Args)]
pub struct Options {
    /// The input's format [default: recognised from its content]
    #[arg(long, value_name = "FORMAT")]
    from: Option<Format>,
    /// Read times that have no UTC offset as having this one, such as -06:00
    #[arg(long, value_name = "OFFSET", allow_hyphen_values = true)]
    assume_offset: Option<FixedOffset>,
    /// The largest alert to read
    #[arg(long, value_name = "BYTES", default_value_t = Limits::default().alert_bytes)]
    max_alert_size: usize,
    /// The largest feed to read
    #[arg(long, value_name = "BYTES", default_value_t = Limits::default().feed_bytes)]
    max_feed_size: usize,
    /// The most findings to list for one alert
    #[arg(long, value_name = "COUNT", default_value_t = Limits::default().findings)]
    max_findings: usize,
}

/// How forgiving to be.
#[derive(Args)]
pub struct PolicyFlags {
    /// Refuse an alert that does not conform
    #[arg(long, conflicts_with = "salvage")]
    strict: bool,
    /// Repair or drop unusable values instead of refusing the alert
    #[arg(long)]
    salvage: bool,
}

impl PolicyFlags {
    pub fn policy(&self) -> Policy {
        match (self.strict, self.salvage) {
            (true, _) => Policy::Strict,
            (_, true) => Policy::Salvage,
            _ => Policy::Lenient,
        }
    }
}

impl Options {
    fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        (limits.alert_bytes, limits.feed_bytes, limits.findings) =
            (self.max_alert_size, self.max_feed_size, self.max_findings);
        limits
    }

    pub fn reader(&self) -> Reader {
        self.assume_offset.into_iter().fold(Reader::new().limits(self.limits()), Reader::assume_offset)
    }

    pub fn check(&self, reader: &Reader, path: &Path) -> Result<Document, Failure> {
        let bytes = read(path, &self.limits())?;
        Ok(reader.check_document(match self.from.unwrap_or_else(|| recognise(&bytes)) {
            Format::Xml => Input::Xml(&bytes),
            Format::Json => Input::Json(&bytes),
            Format::Protobuf => Input::Protobuf(&bytes),
        }))
    }
}

pub fn read(path: &Path, limits: &Limits) -> Result<Vec<u8>, Failure> {
    let bytes = if path == Path::new(STDIN) {
        limits.read_to_end(io::stdin().lock())
    } else {
        File::open(path).and_then(|file| limits.read_to_end(file))
    };
    bytes.map_err(|error| Failure::file(path, &error))
}

fn recognise(bytes: &[u8]) -> Format {
    // Field 1 of a message is the namespace: a key, a length, and the text.
    let starts_message = |version: &Version| {
        let namespace = version.xml_namespace().as_bytes();
        matches!(bytes, [0x0A, length, rest @ ..] if usize::from(*length) == namespace.len() && rest.starts_with(namespace))
    };
    match bytes.iter().find(|byte| byte.is_ascii_graphic()) {
        _ if Version::ALL.iter().any(starts_message) => Format::Protobuf,
        Some(b'{') => Format::Json,
        _ => Format::Xml,
    }
}

/// An alert that the policy accepted.
pub struct Accepted {
    pub alert: Alert,
    /// The file's name, with the alert's number if it is one of a feed's.
    pub label: String,
    pub is_signed: bool,
}

/// The alerts of a document. Repairs, and the reasons for each refusal, go to standard error.
pub fn accept(path: &Path, document: Document, status: &mut Status) -> Vec<Accepted> {
    let (file, renderer) = (path.display().to_string(), Renderer::for_stderr());
    // These may mean that an alert was missed. The feed's other faults do not concern its alerts.
    let concerns_alerts =
        |rule: &str| ["xml-well-formed", "xml-dtd", "limit-exceeded", "feed-no-alerts"].contains(&rule);
    for finding in document.findings().iter().filter(|finding| {
        concerns_alerts(finding.rule) || (finding.rule == "xml-encoding" && document.alerts().is_empty())
    }) {
        render::to_stderr(&renderer.finding(&file, finding));
    }
    if document.alerts().is_empty() || document.findings().iter().any(|finding| finding.rule == "limit-exceeded") {
        *status = Status::BadInput.max(*status);
    }
    for link in document.links() {
        render::note(Level::Info, format_args!("{file}: not fetched: {link}"));
    }
    let is_feed = document.container().is_some();
    let accept_one = |(index, report): (usize, Report)| {
        let label = if is_feed { format!("{file} (alert {})", index + 1) } else { file.clone() };
        let is_signed = report.is_signed();
        match report.alert() {
            Ok(_) => render::repairs(&file, &report),
            Err(error) => {
                error.findings().iter().for_each(|finding| render::to_stderr(&renderer.finding(&file, finding)));
                let cause = error.findings().first().map(|first| format!(": {}", first.message)).unwrap_or_default();
                let advice = if error.is_salvageable() { "; --salvage would read it" } else { "" };
                *status = Failure::bad_input(format_args!("{label} was not read{cause}{advice}")).report().max(*status);
            }
        }
        report.into_alert().ok().map(|alert| Accepted { alert, label, is_signed })
    };
    document.into_alerts().into_iter().enumerate().filter_map(accept_one).collect()
}
