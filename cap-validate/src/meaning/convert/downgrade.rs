//! CAP 1.2 to 1.1 to 1.0.

use super::ChangeKind::{Lost, NeedsReview};
use crate::findings::path::Path;
use crate::meaning::convert::{Change, DowngradeError, recast};
use crate::model::{v1dot0, v1dot1, v1dot2};
use crate::text::Quoted;
use cap_generated::Element;

/// Maps the listed values to their namesakes. The other arms must cover the rest.
macro_rules! same_names {
    ($value:expr, $from:ty => $to:ty: $($same:ident)+; $($other:ident => $result:expr,)+) => {{
        type From = $from;
        match $value {
            $(From::$same => <$to>::$same.into(),)+
            $(From::$other => $result,)+
        }
    }};
}

pub(super) fn to_v1dot1(alert: v1dot2::Alert, changes: &mut Vec<Change>) -> v1dot1::Alert {
    if alert.addresses.is_some() && alert.scope != v1dot2::Scope::Private {
        changes.push(Change::new(
            NeedsReview,
            Path::ALERT.child(Element::Addresses),
            "kept, but before 1.2 only Private alerts have addresses",
        ));
    }
    recast!(Alert: alert, v1dot2 { status, scope, references, info } => v1dot1 {
        status,
        scope,
        references,
        info: Path::ALERT.each(Element::Info, info).map(|(path, info)| info_to_v1dot1(info, path, changes)).collect(),
    })
}

fn info_to_v1dot1(info: v1dot2::Info, path: Path, changes: &mut Vec<Change>) -> v1dot1::Info {
    let mut lose = |kind, path, message| {
        changes.push(Change::new(kind, path, message));
        None
    };
    let response = |(path, response)| {
        same_names!(response, v1dot2::ResponseType => v1dot1::ResponseType: Shelter Evacuate Prepare Execute Monitor Assess None;
            Avoid => lose(Lost, path, "Avoid is dropped"),
            AllClear => lose(NeedsReview, path, "AllClear is dropped, so the alert may read as a live warning unless its text says otherwise"),
        )
    };
    let resource = |resource| recast!(Resource: resource, v1dot2 { mime_type, uri, deref_uri } => v1dot1 { mime_type: Some(mime_type), uri, deref_uri });
    recast!(Info: info, v1dot2 { categories, response_type, certainty, resources } => v1dot1 {
        categories,
        response_type: path.each(Element::ResponseType, response_type).filter_map(response).collect(),
        certainty,
        resources: resources.into_iter().map(resource).collect(),
    })
}

pub(super) fn to_v1dot0(alert: v1dot1::Alert, changes: &mut Vec<Change>) -> Result<v1dot0::Alert, DowngradeError> {
    const NO_DRAFT: &str = "CAP 1.0 has no status Draft, and any other would put the message into use; set the status to Test if that is meant";
    Ok(recast!(Alert: alert, v1dot1 { status, scope, references, info } => v1dot0 {
        status: same_names!(status, v1dot1::Status => v1dot0::Status: Actual Exercise System Test; Draft => return Err(DowngradeError(NO_DRAFT)),),
        password: None,
        scope: Some(scope),
        references: references.map(|references| references.into_iter().map(|reference| undated(reference, changes)).collect()),
        info: Path::ALERT.each(Element::Info, info).map(|(path, info)| info_to_v1dot0(info, path, changes)).collect(),
    }))
}

/// `identifier/sender` is ambiguous if the identifier holds a slash, so that one stays a triple.
fn undated(reference: v1dot1::Reference, changes: &mut Vec<Change>) -> v1dot0::Reference {
    if reference.identifier.contains('/') {
        return reference.into();
    }
    let message = format_args!("the reference to {} loses its time, {}", reference.identifier, reference.sent);
    changes.push(Change::new(Lost, Path::ALERT.child(Element::References), message));
    v1dot0::Reference { sent: None, ..reference.into() }
}

fn info_to_v1dot0(info: v1dot1::Info, path: Path, changes: &mut Vec<Change>) -> v1dot0::Info {
    let mut lose = |path, message: &str| changes.push(Change::new(Lost, path, message));
    for (path, name, _) in info.pairs(path).filter(|(_, name, _)| name.contains('=')) {
        lose(path, &format!("`=` in the name {} is written `%3D`", Quoted(name)));
    }
    for response in &info.response_type {
        lose(path.child(Element::ResponseType), &format!("{response} is dropped"));
    }
    recast!(Info: info, v1dot1 { categories, response_type: _, certainty, resources } => v1dot0 {
        categories: path.each(Element::Category, categories).map(|(path, category)| {
            same_names!(category, v1dot1::Category => v1dot0::Category: Geo Met Safety Security Rescue Fire Health Env Transport Infra Other;
                CBRNE => {
                    lose(path, "CBRNE becomes Other");
                    v1dot0::Category::Other
                },
            )
        }).collect(),
        certainty: same_names!(certainty, v1dot1::Certainty => v1dot0::Certainty: Likely Possible Unlikely Unknown;
            Observed => {
                lose(path.child(Element::Certainty), "Observed becomes Very Likely");
                v1dot0::Certainty::VeryLikely
            },
        ),
        resources: path.each(Element::Resource, resources).map(|(path, resource)| resource_to_v1dot0(resource, path, &mut lose)).collect(),
    })
}

fn resource_to_v1dot0(
    mut resource: v1dot1::Resource,
    path: Path,
    lose: &mut impl FnMut(Path, &str),
) -> v1dot0::Resource {
    if resource.deref_uri.is_some() {
        lose(path.child(Element::DerefUri), "the embedded file is dropped");
        if resource.uri.take_if(|uri| !uri.is_absolute()).is_some() {
            lose(path.child(Element::Uri), "the relative URI is dropped with the file that it named");
        }
    }
    recast!(Resource: resource, v1dot1 { mime_type, uri, deref_uri: _ } => v1dot0 { mime_type, uri })
}
