//! `cargo codegen [--check]`: rewrites the snapshot in `cap-generated`, or checks that it is current.
//! Either way it says how the schemas have changed since.

use cap_codegen::{Error, Sources};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

const SNAPSHOT: &str = "cap-generated/src/generated";

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let check = match arguments.as_slice() {
        [] => false,
        [flag] if flag == "--check" => true,
        _ => {
            eprintln!("usage: cargo codegen [--check]\nReads CAP_SCHEMA_DIR (default: schemas) and writes {SNAPSHOT}.");
            return ExitCode::from(2);
        }
    };
    run(check).unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::from(2)
    })
}

fn run(check: bool) -> Result<ExitCode, Error> {
    let workspace = workspace();
    let (sources, snapshot) = (Sources::for_workspace(&workspace)?, workspace.join(SNAPSHOT));
    // First, so that it is there to read when the rest stops.
    match cap_codegen::changes(&snapshot, &sources) {
        Ok(lines) => lines.iter().for_each(|line| println!("{line}")),
        Err(error) => eprintln!("cannot say what changed: {error}"),
    }
    let output = cap_codegen::bindings(&sources)?;
    let stale = output.stale_files(&snapshot);
    if check && !stale.is_empty() {
        eprintln!("{SNAPSHOT} is stale ({}): run `cargo codegen`", stale.join(", "));
        return Ok(ExitCode::FAILURE);
    }
    output.write(&snapshot)?;
    for file in stale {
        println!("wrote {SNAPSHOT}/{file}");
    }
    Ok(ExitCode::SUCCESS)
}

/// The nearest directory, from the current one upwards, that holds `cap-generated`.
fn workspace() -> PathBuf {
    let current = std::env::current_dir().unwrap_or_default();
    let found = current.ancestors().find(|dir| dir.join("cap-generated").is_dir());
    found.map_or_else(|| current.clone(), Path::to_path_buf)
}
