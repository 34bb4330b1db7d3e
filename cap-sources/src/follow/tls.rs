//! TLS that trusts the system's certificates, and a source's own.

use crate::follow::error::Error;
use rustls::pki_types::CertificateDer;
use rustls::pki_types::pem::PemObject;
use rustls::{ClientConfig, RootCertStore};
use rustls_platform_verifier::Verifier;
use std::sync::Arc;

pub fn config(pem: &[u8]) -> Result<ClientConfig, Error> {
    let unusable = |cause: &dyn std::fmt::Display| Error::new(format_args!("the certificates cannot be used: {cause}"));
    let extra: Vec<_> = CertificateDer::pem_slice_iter(pem).collect::<Result<_, _>>().unwrap_or_default();
    if extra.is_empty() && !pem.is_empty() {
        return Err(unusable(&"they are not PEM"));
    }
    #[allow(deprecated, reason = "ring lacks post-quantum key exchange, but builds with only a C compiler")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let builder = ClientConfig::builder_with_provider(provider.clone()).with_safe_default_protocol_versions();
    let builder = builder.map_err(|error| unusable(&error))?;
    let builder = match Verifier::new_with_extra_roots(extra, provider) {
        Ok(verifier) => builder.dangerous().with_custom_certificate_verifier(Arc::new(verifier)),
        // Plain HTTP must work on a machine with no certificate store.
        Err(_) if pem.is_empty() => builder.with_root_certificates(RootCertStore::empty()),
        Err(error) => return Err(unusable(&error)),
    };
    Ok(builder.with_no_client_auth())
}
