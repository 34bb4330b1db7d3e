//! libxml2 as the judge.

use crate::{assert_none, mutants};
use cap_constructs::{Subject, subjects};
use std::path::{Path, PathBuf};
use std::process::Command;

/// What xmllint says is wrong with each document, which is nothing if it is valid.
fn complaints(schema: &str, documents: &[(String, bool)]) -> Vec<Vec<String>> {
    let directory = tempfile::tempdir().unwrap();
    let files: Vec<_> = (0..documents.len()).map(|index| directory.path().join(index.to_string())).collect();
    files.iter().zip(documents).for_each(|(file, (xml, _))| std::fs::write(file, xml).unwrap());
    let output = Command::new("xmllint").args(["--noout", "--nonet", "--schema", schema]).args(files).output().unwrap();
    let (report, mut found, mut judged) =
        (String::from_utf8_lossy(&output.stderr), vec![Vec::new(); documents.len()], 0);
    for message in report.split(&format!("{}/", directory.path().display())).skip(1) {
        let (index, text) = message.split_once([':', ' ']).unwrap();
        judged += usize::from(["validates\n", "fails to validate\n"].contains(&text));
        found[index.parse::<usize>().unwrap()]
            .extend(text.split_once("validity error : ").map(|(_, it)| it.trim().to_owned()));
    }
    assert_eq!(judged, documents.len(), "{schema}: {report}");
    found
}

/// Where libxml2 2.9 is the one that departs from XML Schema.
fn departure(xml: &str, ours: &[(&str, String, String)], theirs: &[String]) -> Option<&'static str> {
    let is_about_padding = |complaint: &String| {
        let value =
            complaint.split_once(": '").and_then(|(_, rest)| rest.split_once("' is not a valid value of the atomic"));
        value.is_some_and(|(value, _)| value != value.trim())
    };
    let is_about_spelling = |complaint: &String| complaint.contains("does not match the fixed value constraint 'true'");
    // The written schemas keep clear of this one, so their counts are held to libxml2's verdict.
    let is_about_a_count = |complaint: &String| {
        let pattern = complaint.split_once("is not accepted by the pattern").map_or("", |(_, pattern)| pattern);
        xml.contains("urn:example:random") && pattern.contains('{')
    };
    let has_no_base64_symbol = |words: &str| {
        let value = words.strip_suffix(", expected an xs:base64Binary").and_then(|found| found.rsplit('`').nth(1));
        value.is_some_and(|value| value.contains(|c: char| !c.is_ascii_alphanumeric() && !"+/= ".contains(c)))
    };
    let is_structure = |kind: &str| ["missing", "repeated", "order"].contains(&kind);
    if ours.is_empty() && theirs.iter().all(is_about_padding) {
        Some("refuses white space around a date, time, duration or sized integer")
    } else if ours.is_empty() && theirs.iter().all(|it| is_about_padding(it) || is_about_spelling(it)) {
        Some("compares an element with its fixed value by spelling")
    } else if theirs.is_empty() && ours.iter().all(|(_, _, words)| has_no_base64_symbol(words)) {
        Some("skips characters that base64 does not have")
    } else if theirs.is_empty()
        && ours.iter().all(|(_, path, words)| path.contains("NMTOKENS") && words.ends_with("1 item"))
    {
        Some("takes an empty xs:NMTOKENS")
    } else if ours.is_empty() && theirs.iter().all(|it| is_about_padding(it) || is_about_a_count(it)) {
        Some("misses a match where a counted part of a pattern overlaps its neighbour")
    } else if theirs.is_empty()
        && ours.iter().all(|(kind, ..)| is_structure(kind))
        && xml.contains("urn:example:elsewhere")
    {
        Some("loses its place after an element that a wildcard matched")
    } else {
        None
    }
}

/// The documents on which libxml2 does not give the verdict that is beside each, for no known reason.
fn disagreements(subject: &Subject, documents: &[(String, bool)]) -> Vec<String> {
    let (name, mut unexplained, mut departures) =
        (Path::new(subject.file).file_name().unwrap().display(), Vec::new(), 0);
    for ((xml, is_valid), theirs) in documents.iter().zip(complaints(subject.file, documents)) {
        if *is_valid != theirs.is_empty() {
            let ours = (subject.run)(xml).faults;
            match departure(xml, &ours, &theirs) {
                Some(reason) => {
                    departures += 1;
                    println!("{name}: libxml2 {reason}");
                }
                None => unexplained.push(format!("{name} {ours:?} {theirs:?}\n    {xml:?}")),
            }
        }
    }
    println!("{name}: {} documents, {departures} departures", documents.len());
    unexplained
}

#[test]
#[ignore = "needs xmllint"]
fn libxml2_gives_each_fixture_its_verdict() {
    let each = |subject: &Subject| {
        disagreements(
            subject,
            &subject.cases.iter().map(|case| (case.xml.to_owned(), case.fault.is_none())).collect::<Vec<_>>(),
        )
    };
    assert_none(subjects().iter().flat_map(each).collect());
}

#[test]
#[ignore = "needs xmllint"]
fn libxml2_agrees_on_the_mutants_and_accepts_what_is_written() {
    let each = |subject: &Subject| {
        let mut documents = Vec::new();
        for xml in mutants::of(subject) {
            let outcome = (subject.run)(&xml);
            documents.push((xml, outcome.faults.is_empty()));
            documents.extend(outcome.faults.is_empty().then_some((outcome.written, true)));
        }
        disagreements(subject, &documents)
    };
    assert_none(subjects().iter().flat_map(each).collect());
}

#[test]
#[ignore = "needs xmllint, EDXL-DE in CAP_EDXL_DIR and public alerts in CAP_CORPUS_DIR"]
fn corpus_envelopes_get_libxml2s_verdict() {
    let subject = subjects().into_iter().find(|subject| subject.set == "edxl").expect("CAP_EDXL_DIR");
    let (mut directories, mut documents) = (vec![PathBuf::from(std::env::var("CAP_CORPUS_DIR").unwrap())], Vec::new());
    while let Some(directory) = directories.pop() {
        for path in std::fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path()) {
            match std::fs::read_to_string(&path) {
                Ok(xml) if xml.contains("EDXLDistribution") => {
                    let outcome = (subject.run)(&xml);
                    println!("{}: {:?}, fast reader {:?}", path.display(), outcome.faults, outcome.fast_agrees);
                    assert!(outcome.fast_agrees != Some(false) && (outcome.reads_back || !outcome.faults.is_empty()));
                    documents.push((xml, outcome.faults.is_empty()));
                    documents.extend(outcome.faults.is_empty().then_some((outcome.written, true)));
                }
                _ => directories.extend(path.is_dir().then_some(path)),
            }
        }
    }
    assert!(!documents.is_empty());
    assert_none(disagreements(&subject, &documents));
}
