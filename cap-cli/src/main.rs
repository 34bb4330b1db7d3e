//! The `cap` command.

mod arguments;
mod commands;
mod fold;
mod input;
mod output;
mod render;
mod shapes;
mod snippet;
mod status;
mod walk;
mod web;

use arguments::{Arguments, Command};
use clap::{CommandFactory, Parser};
use status::{Failure, Status};
use std::process::ExitCode;

fn main() -> ExitCode {
    let result = match Arguments::parse().command {
        Command::Validate(arguments) => commands::validate::run(&arguments),
        Command::Convert(arguments) => commands::convert::run(&arguments),
        Command::Show(arguments) => commands::show::run(&arguments),
        Command::Active(arguments) => commands::active::run(&arguments),
        Command::Watch(arguments) => commands::watch::run(&arguments),
        Command::Explain(arguments) => commands::explain::run(&arguments),
        Command::Verify(arguments) => commands::verify::run(&arguments),
        Command::Sign(arguments) => commands::sign::run(&arguments),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "cap", &mut script);
            output::write(None, &script).map(|()| Status::Fine)
        }
    };
    ExitCode::from(result.unwrap_or_else(Failure::report) as u8)
}
