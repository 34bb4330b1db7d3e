//! Text from the little HTML that some issuers put in theirs.

const BREAKS: &str = "br p div li ul ol tr table h1 h2 h3 h4 h5 h6 hr";
const CELLS: &str = "td th";
const INLINE: &str = "a b i u em strong span font sub sup small tbody thead";

/// A `<` that starts no known tag is text. A link keeps its address.
pub fn to_text(html: &str) -> String {
    let (mut text, mut link) = (String::new(), None);
    let mut pieces = html.split('<');
    text += pieces.next().unwrap_or_default();
    for piece in pieces {
        let (tag, after) = piece.split_once('>').unwrap_or_default();
        let name = tag_name(tag).unwrap_or_default();
        let is_in = |names: &str| names.split(' ').any(|known| known.eq_ignore_ascii_case(name));
        if is_in(BREAKS) {
            text.extend((name.eq_ignore_ascii_case("br") || !text.ends_with('\n')).then_some('\n'));
        } else if is_in(CELLS) {
            text.push(' ');
        } else if !is_in(INLINE) {
            text.extend(["<", piece]);
            continue;
        } else if is_in("a") && !tag.starts_with('/') {
            link = address(tag);
        } else if let Some(address) = link.take_if(|_| is_in("a")).filter(|address| !text.ends_with(address)) {
            text.extend([" (", address, ")"]);
        }
        text += after;
    }
    html_escape::decode_html_entities(text.trim()).into_owned()
}

/// The name of what stands between `<` and `>`, if only attributes with values follow it.
fn tag_name(tag: &str) -> Option<&str> {
    let tag = tag.trim_matches('/');
    let (name, mut rest) = tag.split_once(char::is_whitespace).unwrap_or((tag, ""));
    while !rest.trim_start().is_empty() {
        let (attribute, value) = rest.split_once('=')?;
        let (attribute, value) = (attribute.trim(), value.trim_start());
        let is_name = attribute.starts_with(|c: char| c.is_ascii_alphabetic())
            && attribute.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '-' | ':' | '_'));
        if !is_name {
            return None;
        }
        rest = match value.chars().next()? {
            quote @ ('"' | '\'') => value[1..].split_once(quote)?.1,
            _ => value.trim_start_matches(|c: char| !c.is_whitespace()),
        };
    }
    Some(name)
}

/// The address of the first link in `html`.
pub fn address(html: &str) -> Option<&str> {
    let (_, rest) = html.split_once("href=")?;
    let quote = rest.chars().next().filter(|quote| matches!(quote, '"' | '\''))?;
    rest[1..].split(quote).next()
}
