//! `cap verify`

use crate::render::{self, BOLD, printable};
use crate::status::{Failure, Status};
use crate::{input, output, walk};
use cap_validate::signature::{Assurance, SignatureError, Verified, Verifier};
use cap_validate::{DateTime, Level, Limits};
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    trust: Trust,
    /// Check the chain's dates at this time instead of now
    #[arg(long, value_name = "TIME", conflicts_with_all = ["cert", "integrity_only"])]
    at: Option<DateTime>,
    /// Accept an alert that the WMO's CAP Composer indented and styled after signing
    #[arg(long)]
    wmo_composer: bool,
    /// Files, directories, or - for standard input
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
}

#[derive(Args)]
#[group(required = true, multiple = false)]
struct Trust {
    /// Trust the keys of the certificates in this file
    #[arg(long, value_name = "FILE")]
    cert: Option<PathBuf>,
    /// Trust any valid certificate that chains to one in this file
    #[arg(long, value_name = "FILE")]
    ca: Option<PathBuf>,
    /// Check only that the alert is unchanged, whoever signed it
    #[arg(long)]
    integrity_only: bool,
}

impl Arguments {
    fn verifier(&self) -> Result<Verifier, Failure> {
        let load = |path: &PathBuf, make: fn(&[u8]) -> Result<Verifier, SignatureError>| {
            make(&input::read(path, &Limits::default())?)
                .map_err(|error| Failure::usage(format_args!("{}: {error}", path.display())))
        };
        let verifier = match (&self.trust.cert, &self.trust.ca) {
            (Some(path), _) => load(path, Verifier::pinned)?,
            (_, Some(path)) => load(path, Verifier::authorities)?,
            _ => Verifier::integrity_only(),
        };
        let verifier = self.at.into_iter().fold(verifier, Verifier::at);
        Ok(if self.wmo_composer { verifier.allow_wmo_composer() } else { verifier })
    }
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let verifier = arguments.verifier()?;
    let mut status = Status::Fine;
    for path in walk::files(&arguments.inputs) {
        let outcome = path.and_then(|path| {
            let verified = verifier.verify(&input::read(&path, &Limits::default())?);
            Ok((
                printable(path.display()),
                verified
                    .map_err(|error| Failure::bad_input(format_args!("{}: not verified: {error}", path.display())))?,
            ))
        });
        match outcome {
            Ok((file, verified)) => {
                output::print(&describe(&file, &verified), status)?;
                verified
                    .warnings
                    .iter()
                    .for_each(|warning| render::note(Level::Warning, format_args!("{file}: {warning}")));
            }
            Err(failure) => status = failure.report().max(status),
        }
    }
    Ok(status)
}

fn describe(file: &str, verified: &Verified) -> String {
    let (verdict, label) = match verified.assurance {
        Assurance::Trusted => ("unchanged since signing, and signed by someone you trust", "signer"),
        Assurance::Unchanged => ("unchanged since signing; who signed it was NOT checked", "claimed signer"),
    };
    let alert = verified.report.alert().map_or_else(
        |error| format!("not readable: {error}"),
        |alert| format!("{} from {}", alert.identifier(), alert.sender()),
    );
    let signer = verified.signer.as_deref().unwrap_or("a key without a certificate");
    format!(
        "{file}: {BOLD}{verdict}{BOLD:#}\n  {label}: {} ({})\n  alert: {}\n",
        printable(signer),
        verified.algorithm,
        printable(alert)
    )
}
