//! Resources.

use crate::findings::path::Path;
use crate::findings::rule::{STANDARD, rules};
use crate::meaning::checks::text::{check_not_empty, check_plain_text};
use crate::meaning::findings::Findings;
use crate::model::v1dot2::Resource;
use crate::text::Quoted;
use crate::values::digest::Sha1;
use crate::version::Version;
use cap_generated::Element;

rules! {
    STANDARD {
        MIME_TYPE_FORM "mime-type-form" Error [section: Some("3.2.3")]
            "`mimeType` is `type/subtype`."
            "Use a media type such as `image/png`.";
        SIZE_EXPECTED "size-expected" Warning [section: Some("3.2.3")]
            "In 1.2, a resource with a `uri` gives its `size`."
            "Add `size` in bytes, if it is known.";
        URI_ABSOLUTE "uri-absolute" Error [section: Some("3.2.3")]
            "`uri` is absolute, unless the resource also has `derefUri`."
            "Give the whole address, or embed the file.";
        DIGEST_MISMATCH "digest-mismatch" Error [section: Some("3.2.3")]
            "`digest` is the hash of the decoded `derefUri`."
            "Hash the file itself, not its base64.";
    }
}

/// RFC 2045: `type/subtype`, and then any parameters.
fn is_media_type(text: &str) -> bool {
    let is_token = |token: &str| {
        !token.is_empty() && token.bytes().all(|byte| byte.is_ascii_graphic() && !b"()<>@,;:\\\"/[]?=".contains(&byte))
    };
    text.split(';')
        .next()
        .and_then(|essence| essence.trim().split_once('/'))
        .is_some_and(|(kind, subtype)| is_token(kind) && is_token(subtype))
}

pub(super) fn check_resource(resource: &Resource, path: Path, findings: &mut Findings<'_>) {
    check_not_empty(&resource.resource_desc, path.child(Element::ResourceDesc), findings);
    check_plain_text(&resource.resource_desc, path.child(Element::ResourceDesc), findings);
    if !is_media_type(&resource.mime_type) {
        findings.report(
            &MIME_TYPE_FORM,
            path.child(Element::MimeType),
            format_args!("found {}, expected `type/subtype`", Quoted(&resource.mime_type)),
        );
    }
    if resource.uri.is_some() && resource.size.is_none() && findings.version() >= Version::V1dot2 {
        findings.report_missing(&SIZE_EXPECTED, path, Element::Size);
    }
    match (&resource.deref_uri, &resource.uri, resource.digest) {
        (None, Some(uri), _) if !uri.is_absolute() && !findings.is_unusable(path.child(Element::DerefUri)) => {
            findings.report(
                &URI_ABSOLUTE,
                path.child(Element::Uri),
                format_args!("{} is relative, and the resource embeds no file for it to name", Quoted(uri)),
            );
        }
        (Some(content), _, Some(digest)) => {
            let actual = Sha1::of(content);
            let is_of_text = || Sha1::of(content.to_string().as_bytes()) == digest;
            if actual != digest {
                let found = if is_of_text() { "the hash of the base64 text".to_owned() } else { digest.to_string() };
                findings.report(
                    &DIGEST_MISMATCH,
                    path.child(Element::Digest),
                    format_args!("found {found}, but the embedded file's hash is {actual}"),
                );
            }
        }
        _ => {}
    }
}
