//! Reads a file, a URL or standard input, in whichever format it is.

use crate::snippet::Renderer;
use crate::status::{Failure, Status};
use crate::{render, web};
use cap_sources::follow::Fetched;
use cap_validate::chrono::FixedOffset;
use cap_validate::{Alert, Document, Input, Level, Limits, Policy, Reader, Report};
use clap::{Args, ValueEnum};
use std::fs::File;
use std::io::{self, Read};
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
    /// Also fetch the alerts that a feed links to, and a URL's further pages
    #[arg(long)]
    follow_links: bool,
    #[command(flatten)]
    web: web::Options,
    #[command(flatten)]
    bounds: Bounds,
}

/// What the reader assumes, and how much it takes on.
#[derive(Args)]
pub struct Bounds {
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

impl Bounds {
    fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        (limits.alert_bytes, limits.feed_bytes, limits.findings) =
            (self.max_alert_size, self.max_feed_size, self.max_findings);
        limits
    }

    pub fn reader(&self) -> Reader {
        self.assume_offset.into_iter().fold(Reader::new().limits(self.limits()), Reader::assume_offset)
    }
}

impl Options {
    pub fn reader(&self) -> Reader {
        // That rule is about links that are not fetched. `check` refuses what has neither.
        if self.follow_links { self.bounds.reader().allow("feed-no-alerts") } else { self.bounds.reader() }
    }

    /// The documents of an input. A page or link that fails is reported, and costs no other.
    pub fn check(&self, reader: &Reader, path: &Path, status: &mut Status) -> Result<Vec<Part>, Failure> {
        let (mut parts, fetched) = match web::url(path) {
            Some(_) if self.from.is_some() => return Err(Failure::usage("--from is not for URLs")),
            Some(url) => (Vec::new(), self.web.read(reader, url, self.follow_links)?),
            None if !self.follow_links => return self.check_file(reader, path),
            None => {
                let mut parts = self.check_file(reader, path)?;
                parts.iter_mut().for_each(|part| part.is_followed = true);
                let links: Vec<_> = parts.iter().flat_map(|part| part.document.links()).cloned().collect();
                (parts, self.web.read_links(reader, &links)?)
            }
        };
        for Fetched { address, is_linked, parts: own, error, .. } in fetched {
            let failure = if is_linked { Failure::bad_input } else { Failure::usage };
            *status = error.map_or(*status, |error| failure(error).report().max(*status));
            let is_followed = self.follow_links && !is_linked;
            parts.extend(own.into_iter().map(|part| Part { is_followed, ..Part::of(&address, part) }));
        }
        for Part { file, document, is_followed, .. } in parts.iter().filter(|_| self.follow_links) {
            let leads_on = !document.links().is_empty() || document.next_page().is_some() || document.is_quiet();
            if document.alerts().is_empty() && !(*is_followed && leads_on) {
                *status = Failure::bad_input(format_args!("{file}: it holds no CAP alert")).report().max(*status);
            }
        }
        Ok(parts)
    }

    fn check_file(&self, reader: &Reader, path: &Path) -> Result<Vec<Part>, Failure> {
        let limits = self.bounds.limits();
        let bytes = read(path, &limits)?;
        let input = match self.from {
            None => return Ok(recognise(reader, path, &bytes, &limits)),
            Some(Format::Json) if matches!(bytes.iter().find(|byte| byte.is_ascii_graphic()), Some(b'{' | b'[')) => {
                return Ok(recognise(reader, path, &bytes, &limits));
            }
            Some(Format::Json) => Input::Json(&bytes),
            Some(Format::Xml) => Input::Xml(&bytes),
            Some(Format::Protobuf) => Input::Protobuf(&bytes),
        };
        let (file, document) = (path.display().to_string(), reader.check_document(input));
        Ok(vec![Part { file, is_member: false, is_followed: false, document }])
    }
}

/// An input, or a member of one that is an archive.
pub struct Part {
    /// The name to show.
    pub file: String,
    pub is_member: bool,
    /// Whether its links and further pages have been fetched.
    pub is_followed: bool,
    pub document: Document,
}

impl Part {
    fn of(input: &str, cap_sources::Part { name, document, .. }: cap_sources::Part) -> Self {
        let file = name.iter().fold(input.to_owned(), |file, member| format!("{file}/{member}"));
        Self { file, is_member: name.is_some(), is_followed: false, document }
    }
}

pub fn read(path: &Path, limits: &Limits) -> Result<Vec<u8>, Failure> {
    let bytes = if path == Path::new(STDIN) {
        cap_sources::read_to_end(limits, io::stdin().lock())
    } else {
        File::open(path).and_then(|file| read_file(file, limits))
    };
    bytes.map_err(|error| Failure::file(path, &error))
}

/// A file that is within every limit is read into room of its own size.
fn read_file(mut file: File, limits: &Limits) -> io::Result<Vec<u8>> {
    let size = file.metadata()?.len();
    if size == 0 || size >= limits.alert_bytes as u64 {
        return cap_sources::read_to_end(limits, file);
    }
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(size as usize + 1)?;
    file.by_ref().take(size + 1).read_to_end(&mut bytes)?;
    // It may have grown meanwhile.
    if bytes.len() as u64 > size { cap_sources::read_to_end(limits, bytes.as_slice().chain(file)) } else { Ok(bytes) }
}

/// The documents in `bytes`, whatever their form. NINA's shapes are taken from the file beside the alert.
pub fn recognise(reader: &Reader, path: &Path, bytes: &[u8], limits: &Limits) -> Vec<Part> {
    let has_ending = |ending: &str| path.extension().is_some_and(|found| found == ending);
    let shapes = || has_ending("json").then(|| read(&path.with_extension("geojson"), limits).ok())?;
    let part = |part| Part::of(&path.display().to_string(), part);
    cap_sources::read_with_shapes(reader, bytes, shapes).into_iter().map(part).collect()
}

/// Whether `path` holds NINA's shapes, which are read with the alert beside it.
pub fn holds_shapes(path: &Path, is_read: impl FnOnce(&Path) -> bool) -> bool {
    let alert = path.with_extension("json");
    path.extension().is_some_and(|ending| ending == "geojson")
        && alert.is_file()
        && is_read(&alert)
        && read(path, &Limits::default()).is_ok_and(|bytes| cap_sources::is_shapes(&bytes))
}

/// An alert that the policy accepted.
pub struct Accepted {
    pub alert: Alert,
    /// The file's name, with the alert's number if it is one of a feed's.
    pub label: String,
    pub is_signed: bool,
}

/// The alerts of an input. Repairs, and the reasons for each refusal, go to standard error.
pub fn accept(parts: Vec<Part>, status: &mut Status) -> Vec<Accepted> {
    let mut accepted = Vec::new();
    for part in parts {
        report_on_feed(&part, status);
        render::repairs(&part.file, &part.document);
        accepted.extend(accept_alerts(part, status));
    }
    accepted
}

fn report_on_feed(Part { file, document, is_followed, .. }: &Part, status: &mut Status) {
    if document.is_quiet() {
        return;
    }
    let is_made_good = |rule: &str| rule == "dialect-changed" && *is_followed && document.next_page().is_some();
    let renderer = Renderer::for_stderr();
    for finding in document.losses().filter(|finding| !is_made_good(finding.rule)) {
        render::to_stderr(&renderer.finding(file, finding, None));
    }
    // A followed feed needs no alerts of its own, but a part that is missing may have had links.
    let lacks_alerts = if *is_followed { !document.is_whole() } else { document.alerts().is_empty() };
    if lacks_alerts || document.findings().iter().any(|finding| finding.rule == "limit-exceeded") {
        *status = Status::BadInput.max(*status);
    }
    for link in document.links().iter().filter(|_| !is_followed) {
        render::note(Level::Info, format_args!("{file}: not fetched: {link}"));
    }
}

/// The name of a document's alert. `index` counts from 0.
pub fn label(file: &str, document: &Document, index: usize) -> String {
    if document.container().is_some() { format!("{file} (alert {})", index + 1) } else { file.to_owned() }
}

fn accept_alerts(Part { file, document, .. }: Part, status: &mut Status) -> Vec<Accepted> {
    let renderer = Renderer::for_stderr();
    let labels: Vec<_> = (0..document.alerts().len()).map(|index| label(&file, &document, index)).collect();
    let accept_one = |(report, label): (Report, String)| {
        let is_signed = report.is_signed();
        if let Err(error) = report.alert() {
            for repeats in crate::fold::fold(error.findings().iter().map(|finding| (None, finding))) {
                render::to_stderr(&renderer.finding(&file, repeats.first, repeats.others()));
            }
            let cause = error.findings().first().map(|first| format!(": {}", first.message)).unwrap_or_default();
            let advice = if error.is_salvageable() { "; --salvage would read it" } else { "" };
            *status = Failure::bad_input(format_args!("{label} was not read{cause}{advice}")).report().max(*status);
        }
        report.into_alert().ok().map(|alert| Accepted { alert, label, is_signed })
    };
    document.into_alerts().into_iter().zip(labels).filter_map(accept_one).collect()
}
