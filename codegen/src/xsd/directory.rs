//! Tells the schemas in a directory from the files that are only their parts.

use super::files::{self, File};
use super::{lower, rootless};
use crate::Error;
use crate::schema::Schema;
use std::path::PathBuf;

/// The schemas among `paths`, and every file that those include or import.
pub(crate) fn read(paths: &[PathBuf]) -> Result<(Vec<Schema>, Vec<PathBuf>), Error> {
    let (mut loaded, mut failed, mut parts) = (Vec::new(), Vec::new(), Vec::new());
    for path in paths {
        match files::load(path, &mut parts) {
            Ok(files) => loaded.push(files),
            Err(error) => failed.push((path, error)),
        }
    }
    parts.extend(loaded.iter().flat_map(|files| &files[1..]).map(|file| file.identity.clone()));
    // A part need not make sense by itself.
    let is_part = |path: &PathBuf| path.canonicalize().is_ok_and(|identity| parts.contains(&identity));
    if let Some((_, error)) = failed.into_iter().find(|(path, _)| !is_part(path)) {
        return Err(error);
    }

    let (outer, inner): (Vec<&[File]>, Vec<_>) = loaded
        .iter()
        .map(Vec::as_slice)
        .partition(|files| loaded.iter().all(|other| !names(other, files) || names(files, other)));
    let (mut found, mut without_root) = (Vec::new(), Vec::new());
    for files in outer {
        if !is_covered(&found, files) {
            match lower(files)? {
                Some(schema) => found.push((files, schema)),
                None => without_root.push(files),
            }
        }
    }
    if let Some(files) = without_root.iter().find(|files| found.iter().all(|(other, _)| !names(other, files))) {
        return Err(rootless(&files[0]));
    }
    // A version stays one when another borrows its types.
    for files in inner.into_iter().filter(|files| crate::schema::version(&files[0].namespace).is_some()) {
        if !is_covered(&found, files) && found.iter().any(|(_, schema)| declares(files, &schema.root.name)) {
            found.extend(lower(files)?.map(|schema| (files, schema)));
        }
    }
    for (index, (files, schema)) in found.iter().enumerate() {
        if found[..index].iter().any(|(_, other)| other.module == schema.module) {
            return Err(Error::new(&files[0].path, format!("a second schema for {}", schema.module)));
        }
    }
    Ok((found.into_iter().map(|(_, schema)| schema).collect(), parts))
}

/// Whether `files` lead to the first of `others`.
fn names(files: &[File], others: &[File]) -> bool {
    files.iter().any(|file| file.identity == others[0].identity)
}

/// Whether a schema of their namespace already has `files`.
fn is_covered(found: &[(&[File], Schema)], files: &[File]) -> bool {
    found.iter().any(|(other, schema)| schema.namespace == files[0].namespace && names(other, files))
}

fn declares(files: &[File], element: &str) -> bool {
    let own = files.iter().filter(|file| file.namespace == files[0].namespace);
    own.filter_map(|file| file.parse().ok()).any(|document| {
        let mut globals = document.root_element().children();
        globals.any(|node| node.tag_name().name() == "element" && node.attribute("name") == Some(element))
    })
}
