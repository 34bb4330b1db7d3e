use std::fmt;

/// A kind of document that carries alerts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Container {
    /// An Atom feed.
    Atom,
    /// An RSS 2.0 feed.
    Rss,
    /// An EDXL-DE distribution.
    Edxl,
    /// A bare `<alerts>` wrapper.
    Alerts,
    /// A SOAP envelope.
    Soap,
    /// XML alerts end to end, as a stream sends them.
    Sequence,
    /// JSON alerts, as lines or an array.
    Json,
    /// A form that another crate reads with a [`Collector`](crate::Collector).
    Other,
}

impl Container {
    pub(crate) fn from_root(local_name: &str) -> Option<Self> {
        match local_name {
            "feed" => Some(Self::Atom),
            "rss" => Some(Self::Rss),
            "EDXLDistribution" => Some(Self::Edxl),
            "alerts" => Some(Self::Alerts),
            "Envelope" => Some(Self::Soap),
            _ => None,
        }
    }

    /// Whether elements of this name each stand for one alert.
    pub(crate) fn is_entry(self, local_name: &str) -> bool {
        matches!(
            (self, local_name),
            (Self::Atom, "entry")
                | (Self::Rss, "item")
                | (Self::Edxl, "contentObject" | "ContentObject")
                | (Self::Soap, "Body")
        )
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Atom => "Atom",
            Self::Rss => "RSS",
            Self::Edxl => "EDXL-DE",
            Self::Alerts => "alerts",
            Self::Soap => "SOAP",
            Self::Sequence => "XML sequence",
            Self::Json => "JSON",
            Self::Other => "other",
        }
    }
}

impl fmt::Display for Container {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
