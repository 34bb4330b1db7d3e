//! Which warnings apply at a place and time.

use crate::alert::coverage;
use crate::atlas::{Atlas, consult};
use crate::classes::class;
use crate::fields::take;
use crate::findings::Object;
use crate::records::{Alert, Info, Message};
use cap_atlas::{Candidates, Question, Warning};
use cap_validate::DateTime;
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use std::collections::BTreeSet;
use std::sync::{Mutex, MutexGuard, PoisonError};

fn time_or_now(time: Option<Object<'_>>) -> PyResult<DateTime> {
    time.map_or_else(|| Ok(DateTime::now()), |time| take("time", &time))
}

/// Remembers which messages ended which, and so knows the state of any block at any time.
#[pyclass(frozen, module = "cap_validate")]
pub struct Lifecycle(Mutex<cap_validate::Lifecycle>);

impl Lifecycle {
    /// Never held while Python runs.
    fn known(&self) -> MutexGuard<'_, cap_validate::Lifecycle> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[pymethods]
impl Lifecycle {
    #[new]
    #[pyo3(signature = (alerts = None))]
    fn new(alerts: Option<Object<'_>>) -> PyResult<Self> {
        let messages: Vec<Message> = alerts.map_or(Ok(Vec::new()), |alerts| take("alerts", &alerts))?;
        Ok(Self(Mutex::new(recording(&messages))))
    }

    /// Takes note of a message.
    fn record(&self, alert: &Alert) {
        self.known().record(alert.held.original());
    }

    /// What one of the alert's blocks is at `time`, or now.
    #[pyo3(signature = (alert, info, time = None))]
    fn state<'py>(
        &self,
        py: Python<'py>,
        alert: &Alert,
        info: &Info,
        time: Option<Object<'py>>,
    ) -> PyResult<Object<'py>> {
        let time = time_or_now(time)?;
        let state = self.known().state(alert.held.get(), info.held.get(), time);
        class!(py, _enums.State)?.call1((state.to_string(),))
    }

    /// Forgets the messages sent before `cutoff`, and so what they ended.
    fn prune(&self, cutoff: Object<'_>) -> PyResult<()> {
        let cutoff: DateTime = take("cutoff", &cutoff)?;
        self.known().prune(cutoff);
        Ok(())
    }
}

fn recording(messages: &[Message]) -> cap_validate::Lifecycle {
    let mut lifecycle = cap_validate::Lifecycle::new();
    messages.iter().for_each(|message| drop(lifecycle.record(message.original())));
    lifecycle
}

/// The warnings in force among `alerts`, worst first.
#[pyfunction]
pub fn active<'py>(
    alerts: Object<'py>,
    at: Object<'py>,
    time: Option<Object<'py>>,
    statuses: Object<'py>,
    languages: Object<'py>,
    atlas: Option<&Atlas>,
) -> PyResult<Vec<Object<'py>>> {
    let (py, messages) = (alerts.py(), take::<Vec<Message>>("alerts", &alerts)?);
    let mut question = Question::new(time_or_now(time)?);
    question.place = take("at", &at)?;
    question.statuses = take("statuses", &statuses)?;
    question.languages = take("languages", &languages)?;
    let (lifecycle, candidates) = py.detach(|| {
        let (lifecycle, mut candidates) = (recording(&messages), Candidates::new());
        messages.into_iter().for_each(|message| candidates.add(message));
        (lifecycle, candidates)
    });
    let warnings = consult(py, atlas, |atlas| question.ask_all(&candidates, &lifecycle, atlas))?;
    warnings.iter().map(|(message, warning)| active_warning(py, message, warning)).collect()
}

fn active_warning<'py>(py: Python<'py>, message: &Message, warning: &Warning<'_>) -> PyResult<Object<'py>> {
    let alert = Alert::from(message.clone());
    let blocks = alert.blocks(py, &warning.distinct.iter().map(|block| block.info).collect::<Vec<_>>())?;
    let covered = warning.answer().map(|answer| coverage(py, answer.coverage)).transpose()?;
    let footprints = warning.blocks.iter().flat_map(|block| &block.footprint);
    let unresolved: BTreeSet<_> = footprints.flat_map(|footprint| footprint.unresolved()).collect();
    let (blocks, unresolved) = (PyTuple::new(py, blocks)?, PyTuple::new(py, unresolved)?);
    let values = (alert, blocks, covered, warning.answer().map(ToString::to_string), unresolved);
    class!(py, _results.ActiveWarning)?.call1(values)
}
