//! The fields of `Info`.

macro_rules! info {
    (v1dot0 => $($then:tt)+) => { info! { => $($then)+ } };
    ($later:ident => $($then:tt)+) => { info! { response_type: Vec<ResponseType> => $($then)+ } };
    ($(response_type: $response_type:ty)? => $apply:ident $($extra:tt)*) => {
        $apply! {
            /// The event as told in one language, to one audience.
            pub struct Info {
                /// The language of its texts.
                pub language: Language = language,
                /// The fields that the event belongs to. From 1.1 on, none is written as `Other`.
                pub categories: Vec<Category> = category,
                /// The kind of event, in words.
                pub event: String = event,
                $(
                    /// What the audience should do.
                    pub response_type: $response_type = response_type,
                )?
                /// How soon to act.
                pub urgency: Urgency = urgency,
                /// How much harm is at stake.
                pub severity: Severity = severity,
                /// How sure the sender is.
                pub certainty: Certainty = certainty,
                /// Whom it addresses, in words.
                pub audience: Option<String> = audience,
                /// The kind of event in some code lists.
                pub event_codes: Map = event_code,
                /// When it starts to apply; when the alert was sent, if absent.
                pub effective: Option<DateTime> = effective,
                /// When the event should begin.
                pub onset: Option<DateTime> = onset,
                /// When it stops applying; up to the recipient, if absent.
                pub expires: Option<DateTime> = expires,
                /// The issuing authority, in words.
                pub sender_name: Option<String> = sender_name,
                /// A one-line summary.
                pub headline: Option<String> = headline,
                /// The hazard, at length.
                pub description: Option<String> = description,
                /// The advice to the audience.
                pub instruction: Option<String> = instruction,
                /// A page with more about the alert.
                pub web: Option<Url> = web,
                /// Where to ask about it.
                pub contact: Option<String> = contact,
                /// Values for particular systems.
                pub parameters: Map = parameter,
                /// Files that go with it.
                pub resources: Vec<Resource> = resource,
                /// The places that it applies to.
                pub areas: Vec<Area> = area,
            }
            $($extra)*
        }
    };
}
pub(crate) use info;
