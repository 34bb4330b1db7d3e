//! The command line.

use crate::commands;
use clap::{Parser, Subcommand};

/// Validate, convert, show, sign and verify Common Alerting Protocol alerts.
#[derive(Parser)]
#[command(name = "cap", version, after_help = "Exit status: 0 fine; 1 the input is at fault; 2 usage or I/O.")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Check alerts and feeds, and report every finding
    Validate(commands::validate::Arguments),
    /// Write alerts in another format or CAP version
    Convert(commands::convert::Arguments),
    /// Show alerts for a person to read
    Show(commands::show::Arguments),
    /// List the warnings in force, here and now or at another place and time
    Active(commands::active::Arguments),
    /// Follow feeds, and print each warning as it starts, changes and ends
    Watch(commands::watch::Arguments),
    /// Explain a rule, or list them all
    Explain(commands::explain::Arguments),
    /// Verify the XML signatures of alerts
    Verify(commands::verify::Arguments),
    /// Add an XML signature to an alert
    Sign(commands::sign::Arguments),
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}
