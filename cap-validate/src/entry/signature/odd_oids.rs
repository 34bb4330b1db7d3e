//! Legal OIDs that the parser cannot hold, such as those made from a UUID, which private authorities use.

use x509_cert::Certificate;
use x509_cert::der::asn1::OctetString;
use x509_cert::der::oid::db::rfc5280::{ID_CE_CERTIFICATE_POLICIES, ID_CE_EXT_KEY_USAGE};
use x509_cert::der::{self, Any, Decode, Encode};
use x509_cert::ext::Extension;
use x509_cert::ext::pkix::certpolicy::PolicyInformation;
use x509_cert::spki::ObjectIdentifier;

/// The certificate less the policies and purposes that cannot be read. That can only narrow what it is good for.
pub(super) fn without(certificate: &Certificate) -> Certificate {
    let mut certificate = certificate.clone();
    if let Some(extensions) = &mut certificate.tbs_certificate.extensions {
        extensions.retain_mut(|extension| match extension.extn_id {
            ID_CE_CERTIFICATE_POLICIES => {
                keep(extension, |item| PolicyInformation::from_der(item).is_ok()) != Ok(0) || extension.critical
            }
            ID_CE_EXT_KEY_USAGE => {
                // With no purpose left it stays as it is, and is refused.
                let _ = keep(extension, |item| ObjectIdentifier::from_der(item).is_ok());
                true
            }
            _ => true,
        });
    }
    certificate
}

/// Counts the items of a list that can be read, and if there are any, removes the others.
fn keep(extension: &mut Extension, is_readable: impl Fn(&[u8]) -> bool) -> der::Result<usize> {
    let mut items = Vec::<Any>::from_der(extension.extn_value.as_bytes())?;
    items.retain(|item| item.to_der().is_ok_and(|item| is_readable(&item)));
    if !items.is_empty() {
        extension.extn_value = OctetString::new(items.to_der()?)?;
    }
    Ok(items.len())
}
