use crate::findings::finding::Finding;
use crate::findings::rule::Rule;
use std::fmt;

/// Why a document gave no alert.
///
/// ```
/// let error = "<html/>".parse::<cap_validate::Alert>().unwrap_err();
/// assert_eq!(error.findings()[0].rule, "not-cap");
/// assert!(error.to_string().contains("`html`"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub(crate) findings: Vec<Finding>,
    pub(crate) salvageable: bool,
}

impl Error {
    /// The findings that stand in the way, in document order. There is at least one.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// Whether [`Policy::Salvage`](crate::Policy::Salvage) would give an alert.
    pub fn is_salvageable(&self) -> bool {
        self.salvageable
    }

    /// For an alert that the caller did not give as XML, so that positions would mean nothing.
    pub(crate) fn without_source(mut self) -> Self {
        self.findings.iter_mut().for_each(|finding| finding.position = None);
        self.without_salvage()
    }

    /// For a caller to whom another policy is no help.
    pub(crate) fn without_salvage(self) -> Self {
        Self { salvageable: false, ..self }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let [first, others @ ..] = self.findings.as_slice() {
            first.fmt(f)?;
            if !others.is_empty() {
                write!(f, ", and {} more", others.len())?;
            }
        }
        f.write_str(if self.salvageable { "; the Salvage policy would read this alert" } else { "" })
    }
}

impl std::error::Error for Error {}

/// Why a text or number cannot be a CAP value.
///
/// ```
/// let error = "1,1 2,2 1,1".parse::<cap_validate::geo::Polygon>().unwrap_err();
/// assert_eq!(error.rule(), "polygon-min-points");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ValueError(Box<(&'static Rule, String)>);

impl ValueError {
    #[cold]
    pub(crate) fn new(rule: &'static Rule, message: fmt::Arguments<'_>) -> Self {
        Self(Box::new((rule, message.to_string())))
    }

    /// The id of the rule that it breaks.
    pub fn rule(&self) -> &'static str {
        self.0.0.id
    }

    pub(crate) fn into_parts(self) -> (&'static Rule, String) {
        *self.0
    }
}

impl fmt::Display for ValueError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.1)
    }
}

impl std::error::Error for ValueError {}

/// Makes a [`ValueError`] from the name of a rule and a format string.
macro_rules! invalid {
    ($rule:ident, $($message:tt)+) => {
        $crate::findings::error::ValueError::new(&$rule, format_args!($($message)+))
    };
}
pub(crate) use invalid;
