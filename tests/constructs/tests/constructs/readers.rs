//! Each fixture gives its verdict, and the two readers and the writer agree.

use crate::{assert_none, mutants};
use cap_constructs::subjects;

#[test]
fn each_fixture_has_exactly_its_fault() {
    let mut problems = Vec::new();
    for subject in subjects() {
        for case in &subject.cases {
            let faults = (subject.run)(case.xml).faults;
            let is_right = match (case.fault, &faults[..]) {
                (None, faults) => faults.is_empty(),
                (Some(("content", [parent])), [_, ..]) => faults.iter().all(|(_, path, _)| path.starts_with(parent)),
                (Some((kind, paths)), [(found, path, _)]) => kind == *found && paths.contains(&path.as_str()),
                _ => false,
            };
            problems
                .extend((!is_right).then(|| format!("{:?}: expected {:?}, found {faults:?}", case.name, case.fault)));
        }
    }
    assert_none(problems);
}

#[test]
fn every_set_has_every_kind_of_fixture() {
    for set in ["written", "random"] {
        let cases: Vec<_> =
            subjects().into_iter().filter(|subject| subject.set == set).flat_map(|subject| subject.cases).collect();
        for kind in ["valid", "missing", "repeated", "order", "content", "attribute", "enum", "type", "pattern"] {
            assert!(cases.iter().any(|case| case.fault.map_or("valid", |(kind, _)| kind) == kind), "{set} {kind}");
        }
    }
}

#[test]
fn the_fast_reader_takes_each_valid_fixture() {
    let mut problems = Vec::new();
    for subject in subjects() {
        let valid = subject.cases.iter().filter(|case| case.fault.is_none());
        problems.extend(
            valid
                .filter(|case| (subject.run)(case.xml).fast_agrees != Some(true))
                .map(|case| format!("{:?}", case.name)),
        );
    }
    assert_none(problems);
}

#[test]
fn the_readers_agree_and_what_is_valid_is_written_so() {
    let (mut problems, mut verdicts) = (Vec::new(), [0; 2]);
    for subject in subjects() {
        for xml in subject.cases.iter().map(|case| case.xml.to_owned()).chain(mutants::of(&subject)) {
            let outcome = (subject.run)(&xml);
            let is_valid = outcome.faults.is_empty();
            verdicts[usize::from(is_valid)] += 1;
            let is_kept = !is_valid || (outcome.reads_back && (subject.run)(&outcome.written).faults.is_empty());
            problems.extend((outcome.fast_agrees == Some(false) || !is_kept).then(|| format!("{xml}\n{outcome:?}")));
        }
    }
    assert_none(problems);
    assert!(verdicts.iter().all(|count| *count > 1000), "{verdicts:?}");
}
