use crate::output::json_line;
use cap_validate::{Document, Finding};
use serde::Serialize;

#[derive(Serialize)]
struct Line<'a> {
    file: &'a str,
    version: Option<&'static str>,
    conforms: bool,
    findings: &'a [Finding],
    omitted: usize,
    /// Which of a feed's alerts this is, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    alert: Option<usize>,
    /// On a feed's first line only.
    #[serde(skip_serializing_if = "Option::is_none")]
    feed: Option<Feed<'a>>,
}

#[derive(Serialize)]
struct Feed<'a> {
    format: String,
    conforms: bool,
    alerts: usize,
    findings: &'a [Finding],
    omitted: usize,
    links: &'a [String],
}

/// One line for each alert, or one for a feed that has none.
pub fn render(file: &str, document: &Document) -> String {
    let (conforms, findings, omitted) = (document.conforms(), document.findings(), document.omitted());
    let (alerts, links) = (document.alerts().len(), document.links());
    let mut feed =
        document.form().map(|format| Feed { format: format.to_string(), conforms, alerts, findings, omitted, links });
    let spell = |line: Line<'_>| json_line(serde_json::to_string(&line).unwrap_or_default());
    if alerts == 0 {
        return spell(Line { file, version: None, conforms, findings, omitted, alert: None, feed });
    }
    let lines = document.alerts().iter().zip(1..).map(|(report, number)| Line {
        file,
        version: report.version().map(|version| version.name()),
        conforms: report.conforms(),
        findings: report.findings(),
        omitted: report.omitted(),
        alert: document.container().map(|_| number),
        feed: feed.take(),
    });
    lines.map(spell).collect()
}
