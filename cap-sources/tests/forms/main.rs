//! Each form, on alerts of our own.

mod archives;
mod dialects;

use cap_sources::Part;
use cap_validate::v1dot2::Alert;
use cap_validate::{Reader, Report};

fn xml(identifier: &str) -> String {
    format!(
        "<alert xmlns='urn:oasis:names:tc:emergency:cap:1.2'><identifier>{identifier}</identifier>\
         <sender>duty@example.org</sender><sent>2026-03-01T10:00:00+01:00</sent><status>System</status>\
         <msgType>Alert</msgType><scope>Public</scope></alert>"
    )
}

fn read(bytes: impl AsRef<[u8]>) -> Vec<Part> {
    cap_sources::read(&Reader::new(), bytes.as_ref())
}

fn reports(parts: &[Part]) -> impl Iterator<Item = &Report> {
    parts.iter().flat_map(|part| part.document.alerts())
}

/// Each alert's identifier, or else the rule that refused it.
fn outcomes(parts: &[Part]) -> Vec<&str> {
    let alerts = reports(parts).map(Report::alert);
    alerts
        .map(|alert| alert.map_or_else(|error| error.findings()[0].rule, |alert| alert.identifier().as_str()))
        .collect()
}

fn first(parts: &[Part]) -> Alert {
    reports(parts).next().unwrap().alert().unwrap().clone().into_latest()
}

/// All that the findings say, with what was done.
fn said(parts: &[Part]) -> String {
    let findings =
        reports(parts).flat_map(Report::findings).chain(parts.iter().flat_map(|part| part.document.findings()));
    findings.map(|finding| format!("{finding} {}\n", finding.repair.as_deref().unwrap_or_default())).collect()
}

fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut encoder, bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in members {
        writer.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        std::io::Write::write_all(&mut writer, bytes).unwrap();
    }
    writer.finish().unwrap().into_inner()
}
