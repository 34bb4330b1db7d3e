//! What is well-formed XML, with libxml2 as the judge.

use crate::support::*;
use cap_validate::Reader;
use proptest::prelude::RngExt;
use proptest::test_runner::TestRunner;

const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;
const DOCTYPE: &str = r#"<!DOCTYPE alert PUBLIC "-//A//B" 'cap.dtd' [<!-- see [1]> --><?note a]>?>
  <!ELEMENT alert ((a|b)*, c?)+> <!ELEMENT a (#PCDATA|b)*> <!ELEMENT b EMPTY>
  <!ATTLIST b c CDATA "x>]&amp;" d (e|f) #IMPLIED g NOTATION (n) #FIXED 'n'> <!NOTATION n PUBLIC "n">]>"#;

fn with_prolog(prolog: &str) -> String {
    CLEAN.swap(DECLARATION, prolog)
}

#[test]
fn broken_markup_whose_meaning_is_clear_is_an_error_and_is_still_read() {
    let prologs = [
        r#"<?xmlversion="1.0"?>"#,
        r#"<?xml version="2.0"?>"#,
        "<?xml\tversion='1'?>",
        r#"<?xml version="1.0" standalone="maybe"?>"#,
        r#"<?xml version="1.0" encoding="8859"?>"#,
        "<?a:b?>",
        "<!DOCTYPE alert junk>",
        "<!DOCTYPE alert [<!ELEMENT alert (a|b,c)>]>",
        "<!DOCTYPE alert><!DOCTYPE alert>",
        "\u{FEFF}\u{FEFF}",
    ];
    let tags = ["<info xmlns:p=''>", "<info xmlns:xmlns='urn:a'>"].map(|tag| CLEAN.swap("<info>", tag));
    for xml in prologs.map(with_prolog).into_iter().chain(tags).chain([CLEAN.swap("</event>", "</:event>")]) {
        for reader in [Reader::new(), Reader::new().schema_only()] {
            let report = reader.check(xml.as_bytes());
            assert!(!report.conforms() && report.findings()[0].rule.starts_with("xml-"), "{xml}");
            assert_eq!(report.alert(), check(CLEAN).alert(), "{xml}");
        }
    }
}

#[test]
fn a_legal_prolog_conforms() {
    for prolog in
        [DOCTYPE, "<!DOCTYPE alert [<!-- no <!ENTITY here -->]>", "<?xml version = '1.1' standalone='no' ?><?a?>"]
    {
        assert_eq!(check(&with_prolog(prolog)).findings(), [], "{prolog}");
    }
}

#[test]
fn a_prefixed_xmlns_is_only_a_stray_attribute() {
    let report = check(&CLEAN.swap("<info>", "<info xmlns:p='urn:p' p:xmlns='urn:other'>"));
    assert_eq!(ids(report.findings()), ["schema-attribute"]);
    assert!(report.findings()[0].message.contains("`xmlns`"));
    assert_eq!(report.alert(), check(CLEAN).alert());
}

/// It does without a space after `DOCTYPE` and a digit after `1.`, which XML demands.
fn libxml2_overlooks(xml: &str) -> bool {
    let lacks_space = xml.split_once("<!DOCTYPE").is_some_and(|(_, rest)| !rest.starts_with([' ', '\t', '\r', '\n']));
    lacks_space || xml.contains("=\"1.\"") || xml.contains("='1.'")
}

#[test]
#[ignore = "needs xmllint"]
fn libxml2_agrees_on_mutated_documents() {
    const PIECES: &str = "< > / : ; & ' \" = ? ! - [ ] ( ) | , * # % x 1 . é \u{1} \u{FEFF} \u{FFFF} \t \n \r -- ]]> ?> <? <! \
        xml xmlns xmlns: :xmlns &amp; &#0; &#xD800; &#x110000; &#65; <!-- --> <![CDATA[ <a> </a> <a/> <!DOCTYPE";
    let alert = r#"<c:alert xmlns:c="urn:oasis:names:tc:emergency:cap:1.2" xmlns='urn:b' xml:lang="en"><?p q?><!-- r -->
        <c:note a='&lt;' c:b="2">s &amp; <![CDATA[t]]></c:note><u xmlns=""/></c:alert><!-- v --><?w?>"#;
    let seeds = [
        format!("<?xml version='1.0' standalone=\"yes\"?>{alert}"),
        format!("{DOCTYPE}<alert/>"),
        format!(
            "{DECLARATION}<alert xmlns='urn:oasis:names:tc:emergency:cap:1.2'>{}<sender>a</sender>{}</alert>",
            CLEAN.element("identifier"),
            ["sent", "status", "msgType", "scope"].map(|name| CLEAN.element(name)).concat()
        ),
    ];
    let pieces: Vec<&str> = PIECES.split(' ').chain([" ", "", "", ""]).collect();
    let mut runner = TestRunner::new(seeded(6000));
    let (cases, directory) = (runner.config().cases as usize, tempfile::tempdir().unwrap());
    let mut mutated = |case: usize| {
        let (mut xml, random) = (seeds[case % seeds.len()].clone(), runner.rng());
        for _ in 0..random.random_range(1..3) {
            let start = xml.floor_char_boundary(random.random_range(0..=xml.len()));
            let end = xml.ceil_char_boundary(start + [0, 0, 1, 2, 7][random.random_range(0..5)]);
            xml.replace_range(start..end, pieces[random.random_range(0..pieces.len())]);
        }
        xml
    };
    let documents: Vec<String> = (0..cases).map(&mut mutated).collect();
    let names: Vec<String> = (0..cases).map(|case| format!("{case}.xml")).collect();
    names.iter().zip(&documents).for_each(|(name, xml)| std::fs::write(directory.path().join(name), xml).unwrap());
    let mut complaints = std::collections::HashMap::<String, String>::new();
    for names in names.chunks(2000) {
        let mut xmllint = std::process::Command::new("xmllint");
        let output = xmllint.current_dir(&directory).args(["--noout", "--nonet"]).args(names).output().unwrap();
        for line in String::from_utf8_lossy(&output.stderr).lines() {
            // That a namespace is a URI is no constraint of XML or of its namespaces.
            if (line.contains("parser error") || line.contains("namespace error")) && !line.contains("URI") {
                complaints.entry(line.split(':').next().unwrap().to_owned()).or_insert(line.to_owned());
            }
        }
    }

    let (mut verdicts, mut disagreements) = ([0; 2], Vec::new());
    for (name, xml) in names.iter().zip(&documents) {
        let report = Reader::new().schema_only().check(xml.as_bytes());
        let is_about_xml =
            |rule: &str| (rule.starts_with("xml-") || rule == "entity-references") && rule != "xml-encoding-suspect";
        let ours = report.findings().iter().find(|finding| is_about_xml(finding.rule));
        // Another root element is refused before its markup is looked at.
        if ours.is_none() && ids(report.findings()) == ["not-cap"] {
            continue;
        }
        let is_unknown_encoding = ours.is_some_and(|finding| finding.message.contains("which is not known"));
        if !complaints.contains_key(name) && (is_unknown_encoding || libxml2_overlooks(xml)) {
            continue;
        }
        verdicts[usize::from(ours.is_some())] += 1;
        if ours.is_some() != complaints.contains_key(name) {
            disagreements.push(format!(
                "{xml:?}\n  we: {:?}\n  libxml2: {:?}",
                ours.map(ToString::to_string),
                complaints.get(name)
            ));
        }
    }
    assert!(disagreements.is_empty(), "{} cases:\n{}", disagreements.len(), disagreements.join("\n"));
    assert!(verdicts.iter().all(|count| *count > cases / 20), "{verdicts:?}");
}
