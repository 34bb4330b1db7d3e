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
}

impl Container {
    pub(crate) fn from_root(local_name: &str) -> Option<Self> {
        match local_name {
            "feed" => Some(Self::Atom),
            "rss" => Some(Self::Rss),
            "EDXLDistribution" => Some(Self::Edxl),
            "alerts" => Some(Self::Alerts),
            _ => None,
        }
    }

    /// The name of the elements that each stand for one alert.
    pub(crate) fn entry_name(self) -> Option<&'static str> {
        match self {
            Self::Atom => Some("entry"),
            Self::Rss => Some("item"),
            Self::Edxl => Some("contentObject"),
            Self::Alerts => None,
        }
    }
}

impl fmt::Display for Container {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Atom => "Atom",
            Self::Rss => "RSS",
            Self::Edxl => "EDXL-DE",
            Self::Alerts => "alerts",
        })
    }
}
