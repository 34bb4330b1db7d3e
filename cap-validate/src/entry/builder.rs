//! Builders, written once for all versions.

use crate::model::area::Area;
use crate::values::geo::altitude::Altitude;
use crate::values::geo::circle::Circle;
use crate::values::geo::polygon::Polygon;
use crate::values::map::Map;

/// Methods for a builder that wraps the value being built.
macro_rules! setters {
    () => {};
    (set $field:ident($kind:ty); $($rest:tt)*) => {
        #[doc = concat!("Sets `", stringify!($field), "`.")]
        pub fn $field(mut self, value: impl Into<$kind>) -> Self {
            let value: $kind = value.into();
            self.0.$field = value.into();
            self
        }
        setters!($($rest)*);
    };
    (add $method:ident($kind:ty) to $field:ident; $($rest:tt)*) => {
        #[doc = concat!("Adds to `", stringify!($field), "`.")]
        pub fn $method(mut self, value: impl Into<$kind>) -> Self {
            self.0.$field.push(value.into());
            self
        }
        setters!($($rest)*);
    };
    (pair $method:ident to $field:ident; $($rest:tt)*) => {
        #[doc = concat!("Adds to `", stringify!($field), "`.")]
        pub fn $method(mut self, name: impl AsRef<str>, value: impl AsRef<str>) -> Self {
            self.0.$field.push(name, value);
            self
        }
        setters!($($rest)*);
    };
}
pub(super) use setters;

impl Area {
    /// Starts an area from its description.
    pub fn builder(area_desc: impl Into<String>) -> AreaBuilder {
        AreaBuilder(Self {
            area_desc: area_desc.into(),
            polygons: Vec::new(),
            circles: Vec::new(),
            geocode: Map::new(),
            altitude: None,
        })
    }
}

/// Builds an [`Area`].
#[derive(Clone, Debug)]
#[must_use]
pub struct AreaBuilder(Area);

impl AreaBuilder {
    setters! {
        add polygon(Polygon) to polygons;
        add circle(Circle) to circles;
        pair geocode to geocode;
        set altitude(Altitude);
    }

    /// The area.
    pub fn build(self) -> Area {
        self.0
    }
}

/// The builders of the version whose module calls this.
macro_rules! builders {
    (scope: $scope:ty, mime_type: $mime_type:ty, $(password: $password:ty,)? $(response_type: $response_type:ty,)? $(deref_uri: $deref_uri:ty,)?) => {
        impl Alert {
            /// Starts a message of type `Alert`. The status and scope are never defaulted.
            pub fn builder(identifier: Id, sender: Id, sent: impl Into<DateTime>, status: Status, scope: Scope) -> AlertBuilder {
                Self::start(identifier, sender, sent.into(), status, scope.into())
            }

            fn start(identifier: Id, sender: Id, sent: DateTime, status: Status, scope: $scope) -> AlertBuilder {
                AlertBuilder(Self {
                    identifier,
                    sender,
                    sent,
                    status,
                    message_type: MessageType::Alert,
                    $(password: <$password>::None,)?
                    source: None,
                    scope,
                    restriction: None,
                    addresses: None,
                    codes: Vec::new(),
                    note: None,
                    references: None,
                    incidents: None,
                    info: Vec::new(),
                })
            }

            /// How a later message refers to this one.
            pub fn reference(&self) -> Reference {
                $crate::values::references::Reference { sender: self.sender.clone(), identifier: self.identifier.clone(), sent: self.sent }.into()
            }

            /// Starts the Update that replaces this message.
            ///
            /// It refers to this message and to all that this one refers to, and keeps the
            /// sender, status, audience, codes and incidents. It has no `info` yet.
            pub fn update(&self, identifier: Id, sent: impl Into<DateTime>) -> AlertBuilder {
                let mut next = Self::start(identifier, self.sender.clone(), sent.into(), self.status, self.scope).0;
                next.message_type = MessageType::Update;
                next.references = Some(self.references.iter().flatten().cloned().chain([self.reference()]).collect());
                next.restriction.clone_from(&self.restriction);
                next.addresses.clone_from(&self.addresses);
                next.codes.clone_from(&self.codes);
                next.incidents.clone_from(&self.incidents);
                next.note = self.note.clone().filter(|_| self.status == Status::Exercise);
                AlertBuilder(next)
            }

            /// Starts the Cancel that withdraws this message, as [`update`](Self::update) does an Update.
            pub fn cancel(&self, identifier: Id, sent: impl Into<DateTime>) -> AlertBuilder {
                self.update(identifier, sent).message_type(MessageType::Cancel)
            }
        }

        /// Builds an [`Alert`].
        #[derive(Clone, Debug)]
        #[must_use]
        pub struct AlertBuilder(Alert);

        impl AlertBuilder {
            setters! {
                set message_type(MessageType);
                set source(String);
                set restriction(String);
                set addresses(Items);
                add code(String) to codes;
                set note(String);
                set references(References);
                set incidents(Items);
                add info(Info) to info;
                $(set password($password);)?
            }

            /// The alert, if it conforms. Otherwise the error lists the rules that it breaks.
            pub fn build(self) -> Result<Alert, $crate::findings::error::Error> {
                let reader = $crate::entry::reader::Reader::new().policy($crate::findings::settings::Policy::Strict).limits($crate::findings::limits::Limits::NONE);
                reader.read(&self.0.to_xml()).map(|_| self.0).map_err($crate::findings::error::Error::without_source)
            }
        }

        impl Info {
            /// Starts a block from its required values.
            pub fn builder(category: Category, event: impl Into<String>, urgency: Urgency, severity: Severity, certainty: Certainty) -> InfoBuilder {
                InfoBuilder(Self {
                    language: Language::default(),
                    categories: vec![category],
                    event: event.into(),
                    $(response_type: <$response_type>::new(),)?
                    urgency,
                    severity,
                    certainty,
                    audience: None,
                    event_codes: Map::new(),
                    effective: None,
                    onset: None,
                    expires: None,
                    sender_name: None,
                    headline: None,
                    description: None,
                    instruction: None,
                    web: None,
                    contact: None,
                    parameters: Map::new(),
                    resources: Vec::new(),
                    areas: Vec::new(),
                })
            }
        }

        /// Builds an [`Info`].
        #[derive(Clone, Debug)]
        #[must_use]
        pub struct InfoBuilder(Info);

        impl InfoBuilder {
            setters! {
                set language(Language);
                add category(Category) to categories;
                $(add response_type(<$response_type as IntoIterator>::Item) to response_type;)?
                set audience(String);
                pair event_code to event_codes;
                set effective(DateTime);
                set onset(DateTime);
                set expires(DateTime);
                set sender_name(String);
                set headline(String);
                set description(String);
                set instruction(String);
                set web(Url);
                set contact(String);
                pair parameter to parameters;
                add resource(Resource) to resources;
                add area(Area) to areas;
            }

            /// The block.
            pub fn build(self) -> Info {
                self.0
            }
        }

        impl Resource {
            /// Starts a resource from its description and media type.
            pub fn builder(resource_desc: impl Into<String>, mime_type: impl Into<String>) -> ResourceBuilder {
                ResourceBuilder(Self {
                    resource_desc: resource_desc.into(),
                    mime_type: <$mime_type>::from(mime_type.into()),
                    size: None,
                    uri: None,
                    $(deref_uri: <$deref_uri>::None,)?
                    digest: None,
                })
            }
        }

        /// Builds a [`Resource`].
        #[derive(Clone, Debug)]
        #[must_use]
        pub struct ResourceBuilder(Resource);

        impl ResourceBuilder {
            setters! {
                set uri(Uri);
                set digest($crate::values::digest::Sha1);
            }

            /// Sets `size`.
            pub fn size(mut self, bytes: u64) -> Self {
                self.0.size = Some(bytes);
                self
            }

            $(
                /// Embeds the file, and sets `size` and `digest` to match.
                pub fn deref_uri(mut self, content: impl Into<$crate::values::embedded::EmbeddedContent>) -> Self {
                    let content = content.into();
                    self = self.size(content.len() as u64).digest($crate::values::digest::Sha1::of(&content));
                    self.0.deref_uri = <$deref_uri>::Some(content);
                    self
                }
            )?

            /// The resource.
            pub fn build(self) -> Resource {
                self.0
            }
        }
    };
}
pub(super) use builders;
