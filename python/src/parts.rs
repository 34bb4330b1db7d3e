//! The methods of an alert's parts.

use crate::atlas::geojson;
use crate::fields::take;
use crate::findings::{Object, build_error};
use crate::records::{Area, Info, Resource};
use cap_validate::v1dot2::{self, Category, Certainty, Scope, Severity, Status, Urgency};
use cap_validate::{DateTime, EmbeddedContent, Uri};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString, PyTuple};

/// `Class(name=value, …)`, with long texts cut short.
pub fn describe(record: &Object<'_>, fields: &[&str]) -> PyResult<String> {
    const LONGEST: usize = 80;
    let describe_field = |name: &&str| {
        let mut value = record.getattr(name)?;
        if let Ok(text) = value.cast::<PyString>() {
            let mut letters = text.to_str()?.chars();
            let start: String = letters.by_ref().take(LONGEST).collect();
            value = PyString::new(record.py(), &(start + letters.next().map_or("", |_| "…"))).into_any();
        } else if value.hasattr("isoformat")? {
            value = value.call_method0("isoformat")?;
        }
        Ok(format!("{name}={}", value.repr()?))
    };
    let fields = fields.iter().map(describe_field).collect::<PyResult<Vec<_>>>()?;
    Ok(format!("<{} {}>", record.get_type().name()?, fields.join(" ")))
}

fn blank_block() -> v1dot2::Info {
    v1dot2::Info::builder(Category::Other, "", Urgency::Unknown, Severity::Unknown, Certainty::Unknown).build()
}

/// The library's place for a severity, an urgency or a certainty, the worst being first.
#[pyfunction]
pub fn rank(kind: &str, value: Object<'_>) -> PyResult<usize> {
    let mut info = blank_block();
    match kind {
        "Severity" => info.severity = take(kind, &value)?,
        "Urgency" => info.urgency = take(kind, &value)?,
        _ => info.certainty = take(kind, &value)?,
    }
    // The other two are the same in any comparison.
    Ok(info.rank().iter().sum())
}

macro_rules! value_methods {
    ($($class:ident $shown:expr;)+) => {$(
        #[pymethods]
        impl $class {
            /// A copy with these fields changed.
            #[pyo3(signature = (**changes))]
            fn replace(&self, py: Python<'_>, changes: Option<&Bound<'_, PyDict>>) -> PyResult<Self> {
                Self::build(py, Self::changed(self.held.get().clone(), changes)?)
            }

            #[pyo3(signature = (**changes))]
            fn __replace__(&self, py: Python<'_>, changes: Option<&Bound<'_, PyDict>>) -> PyResult<Self> {
                self.replace(py, changes)
            }

            fn __eq__(&self, other: &Self) -> bool {
                self.held.get() == other.held.get()
            }

            fn __hash__(this: &Bound<'_, Self>) -> PyResult<isize> {
                let shown = $shown.iter().map(|name| this.getattr(name)).collect::<PyResult<Vec<_>>>()?;
                PyTuple::new(this.py(), shown)?.into_any().hash()
            }

            fn __repr__(this: &Bound<'_, Self>) -> PyResult<String> {
                describe(this, &$shown)
            }

            fn __reduce__<'py>(this: &Bound<'py, Self>) -> PyResult<(Object<'py>, Bound<'py, PyTuple>)> {
                let (py, fields) = (this.py(), PyDict::new(this.py()));
                Self::FIELDS.iter().try_for_each(|name| fields.set_item(name, this.getattr(name)?))?;
                // The getter gives the default, which would then be written out.
                if this.as_any().cast::<Info>().is_ok_and(|info| info.get().held.get().language.is_empty()) {
                    fields.del_item("language")?;
                }
                let make = py.import("functools")?.call_method("partial", (this.get_type(),), Some(&fields))?;
                Ok((make, PyTuple::empty(py)))
            }
        }
    )+};
}

value_methods! {
    Info ["event", "severity", "headline", "language"];
    Area ["area_desc"];
    Resource ["resource_desc", "mime_type", "uri"];
}

#[pymethods]
impl Info {
    /// What to show it under: its headline, or else its event.
    #[getter]
    fn title(&self) -> &str {
        self.held.get().title()
    }

    /// Whether it says that a danger is over, or that there is none.
    #[getter]
    fn is_all_clear(&self) -> bool {
        self.held.get().is_all_clear()
    }
}

#[pymethods]
impl Area {
    /// The GeoJSON geometry of its own polygons and circles, or None if it has none.
    #[getter]
    fn __geo_interface__<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        // The library draws only alerts.
        let name = || take("identifier", &PyString::new(py, "-"));
        let start = v1dot2::Alert::builder(name()?, name()?, DateTime::now(), Status::System, Scope::Public);
        let mut alert = start.build().map_err(|error| build_error(py, &error))?;
        alert.info.push(v1dot2::Info { areas: vec![self.held.get().clone()], ..blank_block() });
        geojson(py, &alert, None, false)?.get_item("features")?.get_item(0)?.get_item("geometry")
    }
}

#[pymethods]
impl Resource {
    /// A resource that carries `content`, with its size and digest.
    #[staticmethod]
    #[pyo3(signature = (content, *, resource_desc, mime_type, uri = None))]
    fn embed(content: Object<'_>, resource_desc: &str, mime_type: &str, uri: Option<Object<'_>>) -> PyResult<Self> {
        let start = v1dot2::Resource::builder(resource_desc, mime_type);
        let mut resource = start.deref_uri(take::<EmbeddedContent>("content", &content)?).build();
        resource.uri = uri.map(|uri| take::<Uri>("uri", &uri)).transpose()?;
        Self::build(content.py(), resource)
    }
}
