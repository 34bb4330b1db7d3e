//! The methods of an alert.

use crate::atlas::{Atlas, consult, geojson};
use crate::classes::{class, variant_name};
use crate::fields::{ToPython, take};
use crate::findings::{Object, build_error, plain_error, unknown, warn_of_loss};
use crate::parts::describe;
use crate::records::{Alert, Info};
use cap_validate::delimited_items::Items;
use cap_validate::v1dot2::{self, AlertBuilder, Point};
use cap_validate::{Change, Coverage, DateTime, Version};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};
use std::hash::{DefaultHasher, Hash, Hasher};

pub fn coverage(py: Python<'_>, coverage: Coverage) -> PyResult<Object<'_>> {
    class!(py, _enums.Coverage)?.call1((variant_name(coverage),))
}

/// Undoes `__reduce__`. Pickles name it, so it keeps its name.
#[pyfunction]
pub fn restore(py: Python<'_>, json: &str) -> PyResult<Alert> {
    let alert = py.detach(|| serde_json::from_str::<cap_validate::Alert>(json));
    alert.map(Alert::from).map_err(|error| plain_error(py, error))
}

impl Alert {
    /// As CAP 1.2, for making another alert of. Whatever that changes is said in a warning.
    fn upgraded(&self, py: Python<'_>) -> PyResult<v1dot2::Alert> {
        let upgrade = self.held.original().clone().upgrade();
        upgrade.changes.iter().try_for_each(|change| warn_of_loss(py, format!("as CAP 1.2, {change}")))?;
        Ok(upgrade.alert)
    }

    fn follow(py: Python<'_>, mut start: AlertBuilder, changes: Option<&Bound<'_, PyDict>>) -> PyResult<Self> {
        // The builder would refuse to follow a Private alert that lacks them.
        if let Some(addresses) = changes.map(|changes| changes.get_item("addresses")).transpose()?.flatten() {
            start = take::<Option<Items>>("addresses", &addresses)?.into_iter().fold(start, AlertBuilder::addresses);
        }
        Self::build(py, Self::changed(start.build().map_err(|error| build_error(py, &error))?, changes)?)
    }

    /// The Python objects of these blocks, which are this alert's own.
    pub fn blocks<'py>(&self, py: Python<'py>, blocks: &[&v1dot2::Info]) -> PyResult<Vec<Object<'py>>> {
        let all = self.info(py)?;
        let indexes = blocks.iter().filter_map(|block| self.held.get().info.element_offset(block));
        indexes.map(|index| all.get_item(index)).collect()
    }
}

#[pymethods]
impl Alert {
    /// The version of CAP that it is written in, such as "1.2".
    #[getter]
    fn version(&self) -> &'static str {
        self.held.original().version().name()
    }

    /// How a later message refers to this one.
    #[getter]
    fn reference<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        self.held.get().reference().to_python(py)
    }

    /// A CAP 1.2 copy with these fields changed, which must conform.
    #[pyo3(signature = (**changes))]
    fn replace(&self, py: Python<'_>, changes: Option<&Bound<'_, PyDict>>) -> PyResult<Self> {
        Self::build(py, Self::changed(self.upgraded(py)?, changes)?)
    }

    #[pyo3(signature = (**changes))]
    fn __replace__(&self, py: Python<'_>, changes: Option<&Bound<'_, PyDict>>) -> PyResult<Self> {
        self.replace(py, changes)
    }

    /// The Update that replaces this message. It has only the blocks that `info` gives it.
    #[pyo3(signature = (*, identifier, sent, info, **changes))]
    fn update<'py>(
        &self,
        identifier: Object<'py>,
        sent: Object<'py>,
        info: Object<'py>,
        changes: Option<Bound<'py, PyDict>>,
    ) -> PyResult<Self> {
        let py = info.py();
        let changes = changes.unwrap_or_else(|| PyDict::new(py));
        changes.set_item("info", info)?;
        let start = self.upgraded(py)?.update(take("identifier", &identifier)?, take::<DateTime>("sent", &sent)?);
        Self::follow(py, start, Some(&changes))
    }

    /// The Cancel that withdraws this message.
    #[pyo3(signature = (*, identifier, sent, **changes))]
    fn cancel(&self, identifier: Object<'_>, sent: Object<'_>, changes: Option<&Bound<'_, PyDict>>) -> PyResult<Self> {
        let start =
            self.upgraded(sent.py())?.cancel(take("identifier", &identifier)?, take::<DateTime>("sent", &sent)?);
        Self::follow(sent.py(), start, changes)
    }

    /// The alert in another version of CAP, with what was defaulted or lost.
    fn to_version<'py>(&self, py: Python<'py>, version: &str) -> PyResult<Object<'py>> {
        let known = || format!("one of {}", Version::ALL.map(Version::name).join(", "));
        let version = Version::from_name(version).ok_or_else(|| unknown("version", version, &known()))?;
        let conversion = py.detach(|| self.held.original().clone().into_version(version));
        let conversion = conversion.map_err(|error| plain_error(py, error))?;
        let change = |Change { kind, path, message, .. }| {
            class!(py, _results.Change)?.call1((variant_name(kind), path, message))
        };
        let changes = conversion.changes.into_iter().map(change).collect::<PyResult<Vec<_>>>()?;
        class!(py, _results.Conversion)?.call1((Self::from(conversion.alert), changes))
    }

    /// An XML document in the alert's own version, as UTF-8. It has no signature.
    fn to_xml<'py>(&self, py: Python<'py>) -> Bound<'py, PyBytes> {
        PyBytes::new(py, &py.detach(|| self.held.original().to_xml()))
    }

    /// One line of JSON with CAP's element names, and nothing lost.
    fn to_json(&self, py: Python<'_>) -> String {
        py.detach(|| self.held.original().to_json())
    }

    /// What `to_json` writes, as Python's values.
    fn to_dict<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        py.import("json")?.call_method1("loads", (self.to_json(py),))
    }

    /// A message in Google's protobuf format.
    fn to_protobuf<'py>(&self, py: Python<'py>) -> Bound<'py, PyBytes> {
        PyBytes::new(py, &py.detach(|| self.held.original().to_protobuf()))
    }

    /// A FeatureCollection with a feature for each area, or for each block.
    #[pyo3(signature = (*, atlas = None, per_block = false))]
    fn to_geojson<'py>(&self, py: Python<'py>, atlas: Option<&Atlas>, per_block: bool) -> PyResult<Object<'py>> {
        geojson(py, self.held.get(), atlas, per_block)
    }

    /// What `to_geojson()` gives.
    #[getter]
    fn __geo_interface__<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        self.to_geojson(py, None, false)
    }

    /// The blocks to show a reader who prefers these languages: all but the translations of one that is shown.
    fn info_to_show<'py>(&self, languages: Object<'py>) -> PyResult<Vec<Object<'py>>> {
        self.blocks(languages.py(), &self.held.get().info_to_show(&take::<Vec<String>>("languages", &languages)?))
    }

    /// Whether any block, or the one given, covers a place. It pays no heed to time.
    #[pyo3(signature = (place, *, info = None, atlas = None))]
    fn covers<'py>(&self, place: Object<'py>, info: Option<&Info>, atlas: Option<&Atlas>) -> PyResult<Object<'py>> {
        let (py, point, alert) = (place.py(), take::<Point>("place", &place)?, self.held.get());
        let blocks = info.map_or(&*alert.info, |info| std::slice::from_ref(info.held.get()));
        let surest = consult(py, atlas, |atlas| {
            blocks.iter().map(|info| atlas.locate(alert, info).covers(point).coverage).max()
        })?;
        coverage(py, surest.unwrap_or_else(|| alert.covers(point)))
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.held.original() == other.held.original()
    }

    fn __hash__(&self) -> u64 {
        let (alert, mut hasher) = (self.held.original(), DefaultHasher::new());
        (alert.sender(), alert.identifier(), alert.sent()).hash(&mut hasher);
        hasher.finish()
    }

    fn __repr__(this: &Bound<'_, Self>) -> PyResult<String> {
        describe(this, &["identifier", "sender", "sent", "status", "message_type"])
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Object<'py>, (String,))> {
        Ok((py.import("cap_validate._native")?.getattr("restore")?, (self.to_json(py),)))
    }
}
