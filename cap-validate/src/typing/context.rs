//! Where the conversion of a raw alert has got to, and what it has had to drop.

use crate::findings::error::ValueError;
use crate::findings::finding::Level;
use crate::findings::log::{Cost, Detail, Log};
use crate::findings::path::Path;
use crate::findings::rule::{Rule, SCHEMA, rules};
use crate::meaning::damage::Damage;
use crate::meaning::judge::{Profiles, judge};
use crate::model::any_version::Alert;
use crate::typing::loose_references;
use crate::values::delimited_items::{ADDRESSES_QUOTING, INCIDENTS_QUOTING};
use crate::values::geo::polygon::{POLYGON_MIN_POINTS, Polygon};
use crate::values::id::{IDENTIFIER_CHARS, SENDER_CHARS};
use crate::values::schema::{SCHEMA_ENUM, value_message, value_rule};
use crate::values::time_text::{DATETIME_FORM, DATETIME_NO_OFFSET};
use crate::version::Version;
use cap_generated::Element;
use cap_generated::xml::ValueFault;
use std::fmt::Display;

rules! {
    SCHEMA {
        SCHEMA_MISSING "schema-missing" Error [section: Some("3.4")]
            "Every required element is present."
            "Add the element.";
    }
}

/// What it takes to do without this element's value.
pub(crate) fn cost_of_losing(element: Element) -> Cost {
    use Element::{Identifier, MsgType, Scope, Sender, Sent, Status};
    if matches!(element, Identifier | Sender | Sent | Status | MsgType | Scope) { Cost::Fatal } else { Cost::Salvage }
}

/// Describes what Salvage puts in place of a required value.
pub(crate) fn stand_in(element: Element) -> &'static str {
    match element {
        Element::Urgency | Element::Severity | Element::Certainty => "read as Unknown",
        Element::Category => "read as Other",
        Element::MimeType => "read as application/octet-stream",
        _ => "read as empty",
    }
}

/// An alert whose values have been checked one by one.
pub(crate) struct Typed {
    alert: Alert,
    damage: Damage,
}

impl Typed {
    /// Runs the rules that look at several values at once.
    #[inline]
    pub(crate) fn judged(self, profiles: &Profiles, log: &mut Log<'_>) -> Alert {
        if log.verbose && !log.muted {
            judge(&self.alert, self.damage, profiles, log);
        }
        self.alert
    }
}

/// The element being converted, within its parent.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub element: Element,
    pub index: usize,
    pub optional: bool,
}

pub(crate) struct Context<'l, 'r> {
    pub version: Version,
    /// If so, the reader has already reported the missing elements.
    pub is_xml: bool,
    pub place: Place,
    pub log: &'l mut Log<'r>,
    /// The text of references that can be read only once the alert's own sender and time are.
    pub broken_references: Option<String>,
    pub has_respelled_identifier: bool,
    /// The rings after the first of each of the current area's polygons that held several.
    pub further_rings: Vec<Polygon>,
    parent: Path,
    damage: Damage,
    /// The schema's complaint about the current value, unless a finding has covered it.
    schema_fault: Option<(&'static Rule, String)>,
}

impl<'l, 'r> Context<'l, 'r> {
    #[inline]
    pub(crate) fn new(version: Version, is_xml: bool, log: &'l mut Log<'r>) -> Self {
        let place = Place { element: Element::Alert, index: 0, optional: false };
        Self {
            version,
            is_xml,
            place,
            log,
            broken_references: None,
            has_respelled_identifier: false,
            further_rings: Vec::new(),
            parent: Path::ALERT,
            damage: Damage::default(),
            schema_fault: None,
        }
    }

    #[inline]
    pub(crate) fn finish(self, mut alert: Alert) -> Typed {
        if let Some(text) = &self.broken_references {
            loose_references::set(&mut alert, text, self.has_respelled_identifier, self.log.settings.assumed_offset);
        }
        Typed { alert, damage: self.damage }
    }

    #[inline]
    pub(crate) fn enter(&mut self, element: Element, index: usize, optional: bool) {
        self.place = Place { element, index, optional };
    }

    /// Converts the children of the current element.
    #[inline]
    pub(crate) fn inside<T>(&mut self, convert: impl FnOnce(&mut Self) -> T) -> T {
        let parent = self.parent;
        self.parent = parent.nth(self.place.element, self.place.index);
        let converted = convert(self);
        self.parent = parent;
        converted
    }

    /// Holds the schema's verdict on `text` back until the value's own checks have spoken,
    /// so that one mistake gives one finding, the more specific.
    #[inline(never)]
    pub(crate) fn check_schema(&mut self, text: &str) {
        let fault = self.version.text_shape(self.place.element).and_then(|shape| shape.check(text).err());
        self.log.breaks_schema |= fault.is_some();
        self.schema_fault = fault.filter(|_| self.is_xml).map(|fault| (value_rule(fault), value_message(fault, text)));
    }

    #[inline(never)]
    pub(crate) fn report_schema_fault(&mut self, is_absent: bool) {
        if let Some((rule, message)) = self.schema_fault.take() {
            self.note(rule, Cost::Free, message, is_absent.then_some(&"read as absent"));
        }
    }

    #[cold]
    pub(crate) fn note(
        &mut self,
        rule: &'static Rule,
        cost: Cost,
        message: impl Display,
        repair: Option<&dyn Display>,
    ) {
        use Element::{Incidents, Sender};
        let is_old = self.version < Version::V1dot2;
        let rule = match self.place.element {
            Sender if rule == &IDENTIFIER_CHARS => &SENDER_CHARS,
            Incidents if rule == &ADDRESSES_QUOTING => &INCIDENTS_QUOTING,
            _ if rule == &DATETIME_NO_OFFSET && !is_old => &DATETIME_FORM,
            _ => rule,
        };
        let level = match self.schema_fault.take() {
            Some(_) => Level::Error,
            None if is_old && rule == &POLYGON_MIN_POINTS => Level::Warning,
            None => rule.level,
        };
        let path = self.parent.nth(self.place.element, self.place.index);
        self.log
            .add_at_level(rule, level, cost, || repair.into_iter().fold(Detail::new(path, message), Detail::repair));
    }

    /// Reports a mistake whose meaning is clear.
    #[cold]
    pub(crate) fn forgive(&mut self, error: ValueError, meaning: impl Display) {
        let (rule, message) = error.into_parts();
        self.note(rule, Cost::Free, message, Some(&format_args!("read as {meaning}")));
    }

    /// Reports a mistake that only Salvage reads past.
    #[cold]
    pub(crate) fn salvage(&mut self, error: ValueError, repair: impl Display) {
        let (rule, message) = error.into_parts();
        self.note(rule, Cost::Salvage, message, Some(&repair));
    }

    /// Reports that the current value is unusable.
    #[cold]
    pub(crate) fn reject<T>(&mut self, error: ValueError) -> Option<T> {
        let (rule, message) = error.into_parts();
        self.lose(rule, message)
    }

    #[cold]
    pub(crate) fn lose<T>(&mut self, rule: &'static Rule, message: impl Display) -> Option<T> {
        let Place { element, optional, .. } = self.place;
        let (cost, repair) = match element {
            // A broken link says nothing of what, where or when.
            Element::Web | Element::Uri => (Cost::Free, "dropped"),
            _ if optional => (Cost::Salvage, "dropped"),
            _ => (cost_of_losing(element), stand_in(element)),
        };
        self.note(rule, cost, message, Some(&repair));
        self.mark_lost();
        None
    }

    #[inline]
    pub(crate) fn accept<T>(&mut self, value: Result<T, ValueError>) -> Option<T> {
        value.map_or_else(|error| self.reject(error), Some)
    }

    /// Reports text that is none of `values`, and gives the value it evidently means.
    #[cold]
    pub(crate) fn unlisted<T>(
        &mut self,
        text: &str,
        values: &'static [&'static str],
        meaning: Option<(T, &str)>,
    ) -> Option<T> {
        let message = std::fmt::from_fn(|f| f.write_str(&value_message(ValueFault::Enumeration(values), text)));
        match meaning {
            Some((_, name)) => self.note(&SCHEMA_ENUM, Cost::Free, message, Some(&format_args!("read as {name}"))),
            None if self.place.optional && crate::text::is_blank(text) => {
                self.note(&SCHEMA_ENUM, Cost::Free, message, Some(&"read as absent"))
            }
            None => return self.lose(&SCHEMA_ENUM, message),
        }
        meaning.map(|(value, _)| value)
    }

    /// Notes that the current element is required and absent.
    #[cold]
    pub(crate) fn missing(&mut self) {
        if !self.is_xml {
            self.lose::<()>(
                &SCHEMA_MISSING,
                format_args!("the required element `{}` is missing", self.place.element.name()),
            );
        }
        self.mark_lost();
    }

    #[cold]
    pub(crate) fn mark_lost(&mut self) {
        if self.log.verbose {
            self.damage.mark_lost(self.parent.child(self.place.element));
        }
    }

    pub(crate) fn has_lost(&self, sibling: Element) -> bool {
        self.damage.has_lost(self.parent.child(sibling))
    }

    /// Notes that an item of a list was left out after `kept` others.
    #[cold]
    pub(crate) fn mark_gap(&mut self, element: Element, kept: usize) {
        if self.log.verbose {
            self.damage.mark_gap(self.parent.child(element), kept);
        }
    }
}
