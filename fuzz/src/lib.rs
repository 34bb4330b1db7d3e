//! What must hold for any input, shared by the fuzz targets.

use cap_validate::profile::Builtin;
use cap_validate::{Alert, Document, Finding, Input, Policy, Reader, Report, Version};

/// The reader that reaches the most code: Salvage, with a profile chosen by the input's length.
pub fn reader(input: &[u8]) -> Reader {
    Reader::new().policy(Policy::Salvage).profile(Builtin::ALL[input.len() % Builtin::ALL.len()])
}

/// `read` and `check` agree, and whatever they give is sound.
pub fn assert_input(reader: &Reader, input: Input<'_>) -> Report {
    let report = reader.check(input);
    assert_eq!(reader.read(input).as_ref(), report.alert());
    assert_report(&report, !matches!(input, Input::Protobuf(_)));
    report
}

pub fn assert_document(document: &Document, from_text: bool) {
    assert_findings(document.findings());
    document.alerts().iter().for_each(|report| assert_report(report, from_text));
}

/// `from_text` is false for protobuf, whose texts may need respelling for XML.
pub fn assert_report(report: &Report, from_text: bool) {
    assert_findings(report.findings());
    match report.alert() {
        Ok(alert) => assert_alert(alert, from_text),
        Err(error) => assert!(!error.findings().is_empty(), "a refusal names no cause"),
    }
}

pub fn assert_findings(findings: &[Finding]) {
    for finding in findings {
        assert!(!finding.to_string().contains(char::is_control));
        assert!(
            finding
                .position
                .iter()
                .all(|at| at.excerpt.get(at.highlight.clone()).is_some() && !at.excerpt.contains(char::is_control))
        );
    }
}

fn assert_schema_valid(xml: &str) {
    assert_eq!(Reader::new().schema_only().check(xml).findings(), [], "{xml}");
}

fn assert_alert(alert: &Alert, from_text: bool) {
    let xml = alert.to_string();
    assert_schema_valid(&xml);
    let again: Alert = xml.parse().expect("what was written is read");
    assert_eq!(again.to_string(), xml);
    assert!(!from_text || again == *alert);
    assert_eq!(Alert::from_json(again.to_json()).as_ref(), Ok(&again));
    assert_eq!(Alert::from_protobuf(&again.to_protobuf()).as_ref(), Ok(&again));
    let other = if alert.version() == Version::V1dot2 { Version::V1dot0 } else { Version::V1dot2 };
    if let Ok(conversion) = again.into_version(other) {
        assert_schema_valid(&conversion.alert.to_string());
        assert!(conversion.alert.into_latest().to_geojson()["features"].is_array());
    }
}
