//! Moves alerts between versions, and says what that changed.

mod downgrade;
mod upgrade;

use crate::findings::error::Error;
use crate::findings::log::{Detail, Log};
use crate::findings::path::Path;
use crate::findings::settings::Settings;
use crate::model::any_version::Alert;
use crate::model::{self, v1dot2};
use crate::text::printable;
use crate::values::schema::ALERT_NAMESPACE;
use crate::version::Version;
use std::fmt::{self, Display};

pub(crate) const UNKNOWN_MIME_TYPE: &str = "application/octet-stream";

/// An alert in another version, and how it differs.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Conversion<A> {
    /// The converted alert.
    pub alert: A,
    /// What was defaulted or lost.
    pub changes: Vec<Change>,
}

/// One thing that a conversion could not carry over as it was.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// What became of it.
    pub kind: ChangeKind,
    /// The element, such as `/alert/info[1]/certainty`.
    pub path: String,
    /// The details.
    pub message: String,
}

/// What became of a value in a conversion.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ChangeKind {
    /// The new version needs a value that the alert did not have.
    Defaulted,
    /// The new version cannot say it, or not exactly.
    Lost,
    /// The result may mislead or does not conform. Someone should look before it goes out.
    NeedsReview,
}

impl Change {
    fn new(kind: ChangeKind, path: Path, message: impl Display) -> Self {
        Self { kind, path: path.to_string(), message: printable(message.to_string()) }
    }
}

impl Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.path, self.message)
    }
}

/// An older version could only say something that is worse than nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DowngradeError(&'static str);

impl Display for DowngradeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

impl std::error::Error for DowngradeError {}

impl Alert {
    /// The alert as CAP 1.2. [`upgrade`](Self::upgrade) also says what that changed.
    pub fn into_latest(self) -> v1dot2::Alert {
        self.upgrade().alert
    }

    /// The alert as CAP 1.2, with what was defaulted or lost.
    ///
    /// ```
    /// use cap_validate::{Alert, ChangeKind, v1dot2::Scope};
    ///
    /// let old: Alert = "<alert xmlns='http://www.incident.com/cap/1.0'>
    ///     <identifier>a</identifier><sender>b</sender><sent>2004-05-06T07:08:09Z</sent>
    ///     <status>Test</status><msgType>Alert</msgType></alert>".parse()?;
    /// let new = old.upgrade();
    /// assert_eq!(new.alert.scope, Scope::Public);
    /// assert_eq!((new.changes[0].kind, new.changes[0].path.as_str()), (ChangeKind::Defaulted, "/alert/scope"));
    /// # Ok::<(), cap_validate::Error>(())
    /// ```
    pub fn upgrade(self) -> Conversion<v1dot2::Alert> {
        let mut changes = Vec::new();
        let alert = match self {
            Self::V1dot0(alert) => upgrade::to_v1dot2(upgrade::to_v1dot1(alert, &mut changes), &mut changes),
            Self::V1dot1(alert) => upgrade::to_v1dot2(alert, &mut changes),
            Self::V1dot2(alert) => alert,
        };
        Conversion { alert, changes }
    }

    /// The alert in any version, with what was defaulted or lost.
    ///
    /// It refuses to take a Draft to CAP 1.0, where every status is one that is in use.
    ///
    /// ```
    /// use cap_validate::{Alert, Version};
    ///
    /// let draft: Alert = "<alert xmlns='urn:oasis:names:tc:emergency:cap:1.2'>
    ///     <identifier>a</identifier><sender>b</sender><sent>2026-01-02T03:04:05-00:00</sent>
    ///     <status>Draft</status><msgType>Alert</msgType><scope>Public</scope></alert>".parse()?;
    /// assert!(draft.clone().into_version(Version::V1dot1)?.changes.is_empty());
    /// assert!(draft.into_version(Version::V1dot0).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn into_version(self, version: Version) -> Result<Conversion<Self>, DowngradeError> {
        let mut changes = Vec::new();
        let mut alert = self.upgrade_to(version, &mut changes);
        loop {
            alert = match alert {
                Self::V1dot2(alert) if version < Version::V1dot2 => downgrade::to_v1dot1(alert, &mut changes).into(),
                Self::V1dot1(alert) if version < Version::V1dot1 => downgrade::to_v1dot0(alert, &mut changes)?.into(),
                Self::V1dot0(_) | Self::V1dot1(_) | Self::V1dot2(_) => return Ok(Conversion { alert, changes }),
            };
        }
    }

    /// Leaves an alert of a later version as it is.
    fn upgrade_to(self, version: Version, changes: &mut Vec<Change>) -> Self {
        match self {
            Self::V1dot0(alert) if version > Version::V1dot0 => {
                Self::from(upgrade::to_v1dot1(alert, changes)).upgrade_to(version, changes)
            }
            Self::V1dot1(alert) if version > Version::V1dot1 => upgrade::to_v1dot2(alert, changes).into(),
            // Spelled out here and above, so that a new version stops the build.
            Self::V1dot0(_) | Self::V1dot1(_) | Self::V1dot2(_) => self,
        }
    }
}

fn too_new(found: Version, wanted: Version) -> Error {
    let settings = Settings::default();
    let mut log = Log::new(&settings);
    log.fail::<()>(&ALERT_NAMESPACE, || {
        Detail::new(Path::ALERT, format_args!("the alert is CAP {found}, expected CAP {wanted} or earlier"))
            .hint("Read it as `Alert`, and call `into_version`.")
    });
    log.close(None::<()>).alert.err().unwrap_or(Error { findings: Vec::new(), salvageable: false })
}

macro_rules! try_from_any {
    ($($module:ident $version:ident $number:literal),+) => {$(
        /// Upgrades an earlier version, and refuses a later one.
        impl TryFrom<Alert> for model::$module::Alert {
            type Error = Error;

            fn try_from(alert: Alert) -> Result<Self, Error> {
                match alert.upgrade_to(Version::$version, &mut Vec::new()) {
                    Alert::$version(alert) => Ok(alert),
                    later => Err(too_new(later.version(), Version::$version)),
                }
            }
        }
    )+};
}
cap_generated::each_version!(try_from_any);

/// Rebuilds a struct in another version. The fields that are the same in every version are
/// listed here once; the caller names the others, and the compiler checks that none is left out.
macro_rules! recast {
    (Alert: $($rest:tt)+) => {
        recast!(@ Alert [identifier sender sent message_type source restriction addresses codes note incidents] $($rest)+)
    };
    (Info: $($rest:tt)+) => {
        recast!(@ Info [
            language event urgency severity audience event_codes effective onset expires sender_name headline
            description instruction web contact parameters areas
        ] $($rest)+)
    };
    (Resource: $($rest:tt)+) => {
        recast!(@ Resource [resource_desc size digest] $($rest)+)
    };
    (@ $name:ident [$($same:ident)+] $value:ident, $from:ident { $($old:tt)+ } => $to:ident { $($new:tt)+ }) => {{
        let $from::$name { $($same,)+ $($old)+ } = $value;
        $to::$name { $($same,)+ $($new)+ }
    }};
}
use recast;
