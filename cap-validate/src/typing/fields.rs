//! Turns the fields of a raw struct into those of a typed one, by their types alone.

use crate::findings::rule::{STANDARD, rules};
use crate::model::any_version::Alert;
use crate::typing::context::Context;
use crate::values::language::Language;
use crate::values::map::Map;
use crate::version::Version;
use cap_generated::Element;
use cap_generated::xml::{Enumeration, OneOrMore, Required, Text, Token};

rules! {
    STANDARD {
        CERTAINTY_VERY_LIKELY "certainty-very-likely" Error [section: Some("3.2.2")]
            "From 1.1 on, `certainty` is not `Very Likely`."
            "Use `Likely`.";
    }
}

/// The raw alert of one version.
pub(crate) trait Document: Sized {
    const VERSION: Version;

    /// The source of each element that the signature wildcard matched.
    fn signatures(&self) -> impl Iterator<Item = &str>;

    /// The alert, with stand-ins for whatever was unusable.
    fn into_alert(self, context: &mut Context<'_, '_>) -> Alert;
}

/// One element's value, from its raw form `R`.
pub(crate) trait Value<R>: Sized {
    /// `None` if the element is as good as absent, or was reported as unusable.
    fn read(raw: R, context: &mut Context<'_, '_>) -> Option<Self>;

    /// The value for a list that came out empty and must not be.
    fn for_empty_list(_context: &mut Context<'_, '_>) -> Option<Self> {
        None
    }
}

/// A value that is spelled as text.
pub(crate) trait FromText: Sized {
    /// Whether it takes any character, even one that XML cannot hold.
    #[cfg(feature = "prost")]
    const IS_FREE_TEXT: bool = false;

    /// Whether an optional element with this text counts as absent.
    #[inline]
    fn is_absent(text: &str) -> bool {
        crate::text::is_blank(text)
    }

    /// Called when it does.
    fn on_absent(_context: &mut Context<'_, '_>) {}

    fn from_text(text: Text<'_>, context: &mut Context<'_, '_>) -> Option<Self>;
}

/// What stands in for a required value that is missing or unusable.
pub(crate) trait StandIn {
    fn stand_in(element: Element) -> Self;
}

/// A struct's field, from the raw field `R`.
pub(crate) trait Field<R> {
    fn read(raw: R, element: Element, context: &mut Context<'_, '_>) -> Self;
}

/// The raw form of an entry of a [`Map`].
pub(crate) trait Pair {
    /// About how many bytes it adds.
    fn size(&self) -> usize;

    fn push_to(self, map: &mut Map, context: &mut Context<'_, '_>);
}

impl<T: FromText> Value<Text<'_>> for T {
    #[inline]
    fn read(text: Text<'_>, context: &mut Context<'_, '_>) -> Option<T> {
        let verbose = context.log.verbose;
        if verbose {
            context.check_schema(&text);
        }
        let is_absent = context.place.optional && T::is_absent(&text);
        let value = if is_absent {
            T::on_absent(context);
            None
        } else {
            T::from_text(text, context)
        };
        if verbose {
            context.report_schema_fault(is_absent);
        }
        value
    }
}

impl<E: Enumeration> Value<Token<E, Text<'_>>> for E {
    #[inline]
    fn read(token: Token<E, Text<'_>>, context: &mut Context<'_, '_>) -> Option<E> {
        match token {
            Token::Known(value) => Some(value),
            Token::Other(text) => read_unlisted(&text, context),
        }
    }
}

#[cold]
pub(crate) fn read_unlisted<E: Enumeration>(text: &str, context: &mut Context<'_, '_>) -> Option<E> {
    use crate::model::v1dot0::Certainty::{Likely, VeryLikely};
    context.log.breaks_schema = true;
    let meaning = E::parse(text).ok();
    if meaning.is_none() && context.place.element == Element::Certainty && text.parse() == Ok(VeryLikely) {
        let message = format_args!("`{VeryLikely}` is a value of CAP 1.0 only");
        context.note(
            &CERTAINTY_VERY_LIKELY,
            crate::findings::log::Cost::Free,
            message,
            Some(&format_args!("read as {Likely}")),
        );
        return E::from_name(Likely.name());
    }
    context.unlisted(text, E::NAMES, meaning.map(|value| (value, value.as_str())))
}

impl<R, T: Value<R> + StandIn> Field<Required<R>> for T {
    #[inline]
    fn read(Required(raw): Required<R>, element: Element, context: &mut Context<'_, '_>) -> T {
        context.enter(element, 0, false);
        if raw.is_none() {
            context.missing();
        }
        raw.and_then(|raw| Value::read(raw, context)).unwrap_or_else(|| T::stand_in(element))
    }
}

impl<R, T: Value<R>> Field<Option<R>> for Option<T> {
    #[inline]
    fn read(raw: Option<R>, element: Element, context: &mut Context<'_, '_>) -> Self {
        let raw = raw?;
        context.enter(element, 0, true);
        Value::read(raw, context)
    }
}

/// For a schema that requires what CAP leaves optional.
impl<R, T: Value<R>> Field<Required<R>> for Option<T> {
    #[inline]
    fn read(Required(raw): Required<R>, element: Element, context: &mut Context<'_, '_>) -> Self {
        context.enter(element, 0, false);
        if raw.is_none() {
            context.missing();
        }
        Value::read(raw?, context)
    }
}

impl<R> Field<Option<R>> for Language
where
    Self: Value<R>,
{
    #[inline]
    fn read(raw: Option<R>, element: Element, context: &mut Context<'_, '_>) -> Self {
        <Option<Self>>::read(raw, element, context).unwrap_or_default()
    }
}

impl<R, T: Value<R>> Field<Vec<R>> for Vec<T> {
    #[inline]
    fn read(raw: Vec<R>, element: Element, context: &mut Context<'_, '_>) -> Self {
        let mut values = Vec::with_capacity(raw.len());
        for (index, item) in raw.into_iter().enumerate() {
            context.enter(element, index, true);
            match Value::read(item, context) {
                Some(value) => values.push(value),
                None => context.mark_gap(element, values.len()),
            }
        }
        if values.is_empty()
            && let Some(value) = T::for_empty_list(context)
        {
            values.push(value);
        }
        values
    }
}

impl<R, T: Value<R> + StandIn> Field<OneOrMore<R>> for Vec<T> {
    #[inline]
    fn read(OneOrMore(raw): OneOrMore<R>, element: Element, context: &mut Context<'_, '_>) -> Self {
        if raw.is_empty() {
            return vec![Field::read(Required(None::<R>), element, context)];
        }
        let read = |(index, item)| {
            context.enter(element, index, false);
            Value::read(item, context).unwrap_or_else(|| T::stand_in(element))
        };
        raw.into_iter().enumerate().map(read).collect()
    }
}

impl<R: Pair> Field<Vec<R>> for Map {
    #[inline]
    fn read(raw: Vec<R>, element: Element, context: &mut Context<'_, '_>) -> Self {
        let mut map = Self::with_capacity(raw.len(), raw.iter().map(R::size).sum());
        for (index, pair) in raw.into_iter().enumerate() {
            let kept = map.len();
            context.enter(element, index, true);
            pair.push_to(&mut map, context);
            if map.len() == kept {
                context.mark_gap(element, kept);
            }
        }
        map
    }
}
