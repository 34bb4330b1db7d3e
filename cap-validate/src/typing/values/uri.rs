//! URIs.

use crate::findings::error::invalid;
use crate::text::Quoted;
use crate::typing::context::Context;
use crate::typing::fields::FromText;
use crate::typing::values::trimmed;
use crate::values::schema::SCHEMA_TYPE;
use crate::values::uri::{Uri, Url, WEB_ABSOLUTE};
use cap_generated::xml::Text;

/// Takes a URI that the schema refuses, if escaping a few characters mends it.
#[cold]
fn mend_uri(text: &str, context: &mut Context<'_, '_>) -> Option<Uri> {
    let error = invalid!(SCHEMA_TYPE, "found {}, expected a URI", Quoted(text));
    match Uri::escaped(text) {
        Some(uri) => {
            context.forgive(error, Quoted(&uri));
            context.mark_lost();
            Some(uri)
        }
        None => context.reject(error),
    }
}

impl FromText for Uri {
    fn from_text(text: Text<'_>, context: &mut Context<'_, '_>) -> Option<Self> {
        Self::from_text(trimmed(text)).map_or_else(|text| mend_uri(&text, context), Some)
    }
}

impl FromText for Url {
    #[inline]
    fn from_text(text: Text<'_>, context: &mut Context<'_, '_>) -> Option<Self> {
        let text = trimmed(text);
        if Self::is_bare_scheme(&text) {
            context.forgive(invalid!(WEB_ABSOLUTE, "found {}, which names no page", Quoted(&text)), "absent");
            return None;
        }
        if text.bytes().any(|byte| !byte.is_ascii_graphic() || b",;|<".contains(&byte))
            && Self::is_more_than_a_link(&text)
        {
            return context.reject(invalid!(
                WEB_ABSOLUTE,
                "found {}, expected one link and nothing else",
                Quoted(&text)
            ));
        }
        if Self::starts_with_host(&text)
            && !text.contains(['<', '"'])
            && let Some(url) = Uri::escaped(&format!("http://{text}")).and_then(|uri| Self::try_from(uri).ok())
        {
            context.forgive(
                invalid!(WEB_ABSOLUTE, "found {}, which has no scheme such as `https://`", Quoted(&text)),
                Quoted(&url),
            );
            return Some(url);
        }
        if cap_generated::xml::uri_scheme(&text).is_none() {
            return context.reject(Self::not_absolute(&text));
        }
        let uri = <Uri as FromText>::from_text(text, context)?;
        context.accept(uri.try_into())
    }
}
