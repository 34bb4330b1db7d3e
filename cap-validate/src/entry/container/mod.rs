//! Feeds, envelopes and lists that carry alerts or link to them.
//!
//! Each is cut into its alerts and entries before anything is parsed, and each piece is parsed
//! alone, so that one broken entry hides no other.

#[cfg(feature = "json")]
mod bad_bytes;
pub(crate) mod checks;
pub(crate) mod collector;
pub(crate) mod document;
#[cfg(feature = "json")]
mod entries;
#[cfg(feature = "json")]
mod json;
mod links;
pub(crate) mod sequence;
mod split;
mod starts;

use crate::entry::input::Input;
use crate::entry::reader::Reader;
use crate::findings::log::Log;
use crate::findings::settings::Settings;
use crate::formats::container::Container;
use crate::formats::xml::decode::decode;
use crate::formats::xml::markup::Tokens;
use collector::Collector;
use document::Document;

/// Looks at the start of the input alone, so that the right limit is known before it is decoded.
pub(crate) fn sniff(input: Input<'_>) -> Option<Container> {
    let root_in = |length: usize| {
        let head = match input {
            Input::Xml(bytes) => decode(&bytes[..bytes.len().min(length)], &mut Log::quiet(&Settings::default()))?,
            Input::XmlText(text) => text[..text.floor_char_boundary(length)].into(),
            #[cfg(any(feature = "json", feature = "prost"))]
            _ => return None,
        };
        let root = Tokens::after_header(&head).find(|token| token.opens());
        root.filter(|root| root.start + root.name().len() + 1 < head.len())
            .map(|root| Container::from_root(root.local_name()))
    };
    root_in(512).or_else(|| root_in(1 << 16))?
}

impl Reader {
    /// Checks an alert, or a feed and every alert in it.
    ///
    /// XML may also be a SOAP envelope or several alerts end to end, and JSON may be lines or an array.
    pub fn check_document<'a>(&self, input: impl Into<Input<'a>>) -> Document {
        let (input, mut collector) = (input.into(), Collector::new(self));
        match (input, sniff(input)) {
            (_, Some(container)) => _ = split::read(container, input, &mut collector),
            #[cfg(feature = "json")]
            (Input::Json(bytes), _) => {
                collector.split_json(bytes, |collector, value| collector.alert(Input::Json(value.as_bytes()), &[]))
            }
            _ => {
                let report = self.check_input(input);
                let may_be_several = report.alert().is_err_and(|error| !error.is_salvageable());
                if !may_be_several || sequence::read(input, &mut collector).is_none() {
                    collector.push(report);
                }
            }
        }
        collector.finish()
    }
}
