//! Lists the files under a directory in name order, in memory that does not grow with their number.

use crate::status::Failure;
use std::collections::BinaryHeap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{fs, io};

/// A directory with more names than this is listed again for each further batch.
const BATCH: usize = 32_768;

/// The files that the arguments name. Hidden names and links to directories are not followed.
/// NINA's shapes are left out if their alert is among the files.
pub fn files(inputs: &[PathBuf]) -> impl Iterator<Item = Result<PathBuf, Failure>> {
    inputs.iter().flat_map(move |input| {
        let is_directory = is_directory(input);
        let walk =
            Walk { open: is_directory.then(|| Directory::new(input.clone())).into_iter().collect(), batch: BATCH };
        let mut walk = walk.peekable();
        let first = match is_directory {
            false => Some(Ok(input.clone())),
            true => walk
                .peek()
                .is_none()
                .then(|| Err(Failure::usage(format_args!("{}: no files in this directory", input.display())))),
        };
        let is_read = move |alert: &Path| is_directory || inputs.iter().any(|input| input.as_path() == alert);
        first
            .into_iter()
            .chain(walk)
            .filter(move |file| !file.as_ref().is_ok_and(|path| crate::input::holds_shapes(path, is_read)))
    })
}

pub fn is_directory(input: &Path) -> bool {
    input != Path::new(crate::input::STDIN) && input.is_dir()
}

struct Walk {
    open: Vec<Directory>,
    batch: usize,
}

struct Directory {
    path: PathBuf,
    /// The next names, last first, each with whether it is a directory.
    names: Vec<(OsString, bool)>,
    /// The name after which to list again, unless everything has been listed.
    resume: Option<OsString>,
}

impl Directory {
    fn new(path: PathBuf) -> Self {
        Self { path, names: Vec::new(), resume: Some(OsString::new()) }
    }

    fn list(&mut self, after: &OsString, batch: usize) -> io::Result<()> {
        let mut smallest = BinaryHeap::<(OsString, bool)>::new();
        for entry in fs::read_dir(&self.path)? {
            let entry = entry?;
            let name = entry.file_name();
            let is_beyond = smallest.len() == batch && smallest.peek().is_some_and(|(last, _)| name > *last);
            if name <= *after || is_beyond || name.as_encoded_bytes().starts_with(b".") {
                continue;
            }
            // A dangling link is kept, so that it is reported rather than passed over.
            let kind = entry.file_type()?;
            if kind.is_dir()
                || kind.is_file()
                || (kind.is_symlink() && entry.path().metadata().map_or(true, |target| target.is_file()))
            {
                if smallest.len() == batch {
                    smallest.pop();
                }
                smallest.push((name, kind.is_dir()));
            }
        }
        self.resume = smallest.peek().filter(|_| smallest.len() == batch).map(|(last, _)| last.clone());
        self.names = smallest.into_vec();
        self.names.sort_unstable_by(|a, b| b.cmp(a));
        Ok(())
    }
}

impl Iterator for Walk {
    type Item = Result<PathBuf, Failure>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let directory = self.open.last_mut()?;
            if let Some((name, is_directory)) = directory.names.pop() {
                let path = directory.path.join(name);
                if !is_directory {
                    return Some(Ok(path));
                }
                self.open.push(Directory::new(path));
            } else if let Some(after) = directory.resume.take() {
                directory.names = Vec::new();
                if let Err(error) = directory.list(&after, self.batch) {
                    return Some(Err(Failure::file(&directory.path, &error)));
                }
            } else {
                self.open.pop();
            }
        }
    }
}

#[test]
fn batches_give_every_file_once_and_in_order() {
    let root = tempfile::tempdir().unwrap();
    fs::create_dir(root.path().join("c")).unwrap();
    let names = ["a", "b", "c/1", "c/2", "d", "e", "f", "g"];
    for name in names.iter().rev().chain(&[".hidden"]) {
        fs::write(root.path().join(name), "").unwrap();
    }
    for batch in 1..10 {
        let found: Vec<_> =
            Walk { open: vec![Directory::new(root.path().into())], batch }.map(Result::unwrap).collect();
        assert_eq!(found, names.map(|name| root.path().join(name)));
    }
}
