//! The fast reader. It expects a well-formed document with its elements in the schema's
//! order, and gives up with `None` on anything else, so it needs no recovery and no messages.
//! Whatever it accepts, the general reader reads the same and with no fault of structure.

mod foreign;
mod markup;
mod tagged;
mod text;

use super::{Enumeration, OneOrMore, Required, Schema, Text, Token, search};
use markup::{Bindings, StartTag};

/// The content of an element, as the [`Scanner`] reads it.
pub trait Scan<'a>: Sized {
    /// Reads from just after the start tag and stops inside the end tag, after its `<`.
    fn scan(scanner: &mut Scanner<'a>) -> Option<Self>;

    /// The content of `<element/>`.
    fn empty() -> Option<Self> {
        None
    }

    /// Whether it reads the attributes of its start tag.
    #[doc(hidden)]
    fn has_attributes() -> bool {
        false
    }

    /// Reads `<element/>` with its attributes.
    #[doc(hidden)]
    fn scan_empty(_scanner: &mut Scanner<'a>) -> Option<Self> {
        Self::empty()
    }
}

impl<'a> Scan<'a> for Text<'a> {
    #[inline(always)]
    fn scan(scanner: &mut Scanner<'a>) -> Option<Self> {
        scanner.text()
    }

    fn empty() -> Option<Self> {
        Some(Text::Borrowed(""))
    }
}

impl<'a, E: Enumeration> Scan<'a> for Token<E, Text<'a>> {
    #[inline(always)]
    fn scan(scanner: &mut Scanner<'a>) -> Option<Self> {
        scanner.text().map(Token::new)
    }
}

/// A position in a document.
pub struct Scanner<'a> {
    source: &'a str,
    /// Between elements this is at the next tag's local name, or at the `/` of an end tag.
    at: usize,
    /// Where the `<` of that tag is.
    tag_start: usize,
    /// The root's prefix with its colon, which every element of the schema must share.
    prefix: &'a str,
    namespace: &'a str,
    bindings: Bindings<'a>,
    /// Whether the document holds `]]>`, which may end a CDATA section and nothing else.
    needs_care: bool,
}

impl<'a> Scanner<'a> {
    /// No document nested deeper than this is accepted.
    pub const MAX_DEPTH: usize = 32;

    /// Reads a whole document of `schema`. The root may have attributes.
    ///
    /// Text is left for the caller to check wherever [`Shape::check`](super::Shape::check) can.
    pub fn document<R: Scan<'a>>(schema: &Schema, source: &'a str) -> Option<R> {
        Self::at_root(source, schema.root.name, |mut scanner, tag| {
            let record = (tag.namespace == schema.namespace).then(|| scanner.content(tag))??;
            scanner.skip_misc()?;
            scanner.rest().is_empty().then_some(record)
        })
    }

    /// Reads up to the end of the start tag of a root element called `root`, which has no attributes.
    pub fn open(source: &'a str, root: &str) -> Option<Self> {
        Self::at_root(source, root, |scanner, tag| (!tag.is_empty && !tag.has_own_attributes).then_some(scanner))
    }

    fn at_root<T>(source: &'a str, root: &str, then: impl FnOnce(Self, &StartTag<'a>) -> Option<T>) -> Option<T> {
        let needs_care = text::survey(source)?;
        let mut scanner =
            Self { source, at: 0, tag_start: 0, prefix: "", namespace: "", bindings: Bindings::new(), needs_care };
        scanner.eat("\u{FEFF}");
        if scanner.eat("<?xml ") {
            scanner.declaration()?;
        }
        scanner.skip_misc()?;
        scanner.tag_start = scanner.at;
        let tag = scanner.start_tag().filter(|tag| tag.local_name() == root)?;
        scanner.prefix = &tag.name[..tag.name.len() - root.len()];
        scanner.namespace = tag.namespace;
        then(scanner, &tag)
    }

    /// The root element's namespace.
    pub fn namespace(&self) -> &'a str {
        self.namespace
    }

    /// Reads the rest of the document.
    #[inline]
    pub fn finish<R: Scan<'a>>(&mut self, root: &str) -> Option<R> {
        let record = R::scan(self)?;
        self.close(root).map(|()| record)
    }

    /// Reads from the root's end tag to the end of the document.
    pub fn close(&mut self, root: &str) -> Option<()> {
        self.end_tag(root)?;
        self.skip_misc()?;
        self.rest().is_empty().then_some(())
    }

    /// Reads an element that must come next.
    #[inline(always)]
    pub fn required<V: Scan<'a>>(&mut self, name: &str) -> Option<Required<V>> {
        if self.is_at(name) { Some(Required(Some(self.element(name)?))) } else { None }
    }

    /// Reads an element if it comes next.
    #[inline(always)]
    pub fn optional<V: Scan<'a>>(&mut self, name: &str) -> Option<Option<V>> {
        Some(if self.is_at(name) { Some(self.element(name)?) } else { None })
    }

    /// Reads an element as often as it comes next.
    #[inline(always)]
    pub fn repeated<V: Scan<'a>>(&mut self, name: &str) -> Option<Vec<V>> {
        let mut values = Vec::new();
        while self.is_at(name) {
            let value = self.element(name)?;
            if values.is_empty() {
                // Most lists end here, and the caller may reuse the allocation.
                let several = (2048 / size_of::<V>().max(1)).clamp(2, 8);
                values = Vec::with_capacity(if self.is_at(name) { several } else { 1 });
            }
            values.push(value);
        }
        Some(values)
    }

    /// Reads an element as often as it comes next, which must be once at least.
    #[inline(always)]
    pub fn one_or_more<V: Scan<'a>>(&mut self, name: &str) -> Option<OneOrMore<V>> {
        self.repeated(name).filter(|values| !values.is_empty()).map(OneOrMore)
    }

    /// Moves into the next tag, past white space, comments and processing instructions.
    #[inline(always)]
    pub fn next_tag(&mut self) -> Option<()> {
        self.skip_space();
        if !matches!(self.rest(), [b'<', b'/' | b'A'..=b'z', ..]) {
            self.skip_misc()?;
            self.rest().starts_with(b"<").then_some(())?;
        }
        self.tag_start = self.at;
        self.at += 1;
        if !self.prefix.is_empty() {
            self.enter_prefixed_tag();
        }
        Some(())
    }

    /// A loop, because a call to `memcmp` costs more than a prefix is long.
    #[inline(always)]
    fn eat_prefix(&mut self) -> bool {
        let length = self.prefix.bytes().zip(self.rest()).take_while(|(expected, found)| expected == *found).count();
        self.at += length;
        length == self.prefix.len()
    }

    fn enter_prefixed_tag(&mut self) {
        if !self.rest().starts_with(b"/") && (!self.eat_prefix() || self.rest().starts_with(b"/")) {
            // No name starts with `<`, so only a wildcard can take this tag.
            self.at = self.tag_start;
        }
    }

    #[inline(always)]
    fn is_at(&self, name: &str) -> bool {
        matches!(self.rest().strip_prefix(name.as_bytes()), Some([b'>' | b'/' | ..=b' ', ..]))
    }

    #[inline(always)]
    fn element<V: Scan<'a>>(&mut self, name: &str) -> Option<V> {
        self.at += name.len();
        let value = if self.eat(">") || self.finish_start_tag()? {
            let value = V::scan(self)?;
            self.end_tag(name)?;
            value
        } else {
            V::empty()?
        };
        self.next_tag()?;
        Some(value)
    }

    /// Reads ` >` or `/>`, and says whether content follows.
    #[cold]
    fn finish_start_tag(&mut self) -> Option<bool> {
        self.skip_space();
        if self.eat("/>") { Some(false) } else { self.eat(">").then_some(true) }
    }

    #[inline(always)]
    fn end_tag(&mut self, name: &str) -> Option<()> {
        (self.eat("/") && (self.prefix.is_empty() || self.eat_prefix()) && self.eat(name)).then_some(())?;
        if self.eat(">") { Some(()) } else { self.finish_start_tag()?.then_some(()) }
    }

    #[inline(always)]
    fn rest(&self) -> &'a [u8] {
        self.source.as_bytes().get(self.at..).unwrap_or_default()
    }

    #[inline(always)]
    fn eat(&mut self, expected: &str) -> bool {
        let found = self.rest().starts_with(expected.as_bytes());
        if found {
            self.at += expected.len();
        }
        found
    }

    #[inline(always)]
    fn skip_space(&mut self) {
        self.at += search::past_space(self.rest());
    }
}
