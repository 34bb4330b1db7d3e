//! Holds a binary's help against a `command-line.txt`. The tests of `cap` and `cap-feed` share it.

use std::process::Command;

/// The lines of `released` that the binary no longer offers.
///
/// A line is `BINARY [SUBCOMMAND]: WORD…`, and one entry of that help must have all its words.
pub fn missing<'a>(binary: &str, released: &'a str) -> Vec<&'a str> {
    let is_offered = |line: &str| {
        let (command, words) = line.split_once(": ").unwrap();
        let mut help = Command::new(binary);
        help.args(command.split(' ').skip(1)).arg("-h").env("NO_COLOR", "1");
        let help = String::from_utf8(help.output().unwrap().stdout).unwrap();
        entries(&help).iter().any(|entry| words.split(' ').all(|word| has(entry, word)))
    };
    released.lines().filter(|line| !is_offered(line)).collect()
}

/// One line for each subcommand, argument and flag.
fn entries(help: &str) -> Vec<String> {
    let mut entries: Vec<String> = Vec::new();
    for line in help.lines().filter(|line| line.starts_with("  ")) {
        match entries.last_mut() {
            // Only a description is indented this far.
            Some(entry) if line.starts_with("        ") => entry.push_str(line),
            _ => entries.push(line.trim_start().to_owned()),
        }
    }
    entries
}

/// Looks in an entry's names and brackets, and not in its prose, which may outlive a value.
fn has(entry: &str, word: &str) -> bool {
    let (head, description) = entry.split_once("  ").unwrap_or((entry, ""));
    let brackets = description.split('[').skip(1).filter_map(|rest| rest.split(']').next());
    let mut names = std::iter::once(head).chain(brackets).flat_map(|text| text.split([' ', ',', '=']));
    // An argument may come to take several values.
    names.any(|name| name == word || name.strip_suffix("...") == Some(word))
}
