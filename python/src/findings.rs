//! Findings, the exceptions that carry them, and the rules.

use crate::classes::class;
use cap_validate::{Finding, Level, Rule};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyType;

pub type Object<'py> = Bound<'py, PyAny>;

fn level(py: Python<'_>, level: Level) -> PyResult<Object<'_>> {
    class!(py, _enums.Level)?.call1((level.name(),))
}

pub fn list<'a, 'py>(py: Python<'py>, findings: impl IntoIterator<Item = &'a Finding>) -> PyResult<Vec<Object<'py>>> {
    let convert = |finding: &Finding| {
        let Finding { rule, message, path, position, section, hint, repair, .. } = finding;
        let (line, column) = position.as_ref().map(|at| (at.line, at.column)).unzip();
        let values = (rule, level(py, finding.level)?, message, path, line, column, section, hint, repair);
        class!(py, _findings.Finding)?.call1(values)
    };
    findings.into_iter().map(convert).collect()
}

/// The exception that `make` gives, or the one that it meets.
pub fn raise<'py>(make: impl FnOnce() -> PyResult<Object<'py>>) -> PyErr {
    make().map_or_else(|error| error, PyErr::from_value)
}

/// For a failure that no rule names.
pub fn plain_error(py: Python<'_>, message: impl ToString) -> PyErr {
    raise(|| class!(py, _findings.Error)?.call1((message.to_string(),)))
}

/// For an option that is none of those on offer.
pub fn unknown(name: &str, found: &str, expected: &str) -> PyErr {
    PyValueError::new_err(format!("{name}: found {found:?}, expected {expected}"))
}

pub fn warn_of_loss(py: Python<'_>, message: String) -> PyResult<()> {
    let warning = class!(py, _findings.LossWarning)?.call1((message,))?;
    py.import("warnings")?.call_method1("warn", (warning,)).map(drop)
}

pub fn read_error<'py>(py: Python<'py>, error: &cap_validate::Error) -> PyResult<Object<'py>> {
    let class = class!(py, _findings.ReadError)?;
    class.call_method1("_refusing", (list(py, error.findings())?, error.is_salvageable()))
}

fn build_error_class(py: Python<'_>) -> PyResult<&Bound<'_, PyType>> {
    class!(py, _findings.BuildError)
}

/// The caller wrote no XML, so the findings lose their positions.
pub fn build_error(py: Python<'_>, error: &cap_validate::Error) -> PyErr {
    let mut findings = error.findings().to_vec();
    findings.iter_mut().for_each(|finding| finding.position = None);
    raise(|| build_error_class(py)?.call_method1("_of", (list(py, &findings)?,)))
}

/// For one argument, whose name stands in for the path.
pub fn argument_error(py: Python<'_>, name: &str, rule: &str, message: String) -> PyErr {
    let (section, hint) = Rule::find(rule).map_or((None, None), |rule| (rule.section, Some(rule.fix)));
    raise(|| {
        let values = (rule, level(py, Level::Error)?, message, name, py.None(), py.None(), section, hint, py.None());
        build_error_class(py)?.call_method1("_of", ([class!(py, _findings.Finding)?.call1(values)?],))
    })
}

pub fn all_rules() -> impl Iterator<Item = &'static Rule> {
    Rule::all().chain(cap_sources::rules())
}

/// Every rule that a finding can name.
#[pyfunction]
pub fn rules(py: Python<'_>) -> PyResult<Vec<Object<'_>>> {
    let convert = |rule: &Rule| {
        let Rule { id, summary, fix, group, section, is_checked, .. } = rule;
        class!(py, _findings.Rule)?.call1((id, level(py, rule.level)?, summary, fix, group, section, is_checked))
    };
    all_rules().map(convert).collect()
}
