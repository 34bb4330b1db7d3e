//! CAP 1.0 to 1.1 to 1.2.

use super::ChangeKind::{Defaulted, Lost, NeedsReview};
use crate::findings::path::Path;
use crate::meaning::convert::{Change, UNKNOWN_MIME_TYPE, recast};
use crate::model::{v1dot0, v1dot1, v1dot2};
use cap_generated::Element;

pub(super) fn to_v1dot1(alert: v1dot0::Alert, changes: &mut Vec<Change>) -> v1dot1::Alert {
    let at = |element| Path::ALERT.child(element);
    if alert.password.is_some() {
        changes.push(Change::new(Lost, at(Element::Password), "later versions have no password"));
    }
    let implied_scope = match (&alert.addresses, &alert.restriction) {
        (Some(_), _) => v1dot1::Scope::Private,
        (_, Some(_)) => v1dot1::Scope::Restricted,
        _ => v1dot1::Scope::Public,
    };
    if alert.scope.is_none() {
        changes.push(Change::new(
            Defaulted,
            at(Element::Scope),
            format_args!("there is no scope, so it is taken to be {implied_scope}"),
        ));
    }
    recast!(Alert: alert, v1dot0 { status, password: _, scope, references, info } => v1dot1 {
        status: status.into(),
        scope: scope.unwrap_or(implied_scope),
        references: references.and_then(|references| dated(references, changes)),
        info: Path::ALERT.each(Element::Info, info).map(|(path, info)| info_to_v1dot1(info, path, changes)).collect(),
    })
}

fn dated(references: v1dot0::References, changes: &mut Vec<Change>) -> Option<v1dot1::References> {
    let mut kept = v1dot1::References::default();
    for v1dot0::Reference { sender, identifier, sent } in references {
        match sent {
            Some(sent) => kept.push(v1dot1::Reference { sender, identifier, sent }),
            None => {
                let message = format_args!(
                    "the reference to {identifier} from {sender} is dropped: later versions need the time it was sent"
                );
                changes.push(Change::new(Lost, Path::ALERT.child(Element::References), message));
            }
        }
    }
    (!kept.is_empty()).then_some(kept)
}

fn info_to_v1dot1(mut info: v1dot0::Info, path: Path, changes: &mut Vec<Change>) -> v1dot1::Info {
    if info.categories.is_empty() {
        info.categories.push(v1dot0::Category::Other);
        changes.push(Change::new(Defaulted, path.child(Element::Category), "there is no category, so it is Other"));
    }
    for (path, ..) in info.pairs(path).filter(|(_, name, _)| name.is_empty()) {
        changes.push(Change::new(Defaulted, path, "the value has no name, so `valueName` is empty"));
    }
    if info.certainty == v1dot0::Certainty::VeryLikely {
        changes.push(Change::new(Lost, path.child(Element::Certainty), "Very Likely becomes Likely"));
    }
    recast!(Info: info, v1dot0 { categories, certainty, resources } => v1dot1 {
        categories: categories.into_iter().map(Into::into).collect(),
        response_type: Vec::new(),
        certainty: match certainty {
            v1dot0::Certainty::VeryLikely | v1dot0::Certainty::Likely => v1dot1::Certainty::Likely,
            v1dot0::Certainty::Possible => v1dot1::Certainty::Possible,
            v1dot0::Certainty::Unlikely => v1dot1::Certainty::Unlikely,
            v1dot0::Certainty::Unknown => v1dot1::Certainty::Unknown,
        },
        resources: resources.into_iter().map(Into::into).collect(),
    })
}

impl From<v1dot0::Resource> for v1dot1::Resource {
    fn from(resource: v1dot0::Resource) -> Self {
        recast!(Resource: resource, v1dot0 { mime_type, uri } => v1dot1 { mime_type, uri, deref_uri: None })
    }
}

pub(super) fn to_v1dot2(alert: v1dot1::Alert, changes: &mut Vec<Change>) -> v1dot2::Alert {
    if alert.scope == v1dot1::Scope::Private && alert.addresses.is_none() {
        changes.push(Change::new(
            NeedsReview,
            Path::ALERT.child(Element::Addresses),
            "a Private alert without addresses does not conform to CAP 1.2",
        ));
    }
    for (path, info) in Path::ALERT.each(Element::Info, &alert.info) {
        for (path, _) in
            path.each(Element::Resource, &info.resources).filter(|(_, resource)| resource.mime_type.is_none())
        {
            changes.push(Change::new(
                Defaulted,
                path.child(Element::MimeType),
                format_args!("there is no media type, so it is {UNKNOWN_MIME_TYPE}"),
            ));
        }
    }
    recast!(Alert: alert, v1dot1 { status, scope, references, info } => v1dot2 {
        status,
        scope,
        references,
        info: info.into_iter().map(Into::into).collect(),
    })
}

impl From<v1dot1::Info> for v1dot2::Info {
    fn from(info: v1dot1::Info) -> Self {
        recast!(Info: info, v1dot1 { categories, response_type, certainty, resources } => v1dot2 {
            categories,
            response_type: response_type.into_iter().map(Into::into).collect(),
            certainty,
            resources: resources.into_iter().map(Into::into).collect(),
        })
    }
}

impl From<v1dot1::Resource> for v1dot2::Resource {
    fn from(resource: v1dot1::Resource) -> Self {
        recast!(Resource: resource, v1dot1 { mime_type, uri, deref_uri } => v1dot2 {
            mime_type: mime_type.unwrap_or_else(|| UNKNOWN_MIME_TYPE.to_owned()),
            uri,
            deref_uri,
        })
    }
}

macro_rules! from {
    ($($old:ty => $new:ty: |$value:ident| $convert:expr,)+) => {$(
        impl From<$old> for $new {
            fn from($value: $old) -> Self {
                $convert
            }
        }
    )+};
}

from! {
    v1dot0::Alert => v1dot1::Alert: |alert| to_v1dot1(alert, &mut Vec::new()),
    v1dot1::Alert => v1dot2::Alert: |alert| to_v1dot2(alert, &mut Vec::new()),
    v1dot0::Alert => v1dot2::Alert: |alert| v1dot1::Alert::from(alert).into(),
    v1dot0::Info => v1dot1::Info: |info| info_to_v1dot1(info, Path::ALERT, &mut Vec::new()),
    v1dot0::Info => v1dot2::Info: |info| v1dot1::Info::from(info).into(),
    v1dot0::Resource => v1dot2::Resource: |resource| v1dot1::Resource::from(resource).into(),
}
