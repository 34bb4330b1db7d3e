//! `cap show`

use crate::input::{self, Accepted};
use crate::render::{BOLD, plural, printable, style};
use crate::status::{Failure, Status};
use crate::{output, walk};
use cap_validate::v1dot2::{Area, Info, Map, Resource, Status as AlertStatus};
use cap_validate::{Alert, DateTime, Level};
use clap::Args;
use std::fmt::Display;
use std::path::PathBuf;

const LABEL_WIDTH: usize = 12;

#[derive(Args)]
pub struct Arguments {
    /// Show only the best language for a reader of these, such as es,en
    #[arg(long, value_name = "TAGS", value_delimiter = ',')]
    language: Vec<String>,
    #[command(flatten)]
    policy: input::PolicyFlags,
    #[command(flatten)]
    options: input::Options,
    /// An alert, a feed, a directory, a URL, or - for standard input
    input: PathBuf,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let reader = arguments.options.reader().policy(arguments.policy.policy());
    let (mut status, mut separator, width) = (Status::Fine, "", output::width());
    for path in walk::files(std::slice::from_ref(&arguments.input)) {
        match path.and_then(|path| arguments.options.check(&reader, &path, &mut status)) {
            Ok(parts) => {
                for accepted in input::accept(parts, &mut status) {
                    let mut page = Page { text: std::mem::replace(&mut separator, "\n\n").to_owned(), width };
                    page.alert(accepted, &arguments.language);
                    output::print(&page.text, status)?;
                }
            }
            Err(failure) => status = failure.report().max(status),
        }
    }
    Ok(status)
}

struct Page {
    text: String,
    /// In columns, if lines are to be wrapped.
    width: Option<usize>,
}

fn joined<T: Display>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

fn time(time: DateTime) -> String {
    time.to_chrono().format("%a %-d %b %Y, %H:%M:%S (UTC%:z)").to_string()
}

fn pairs(map: &Map) -> String {
    joined(map.iter().map(|(name, value)| format!("{} = {}", name.trim(), value.trim())), "\n")
}

impl Page {
    /// Every line is indented, so that a text cannot pass for another row.
    fn row(&mut self, label: &str, value: impl Display) {
        let value = value.to_string().replace('\t', " ");
        let width = self.width.map(|width| width.saturating_sub(LABEL_WIDTH + 3));
        let lines = value.trim().lines().flat_map(|line| output::wrap(&printable(line.trim()), width));
        for (line, label) in lines.zip([label].into_iter().chain(std::iter::repeat(""))) {
            self.text += format!("  {label:<LABEL_WIDTH$} {line}").trim_end();
            self.text.push('\n');
        }
    }

    fn heading(&mut self, title: &str, after: impl Display) {
        let after = after.to_string();
        let lines = output::wrap(&printable(title), self.width.map(|width| width.saturating_sub(after.len() + 1)));
        self.text += &format!("{BOLD}{}{BOLD:#} {after}\n", lines.join("\n"));
    }

    fn optional(&mut self, label: &str, value: &Option<impl Display>) {
        value.iter().for_each(|value| self.row(label, value));
    }

    fn alert(&mut self, Accepted { alert, is_signed, .. }: Accepted, languages: &[String]) {
        // The upgrade would guess the one and may drop the other.
        let as_sent = if let Alert::V1dot0(old) = &alert {
            Some((old.scope, joined(old.references.iter().flatten(), "\n")))
        } else {
            None
        };
        let (version, alert) = (alert.version(), alert.into_latest());
        let (scope, references) =
            as_sent.unwrap_or_else(|| (Some(alert.scope), joined(alert.references.iter().flatten(), "\n")));
        if alert.status != AlertStatus::Actual {
            self.text += &format!(
                "{0}{1}: not a real warning{0:#}\n",
                style(Level::Warning),
                alert.status.name().to_uppercase()
            );
        }
        self.heading(&format!("{} {}", alert.message_type, alert.identifier), format_args!("(CAP {version})"));
        self.row("From", &alert.sender);
        self.row("Sent", time(alert.sent));
        self.row("Status", alert.status);
        self.optional("Scope", &scope);
        self.optional("Restriction", &alert.restriction);
        self.optional("Addresses", &alert.addresses);
        self.optional("Source", &alert.source);
        self.row("Codes", joined(&alert.codes, "\n"));
        self.optional("Note", &alert.note);
        self.row("Refers to", references);
        self.optional("Incidents", &alert.incidents);
        self.optional("Signature", &is_signed.then_some("present, not checked (see cap verify)"));
        let blocks = if languages.is_empty() { alert.info.iter().collect() } else { alert.info_for(languages) };
        blocks.into_iter().for_each(|info| self.info(info));
    }

    fn info(&mut self, info: &Info) {
        let title = joined(info.title().split_whitespace(), " ");
        self.text.push('\n');
        self.heading(&title, format_args!("[{}]", info.language));
        self.row("Event", format_args!("{} ({})", info.event.trim(), joined(&info.categories, ", ")));
        self.row("Urgency", info.urgency);
        self.row("Severity", info.severity);
        self.row("Certainty", info.certainty);
        self.row("Response", joined(&info.response_type, ", "));
        self.optional("Effective", &info.effective.map(time));
        self.optional("Onset", &info.onset.map(time));
        self.optional("Expires", &info.expires.map(time));
        self.optional("Audience", &info.audience);
        self.optional("Description", &info.description);
        self.optional("Instruction", &info.instruction);
        info.areas.iter().for_each(|area| self.area(area));
        self.optional("Issued by", &info.sender_name);
        self.optional("Web", &info.web);
        self.optional("Contact", &info.contact);
        info.resources.iter().for_each(|resource| self.resource(resource));
        self.row("Event codes", pairs(&info.event_codes));
        self.row("Parameters", pairs(&info.parameters));
    }

    fn area(&mut self, area: &Area) {
        let points: usize = area.polygons.iter().map(|polygon| polygon.points().len()).sum();
        let polygons = (points > 0).then(|| format!("{} of {points} points", plural(area.polygons.len(), "polygon")));
        let circles = area.circles.iter().map(|circle| format!("{} km around {}", circle.radius_km(), circle.center));
        let height = area.altitude.map(|altitude| {
            format!(
                "{} feet above sea level",
                joined([altitude.feet()].into_iter().chain(altitude.ceiling_feet()), " to ")
            )
        });
        let parts = [area.area_desc.trim().to_owned()]
            .into_iter()
            .chain(polygons)
            .chain(circles)
            .chain(height)
            .chain([pairs(&area.geocode)]);
        self.row("Area", joined(parts, "\n"));
    }

    fn resource(&mut self, resource: &Resource) {
        let embedded =
            resource.deref_uri.as_ref().map(|content| format!(", {} embedded", plural(content.len(), "byte")));
        let address = resource.uri.as_deref().unwrap_or_default();
        self.row(
            "Resource",
            format_args!(
                "{} ({}{})\n{address}",
                resource.resource_desc.trim(),
                resource.mime_type.trim(),
                embedded.unwrap_or_default()
            ),
        );
    }
}
