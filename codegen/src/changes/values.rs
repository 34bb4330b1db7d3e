//! Changes to a simple type, and whether it still has every text that it had.

use super::{Changes, Outcome};
use crate::schema::builtins::Datatype;
use crate::schema::simple::{Facet, Simple, WhiteSpace, compare};
use std::cmp::Ordering;

const LONGEST_QUOTE: usize = 40;

impl Changes<'_> {
    pub(super) fn value(&mut self, old: &Simple, new: &Simple, subject: &str) {
        self.texts(old, new, subject, |_| true);
    }

    /// Only a text that `can_occur` shows a break.
    fn texts(&mut self, old: &Simple, new: &Simple, subject: &str, can_occur: fn(&str) -> bool) {
        if old == new {
            return;
        }
        if old.builtin != new.builtin {
            self.say(format!("{subject} is now an xs:{} (it was an xs:{})", new.builtin, old.builtin));
        } else if old.white_space != new.white_space {
            self.say(format!("{subject} now has the whiteSpace `{}`", format!("{:?}", new.white_space).to_lowercase()));
        }
        for (verb, has, lacks) in [("gains", new, old), ("loses", old, new)] {
            for variant in has.variants.iter().filter(|variant| !lacks.variants.contains(variant)) {
                self.say(match (verb, lacks.is_enum()) {
                    (_, true) => format!("{subject} {verb} the value `{}`", variant.text),
                    _ => format!("{subject} {verb} its enumeration"),
                });
            }
            for facet in has.facets.iter().filter(|facet| !lacks.facets.contains(facet)) {
                self.say(format!("{subject} {verb} {facet}"));
            }
        }
        self.default(&old.default, &new.default, subject);
        if let Some((old, new)) = old.item.as_ref().zip(new.item.as_ref()) {
            let is_word = |text: &str| !text.is_empty() && !text.contains([' ', '\t', '\n', '\r']);
            self.texts(old, new, &format!("an item of {subject}"), is_word);
        }
        self.weigh(match lost_text(old, new, can_occur) {
            Some(text) if text.chars().count() > LONGEST_QUOTE => {
                Outcome::Broken(format!("{subject} with a text of {} characters", text.chars().count()))
            }
            Some(text) => Outcome::Broken(format!("{subject} with the text {text:?}")),
            None if covers(new, old) => Outcome::Kept,
            None => Outcome::Doubtful(subject.to_owned()),
        });
    }
}

fn patterns(simple: &Simple) -> impl Iterator<Item = &crate::pattern::Pattern> {
    simple.facets.iter().filter_map(|facet| if let Facet::Pattern(pattern) = facet { Some(&**pattern) } else { None })
}

fn lost_text(old: &Simple, new: &Simple, can_occur: fn(&str) -> bool) -> Option<String> {
    let missed = patterns(new).flat_map(|new| patterns(old).filter_map(|old| new.misses(old).flatten()));
    let mut texts = old.trials().into_iter().chain(new.trials()).map(|(text, _)| text).chain(missed);
    texts.find(|text| can_occur(text) && old.judge(text) == Some(Ok(())) && matches!(new.judge(text), Some(Err(_))))
}

/// Whether `new` surely has every text of `old`, given that the trials found none that it lacks.
fn covers(new: &Simple, old: &Simple) -> bool {
    let (wide, narrow, facets) = (new.datatype(), old.datatype(), new.all_facets());
    let is_wider = match (wide, narrow) {
        (Datatype::String, _) if facets.is_empty() => return true,
        // The trials had each of its values.
        _ if old.is_enum() && old.white_space <= new.white_space => {
            return old.variants.iter().all(|variant| new.judge(&variant.text) == Some(Ok(())));
        }
        (Datatype::String, _) => narrow.is_textual(),
        (Datatype::Decimal, Datatype::Integer) => true,
        (Datatype::Float | Datatype::Double, _) if facets.is_empty() => narrow.is_number(),
        _ => wide == narrow,
    };
    let sees_the_same =
        new.white_space == old.white_space || (facets.is_empty() && new.white_space == WhiteSpace::Collapse);
    is_wider
        && sees_the_same
        && facets.iter().all(|facet| old.all_facets().iter().any(|kept| implies(kept, facet, wide)))
}

fn implies(old: &Facet, new: &Facet, datatype: Datatype) -> bool {
    use Facet::*;
    let order = |a: &str, b: &str, fits: fn(Ordering) -> bool| compare(datatype, a, b).is_some_and(fits);
    match (old, new) {
        _ if old == new => true,
        (MinLength(old), MinLength(new)) => old >= new,
        (MaxLength(old), MaxLength(new))
        | (TotalDigits(old), TotalDigits(new))
        | (FractionDigits(old), FractionDigits(new)) => old <= new,
        (MinInclusive(old), MinExclusive(new)) => order(old, new, Ordering::is_gt),
        (MaxInclusive(old), MaxExclusive(new)) => order(old, new, Ordering::is_lt),
        (MinInclusive(old) | MinExclusive(old), MinInclusive(new) | MinExclusive(new)) => {
            order(old, new, Ordering::is_ge)
        }
        (MaxInclusive(old) | MaxExclusive(old), MaxInclusive(new) | MaxExclusive(new)) => {
            order(old, new, Ordering::is_le)
        }
        (Pattern(old), Pattern(new)) => new.misses(old) == Some(None),
        // A number has many spellings, of which a pattern may refuse some.
        (OneOf(_), Pattern(_)) if !datatype.is_textual() => false,
        (OneOf(values), _) => values.iter().all(|value| new.admits(datatype, value) == Some(true)),
        _ => false,
    }
}
