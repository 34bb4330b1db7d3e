//! Generates bindings and fixtures for the schemas in `schemas/`, for seeded random ones, and for
//! EDXL-DE if `CAP_EDXL_DIR` holds it.

mod random;

use cap_codegen::Sources;
use std::error::Error;
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

const RANDOM_SCHEMAS: u64 = 24;

fn main() -> Result<(), Box<dyn Error>> {
    let (package, out) =
        (PathBuf::from(std::env::var("CARGO_MANIFEST_DIR")?), PathBuf::from(std::env::var("OUT_DIR")?));
    let setting = |name| {
        println!("cargo::rerun-if-env-changed={name}");
        std::env::var(name).ok()
    };
    let count = setting("CAP_RANDOM_SCHEMAS").map_or(Ok(RANDOM_SCHEMAS), |count| count.parse())?;
    let seed = setting("CAP_RANDOM_SEED").map_or(Ok(2026), |seed| seed.parse())?;
    write_random_schemas(&out.join("random-xsd"), seed, count)?;

    let mut sets = vec![("written", package.join("schemas"))];
    sets.extend((count > 0).then(|| ("random", out.join("random-xsd"))));
    sets.extend(setting("CAP_EDXL_DIR").map(|dir| ("edxl", dir.into())));
    let (mut modules, mut subjects) = (String::new(), String::new());
    for (set, dir) in sets {
        let sources = Sources::read(&dir)?;
        if !dir.starts_with(&out) {
            sources.watch();
        }
        cap_codegen::bindings(&sources)?.write(&out.join(set))?;
        cap_codegen::fixtures(&sources, &|_| None)?.write(&out.join(set))?;
        writeln!(
            modules,
            "/// Generated.\npub mod {set} {{ use cap_generated::xml; include!(\"{set}/mod.rs\"); include!(\"{set}/fixtures.rs\"); }}"
        )?;
        for schema in &sources.schemas {
            let (module, name, file) = (&schema.module, &schema.root.name, file_of(&dir, &schema.namespace)?);
            let root = name[..1].to_uppercase() + &name[1..];
            writeln!(subjects, "subject!({set}, {module}, {root}, {file:?}),")?;
        }
    }
    fs::write(out.join("modules.rs"), modules)?;
    Ok(fs::write(out.join("subjects.rs"), format!("vec![{subjects}]"))?)
}

fn file_of(dir: &Path, namespace: &str) -> Result<PathBuf, Box<dyn Error>> {
    let declares = |path: &PathBuf| {
        fs::read_to_string(path).is_ok_and(|text| text.contains(&format!("targetNamespace=\"{namespace}\"")))
    };
    Ok(fs::read_dir(dir)?.flatten().map(|entry| entry.path()).find(declares).ok_or("no file has the namespace")?)
}

/// Chance often makes content that is ambiguous. That is the only reason for which one may be refused.
fn write_random_schemas(dir: &Path, seed: u64, count: u64) -> Result<(), Box<dyn Error>> {
    let (trial, mut random) = (dir.with_extension("trial"), fastrand::Rng::with_seed(seed));
    if dir.exists() {
        fs::remove_dir_all(dir)?;
    }
    [dir, &trial].into_iter().try_for_each(fs::create_dir_all)?;
    for number in 0..count {
        loop {
            fs::write(trial.join("trial.xsd"), random::schema(&mut random, number))?;
            match Sources::read(&trial) {
                Ok(_) => break fs::rename(trial.join("trial.xsd"), dir.join(format!("{number}.xsd")))?,
                Err(error) if error.to_string().contains("does not support two ") => {}
                Err(error) => return Err(error.into()),
            }
        }
    }
    Ok(())
}
