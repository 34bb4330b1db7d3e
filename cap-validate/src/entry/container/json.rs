//! JSON values as lines or an array, each taken alone.

use crate::entry::container::bad_bytes::BadBytes;
use crate::entry::container::collector::Collector;
use crate::findings::log::Log;
use crate::formats::JSON_FORM;
use crate::formats::container::Container;
use crate::formats::json::measure;
use crate::formats::xml::decode::decode_unicode;
use serde::de::IgnoredAny;

impl Collector<'_> {
    /// Calls `each` with the text of each value: those of an array, or of lines, or the one that there is.
    ///
    /// A value that is broken or nests too deep is refused, and hides no other. Call this again
    /// from `each` for an array inside a value.
    pub fn split_json(&mut self, json: &[u8], mut each: impl FnMut(&mut Self, &str)) {
        if self.within_limit(json.len(), self.limits().feed_bytes, "bytes for a feed").is_none() {
            return;
        }
        // Windows tools save JSON with a byte-order mark, often as UTF-16.
        let mut decoding = Log::quiet(self.log.settings);
        let text = decode_unicode(json, &mut decoding);
        let (offsets, inherited) = (decoding.bad_bytes, self.has_bad_bytes);
        let outer =
            (!offsets.is_empty()).then(|| std::mem::replace(&mut self.bad_bytes, BadBytes::new(&text, offsets)));
        let mut list = List { text: &text, at: 0, in_array: false, has_broken: false, counted: (0, 0) };
        let mut count = 0;
        while !self.is_stopped()
            && let Some(value) = list.next()
        {
            count += 1;
            if self.within_limit(count, self.limits().feed_alerts, "entries in a feed").is_none() {
                break;
            }
            match value {
                Ok(value) if measure(value).depth > self.limits().depth => {
                    self.refuse_over(self.limits().depth, "nested JSON values")
                }
                Ok(value) => {
                    self.has_bad_bytes = self.bad_bytes.are_in(value).unwrap_or(inherited);
                    each(self, value);
                }
                Err(cause) => self.refuse(&JSON_FORM, format_args!("the input is not JSON: {cause}")),
            }
        }
        self.has_bad_bytes = inherited;
        if let Some(outer) = outer {
            self.bad_bytes = outer;
        }
        if count == 0 && text.trim_ascii().is_empty() {
            self.refuse(&JSON_FORM, "the input is not JSON: it is empty");
        } else if count != 1 || text.trim_ascii_start().starts_with('[') {
            self.form.get_or_insert((Container::Json, Container::Json.name()));
        }
    }
}

struct List<'a> {
    text: &'a str,
    at: usize,
    in_array: bool,
    /// From then on a value ends where the next line starts one, so that no text is tried twice.
    has_broken: bool,
    /// An offset, and the number of lines before it.
    counted: (usize, usize),
}

impl<'a> List<'a> {
    fn rest(&mut self) -> &'a str {
        let rest = self.text[self.at..].trim_start_matches([' ', '\t', '\r', '\n', '\u{FEFF}', '\u{1E}']);
        self.at = self.text.len() - rest.len();
        rest
    }

    fn take(&mut self, expected: char) -> bool {
        let is_there = self.rest().starts_with(expected);
        self.at += usize::from(is_there);
        is_there
    }

    fn next(&mut self) -> Option<Result<&'a str, String>> {
        loop {
            if self.in_array && self.take(']') {
                self.in_array = false;
            } else if self.in_array && !self.take(',') && !self.has_broken {
                return Some(Err(self.give_up("expected `,` or `]`; the array may be cut short", 1)));
            } else if !self.in_array && self.take('[') {
                self.in_array = !self.take(']');
                if self.in_array {
                    return Some(self.value());
                }
            } else {
                return (self.in_array || !self.rest().is_empty()).then(|| self.value());
            }
        }
    }

    fn value(&mut self) -> Result<&'a str, String> {
        let rest = self.rest();
        let rest = if self.has_broken { &rest[..before_next_line(rest)] } else { rest };
        let mut values = serde_json::Deserializer::from_str(rest).into_iter::<IgnoredAny>();
        match values.next() {
            Some(Ok(_)) => {
                self.at += values.byte_offset();
                Ok(&rest[..values.byte_offset()])
            }
            Some(Err(error)) if !error.is_eof() => {
                let cause = error.to_string();
                Err(self.give_up(cause.split(" at line").next().unwrap_or_default(), error.line()))
            }
            _ => Err(self.give_up("it ends in the middle of a value, so it may be cut short", 1)),
        }
    }

    /// Skips to the next line that starts an object. `line` counts from the current one.
    fn give_up(&mut self, cause: &str, line: usize) -> String {
        let (from, lines) = self.counted;
        self.counted = (self.at, lines + memchr::memchr_iter(b'\n', self.text[from..self.at].as_bytes()).count());
        self.at += before_next_line(&self.text[self.at..]);
        (self.has_broken, self.in_array) = (true, self.in_array && self.at < self.text.len());
        format!("{cause} (line {})", self.counted.1 + line)
    }
}

fn before_next_line(text: &str) -> usize {
    memchr::memmem::find(text.as_bytes(), b"\n{").map_or(text.len(), |at| at + 1)
}
