//! Keys, certificates and revocation lists, made by the `openssl` command.

use std::cell::Cell;
use std::process::{Command, Output};
use tempfile::TempDir;

pub const AUTHORITY: &str = "basicConstraints=critical,CA:true\nkeyUsage=keyCertSign,cRLSign";

/// What to ask for. A key is named by its kind, such as `rsa-2048`, and is the same for the same `owner`.
#[derive(Clone)]
pub struct Request {
    pub subject: &'static str,
    pub owner: &'static str,
    pub key: &'static str,
    /// How its issuer signs it.
    pub options: &'static str,
    /// With none, it is of version 1.
    pub extensions: String,
    pub days: u32,
}

impl Request {
    pub fn new(subject: &'static str, extensions: &str) -> Self {
        Self { subject, owner: subject, key: "ec-P-256", options: "", extensions: extensions.to_owned(), days: 365 }
    }

    pub fn key(self, key: &'static str) -> Self {
        Self { key, ..self }
    }

    pub fn options(self, options: &'static str) -> Self {
        Self { options, ..self }
    }

    pub fn days(self, days: u32) -> Self {
        Self { days, ..self }
    }

    pub fn with(self, extension: &str) -> Self {
        Self { extensions: format!("{}\n{extension}", self.extensions), ..self }
    }
}

#[derive(Clone)]
pub struct Issued {
    pub pem: String,
    pub path: String,
    pub key_path: String,
    pub kind: &'static str,
    serial: u32,
}

pub struct OpenSsl {
    directory: TempDir,
    count: Cell<u32>,
}

impl OpenSsl {
    pub fn new() -> Self {
        Self { directory: TempDir::new().unwrap(), count: Cell::new(0x1000) }
    }

    /// Returns the path.
    pub fn write(&self, text: &str) -> String {
        let path = self.directory.path().join(self.count.replace(self.count.get() + 1).to_string());
        std::fs::write(&path, text).unwrap();
        path.to_str().unwrap().to_owned()
    }

    pub fn try_to(&self, arguments: &str) -> Output {
        Command::new("openssl").args(arguments.split_whitespace()).output().unwrap()
    }

    fn run(&self, arguments: &str) -> String {
        let output = self.try_to(arguments);
        assert!(output.status.success(), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    fn key(&self, owner: &str, kind: &str) -> String {
        let path = format!("{}/{}.{kind}", self.directory.path().display(), owner.replace('/', "_"));
        if !std::fs::exists(&path).unwrap() {
            let options = match kind.split_once('-') {
                Some(("ec", curve)) => format!("-algorithm EC -pkeyopt ec_paramgen_curve:{curve}"),
                Some(("rsa", bits)) => format!("-algorithm RSA -pkeyopt rsa_keygen_bits:{bits}"),
                Some(("dsa", bits)) => {
                    let order = if bits == "1024" { 160 } else { 256 };
                    let sizes = format!("-pkeyopt dsa_paramgen_bits:{bits} -pkeyopt dsa_paramgen_q_bits:{order}");
                    format!(
                        "-paramfile {}",
                        self.write(&self.run(&format!("genpkey -genparam -algorithm DSA {sizes}")))
                    )
                }
                _ => format!("-algorithm {kind}"),
            };
            self.run(&format!("genpkey {options} -out {path}"));
        }
        path
    }

    /// With no issuer, it signs itself.
    pub fn issue(&self, request: &Request, issuer: Option<&Issued>) -> Issued {
        let Request { subject, owner, key: kind, options, extensions, days } = request;
        let key_path = self.key(owner, kind);
        let request = self.write(&self.run(&format!("req -new -key {key_path} -subj {subject}")));
        let by = issuer.map_or(format!("-key {key_path}"), |by| format!("-CA {} -CAkey {}", by.path, by.key_path));
        let extensions =
            if extensions.is_empty() { String::new() } else { format!("-extfile {}", self.write(extensions)) };
        let serial = self.count.get();
        let pem =
            self.run(&format!("x509 -req -in {request} {by} -days {days} -set_serial {serial} {extensions} {options}"));
        Issued { path: self.write(&pem), pem, key_path, kind, serial }
    }

    /// It is of version 1 unless `options` has `-crlexts` for one of the sections below.
    pub fn list(&self, issuer: &Issued, revoked: &[&Issued], options: &str) -> String {
        let entry = |one: &&Issued| format!("R\t491231000000Z\t200101000000Z\t{:04X}\tunknown\t/CN={0}\n", one.serial);
        let config = self.write(&format!(
            "[ca]\ndefault_ca=own\n[own]\ndatabase={}\ndefault_md=sha256\ndefault_crl_days=90\n\
             [plain]\nauthorityKeyIdentifier=keyid\n\
             [part]\nissuingDistributionPoint=critical,fullname:URI:http://crl.invalid/1\n\
             [authorities]\nissuingDistributionPoint=critical,onlyCA:TRUE\n\
             [strange]\n1.2.3.4=critical,ASN1:NULL\n",
            self.write(&revoked.iter().map(entry).collect::<String>())
        ));
        self.run(&format!("ca -gencrl -config {config} -cert {} -keyfile {} {options}", issuer.path, issuer.key_path))
    }
}
