//! The generated readers and writers against the fixtures, each other and libxml2.

mod libxml2;
mod mutants;
mod readers;
mod types;

/// Fails with the first few of `problems`, since one cause can have thousands.
#[track_caller]
fn assert_none(problems: Vec<String>) {
    assert!(problems.is_empty(), "{} problems:\n{}", problems.len(), problems[..problems.len().min(20)].join("\n"));
}
