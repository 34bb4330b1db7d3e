//! What scripts that call the released `cap` rely on.

#[path = "../../tests/released/help.rs"]
mod help;

use std::fs;
use std::path::Path;
use std::process::Command;

const CAP: &str = env!("CARGO_BIN_EXE_cap");

fn released(name: &str) -> String {
    fs::read_to_string(Path::new("../tests/released").join(name)).unwrap()
}

/// The standard output of a run that must succeed.
fn cap(arguments: &[&str]) -> String {
    let output = Command::new(CAP).args(arguments).env("NO_COLOR", "1").output().unwrap();
    assert!(output.status.success(), "{arguments:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn every_released_subcommand_flag_and_value_remains() {
    let released = released("command-line.txt");
    let missing = help::missing(CAP, &released);
    assert!(missing.is_empty(), "{missing:#?}");
}

#[test]
fn a_subcommand_flag_or_value_that_is_gone_would_be_noticed() {
    // "each" is a word of that flag's description, and `--to` is a flag of another subcommand.
    let gone = ["cap: publish", "cap publish: --to", "cap validate: --to", "cap validate: --format each"];
    assert_eq!(help::missing(CAP, &gone.join("\n")), gone);
}

#[test]
fn every_released_rule_id_can_be_allowed() {
    let rules = released("rules.txt").lines().collect::<Vec<_>>().join(",");
    assert!(cap(&["validate", "--allow", &rules, "../samples/earthquake.xml"]).contains("1 of 1 alert"));
}

#[test]
fn released_json_converts_to_the_xml_that_the_release_wrote() {
    for line in released("findings.txt").lines() {
        let name = line.split(' ').next().unwrap();
        let xml = cap(&["convert", "--to", "xml", &format!("../tests/released/alerts/{name}.json")]);
        assert_eq!(xml, released(&format!("alerts/{name}.xml")), "{name}");
    }
}
