//! Google's protobuf format for CAP: the generated messages, and conversions to and from them.
//!
//! ```
//! use cap_validate::prost::Message;
//! use cap_validate::{Alert, protobuf};
//!
//! let alert: Alert = "<alert xmlns='urn:oasis:names:tc:emergency:cap:1.2'>
//!     <identifier>a</identifier><sender>b</sender><sent>2026-01-02T03:04:05-00:00</sent>
//!     <status>Test</status><msgType>Alert</msgType><scope>Public</scope></alert>".parse()?;
//! let mut message = protobuf::Alert::from(alert.clone());
//! assert_eq!(Alert::from_protobuf(&message.encode_to_vec())?, alert);
//!
//! message.status = 99;
//! assert_eq!(Alert::try_from(message).unwrap_err().findings()[0].path, "/alert/status");
//! # Ok::<(), cap_validate::Error>(())
//! ```
//!
//! Read bytes with [`Alert::from_protobuf`](crate::Alert::from_protobuf). prost's own `decode`
//! gives a missing required field its default, which would make a missing status `Actual`.

pub use cap_generated::protobuf::{Alert, Area, Circle, Group, Info, Point, Polygon, Resource, ValuePair, alert, info};

mod encode;
mod enums;
mod fields;
mod records;

use crate::findings::error::Error;
use crate::findings::log::{Detail, Log};
use crate::findings::settings::Settings;
use crate::formats::PROTOBUF_FORM;
use crate::meaning::judge::Profiles;
use crate::model;
use crate::model::any_version::{Alert as AnyAlert, any_version};
use crate::text::Quoted;
use crate::typing::context::{Context, Typed};
use crate::values::schema::ALERT_NAMESPACE;
use crate::version::Version;
use cap_generated::wire::{Flaw, Shaped};
use prost::Message;
use std::fmt::Display;

/// How much of a decoded message counts as one of [`Limits::nodes`](crate::Limits::nodes).
const NODE_BYTES: usize = 24;

/// A typed field as the field `W` of a message.
pub(crate) trait IntoWire<W> {
    fn into_wire(self) -> W;

    /// What an empty list of these is written as.
    fn for_empty_list() -> Vec<W> {
        Vec::new()
    }
}

pub(crate) fn examine(bytes: &[u8], profiles: &Profiles, log: &mut Log<'_>) -> Option<AnyAlert> {
    log.within_alert_size(bytes.len())?;
    let fail = |log: &mut Log<'_>, cause: &dyn Display| log.fail(&PROTOBUF_FORM, || Detail::new("/", cause));
    match Alert::shape().survey(bytes) {
        Ok(size) => log.within_limit(size / NODE_BYTES, log.settings.limits.nodes, "nodes")?,
        Err(Flaw::Malformed) => return fail(log, &"the input is cut short, or is not protobuf"),
        Err(Flaw::Missing(field)) => return fail(log, &format_args!("the required field `{field}` is missing")),
    }
    match Alert::decode(bytes) {
        Ok(message) => convert(message, log).map(|typed| typed.judged(profiles, log)),
        Err(error) => fail(log, &error),
    }
}

#[inline]
fn convert(message: Alert, log: &mut Log<'_>) -> Option<Typed> {
    let Some(version) = Version::from_namespace(&message.xmlns) else {
        return log.fail(&ALERT_NAMESPACE, || {
            Detail::new(
                "/alert",
                format_args!("`xmlns` is {}, expected the namespace of a CAP version", Quoted(&message.xmlns)),
            )
            .hint("Set `xmlns`.")
        });
    };
    log.version = Some(version);
    let mut context = Context::new(version, false, log);
    let alert = from_message(message, version, &mut context);
    Some(context.finish(alert))
}

impl AnyAlert {
    /// Reads an `Alert` message, by the Lenient policy.
    pub fn from_protobuf(bytes: &[u8]) -> Result<Self, Error> {
        Log::read(&Settings::default(), |log| examine(bytes, &Profiles::default(), log))
    }

    /// Writes an `Alert` message.
    pub fn to_protobuf(&self) -> Vec<u8> {
        any_version!(self, alert => {
            let mut bytes = Vec::with_capacity(alert.size_estimate());
            alert.encode_fields(&mut bytes);
            bytes
        })
    }
}

impl TryFrom<Alert> for AnyAlert {
    type Error = Error;

    fn try_from(message: Alert) -> Result<Self, Error> {
        let settings = Settings::default();
        let mut log = Log::refusals_only(&settings);
        match convert(message, &mut log).map(|typed| typed.judged(&Profiles::default(), &mut log)) {
            Some(alert) if !log.refuses() => Ok(alert),
            _ => log.close(None).alert,
        }
    }
}

impl From<AnyAlert> for Alert {
    fn from(alert: AnyAlert) -> Self {
        any_version!(alert, alert => alert.into_wire())
    }
}

macro_rules! versions {
    ($($module:ident $version:ident $number:literal),+) => {
        fn from_message(message: Alert, version: Version, context: &mut Context<'_, '_>) -> AnyAlert {
            match version {
                $(Version::$version => model::$module::Alert::from_message(message, context).into(),)+
            }
        }

        $(
            impl From<model::$module::Alert> for Alert {
                fn from(alert: model::$module::Alert) -> Self {
                    alert.into_wire()
                }
            }

            impl TryFrom<Alert> for model::$module::Alert {
                type Error = Error;

                fn try_from(message: Alert) -> Result<Self, Error> {
                    AnyAlert::try_from(message)?.try_into()
                }
            }
        )+
    };
}
cap_generated::each_version!(versions);
