//! `cap verify`

use crate::input::Part;
use crate::render::{self, BOLD, printable};
use crate::status::{Failure, Status};
use crate::{input, output, walk};
use cap_validate::signature::{Assurance, SignatureError, Verified, Verifier};
use cap_validate::{DateTime, Level, Limits, Reader};
use clap::Args;
use std::fmt::Display;
use std::path::{Path, PathBuf};

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    trust: Trust,
    /// Shut out the certificates that the revocation lists in this file name; repeatable
    #[arg(long, value_name = "FILE", conflicts_with = "integrity_only")]
    crl: Vec<PathBuf>,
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
        let mut verifier = match (&self.trust.cert, &self.trust.ca) {
            (Some(path), _) => load(path, Verifier::pinned)?,
            (_, Some(path)) => load(path, Verifier::authorities)?,
            _ => Verifier::integrity_only(),
        };
        for path in &self.crl {
            verifier = load(path, |lists| verifier.crl(lists))?;
        }
        let verifier = self.at.into_iter().fold(verifier, Verifier::at);
        Ok(if self.wmo_composer { verifier.allow_wmo_composer() } else { verifier })
    }
}

fn load(path: &Path, make: impl FnOnce(&[u8]) -> Result<Verifier, SignatureError>) -> Result<Verifier, Failure> {
    make(&input::read(path, &Limits::default())?)
        .map_err(|error| Failure::usage(format_args!("{}: {error}", path.display())))
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let verifier = arguments.verifier()?;
    let (mut status, reader) = (Status::Fine, Reader::new().keep_sources());
    for path in walk::files(&arguments.inputs) {
        let limits = Limits::default();
        let parts = path.and_then(|path| Ok(input::recognise(&reader, &path, &input::read(&path, &limits)?, &limits)));
        for part in parts.unwrap_or_else(|failure| {
            status = failure.report().max(status);
            Vec::new()
        }) {
            verify_part(&verifier, &part, &mut status)?;
        }
    }
    Ok(status)
}

fn verify_part(verifier: &Verifier, Part { file, document, .. }: &Part, status: &mut Status) -> Result<(), Failure> {
    let refuse =
        |name: &str, cause: &dyn Display| Failure::bad_input(format_args!("{name}: not verified: {cause}")).report();
    // A feed that is cut off or holds nothing must not pass for one whose alerts are all verified.
    if document.findings().iter().any(|finding| finding.rule == "limit-exceeded") {
        *status = refuse(file, &"it is over a limit").max(*status);
    } else if document.alerts().is_empty() {
        *status = refuse(file, &"it holds no alert").max(*status);
    } else if !document.is_whole() {
        *status = refuse(file, &"it is cut short or ill-formed, so alerts may be missing").max(*status);
    }
    for link in document.links() {
        render::note(Level::Warning, format_args!("{file}: not fetched, and so not verified: {link}"));
    }
    for (index, report) in document.alerts().iter().enumerate() {
        let label = input::label(file, document, index);
        match (report.source().map(|xml| verifier.verify(xml)), report.alert()) {
            (Some(Ok(verified)), _) => {
                output::print(&describe(&printable(&label), &verified), *status)?;
                for warning in &verified.warnings {
                    render::note(Level::Warning, format_args!("{label}: {warning}"));
                }
            }
            (Some(Err(error)), _) => *status = refuse(&label, &error).max(*status),
            (None, Ok(_)) => *status = refuse(&label, &"only XML can carry a signature").max(*status),
            (None, Err(error)) => *status = refuse(&label, error).max(*status),
        }
    }
    Ok(())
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
