use crate::model::{v1dot0, v1dot1, v1dot2};
use crate::values::datetime::DateTime;
use crate::values::id::Id;
use crate::version::Version;

/// An alert of any version.
///
/// Parsing follows [`Policy::Lenient`](crate::Policy::Lenient). `Display` writes a whole XML
/// document in the same version, which the version's schema always accepts.
///
/// ```
/// use cap_validate::Alert;
///
/// let latin1 = b"<?xml version='1.0' encoding='ISO-8859-1'?>
///     <alert xmlns='http://www.incident.com/cap/1.0'>
///       <identifier>sismo-1</identifier><sender>protecci\xF3n@example.org</sender>
///       <sent>2026-09-19T11:00:00-06:00</sent><status>Exercise</status><msgType>Alert</msgType>
///     </alert>";
/// let alert = Alert::from_bytes(latin1)?;
/// assert!(matches!(alert, Alert::V1dot0(_)));
/// assert_eq!(alert.identifier(), "sismo-1");
/// assert_eq!(alert.sender(), "protección@example.org");
/// assert_eq!(alert.sent().to_string(), "2026-09-19T11:00:00-06:00");
/// assert_eq!(alert.xml_namespace(), "http://www.incident.com/cap/1.0");
/// assert_eq!(alert.to_string().parse::<Alert>()?, alert);
/// # Ok::<(), cap_validate::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub enum Alert {
    /// A CAP 1.0 alert.
    V1dot0(v1dot0::Alert),
    /// A CAP 1.1 alert.
    V1dot1(v1dot1::Alert),
    /// A CAP 1.2 alert.
    V1dot2(v1dot2::Alert),
}

/// Evaluates an expression on an alert, whichever version it is.
macro_rules! any_version {
    ($value:expr, $alert:ident => $body:expr) => {{
        use $crate::model::any_version::Alert as AnyVersion;
        cap_generated::match_version!($value, AnyVersion($alert) => $body)
    }};
}
pub(crate) use any_version;

impl Alert {
    /// The name that the sender gave this message.
    pub fn identifier(&self) -> &Id {
        any_version!(self, alert => &alert.identifier)
    }

    /// The originator.
    pub fn sender(&self) -> &Id {
        any_version!(self, alert => &alert.sender)
    }

    /// When the message was issued.
    pub fn sent(&self) -> DateTime {
        any_version!(self, alert => alert.sent)
    }

    /// The XML namespace of the alert's version.
    pub fn xml_namespace(&self) -> &'static str {
        self.version().xml_namespace()
    }
}

macro_rules! versions {
    ($($module:ident $version:ident $number:literal),+) => {
        impl Alert {
            /// The alert's version.
            pub fn version(&self) -> Version {
                match self { $(Self::$version(_) => Version::$version,)+ }
            }
        }

        $(impl From<$module::Alert> for Alert {
            #[inline]
            fn from(alert: $module::Alert) -> Self {
                Self::$version(alert)
            }
        })+
    };
}
cap_generated::each_version!(versions);
