//! What the first release wrote and named, from `tests/released/`.

use crate::support::ids;
use cap_validate::profile::Builtin;
use cap_validate::{Alert, Input, Reader, Rule};
use serde_json::Value;

fn released(name: &str) -> String {
    std::fs::read_to_string(format!("tests/released/{name}")).unwrap()
}

#[test]
fn every_released_rule_id_remains() {
    let rules = released("rules.txt");
    let missing: Vec<_> = rules.lines().filter(|id| Rule::find(id).is_none()).collect();
    assert!(missing.is_empty(), "{missing:?}");
}

#[test]
fn every_released_profile_name_remains() {
    for (name, profile) in [
        ("ipaws", Builtin::Ipaws),
        ("wea", Builtin::Wea),
        ("eas", Builtin::Eas),
        ("nwem", Builtin::Nwem),
        ("cap-cp", Builtin::CapCp),
        ("cap-au", Builtin::CapAu),
        ("google", Builtin::Google),
        ("auto", Builtin::Auto),
    ] {
        assert_eq!(Builtin::from_name(name), Some(profile));
    }
}

#[test]
fn released_json_and_xml_are_read_whole_and_written_alike() {
    let value = |json: &str| serde_json::from_str::<Value>(json).unwrap();
    for line in released("findings.txt").lines() {
        let name = line.split(' ').next().unwrap();
        let (json, xml) = (released(&format!("alerts/{name}.json")), released(&format!("alerts/{name}.xml")));
        let alert = Alert::from_json(&json).unwrap_or_else(|error| panic!("{name}: {error}"));
        assert_eq!(alert.to_string(), xml, "{name}");
        assert_eq!(value(&alert.to_json()), value(&json), "{name}");
        assert_eq!(serde_json::from_str::<Alert>(&json).unwrap(), alert, "{name}");
        assert_eq!(xml.parse::<Alert>().unwrap(), alert, "{name}");
    }
}

#[test]
fn released_json_keeps_its_findings_under_their_ids() {
    for line in released("findings.txt").lines() {
        let mut words = line.split(' ');
        let name = words.next().unwrap();
        let json = released(&format!("alerts/{name}.json"));
        let found = ids(Reader::new().check(Input::Json(json.as_bytes())).findings());
        for rule in words {
            assert!(found.contains(&rule), "{name} has {found:?}, without {rule}");
        }
    }
}
