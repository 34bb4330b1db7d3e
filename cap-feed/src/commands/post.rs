//! `cap-feed post`: sends one file by hand.

use std::io::{self, Read, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result};
use cap_validate::printable;
use clap::Args;

use crate::client::{Answer, Api, Client, Ended};

#[derive(Args)]
pub struct Options {
    /// The file to post, or - for standard input
    pub file: PathBuf,
    #[command(flatten)]
    pub api: Api,
}

pub async fn run(options: &Options) -> Result<ExitCode> {
    let client = Client::new(&options.api)?;
    let mut bytes = Vec::new();
    if options.file.as_os_str() == "-" {
        io::stdin().read_to_end(&mut bytes).context("cannot read standard input")?;
    } else {
        bytes = std::fs::read(&options.file).with_context(|| format!("cannot read {:?}", options.file))?;
    }
    let text = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes);
    let answer = if text.trim_ascii_start().starts_with(b"{") {
        client.post_record(text.to_vec()).await?
    } else {
        client.post_document(bytes).await?
    };
    match answer {
        Answer::Stored { is_new, location, effect } => {
            let verdict = if is_new { "published" } else { "already published" };
            writeln!(io::stdout(), "{verdict}: {location}")?;
            for Ended { sender, identifier } in &effect.ended {
                writeln!(io::stderr(), "{}", printable(format!("it ended {identifier} from {sender}")))?;
            }
            for reference in &effect.unmatched {
                writeln!(io::stderr(), "{}", printable(format!("warning: no stored alert matches {reference}")))?;
            }
            Ok(ExitCode::SUCCESS)
        }
        Answer::Refused(refusal) => {
            writeln!(io::stderr(), "refused: {}", printable(&refusal.message))?;
            for finding in &refusal.findings {
                let [level, rule, message] =
                    ["level", "rule", "message"].map(|key| finding[key].as_str().unwrap_or_default());
                let place = finding["line"].as_u64().map(|line| format!("line {line}: ")).unwrap_or_default();
                writeln!(io::stderr(), "  {place}{}", printable(format!("{level}[{rule}]: {message}")))?;
            }
            Ok(ExitCode::FAILURE)
        }
    }
}
