//! Why shapes could not be loaded.

use cap_validate::printable;
use std::fmt;
use std::path::{Path, PathBuf};

/// A file of shapes that could not be used. Its text names the file and says why.
///
/// ```
/// let error = cap_atlas::Atlas::builtin().load("no-such.geojson", None, None).unwrap_err();
/// assert!(error.to_string().starts_with("no-such.geojson: "));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    path: PathBuf,
    message: String,
}

impl Error {
    pub(crate) fn new(path: &Path, message: impl fmt::Display) -> Self {
        // A message may quote the file, at any length.
        Self { path: path.to_owned(), message: message.to_string().chars().take(400).collect() }
    }

    /// The file or folder at fault.
    pub fn path(&self) -> &Path {
        &self.path
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&printable(format!("{}: {}", self.path.display(), self.message)))
    }
}

impl std::error::Error for Error {}
