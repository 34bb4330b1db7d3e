//! Character data.

use super::Scanner;
use crate::xml::{Text, is_char, reference, search};
use memchr::{memchr, memmem};

/// Looks at the whole document once, so that reading a text or a gap need only find its end.
/// Refuses characters that XML forbids, and says whether the document holds `]]>`.
pub(super) fn survey(source: &str) -> Option<bool> {
    let (has_control, has_suspect) = search::survey(source.as_bytes());
    if has_control || !has_suspect {
        return (!has_control).then_some(false);
    }
    // U+FFFE and U+FFFF start with the byte EF.
    let is_non_character = |at: usize| matches!(source.as_bytes()[at..], [_, 0xBF, 0xBE | 0xBF, ..]);
    (!memchr::memchr_iter(0xEF, source.as_bytes()).any(is_non_character))
        .then(|| memmem::find(source.as_bytes(), b"]]>").is_some())
}

impl<'a> Scanner<'a> {
    /// Reads text up to the next tag and stops after its `<`.
    #[inline(always)]
    pub(super) fn text(&mut self) -> Option<Text<'a>> {
        let rest = self.rest();
        let length = search::text_end(rest)?;
        if !rest[length..].starts_with(b"</") || (self.needs_care && holds_cdata_end(&rest[..length])) {
            return self.escaped_text();
        }
        let text = self.source.get(self.at..self.at + length)?;
        self.at += length + 1;
        Some(Text::Borrowed(text))
    }

    /// Checks text up to the next tag and stops after its `<`.
    pub(super) fn skip_text(&mut self) -> Option<()> {
        self.pieces(|_| {})
    }

    #[inline(never)]
    fn escaped_text(&mut self) -> Option<Text<'a>> {
        let room = memchr(b'<', self.rest())?;
        let mut text = Text::Borrowed("");
        self.pieces(|piece| match (&mut text, piece) {
            (_, Piece::Source("")) => {}
            (Text::Borrowed(""), Piece::Source(first)) => text = Text::Borrowed(first),
            (text, piece) => {
                if let Text::Borrowed(first) = *text {
                    *text = Text::Owned(String::with_capacity(room.max(first.len())) + first);
                }
                match piece {
                    Piece::Source(more) => text.to_mut().push_str(more),
                    Piece::Character(more) => text.to_mut().push(more),
                }
            }
        })?;
        Some(text)
    }

    fn pieces(&mut self, mut emit: impl FnMut(Piece<'a>)) -> Option<()> {
        loop {
            let length = search::text_end(self.rest())?;
            let plain = self.source.get(self.at..self.at + length)?;
            if self.needs_care && holds_cdata_end(plain.as_bytes()) {
                return None;
            }
            emit(Piece::Source(plain));
            self.at += length;
            match self.rest() {
                // The line feed that follows starts the next piece.
                [b'\r', b'\n', ..] => self.at += 1,
                [b'\r', ..] => {
                    emit(Piece::Character('\n'));
                    self.at += 1;
                }
                [b'&', ..] => {
                    let (character, length) = reference(self.source.get(self.at..)?).filter(|(c, _)| is_char(*c))?;
                    emit(Piece::Character(character));
                    self.at += length;
                }
                [_, b'!' | b'?', ..] => {
                    if self.eat("<![CDATA[") {
                        for (index, line) in self.take_until(b"]]>")?.split('\r').enumerate() {
                            if index > 0 && !line.starts_with('\n') {
                                emit(Piece::Character('\n'));
                            }
                            emit(Piece::Source(line));
                        }
                    } else {
                        self.skip_comment_or_instruction()?.then_some(())?;
                    }
                }
                _ => {
                    self.at += 1;
                    return Some(());
                }
            }
        }
    }
}

fn holds_cdata_end(text: &[u8]) -> bool {
    memchr::memchr_iter(b']', text).any(|at| text[at..].starts_with(b"]]>"))
}

enum Piece<'a> {
    Source(&'a str),
    Character(char),
}
