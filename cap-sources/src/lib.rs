//! Reads CAP alerts in the forms that issuers send them: bytes in, alerts and findings out.
//!
//! ```
//! use cap_validate::Reader;
//!
//! let json = br#"{"type": "FeatureCollection", "features": [{"geometry": null, "properties": {
//!     "id": "urn:oid:1", "sender": "duty@example.org", "sent": "2026-03-01T10:00:00-06:00",
//!     "status": "Actual", "messageType": "Alert", "scope": "Public", "category": "Met", "event": "Flood",
//!     "urgency": "Expected", "severity": "Severe", "certainty": "Likely", "areaDesc": "Lower valley"}}]}"#;
//! let parts = cap_sources::read(&Reader::new(), json);
//! let document = &parts[0].document;
//! assert_eq!(document.form(), Some("api.weather.gov"));
//! assert_eq!(document.alerts()[0].alert().unwrap().identifier(), "urn:oid:1");
//! ```
//!
//! The form is recognised by content: all that [`Reader::check_document`] takes, zip and gzip,
//! and the JSON of api.weather.gov, MeteoAlarm, OpenFEMA, Germany's BBK, WIS2 and CAP Composer.
//! Other JSON is read if it uses CAP's element names. Nothing is fetched, except by the module
//! `follow`, which the feature of that name adds.

mod archive;
mod dialects;
#[cfg(feature = "follow")]
pub mod follow;
mod form;
mod rules;

use archive::Unpacking;
use cap_validate::{Document, Limits, Reader};
use form::Form;
use std::io::{self, Read};

pub use rules::rules;

/// One document of an input: the input itself, or a member of an archive.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Part {
    /// The member's name, as the archive has it. It is not safe as a path.
    pub name: Option<String>,
    /// Its alerts and findings. Positions are in the member.
    pub document: Document,
}

/// Reads every alert in `bytes`, by the reader's policy, rules and limits.
pub fn read(reader: &Reader, bytes: &[u8]) -> Vec<Part> {
    read_with_shapes(reader, bytes, || None)
}

/// Like [`read`], for an input that may be an alert of Germany's NINA, which comes without its shapes.
///
/// `shapes` is called only then, and gives the GeoJSON that is published beside the alert.
pub fn read_with_shapes(reader: &Reader, bytes: &[u8], mut shapes: impl FnMut() -> Option<Vec<u8>>) -> Vec<Part> {
    let mut unpacking = Unpacking::new(reader);
    unpacking.take(None, bytes, &mut shapes);
    unpacking.finish()
}

/// Like [`read_with_shapes`], for text that is already decoded, whatever encoding its XML declares.
pub fn read_text(reader: &Reader, text: &str, shapes: impl FnMut() -> Option<Vec<u8>>) -> Vec<Part> {
    match Form::of(text.as_bytes()) {
        Form::Xml => vec![Part { name: None, document: reader.check_document(text) }],
        _ => read_with_shapes(reader, text.as_bytes(), shapes),
    }
}

/// Whether `bytes` are the shapes of a NINA alert, and so no input of their own.
pub fn is_shapes(bytes: &[u8]) -> bool {
    dialects::bbk::is_shapes(bytes)
}

/// [`Limits::read_to_end`], which here lets an archive be as large as a feed.
pub fn read_to_end(limits: &Limits, mut stream: impl Read) -> io::Result<Vec<u8>> {
    let (mut limits, mut head) = (*limits, Vec::new());
    stream.by_ref().take(4).read_to_end(&mut head)?;
    if matches!(Form::of(&head), Form::Zip | Form::Gzip) {
        limits.alert_bytes = limits.alert_bytes.max(limits.feed_bytes);
    }
    limits.read_to_end(head.as_slice().chain(stream))
}
