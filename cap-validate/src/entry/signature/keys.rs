//! Keys and certificates.

use super::{ErrorKind, SignatureError};
use bergshamra_dsig::DsigContext;
use bergshamra_keys::{Key, KeysManager, loader};
use x509_cert::Certificate;
use x509_cert::der::Decode;
use x509_cert::ext::pkix::KeyUsage;

pub(super) fn key_error(message: impl std::fmt::Display) -> SignatureError {
    SignatureError::new(ErrorKind::Key, message)
}

pub(super) fn pem_blocks(text: &[u8]) -> Result<Vec<pem::Pem>, SignatureError> {
    pem::parse_many(text).map_err(|error| key_error(format_args!("the PEM is damaged: {error}")))
}

/// The certificates and public keys in PEM text, or the one certificate in DER.
pub(super) fn public_keys(bytes: &[u8]) -> Result<Vec<Key>, SignatureError> {
    let load = |block: &pem::Pem| match block.tag() {
        "CERTIFICATE" => Some(loader::load_x509_cert_der(block.contents())),
        "PUBLIC KEY" => Some(loader::load_spki_der(block.contents())),
        _ => None,
    };
    let keys: Vec<Key> = pem_blocks(bytes)?.iter().filter_map(load).collect::<Result<_, _>>().map_err(key_error)?;
    if !keys.is_empty() {
        return Ok(keys);
    }
    loader::load_x509_cert_der(bytes)
        .map(|key| vec![key])
        .map_err(|_| key_error("found no certificate, expected `-----BEGIN CERTIFICATE-----`"))
}

/// The DER of each certificate among `keys`.
pub(super) fn certificates(keys: &[Key]) -> Vec<Vec<u8>> {
    keys.iter().filter_map(|key| key.x509_chain.first().cloned()).collect()
}

/// A context that uses this key and never one that the document names.
pub(super) fn context(key: &Key) -> DsigContext {
    let mut manager = KeysManager::new();
    manager.add_key(key.clone());
    DsigContext::new(manager).with_trusted_keys_only(true)
}

fn certificate(key: &Key) -> Option<Certificate> {
    Certificate::from_der(key.x509_chain.first()?).ok()
}

pub(super) fn subject(key: &Key) -> Option<String> {
    Some(crate::text::printable(certificate(key)?.tbs_certificate.subject.to_string()))
}

/// Whether its issuer allowed it to sign documents, or set no bounds.
pub(super) fn may_sign(key: &Key) -> bool {
    certificate(key)
        .and_then(|certificate| certificate.tbs_certificate.get::<KeyUsage>().ok())
        .is_some_and(|usage| usage.is_none_or(|(_, usage)| usage.digital_signature() || usage.non_repudiation()))
}

/// Whether it is an RSA key of under 2048 bits, whose encoding is then shorter than this.
pub(super) fn is_short(key: &Key) -> bool {
    const RSA_2048_BYTES: usize = 292;
    key.algorithm_name() == "RSA" && key.to_spki_der().is_some_and(|encoded| encoded.len() < RSA_2048_BYTES)
}
