//! Alerts in serde's data model, with CAP's element names.
//!
//! Writing runs the generated writer into a [`Tree`]. Reading spells the tree as XML, so that
//! every rule, policy and limit applies without being written again.

mod to_xml;
mod tree;

use crate::findings::finding::{Finding, Level};
use crate::findings::limits::Limits;
use crate::findings::log::Log;
use crate::findings::settings::Settings;
use crate::formats::xml;
use crate::meaning::judge::Profiles;
use crate::model;
use crate::model::any_version::{Alert, any_version};
use crate::values::datetime::DateTime;
use crate::version::Version;
use serde::de::Error as _;
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use tree::Tree;

impl Serialize for Alert {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        any_version!(self, alert => alert.serialize(serializer))
    }
}

impl<'de> Deserialize<'de> for Alert {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let xml = to_xml::document(&Tree::deserialize(deserializer)?).map_err(D::Error::custom)?;
        let settings = Settings { limits: Limits::NONE, ..Settings::default() };
        Log::read(&settings, |log| xml::examine_text(&xml, &Profiles::default(), log))
            .map_err(|error| D::Error::custom(error.without_source()))
    }
}

macro_rules! versions {
    ($($module:ident $version:ident $number:literal),+) => {$(
        impl Serialize for model::$module::Alert {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                Tree::alert(Version::$version, &self.as_raw()).serialize(serializer)
            }
        }

        impl<'de> Deserialize<'de> for model::$module::Alert {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                Alert::deserialize(deserializer)?.try_into().map_err(D::Error::custom)
            }
        }
    )+};
}
cap_generated::each_version!(versions);

/// Values that are a string to serde, spelled as in XML.
macro_rules! as_text {
    ($($kind:ty),+) => {$(
        impl Serialize for $kind {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        impl<'de> Deserialize<'de> for $kind {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                String::deserialize(deserializer)?.parse().map_err(D::Error::custom)
            }
        }
    )+};
}
as_text!(
    DateTime,
    crate::values::id::Id,
    crate::values::language::Language,
    crate::values::references::Reference,
    crate::values::references::References
);
as_text!(
    crate::values::delimited_items::Items,
    crate::values::digest::Sha1,
    crate::values::embedded::EmbeddedContent,
    crate::values::uri::Uri,
    crate::values::uri::Url
);
as_text!(crate::values::geo::point::Point, crate::values::geo::polygon::Polygon, crate::values::geo::circle::Circle);

impl Serialize for Level {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

/// `rule`, `level`, `message`, `path`, `line`, `column`, `section`, `hint` and `repair`; the last
/// five may be null.
impl Serialize for Finding {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(9))?;
        map.serialize_entry("rule", self.rule)?;
        map.serialize_entry("level", &self.level)?;
        map.serialize_entry("message", &self.message)?;
        map.serialize_entry("path", &self.path)?;
        map.serialize_entry("line", &self.position.as_ref().map(|position| position.line))?;
        map.serialize_entry("column", &self.position.as_ref().map(|position| position.column))?;
        map.serialize_entry("section", &self.section)?;
        map.serialize_entry("hint", &self.hint)?;
        map.serialize_entry("repair", &self.repair)?;
        map.end()
    }
}

#[cfg(feature = "json")]
impl Alert {
    /// Reads what [`to_json`](Self::to_json) writes, by the Lenient policy.
    pub fn from_json(json: impl AsRef<[u8]>) -> Result<Self, crate::findings::error::Error> {
        Log::read(&Settings::default(), |log| examine(json.as_ref(), &Profiles::default(), log))
    }

    /// The alert as one line of JSON, with nothing lost.
    ///
    /// The keys are CAP's element names, and `version`. An element that can repeat is an array;
    /// `size`, `altitude` and `ceiling` are numbers; every other value is spelled as in XML.
    ///
    /// ```
    /// use cap_validate::Alert;
    ///
    /// let json = concat!(
    ///     r#"{"version":"1.2","identifier":"a","sender":"b","sent":"2026-01-02T03:04:05-00:00","#,
    ///     r#""status":"Test","msgType":"Alert","scope":"Public","code":["IPAWSv1.0"]}"#,
    /// );
    /// assert_eq!(Alert::from_json(json)?.to_json(), json);
    /// # Ok::<(), cap_validate::Error>(())
    /// ```
    pub fn to_json(&self) -> String {
        // A tree has only string keys and finite numbers, so this cannot fail.
        serde_json::to_string(self).unwrap_or_default()
    }
}

#[cfg(feature = "json")]
pub(crate) fn examine(bytes: &[u8], profiles: &Profiles, log: &mut Log<'_>) -> Option<Alert> {
    use crate::findings::log::Detail;
    log.within_alert_size(bytes.len())?;
    // Windows tools save JSON with a byte-order mark, often as UTF-16.
    let text = xml::decode::decode_unicode(bytes, log);
    let limit = log.settings.limits.nodes;
    log.within_limit(if text.len() > limit { measure(&text).values } else { 0 }, limit, "JSON values")?;
    let tree = serde_json::from_str(&text).map_err(|error| format!("the input is not JSON: {error}"));
    match tree.and_then(|tree| to_xml::document(&tree)) {
        Ok(xml) => xml::read::read_alert(&xml, &[], log).map(|typed| typed.judged(profiles, log)),
        Err(cause) => log.fail(&super::JSON_FORM, || Detail::new("/", cause)),
    }
}

/// What a JSON text would take to parse.
#[cfg(feature = "json")]
#[derive(Default)]
pub(crate) struct Measure {
    /// Roughly.
    pub values: usize,
    pub depth: usize,
}

#[cfg(feature = "json")]
pub(crate) fn measure(json: &str) -> Measure {
    let (mut measure, mut depth, mut rest) = (Measure::default(), 0_usize, json.as_bytes());
    while let [byte, after @ ..] = rest {
        rest = after;
        match byte {
            b'"' => {
                while let Some(at) = memchr::memchr2(b'"', b'\\', rest) {
                    let is_end = rest[at] == b'"';
                    rest = rest.get(at + if is_end { 1 } else { 2 }..).unwrap_or_default();
                    if is_end {
                        break;
                    }
                }
            }
            b'[' | b'{' => {
                depth += 1;
                measure = Measure { values: measure.values + 1, depth: measure.depth.max(depth) };
            }
            b']' | b'}' => depth = depth.saturating_sub(1),
            b',' => measure.values += 1,
            _ => {}
        }
    }
    measure
}
