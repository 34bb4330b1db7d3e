use super::envelope::{EXCLUSIVE, MORE, SHA256};
use super::keys::key_error;
use super::{ErrorKind, SignatureError, canonical, crypto, envelope, keys};
use crate::entry::input::Input;
use crate::entry::reader::Reader;
use crate::findings::settings::Policy;
use crate::formats::xml::markup::Tokens;
use crate::formats::xml::signatures::{ENVELOPED, NAMESPACE};
use crate::values::embedded::EmbeddedContent;
use crate::version::Version;
use bergshamra_keys::{Key, loader};
use std::fmt;

/// Signs alerts with RSA or ECDSA over SHA-256.
#[derive(Clone)]
pub struct Signer {
    key: Key,
    /// The URI of the signature's algorithm.
    method: String,
    /// The `X509Certificate` elements.
    chain: String,
    reader: Reader,
}

impl Signer {
    /// Takes an unencrypted PEM private key, and its certificate followed by any intermediate ones.
    pub fn new(private_key: &[u8], certificates: &[u8]) -> Result<Self, SignatureError> {
        let blocks = keys::pem_blocks(private_key)?;
        let block = blocks
            .iter()
            .find(|block| block.tag().ends_with("PRIVATE KEY"))
            .ok_or_else(|| key_error("found no key, expected `-----BEGIN PRIVATE KEY-----`"))?;
        let key = loader::load_pem_auto(pem::encode(block).as_bytes(), None).map_err(|_| {
            key_error("the key is encrypted or in an unknown form; `openssl pkcs8 -topk8 -nocrypt` converts it")
        })?;
        let scheme = match key.algorithm_name() {
            _ if keys::is_short_rsa(&key) => return Err(key_error("the RSA key has under 2048 bits")),
            "RSA" => "rsa",
            "EC-P256" | "EC-P384" | "EC-P521" => "ecdsa",
            other => return Err(key_error(format_args!("the key is {other}, expected RSA or ECDSA"))),
        };
        let chain = keys::public_keys(certificates)?;
        if chain.first().is_none_or(|leaf| leaf.x509_chain.is_empty() || leaf.to_spki_der() != key.to_spki_der()) {
            return Err(key_error("the first certificate is not this key's"));
        }
        let chain = chain.iter().filter_map(|key| key.x509_chain.first().cloned());
        let chain =
            chain.map(|der| format!("<X509Certificate>{}</X509Certificate>", EmbeddedContent::from(der))).collect();
        Ok(Self { key, method: format!("{MORE}{scheme}-sha256"), chain, reader: Reader::new().policy(Policy::Strict) })
    }

    /// Sets the reader that must accept an alert before it is signed. The default is a Strict one.
    #[must_use]
    pub fn reader(mut self, reader: Reader) -> Self {
        self.reader = reader;
        self
    }

    /// Adds an enveloped signature to a CAP 1.1 or 1.2 document, which becomes UTF-8 and is
    /// otherwise left as it is. The 1.1 standard allows a signature, though its schema does not.
    pub fn sign<'a>(&self, input: impl Into<Input<'a>>) -> Result<String, SignatureError> {
        let refusal = |message: &dyn fmt::Display| SignatureError::new(ErrorKind::Document, message);
        let (mut text, _) = envelope::exact_text(input.into(), &self.reader)?;
        let alert = self
            .reader
            .read(&text)
            .map_err(|error| refusal(&format_args!("the alert does not conform: {}", error.without_salvage())))?;
        let document = envelope::parse(&text)?;
        if alert.version() == Version::V1dot0 {
            return Err(refusal(&"CAP 1.0 has no signatures; convert the alert to 1.2 first"));
        } else if !envelope::signatures(&document).is_err_and(|error| error.kind == ErrorKind::Unsigned) {
            return Err(refusal(
                &"the alert is already signed, and another signature would break that one; converting the alert drops it",
            ));
        }
        let end_tag = text[..document.root_element().range().end].rfind("</").unwrap_or_default();
        let signature = self.signature(&text)?;
        text.insert_str(end_tag, &signature);
        let declaration =
            Tokens::new(&text).next().filter(|token| token.name() == "xml" && !token.opens()).map(|token| token.span());
        if let Some(span) = declaration {
            text.replace_range(span, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>");
        }
        Ok(text)
    }

    fn signature(&self, alert: &str) -> Result<String, SignatureError> {
        let Self { key, method, chain, .. } = self;
        let digest = EmbeddedContent::from(crypto::digest(SHA256, &canonical::exclusive(alert)?)?);
        let signed = format!(
            "<CanonicalizationMethod Algorithm=\"{EXCLUSIVE}\"/><SignatureMethod Algorithm=\"{method}\"/>\
             <Reference URI=\"\"><Transforms><Transform Algorithm=\"{ENVELOPED}\"/>\
             <Transform Algorithm=\"{EXCLUSIVE}\"/></Transforms><DigestMethod Algorithm=\"{SHA256}\"/>\
             <DigestValue>{digest}</DigestValue></Reference>"
        );
        // The exclusive form of an element is the same wherever it stands.
        let signed_info = canonical::exclusive(&format!("<SignedInfo xmlns=\"{NAMESPACE}\">{signed}</SignedInfo>"))?;
        let value = EmbeddedContent::from(crypto::sign(method, key, &signed_info)?);
        Ok(format!(
            "<Signature xmlns=\"{NAMESPACE}\"><SignedInfo>{signed}</SignedInfo><SignatureValue>{value}</SignatureValue>\
             <KeyInfo><X509Data>{chain}</X509Data></KeyInfo></Signature>"
        ))
    }
}

impl fmt::Debug for Signer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Signer").finish_non_exhaustive()
    }
}
