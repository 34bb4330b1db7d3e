//! The command beside `xmllint --schema`, each as one process on one core. It needs Linux.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

const ROUNDS: usize = 7;
const SMALL_BYTES: u64 = 20_000;

type Outcome<T> = Result<T, Box<dyn Error>>;

fn on_one_core(program: impl AsRef<Path>, arguments: &[&str]) -> Command {
    let mut command = Command::new("taskset");
    command.args(["--cpu-list", "0"]).arg(program.as_ref()).args(arguments).stdout(Stdio::null()).stderr(Stdio::null());
    command
}

fn xmllint() -> Command {
    let schema = concat!(env!("CARGO_MANIFEST_DIR"), "/schemas/cap12.xsd");
    on_one_core("xmllint", &["--noout", "--nonet", "--schema", schema])
}

/// Builds the command as a user would, beside this benchmark.
fn build_cap() -> Outcome<PathBuf> {
    let mut cargo = Command::new(env!("CARGO"));
    if !cargo.args(["build", "--quiet", "--release", "--package", "cap-cli"]).status()?.success() {
        return Err("cannot build cap".into());
    }
    Ok(std::env::current_exe()?.ancestors().nth(2).ok_or("the benchmark is in no target directory")?.join("cap"))
}

pub fn compare(paths: &[PathBuf]) -> Outcome<()> {
    let is_valid = |path: &&PathBuf| xmllint().arg(path).status().is_ok_and(|status| status.success());
    let all: Vec<_> = paths.iter().filter(is_valid).collect();
    if all.is_empty() {
        return Err("no file is valid CAP 1.2 to xmllint, or xmllint or taskset is not installed".into());
    }
    let is_small = |path: &&PathBuf| path.metadata().is_ok_and(|file| file.len() < SMALL_BYTES);
    let (small, cap) = (all.iter().copied().filter(is_small).collect::<Vec<_>>(), build_cap()?);
    println!(
        "\n{:<34}{:>12}{:>14}{:>15}{:>8}",
        "Our speed over xmllint's", "xmllint, s", "cap validate", "--schema-only", "cat"
    );
    race(&cap, &all, 40)?;
    race(&cap, &small, 300)
}

fn race(cap: &Path, files: &[&PathBuf], copies: usize) -> Outcome<()> {
    let (directory, mut names, mut bytes) = (tempfile::tempdir()?, Vec::new(), 0);
    // Interleaved, since the same file many times in a row would flatter us.
    for file in files.iter().cycle().take(copies * files.len()) {
        names.push(format!("{}.xml", names.len()));
        bytes += std::fs::copy(file, directory.path().join(&names[names.len() - 1]))?;
    }
    // With the highest exit status of a whole run: some schema-valid alerts break other rules.
    let mut commands = [
        (xmllint(), 0),
        (on_one_core(cap, &["validate"]), 1),
        (on_one_core(cap, &["validate", "--schema-only"]), 0),
        (on_one_core("cat", &[]), 0),
    ];
    commands.iter_mut().for_each(|(command, _)| _ = command.current_dir(&directory).args(&names));
    let mut times = [const { Vec::new() }; 4];
    for _ in 0..ROUNDS {
        for ((command, highest), times) in commands.iter_mut().zip(&mut times) {
            let start = Instant::now();
            if command.status()?.code().is_none_or(|code| code > *highest) {
                return Err(format!("{:?} failed", command.get_args().nth(2).unwrap_or_default()).into());
            }
            times.push(start.elapsed());
        }
    }
    let [peer, rules, schema, cat] = times.map(|mut times| times.select_nth_unstable(ROUNDS / 2).1.as_secs_f64());
    let name = format!("{} files, {copies} copies, {} MB", files.len(), bytes / 1_000_000);
    println!("{name:<34}{peer:>12.2}{:>14.2}{:>15.2}{:>8.1}", peer / rules, peer / schema, peer / cat);
    Ok(())
}
