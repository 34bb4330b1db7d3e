//! The shapes that the user has loaded.

use crate::error::Error;
use crate::files::{self, Contents};
use crate::scheme::{EMMA, UGC, UGC_FIRE};
use crate::shape::Shape;
use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

/// By scheme, and then by code.
type Table<T> = HashMap<String, HashMap<String, T>>;

#[derive(Default)]
pub(crate) struct Store {
    entries: Table<Entry>,
    /// The `EMMA_ID`s that other schemes' codes stand for.
    aliases: Table<Vec<String>>,
}

enum Entry {
    Ready(Arc<Shape>),
    Lazy(PathBuf, OnceLock<Result<Outline, Error>>),
}

#[derive(Clone)]
struct Outline {
    shape: Arc<Shape>,
    /// A tree has fire zones among the public ones, and only the file tells which is which.
    is_fire_zone: bool,
}

impl Store {
    /// Each code replaces any that was loaded before.
    pub(crate) fn add(&mut self, contents: Contents) {
        for ((scheme, code), path) in contents.files {
            self.entries.entry(scheme).or_default().insert(code, Entry::Lazy(path, OnceLock::new()));
        }
        for ((scheme, code), polygons) in contents.shapes {
            self.entries.entry(scheme).or_default().insert(code, Entry::Ready(Arc::new(Shape::new(polygons))));
        }
        for ((scheme, code), targets) in contents.aliases {
            self.aliases.entry(scheme).or_default().insert(code, targets);
        }
    }

    fn outline(&self, scheme: &str, code: &str) -> Option<Outline> {
        match self.entries.get(scheme)?.get(code)? {
            Entry::Ready(shape) => Some(Outline { shape: Arc::clone(shape), is_fire_zone: false }),
            Entry::Lazy(path, outline) => {
                let read = || -> Result<Outline, Error> {
                    let (polygons, is_fire_zone) = files::read_one_code(path)?;
                    Ok(Outline { shape: Arc::new(Shape::new(polygons)), is_fire_zone })
                };
                outline.get_or_init(read).as_ref().ok().cloned()
            }
        }
    }

    /// Never a fire zone's.
    pub(crate) fn shape(&self, scheme: &str, code: &str) -> Option<Arc<Shape>> {
        let outline = self.outline(scheme, code)?;
        (scheme != UGC || !outline.is_fire_zone).then_some(outline.shape)
    }

    pub(crate) fn fire_zone(&self, code: &str) -> Option<Arc<Shape>> {
        let among_public = || self.outline(UGC, code).filter(|outline| outline.is_fire_zone);
        self.outline(UGC_FIRE, code).or_else(among_public).map(|outline| outline.shape)
    }

    /// The shapes of all that an alias stands for, if each has one.
    pub(crate) fn aliased(&self, scheme: &str, code: &str) -> Option<Vec<Arc<Shape>>> {
        self.aliases.get(scheme)?.get(code)?.iter().map(|target| self.shape(EMMA, target)).collect()
    }

    pub(crate) fn schemes(&self) -> impl Iterator<Item = &String> {
        self.entries.keys()
    }

    pub(crate) fn failures(&self) -> impl Iterator<Item = &Error> {
        self.entries.values().flat_map(HashMap::values).filter_map(|entry| match entry {
            Entry::Ready(_) => None,
            Entry::Lazy(_, outline) => outline.get()?.as_ref().err(),
        })
    }
}
