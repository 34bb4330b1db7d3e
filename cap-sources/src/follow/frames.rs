//! Cuts a stream into documents, each after the closing tag of its alert.

/// No prefix is longer, and waiting for the end of a longer tag would scan it again and again.
const LONGEST_TAG: usize = 256;
/// What looks like a closing tag in these is text.
const QUOTES: [(&[u8], &[u8]); 2] = [(b"<![CDATA[", b"]]>"), (b"<!--", b"-->")];

#[derive(Default)]
pub struct Frames {
    pub buffer: Vec<u8>,
    /// How far the buffer has been searched, and what ends the quote that is open there.
    searched: usize,
    quote_end: Option<&'static [u8]>,
}

impl Frames {
    pub fn cut(&mut self) -> Option<Vec<u8>> {
        loop {
            let rest = &self.buffer[self.searched..];
            let sought = self.quote_end.unwrap_or(b"<");
            let Some(at) = memchr::memmem::find(rest, sought) else {
                self.searched += rest.len().saturating_sub(sought.len() - 1);
                return None;
            };
            self.searched += at;
            let tag = &rest[at..rest.len().min(at + LONGEST_TAG)];
            if self.quote_end.take().is_some() {
                self.searched += sought.len();
            } else if let Some((start, end)) = QUOTES.into_iter().find(|(start, _)| tag.starts_with(start)) {
                (self.searched, self.quote_end) = (self.searched + start.len(), Some(end));
            } else {
                match memchr::memchr(b'>', tag) {
                    Some(end) if closes_alert(&tag[..end]) => {
                        let frame = self.buffer[..=self.searched + end].trim_ascii_start().to_vec();
                        self.buffer.drain(..=self.searched + end);
                        self.searched = 0;
                        return Some(frame);
                    }
                    None if tag.len() < LONGEST_TAG => return None,
                    _ => self.searched += 1,
                }
            }
        }
    }
}

fn closes_alert(tag: &[u8]) -> bool {
    let name = tag.strip_prefix(b"</").map(<[u8]>::trim_ascii_end);
    name.and_then(|name| name.rsplit(|byte| *byte == b':').next()) == Some(b"alert")
}

#[test]
fn documents_are_the_same_however_the_stream_is_cut() {
    let documents =
        ["<?xml version='1.0'?><alert><![CDATA[</alert>]]><!-- </alert> --></alert>", "<c:alert></alerts></c:alert\n>"];
    let stream = documents.join("\r\n") + "<alert>";
    for size in 1..stream.len() {
        let (mut frames, mut cut) = (Frames::default(), Vec::new());
        for piece in stream.as_bytes().chunks(size) {
            frames.buffer.extend(piece);
            cut.extend(std::iter::from_fn(|| frames.cut()));
        }
        assert_eq!(cut, documents.map(str::as_bytes));
    }
}
