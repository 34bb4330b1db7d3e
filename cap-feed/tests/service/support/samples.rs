use std::fmt;

use cap_validate::{Policy, Reader, v1dot2};
use chrono::{DateTime, TimeDelta, Utc};
use serde_json::{Value, json};

/// A record with some fields changed.
pub fn record(id: &str, changes: Value) -> Value {
    let mut record = json!({
        "time": "2023-09-13T15:36:41", "states": [40], "region": 41203,
        "is_event": false, "id": id, "references": [],
    });
    record.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    record
}

/// Reads a document that must pass as it would `cap validate`.
#[track_caller]
pub fn valid_alert(document: &[u8]) -> v1dot2::Alert {
    let report = Reader::new().policy(Policy::Strict).check(document);
    assert!(report.conforms(), "{:#?}", report.findings());
    report.alert().unwrap().clone().into_latest()
}

/// A CAP document written as text, as another issuer's software would.
#[derive(Clone)]
pub struct Cap {
    pub identifier: String,
    pub sent: DateTime<Utc>,
    pub expires: DateTime<Utc>,
    pub status: &'static str,
    pub message_type: &'static str,
    pub scope: &'static str,
    pub references: String,
    pub headline: String,
}

fn cap_time(time: DateTime<Utc>) -> impl fmt::Display {
    time.format("%Y-%m-%dT%H:%M:%S-00:00")
}

impl Cap {
    /// A Public, Actual alert that is in force.
    pub fn new(identifier: &str) -> Self {
        Self {
            identifier: identifier.to_owned(),
            sent: Utc::now() - TimeDelta::minutes(10),
            expires: Utc::now() + TimeDelta::hours(1),
            status: "Actual",
            message_type: "Alert",
            scope: "Public",
            references: String::new(),
            headline: format!("Flood warning {identifier}"),
        }
    }

    pub fn followed_by(&self, message_type: &'static str, identifier: &str) -> Self {
        let references =
            format!("<references>rivers@example.org,{},{}</references>", self.identifier, cap_time(self.sent));
        Self { message_type, references, sent: self.sent + TimeDelta::minutes(1), ..Self::new(identifier) }
    }

    /// Its `info` block, to change and to give to `with_blocks`.
    pub fn block(&self) -> String {
        let text = self.to_string();
        text[text.find("<info>").unwrap()..text.find("</alert>").unwrap()].to_owned()
    }

    pub fn with_blocks(&self, blocks: &[String]) -> String {
        self.to_string().replace(&self.block(), &blocks.concat())
    }

    /// With the first of each text replaced.
    pub fn with(&self, changes: &[(&str, &str)]) -> String {
        changes.iter().fold(self.to_string(), |text, (from, to)| {
            assert!(text.contains(from), "{from}");
            text.replacen(from, to, 1)
        })
    }

    pub fn as_1_0(&self) -> String {
        let namespace = ("urn:oasis:names:tc:emergency:cap:1.2", "http://www.incident.com/cap/1.0");
        self.with(&[namespace])
    }
}

pub const POLYGON: &str = "<polygon>40.5,0.2 41.5,0.2 41.5,1.0 40.5,1.0 40.5,0.2</polygon>";
pub const ALL_CLEAR: (&str, &str) = ("<urgency>", "<responseType>AllClear</responseType><urgency>");

impl fmt::Display for Cap {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { identifier, status, message_type, scope, references, headline, .. } = self;
        let (sent, expires) = (cap_time(self.sent), cap_time(self.expires));
        let audience = match *scope {
            "Restricted" => "<restriction>Responders</restriction>",
            "Private" => "<addresses>desk@example.org</addresses>",
            _ => "",
        };
        write!(
            out,
            r#"<?xml version="1.0" encoding="UTF-8"?>
<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">
  <identifier>{identifier}</identifier>
  <sender>rivers@example.org</sender>
  <sent>{sent}</sent>
  <status>{status}</status>
  <msgType>{message_type}</msgType>
  <scope>{scope}</scope>{audience}{references}
  <info>
    <category>Met</category>
    <event>Flood</event>
    <urgency>Expected</urgency>
    <severity>Severe</severity>
    <certainty>Likely</certainty>
    <expires>{expires}</expires>
    <headline>{headline}</headline>
    <area>
      <areaDesc>The lower Ebro</areaDesc>
      <polygon>40.5,0.2 41.5,0.2 41.5,1.0 40.5,1.0 40.5,0.2</polygon>
    </area>
  </info>
</alert>
"#
        )
    }
}
