//! The native part of the Python package. It converts values, and leaves every rule to the libraries.

#![allow(unexpected_cfgs, reason = "the macros behind several `pymethods` blocks name a newer target")]

// From the top. Each imports only from those after it.
mod places;
mod signatures;

mod reading;

mod alert;

mod parts;

mod atlas;
mod records;

mod fields;

mod findings;

mod classes;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        alert::restore,
        atlas::Atlas,
        fields::enumerations,
        findings::rules,
        parts::rank,
        places::{Lifecycle, active},
        reading::{Reader, is_shapes},
        records::{Alert, Area, Info, Resource},
        signatures::{sign, verify},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
