use super::{Node, Shape, ValueFault};
use std::fmt;

/// One step of a path: an element's name and, if it can or does repeat, its number from 1.
#[derive(Clone, Copy, Debug)]
pub struct Step<'a> {
    /// The local name.
    pub name: &'a str,
    /// Which of its kind it is.
    pub number: Option<usize>,
}

impl fmt::Display for Step<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("/")?;
        f.write_str(self.name)?;
        self.number.map_or(Ok(()), |number| write!(f, "[{number}]"))
    }
}

/// A breach of the schema.
#[derive(Clone, Copy)]
pub struct Fault<'a> {
    /// What is wrong.
    pub kind: FaultKind<'a>,
    /// The way from the root to the parent of the element at fault.
    pub parents: &'a [Step<'static>],
    /// The element at fault.
    pub step: Step<'a>,
    /// That element, or its parent if it is missing.
    pub node: Node<'a, 'a>,
}

/// The ways to break a schema.
#[derive(Clone, Copy)]
pub enum FaultKind<'a> {
    /// The element is outside the schema's namespace. It is read anyway, and only the first is reported.
    Namespace,
    /// A required element is absent.
    Missing,
    /// An element that must hold others holds nothing.
    Empty(&'static Shape),
    /// An element that must hold others holds text alone.
    OnlyText(&'static Shape),
    /// There is text between an element's children.
    StrayText,
    /// A single element occurs again. The first is kept.
    Repeated,
    /// The element is out of order. It is read anyway.
    Order {
        /// The sibling that it should follow.
        after: Option<&'static Shape>,
        /// The sibling that it should precede.
        before: Option<&'static Shape>,
    },
    /// The parent has no such child. It is skipped.
    Unknown {
        /// The parent's declaration.
        parent: &'static Shape,
        /// Whether the element is in a namespace that the reader does not take as its own.
        foreign: bool,
        /// A child whose name is close to this one.
        near: Option<&'static str>,
        /// Whether that child is required and absent. It is then not reported again.
        near_is_missing: bool,
    },
    /// The element has this attribute, which the schema does not allow.
    Attribute(&'a str),
    /// A text element holds elements. Their text is kept.
    Markup,
    /// This text does not fit the element's type.
    Value(ValueFault, &'a str),
}

impl Fault<'_> {
    /// The path of the element at fault, such as `/alert/info[2]/urgency`.
    pub fn path(&self) -> String {
        self.parents.iter().chain([&self.step]).map(Step::to_string).collect()
    }
}
