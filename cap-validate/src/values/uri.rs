use crate::findings::error::{ValueError, invalid};
use crate::findings::rule::{STANDARD, rules};
use crate::text::Quoted;
use crate::values::schema::SCHEMA_TYPE;
use cap_generated::xml::{is_any_uri, is_char, trim, uri_scheme};
use std::borrow::Cow;
use std::fmt::Write;
use std::net::Ipv4Addr;
use std::str::FromStr;

/// Endings of file names that are no top-level domain. A list of the domains would age.
const FILE_ENDINGS: &str = "action asp aspx atom bmp cap cfm cgi css csv doc docx geojson gif htm html jpeg jpg js json jsp \
    kml kmz odt pdf php png ppt pptx rss rtf shtml svg tif tiff txt wav webp xhtml xls xlsx xml";
/// Endings of file names that are top-level domains too.
const SHARED_ENDINGS: [&str; 6] = ["do", "md", "mov", "py", "sh", "zip"];
/// Labels that end a host name, or come just before its country, and are seldom anything else.
const COMMON_DOMAINS: [&str; 8] = ["com", "edu", "gob", "gov", "info", "int", "net", "org"];

fn is_among(label: &str, labels: &[&str]) -> bool {
    labels.iter().any(|known| known.eq_ignore_ascii_case(label))
}

rules! {
    STANDARD {
        WEB_ABSOLUTE "web-absolute" Error [section: Some("3.2.2")]
            "`web` is an absolute URI."
            "Give the whole address, starting with `https://`.";
    }
}

/// A URI, absolute or relative, exactly as it was spelled.
///
/// A resource's `uri` may be relative when the resource also has `derefUri`.
///
/// ```
/// use cap_validate::Uri;
///
/// assert_eq!("https://Example.org".parse::<Uri>()?, "https://Example.org");
/// assert!(!"evacuation%20map.png".parse::<Uri>()?.is_absolute());
/// assert!("100%.png".parse::<Uri>().is_err());
/// # Ok::<(), cap_validate::ValueError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Uri(String);

impl Uri {
    /// Checks text that is already trimmed, and gives it back if it is no URI.
    pub(crate) fn from_text(text: Cow<'_, str>) -> Result<Self, Cow<'_, str>> {
        let holds_non_character = !text.bytes().fold(true, |plain, byte| plain & (byte >= b' ') & (byte != 0xEF))
            && !text.chars().all(is_char);
        if text.is_empty() || holds_non_character || !is_any_uri(&text) {
            Err(text)
        } else {
            Ok(Self(text.into_owned()))
        }
    }

    /// Escapes what the schema does not allow after the host: brackets, a lone `%`, a second `#`.
    pub(crate) fn escaped(text: &str) -> Option<Self> {
        let host_start = text.find("//").map_or(0, |at| at + 2);
        let host_end = if host_start == 0 {
            0
        } else {
            text[host_start..].find(['/', '?', '#']).map_or(text.len(), |at| host_start + at)
        };
        let fragment = text.find('#');
        let mut escaped = text[..host_end].to_owned();
        for (at, character) in text.char_indices().skip_while(|(at, _)| *at < host_end) {
            let starts_escape =
                || text.as_bytes().get(at + 1..at + 3).is_some_and(|hex| hex.iter().all(u8::is_ascii_hexdigit));
            match character {
                '%' if starts_escape() => escaped.push('%'),
                '#' if fragment == Some(at) => escaped.push('#'),
                '%' | '#' | '[' | ']' => write!(escaped, "%{:02X}", u32::from(character)).ok()?,
                _ => escaped.push(character),
            }
        }
        Self::from_text(escaped.into()).ok()
    }

    /// The text.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The part before the first colon, such as `https`, if the URI is absolute.
    pub fn scheme(&self) -> Option<&str> {
        uri_scheme(&self.0)
    }

    /// Whether it has a scheme.
    pub fn is_absolute(&self) -> bool {
        self.scheme().is_some()
    }
}

super::string_like!(Uri);

impl FromStr for Uri {
    type Err = ValueError;

    fn from_str(text: &str) -> Result<Self, ValueError> {
        Self::from_text(trim(text).into())
            .map_err(|text| invalid!(SCHEMA_TYPE, "found {}, expected a URI", Quoted(&text)))
    }
}

impl From<Uri> for String {
    fn from(uri: Uri) -> Self {
        uri.0
    }
}

/// An absolute URI, exactly as it was spelled.
///
/// Any scheme is allowed, so look at [`scheme`](Self::scheme) before making a link of it.
///
/// ```
/// use cap_validate::Url;
///
/// let url = Url::parse("https://example.org")?;
/// assert_eq!((url.as_str(), url.scheme()), ("https://example.org", "https"));
/// assert!(Url::parse("map.png").is_err());
/// # Ok::<(), cap_validate::ValueError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Url(Uri);

impl Url {
    /// The same as `text.parse()`.
    pub fn parse(text: &str) -> Result<Self, ValueError> {
        text.parse()
    }

    /// The text.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The part before the first colon, as spelled.
    pub fn scheme(&self) -> &str {
        self.0.scheme().unwrap_or_default()
    }

    pub(crate) fn not_absolute(text: &str) -> ValueError {
        invalid!(WEB_ABSOLUTE, "found {}, expected an absolute URI such as `https://example.org/alerts`", Quoted(text))
    }

    /// Whether `text` is a scheme and nothing more, as a form with a prefilled field leaves it.
    pub(crate) fn is_bare_scheme(text: &str) -> bool {
        text.eq_ignore_ascii_case("http://") || text.eq_ignore_ascii_case("https://")
    }

    /// Whether `text` starts with a host name such as `www.example.org`, rather than a scheme.
    pub(crate) fn starts_with_host(text: &str) -> bool {
        if text.starts_with("https:") || text.starts_with("http:") {
            return false;
        }
        let authority = text.split(['/', '?', '#']).next().unwrap_or_default();
        let (host, port) = authority.split_once(':').unwrap_or((authority, "0"));
        let host = host.strip_suffix('.').unwrap_or(host);
        let is_plainly_host = text[host.len()..].starts_with(['/', ':'])
            || host.split('.').next().is_some_and(|first| first.eq_ignore_ascii_case("www"))
            || host.rsplit('.').take(2).any(|label| is_among(label, &COMMON_DOMAINS));
        // `index.do` may be a file, and `Tel.Nr` an abbreviation.
        let is_doubtful =
            |last: &str| is_among(last, &SHARED_ENDINGS) || matches!(last.as_bytes(), [b'A'..=b'Z', b'a'..=b'z', ..]);
        let is_domain = |last: &str| {
            last.chars().nth(1).is_some()
                && (is_plainly_host || !is_doubtful(last))
                && (last.starts_with("xn--") || last.chars().all(|c| c.is_ascii_alphabetic() || !c.is_ascii()))
                && !FILE_ENDINGS.split(' ').any(|ending| ending.eq_ignore_ascii_case(last))
        };
        let is_label = |label: &str| {
            !label.is_empty()
                && label.chars().all(|c| c.is_ascii_alphanumeric() || c == '-' || !(c.is_ascii() || c.is_whitespace()))
        };
        port.parse::<u16>().is_ok()
            && host.split('.').all(is_label)
            && host.rsplit_once('.').is_some_and(|(_, last)| is_domain(last) || host.parse::<Ipv4Addr>().is_ok())
    }

    /// Whether a second link, or markup, follows the start of `text`.
    pub(crate) fn is_more_than_a_link(text: &str) -> bool {
        let query = text.find(['?', '#']).unwrap_or(text.len());
        let separates = |(at, c): &(usize, char)| c.is_whitespace() || (*at < query && matches!(c, ',' | ';' | '|'));
        let starts_link = |rest: &str| {
            let rest = rest.as_bytes();
            let starts =
                |start: &str| rest.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start.as_bytes()));
            ["http://", "https://", "www."].into_iter().any(starts)
        };
        // A file's name with a space in it may have any ending, so a likely one is asked for.
        let is_link = |word: &str| {
            let word = word.trim_matches(['(', ')', ',', ';', '.']);
            let ending = word.rsplit('.').next().unwrap_or_default();
            (word.contains('/') || ending.len() == 2 || is_among(ending, &COMMON_DOMAINS))
                && Self::starts_with_host(word)
        };
        text.contains("<br")
            || text.split_whitespace().skip(1).any(is_link)
            || text.char_indices().filter(separates).any(|(at, c)| starts_link(&text[at + c.len_utf8()..]))
    }
}

super::string_like!(Url);

impl TryFrom<Uri> for Url {
    type Error = ValueError;

    fn try_from(uri: Uri) -> Result<Self, ValueError> {
        if uri.is_absolute() && !Self::is_bare_scheme(&uri) && !Self::starts_with_host(&uri) {
            return Ok(Self(uri));
        }
        Err(Self::not_absolute(&uri))
    }
}

impl FromStr for Url {
    type Err = ValueError;

    fn from_str(text: &str) -> Result<Self, ValueError> {
        text.parse::<Uri>()?.try_into()
    }
}

impl From<Url> for Uri {
    fn from(url: Url) -> Self {
        url.0
    }
}

impl From<Url> for String {
    fn from(url: Url) -> Self {
        url.0.0
    }
}
