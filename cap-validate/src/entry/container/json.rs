//! JSON values as lines or an array, each taken alone.

use crate::entry::container::bad_bytes::BadBytes;
use crate::entry::container::collector::Collector;
use crate::entry::container::entries::{Entries, Entry};
use crate::entry::report::Source;
use crate::findings::log::Log;
use crate::formats::JSON_FORM;
use crate::formats::container::Container;
use crate::formats::xml::decode::decode_unicode;

impl Collector<'_> {
    /// Calls `each` with the text of each value: those of an array, or of lines, or the one that there is.
    ///
    /// A value that is broken or nests too deep is refused, and hides no other. Call this again
    /// from `each` for an array inside a value. If such a value is itself broken, as a
    /// GeoJSON collection that is cut short is, each whole entry comes as `{"features":[entry]}`.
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
        let mut entries = Entries::new(&text, self.limits().depth);
        let mut count = 0;
        while !self.is_stopped()
            && let Some(entry) = entries.next()
        {
            count += 1;
            if self.within_limit(count, self.limits().feed_alerts, "entries in a feed").is_none() {
                break;
            }
            match entry {
                Entry::Whole(value) => {
                    self.has_bad_bytes = self.bad_bytes.are_in(value).unwrap_or(inherited);
                    let before = self.alerts.len();
                    match entries.wrapper() {
                        Some(key) => each(self, &format!("{{{key}:[{value}]}}")),
                        None => each(self, value),
                    }
                    // The innermost value that gave just this alert is its own.
                    if self.reader.keeps_sources
                        && let [report] = &mut self.alerts[before..]
                        && report.source.is_none()
                    {
                        report.json.get_or_insert_with(|| Source(value.as_bytes().into()));
                    }
                }
                Entry::TooDeep => self.refuse_over(self.limits().depth, "nested JSON values"),
                Entry::Broken(cause) => self.refuse(&JSON_FORM, format_args!("the input is not JSON: {cause}")),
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
