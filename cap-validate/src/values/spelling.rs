//! How a value writes itself: one spelling, for every format and for `Display`.

use cap_generated::xml::XmlWriter;
use std::fmt;

pub(crate) trait Output {
    /// Appends users' text, escaped if the format needs it.
    fn text(&mut self, text: &str);

    /// For ASCII that no format escapes.
    fn plain(&mut self) -> &mut Vec<u8>;
}

impl Output for Vec<u8> {
    fn text(&mut self, text: &str) {
        self.extend_from_slice(text.as_bytes());
    }

    fn plain(&mut self) -> &mut Vec<u8> {
        self
    }
}

impl Output for XmlWriter {
    fn text(&mut self, text: &str) {
        self.escape(text);
    }

    fn plain(&mut self) -> &mut Vec<u8> {
        &mut self.bytes
    }
}

pub(crate) trait Spelled {
    fn spell(&self, out: &mut impl Output);

    fn display(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut bytes = Vec::new();
        self.spell(&mut bytes);
        f.pad(&crate::text::from_assembled(bytes))
    }
}

/// A list, with spaces between its items.
impl<T: Spelled> Spelled for [T] {
    fn spell(&self, out: &mut impl Output) {
        for (index, item) in self.iter().enumerate() {
            if index > 0 {
                out.plain().push(b' ');
            }
            item.spell(out);
        }
    }
}
