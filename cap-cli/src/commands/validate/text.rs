use crate::fold;
use crate::render::{plural, printable};
use crate::snippet::Renderer;
use cap_validate::{Document, Report};

pub fn render(file: &str, document: &Document, is_followed: bool, renderer: &Renderer) -> String {
    let name = printable(file);
    let mut text = String::new();
    let own = document.findings().iter().map(|finding| (None, finding));
    for repeats in fold::fold(own.chain(fold::of_alerts(document))) {
        // Without a line, only its number tells which alert is meant.
        let number = repeats.alert.filter(|_| repeats.first.position.is_none());
        let file = number.map_or_else(|| file.to_owned(), |number| format!("{file} (alert {number})"));
        text += &renderer.finding(&file, repeats.first, repeats.others());
    }
    let omitted = document.omitted() + document.alerts().iter().map(Report::omitted).sum::<usize>();
    if omitted > 0 {
        text += &format!("{name}: {} not listed (see --max-findings)\n\n", plural(omitted, "more finding"));
    }
    if let Some(container) = document.form() {
        text += &format!(
            "{name}: {container} with {} and {}\n",
            plural(document.alerts().len(), "alert"),
            plural(document.links().len(), "link")
        );
        let unfetched = document.links().iter().filter(|_| !is_followed);
        text.extend(unfetched.map(|link| format!("  not fetched: {}\n", printable(link))));
        text.push('\n');
    }
    text
}
