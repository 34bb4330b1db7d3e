use crate::model::Schema;
use crate::{Error, lower};
use std::fs;
use std::path::{Path, PathBuf};

const DIR_VARIABLE: &str = "CAP_SCHEMA_DIR";

/// The generator's input.
#[derive(Debug)]
pub struct Sources {
    /// The XML schemas, oldest version first.
    pub schemas: Vec<Schema>,
    /// The protobuf definition, if there is one.
    pub proto: Option<PathBuf>,
    dir: PathBuf,
}

impl Sources {
    /// Reads every `.xsd` file in `dir`. Each is known by its namespace, not its file name.
    pub fn read(dir: &Path) -> Result<Self, Error> {
        let mut schemas: Vec<Schema> = Vec::new();
        for path in files(dir, "xsd")? {
            let text = fs::read_to_string(&path).map_err(|error| Error::new(&path, error))?;
            let schema = lower::schema(&text).map_err(|cause| Error::new(&path, cause))?;
            if schemas.iter().any(|other| other.module == schema.module) {
                return Err(Error::new(&path, format!("a second schema for {}", schema.module)));
            }
            schemas.push(schema);
        }
        if schemas.is_empty() {
            return Err(Error::new(dir, "no .xsd file here"));
        }
        schemas.sort_by(|a, b| a.module.cmp(&b.module));
        Ok(Self { schemas, proto: files(dir, "proto")?.pop(), dir: dir.to_owned() })
    }

    /// Reads `CAP_SCHEMA_DIR`, which is relative to `workspace` and defaults to `schemas`.
    ///
    /// A directory with XSDs alone borrows the protobuf definition from `schemas`.
    pub fn for_workspace(workspace: &Path) -> Result<Self, Error> {
        let default = workspace.join("schemas");
        let chosen = std::env::var_os(DIR_VARIABLE).map(|dir| workspace.join(dir));
        let mut sources = Self::read(chosen.as_ref().unwrap_or(&default))?;
        if sources.proto.is_none() {
            sources.proto = files(&default, "proto")?.pop();
        }
        Ok(sources)
    }

    /// Tells cargo to run the calling build script again when these sources change.
    pub fn watch(&self) {
        println!("cargo::rerun-if-env-changed={DIR_VARIABLE}");
        for path in [&self.dir].into_iter().chain(&self.proto) {
            println!("cargo::rerun-if-changed={}", path.display());
        }
    }
}

fn files(dir: &Path, extension: &str) -> Result<Vec<PathBuf>, Error> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(dir).map_err(|error| Error::new(dir, error))? {
        let path = entry.map_err(|error| Error::new(dir, error))?.path();
        if path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension)) {
            paths.push(path);
        }
    }
    paths.sort();
    Ok(paths)
}
