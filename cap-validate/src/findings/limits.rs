use crate::findings::rule::{DOCUMENT, rules};

rules! {
    DOCUMENT {
        LIMIT_EXCEEDED "limit-exceeded" Error
            "The document is within the limits on size, depth and number of nodes."
            "Raise the limit if the document is genuine.";
    }
}

/// How much a [`Reader`](crate::Reader) takes on. Past a limit it refuses at once and names it.
///
/// ```
/// use cap_validate::{Limits, Reader};
///
/// let mut limits = Limits::default();
/// limits.alert_bytes = 4;
/// let error = Reader::new().limits(limits).read("<alert/>").unwrap_err();
/// assert_eq!(error.findings()[0].rule, "limit-exceeded");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The size of one alert: 32 MiB.
    pub alert_bytes: usize,
    /// The size of a feed: 256 MiB.
    pub feed_bytes: usize,
    /// The number of alerts, and of entries, in a feed: 100,000.
    pub feed_alerts: usize,
    /// How deep elements nest in an alert or a feed's entry: 64.
    pub depth: usize,
    /// The elements, attributes, texts and comments in one alert or entry: 3,100,000.
    ///
    /// This bounds memory, which a document of nothing but tags would otherwise multiply.
    /// An `info` counts as 25, and an `area` or `resource` as 7. JSON and protobuf are held to it too.
    pub nodes: usize,
    /// The findings kept for an alert: 1,000. Further ones are only counted.
    pub findings: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            alert_bytes: 32 << 20,
            feed_bytes: 256 << 20,
            feed_alerts: 100_000,
            depth: 64,
            nodes: 3_100_000,
            findings: 1000,
        }
    }
}

impl Limits {
    pub(crate) const NONE: Self = Self {
        alert_bytes: usize::MAX,
        feed_bytes: usize::MAX,
        feed_alerts: usize::MAX,
        depth: usize::MAX,
        nodes: usize::MAX,
        findings: 1000,
    };
}
