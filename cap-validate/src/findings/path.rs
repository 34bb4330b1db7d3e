use cap_generated::Element;
use cap_generated::xml::Step;
use std::fmt;

const MAX_STEPS: usize = 4;

/// The way from the root of an alert to one of its elements.
///
/// ```
/// use cap_validate::{Element, profile::Path};
///
/// let path = Path::ALERT.nth(Element::Info, 1).child(Element::Urgency);
/// assert_eq!(path.to_string(), "/alert/info[2]/urgency");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Path {
    indexes: [u32; MAX_STEPS],
    elements: [Element; MAX_STEPS],
    length: u32,
}

impl Path {
    /// The `alert` element.
    pub const ALERT: Self = Self { indexes: [0; MAX_STEPS], elements: [Element::Alert; MAX_STEPS], length: 0 };

    /// The first child of this name.
    #[must_use]
    pub fn child(self, element: Element) -> Self {
        self.nth(element, 0)
    }

    /// The child of this name with the given index, counted from 0 as in the alert's lists.
    #[must_use]
    #[inline]
    pub fn nth(mut self, element: Element, index: usize) -> Self {
        let step = self.length as usize;
        if step < MAX_STEPS {
            self.elements[step] = element;
            self.indexes[step] = u32::try_from(index).unwrap_or(u32::MAX);
            self.length += 1;
        }
        self
    }

    /// Pairs each of `items` with its path as a child of this element.
    pub fn each<I: IntoIterator>(self, element: Element, items: I) -> impl Iterator<Item = (Self, I::Item)> {
        items.into_iter().enumerate().map(move |(index, item)| (self.nth(element, index), item))
    }

    pub(crate) fn steps(self) -> impl Iterator<Item = (Element, usize)> {
        self.elements.into_iter().zip(self.indexes.map(|index| index as usize)).take(self.length as usize)
    }
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Step { name: Element::Alert.name(), number: None }.fmt(f)?;
        self.steps().try_for_each(|(element, index)| {
            Step { name: element.name(), number: element.repeats().then_some(index + 1) }.fmt(f)
        })
    }
}
