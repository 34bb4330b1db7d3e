//! One record of a file, whatever its form.

use crate::shape::Polygon;

/// Takes records as they are read.
pub(super) type Sink<'a> = dyn FnMut(Record) -> Result<(), String> + 'a;

#[derive(Default)]
pub(super) struct Record {
    pub(super) id: Option<String>,
    /// A value that is neither text nor a number is empty.
    pub(super) properties: Vec<(String, String)>,
    pub(super) polygons: Vec<Polygon>,
    /// Whether it is in a TopoJSON object called `states`, where two digits can be trusted as a code.
    pub(super) is_state: bool,
}

impl Record {
    pub(super) fn has(&self, name: &str) -> bool {
        self.properties.iter().any(|(found, _)| found.eq_ignore_ascii_case(name))
    }

    /// A property's value, unless it is blank.
    pub(super) fn get(&self, name: &str) -> Option<&str> {
        let named = self.properties.iter().filter(|(found, _)| found.eq_ignore_ascii_case(name));
        named.map(|(_, value)| value.trim()).find(|value| !value.is_empty())
    }
}
