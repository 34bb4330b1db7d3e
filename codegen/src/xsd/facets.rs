//! Facets that cannot go together.

use crate::schema::builtins::Datatype;
use crate::schema::simple::Facet::{self, *};
use crate::schema::simple::compare;
use std::cmp::Ordering;

/// What is wrong with adding `new` to the facets of a base type and of the same restriction.
pub(super) fn conflict(new: &Facet, inherited: &[Facet], beside: &[Facet], datatype: Datatype) -> Option<String> {
    if let Some(old) = inherited.iter().find(|old| widens(new, old, datatype)) {
        return Some(format!("{new} allows more than the base type's {old}"));
    }
    let mut others = inherited.iter().chain(beside);
    let other = others.find(|other| exceeds(new, other, datatype) || exceeds(other, new, datatype))?;
    Some(format!("{new} contradicts {other}"))
}

fn widens(new: &Facet, old: &Facet, datatype: Datatype) -> bool {
    let order = |a: &str, b: &str, fits: fn(Ordering) -> bool| compare(datatype, a, b).is_some_and(fits);
    match (new, old) {
        (MinLength(new), MinLength(old)) => new < old,
        (MaxLength(new), MaxLength(old))
        | (TotalDigits(new), TotalDigits(old))
        | (FractionDigits(new), FractionDigits(old)) => new > old,
        (MinInclusive(new), MinExclusive(old)) => order(new, old, Ordering::is_le),
        (MaxInclusive(new), MaxExclusive(old)) => order(new, old, Ordering::is_ge),
        (MinInclusive(new) | MinExclusive(new), MinInclusive(old) | MinExclusive(old)) => {
            order(new, old, Ordering::is_lt)
        }
        (MaxInclusive(new) | MaxExclusive(new), MaxInclusive(old) | MaxExclusive(old)) => {
            order(new, old, Ordering::is_gt)
        }
        _ => false,
    }
}

fn exceeds(low: &Facet, high: &Facet, datatype: Datatype) -> bool {
    let order = |a: &str, b: &str, fits: fn(Ordering) -> bool| compare(datatype, a, b).is_some_and(fits);
    match (low, high) {
        (MinLength(low), MaxLength(high)) | (FractionDigits(low), TotalDigits(high)) => low > high,
        (MinInclusive(low), MaxInclusive(high)) | (MinExclusive(low), MaxExclusive(high)) => {
            order(low, high, Ordering::is_gt)
        }
        (MinInclusive(low), MaxExclusive(high)) | (MinExclusive(low), MaxInclusive(high)) => {
            order(low, high, Ordering::is_ge)
        }
        _ => false,
    }
}
