//! `--shapes`: the ground of geocodes, and a word about those that have none.

use crate::render::{self, plural};
use crate::status::{Failure, Status};
use cap_atlas::{Atlas, Footprint};
use cap_validate::Level;
use clap::Args;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

const BUILT_IN: &str = "builtin";

#[derive(Args)]
#[group(skip)]
pub struct Options {
    #[command(flatten)]
    files: Files,
    /// In GeoJSON, one feature for each info block instead of each area
    #[arg(long)]
    pub per_block: bool,
}

#[derive(Args)]
pub struct Files {
    /// Shapes for geocodes: GeoJSON, TopoJSON, a zipped shapefile, a folder, or builtin for US
    /// counties and states alone. PATH#PROPERTY names the property that holds the code
    #[arg(long, value_name = "[SCHEME=]PATH")]
    shapes: Vec<String>,
}

impl Options {
    pub fn are_given(&self) -> bool {
        !self.files.shapes.is_empty()
    }

    pub fn atlas(&self) -> Result<Atlas, Failure> {
        self.files.atlas()
    }
}

impl Files {
    pub fn atlas(&self) -> Result<Atlas, Failure> {
        let mut atlas = Atlas::builtin();
        for argument in self.shapes.iter().filter(|argument| *argument != BUILT_IN) {
            let (scheme, path, property) = parts(argument);
            let loaded = atlas.load(path, scheme, property).map_err(Failure::usage)?;
            if scheme.is_some_and(|scheme| scheme.eq_ignore_ascii_case("UGC"))
                && loaded.schemes.iter().any(|scheme| scheme == "UGC-FIRE")
            {
                render::note(Level::Info, format_args!("{path}: zones with no SHORTNAME are taken as fire zones"));
            }
            if loaded.skipped > 0 {
                render::note(Level::Warning, format_args!("{path}: {} skipped", plural(loaded.skipped, "record")));
            }
        }
        Ok(atlas)
    }
}

/// A name that is a file's is taken whole, whatever signs it holds.
fn parts(argument: &str) -> (Option<&str>, &str, Option<&str>) {
    let is_no_file = |text: &str| !Path::new(text).exists();
    let (rest, property) = match argument.rsplit_once('#').filter(|_| is_no_file(argument)) {
        Some((rest, property)) => (rest, Some(property)),
        None => (argument, None),
    };
    match rest.split_once('=').filter(|_| is_no_file(rest)) {
        Some((scheme, path)) => (Some(scheme), path, property),
        None => (None, rest, property),
    }
}

/// The codes that had no shape, by scheme.
#[derive(Default)]
pub struct Unresolved(BTreeMap<String, BTreeSet<String>>);

impl Unresolved {
    pub fn add(&mut self, footprint: &Footprint) {
        for (scheme, code) in footprint.unresolved() {
            self.0.entry(scheme.to_owned()).or_default().insert(code.to_owned());
        }
    }

    pub fn schemes(&self) -> usize {
        self.0.len()
    }

    /// A file of a tree that could not be read is trouble, as any other file would be.
    pub fn report(&self, atlas: &Atlas) -> Status {
        const MOST_SCHEMES: usize = 10;
        if !self.0.is_empty() {
            let counts =
                self.0.iter().take(MOST_SCHEMES).map(|(scheme, codes)| plural(codes.len(), &format!("{scheme} code")));
            let more = (self.0.len() > MOST_SCHEMES).then(|| plural(self.0.len() - MOST_SCHEMES, "more scheme"));
            let counts = counts.chain(more).collect::<Vec<_>>().join(", ");
            let advice = "give them with --shapes; \"Getting shapes\" in docs/places.md says where they are";
            render::note(Level::Warning, format_args!("no shapes for {counts}: {advice}"));
        }
        atlas.failures().into_iter().map(|error| Failure::usage(error).report()).max().unwrap_or(Status::Fine)
    }
}
