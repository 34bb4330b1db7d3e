//! The way to the classes that the package defines in Python.

use std::fmt::Debug;

/// A class of one of the package's modules, looked up once.
macro_rules! class {
    ($py:expr, $module:ident.$name:ident) => {{
        static CLASS: pyo3::sync::PyOnceLock<pyo3::Py<pyo3::types::PyType>> = pyo3::sync::PyOnceLock::new();
        CLASS.import($py, concat!("cap_validate.", stringify!($module)), stringify!($name))
    }};
}
pub(crate) use class;

/// `needs-review` for `NeedsReview`, so that a variant that a library gains has its name too.
pub fn variant_name(variant: impl Debug) -> String {
    let mut name = String::new();
    for letter in format!("{variant:?}").chars() {
        name.extend((letter.is_uppercase() && !name.is_empty()).then_some('-'));
        name.push(letter.to_ascii_lowercase());
    }
    name
}
