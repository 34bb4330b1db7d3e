//! Protobuf bytes mean the same alert here and in oasiscap 0.2.0.

use crate::support::*;
use cap_validate::{Alert, Version};
use oasiscap_prost::Message;

fn assert_interchangeable(xml: &str) {
    assert_same(xml.parse().unwrap(), xml.parse().unwrap());
}

fn assert_same(ours: Alert, theirs: oasiscap::Alert) {
    let their_bytes = oasiscap::protobuf::Alert::from(theirs.clone()).encode_to_vec();
    assert_eq!(Alert::from_protobuf(&their_bytes).unwrap(), ours);
    let our_message = oasiscap::protobuf::Alert::decode(ours.to_protobuf().as_slice()).unwrap();
    assert_eq!(oasiscap::Alert::try_from(our_message).unwrap(), theirs);
}

#[test]
fn protobuf_goes_both_ways() {
    let full = CLEAN.after(
        "scope",
        &format!(r#"<addresses>a "b c"</addresses><code>x</code><references>{EARLIER} {EARLIER}</references>"#),
    );
    let full =
        full.add("uri", "derefUri", "YWJj").add("derefUri", "digest", "a9993e364706816aba3e25717850c26c9cd0d89d");
    let full = full.add("polygon", "circle", "1.5,-2 3").add("geocode", "altitude", "10");
    let samples = samples();
    for xml in Version::ALL.map(clean).iter().chain([&full, &samples[0], &samples[2]]) {
        assert_interchangeable(xml);
    }
}

#[test]
fn every_enum_value_has_the_same_number() {
    use cap_validate::v1dot2::*;
    let mut values: Vec<(&str, &str)> = Vec::new();
    values.extend(Status::ALL.iter().map(|value| ("status", value.name())));
    values.extend(MessageType::ALL.iter().map(|value| ("msgType", value.name())));
    values.extend(Scope::ALL.iter().map(|value| ("scope", value.name())));
    values.extend(Category::ALL.iter().map(|value| ("category", value.name())));
    values.extend(ResponseType::ALL.iter().map(|value| ("responseType", value.name())));
    values.extend(Urgency::ALL.iter().map(|value| ("urgency", value.name())));
    values.extend(Severity::ALL.iter().map(|value| ("severity", value.name())));
    values.extend(Certainty::ALL.iter().map(|value| ("certainty", value.name())));
    values.into_iter().for_each(|(element, value)| assert_interchangeable(&CLEAN.set(element, value)));
}

/// oasiscap's XML reader loses the ceiling, so it is set by hand.
#[test]
fn a_ceiling_goes_both_ways() {
    let xml = CLEAN.add("geocode", "altitude", "10").add("altitude", "ceiling", "20.5");
    let mut theirs: oasiscap::v1dot2::Alert = xml.parse().unwrap();
    theirs.info[0].areas[0].ceiling = Some(20.5);
    assert_same(xml.parse().unwrap(), theirs.into());
}
