//! What a rule is. Each is declared beside its check, and [`Rule::all`] gathers them.

use crate::findings::finding::Level;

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
}

/// A family of rules, and where they come from.
pub(crate) struct Group {
    pub name: &'static str,
    pub source: &'static str,
}

pub(crate) const DOCUMENT: Group =
    Group { name: "Document", source: "XML 1.0, the JSON and protobuf formats, and this reader's limits." };
pub(crate) const SCHEMA: Group = Group { name: "Schema", source: "The XML schema of the alert's version." };
pub(crate) const STANDARD: Group = Group {
    name: "Standard",
    source: "Section 3 of CAP 1.2. Where it defines a value's form without a keyword, a breach is taken as an error. What applies to 1.0 and 1.1 rests on their schemas and on other implementations, not on their texts.",
};
pub(crate) const LIKELY_MISTAKES: Group =
    Group { name: "Likely mistakes", source: "Checks that the standard does not ask for. None is an error." };

/// Defines a static for each row, and `RULES`, which the catalogue must list.
macro_rules! rules {
    ($(
        $group:ident {
            $($name:ident $id:literal $level:ident $([$($key:ident: $value:expr),+])? $summary:literal $fix:literal;)+
        }
    )+) => {
        $($(
            pub(crate) static $name: $crate::findings::rule::Rule = $crate::findings::rule::Rule {
                $($($key: $value,)+)?
                group: $group.name,
                source: $group.source,
                ..$crate::findings::rule::Rule::new($id, $crate::findings::finding::Level::$level, $summary, $fix)
            };
        )+)+
        pub(crate) static RULES: &[&$crate::findings::rule::Rule] = &[$($(&$name,)+)+];
    };
}
pub(crate) use rules;
