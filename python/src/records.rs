//! The classes for an alert and its parts: immutable views, whose fields are converted when asked for.

use crate::fields::{Argument, FromArgument, ToPython, take};
use crate::findings::{Object, argument_error, build_error};
use cap_validate::{Limits, Policy, Reader, v1dot2};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};
use std::borrow::Borrow;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// An alert as it was read, and as CAP 1.2.
#[derive(Clone)]
pub struct Message(Arc<(cap_validate::Alert, OnceLock<Box<v1dot2::Alert>>)>);

impl Message {
    pub fn original(&self) -> &cap_validate::Alert {
        &self.0.0
    }

    pub fn get(&self) -> &v1dot2::Alert {
        match self.original() {
            cap_validate::Alert::V1dot2(alert) => alert,
            older => self.0.1.get_or_init(|| older.clone().into_latest().into()),
        }
    }
}

impl Borrow<v1dot2::Alert> for Message {
    fn borrow(&self) -> &v1dot2::Alert {
        self.get()
    }
}

/// A part that stands alone, or is an item of one of its parent's lists.
pub enum Part<T, P> {
    Alone(Arc<T>),
    Within(P, fn(&P) -> &[T], usize),
}

impl<T, P> Part<T, P> {
    pub fn get(&self) -> &T {
        match self {
            Self::Alone(part) => part,
            Self::Within(parent, list, index) => &list(parent)[*index],
        }
    }
}

impl<T, P: Clone> Clone for Part<T, P> {
    fn clone(&self) -> Self {
        match self {
            Self::Alone(part) => Self::Alone(part.clone()),
            Self::Within(parent, list, index) => Self::Within(parent.clone(), *list, *index),
        }
    }
}

/// The tuples that have been handed out, so that indexing one in a loop does not make it each time.
#[derive(Default)]
struct Tuples(Mutex<Vec<(&'static str, Py<PyAny>)>>);

impl Tuples {
    fn get<'py>(
        &self,
        py: Python<'py>,
        field: &'static str,
        make: impl FnOnce() -> PyResult<Object<'py>>,
    ) -> PyResult<Object<'py>> {
        // Never held while Python runs.
        let known = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, value)) = known().iter().find(|(name, _)| *name == field) {
            return Ok(value.bind(py).clone());
        }
        let value = make()?;
        if value.is_instance_of::<PyTuple>() {
            known().push((field, value.clone().unbind()));
        }
        Ok(value)
    }
}

/// One CAP message, of any version, with the fields of CAP 1.2.
#[pyclass(frozen, module = "cap_validate")]
pub struct Alert {
    pub held: Message,
    tuples: Tuples,
}

/// The event as told in one language, to one audience.
#[pyclass(frozen, module = "cap_validate")]
pub struct Info {
    pub held: Part<v1dot2::Info, Message>,
    tuples: Tuples,
}

/// A place: the union of its polygons, circles and geocodes.
#[pyclass(frozen, module = "cap_validate")]
pub struct Area {
    pub held: Part<v1dot2::Area, Part<v1dot2::Info, Message>>,
    tuples: Tuples,
}

/// A file that goes with an alert, such as a map or a recording.
#[pyclass(frozen, module = "cap_validate")]
pub struct Resource {
    pub held: Part<v1dot2::Resource, Part<v1dot2::Info, Message>>,
    tuples: Tuples,
}

impl From<Message> for Alert {
    fn from(held: Message) -> Self {
        Self { held, tuples: Tuples::default() }
    }
}

impl From<cap_validate::Alert> for Alert {
    fn from(alert: cap_validate::Alert) -> Self {
        Message(Arc::new((alert, OnceLock::new()))).into()
    }
}

impl Alert {
    /// The alert as its XML reads, if that conforms.
    pub fn build(py: Python<'_>, alert: v1dot2::Alert) -> PyResult<Self> {
        let mut limits = Limits::default();
        (limits.alert_bytes, limits.nodes) = (usize::MAX, usize::MAX);
        let read = py.detach(|| Reader::new().policy(Policy::Strict).limits(limits).read(&alert.to_xml()));
        read.map(Self::from).map_err(|error| build_error(py, &error))
    }
}

/// An optional field's value when it is left out or `None`.
macro_rules! absent {
    () => {
        Default::default()
    };
    ($value:expr) => {
        $value
    };
}

/// The constructor and the getters. The struct is made in full, so a field that it gains stops the build.
macro_rules! record {
    (
        $class:ident
        required: $($required:ident)+;
        optional: $($optional:ident $(= $absent:expr)?),*;
        $(own_getter: $special:ident;)?
        $(parts: $($list:ident of $part:ident),+;)?
    ) => {
        #[pymethods]
        impl $class {
            #[new]
            #[pyo3(signature = (*, $($required,)+ $($optional = None,)* $($special = None,)? $($($list = None,)+)?))]
            #[allow(clippy::too_many_arguments, reason = "they are keywords")]
            fn new<'py>(
                py: Python<'py>,
                $($required: Object<'py>,)+
                $($optional: Option<Object<'py>>,)*
                $($special: Option<Object<'py>>,)?
                $($($list: Option<Object<'py>>,)+)?
            ) -> PyResult<Self> {
                Self::build(py, v1dot2::$class {
                    $($required: take(stringify!($required), &$required)?,)+
                    $($optional: optional(stringify!($optional), $optional)?.unwrap_or_else(|| absent!($($absent)?)),)*
                    $($special: optional(stringify!($special), $special)?.unwrap_or_default(),)?
                    $($($list: optional(stringify!($list), $list)?.unwrap_or_default(),)+)?
                })
            }

            #[classattr]
            fn _fields(py: Python<'_>) -> PyResult<Bound<'_, PyTuple>> {
                PyTuple::new(py, Self::FIELDS)
            }

            $(
                #[getter]
                fn $required<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
                    self.tuples.get(py, stringify!($required), || self.held.get().$required.to_python(py))
                }
            )+

            $(
                #[getter]
                fn $optional<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
                    self.tuples.get(py, stringify!($optional), || self.held.get().$optional.to_python(py))
                }
            )*

            $($(
                #[getter]
                pub fn $list<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
                    let part = |index| $part {
                        held: Part::Within(self.held.clone(), |parent| &parent.get().$list, index),
                        tuples: Tuples::default(),
                    };
                    let parts = (0..self.held.get().$list.len()).map(part);
                    self.tuples.get(py, stringify!($list), || Ok(PyTuple::new(py, parts)?.into_any()))
                }
            )+)?
        }

        impl $class {
            pub const FIELDS: &[&str] = &[
                $(stringify!($required),)+ $(stringify!($optional),)* $(stringify!($special),)? $($(stringify!($list),)+)?
            ];

            /// `record`, with the fields that keyword arguments name set anew.
            pub fn changed(mut record: v1dot2::$class, changes: Option<&Bound<'_, PyDict>>) -> PyResult<v1dot2::$class> {
                for (name, value) in changes.into_iter().flatten() {
                    let name: String = name.extract()?;
                    let given = || Some(value.clone());
                    match name.as_str() {
                        $(stringify!($required) => record.$required = take(&name, &value)?,)+
                        $(stringify!($optional) => {
                            record.$optional = optional(&name, given())?.unwrap_or_else(|| absent!($($absent)?))
                        })*
                        $(stringify!($special) => record.$special = optional(&name, given())?.unwrap_or_default(),)?
                        $($(stringify!($list) => record.$list = optional(&name, given())?.unwrap_or_default(),)+)?
                        _ => return Err(PyTypeError::new_err(format!("{} has no field {name:?}", stringify!($class)))),
                    }
                }
                Ok(record)
            }
        }
    };
}

fn optional<T: FromArgument>(name: &str, value: Option<Object<'_>>) -> PyResult<Option<T>> {
    value.map_or(Ok(None), |value| take(name, &value))
}

record! {
    Alert
    required: identifier sender sent status scope;
    optional: message_type = v1dot2::MessageType::Alert, source, restriction, addresses, codes, note, incidents;
    own_getter: references;
    parts: info of Info;
}

record! {
    Info
    required: categories event urgency severity certainty;
    optional: language, response_type, audience, event_codes, effective, onset, expires, sender_name, headline,
        description, instruction, web, contact, parameters;
    parts: resources of Resource, areas of Area;
}

record! {
    Area
    required: area_desc;
    optional: polygons, circles, geocode, altitude;
}

record! {
    Resource
    required: resource_desc mime_type;
    optional: size, uri, deref_uri, digest;
}

#[pymethods]
impl Alert {
    /// From the alert as it was read, since an upgrade drops those of CAP 1.0's that have no time.
    #[getter]
    fn references<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        self.tuples.get(py, "references", || match self.held.original() {
            cap_validate::Alert::V1dot0(alert) => alert.references.to_python(py),
            _ => self.held.get().references.to_python(py),
        })
    }
}

macro_rules! parts {
    ($($class:ident $expected:literal $(needs $list:ident)?),+) => {$(
        impl $class {
            /// The rules between fields wait until it is in an alert.
            #[allow(unused_variables, reason = "only some parts need a list")]
            pub fn build(py: Python<'_>, part: v1dot2::$class) -> PyResult<Self> {
                $(if part.$list.is_empty() {
                    return Err(argument_error(py, stringify!($list), "schema-missing", "the list is empty".to_owned()));
                })?
                Ok(Self { held: Part::Alone(Arc::new(part)), tuples: Tuples::default() })
            }
        }

        impl FromArgument for v1dot2::$class {
            fn from_argument(argument: Argument<'_, '_>) -> PyResult<Self> {
                let part = argument.value.cast::<$class>().map_err(|_| argument.wrong_type($expected))?;
                Ok(part.get().held.get().clone())
            }
        }
    )+};
}
parts!(Info "an Info" needs categories, Area "an Area", Resource "a Resource");

impl FromArgument for Message {
    fn from_argument(argument: Argument<'_, '_>) -> PyResult<Self> {
        Ok(argument.value.cast::<Alert>().map_err(|_| argument.wrong_type("an Alert"))?.get().held.clone())
    }
}
