use std::fmt;
use std::path::{Path, PathBuf};

/// Why the generator stopped, and in which file.
#[derive(Debug)]
pub struct Error {
    file: PathBuf,
    cause: String,
}

impl Error {
    pub(crate) fn new(file: impl AsRef<Path>, cause: impl fmt::Display) -> Self {
        Self { file: file.as_ref().to_owned(), cause: cause.to_string() }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.file.display(), self.cause)
    }
}

impl std::error::Error for Error {}

pub(crate) fn unsupported(construct: impl fmt::Display) -> String {
    format!("the generator does not support {construct}")
}
