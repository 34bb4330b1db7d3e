//! Whatever can be built is written schema-valid and read back the same, in every format.

use crate::strategies::{alert, latest, number};
use crate::support::*;
use cap_validate::geo::{Circle, Point, Polygon};
use cap_validate::prost::Message;
use cap_validate::{Alert, Version, protobuf};
use proptest::prelude::*;
use proptest::string::string_regex;

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn through_xml(alert in alert()) {
        let xml = alert.to_string();
        assert_schema_valid(&xml);
        prop_assert_eq!(&Alert::from_bytes(xml.as_bytes()).unwrap(), &alert);
        // Equality of times and languages overlooks their spelling.
        prop_assert_eq!(xml.parse::<Alert>().unwrap().to_string(), xml);
    }

    #[test]
    fn through_protobuf(alert in alert()) {
        let message = protobuf::Alert::from(alert.clone());
        prop_assert_eq!(alert.to_protobuf(), message.encode_to_vec());
        prop_assert_eq!(Alert::from_protobuf(&alert.to_protobuf()).unwrap().to_string(), alert.to_string());
        prop_assert_eq!(Alert::try_from(message).unwrap(), alert);
    }

    #[test]
    fn through_json(alert in alert()) {
        prop_assert_eq!(Alert::from_json(alert.to_json()).unwrap().to_string(), alert.to_string());
    }

    #[test]
    fn an_upgrade_is_schema_valid(alert in alert()) {
        let upgraded = alert.into_latest();
        assert_schema_valid(&upgraded.to_string());
        prop_assert_eq!(upgraded.to_string().parse::<Alert>().unwrap().into_latest(), upgraded);
    }

    #[test]
    fn a_downgrade_that_reports_no_change_made_none(alert in latest(), version in proptest::sample::select(&Version::ALL[..2])) {
        if let Ok(down) = Alert::from(alert.clone()).into_version(version) {
            let back = down.alert.to_string().parse::<Alert>().unwrap().into_latest();
            prop_assert!(back == alert || !down.changes.is_empty());
        }
    }

    #[test]
    fn geojson_has_a_feature_for_each_area(alert in latest()) {
        let expected: usize = alert.info.iter().map(|info| info.areas.len().max(1)).sum();
        prop_assert_eq!(alert.to_geojson()["features"].as_array().unwrap().len(), expected);
    }
}

proptest! {
    #![proptest_config(seeded(5000))]

    #[test]
    fn numbers_are_written_as_the_standard_library_writes_them(latitude in number(90.0), longitude in number(180.0), radius in number(1e18)) {
        let circle = Circle::new(Point::new(latitude, longitude).unwrap(), radius.abs()).unwrap();
        let written = circle.to_string();
        prop_assert_eq!(written.len(), format!("{latitude},{longitude} {}", radius.abs()).len());
        prop_assert_eq!(written.parse::<Circle>().unwrap(), circle);
    }

    #[test]
    fn numbers_are_read_to_the_last_bit(text in string_regex("[-+]?[0-8]?[0-9]?\\.[0-9]{1,22}|-?0{0,20}[0-8]?[0-9]\\.?").unwrap()) {
        let ring: Polygon = format!("{text},{text} 1,1 2,2 {text},{text}").parse().unwrap();
        prop_assert_eq!(ring.points()[0].latitude().to_bits(), text.parse::<f64>().unwrap().to_bits());
    }
}

/// Our own schema check could share a mistake with our writer, so libxml2 is asked as well.
#[test]
#[ignore = "needs xmllint"]
fn libxml2_accepts_what_is_written_and_agrees_on_the_fixtures() {
    use proptest::strategy::ValueTree;
    let directory = tempfile::tempdir().unwrap();
    let mut runner = proptest::test_runner::TestRunner::new(seeded(1));
    let written = (0..300)
        .map(|_| alert().new_tree(&mut runner).unwrap().current())
        .map(|alert| (alert.xml_namespace(), alert.to_string(), true));
    let fixtures = cap_workspace::FIXTURES
        .iter()
        .map(|fixture| (fixture.namespace, fixture.xml.to_owned(), fixture.fault.is_none()));
    let mut disagreements = Vec::new();
    for (namespace, xml, is_valid) in written.chain(fixtures) {
        let (file, schema) =
            (directory.path().join("alert.xml"), format!("schemas/cap1{}.xsd", &namespace[namespace.len() - 1..]));
        std::fs::write(&file, &xml).unwrap();
        let output =
            std::process::Command::new("xmllint").args(["--noout", "--schema", &schema]).arg(&file).output().unwrap();
        // libxml2 lets `info` follow an element that the wildcard matched, which XML Schema does not.
        if output.status.success() != is_valid && !xml.contains("</any><info>") {
            disagreements.push((xml, String::from_utf8_lossy(&output.stderr).into_owned()));
        }
    }
    assert_eq!(disagreements, []);
}
