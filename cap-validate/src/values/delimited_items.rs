//! The lists in `addresses` and `incidents`.

use crate::findings::error::{ValueError, invalid};
use crate::findings::rule::{STANDARD, rules};
use crate::text::{Quoted, words};
use crate::values::spelling::{Output, Spelled};

rules! {
    STANDARD {
        ADDRESSES_QUOTING "addresses-quoting" Error [section: Some("3.2.1")]
            "Double quotes in `addresses` come in pairs."
            "Close the quote.";
        INCIDENTS_QUOTING "incidents-quoting" Error [section: Some("3.2.1")]
            "Double quotes in `incidents` come in pairs."
            "Close the quote.";
    }
}

/// One address or incident. It cannot hold `"`, for which CAP has no escape.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item(String);

impl Item {
    /// Checks `text`.
    pub fn new(text: impl Into<String>) -> Result<Self, ValueError> {
        let text = text.into();
        if text.contains('"') {
            return Err(invalid!(
                ADDRESSES_QUOTING,
                "the item {} holds a double quote, which a list cannot spell",
                Quoted(&text)
            ));
        }
        Ok(Self(text))
    }

    /// The text, without quotes.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The text, without quotes.
    pub fn into_inner(self) -> String {
        self.0
    }
}

super::string_like!(Item);

impl std::str::FromStr for Item {
    type Err = ValueError;

    fn from_str(text: &str) -> Result<Self, ValueError> {
        Self::new(text)
    }
}

impl Spelled for Item {
    fn spell(&self, out: &mut impl Output) {
        let quote = (self.is_empty() || self.contains(char::is_whitespace)).then_some(b'"');
        out.plain().extend(quote);
        out.text(self);
        out.plain().extend(quote);
    }
}

/// Items separated by white space, in double quotes where they hold some.
///
/// ```
/// use cap_validate::delimited_items::Items;
///
/// let items: Items = r#"north   "fire station 4""#.parse()?;
/// assert_eq!(items[1], "fire station 4");
/// assert_eq!(items.to_string(), r#"north "fire station 4""#);
/// assert!(r#"north "fire"#.parse::<Items>().is_err());
/// # Ok::<(), cap_validate::ValueError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Items(Vec<Item>);

super::list_like!(Items of Item);

impl std::str::FromStr for Items {
    type Err = ValueError;

    fn from_str(text: &str) -> Result<Self, ValueError> {
        let mut items = Vec::new();
        let mut quoted = true;
        for part in text.split('"') {
            quoted = !quoted;
            if quoted {
                items.push(Item(part.to_owned()))
            } else {
                items.extend(words(part).map(|word| Item(word.to_owned())))
            }
        }
        if quoted {
            return Err(invalid!(ADDRESSES_QUOTING, "{} opens a double quote and does not close it", Quoted(text)));
        }
        Ok(Self(items))
    }
}
