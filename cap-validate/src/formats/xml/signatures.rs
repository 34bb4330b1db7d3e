//! The one rule about signatures that needs no cryptography.

use crate::findings::log::{Cost, Detail, Log};
use crate::findings::rule::{STANDARD, rules};
use crate::formats::xml::markup::Tokens;
use crate::formats::xml::markup::short_name;

rules! {
    STANDARD {
        SIGNATURE_ENVELOPED "signature-enveloped" Error [section: Some("3.3.4.1")]
            "An XML signature is an enveloped signature on the alert."
            "Sign the whole alert with the enveloped-signature transform.";
    }
}

pub(crate) const NAMESPACE: &str = "http://www.w3.org/2000/09/xmldsig#";
pub(crate) const ENVELOPED: &str = "http://www.w3.org/2000/09/xmldsig#enveloped-signature";

/// `markup` is an element in the signature namespace.
pub(super) fn check(markup: &str, log: &mut Log<'_>) {
    log.signatures += 1;
    let number = log.signatures;
    if !log.verbose {
        return;
    }
    let mut tags = Tokens::new(markup).filter(|token| token.opens());
    let name = tags.next().map_or("", |tag| tag.local_name());
    let message = if name != "Signature" {
        "this element of the XML Signature namespace is not a `Signature`"
    } else if tags.any(|tag| tag.local_name() == "Transform" && tag.attribute("Algorithm") == Some(ENVELOPED)) {
        return;
    } else {
        "the signature has no enveloped-signature transform, so it cannot cover the alert"
    };
    log.add(&SIGNATURE_ENVELOPED, Cost::Free, || {
        Detail::new(format_args!("/alert/{}[{}]", short_name(name), number), message)
    });
}
