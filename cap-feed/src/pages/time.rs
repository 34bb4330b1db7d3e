//! A moment on a page.

use std::fmt;

use chrono::{DateTime, FixedOffset};

/// A `time` element. Its text is the fallback for `times.js`, which gives it in the visitor's zone.
pub struct Time(pub DateTime<FixedOffset>);

impl fmt::Display for Time {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (exact, text) = (self.0.format("%Y-%m-%dT%H:%M:%S%:z"), self.0.format("%Y-%m-%d %H:%M:%S"));
        // A true minus sign, since a line may break at a hyphen.
        let offset = self.0.offset().to_string().replace('-', "−");
        write!(out, "<time datetime=\"{exact}\">{text} UTC{offset}</time>")
    }
}

impl askama::filters::HtmlSafe for Time {}
