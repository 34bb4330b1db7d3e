//! Finds an alert's signatures, and refuses any that could cover less than the whole of it.

use super::canonical::Method;
use super::{ErrorKind, SignatureError};
use crate::entry::input::Input;
use crate::entry::reader::Reader;
use crate::entry::report::Report;
use crate::findings::log::Log;
use crate::findings::settings::Settings;
use crate::formats::xml::decode::decode;
use crate::formats::xml::markup::{Kind, Tokens};
use crate::formats::xml::prepare::{XML_STRAY_CONTENT, prepare};
use crate::formats::xml::signatures::{ENVELOPED, NAMESPACE};
use crate::text::{Quoted, is_blank};
use crate::values::embedded::EmbeddedContent;
use crate::version::Version;
use bergshamra_c14n::C14nMode;
use bergshamra_keys::{Key, keyinfo, loader};
use cap_generated::Element;
use cap_generated::xml::Node;
use cap_generated::xml::roxmltree::Document;
use std::ops::Range;

/// Each signature and certificate costs a pass over the alert. Real ones have two at most.
const MAX_SIGNATURES: usize = 4;
const MAX_CERTIFICATES: usize = 6;

pub(super) const EXCLUSIVE: &str = "http://www.w3.org/2001/10/xml-exc-c14n#";
pub(super) const SHA256: &str = "http://www.w3.org/2001/04/xmlenc#sha256";
pub(super) const MORE: &str = "http://www.w3.org/2001/04/xmldsig-more#";

/// The alert's text as both the verifier and the reader will see it, and whether other text stood
/// around it. Nothing in it is repaired.
pub(super) fn exact_text(input: Input<'_>, reader: &Reader) -> Result<(String, bool), SignatureError> {
    let exact = Settings { limits: reader.settings.limits, ..Settings::default() };
    let mut log = Log::new(&exact);
    let mut has_doctype = false;
    let mut read = || {
        log.within_alert_size(input.as_bytes().len())?;
        let text = if let Input::XmlText(text) = input { text.into() } else { decode(input.as_bytes(), &mut log)? };
        has_doctype =
            Tokens::after_header(&text).take_while(|token| !token.opens()).any(|token| token.kind == Kind::Doctype);
        let prepared = prepare(text.trim_ascii_start(), &[], &mut log)?;
        prepared.parse(&mut log).map(|document| document.input_text().trim_start_matches('\u{FEFF}').to_owned())
    };
    let text = read();
    // No signature covers it, and its defaults could change what another parser sees.
    if has_doctype {
        return Err(SignatureError::new(
            ErrorKind::Document,
            "the document has a DOCTYPE, which a signature does not cover",
        ));
    }
    let text = text.filter(|_| !log.refuses());
    let report = Report::new(log.close(None));
    let has_stray_text = report.findings().iter().any(|finding| finding.rule == XML_STRAY_CONTENT.id);
    text.map(|text| (text, has_stray_text)).ok_or_else(|| {
        let cause = report.into_alert().err().map(|error| error.without_source().to_string());
        SignatureError::new(ErrorKind::Document, cause.unwrap_or_default())
    })
}

pub(super) fn parse(text: &str) -> Result<Document<'_>, SignatureError> {
    let document = Document::parse(text).map_err(|error| SignatureError::new(ErrorKind::Document, error))?;
    match document.root_element().tag_name().name() {
        root if root == Element::Alert.name() => Ok(document),
        root => Err(SignatureError::new(
            ErrorKind::Document,
            format_args!("the root element is {}, expected one `alert`", Quoted(root)),
        )),
    }
}

/// The text without the ranges, which ascend.
pub(super) fn without(text: &str, ranges: impl IntoIterator<Item = Range<usize>>) -> String {
    let (mut kept, mut from) = (String::with_capacity(text.len()), 0);
    for range in ranges {
        kept += text.get(from..range.start).unwrap_or_default();
        from = range.end;
    }
    kept + &text[from..]
}

/// The alert as the WMO's CAP Composer signed it, before it indented it and added a stylesheet.
pub(super) fn as_composer_signed(document: &Document<'_>) -> String {
    let is_indentation = |node: &Node<'_, '_>| {
        let is_between_elements = node.prev_sibling().is_some_and(|sibling| sibling.is_element())
            || node.next_sibling().is_some_and(|sibling| sibling.is_element());
        node.is_text() && is_between_elements && node.text().is_some_and(is_blank)
    };
    let added =
        document.descendants().filter(|node| is_indentation(node) || (node.is_pi() && node.parent_element().is_none()));
    without(document.input_text(), added.map(|node| node.range()))
}

fn unsupported(message: impl std::fmt::Display) -> SignatureError {
    SignatureError::new(ErrorKind::Unsupported, message)
}

/// The signatures on the alert. One anywhere else is how a signed alert is smuggled inside a forged one.
pub(super) fn signatures<'a, 'i>(document: &'a Document<'i>) -> Result<Vec<Node<'a, 'i>>, SignatureError> {
    let found: Vec<_> = document.descendants().filter(|node| node.has_tag_name((NAMESPACE, "Signature"))).collect();
    let is_cap = |node: Node<'_, '_>| node.tag_name().namespace().and_then(Version::from_namespace).is_some();
    if found.is_empty() {
        Err(SignatureError::new(ErrorKind::Unsigned, "the alert is not signed"))
    } else if found.len() > MAX_SIGNATURES {
        Err(unsupported(format_args!("the alert has {} signatures, over the limit of {MAX_SIGNATURES}", found.len())))
    } else if found.iter().any(|signature| signature.parent() != Some(document.root_element())) {
        Err(unsupported("a signature is nested inside another element, so it does not sign this alert"))
    } else if found.iter().any(|signature| signature.descendants().any(is_cap)) {
        Err(unsupported("a signature has CAP elements inside it, which it does not cover"))
    } else {
        Ok(found)
    }
}

/// The short name of a signature or digest algorithm that is allowed. HMAC and MD5 are not.
fn short_name(algorithm: &str) -> Option<&str> {
    let name = [NAMESPACE, MORE, "http://www.w3.org/2001/04/xmlenc#", "http://www.w3.org/2009/xmldsig11#"]
        .iter()
        .find_map(|family| algorithm.strip_prefix(family))?;
    let hash = ["rsa-", "ecdsa-", "dsa-"].iter().find_map(|scheme| name.strip_prefix(scheme)).unwrap_or(name);
    ["sha1", "sha256", "sha384", "sha512"].contains(&hash).then_some(name)
}

/// What a signature says was done, and what came of it.
pub(super) struct Claims<'a> {
    pub alert_form: Method<'a>,
    pub digest_method: &'a str,
    pub digest: Vec<u8>,
    pub signed_info_form: Method<'a>,
    pub signature_method: &'a str,
    pub value: Vec<u8>,
}

impl Claims<'_> {
    pub(super) fn algorithm(&self) -> &str {
        short_name(self.signature_method).unwrap_or_default()
    }

    pub(super) fn uses_sha1(&self) -> bool {
        [self.digest_method, self.signature_method].iter().any(|method| method.ends_with("sha1"))
    }
}

/// The bytes in an element, whose base64 a comment may cut in two.
fn decoded(element: Node<'_, '_>) -> Option<Vec<u8>> {
    let text: String = element.children().filter(Node::is_text).filter_map(|node| node.text()).collect();
    Some(text.parse::<EmbeddedContent>().ok()?.to_vec())
}

fn canonicalisation<'a>(element: Node<'a, '_>) -> Option<Method<'a>> {
    let prefixes = element.children().find(|child| child.has_tag_name((EXCLUSIVE, "InclusiveNamespaces")));
    let prefixes = prefixes.and_then(|list| list.attribute("PrefixList")).unwrap_or_default();
    Some(Method { mode: C14nMode::from_uri(element.attribute("Algorithm")?)?, prefixes })
}

/// Checks that a signature covers the whole alert, in algorithms that are allowed.
pub(super) fn vet<'a>(signature: Node<'a, '_>) -> Result<Claims<'a>, SignatureError> {
    let mut signed_infos = signature.children().filter(|child| child.tag_name().name() == "SignedInfo");
    let signed_info = signed_infos
        .next()
        .filter(|_| signed_infos.next().is_none())
        .ok_or_else(|| unsupported("the signature needs one `SignedInfo`"))?;
    let elements = || {
        signed_info
            .descendants()
            .filter(|node| node.is_element() && !node.has_tag_name((EXCLUSIVE, "InclusiveNamespaces")))
    };
    // With nothing foreign in it, two parsers cannot take it to mean different things.
    if elements().any(|node| {
        node.tag_name().namespace() != Some(NAMESPACE)
            || node.attributes().any(|attribute| attribute.namespace().is_some())
    }) {
        return Err(unsupported("`SignedInfo` holds names from outside the XML Signature namespace"));
    }
    let all = |name: &str| -> Vec<_> { elements().filter(|node| node.tag_name().name() == name).collect() };
    let only = |name: &str| match all(name)[..] {
        [element] => Ok(element),
        _ => Err(unsupported(format_args!("the signature needs one `{name}`"))),
    };
    // Some signers leave the URI out, and mean the whole document too.
    if !only("Reference").is_ok_and(|reference| reference.attribute("URI").is_none_or(str::is_empty)) {
        return Err(unsupported(
            "the signature does not have exactly one `Reference`, with `URI=\"\"`, so it may not cover the whole alert",
        ));
    }
    let is_enveloped = |transform: Node<'_, '_>| transform.attribute("Algorithm") == Some(ENVELOPED);
    let alert_form = match all("Transform")[..] {
        [first] if is_enveloped(first) => Some(Method { mode: C14nMode::Inclusive, prefixes: "" }),
        [first, second] if is_enveloped(first) => canonicalisation(second),
        _ => None,
    };
    let alert_form = alert_form.ok_or_else(|| {
        unsupported("the signature's transforms are not the enveloped-signature one and at most a canonicalisation")
    })?;
    let unknown = |method: Node<'_, '_>| {
        let uri = method.attribute("Algorithm").unwrap_or_default();
        unsupported(format_args!("the algorithm {} is not supported", Quoted(uri)))
    };
    let algorithm = |name| {
        let method = only(name)?;
        method.attribute("Algorithm").filter(|uri| short_name(uri).is_some()).ok_or_else(|| unknown(method))
    };
    let bytes = |name: &str, element: Option<Node<'_, '_>>| {
        element.and_then(decoded).ok_or_else(|| {
            SignatureError::new(ErrorKind::Invalid, format_args!("the signature is damaged: it has no base64 `{name}`"))
        })
    };
    let (form, value) = (only("CanonicalizationMethod")?, "SignatureValue");
    Ok(Claims {
        alert_form,
        signature_method: algorithm("SignatureMethod")?,
        digest_method: algorithm("DigestMethod")?,
        signed_info_form: canonicalisation(form).ok_or_else(|| unknown(form))?,
        digest: bytes("DigestValue", only("DigestValue").ok())?,
        value: bytes(value, signature.children().find(|child| child.has_tag_name((NAMESPACE, value))))?,
    })
}

/// The certificates that a signature carries, or else its bare key. Nothing vouches for them.
pub(super) fn carried_keys(signature: Node<'_, '_>) -> Vec<Key> {
    let certificates =
        signature.descendants().filter(|node| node.has_tag_name((NAMESPACE, "X509Certificate"))).take(MAX_CERTIFICATES);
    let load = |node| loader::load_x509_cert_der(&decoded(node)?).ok();
    let keys: Vec<Key> = certificates.filter_map(load).collect();
    if keys.is_empty() { bare_key(signature).into_iter().collect() } else { keys }
}

fn bare_key(signature: Node<'_, '_>) -> Option<Key> {
    let key_info = signature.children().find(|child| child.has_tag_name((NAMESPACE, "KeyInfo")))?;
    let index = signature
        .document()
        .descendants()
        .filter(|node| node.has_tag_name((NAMESPACE, "KeyInfo")))
        .position(|node| node == key_info)?;
    let document = uppsala::parse(signature.document().input_text()).ok()?;
    keyinfo::extract_key_value(*document.get_elements_by_tag_name_ns(NAMESPACE, "KeyInfo").get(index)?, &document)
}
