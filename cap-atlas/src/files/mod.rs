//! Reads files and folders of shapes.

mod aliases;
mod coordinates;
mod geojson;
mod identify;
mod object;
mod projection;
mod record;
mod rings;
mod shapefile;
mod topojson;

use crate::error::Error;
use crate::scheme;
use crate::shape::Polygon;
use identify::Naming;
use record::{Record, Sink};
use std::collections::HashMap;
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

const MOST_BYTES: u64 = 1 << 30;

/// The files of a folder that are tried. It may also hold notes and licences.
const EXTENSIONS: [&str; 5] = ["geojson", "json", "topojson", "zip", "csv"];

/// A scheme and a code.
type Key = (String, String);

/// All that one path holds.
#[derive(Default)]
pub(crate) struct Contents {
    pub(crate) shapes: HashMap<Key, Vec<Polygon>>,
    /// The files of a tree, not yet read.
    pub(crate) files: HashMap<Key, PathBuf>,
    /// The `EMMA_ID`s that each code stands for.
    pub(crate) aliases: HashMap<Key, Vec<String>>,
    pub(crate) skipped: usize,
}

pub(crate) fn read(path: &Path, scheme: Option<&str>, id_property: Option<&str>) -> Result<Contents, Error> {
    let scheme = scheme.map(scheme::name);
    let mut contents = Contents::default();
    if path.is_dir() {
        contents.add_folder(path, scheme.as_deref(), id_property)?;
    } else {
        contents.add_file(path, scheme.as_deref(), id_property).map_err(|message| Error::new(path, message))?;
    }
    if contents.codes().next().is_none() {
        let scheme = scheme.as_deref().unwrap_or("{scheme}");
        return Err(Error::new(path, format!("found no files of shapes or aliases, nor {scheme}/{{code}}.geojson")));
    }
    Ok(contents)
}

/// The polygons in a file of a tree, and whether they are a fire zone's.
pub(crate) fn read_one_code(path: &Path) -> Result<(Vec<Polygon>, bool), Error> {
    let fail = |message: String| Error::new(path, message);
    let (mut polygons, mut is_fire_zone) = (Vec::new(), false);
    let mut add = |record: Record| -> Result<(), String> {
        is_fire_zone |= identify::is_fire_zone(&record);
        polygons.extend(rings::tidy(record.polygons)?);
        Ok(())
    };
    records(&bytes_of(path).map_err(fail)?, &mut add).map_err(fail)?;
    if polygons.is_empty() { Err(Error::new(path, "found no polygon")) } else { Ok((polygons, is_fire_zone)) }
}

impl Contents {
    pub(crate) fn codes(&self) -> impl Iterator<Item = &Key> {
        self.shapes.keys().chain(self.files.keys()).chain(self.aliases.keys())
    }

    fn add_folder(&mut self, folder: &Path, scheme: Option<&str>, id_property: Option<&str>) -> Result<(), Error> {
        for path in listing(folder)? {
            if path.is_dir() {
                let name = scheme::name(&path.file_name().unwrap_or_default().to_string_lossy());
                if scheme.is_none_or(|scheme| scheme == name) {
                    self.add_tree(&path, &name)?;
                }
            } else if EXTENSIONS.into_iter().any(|extension| has_extension(&path, extension)) {
                self.add_file(&path, scheme, id_property).map_err(|message| Error::new(&path, message))?;
            }
        }
        Ok(())
    }

    /// Paths come from the listing, so no alert's code can lead out of the folder.
    fn add_tree(&mut self, folder: &Path, scheme: &str) -> Result<(), Error> {
        for path in listing(folder)?.into_iter().filter(|path| has_extension(path, "geojson")) {
            let stem = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            let scheme = scheme::narrowed(scheme, &stem);
            self.files.insert((scheme.to_owned(), scheme::code(scheme, &stem)), path);
        }
        Ok(())
    }

    fn add_file(&mut self, path: &Path, scheme: Option<&str>, id_property: Option<&str>) -> Result<(), String> {
        let bytes = bytes_of(path)?;
        if let Some(rows) = aliases::rows(&bytes) {
            self.skipped += aliases::read(&rows, &mut self.aliases)?;
            return Ok(());
        }
        let naming = Naming::new(path, scheme, id_property);
        let (mut is_used, mut complaint) = (false, None);
        records(&bytes, &mut |mut record: Record| -> Result<(), String> {
            record.polygons = rings::tidy(std::mem::take(&mut record.polygons))?;
            if record.polygons.is_empty() {
                self.skipped += 1;
            } else if let Some(key) = naming.identify(&record) {
                self.shapes.entry(key).or_default().append(&mut record.polygons);
                is_used = true;
            } else {
                self.skipped += 1;
                complaint.get_or_insert_with(|| naming.complaint(&record));
            }
            Ok(())
        })?;
        if is_used { Ok(()) } else { Err(complaint.unwrap_or_else(|| "found no polygon".to_owned())) }
    }
}

fn records(bytes: &[u8], sink: &mut Sink<'_>) -> Result<(), String> {
    if bytes.starts_with(b"PK") {
        return shapefile::read(bytes, sink);
    }
    if bytes.starts_with(&shapefile::MAGIC) {
        return Err("a shapefile must be zipped together with its .dbf and .prj".to_owned());
    }
    // Only names are likely to be in another encoding, and they are not used.
    let text = std::str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), std::borrow::Cow::Borrowed);
    let text = text.trim_start_matches('\u{feff}');
    if !text.trim_start().starts_with('{') {
        return Err("expected GeoJSON, TopoJSON, a zipped shapefile or MeteoAlarm's alias CSV".to_owned());
    }
    let root: object::Object =
        serde_json::from_str(text).map_err(|error| format!("not GeoJSON or TopoJSON: {error}"))?;
    if root.is("Topology") { topojson::read(root, sink) } else { geojson::read(root, sink) }
}

fn bytes_of(path: &Path) -> Result<Vec<u8>, String> {
    // Opening a pipe could wait for ever.
    let metadata = fs::metadata(path).map_err(|error| error.to_string())?;
    if !metadata.is_file() {
        return Err("not a regular file".to_owned());
    }
    if metadata.len() > MOST_BYTES {
        return Err("larger than the limit of 1 GiB".to_owned());
    }
    let mut bytes = Vec::with_capacity(metadata.len() as usize + 1);
    let file = fs::File::open(path).map_err(|error| error.to_string())?;
    file.take(MOST_BYTES).read_to_end(&mut bytes).map_err(|error| error.to_string())?;
    Ok(bytes)
}

/// In order, and without hidden files.
fn listing(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder).map_err(|error| Error::new(folder, error))? {
        let entry = entry.map_err(|error| Error::new(folder, error))?;
        if !entry.file_name().as_encoded_bytes().starts_with(b".") {
            paths.push(entry.path());
        }
    }
    paths.sort_unstable_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
    Ok(paths)
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}
