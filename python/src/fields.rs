//! How each type of field looks in Python.

use crate::classes::class;
use crate::findings::{Object, argument_error, warn_of_loss};
use cap_generated::xml::{Enumeration, is_char};
use cap_validate::chrono::{self, Datelike, FixedOffset, TimeDelta, Timelike};
use cap_validate::delimited_items::{Item, Items};
use cap_validate::digest::Sha1;
use cap_validate::id::Id;
use cap_validate::language::Language;
use cap_validate::v1dot2::{
    Altitude, Category, Certainty, Circle, Map, MessageType, Point, Polygon, Reference, References, ResponseType,
    Scope, Severity, Status, Urgency,
};
use cap_validate::{DateTime, EmbeddedContent, Uri, Url, ValueError, printable, v1dot0};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyDateTime, PyDelta, PyDict, PyInt, PyString, PyTuple, PyTzInfo};
use std::str::FromStr;

pub trait ToPython {
    fn to_python<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>>;
}

pub trait FromArgument: Sized {
    fn from_argument(argument: Argument<'_, '_>) -> PyResult<Self>;

    /// Takes an item of a list, which may stand for several.
    fn add_to(list: &mut Vec<Self>, item: Argument<'_, '_>) -> PyResult<()> {
        Self::from_argument(item).map(|value| list.push(value))
    }
}

/// A value from Python, and the name that the caller gave it under.
#[derive(Clone, Copy)]
pub struct Argument<'a, 'py> {
    pub name: &'a str,
    pub value: &'a Object<'py>,
}

pub fn take<T: FromArgument>(name: &str, value: &Object<'_>) -> PyResult<T> {
    T::from_argument(Argument { name, value })
}

impl<'py> Argument<'_, 'py> {
    pub fn wrong_type(self, expected: &str) -> PyErr {
        let found = self.value.get_type().name().map(|name| name.to_string()).unwrap_or_default();
        PyTypeError::new_err(format!("{}: expected {expected}, not {found}", self.name))
    }

    fn check<T>(self, value: Result<T, ValueError>) -> PyResult<T> {
        value.map_err(|error| argument_error(self.value.py(), self.name, error.rule(), error.to_string()))
    }

    fn is_text(self) -> bool {
        self.value.is_instance_of::<PyString>()
    }

    fn parse<T: FromStr<Err = ValueError>>(self) -> PyResult<T> {
        self.check(String::from_argument(self)?.parse())
    }

    fn parts<const N: usize>(self, expected: &str) -> PyResult<[Object<'py>; N]> {
        let parts = self.value.extract::<[Object<'py>; N]>().ok().filter(|_| !self.is_text());
        parts.ok_or_else(|| self.wrong_type(expected))
    }

    /// The points or the rings of a shapely geometry or the like, or `None` for anything else.
    fn geometry(self, parts: &str) -> PyResult<Option<Object<'py>>> {
        if self.is_text() || self.value.is_instance_of::<PyTuple>() {
            return Ok(None);
        }
        let parts = self.value.py().import("cap_validate._geometry")?.call_method1(parts, (self.value, self.name))?;
        Ok(Some(parts).filter(|parts| !parts.is_none()))
    }
}

pub fn tuple<'a, 'py, T: ToPython + 'a>(py: Python<'py>, items: impl Iterator<Item = &'a T>) -> PyResult<Object<'py>> {
    PyTuple::new(py, items.map(|item| item.to_python(py)).collect::<PyResult<Vec<_>>>()?).map(Bound::into_any)
}

impl<T: ToPython> ToPython for Option<T> {
    fn to_python<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        self.as_ref().map_or_else(|| Ok(py.None().into_bound(py)), |value| value.to_python(py))
    }
}

impl<T: FromArgument> FromArgument for Option<T> {
    fn from_argument(argument: Argument<'_, '_>) -> PyResult<Self> {
        (!argument.value.is_none()).then(|| T::from_argument(argument)).transpose()
    }
}

impl<T: ToPython> ToPython for Vec<T> {
    fn to_python<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        tuple(py, self.iter())
    }
}

impl<T: FromArgument> FromArgument for Vec<T> {
    fn from_argument(argument: Argument<'_, '_>) -> PyResult<Self> {
        // A text would be taken apart into its letters.
        let is_text = argument.is_text() || argument.value.is_instance_of::<PyBytes>();
        let items = match argument.value.try_iter() {
            Err(error) if !error.is_instance_of::<PyTypeError>(argument.value.py()) => return Err(error),
            items => items.ok().filter(|_| !is_text).ok_or_else(|| argument.wrong_type("a list"))?,
        };
        // Not collected, since that would believe any length that the object claims.
        let mut values = Self::new();
        for item in items {
            T::add_to(&mut values, Argument { value: &item?, ..argument })?;
        }
        Ok(values)
    }
}

impl FromArgument for String {
    fn from_argument(argument: Argument<'_, '_>) -> PyResult<Self> {
        let text = argument.value.cast::<PyString>().map_err(|_| argument.wrong_type("a str"))?.to_str()?;
        if let Some(odd) = text.chars().find(|letter| !is_char(*letter)) {
            let message = format!("{}: XML cannot hold {odd:?}, which is written as U+FFFD", argument.name);
            warn_of_loss(argument.value.py(), message)?;
        }
        Ok(text.to_owned())
    }
}

impl FromArgument for f64 {
    fn from_argument(argument: Argument<'_, '_>) -> PyResult<Self> {
        argument.value.extract().map_err(|_| argument.wrong_type("a number"))
    }
}

impl FromArgument for u64 {
    fn from_argument(argument: Argument<'_, '_>) -> PyResult<Self> {
        let number = argument.value.cast::<PyInt>().map_err(|_| argument.wrong_type("an int"))?;
        let fault = || "the number of bytes is negative or too large".to_owned();
        let size = number.extract::<i64>().ok().and_then(|size| size.try_into().ok());
        size.ok_or_else(|| argument_error(argument.value.py(), argument.name, "size-non-negative", fault()))
    }
}

macro_rules! to_python {
    ($($kind:ty: |$value:ident, $py:ident| $convert:expr,)+) => {$(
        impl ToPython for $kind {
            fn to_python<'py>(&self, $py: Python<'py>) -> PyResult<Object<'py>> {
                let $value = self;
                $convert
            }
        }
    )+};
}

to_python! {
    String: |text, py| text.into_bound_py_any(py),
    u64: |number, py| number.into_bound_py_any(py),
    Id: |id, py| id.as_str().into_bound_py_any(py),
    Item: |item, py| item.as_str().into_bound_py_any(py),
    Language: |language, py| language.as_str().into_bound_py_any(py),
    Uri: |uri, py| uri.as_str().into_bound_py_any(py),
    Url: |url, py| url.as_str().into_bound_py_any(py),
    Sha1: |digest, py| digest.to_string().into_bound_py_any(py),
    EmbeddedContent: |content, py| Ok(PyBytes::new(py, content).into_any()),
    Items: |items, py| tuple(py, items.iter()),
    References: |references, py| tuple(py, references.iter()),
    Reference: |reference, py| v1dot0::Reference::from(reference.clone()).to_python(py),
    v1dot0::References: |references, py| tuple(py, references.iter()),
    v1dot0::Reference: |reference, py| {
        let v1dot0::Reference { sender, identifier, sent } = reference;
        class!(py, _values.Reference)?.call1((sender.as_str(), identifier.as_str(), sent.to_python(py)?))
    },
    Map: |map, py| class!(py, _values.Pairs)?.call1((map.iter().collect::<Vec<_>>(),)),
    Point: |point, py| class!(py, _values.Point)?.call1((point.latitude(), point.longitude())),
    Polygon: |polygon, py| tuple(py, polygon.iter()),
    Circle: |circle, py| class!(py, _values.Circle)?.call1((circle.center.to_python(py)?, circle.radius_km())),
    Altitude: |altitude, py| class!(py, _values.Altitude)?.call1((altitude.feet(), altitude.ceiling_feet())),
}

macro_rules! from_text {
    ($($kind:ty),+) => {$(
        impl FromArgument for $kind {
            fn from_argument(argument: Argument<'_, '_>) -> PyResult<Self> {
                argument.parse()
            }
        }
    )+};
}
from_text!(Id, Item, Language, Uri, Url, Sha1);

impl FromArgument for EmbeddedContent {
    fn from_argument(argument: Argument<'_, '_>) -> PyResult<Self> {
        let bytes = argument.value.extract::<pyo3::pybacked::PyBackedBytes>();
        Ok(bytes.map_err(|_| argument.wrong_type("bytes"))?.to_vec().into())
    }
}

impl FromArgument for Items {
    fn from_argument(argument: Argument<'_, '_>) -> PyResult<Self> {
        Vec::from_argument(argument).map(Self::new)
    }
}

impl FromArgument for References {
    fn from_argument(argument: Argument<'_, '_>) -> PyResult<Self> {
        Vec::from_argument(argument).map(Self::new)
    }
}

impl FromArgument for Reference {
    fn from_argument(argument @ Argument { name, .. }: Argument<'_, '_>) -> PyResult<Self> {
        if argument.is_text() {
            return argument.parse();
        }
        let [sender, identifier, sent] = argument.parts("a Reference")?;
        Ok(Self { sender: take(name, &sender)?, identifier: take(name, &identifier)?, sent: take(name, &sent)? })
    }
}

impl FromArgument for Map {
    fn from_argument(argument @ Argument { name, value }: Argument<'_, '_>) -> PyResult<Self> {
        struct Named(String, Vec<String>);
        impl FromArgument for Named {
            fn from_argument(argument @ Argument { name, .. }: Argument<'_, '_>) -> PyResult<Self> {
                let [key, value] = argument.parts("a name and a value")?;
                let is_several = value.is_instance_of::<pyo3::types::PyList>() || value.is_instance_of::<PyTuple>();
                Ok(Self(take(name, &key)?, if is_several { take(name, &value)? } else { vec![take(name, &value)?] }))
            }
        }
        let items = value.hasattr("items")?.then(|| value.call_method0("items")).transpose()?;
        let named: Vec<Named> = take(name, items.as_ref().unwrap_or(argument.value))?;
        Ok(named.iter().flat_map(|Named(key, values)| values.iter().map(move |value| (key, value))).collect())
    }
}

impl FromArgument for Point {
    fn from_argument(argument @ Argument { name, .. }: Argument<'_, '_>) -> PyResult<Self> {
        if argument.is_text() {
            return argument.parse();
        }
        let value = &argument.geometry("point")?.unwrap_or_else(|| argument.value.clone());
        let [latitude, longitude] = Argument { name, value }.parts("a latitude and a longitude")?;
        argument.check(Self::new(take(name, &latitude)?, take(name, &longitude)?))
    }
}

impl FromArgument for Polygon {
    fn from_argument(argument: Argument<'_, '_>) -> PyResult<Self> {
        if argument.is_text() {
            return argument.parse();
        }
        argument.check(Vec::<Point>::from_argument(argument)?.try_into())
    }

    fn add_to(list: &mut Vec<Self>, item: Argument<'_, '_>) -> PyResult<()> {
        match item.geometry("rings")? {
            Some(rings) => list.extend(take::<Vec<Self>>(item.name, &rings)?),
            None => list.push(Self::from_argument(item)?),
        }
        Ok(())
    }
}

impl FromArgument for Circle {
    fn from_argument(argument @ Argument { name, .. }: Argument<'_, '_>) -> PyResult<Self> {
        if argument.is_text() {
            return argument.parse();
        }
        let [center, radius_km] = argument.parts("a centre and a radius")?;
        argument.check(Self::new(take(name, &center)?, take(name, &radius_km)?))
    }
}

impl FromArgument for Altitude {
    fn from_argument(argument @ Argument { name, value }: Argument<'_, '_>) -> PyResult<Self> {
        let (feet, ceiling): (f64, Option<f64>) = match argument.parts("") {
            Ok([feet, ceiling]) => (take(name, &feet)?, take(name, &ceiling)?),
            Err(_) => (take(name, value)?, None),
        };
        argument.check(Self::new(feet).and_then(|floor| ceiling.into_iter().try_fold(floor, Self::with_ceiling)))
    }
}

impl ToPython for DateTime {
    fn to_python<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        let time = self.to_chrono();
        // One for each whole minute, which all of CAP's offsets are.
        static ZONES: [PyOnceLock<Py<PyTzInfo>>; 48 * 60] = [const { PyOnceLock::new() }; _];
        let offset = time.offset().local_minus_utc();
        let make = || Ok::<_, PyErr>(PyTzInfo::fixed_offset(py, PyDelta::new(py, 0, offset, 0, true)?)?.unbind());
        let zone = ZONES[(offset / 60).rem_euclid(48 * 60) as usize].get_or_try_init(py, make)?.bind(py);
        let [month, day, hour, minute, second] =
            [time.month(), time.day(), time.hour(), time.minute(), time.second()].map(|part| part as u8);
        PyDateTime::new(py, time.year(), month, day, hour, minute, second, 0, Some(zone)).map(Bound::into_any)
    }
}

impl FromArgument for FixedOffset {
    fn from_argument(argument: Argument<'_, '_>) -> PyResult<Self> {
        let seconds = argument.value.cast::<PyDelta>().ok().map(|delta| delta.call_method0("total_seconds"));
        let seconds: Option<f64> = seconds.transpose()?.map(|seconds| seconds.extract()).transpose()?;
        let offset = seconds.and_then(|seconds| Self::east_opt(seconds as i32));
        offset.ok_or_else(|| argument.wrong_type("a timedelta of under a day"))
    }
}

impl FromArgument for DateTime {
    fn from_argument(argument @ Argument { name, value }: Argument<'_, '_>) -> PyResult<Self> {
        if argument.is_text() {
            return argument.parse();
        }
        let time = value.cast::<PyDateTime>().map_err(|_| argument.wrong_type("an aware datetime"))?;
        let Some(offset) = take::<Option<FixedOffset>>(name, &time.call_method0("utcoffset")?)? else {
            let message = "the time has no zone; give it a tzinfo".to_owned();
            return Err(argument_error(value.py(), name, "datetime-no-offset", message));
        };
        let seconds: f64 = time.call_method0("timestamp")?.extract()?;
        let since_epoch = TimeDelta::try_seconds(seconds.floor() as i64);
        let instant = since_epoch.and_then(|delta| chrono::DateTime::UNIX_EPOCH.checked_add_signed(delta));
        Ok(instant.ok_or_else(|| argument.wrong_type("an aware datetime"))?.with_timezone(&offset).into())
    }
}

macro_rules! enumerations {
    ($($name:ident)+) => {
        $(
            impl ToPython for $name {
                fn to_python<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
                    // Calling the class would take longer than reading a small alert.
                    static MEMBERS: PyOnceLock<Vec<Py<PyAny>>> = PyOnceLock::new();
                    let members = MEMBERS.get_or_try_init(py, || {
                        let class = class!(py, _enums.$name)?;
                        <Self as Enumeration>::NAMES.iter().map(|name| Ok(class.call1((name,))?.unbind())).collect::<PyResult<_>>()
                    })?;
                    let member = <Self as Enumeration>::NAMES.iter().zip(members).find(|(name, _)| **name == self.name());
                    member.map(|(_, member)| member).into_bound_py_any(py)
                }
            }

            impl FromArgument for $name {
                fn from_argument(argument: Argument<'_, '_>) -> PyResult<Self> {
                    let text = String::from_argument(argument)?;
                    text.parse().map_err(|error| {
                        let message = printable(format!("found `{text:.60}`, {error}"));
                        argument_error(argument.value.py(), argument.name, "schema-enum", message)
                    })
                }
            }
        )+

        /// The schema's values, against which a test holds the package's enums.
        #[pyfunction]
        pub fn enumerations(py: Python<'_>) -> PyResult<Bound<'_, PyDict>> {
            pyo3::types::IntoPyDict::into_py_dict([$((stringify!($name), <$name as Enumeration>::NAMES)),+], py)
        }
    };
}
enumerations!(Status MessageType Scope Category ResponseType Urgency Severity Certainty);
