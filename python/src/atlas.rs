//! The shapes of geocodes, and GeoJSON.

use crate::classes::class;
use crate::findings::{Object, plain_error, warn_of_loss};
use cap_validate::geojson::Writer;
use cap_validate::v1dot2::Alert;
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::{LazyLock, PoisonError, RwLock};

/// The shapes of geocodes: US counties and states, and any that are loaded.
#[pyclass(frozen, module = "cap_validate")]
pub struct Atlas(RwLock<cap_atlas::Atlas>);

/// Runs `work` without the GIL, which must not be held while waiting for the lock.
pub fn consult<T: Send>(
    py: Python<'_>,
    atlas: Option<&Atlas>,
    work: impl FnOnce(&cap_atlas::Atlas) -> T + Send,
) -> PyResult<T> {
    static BUILTIN: LazyLock<Atlas> = LazyLock::new(Atlas::new);
    let (outcome, failures) = py.detach(|| {
        let atlas = atlas.unwrap_or(&BUILTIN).0.read().unwrap_or_else(PoisonError::into_inner);
        (work(&atlas), atlas.failures().iter().map(ToString::to_string).collect::<Vec<_>>())
    });
    failures.into_iter().try_for_each(|failure| warn_of_loss(py, failure))?;
    Ok(outcome)
}

#[pymethods]
impl Atlas {
    #[new]
    fn new() -> Self {
        Self(RwLock::new(cap_atlas::Atlas::builtin()))
    }

    /// Adds the shapes of a GeoJSON or TopoJSON file, a zipped shapefile, or a folder.
    #[pyo3(signature = (path, *, scheme = None, id_property = None))]
    fn load<'py>(
        &self,
        py: Python<'py>,
        path: PathBuf,
        scheme: Option<&str>,
        id_property: Option<&str>,
    ) -> PyResult<Object<'py>> {
        // For Python's own error if there is no such file.
        py.import("os")?.call_method1("stat", (path.as_os_str(),))?;
        let loaded =
            py.detach(|| self.0.write().unwrap_or_else(PoisonError::into_inner).load(path, scheme, id_property));
        let loaded = loaded.map_err(|error| plain_error(py, error))?;
        class!(py, _values.Loaded)?.call1((loaded.schemes, loaded.codes, loaded.skipped))
    }
}

/// Each feature repeats its block's texts, so a small alert could otherwise take all memory.
struct Bounded(Vec<u8>);

impl Write for Bounded {
    fn write(&mut self, piece: &[u8]) -> io::Result<usize> {
        const MEGABYTES: usize = 256;
        if self.0.len() + piece.len() > MEGABYTES << 20 {
            return Err(io::Error::other(format!(
                "the GeoJSON is over {MEGABYTES} MB; per_block=True makes it smaller"
            )));
        }
        self.0.try_reserve(piece.len())?;
        self.0.write(piece)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// With an atlas, areas that have only codes get their ground.
pub fn geojson<'py>(py: Python<'py>, alert: &Alert, atlas: Option<&Atlas>, per_block: bool) -> PyResult<Object<'py>> {
    let json = consult(py, atlas, |shapes| {
        let writer = Writer::new(Bounded(Vec::new()));
        let mut writer = if per_block { writer.per_block() } else { writer };
        match atlas {
            Some(_) => alert.info.iter().try_for_each(|info| shapes.write_geojson(&mut writer, alert, info, &[]))?,
            None => writer.write(alert)?,
        }
        writer.finish()
    })?;
    let Bounded(json) = json.map_err(|error| plain_error(py, error))?;
    py.import("json")?.call_method1("loads", (PyBytes::new(py, &json),))
}
