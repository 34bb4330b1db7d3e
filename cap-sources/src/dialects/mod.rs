//! Issuers' JSON. Each dialect respells an alert as our own JSON, which the library then reads
//! and checks as it does XML.

pub mod bbk;
mod bbk_references;
mod carried;
mod draft;
mod element_names;
mod geometry;
mod html;
mod meteoalarm;
pub mod nws;

use crate::archive::Shapes;
use crate::rules::{DIALECT_FORM, DIALECT_UNKNOWN};
use cap_validate::{Collector, Document, Input, Reader};
use serde::Deserialize;
use serde_json::value::RawValue;

/// The members by which a JSON object's form is known, unparsed.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Outline<'a> {
    #[serde(borrow)]
    version: Member<'a>,
    #[serde(alias = "Identifier", alias = "cap:identifier")]
    identifier: Member<'a>,
    #[serde(alias = "Sent", alias = "cap:sent")]
    sent: Member<'a>,
    #[serde(alias = "Alert", alias = "cap:alert")]
    alert: Member<'a>,
    #[serde(alias = "xmlns", alias = "@xmlns")]
    cap: Member<'a>,
    alerts: Member<'a>,
    items: Member<'a>,
    results: Member<'a>,
    data: Member<'a>,
    message: Member<'a>,
    features: Member<'a>,
    #[serde(rename = "@graph")]
    graph: Member<'a>,
    pagination: Member<'a>,
    properties: Member<'a>,
    message_type: Member<'a>,
    warnings: Member<'a>,
    #[serde(rename = "IpawsArchivedAlerts")]
    archived: Member<'a>,
    original_message: Member<'a>,
    #[serde(rename = "i18nTitle")]
    titles: Member<'a>,
    pubtime: Member<'a>,
    id: Member<'a>,
    title: Member<'a>,
    status: Member<'a>,
    detail: Member<'a>,
    error: Member<'a>,
    errors: Member<'a>,
    success: Member<'a>,
}

type Member<'a> = Option<&'a RawValue>;

impl<'a> Outline<'a> {
    fn of(json: &'a str) -> Option<Self> {
        json.starts_with('{').then(|| serde_json::from_str(json).ok())?
    }

    /// The lists that say whose form it is.
    fn issuers_lists(&self) -> impl Iterator<Item = &'a str> {
        [self.warnings, self.archived, self.features, self.graph].into_iter().filter_map(|list| starting(list, &['[']))
    }

    /// The lists and objects in which any service may wrap its alerts.
    fn wrappers(&self) -> impl Iterator<Item = &'a str> {
        let members = [self.alert, self.alerts, self.items, self.results, self.data, self.message];
        members.into_iter().filter_map(|member| starting(member, &['[', '{']))
    }

    /// The code and the words of a server's error.
    fn error(&self) -> Option<(String, String)> {
        let status = self.status.map_or("", |status| status.get().trim_matches('"'));
        let code = status.parse::<u16>().ok().filter(|code| (400..600).contains(code));
        let mut errors = [self.error, self.errors].into_iter().flatten().map(RawValue::get);
        let error = errors.find(|error| !["false", "0", "\"\""].contains(error) && !is_empty(error));
        let has_failed = self.success.is_some_and(|success| success.get() == "false")
            || ["error", "fail", "failed"].iter().any(|word| word.eq_ignore_ascii_case(status));
        (code.is_some() || error.is_some() || has_failed).then(|| {
            let error = error.map(|error| error.trim_matches('"').to_owned());
            let words = [text(self.title), error, text(self.detail), text(self.message)];
            let said = words.into_iter().flatten().fold(String::new(), |said, words| said + ": " + &words);
            (code.map(|code| format!(" {code}")).unwrap_or_default(), said.chars().take(200).collect())
        })
    }
}

/// Whether it is `[]` or `{}`.
fn is_empty(json: &str) -> bool {
    json.strip_prefix(['[', '{']).is_some_and(|inside| inside.trim_ascii_start().starts_with([']', '}']))
}

/// A member's text, if it starts with one of these.
fn starting<'a>(member: Member<'a>, starts: &[char]) -> Option<&'a str> {
    member.map(RawValue::get).filter(|json| json.starts_with(starts))
}

fn text(member: Member<'_>) -> Option<String> {
    serde_json::from_str(member?.get()).ok()
}

pub fn read(reader: &Reader, json: &[u8], shapes: Shapes<'_>) -> Document {
    let mut collector = Collector::new(reader);
    collector.split_json(json, |collector, value| take(collector, value, shapes));
    collector.finish()
}

fn take(collector: &mut Collector<'_>, json: &str, shapes: Shapes<'_>) {
    if let Some(xml) = serde_json::from_str::<String>(json).ok().filter(|text| text.trim_start().starts_with('<')) {
        return collector.alert(Input::XmlText(&xml), &[]);
    }
    let Some(outline) = Outline::of(json) else {
        // An object with a key twice. The library says which.
        return if json.starts_with('{') { own(collector, json) } else { unknown(collector) };
    };
    let properties = starting(outline.properties, &['{']).and_then(Outline::of).unwrap_or_default();
    let is_alert = outline.identifier.is_some() && outline.sent.is_some();
    let has_list =
        outline.issuers_lists().chain(outline.wrappers()).any(|json| json.starts_with('[') && !is_empty(json));
    // Others number their own revisions or formats in a member of that name.
    let is_versioned = outline.version.is_some_and(|version| version.get().trim_matches('"').starts_with("1."));

    if let Some(xml) = text(outline.original_message) {
        carried::openfema(collector, &xml);
    } else if is_versioned && (outline.identifier.is_some() || outline.sent.is_some()) {
        own(collector, json);
    } else if is_alert {
        element_names::read(collector, json, outline.cap, shapes);
    } else if let Some(alert) = starting(outline.alert, &['{']).filter(|_| !has_list) {
        element_names::read(collector, alert, outline.cap, shapes);
    } else if outline.issuers_lists().next().is_some() {
        take_wrapped(collector, json, &outline, shapes);
    } else if properties.message_type.is_some() || outline.message_type.is_some() {
        nws::read(collector, json);
    } else if properties.pubtime.is_some() {
        carried::wis2(collector, json);
    } else if let Some(document) = text(outline.data).and_then(|data| carried::base64_xml(&data)) {
        carried::composer(collector, &document);
    } else if let Some(id) = text(outline.id).filter(|_| outline.titles.is_some()) {
        bbk::index_entry(collector, &id, json);
    } else if outline.wrappers().next().is_some() || outline.error().is_some() {
        take_wrapped(collector, json, &outline, shapes);
    } else {
        unknown(collector);
    }
}

/// Reads every list that there is, since an empty one says nothing of the others.
fn take_wrapped(collector: &mut Collector<'_>, json: &str, outline: &Outline<'_>, shapes: Shapes<'_>) {
    let has_entries = !outline.issuers_lists().chain(outline.wrappers()).all(is_empty);
    if let Some((code, said)) = outline.error() {
        let effect = if has_entries { ", so alerts may be missing" } else { " and no alert" };
        collector.refuse(&DIALECT_FORM, format_args!("the JSON is a server's error{code}{effect}{said}"));
    } else if !has_entries && json.contains("\"identifier\":") {
        let message = "the JSON's list of alerts is empty, but a member of an unknown name has an `identifier`";
        collector.refuse(&DIALECT_UNKNOWN, message);
    }
    // An empty list names the form only if there is nothing else to.
    let counts = |list: &&str| !has_entries || !is_empty(list);
    if let Some(warnings) = starting(outline.warnings, &['[']).filter(counts) {
        meteoalarm::read(collector, warnings);
    }
    if let Some(records) = starting(outline.archived, &['[']).filter(counts) {
        collector.name(carried::OPENFEMA);
        collector.split_json(records.as_bytes(), |collector, record| take(collector, record, shapes));
    }
    for features in
        [outline.features, outline.graph].into_iter().filter_map(|list| starting(list, &['['])).filter(counts)
    {
        features_of(collector, json, features, outline, shapes);
    }
    for inner in outline.wrappers().filter(counts) {
        collector.split_json(inner.as_bytes(), |collector, value| take(collector, value, shapes));
    }
}

fn features_of(collector: &mut Collector<'_>, whole: &str, features: &str, outline: &Outline<'_>, shapes: Shapes<'_>) {
    if bbk::is_shapes(whole.as_bytes()) {
        let message =
            "the JSON holds only the shapes of a NINA alert; the alert is in the `.json` file of the same name";
        return collector.refuse(&DIALECT_FORM, message);
    }
    nws::note_further_pages(collector, outline.pagination);
    collector.split_json(features.as_bytes(), |collector, feature| take(collector, feature, shapes));
}

fn own(collector: &mut Collector<'_>, json: &str) {
    collector.alert(Input::Json(json.as_bytes()), &[]);
}

fn unknown(collector: &mut Collector<'_>) {
    let message = "the JSON is of no known form: it is no alert with CAP's `identifier` and `sent`, and not from \
        api.weather.gov, MeteoAlarm, OpenFEMA, the BBK, WIS2 or CAP Composer";
    collector.refuse(&DIALECT_UNKNOWN, message);
}
