//! The name constraints that OpenSSL applies, and that pkix-path would pass over.

use x509_cert::Certificate;
use x509_cert::der::Encode;
use x509_cert::der::asn1::{Ia5String, OctetString};
use x509_cert::der::oid::db::rfc4519::COMMON_NAME;
use x509_cert::der::oid::{AssociatedOid, ObjectIdentifier};
use x509_cert::ext::Extension;
use x509_cert::ext::pkix::name::GeneralName;
use x509_cert::ext::pkix::{NameConstraints, SubjectAltName};

const UTF8_MAILBOX: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.3.6.1.5.5.7.8.9");

fn alternative_names(certificate: &Certificate) -> Vec<GeneralName> {
    certificate.tbs_certificate.filter::<SubjectAltName>().flatten().flat_map(|(_, names)| names.0).collect()
}

/// The path, with each of the signer's common names that looks like a host's among its alternative
/// names, unless those have a host already. People read it as one, so it must be within the constraints.
pub(super) fn with_host_names(path: &[Certificate]) -> Vec<Certificate> {
    let mut path = path.to_vec();
    let Some(signer) = path.first_mut() else { return path };
    let mut names = alternative_names(signer);
    if !names.iter().any(|name| matches!(name, GeneralName::DnsName(_))) {
        let parts = signer.tbs_certificate.subject.0.iter().flat_map(|part| part.0.iter());
        names.extend(parts.filter(|part| part.oid == COMMON_NAME).filter_map(|part| host_name(part.value.value())));
    }
    if let Ok(extn_value) = SubjectAltName(names).to_der().and_then(OctetString::new) {
        let extensions = signer.tbs_certificate.extensions.get_or_insert_default();
        extensions.retain(|extension| extension.extn_id != SubjectAltName::OID);
        extensions.push(Extension { extn_id: SubjectAltName::OID, critical: false, extn_value });
    }
    path
}

fn host_name(text: &[u8]) -> Option<GeneralName> {
    // The zeros are those of a string with two bytes to a letter.
    let text: Vec<u8> = text.iter().copied().filter(|byte| *byte != 0).collect();
    let is_label =
        |label: &[u8]| !label.is_empty() && label.iter().all(|c| c.is_ascii_alphanumeric() || b"-_".contains(c));
    let is_host = text.contains(&b'.') && text.split(|byte| *byte == b'.').all(is_label);
    Ia5String::new(&text).ok().filter(|_| is_host).map(GeneralName::DnsName)
}

/// Whether pkix-path would not compare this name with this constraint, or not as OpenSSL does.
fn is_passed_over(base: &GeneralName, name: &GeneralName) -> bool {
    use GeneralName::{DnsName, EdiPartyName, OtherName, RegisteredId, Rfc822Name, UniformResourceIdentifier as Uri};
    match (base, name) {
        (DnsName(host), DnsName(_)) => host.is_empty(),
        (OtherName(_), OtherName(_)) | (EdiPartyName(_), EdiPartyName(_)) | (RegisteredId(_), RegisteredId(_)) => true,
        (Rfc822Name(_), OtherName(name)) => name.type_id == UTF8_MAILBOX,
        (Rfc822Name(base), Rfc822Name(address)) => {
            match (base.as_str().split_once('@'), address.as_str().split_once('@')) {
                (_, None) => true,
                // Case counts before the `@`.
                (Some((user, _)), Some((own, _))) => user != own && user.eq_ignore_ascii_case(own),
                (None, Some(_)) => false,
            }
        }
        (Uri(_), Uri(address)) => !address.as_str().contains("://"),
        _ => false,
    }
}

/// A certificate with a name that falls under such a constraint.
pub(super) fn unjudged<'a>(path: &'a [Certificate], anchor: &Certificate) -> Option<&'a Certificate> {
    let (mut bases, mut issuer) = (Vec::new(), anchor);
    path.iter().rev().find(|certificate| {
        for (_, constraints) in
            std::mem::replace(&mut issuer, certificate).tbs_certificate.filter::<NameConstraints>().flatten()
        {
            let subtrees = constraints.permitted_subtrees.into_iter().chain(constraints.excluded_subtrees).flatten();
            bases.extend(subtrees.map(|subtree| subtree.base));
        }
        alternative_names(certificate).iter().any(|name| bases.iter().any(|base| is_passed_over(base, name)))
    })
}
