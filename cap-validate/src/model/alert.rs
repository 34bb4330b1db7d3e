//! The fields of `Alert`.

macro_rules! alert {
    (v1dot0 => $($then:tt)+) => { alert! { scope: Option<Scope>, password: Option<Password> => $($then)+ } };
    ($later:ident => $($then:tt)+) => { alert! { scope: Scope => $($then)+ } };
    (scope: $scope:ty $(, password: $password:ty)? => $apply:ident $($extra:tt)*) => {
        $apply! {
            /// One message.
            ///
            /// `Display` writes a whole XML document that this version's schema accepts. In any
            /// text, a character that XML cannot hold is written as U+FFFD; an optional text or
            /// list that is empty reads back as absent. Parsing takes this version and earlier
            /// ones, which it upgrades.
            pub struct Alert {
                /// The name that the sender gave this message and no other.
                pub identifier: Id = identifier,
                /// The originator.
                pub sender: Id = sender,
                /// When the message was issued.
                pub sent: DateTime = sent,
                /// Whether it is meant to be acted on.
                pub status: Status = status,
                /// Whether it starts an alert or acts on earlier messages.
                pub message_type: MessageType = msg_type,
                $(
                    /// A secret that authenticates the sender.
                    pub password: $password = password,
                )?
                /// The operator or device behind it.
                pub source: Option<String> = source,
                /// Who may receive it.
                pub scope: $scope = scope,
                /// The rule that limits a Restricted message.
                pub restriction: Option<String> = restriction,
                /// The recipients, which a Private message must have.
                pub addresses: Option<Items> = addresses,
                /// Flags for special handling, such as the name of a profile.
                pub codes: Vec<String> = code,
                /// A remark about the message itself.
                pub note: Option<String> = note,
                /// The earlier messages that it acts on.
                pub references: Option<References> = references,
                /// The incidents that it belongs to.
                pub incidents: Option<Items> = incidents,
                /// What it says, in each language and to each audience.
                pub info: Vec<Info> = info,
            }
            $($extra)*
        }
    };
}
pub(crate) use alert;
