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
            (Some(("content", [parent])), found @ [_, ..]) if found.iter().all(|it| it.path.starts_with(parent)) => {}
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

/// Judged by the `jsonschema` package for Python.
#[test]
#[ignore = "needs python3-jsonschema"]
fn the_json_schema_accepts_what_is_written_and_no_broken_alert() {
    use proptest::strategy::{Strategy, ValueTree};
    const JUDGE: &str = "import json, sys, jsonschema
schema, *alerts = json.load(open(sys.argv[1]))
jsonschema.Draft202012Validator.check_schema(schema)
print(json.dumps([jsonschema.Draft202012Validator(schema).is_valid(alert) for alert in alerts]))";

    let mut runner = proptest::test_runner::TestRunner::new(crate::support::seeded(1));
    let arbitrary = (0..100).map(|_| crate::strategies::alert().new_tree(&mut runner).unwrap().current());
    let fixtures =
        FIXTURES.iter().filter(|fixture| fixture.fault.is_none()).map(|fixture| fixture.xml.parse().unwrap());
    let mut cases: Vec<_> = arbitrary.chain(fixtures).map(|alert: Alert| (alert.to_json(), true)).collect();
    let clean = crate::support::CLEAN.parse::<Alert>().unwrap().to_json();
    for (from, to) in [
        (r#""version":"1.2""#, r#""version":"1.0""#),
        (r#""Actual""#, r#""Real""#),
        (r#"["Met"]"#, r#""Met""#),
        (r#"["Met"]"#, "[]"),
        (r#""event":"Gale","#, ""),
        (r#""headline""#, r#""title""#),
        (r#""size":3"#, r#""size":"3""#),
        ("+02:00", "Z"),
    ] {
        let broken = crate::support::Edit::swap(clean.as_str(), from, to);
        cases.push((broken, false));
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    let alerts: Vec<_> = cases.iter().map(|(json, _)| json.as_str()).collect();
    std::fs::write(&file, format!("[{},{}]", cap_validate::JSON_SCHEMA, alerts.join(","))).unwrap();
    let output = std::process::Command::new("/usr/bin/python3").args(["-c", JUDGE]).arg(file.path()).output().unwrap();
    let verdicts: Vec<bool> = serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{output:?}"));
    assert_eq!(verdicts.len(), cases.len());
    cases.iter().zip(verdicts).for_each(|((json, is_valid), verdict)| assert_eq!(verdict, *is_valid, "{json}"));
}
