//! The table of rules, which feeds the checks, `cap explain` and the rules page.

mod catalogue;
pub(crate) mod checks;
mod findings;
mod profiles;

pub(crate) use catalogue::*;
pub use findings::Findings;
pub(crate) use profiles::*;

use crate::Level;

/// Something that a document can get wrong.
///
/// ```
/// use cap_validate::{Level, Rule};
///
/// let rule = Rule::find("polygon-closed").unwrap();
/// assert_eq!((rule.level, rule.section), (Level::Error, Some("3.2.4")));
/// ```
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rule {
    /// A name that never changes.
    pub id: &'static str,
    /// The level of its findings, unless `summary` says when it is another.
    pub level: Level,
    /// What must or should hold.
    pub summary: &'static str,
    /// How to put it right.
    pub fix: &'static str,
    /// The family of rules that it belongs to.
    pub group: &'static str,
    /// Where the rules of that family come from.
    pub source: &'static str,
    /// The section of the CAP 1.2 standard, for a rule that comes from there.
    pub section: Option<&'static str>,
    /// False for a rule that is listed but cannot be checked here.
    pub is_checked: bool,
    /// A more general rule that need not speak where this one has.
    pub(crate) replaces: Option<&'static Rule>,
}

impl Rule {
    /// A rule for a [`Profile`](crate::profile::Profile) of your own.
    pub const fn new(id: &'static str, level: Level, summary: &'static str, fix: &'static str) -> Self {
        Self { id, level, summary, fix, group: "", source: "", section: None, is_checked: true, replaces: None }
    }

    /// Every built-in rule, group by group.
    pub fn all() -> impl Iterator<Item = &'static Self> {
        catalogue::ALL.iter().chain(profiles::ALL).copied()
    }

    /// The built-in rule with this id.
    pub fn find(id: &str) -> Option<&'static Self> {
        Self::all().find(|rule| rule.id == id)
    }
}

/// Defines a static for each row, and `ALL`.
macro_rules! rules {
    ($(
        $group:literal from $source:literal {
            $($name:ident $id:literal $level:ident $([$($key:ident: $value:expr),+])? $summary:literal $fix:literal;)+
        }
    )+) => {
        $($(
            pub(crate) static $name: Rule = Rule {
                $($($key: $value,)+)?
                group: $group,
                source: $source,
                ..Rule::new($id, Level::$level, $summary, $fix)
            };
        )+)+
        pub(super) static ALL: &[&Rule] = &[$($(&$name,)+)+];
    };
}
use rules;
