//! Elements that a wildcard admits: checked for well-formedness and kept as source text.

use super::Scanner;
use crate::xml::Text;

/// Half of the depth is left for the elements of the schema around the wildcard.
const MAX_FOREIGN_DEPTH: usize = Scanner::MAX_DEPTH / 2;

impl<'a> Scanner<'a> {
    /// Reads the elements up to the parent's end tag, which must all be in `namespace`.
    #[inline]
    pub fn any(&mut self, namespace: &str) -> Option<Vec<Text<'a>>> {
        let mut elements = Vec::new();
        while !self.rest().starts_with(b"/") {
            let start = self.tag_start;
            self.at = start;
            (self.skip_element(1)? == namespace).then_some(())?;
            elements.push(Text::Borrowed(self.source.get(start..self.at)?));
            self.next_tag()?;
        }
        Some(elements)
    }

    /// Skips an element from its `<` and returns its namespace.
    pub(super) fn skip_element(&mut self, depth: usize) -> Option<&'a str> {
        (depth < MAX_FOREIGN_DEPTH).then_some(())?;
        let outer_bindings = self.bindings.count;
        let tag = self.start_tag()?;
        if !tag.is_empty {
            loop {
                self.skip_text()?;
                if self.eat("/") {
                    break;
                }
                self.at -= 1;
                self.skip_element(depth + 1)?;
            }
            (self.eat(tag.name) && self.finish_start_tag()?).then_some(())?;
        }
        self.bindings.count = outer_bindings;
        Some(tag.namespace)
    }
}
