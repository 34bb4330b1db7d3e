use crate::render::{Renderer, plural, printable};
use cap_validate::{Document, Finding};

pub fn render(file: &str, document: &Document, renderer: &Renderer) -> String {
    let name = printable(file);
    let list = |findings: &[Finding], omitted: usize| {
        let more = (omitted > 0)
            .then(|| format!("{name}: {} not listed (see --max-findings)\n\n", plural(omitted, "more finding")));
        findings.iter().map(|finding| renderer.finding(file, finding)).chain(more).collect::<String>()
    };
    let mut text = list(document.findings(), document.omitted());
    text.extend(document.alerts().iter().map(|report| list(report.findings(), report.omitted())));
    if let Some(container) = document.container() {
        text += &format!(
            "{name}: {container} with {} and {}\n",
            plural(document.alerts().len(), "alert"),
            plural(document.links().len(), "link")
        );
        text.extend(document.links().iter().map(|link| format!("  not fetched: {}\n", printable(link))));
        text.push('\n');
    }
    text
}
