//! `cap sign`

use crate::status::{Failure, Status};
use crate::{input, output};
use cap_validate::signature::Signer;
use cap_validate::{Limits, Policy, Reader, Rule};
use clap::Args;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

#[derive(Args)]
pub struct Arguments {
    /// An unencrypted RSA or ECDSA private key, in PEM
    #[arg(long, value_name = "FILE")]
    key: PathBuf,
    /// Its certificate, followed by any intermediate ones
    #[arg(long, value_name = "FILE")]
    cert: PathBuf,
    /// Sign the alert even if it breaks this rule
    #[arg(long, value_name = "RULE", value_delimiter = ',', value_parser = super::explain::parse_rule)]
    allow: Vec<&'static Rule>,
    /// The file to write [default: standard output]
    #[arg(long, short, value_name = "PATH")]
    output: Option<PathBuf>,
    /// One alert in any form, or - for standard input
    input: PathBuf,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let read = |path| input::read(path, &Limits::default());
    let signer = Signer::new(&read(&arguments.key)?, &read(&arguments.cert)?).map_err(|error| {
        Failure::usage(format_args!("{} and {}: {error}", arguments.key.display(), arguments.cert.display()))
    })?;
    let reader = arguments.allow.iter().map(|rule| rule.id).fold(Reader::new().policy(Policy::Strict), Reader::allow);
    let xml = xml_of_one_alert(&reader.clone().keep_sources(), &arguments.input)?;
    let signed = signer.reader(reader).sign(&xml);
    let mut signed =
        signed.map_err(|error| Failure::bad_input(format_args!("{}: {error}", arguments.input.display())))?;
    // Only for a terminal: inside a CDATA section, the respelling would break the signature.
    if arguments.output.is_none() && std::io::stdout().is_terminal() {
        signed = output::escape_controls(signed, |code| format!("&#x{code:X};"));
    }
    output::write(arguments.output.as_deref(), signed.as_bytes()).map(|()| Status::Fine)
}

/// The alert's own XML, or else the XML of what was read.
fn xml_of_one_alert(reader: &Reader, path: &Path) -> Result<Vec<u8>, Failure> {
    let limits = Limits::default();
    let parts = input::recognise(reader, path, &input::read(path, &limits)?, &limits);
    let reports: Vec<_> = parts.iter().flat_map(|part| part.document.alerts()).collect();
    let refuse = |cause: &dyn std::fmt::Display| Failure::bad_input(format_args!("{}: {cause}", path.display()));
    let [report] = reports[..] else {
        return Err(refuse(&format_args!("a signature is for one alert, and there are {}", reports.len())));
    };
    if let Some(xml) = report.source() {
        return Ok(xml.to_vec());
    }
    parts.iter().for_each(|part| crate::render::repairs(&part.file, &part.document));
    report.alert().map(|alert| alert.to_xml()).map_err(|error| refuse(error))
}
