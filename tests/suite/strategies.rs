//! Arbitrary alerts, made through the public types.

use cap_validate::chrono::{self, FixedOffset};
use cap_validate::delimited_items::{Item, Items};
use cap_validate::id::Id;
use cap_validate::language::Language;
use cap_validate::v1dot2::*;
use cap_validate::{DateTime, Url, Version};
use proptest::collection::vec;
use proptest::option::of;
use proptest::prelude::*;
use proptest::sample::select;

pub fn text() -> impl Strategy<Value = String> {
    let pieces = &[
        "a",
        "Storm surge expected ",
        " ",
        "\n",
        "\r",
        "\r\n",
        "\t",
        "<",
        ">",
        "&",
        "&amp;",
        "]]>",
        "'",
        "é",
        "警報",
        "🌊",
        "=",
        "\u{85}",
        "，",
    ][..];
    vec(select(pieces), 1..6).prop_map(|pieces| pieces.concat())
}

fn id() -> impl Strategy<Value = Id> {
    vec(select(&["a", "7", "@", ".", ":", "/", ">", "\"", "é", ";"][..]), 1..6)
        .prop_map(|pieces| Id::new(pieces.concat()).unwrap())
}

fn time() -> impl Strategy<Value = DateTime> {
    let offset = prop_oneof![Just(0), (-56..=56).prop_map(|quarters| quarters * 900), -86_399..86_400];
    (prop_oneof![0..4_000_000_000_i64, -70_000_000_000..260_000_000_000_i64], offset).prop_map(|(seconds, offset)| {
        chrono::DateTime::from_timestamp(seconds, 5)
            .unwrap()
            .with_timezone(&FixedOffset::east_opt(offset).unwrap())
            .into()
    })
}

pub fn number(limit: f64) -> impl Strategy<Value = f64> {
    let rounded = (-limit..limit, 0..12)
        .prop_map(|(number, decimals)| format!("{number:.*}", decimals as usize).parse().unwrap());
    prop_oneof![4 => rounded, 2 => -limit..limit, 1 => -1e-5..1e-5, 1 => select(vec![0.0, -0.0, limit, -limit, 5e-324])]
}

fn point() -> impl Strategy<Value = Point> {
    (number(90.0), number(180.0)).prop_map(|pair| pair.try_into().unwrap())
}

fn map() -> impl Strategy<Value = Map> {
    vec((text(), text()), 0..3).prop_map(Map::from_iter)
}

fn items() -> impl Strategy<Value = Items> {
    vec(prop_oneof![9 => text(), 1 => Just(String::new())].prop_map(|text| Item::new(text).unwrap()), 1..3)
        .prop_map(Items::new)
}

fn url() -> impl Strategy<Value = Url> {
    select(&["https://example.org", "http://example.org:80/a b?c=d&e#f", "urn:x:é", "http://[::1]/%7E"][..])
        .prop_map(|url| url.parse().unwrap())
}

prop_compose! {
    fn area()(area_desc in text(), rings in vec(vec(point(), 3..6), 0..3), circles in vec((point(), number(1e4)), 0..2), geocode in map(),
        heights in of((number(1e15), of(number(1e5))))) -> Area {
        Area {
            area_desc,
            polygons: rings.into_iter().map(|ring| [&ring[..], &ring[..1]].concat().try_into().unwrap()).collect(),
            circles: circles.into_iter().map(|(center, radius)| Circle::new(center, radius.abs()).unwrap()).collect(),
            geocode,
            altitude: heights.map(|(low, high)| high.into_iter().try_fold(Altitude::new(low).unwrap(), Altitude::with_ceiling).unwrap()),
        }
    }
}

prop_compose! {
    fn resource()(resource_desc in text(), mime_type in text(), size in of(0..=i64::MAX as u64), uri in of(url()),
        content in of(vec(any::<u8>(), 1..200)), digest in of(any::<[u8; 20]>())) -> Resource {
        Resource { resource_desc, mime_type, size, uri: uri.map(Into::into), deref_uri: content.map(Into::into), digest: digest.map(Into::into) }
    }
}

prop_compose! {
    fn info()(
        (categories, response_type) in (vec(select(Category::ALL), 1..3), vec(select(ResponseType::ALL), 0..3)),
        (urgency, severity, certainty) in (select(Urgency::ALL), select(Severity::ALL), select(Certainty::ALL)),
        (language, event, web) in (select(&["", "en-US", "es-419", "zh-Hant-TW"][..]), text(), of(url())),
        [audience, sender_name, headline, description, instruction, contact] in proptest::array::uniform6(of(text())),
        [effective, onset, expires] in proptest::array::uniform3(of(time())),
        (event_codes, parameters, resources, areas) in (map(), map(), vec(resource(), 0..2), vec(area(), 0..3)),
    ) -> Info {
        let language = language.parse::<Language>().unwrap();
        Info {
            language, categories, event, response_type, urgency, severity, certainty, audience, event_codes, effective, onset, expires,
            sender_name, headline, description, instruction, web, contact, parameters, resources, areas,
        }
    }
}

prop_compose! {
    pub fn latest()(
        (identifier, sender, sent) in (id(), id(), time()),
        (status, message_type, scope) in (select(Status::ALL), select(MessageType::ALL), select(Scope::ALL)),
        [source, restriction, note] in proptest::array::uniform3(of(text())),
        (addresses, incidents, codes) in (of(items()), of(items()), vec(text(), 0..3)),
        references in of(vec((id(), id(), time()), 1..3)),
        info in vec(info(), 0..3),
    ) -> Alert {
        let references = references.map(|list| list.into_iter().map(|(sender, identifier, sent)| Reference { sender, identifier, sent }).collect());
        Alert { identifier, sender, sent, status, message_type, source, scope, restriction, addresses, codes, note, references, incidents, info }
    }
}

/// An alert of any version. A 1.0 one has been through XML, which respells `=` in a name.
pub fn alert() -> impl Strategy<Value = cap_validate::Alert> {
    (latest(), select(&Version::ALL[..])).prop_filter_map("a Draft has no 1.0 form", |(alert, version)| {
        let alert = cap_validate::Alert::from(alert).into_version(version).ok()?.alert;
        Some(if version == Version::V1dot0 { alert.to_string().parse().unwrap() } else { alert })
    })
}
