//! The commands, which put the parts together.

pub mod cli;
mod config_file;
pub mod demo;
pub mod post;
pub mod serve;

const DEFAULT_LISTEN: &str = "127.0.0.1:8080";
