//! XML alerts end to end. Each has its own declaration, and so its own encoding.

use crate::entry::container::collector::Collector;
use crate::entry::container::starts::starts;
use crate::entry::input::Input;
use crate::findings::log::Log;
use crate::findings::settings::Settings;
use crate::formats::container::Container;
use crate::formats::xml::decode::{by_first_bytes, decode};
use crate::formats::xml::locate::Source;
use std::borrow::Cow;

const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// The bytes with all that is not ASCII masked, which leaves the markup where it was.
fn masked(bytes: &[u8]) -> Cow<'_, str> {
    let mask = || bytes.iter().map(|byte| char::from(if byte.is_ascii() { *byte } else { b'_' })).collect();
    simdutf8::basic::from_utf8(bytes).map_or_else(|_| Cow::Owned(mask()), Cow::Borrowed)
}

/// Whether these bytes, which may be the start of more, hold a second alert.
pub(crate) fn is_sequence(bytes: &[u8]) -> bool {
    let wide = wide_text(bytes);
    starts(&wide.map_or_else(|| masked(bytes), Cow::Owned)).next().is_some()
}

/// UTF-16 and UTF-32 cannot be cut until they are decoded.
fn wide_text(bytes: &[u8]) -> Option<String> {
    let is_wide = bytes.iter().take(4).any(|byte| *byte == 0);
    is_wide.then(|| by_first_bytes(bytes, &mut Log::quiet(&Settings::default())).map(Cow::into_owned))?
}

/// `None` if the input does not hold several alerts.
pub(super) fn read(input: Input<'_>, collector: &mut Collector<'_>) -> Option<()> {
    let size = input.as_bytes().len();
    let is_too_large = size > collector.limits().feed_bytes;
    let head = &input.as_bytes()[..size.min(collector.limits().alert_bytes.saturating_add(1024))];
    (matches!(input, Input::Xml(_) | Input::XmlText(_)) && is_sequence(head)).then_some(())?;
    collector.form = Some((Container::Sequence, Container::Sequence.name()));
    if is_too_large {
        collector.within_limit(size, collector.limits().feed_bytes, "bytes for a feed");
        return Some(());
    }

    let wide = if let Input::Xml(bytes) = input { wide_text(bytes) } else { None };
    let whole = wide.as_deref().map_or(input, Input::XmlText);
    let (bytes, markup) = (whole.as_bytes(), masked(whole.as_bytes()));
    let with_mark =
        |start: usize| start - if bytes[..start].ends_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
    let (mut start, mut before) = (0, Before::default());
    for end in starts(&markup).map(with_mark).chain([bytes.len()]) {
        let piece = match whole {
            Input::XmlText(text) => Input::XmlText(&text[start..end]),
            _ => Input::Xml(&bytes[start..end]),
        };
        let Some(mut log) = collector.next_log() else { break };
        let alert = collector.reader.examine(piece, &mut log);
        before.shift(&mut log, piece);
        collector.push(collector.reader.report(log.close(alert), piece));
        start = end;
    }
    Some(())
}

/// How much text the earlier alerts came to.
#[derive(Default)]
struct Before {
    lines: usize,
    columns: usize,
    bytes: usize,
}

impl Before {
    /// Moves the positions in `piece` to their places in the whole, and goes past it.
    fn shift(&mut self, log: &mut Log<'_>, piece: Input<'_>) {
        for position in log.positions() {
            position.column += if position.line == 1 { self.columns } else { 0 };
            position.line += self.lines;
            position.span = position.span.start + self.bytes..position.span.end + self.bytes;
        }
        let text = match piece {
            Input::XmlText(text) => text.into(),
            _ => decode(piece.as_bytes(), &mut Log::quiet(log.settings)).unwrap_or_else(|| masked(piece.as_bytes())),
        };
        let (line, column) = Source::new(&text).end();
        self.columns = column - 1 + if line == 1 { self.columns } else { 0 };
        self.lines += line - 1;
        self.bytes += text.len();
    }
}
