//! MeteoAlarm's JSON: a list of warnings, each an alert in CAP's own names beside a `uuid`.

use crate::dialects::draft::{self, Draft};
use crate::dialects::element_names;
use crate::rules::DIALECT_FORM;
use cap_validate::{Collector, Version};
use serde_json::Value;

pub fn read(collector: &mut Collector<'_>, warnings: &str) {
    collector.name("MeteoAlarm JSON");
    collector.split_json(warnings.as_bytes(), |collector, json| {
        let Some(mut warning) = draft::parse(collector, json) else { return };
        let Some(Value::Object(alert)) = warning.remove("alert") else {
            return collector.refuse(&DIALECT_FORM, "an item of `warnings` has no `alert`");
        };
        let mut draft = Draft::default();
        let alert = element_names::respell(alert, &mut draft);
        draft.leave_out(warning);
        draft.finish(alert, Version::V1dot2, collector);
    });
}
