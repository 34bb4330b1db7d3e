//! XML, in and out.
//!
//! `decode` makes text of bytes. `read` tries the fast reader, and otherwise has `prepare` mend
//! the text for the general one. `locate` then gives the findings their positions.

pub(crate) mod decode;
mod doctype;
mod grammar;
pub(crate) mod locate;
pub(crate) mod markup;
pub(crate) mod prepare;
pub(crate) mod read;
pub(crate) mod schema_faults;
pub(crate) mod signatures;
pub(crate) mod spans;
mod strangers;
mod tags;

use crate::findings::error::Error;
use crate::findings::log::Log;
use crate::findings::settings::Settings;
use crate::meaning::judge::Profiles;
use crate::model;
use crate::model::any_version::{Alert, any_version};
use cap_generated::xml::XmlWriter;
use std::fmt;
use std::str::FromStr;

#[inline]
pub(crate) fn examine_bytes(bytes: &[u8], profiles: &Profiles, log: &mut Log<'_>) -> Option<Alert> {
    log.within_alert_size(bytes.len())?;
    examine(&decode::decode(bytes, log)?, profiles, log)
}

#[inline]
pub(crate) fn examine_text(text: &str, profiles: &Profiles, log: &mut Log<'_>) -> Option<Alert> {
    log.within_alert_size(text.len())?;
    examine(text, profiles, log)
}

fn examine(text: &str, profiles: &Profiles, log: &mut Log<'_>) -> Option<Alert> {
    let alert = read::read_alert(text, &[], log).map(|typed| typed.judged(profiles, log));
    if log.verbose {
        locate::locate(log, &mut locate::Source::new(text), 0..text.len());
    }
    alert
}

impl Alert {
    /// Reads XML in whichever encoding it marks or declares.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Log::read(&Settings::default(), |log| examine_bytes(bytes, &Profiles::default(), log))
    }

    /// The document that `Display` writes, as UTF-8 and without a copy.
    pub fn to_xml(&self) -> Vec<u8> {
        any_version!(self, alert => alert.to_xml())
    }
}

impl FromStr for Alert {
    type Err = Error;

    fn from_str(xml: &str) -> Result<Self, Error> {
        Log::read(&Settings::default(), |log| examine_text(xml, &Profiles::default(), log))
    }
}

impl fmt::Display for Alert {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        any_version!(self, alert => alert.fmt(f))
    }
}

macro_rules! versions {
    ($($module:ident $version:ident $number:literal),+) => {$(
        impl model::$module::Alert {
            /// The document that `Display` writes, as UTF-8 and without a copy.
            pub fn to_xml(&self) -> Vec<u8> {
                XmlWriter::document(&cap_generated::$module::SCHEMA, &self.as_raw(), self.size_estimate())
            }
        }

        impl FromStr for model::$module::Alert {
            type Err = Error;

            fn from_str(xml: &str) -> Result<Self, Error> {
                xml.parse::<Alert>()?.try_into()
            }
        }

        impl fmt::Display for model::$module::Alert {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(simdutf8::basic::from_utf8(&self.to_xml()).map_err(|_| fmt::Error)?)
            }
        }
    )+};
}
cap_generated::each_version!(versions);
