//! Hands each digest and signature to the library that gets it right.
//!
//! That is bergshamra, except on the curve P-521: it pads the digest so that seven bits are lost,
//! and nobody else's signatures match. The `p521` crate, which it wraps, is called directly.

use super::envelope::{MORE, SHA256};
use super::{ErrorKind, SignatureError};
use crate::formats::xml::signatures::NAMESPACE;
use bergshamra_crypto::sign::{from_uri, key_algorithm_matches_signature_uri};
use bergshamra_keys::Key;
use bergshamra_keys::tsp_crypto::algorithm::{
    OID_DSA_WITH_SHA1, OID_DSA_WITH_SHA256, OID_ECDSA_WITH_SHA1, OID_ED25519,
};
use bergshamra_keys::tsp_crypto::verify::{SignaturePolicy, verify_signature_by_algid_with_policy};
use p521::ecdsa::signature::hazmat::{PrehashSigner, PrehashVerifier};
use p521::ecdsa::{Signature, SigningKey, VerifyingKey};
use p521::pkcs8::{DecodePrivateKey, DecodePublicKey};
use std::fmt::Display;
use x509_cert::der::Encode;
use x509_cert::der::oid::db::rfc5912::{
    ECDSA_WITH_SHA_256, ECDSA_WITH_SHA_384, ECDSA_WITH_SHA_512, ID_RSASSA_PSS, SHA_1_WITH_RSA_ENCRYPTION,
    SHA_224_WITH_RSA_ENCRYPTION, SHA_256_WITH_RSA_ENCRYPTION, SHA_384_WITH_RSA_ENCRYPTION, SHA_512_WITH_RSA_ENCRYPTION,
};
use x509_cert::spki::{AlgorithmIdentifierOwned, ObjectIdentifier};

const P521: &str = "EC-P521";

/// What an authority may sign with. The first earn a warning.
pub(super) const SHA1_ALGORITHMS: [ObjectIdentifier; 3] =
    [SHA_1_WITH_RSA_ENCRYPTION, OID_ECDSA_WITH_SHA1, OID_DSA_WITH_SHA1];
const SOUND_ALGORITHMS: [ObjectIdentifier; 10] = [
    SHA_224_WITH_RSA_ENCRYPTION,
    SHA_256_WITH_RSA_ENCRYPTION,
    SHA_384_WITH_RSA_ENCRYPTION,
    SHA_512_WITH_RSA_ENCRYPTION,
    ID_RSASSA_PSS,
    ECDSA_WITH_SHA_256,
    ECDSA_WITH_SHA_384,
    ECDSA_WITH_SHA_512,
    OID_DSA_WITH_SHA256,
    OID_ED25519,
];

fn unsupported(cause: impl Display) -> SignatureError {
    SignatureError::new(ErrorKind::Unsupported, cause)
}

pub(super) fn digest(method: &str, message: &[u8]) -> Result<Vec<u8>, SignatureError> {
    bergshamra_crypto::digest::digest(method, message).map_err(unsupported)
}

/// `algorithm` is a name that ends with the digest's.
fn digest_for(algorithm: &str, message: &[u8]) -> Option<Vec<u8>> {
    let method = match algorithm.rsplit('-').next()? {
        "sha1" => format!("{NAMESPACE}sha1"),
        "sha256" => SHA256.to_owned(),
        "sha384" => format!("{MORE}sha384"),
        "sha512" => "http://www.w3.org/2001/04/xmlenc#sha512".to_owned(),
        _ => return None,
    };
    digest(&method, message).ok()
}

fn verifies_on_p521(algorithm: &str, key: &[u8], message: &[u8], signature: Option<Signature>) -> bool {
    let parts = VerifyingKey::from_public_key_der(key).ok().zip(digest_for(algorithm, message)).zip(signature);
    parts.is_some_and(|((key, digest), signature)| key.verify_prehash(&digest, &signature).is_ok())
}

pub(super) fn sign(method: &str, key: &Key, message: &[u8]) -> Result<Vec<u8>, SignatureError> {
    let on_p521 = || {
        let key = SigningKey::from_pkcs8_der(&key.data.export_private().ok()?).ok()?;
        let signature: Signature = key.sign_prehash(&digest_for(method, message)?).ok()?;
        Some(signature.to_bytes().to_vec())
    };
    let otherwise = || from_uri(method).ok()?.sign(&key.to_signing_key().ok()??, message).ok();
    let signature = if key.algorithm_name() == P521 { on_p521() } else { otherwise() };
    signature.ok_or_else(|| SignatureError::new(ErrorKind::Key, "the private key cannot sign"))
}

/// Whether `key` made an XML signature's value.
pub(super) fn verifies(method: &str, key: &Key, message: &[u8], value: &[u8]) -> Result<bool, SignatureError> {
    let algorithm = from_uri(method).map_err(unsupported)?;
    Ok(if !key_algorithm_matches_signature_uri(method, key.data.algorithm()) {
        false
    } else if key.algorithm_name() == P521 {
        verifies_on_p521(method, &key.to_spki_der().unwrap_or_default(), message, Signature::from_slice(value).ok())
    } else {
        let key = key.to_signing_key().ok().flatten();
        key.is_some_and(|key| algorithm.verify(&key, message, value).unwrap_or(false))
    })
}

pub(super) fn is_allowed(algorithm: &AlgorithmIdentifierOwned) -> bool {
    SOUND_ALGORITHMS.iter().chain(&SHA1_ALGORITHMS).any(|allowed| *allowed == algorithm.oid)
}

/// Whether `key` signed a certificate or a revocation list, in an algorithm that is allowed.
pub(super) fn has_issued(
    key: &impl Encode,
    algorithm: &AlgorithmIdentifierOwned,
    message: &[u8],
    value: &[u8],
) -> bool {
    let Some(key) = key.to_der().ok().filter(|_| is_allowed(algorithm)) else { return false };
    let digest = match algorithm.oid {
        _ if VerifyingKey::from_public_key_der(&key).is_err() => {
            let policy = SignaturePolicy::allow_legacy();
            return verify_signature_by_algid_with_policy(message, value, &key, algorithm, &policy).is_ok();
        }
        OID_ECDSA_WITH_SHA1 => "sha1",
        ECDSA_WITH_SHA_256 => "sha256",
        ECDSA_WITH_SHA_384 => "sha384",
        ECDSA_WITH_SHA_512 => "sha512",
        _ => return false,
    };
    verifies_on_p521(digest, &key, message, Signature::from_der(value).ok())
}
