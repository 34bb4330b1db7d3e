//! Signing and verifying.

use crate::classes::{class, variant_name};
use crate::fields::take;
use crate::findings::{Object, raise};
use crate::reading::{Reader, input, report};
use cap_validate::DateTime;
use cap_validate::signature::{Assurance, SignatureError, Signer, Verifier};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyBytes;

fn failure(py: Python<'_>, error: &SignatureError) -> PyErr {
    raise(|| class!(py, _findings.SignatureError)?.call1((error.to_string(), variant_name(error.kind()))))
}

/// The XML with an enveloped signature added.
#[pyfunction]
pub fn sign<'py>(xml: Object<'py>, key: &[u8], certificates: &[u8], reader: &Reader) -> PyResult<Bound<'py, PyBytes>> {
    let (py, xml) = (xml.py(), input(&xml)?);
    let signed = py.detach(|| Signer::new(key, certificates)?.reader(reader.reader.clone()).sign(xml));
    Ok(PyBytes::new(py, signed.map_err(|error| failure(py, &error))?.as_bytes()))
}

/// With neither `pinned` nor `authorities`, only the alert's integrity is checked.
#[pyfunction]
pub fn verify<'py>(
    xml: Object<'py>,
    pinned: Option<&[u8]>,
    authorities: Option<&[u8]>,
    crls: Vec<PyBackedBytes>,
    time: Object<'py>,
    allow_wmo_composer: bool,
    reader: &Reader,
) -> PyResult<Object<'py>> {
    let (py, xml, time) = (xml.py(), input(&xml)?, take::<Option<DateTime>>("time", &time)?);
    let verified = py.detach(|| {
        let trusting = pinned.map(Verifier::pinned).or(authorities.map(Verifier::authorities));
        let verifier = trusting.unwrap_or_else(|| Ok(Verifier::integrity_only()))?.reader(reader.reader.clone());
        let verifier = crls.iter().try_fold(verifier, |verifier, lists| verifier.crl(lists))?;
        let verifier = time.into_iter().fold(verifier, Verifier::at);
        if allow_wmo_composer { verifier.allow_wmo_composer() } else { verifier }.verify(xml)
    });
    let verified = verified.map_err(|error| failure(py, &error))?;
    let warnings: Vec<_> = verified.warnings.iter().map(ToString::to_string).collect();
    let is_trusted = verified.assurance == Assurance::Trusted;
    let values = (report(py, verified.report)?, is_trusted, verified.signer, verified.algorithm, warnings);
    class!(py, _results.Verified)?.call1(values)
}
