//! Has bergshamra make the canonical bytes that are digested and signed.

use super::{ErrorKind, SignatureError};
use crate::formats::xml::markup::Tokens;
use crate::formats::xml::signatures::NAMESPACE;
use bergshamra_c14n::{C14nMode, canonicalize_doc};
use bergshamra_xml::nodeset::NodeSet;
use std::fmt::Display;
use uppsala::Document;

pub(super) struct Method<'a> {
    pub mode: C14nMode,
    /// Those that the exclusive form keeps even if they are not used.
    pub prefixes: &'a str,
}

fn failure(cause: impl Display) -> SignatureError {
    SignatureError::new(ErrorKind::Document, format_args!("the alert cannot be canonicalised: {cause}"))
}

/// The same document, with no white space that a parser must change (XML 1.0, 2.11 and 3.3.3).
/// bergshamra's parser changes only some of it.
fn with_plain_spaces(text: &str) -> String {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let mut plain = String::with_capacity(text.len());
    for token in Tokens::new(&text) {
        if token.opens() {
            plain.extend(token.text.chars().map(|letter| if matches!(letter, '\t' | '\n') { ' ' } else { letter }));
        } else {
            plain += token.text;
        }
    }
    plain
}

fn form(document: &Document<'_>, nodes: &NodeSet, method: &Method<'_>) -> Result<Vec<u8>, SignatureError> {
    let prefixes: Vec<_> = method.prefixes.split_ascii_whitespace().collect();
    canonicalize_doc(document, method.mode, Some(nodes), &prefixes).map_err(failure)
}

/// A whole document, as we sign it.
pub(super) fn exclusive(text: &str) -> Result<Vec<u8>, SignatureError> {
    let text = with_plain_spaces(text);
    let document = uppsala::parse(&text).map_err(failure)?;
    form(&document, &NodeSet::all_without_comments(&document), &Method { mode: C14nMode::Exclusive, prefixes: "" })
}

/// The alert without its last signature, and that signature's `SignedInfo`.
pub(super) fn signed_parts(
    text: &str,
    alert_form: &Method<'_>,
    signed_info_form: &Method<'_>,
) -> Result<(Vec<u8>, Vec<u8>), SignatureError> {
    let text = with_plain_spaces(text);
    let document = uppsala::parse(&text).map_err(failure)?;
    let signature = document.get_elements_by_tag_name_ns(NAMESPACE, "Signature").pop();
    let mut signed_infos = document.get_elements_by_tag_name_ns(NAMESPACE, "SignedInfo").into_iter();
    let found = signature.zip(signed_infos.find(|node| document.parent(*node) == signature));
    let (signature, signed_info) = found.ok_or_else(|| failure("its signature was not found"))?;

    let mut alert = NodeSet::all_without_comments(&document);
    document.descendants(signature).into_iter().chain([signature]).for_each(|node| alert.remove_id(node));
    let signed_info = NodeSet::tree_with_comments(signed_info, &document);
    Ok((form(&document, &alert, alert_form)?, form(&document, &signed_info, signed_info_form)?))
}
