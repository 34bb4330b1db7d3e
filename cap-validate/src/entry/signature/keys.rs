//! Keys and certificates.

use super::{ErrorKind, SignatureError};
use bergshamra_keys::{Key, loader};
use x509_cert::Certificate;
use x509_cert::der::Decode;
use x509_cert::der::asn1::UintRef;
use x509_cert::der::oid::db::rfc5912::{ID_DSA, ID_RSASSA_PSS, RSA_ENCRYPTION};
use x509_cert::spki::SubjectPublicKeyInfoOwned;

/// An RSA or DSA key with fewer bits gets a warning.
pub(super) const SOUND_BITS: usize = 2048;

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

pub(super) fn certificate(key: &Key) -> Option<Certificate> {
    Certificate::from_der(key.x509_chain.first()?).ok()
}

pub(super) fn subject(certificate: &Certificate) -> String {
    crate::text::printable(certificate.tbs_certificate.subject.to_string())
}

/// The size of an RSA or DSA key. Other kinds have no weak sizes.
pub(super) fn bits(key: &SubjectPublicKeyInfoOwned) -> Option<usize> {
    let numbers: Vec<UintRef<'_>> = match key.algorithm.oid {
        RSA_ENCRYPTION | ID_RSASSA_PSS => Decode::from_der(key.subject_public_key.raw_bytes()).ok()?,
        ID_DSA => key.algorithm.parameters.as_ref()?.decode_as().ok()?,
        _ => return None,
    };
    let modulus = numbers.first()?.as_bytes();
    Some(modulus.len() * 8 - modulus.first()?.leading_zeros() as usize)
}

pub(super) fn is_short_rsa(key: &Key) -> bool {
    let size = || bits(&SubjectPublicKeyInfoOwned::from_der(&key.to_spki_der()?).ok()?);
    key.algorithm_name() == "RSA" && size().is_some_and(|size| size < SOUND_BITS)
}
