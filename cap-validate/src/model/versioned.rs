//! The model of an alert, written once for all versions.

/// Defines `Alert`, `Info` and `Resource` in a version's module, from what is particular to it.
macro_rules! versioned {
    (
        version: $version:ident in $module:ident,
        scope: $scope:ty,
        mime_type: $mime_type:ty,
        $(password: $password:ty,)?
        $(response_type: $response_type:ty,)?
        $(deref_uri: $deref_uri:ty,)?
        $(signatures: $signatures:ident,)?
        lacks: { alert: [$($alert_lacks:ident)*], info: [$($info_lacks:ident)*], resource: [$($resource_lacks:ident)*] },
    ) => {
        use cap_generated::xml::{Text, XmlWriter};
        use cap_generated::{field, $module as raw};
        use $crate::delimited_items::Items;
        use $crate::formats::{Leaf, ToRaw};
        use $crate::id::Id;
        use $crate::language::Language;
        use $crate::read::context::Context;
        use $crate::read::fields::{Document, Field, Value};
        use $crate::{DateTime, Uri, Url, Version};

        pub use super::{Area, AreaBuilder};
        pub use cap_generated::$module::{Category, Certainty, MsgType as MessageType, Scope, Severity, Status, Urgency};
        pub use $crate::geo::{Altitude, Circle, Point, Polygon};
        pub use $crate::map::Map;

        super::records::record! {
            /// One message.
            ///
            /// `Display` writes a whole XML document that this version's schema accepts. In any
            /// text, a character that XML cannot hold is written as U+FFFD; an optional text or
            /// list that is empty reads back as absent. Parsing takes this version and earlier
            /// ones, which it upgrades.
            Alert {
                /// The name that the sender gave this message and no other.
                identifier: Id = identifier,
                /// The originator.
                sender: Id = sender,
                /// When the message was issued.
                sent: DateTime = sent,
                /// Whether it is meant to be acted on.
                status: Status = status,
                /// Whether it starts an alert or acts on earlier messages.
                message_type: MessageType = msg_type,
                $(
                    /// A secret that authenticates the sender.
                    password: $password = password,
                )?
                /// The operator or device behind it.
                source: Option<String> = source,
                /// Who may receive it.
                scope: $scope = scope,
                /// The rule that limits a Restricted message.
                restriction: Option<String> = restriction,
                /// The recipients, which a Private message must have.
                addresses: Option<Items> = addresses,
                /// Flags for special handling, such as the name of a profile.
                codes: Vec<String> = code,
                /// A remark about the message itself.
                note: Option<String> = note,
                /// The earlier messages that it acts on.
                references: Option<References> = references,
                /// The incidents that it belongs to.
                incidents: Option<Items> = incidents,
                /// What it says, in each language and to each audience.
                info: Vec<Info> = info,
            }
            skip [$($signatures)?] lacks [$($alert_lacks)*] constant [xmlns = raw::NAMESPACE]
        }

        super::records::record! {
            /// The event as told in one language, to one audience.
            Info {
                /// The language of its texts.
                language: Language = language,
                /// The fields that the event belongs to. From 1.1 on, none is written as `Other`.
                categories: Vec<Category> = category,
                /// The kind of event, in words.
                event: String = event,
                $(
                    /// What the audience should do.
                    response_type: $response_type = response_type,
                )?
                /// How soon to act.
                urgency: Urgency = urgency,
                /// How much harm is at stake.
                severity: Severity = severity,
                /// How sure the sender is.
                certainty: Certainty = certainty,
                /// Whom it addresses, in words.
                audience: Option<String> = audience,
                /// The kind of event in some code lists.
                event_codes: Map = event_code,
                /// When it starts to apply; when the alert was sent, if absent.
                effective: Option<DateTime> = effective,
                /// When the event should begin.
                onset: Option<DateTime> = onset,
                /// When it stops applying; up to the recipient, if absent.
                expires: Option<DateTime> = expires,
                /// The issuing authority, in words.
                sender_name: Option<String> = sender_name,
                /// A one-line summary.
                headline: Option<String> = headline,
                /// The hazard, at length.
                description: Option<String> = description,
                /// The advice to the audience.
                instruction: Option<String> = instruction,
                /// A page with more about the alert.
                web: Option<Url> = web,
                /// Where to ask about it.
                contact: Option<String> = contact,
                /// Values for particular systems.
                parameters: Map = parameter,
                /// Files that go with it.
                resources: Vec<Resource> = resource,
                /// The places that it applies to.
                areas: Vec<Area> = area,
            }
            skip [] lacks [$($info_lacks)*] constant []
        }

        super::records::record! {
            /// A file that goes with an alert, such as a map or a recording.
            Resource {
                /// What it is, in words.
                resource_desc: String = resource_desc,
                /// Its media type.
                mime_type: $mime_type = mime_type,
                /// Its rough size in bytes. More than 2⁶³ − 1 is written as that.
                size: Option<u64> = size,
                /// Where it is. Relative only if the file is embedded.
                uri: Option<Uri> = uri,
                $(
                    /// The file itself.
                    deref_uri: $deref_uri = deref_uri,
                )?
                /// Its hash.
                digest: Option<$crate::digest::Sha1> = digest,
            }
            skip [] lacks [$($resource_lacks)*] constant []
        }

        super::records::nested!(Info Resource);
        super::area::raw_area!();
        super::builder::builders! {
            scope: $scope,
            mime_type: $mime_type,
            $(password: $password,)?
            $(response_type: $response_type,)?
            $(deref_uri: $deref_uri,)?
        }

        impl Document for raw::Alert<Text<'_>> {
            const VERSION: Version = Version::$version;

            fn signatures(&self) -> impl Iterator<Item = &str> {
                std::iter::empty()$(.chain(self.$signatures.iter().map(|markup| &**markup)))?
            }

            #[inline]
            fn into_alert(self, context: &mut Context<'_, '_>) -> $crate::Alert {
                Alert::from_raw(self, context).into()
            }
        }

        impl Alert {
            /// The document that `Display` writes, as UTF-8 and without a copy.
            pub fn to_xml(&self) -> Vec<u8> {
                XmlWriter::document(&raw::SCHEMA, &self.as_raw(), self.size_estimate())
            }

            /// A guess at the written size, so that the buffer seldom grows.
            pub(crate) fn size_estimate(&self) -> usize {
                1024 + self.info.iter().map(Info::xml_size).sum::<usize>()
            }

            pub(crate) fn as_raw(&self) -> raw::Alert<Leaf<'_>> {
                self.to_raw()
            }
        }

        impl Info {
            /// Each event code, parameter and geocode, with its path if this block is at `path`.
            pub(crate) fn pairs(&self, path: $crate::path::Path) -> impl Iterator<Item = ($crate::path::Path, &str, &str)> {
                let geocodes = path.each(field::area, &self.areas).flat_map(|(path, area)| path.each(field::geocode, &area.geocode));
                let own = path.each(field::event_code, &self.event_codes).chain(path.each(field::parameter, &self.parameters));
                own.chain(geocodes).map(|(path, (name, value))| (path, name, value))
            }

            fn xml_size(&self) -> usize {
                let texts = [&self.description, &self.instruction].into_iter().flatten().map(String::len).sum::<usize>();
                let files = self.resources.iter().map(|_resource| {
                    400 $(+ <$deref_uri>::as_ref(&_resource.deref_uri).map_or(0, |content| content.len() / 3 * 4))?
                });
                let pairs = $crate::formats::xml_size(&self.event_codes) + $crate::formats::xml_size(&self.parameters);
                1024 + texts + pairs + files.sum::<usize>() + self.areas.iter().map(Area::xml_size).sum::<usize>()
            }
        }

        impl From<Alert> for $crate::Alert {
            #[inline]
            fn from(alert: Alert) -> Self {
                Self::$version(alert)
            }
        }

        impl std::str::FromStr for Alert {
            type Err = $crate::Error;

            fn from_str(xml: &str) -> Result<Self, $crate::Error> {
                xml.parse::<$crate::Alert>()?.try_into()
            }
        }

        /// Upgrades an earlier version, and refuses a later one.
        impl TryFrom<$crate::Alert> for Alert {
            type Error = $crate::Error;

            fn try_from(alert: $crate::Alert) -> Result<Self, $crate::Error> {
                match alert.upgrade_to(Version::$version, &mut Vec::new()) {
                    $crate::Alert::$version(alert) => Ok(alert),
                    later => Err($crate::convert::too_new(later.version(), Version::$version)),
                }
            }
        }

        impl std::fmt::Display for Alert {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(simdutf8::basic::from_utf8(&self.to_xml()).map_err(|_| std::fmt::Error)?)
            }
        }
    };
}
pub(super) use versioned;
