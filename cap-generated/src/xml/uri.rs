//! `xs:anyURI`: an RFC 3986 reference once spaces, non-ASCII and the like are escaped.

/// The scheme of an absolute URI.
pub fn uri_scheme(text: &str) -> Option<&str> {
    let end = text.bytes().position(|byte| !byte.is_ascii_alphanumeric() && !matches!(byte, b'+' | b'-' | b'.'))?;
    (text.as_bytes()[0].is_ascii_alphabetic() && text.as_bytes()[end] == b':').then(|| &text[..end])
}

/// Whether `text` is an `xs:anyURI`. Brackets pass in a fragment, as they do in libxml2.
pub fn is_any_uri(text: &str) -> bool {
    let scheme = uri_scheme(text);
    let mut rest = &text.as_bytes()[scheme.map_or(0, |scheme| scheme.len() + 1)..];
    let segment_end =
        |bytes: &[u8]| bytes.iter().position(|byte| matches!(byte, b'/' | b'?' | b'#')).unwrap_or(bytes.len());
    if let Some(after) = rest.strip_prefix(b"//") {
        let authority;
        (authority, rest) = after.split_at(segment_end(after));
        if !is_authority(authority) {
            return false;
        }
    } else if scheme.is_none() && rest[..segment_end(rest)].contains(&b':') {
        return false;
    }
    let rest_fits = match memchr::memchr3(b'#', b'[', b']', rest) {
        Some(at) => rest[at] == b'#' && !rest[at + 1..].contains(&b'#'),
        None => true,
    };
    let is_escape =
        |at: usize| text.as_bytes().get(at + 1..at + 3).is_some_and(|hex| hex.iter().all(u8::is_ascii_hexdigit));
    rest_fits && memchr::memchr_iter(b'%', text.as_bytes()).all(is_escape)
}

fn is_authority(authority: &[u8]) -> bool {
    let is_plain = |bytes: &[u8]| !bytes.iter().any(|byte| matches!(byte, b'@' | b'[' | b']'));
    if !authority.iter().any(|byte| matches!(byte, b'@' | b'[' | b']' | b':')) {
        return true;
    }
    let (user, place) = match memchr::memchr(b'@', authority) {
        Some(at) => (&authority[..at], &authority[at + 1..]),
        None => (&[][..], authority),
    };
    let host_end = match place.first() {
        Some(b'[') => memchr::memchr(b']', place).map(|at| at + 1),
        _ => Some(memchr::memchr(b':', place).unwrap_or(place.len())).filter(|end| is_plain(&place[..*end])),
    };
    let is_port = |port: &[u8]| {
        port.iter().all(u8::is_ascii_digit) && str::from_utf8(port).is_ok_and(|port| port.parse::<i32>().is_ok())
    };
    is_plain(user)
        && host_end.is_some_and(|end| place.len() == end || place[end..].strip_prefix(b":").is_some_and(is_port))
}
