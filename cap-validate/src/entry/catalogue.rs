//! The list of all rules, which feeds `cap explain` and the rules page.

use crate::findings::rule::{DOCUMENT, LIKELY_MISTAKES, Rule, SCHEMA, STANDARD};
use std::sync::LazyLock;

/// The rules of each file that has any. One that is missing here is dead code, which the lints refuse.
static DECLARED: &[&[&Rule]] = &[
    crate::formats::xml::prepare::RULES,
    crate::formats::xml::decode::RULES,
    crate::formats::RULES,
    crate::findings::limits::RULES,
    crate::typing::context::RULES,
    crate::formats::xml::schema_faults::RULES,
    crate::values::schema::RULES,
    crate::values::id::RULES,
    crate::values::time_text::RULES,
    crate::typing::values::time::RULES,
    crate::meaning::checks::handling::RULES,
    crate::values::references::RULES,
    crate::values::references_v1dot0::RULES,
    crate::typing::values::references::RULES,
    crate::values::delimited_items::RULES,
    crate::values::language::RULES,
    crate::typing::fields::RULES,
    crate::meaning::checks::info::RULES,
    crate::typing::values::RULES,
    crate::values::uri::RULES,
    crate::meaning::checks::resource::RULES,
    crate::values::embedded::RULES,
    crate::values::digest::RULES,
    crate::values::geo::point::RULES,
    crate::values::geo::polygon::RULES,
    crate::values::geo::circle::RULES,
    crate::meaning::checks::area::RULES,
    crate::typing::records::RULES,
    crate::values::geo::altitude::RULES,
    crate::meaning::checks::text::RULES,
    crate::formats::xml::signatures::RULES,
    crate::typing::values::shapes::RULES,
    crate::meaning::checks::times::RULES,
    crate::entry::container::checks::RULES,
    crate::meaning::profile::ipaws::RULES,
    crate::meaning::profile::channels::RULES,
    crate::meaning::profile::canada::RULES,
    crate::meaning::profile::australia::RULES,
    crate::meaning::profile::google::RULES,
];

impl Rule {
    /// Every built-in rule, group by group.
    pub fn all() -> impl Iterator<Item = &'static Self> {
        static ALL: LazyLock<Vec<&Rule>> = LazyLock::new(|| {
            let general = [DOCUMENT, SCHEMA, STANDARD, LIKELY_MISTAKES];
            let mut all = DECLARED.concat();
            all.sort_by_key(|rule| {
                let group = general.iter().position(|group| group.name == rule.group);
                (group.unwrap_or(general.len()), rule.section.is_none(), rule.section)
            });
            all
        });
        ALL.iter().copied()
    }

    /// The built-in rule with this id.
    pub fn find(id: &str) -> Option<&'static Self> {
        Self::all().find(|rule| rule.id == id)
    }
}
