//! Bytes or text in, alerts and reports out.

use crate::classes::class;
use crate::fields::take;
use crate::findings::{self, Object, all_rules, unknown};
use crate::records::Alert;
use cap_sources::Part;
use cap_validate::chrono::FixedOffset;
use cap_validate::profile::Builtin;
use cap_validate::{DateTime, Input, Limits, Policy, Report, Version};
use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};
use std::fs::File;
use std::path::PathBuf;

/// Below this, waiting to get the GIL back would cost more than others gain.
const LARGE: usize = 16 << 10;

/// Both types are immutable, so they can be read without the GIL.
pub fn input<'a>(data: &'a Object<'_>) -> PyResult<Input<'a>> {
    match data.cast::<PyBytes>() {
        Ok(bytes) => Ok(Input::Xml(bytes.as_bytes())),
        Err(_) => Ok(Input::XmlText(data.cast::<PyString>()?.to_str()?)),
    }
}

pub fn report(py: Python<'_>, report: Report) -> PyResult<Object<'_>> {
    let (found, conforms, omitted) = (findings::list(py, report.findings())?, report.conforms(), report.omitted());
    let (version, is_signed) = (report.version().map(Version::name), report.is_signed());
    let source = report.source().map(|xml| PyBytes::new(py, xml));
    let (alert, error) = match report.into_alert() {
        Ok(alert) => (Some(Alert::from(alert)), None),
        Err(error) => (None, Some(findings::read_error(py, &error)?)),
    };
    class!(py, _results.Report)?.call1((conforms, found, alert, error, version, is_signed, omitted, source))
}

fn document(py: Python<'_>, Part { name, document, .. }: Part) -> PyResult<Object<'_>> {
    let (form, next_page) = (document.form().map(str::to_owned), document.next_page().map(str::to_owned));
    let (found, links) = (findings::list(py, document.findings())?, document.links().to_vec());
    let (conforms, is_whole, is_quiet) = (document.conforms(), document.is_whole(), document.is_quiet());
    let (omitted, losses) = (document.omitted(), findings::list(py, document.losses())?);
    let reports = document.into_alerts().into_iter().map(|one| report(py, one)).collect::<PyResult<Vec<_>>>()?;
    let values = (name, form, conforms, found, reports, links, next_page, is_whole, is_quiet, omitted, losses);
    class!(py, _results.Document)?.call1(values)
}

/// Whether this is the GeoJSON that goes with an alert of NINA.
#[pyfunction]
pub fn is_shapes(py: Python<'_>, geojson: &[u8]) -> bool {
    py.detach(|| cap_sources::is_shapes(geojson))
}

/// The library's reader, as the package's functions configure it.
#[pyclass(frozen, module = "cap_validate._native")]
pub struct Reader {
    pub reader: cap_validate::Reader,
    limits: Limits,
}

#[pymethods]
impl Reader {
    #[new]
    fn new(
        policy: &str,
        profiles: Object<'_>,
        allow: Object<'_>,
        assume_offset: Object<'_>,
        schema_only: bool,
        limits: Option<Object<'_>>,
    ) -> PyResult<Self> {
        let mut reader = cap_validate::Reader::new().policy(match policy {
            "strict" => Policy::Strict,
            "lenient" => Policy::Lenient,
            "salvage" => Policy::Salvage,
            other => return Err(unknown("policy", other, "strict, lenient or salvage")),
        });
        for name in take::<Vec<String>>("profiles", &profiles)? {
            let names = || Builtin::ALL.iter().map(|profile| profile.name()).collect::<Vec<_>>().join(", ");
            if schema_only {
                return Err(PyValueError::new_err("schema_only leaves out the rules of a profile"));
            }
            reader = reader.profile(Builtin::from_name(&name).ok_or_else(|| unknown("profiles", &name, &names()))?);
        }
        for id in take::<Vec<String>>("allow", &allow)? {
            all_rules()
                .find(|rule| rule.id == id)
                .ok_or_else(|| unknown("allow", &id, "one of cap_validate.rules()"))?;
            reader = reader.allow(id);
        }
        if let Some(offset) = take::<Option<FixedOffset>>("assume_offset", &assume_offset)? {
            if *DateTime::from(DateTime::now().to_chrono().with_timezone(&offset)).to_chrono().offset() != offset {
                return Err(unknown("assume_offset", &offset.to_string(), "an offset that CAP can spell"));
            }
            reader = reader.assume_offset(offset);
        }
        let limits = limits.map_or(Ok(Limits::default()), |given| changed_limits(&given))?;
        Ok(Self { reader: if schema_only { reader.schema_only() } else { reader }.limits(limits), limits })
    }

    /// The alert, if `data` is the XML of one that the policy accepts. This words no findings, and so is quick.
    fn plain_alert(&self, data: Object<'_>) -> PyResult<Option<Alert>> {
        let input = input(&data)?;
        let bytes = match input {
            Input::XmlText(text) => text.as_bytes(),
            Input::Xml(bytes) => bytes,
            _ => return Ok(None),
        };
        if !bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes).trim_ascii_start().starts_with(b"<") {
            return Ok(None);
        }
        let read = || self.reader.read(input).ok();
        Ok(if bytes.len() < LARGE { read() } else { data.py().detach(read) }.map(Alert::from))
    }

    /// `shapes` are those of a NINA alert: the GeoJSON, or the path at which it may be.
    fn documents<'py>(&self, data: Object<'py>, shapes: Shapes, keep_sources: bool) -> PyResult<Vec<Object<'py>>> {
        let (py, input) = (data.py(), input(&data)?);
        let reader = if keep_sources { self.reader.clone().keep_sources() } else { self.reader.clone() };
        let shapes = || match &shapes {
            Shapes::Given(bytes) => bytes.as_ref().map(|bytes| bytes.to_vec()),
            Shapes::Beside(path) => self.load(path).ok(),
        };
        // However small, since an archive can unpack to any size.
        let parts = py.detach(|| match input {
            Input::XmlText(text) => cap_sources::read_text(&reader, text, shapes),
            Input::Xml(bytes) => cap_sources::read_with_shapes(&reader, bytes, shapes),
            _ => Vec::new(),
        });
        parts.into_iter().map(|part| document(py, part)).collect()
    }

    /// A file's bytes, but no more of them than it takes to see that it is over a limit.
    fn file<'py>(&self, py: Python<'py>, path: PathBuf) -> PyResult<Bound<'py, PyBytes>> {
        match py.detach(|| self.load(&path)) {
            Ok(bytes) => Ok(PyBytes::new(py, &bytes)),
            Err(error) => {
                // Python's own attempt gives the error that its users know, with the file's name.
                py.import("io")?.call_method1("open", (path.as_os_str(), "rb"))?.call_method0("close")?;
                Err(PyOSError::new_err(format!("{}: {error}", path.display())))
            }
        }
    }
}

impl Reader {
    fn load(&self, path: &std::path::Path) -> std::io::Result<Vec<u8>> {
        cap_sources::read_to_end(&self.limits, File::open(path)?)
    }
}

#[derive(FromPyObject)]
enum Shapes {
    Given(Option<pyo3::pybacked::PyBackedBytes>),
    Beside(PathBuf),
}

fn changed_limits(given: &Object<'_>) -> PyResult<Limits> {
    let mut limits = Limits::default();
    let Limits { alert_bytes, feed_bytes, feed_alerts, nodes, findings, .. } = &mut limits;
    let fields = [
        ("alert_bytes", alert_bytes),
        ("feed_bytes", feed_bytes),
        ("feed_alerts", feed_alerts),
        ("nodes", nodes),
        ("findings", findings),
    ];
    for (name, limit) in fields {
        *limit = given.getattr(name)?.extract::<Option<usize>>()?.unwrap_or(*limit);
    }
    Ok(limits)
}
