use crate::model::Schema;
use crate::{Error, outline, schema, xsd};
use std::fs;
use std::path::{Path, PathBuf};

const DIR_VARIABLE: &str = "CAP_SCHEMA_DIR";

/// The generator's input.
#[derive(Debug)]
pub struct Sources {
    /// The XML schemas in outline, oldest version first.
    pub schemas: Vec<Schema>,
    /// The protobuf definition, if there is one.
    pub proto: Option<PathBuf>,
    /// Whether the schemas are all the versions that the protobuf definition serves.
    pub(crate) is_whole: bool,
    models: Vec<schema::Schema>,
    dir: PathBuf,
    /// The files that the schemas include and import, which may be anywhere.
    parts: Vec<PathBuf>,
}

impl Sources {
    /// Reads every `.xsd` file in `dir` that no other includes or imports, with those that it does.
    /// An imported version of the same message is read too.
    /// Each is known by its namespace, not its file name.
    pub fn read(dir: &Path) -> Result<Self, Error> {
        let (mut models, parts) = xsd::directory::read(&files(dir, "xsd")?)?;
        if models.is_empty() {
            return Err(Error::new(dir, "no .xsd file here"));
        }
        models.sort_by_key(|model| {
            model.module.split("dot").map(|part| (part.len(), part.to_owned())).collect::<Vec<_>>()
        });
        let (schemas, proto) = (models.iter().map(outline::of).collect(), files(dir, "proto")?.pop());
        Ok(Self { schemas, proto, is_whole: false, models, dir: dir.to_owned(), parts })
    }

    /// Reads `CAP_SCHEMA_DIR`, which is relative to `workspace` and defaults to `schemas`.
    ///
    /// A directory with XSDs alone borrows the protobuf definition from `schemas`.
    pub fn for_workspace(workspace: &Path) -> Result<Self, Error> {
        let default = workspace.join("schemas");
        let chosen = std::env::var_os(DIR_VARIABLE).map(|dir| workspace.join(dir));
        let mut sources = Self::read(chosen.as_ref().unwrap_or(&default))?;
        sources.is_whole = sources.proto.is_some();
        if sources.proto.is_none() {
            sources.proto = files(&default, "proto")?.pop();
        }
        Ok(sources)
    }

    /// Tells cargo to run the calling build script again when these sources change.
    pub fn watch(&self) {
        println!("cargo::rerun-if-env-changed={DIR_VARIABLE}");
        for path in [&self.dir].into_iter().chain(&self.proto).chain(&self.parts) {
            println!("cargo::rerun-if-changed={}", path.display());
        }
    }

    /// The whole model of each of `schemas`, which the caller may have changed since they were read.
    pub(crate) fn models(&self) -> Result<Vec<schema::Schema>, Error> {
        let whole = |schema: &Schema| {
            let fill = |outline| outline::fill(outline).map_err(|cause| Error::new(&schema.module, cause));
            let Some(model) = self.models.iter().find(|model| model.namespace == schema.namespace) else {
                return fill(schema);
            };
            let as_read = outline::of(model);
            // Equality would overlook the documentation.
            if format!("{as_read:?}") == format!("{schema:?}") {
                Ok(model.clone())
            } else if fill(&as_read)? == *model {
                fill(schema)
            } else {
                Err(Error::new(
                    &schema.module,
                    "its outline was changed, but leaves out part of the schema: change the XSD",
                ))
            }
        };
        self.schemas.iter().map(whole).collect()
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
