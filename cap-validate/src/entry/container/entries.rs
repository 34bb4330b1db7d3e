//! Cuts JSON into its values, and finds the next one after one that is broken.

use crate::formats::json::measure;
use serde::de::IgnoredAny;

/// The members in which services list their entries. No alert has one, so they are safe to open.
const LISTS: [&str; 9] =
    ["features", "@graph", "warnings", "IpawsArchivedAlerts", "alert", "alerts", "items", "results", "data"];
const LONGEST_KEY: usize = 64;

pub(super) enum Entry<'a> {
    Whole(&'a str),
    TooDeep,
    /// Why, and where.
    Broken(String),
}

struct Fault {
    cause: String,
    /// How far the text was read.
    at: usize,
}

#[derive(Default)]
pub(super) struct Entries<'a> {
    text: &'a str,
    max_depth: usize,
    at: usize,
    in_array: bool,
    wrapper: Option<&'a str>,
    /// How the array's first object starts, and so most likely the others.
    first_key: Option<&'a str>,
    follows_fault: bool,
    /// Before this, a value must end where the next seems to start, so that no text is tried again and again.
    tried_to: usize,
    next_start: usize,
    /// An offset, and the number of lines before it.
    counted: (usize, usize),
}

impl<'a> Entries<'a> {
    pub(super) fn new(text: &'a str, max_depth: usize) -> Self {
        Self { text, max_depth, ..Self::default() }
    }

    /// The quoted key of the list that the last entry is from, if the object around that is unusable.
    pub(super) fn wrapper(&self) -> Option<&'a str> {
        self.wrapper
    }

    pub(super) fn next(&mut self) -> Option<Entry<'a>> {
        loop {
            let follows_fault = std::mem::take(&mut self.follows_fault);
            if !self.in_array {
                if !self.take('[') {
                    return (!self.rest().is_empty()).then(|| self.value());
                }
                (self.in_array, self.first_key) = (!self.take(']'), None);
                if self.in_array {
                    return Some(self.value());
                }
            } else if self.take(']') {
                self.in_array = false;
                match self.wrapper.take().map(|_| self.open_list(false)) {
                    Some(Ok(true)) => return Some(self.value()),
                    Some(Err(fault)) => return Some(self.give_up(fault)),
                    _ => {}
                }
            } else if follows_fault || self.take(',') {
                return Some(self.value());
            } else if self.rest().starts_with('{') {
                return Some(self.report(self.fault("expected `,` or `]`")));
            } else {
                return Some(self.give_up(self.fault("expected `,` or `]`; the array may be cut short")));
            }
        }
    }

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

    fn value(&mut self) -> Entry<'a> {
        let rest = self.rest();
        let start = self.at;
        if self.in_array && self.first_key.is_none() {
            self.first_key = first_key(rest);
        }
        let fault = match self.parse() {
            Ok(value) if measure(value).depth <= self.max_depth => return Entry::Whole(value),
            parsed => parsed.err(),
        };
        let end = std::mem::replace(&mut self.at, start);
        if !self.in_array && start >= self.tried_to && self.take('{') && matches!(self.open_list(true), Ok(true)) {
            return self.value();
        }
        self.at = end;
        fault.map_or(Entry::TooDeep, |fault| self.give_up(fault))
    }

    /// Moves past a value, unless it is broken.
    fn parse(&mut self) -> Result<&'a str, Fault> {
        let mut rest = self.rest();
        if self.at < self.tried_to {
            let end = self.next_start();
            rest = &rest[..end - self.at];
        }
        let mut values = serde_json::Deserializer::from_str(rest).into_iter::<IgnoredAny>();
        let (cause, length) = match values.next() {
            Some(Ok(_)) => {
                self.at += values.byte_offset();
                return Ok(&rest[..values.byte_offset()]);
            }
            Some(Err(error)) if !error.is_eof() => {
                let lines: usize = rest.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
                (error.to_string().split(" at line").next().unwrap_or_default().to_owned(), lines + error.column())
            }
            _ => ("it ends in the middle of a value, so it may be cut short".to_owned(), rest.len()),
        };
        Err(Fault { cause, at: self.at + length.min(rest.len()) })
    }

    /// Goes through an object's members and into the next list of entries. `false` if the object ends first.
    fn open_list(&mut self, mut is_first: bool) -> Result<bool, Fault> {
        while !self.take('}') {
            if !std::mem::take(&mut is_first) && !self.take(',') {
                return Err(self.fault("expected `,` or `}`; the object may be cut short"));
            }
            let key = self.parse()?;
            if !self.take(':') {
                return Err(self.fault("expected `:`; the object may be cut short"));
            }
            let has_objects =
                self.rest().strip_prefix('[').is_some_and(|list| list.trim_ascii_start().starts_with('{'));
            if has_objects && LISTS.contains(&key.trim_matches('"')) {
                self.at += 1;
                (self.in_array, self.wrapper, self.first_key) = (true, Some(key), None);
                return Ok(true);
            }
            self.parse()?;
        }
        Ok(false)
    }

    fn next_start(&mut self) -> usize {
        if self.next_start <= self.at {
            let rest = &self.text.as_bytes()[self.at..];
            self.next_start = self.at + before_next_entry(rest, self.in_array, self.first_key);
        }
        self.next_start
    }

    fn fault(&self, cause: &str) -> Fault {
        Fault { cause: cause.to_owned(), at: self.at }
    }

    fn report(&mut self, Fault { cause, at }: Fault) -> Entry<'a> {
        let bytes = self.text.as_bytes();
        let lines = |from: usize, to: usize| memchr::memchr_iter(b'\n', &bytes[from..to.max(from)]).count();
        self.counted = (self.at, self.counted.1 + lines(self.counted.0, self.at));
        (self.follows_fault, self.tried_to) = (true, self.tried_to.max(at));
        let line = self.counted.1 + lines(self.at, at.saturating_sub(1)) + 1;
        Entry::Broken(format!("{cause} (line {line}, byte {at})"))
    }

    fn give_up(&mut self, fault: Fault) -> Entry<'a> {
        let entry = self.report(fault);
        self.at = self.next_start();
        self.in_array &= self.at < self.text.len();
        entry
    }
}

/// With its quotes.
fn first_key(object: &str) -> Option<&str> {
    let members = object.strip_prefix('{')?.trim_ascii_start();
    let length = members.strip_prefix('"')?.bytes().take(LONGEST_KEY).position(|byte| byte == b'"')?;
    members.get(..length + 2)
}

/// Where the entry after the one that `text` starts with seems to start: on a line of its own, or
/// in an array where the brackets balance or the first key comes again. A lost quote or bracket
/// spoils the balance, and entries need not start alike, so it takes both.
fn before_next_entry(text: &[u8], in_array: bool, first_key: Option<&str>) -> usize {
    let (mut depth, mut in_string, mut is_escaped, mut last_sign) = (0_usize, false, false, 0_u8);
    for (at, &byte) in text.iter().enumerate() {
        let starts_line = text[..at].ends_with(b"\n");
        let starts_alike = |key: &str| text[at + 1..].trim_ascii_start().starts_with(key.as_bytes());
        let is_next = match byte {
            b'{' if in_array && last_sign == b',' => {
                starts_line || (depth == 0 && !in_string) || first_key.is_some_and(starts_alike)
            }
            b'{' => starts_line,
            b'[' => starts_line && !in_array,
            _ => false,
        };
        if is_next {
            return at;
        }
        match byte {
            b'"' if !is_escaped => in_string = !in_string,
            b'{' | b'[' if !in_string => depth += 1,
            b'}' | b']' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        is_escaped = byte == b'\\' && !is_escaped;
        last_sign = if byte.is_ascii_whitespace() { last_sign } else { byte };
    }
    text.len()
}
