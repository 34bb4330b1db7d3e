//! Cuts an element out of its document, with the namespace declarations that it relies on.

use super::Text;

/// Copies into the start tag of `markup` the `inherited` declarations that it may use, so that it
/// means the same wherever `default` is the default namespace.
pub(super) fn excerpt<'a, 'n>(
    markup: &'a str,
    inherited: impl Iterator<Item = (&'n str, &'n str)>,
    default: &str,
) -> Text<'a> {
    // The first of a prefix is the innermost, and no default namespace is a declaration too.
    let mut needed: Vec<_> = inherited.chain([("", "")]).collect();
    needed.sort_by_key(|(prefix, _)| *prefix);
    needed.dedup_by_key(|(prefix, _)| *prefix);
    let name_end = markup.find([' ', '\t', '\n', '\r', '/', '>']).unwrap_or(markup.len());
    let (name, rest) = markup.split_at(name_end);
    let mut declarations = String::new();
    for (prefix, namespace) in needed {
        let attribute = if prefix.is_empty() { "xmlns".to_owned() } else { format!("xmlns:{prefix}") };
        let matters = if prefix.is_empty() { namespace != default } else { markup.contains(&format!("{prefix}:")) };
        if matters && prefix != "xml" && !attribute_names(rest).any(|name| name == attribute) {
            let escaped = namespace.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;");
            declarations.extend([" ", &attribute, "=\"", &escaped, "\""]);
        }
    }
    if declarations.is_empty() { markup.into() } else { [name, &declarations, rest].concat().into() }
}

/// `rest` is a well-formed start tag from after its name.
fn attribute_names(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let (name, after) = rest.split_at(rest.find(['=', '>'])?);
        let mut value = super::trim(after.strip_prefix('=')?).chars();
        let quote = value.next()?;
        rest = value.as_str().split_once(quote)?.1;
        Some(super::trim(name))
    })
}
