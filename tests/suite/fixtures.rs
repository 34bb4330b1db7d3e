//! Every document that the generator derives from the schemas gives its expected result.

use crate::support::assert_schema_valid;
use cap_validate::{Alert, Level, Policy, Reader};
use cap_workspace::FIXTURES;

#[test]
fn each_fixture_has_exactly_its_schema_fault() {
    for fixture in FIXTURES {
        let report = Reader::new().schema_only().check(fixture.xml);
        assert_eq!(report.version().unwrap().xml_namespace(), fixture.namespace);
        match (fixture.fault, report.findings()) {
            (None, []) => {}
            (Some((kind, paths)), [found])
                if found.rule == format!("schema-{kind}") && paths.contains(&found.path.as_str()) => {}
            (expected, found) => panic!("{}: expected {expected:?}, found {found:#?}", fixture.name),
        }
    }
}

#[test]
fn the_full_check_reports_each_fault_once() {
    for fixture in FIXTURES {
        let report = Reader::new().allow("signature-enveloped").check(fixture.xml);
        let errors: Vec<_> = report.findings().iter().filter(|finding| finding.level == Level::Error).collect();
        assert_eq!(errors.len(), usize::from(fixture.fault.is_some()), "{}: {errors:#?}", fixture.name);
    }
}

#[test]
fn valid_fixtures_survive_every_format_and_the_upgrade() {
    for fixture in FIXTURES.iter().filter(|fixture| fixture.fault.is_none()) {
        let alert: Alert = fixture.xml.parse().expect(fixture.name);
        assert_eq!(alert.to_string().parse::<Alert>().unwrap(), alert);
        assert_eq!(Alert::from_json(alert.to_json()).unwrap(), alert);
        assert_eq!(Alert::from_protobuf(&alert.to_protobuf()).unwrap(), alert);
        assert_schema_valid(&alert.into_latest().to_string());
    }
}

#[test]
fn no_element_of_a_maximal_fixture_is_dropped() {
    let tags = |xml: &str| -> Vec<String> {
        let tags = xml.split('<').skip(1).map(|rest| rest.split(['>', ' ']).next().unwrap().to_owned());
        tags.filter(|tag| !["?xml", "any", "/any"].contains(&tag.as_str())).collect()
    };
    let maximal: Vec<_> = FIXTURES.iter().filter(|fixture| fixture.name.ends_with("maximal")).collect();
    assert_eq!(maximal.len(), 3);
    for fixture in maximal {
        assert_eq!(tags(&fixture.xml.parse::<Alert>().unwrap().to_string()), tags(fixture.xml));
    }
}

#[test]
fn whatever_salvage_reads_is_written_schema_valid() {
    let salvaged: Vec<_> =
        FIXTURES.iter().filter_map(|fixture| Reader::new().policy(Policy::Salvage).read(fixture.xml).ok()).collect();
    assert!(salvaged.len() > FIXTURES.len() * 3 / 4);
    salvaged.iter().for_each(|alert| assert_schema_valid(&alert.to_string()));
}

#[test]
fn every_version_has_every_kind_of_fixture() {
    for version in cap_validate::Version::ALL {
        for kind in ["missing", "repeated", "order", "enum", "type"] {
            assert!(FIXTURES.iter().any(|fixture| fixture.namespace == version.xml_namespace()
                && fixture.fault.is_some_and(|fault| fault.0 == kind)));
        }
    }
    assert!(FIXTURES.iter().any(|fixture| fixture.fault.is_some_and(|fault| fault.0 == "pattern")));
}
