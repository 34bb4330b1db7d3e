//! How a command ends.

use crate::render;
use std::fmt::Display;
use std::io;
use std::path::Path;

/// The exit status. Of several, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Fine = 0,
    BadInput = 1,
    Trouble = 2,
}

/// What stops a command, or its work on one file.
#[derive(Debug)]
pub struct Failure {
    status: Status,
    message: Option<String>,
}

impl Failure {
    pub fn usage(message: impl Display) -> Self {
        Self { status: Status::Trouble, message: Some(message.to_string()) }
    }

    pub fn bad_input(message: impl Display) -> Self {
        Self { status: Status::BadInput, message: Some(message.to_string()) }
    }

    pub fn file(path: &Path, error: &io::Error) -> Self {
        Self::usage(format_args!("{}: {error}", path.display()))
    }

    /// A reader that closes the pipe has seen enough, and the status `so_far` stands.
    pub fn stdout(error: &io::Error, so_far: Status) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self { status: so_far, message: None },
            _ => Self::usage(format_args!("standard output: {error}")),
        }
    }

    pub fn report(self) -> Status {
        if let Some(message) = self.message {
            render::note(cap_validate::Level::Error, message);
        }
        self.status
    }
}
