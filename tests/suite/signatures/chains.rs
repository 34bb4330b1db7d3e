//! Our verdict on a chain is that of `openssl verify`, or docs/signatures.md says why not.

use super::openssl::{AUTHORITY, Issued, OpenSsl, Request};
use super::xmlsec::{Recipe, signed_by_xmlsec};
use crate::support::{CLEAN, Edit};
use cap_validate::DateTime;
use cap_validate::signature::{ErrorKind, Verifier, Warning};
use std::time::{SystemTime, UNIX_EPOCH};

/// The warnings of a trusted signature, or words from its refusal.
type Verdict = Result<&'static [Warning], &'static str>;

const TRUSTED: Verdict = Ok(&[]);
const WEAK: Verdict = Ok(&[Warning::WeakChain]);
const NO_CHAIN: Verdict = Err("no chain of authorities");
const NO_AUTHORITY: Verdict = Err("is not an authority's");
const OUT_OF_DATE: Verdict = Err("is valid only from");
const OUTSIDE: Verdict = Err("outside its authority's name constraints");
const UNJUDGED: Verdict = Err("whose constraints are not supported");
const WRONG_PURPOSE: Verdict = Err("not for signing documents");
const CRITICAL: Verdict = Err("critical extension");
const REVOKED: Verdict = Err("was revoked");
const UNLISTED: Verdict = Err("no revocation list that covers it");

fn root() -> Request {
    Request::new("/CN=root", AUTHORITY)
}

fn middle() -> Request {
    Request::new("/CN=middle", AUTHORITY)
}

fn signer() -> Request {
    Request::new("/O=Office/CN=signer", "basicConstraints=CA:false")
}

#[derive(Clone)]
struct Case {
    signer: Issued,
    trusted: Vec<Issued>,
    /// In the signature, in this order.
    carried: Vec<Issued>,
    lists: String,
    /// When it is checked, from now.
    days: i64,
    /// For OpenSSL.
    options: &'static str,
    /// The row of the docs that says why OpenSSL's verdict is the other.
    difference: Option<&'static str>,
}

impl Case {
    fn trusting(&self, trusted: &[&Issued]) -> Self {
        Self { trusted: trusted.iter().copied().cloned().collect(), ..self.clone() }
    }

    fn carrying(&self, carried: &[&Issued]) -> Self {
        Self { carried: carried.iter().copied().cloned().collect(), ..self.clone() }
    }

    fn listing(&self, lists: &[&str]) -> Self {
        Self { lists: lists.concat(), options: "-crl_check", ..self.clone() }
    }

    fn options(self, options: &'static str) -> Self {
        Self { options, ..self }
    }

    fn differs(self, row: &'static str) -> Self {
        Self { difference: Some(row), ..self }
    }
}

struct Bench {
    openssl: OpenSsl,
    count: std::cell::Cell<usize>,
}

impl Bench {
    fn new() -> Self {
        Self { openssl: OpenSsl::new(), count: 0.into() }
    }

    /// From the root, which is trusted, to the signer. The signature carries all but the root.
    fn chain(&self, requests: &[Request]) -> Case {
        let mut carried: Vec<Issued> = Vec::new();
        for request in requests {
            carried.insert(0, self.openssl.issue(request, carried.first()));
        }
        let (signer, trusted) = (carried[0].clone(), carried.last().into_iter().cloned().collect());
        carried.truncate((requests.len() - 1).max(1));
        Case { signer, trusted, carried, lists: String::new(), days: 30, options: "", difference: None }
    }

    #[track_caller]
    fn expect(&self, verdict: Verdict, case: Case) {
        let pems = |all: &[Issued]| all.iter().map(|one| one.pem.as_str()).collect::<String>();
        let time = SystemTime::now().duration_since(UNIX_EPOCH).unwrap().as_secs() as i64 + case.days * 86_400;
        let [trusted, carried] = [&case.trusted, &case.carried].map(|all| self.openssl.write(&pems(all)));
        let lists =
            if case.lists.is_empty() { String::new() } else { format!("-CRLfile {}", self.openssl.write(&case.lists)) };
        let theirs = self.openssl.try_to(&format!(
            "verify -auth_level 1 -no-CApath -no-CAstore -CAfile {trusted} -untrusted {carried} -attime {time} {lists} {} {}",
            case.options, case.signer.path
        ));
        let said = String::from_utf8_lossy(&theirs.stderr);
        assert_eq!(theirs.status.success() != verdict.is_ok(), case.difference.is_some(), "OpenSSL: {said}");
        let docs = std::fs::read_to_string("docs/signatures.md").unwrap();
        assert!(case.difference.is_none_or(|row| docs.contains(&format!("\n| {row}"))), "the docs lack the row");

        let certificates = pems(&case.carried)
            .replace("-----BEGIN CERTIFICATE-----", "<X509Certificate>")
            .replace("-----END CERTIFICATE-----", "</X509Certificate>");
        let alert = signed_by_xmlsec(CLEAN, &case.signer, &Recipe::plain(&case.signer))
            .after("SignatureValue", &format!("<KeyInfo><X509Data>{certificates}</X509Data></KeyInfo>"));
        let mut verifier = Verifier::authorities(pems(&case.trusted).as_bytes()).unwrap();
        if !case.lists.is_empty() {
            verifier = verifier.crl(case.lists.as_bytes()).unwrap();
        }
        let time = DateTime::from(cap_validate::chrono::DateTime::from_timestamp(time, 0).unwrap());
        match (verifier.at(time).verify(&alert), verdict) {
            (Ok(verified), Ok(warnings)) => assert_eq!(verified.warnings, warnings),
            (Err(error), Err(cause)) => {
                let kind = if verdict == REVOKED { ErrorKind::Revoked } else { ErrorKind::Untrusted };
                assert!(error.kind() == kind && error.to_string().contains(cause), "{error}");
            }
            (ours, _) => panic!("{:?}, and OpenSSL: {said}", ours.map(|verified| verified.warnings)),
        }
        self.count.set(self.count.get() + 1);
    }
}

#[test]
#[ignore = "needs openssl and xmlsec1"]
fn our_verdicts_are_openssls() {
    let bench = Bench::new();
    for group in [algorithms, key_sizes, authorities, names, usages, extensions, dates, order, revocation] {
        group(&bench);
    }
    let stated = format!("on {} chains", bench.count.get());
    assert!(std::fs::read_to_string("docs/signatures.md").unwrap().contains(&stated), "{stated}");
}

fn algorithms(bench: &Bench) {
    let by = |key, options| bench.chain(&[root().key(key), signer().options(options)]);
    for key in ["rsa-2048", "ec-P-256", "ec-P-384", "ec-P-521"] {
        for digest in ["-sha256", "-sha384", "-sha512"] {
            bench.expect(TRUSTED, by(key, digest));
        }
    }
    bench.expect(TRUSTED, by("rsa-2048", "-sigopt rsa_padding_mode:pss -sigopt rsa_pss_saltlen:32"));
    bench.expect(TRUSTED, by("dsa-2048", "-sha256"));
    bench.expect(TRUSTED, by("ED25519", ""));
    for key in ["rsa-2048", "ec-P-256"] {
        bench.expect(WEAK, by(key, "-sha1").differs("A certificate signed with SHA-1"));
    }
    bench.expect(Err("md5"), by("rsa-2048", "-md5"));
    bench.expect(Err("md5"), bench.chain(&[root().key("rsa-2048"), middle().options("-md5"), signer()]));
    bench.expect(Err("not accepted"), by("rsa-2048", "-sha3-256").differs("Another algorithm"));
    for digest in ["-md5", "-sha1"] {
        bench.expect(TRUSTED, bench.chain(&[root().key("rsa-2048").options(digest), signer()]));
    }
    for key in ["rsa-2048", "ec-P-256", "ec-P-521"] {
        let impostor = bench.openssl.issue(&Request { owner: "impostor", ..root().key(key) }, None);
        bench.expect(Err("does not bear its issuer's signature"), by(key, "").trusting(&[&impostor]));
    }
}

fn key_sizes(bench: &Bench) {
    for (place, warning) in [(0, WEAK), (1, WEAK), (2, Ok(&[Warning::ShortKey]))] {
        for (key, verdict) in [("rsa-512", Err("512 bits")), ("rsa-1023", Err("1023 bits")), ("rsa-1024", warning)] {
            let mut requests = [root(), middle(), signer()];
            requests[place].key = key;
            let case = bench.chain(&requests);
            bench.expect(
                verdict,
                if key == "rsa-1023" { case.differs("An RSA key just under 1024 bits") } else { case },
            );
        }
    }
    bench.expect(TRUSTED, bench.chain(&[root().key("rsa-4096"), signer().key("rsa-2048")]));
    bench.expect(WEAK, bench.chain(&[root().key("dsa-1024"), signer()]));
}

fn authorities(bench: &Bench) {
    let lower = || Request::new("/CN=lower", AUTHORITY);
    for extensions in
        ["basicConstraints=CA:false", "basicConstraints=CA:true\nkeyUsage=digitalSignature", "nsComment=a"]
    {
        bench.expect(NO_AUTHORITY, bench.chain(&[Request::new("/CN=root", extensions), signer()]));
        bench.expect(NO_AUTHORITY, bench.chain(&[root(), Request::new("/CN=middle", extensions), signer()]));
    }
    for old in ["", "keyUsage=keyCertSign"] {
        bench.expect(TRUSTED, bench.chain(&[Request::new("/CN=root", old), Request::new("/CN=signer", "")]));
        bench.expect(NO_AUTHORITY, bench.chain(&[root(), Request::new("/CN=middle", old), signer()]));
    }
    for (depth, verdict) in [(0, Err("longer than")), (1, TRUSTED)] {
        let limited = |subject| Request::new(subject, &format!("basicConstraints=CA:true,pathlen:{depth}"));
        bench.expect(verdict, bench.chain(&[limited("/CN=root"), middle(), signer()]));
        bench.expect(verdict, bench.chain(&[root(), limited("/CN=middle"), lower(), signer()]));
    }
    bench.expect(TRUSTED, bench.chain(&[root(), Request::new("/CN=signer", "basicConstraints=CA:true")]));
    bench.expect(TRUSTED, bench.chain(&[signer()]));
    bench.expect(NO_CHAIN, bench.chain(&[signer()]).trusting(&[&bench.openssl.issue(&root(), None)]));
    let successor = Request { owner: "successor", ..root() }.with("authorityKeyIdentifier=keyid:always");
    bench.expect(TRUSTED, bench.chain(&[root(), successor, signer()]));
}

fn names(bench: &Bench) {
    let office = "permitted;dirName:office\n[office]\nO=Office";
    let (plain, domain) = ("/O=Office/CN=signer", "permitted;DNS:example.org");
    for (verdict, constraint, subject, name) in [
        (TRUSTED, domain, plain, "DNS:alerts.example.org"),
        (UNJUDGED, "permitted;email:example.org", plain, "otherName:1.3.6.1.5.5.7.8.9;UTF8:a@example.com"),
        (UNJUDGED, "permitted;email:a@example.org", plain, "email:A@example.org"),
        (UNJUDGED, "excluded;email:example.org", plain, "email:example.org"),
        (UNJUDGED, "excluded;URI:example.org", plain, "URI:urn:oid:2.49"),
        (OUTSIDE, domain, plain, "DNS:alerts.example.org,DNS:notexample.org"),
        (TRUSTED, domain, plain, ""),
        (TRUSTED, domain, "/CN=alerts.example.org", ""),
        (OUTSIDE, domain, "/CN=alerts.example.com", ""),
        (OUTSIDE, domain, "/CN=alerts.example.com", "email:duty@example.org"),
        (OUTSIDE, "excluded;DNS:example.org", plain, "DNS:alerts.EXAMPLE.org"),
        (TRUSTED, office, plain, ""),
        (OUTSIDE, office, "/O=Other/CN=signer", ""),
        (TRUSTED, "permitted;email:example.org", plain, "email:duty@example.org"),
        (OUTSIDE, "permitted;email:example.org", "/CN=signer/emailAddress=duty@example.com", ""),
        (OUTSIDE, "permitted;IP:192.0.2.0/255.255.255.0", plain, "IP:198.51.100.1"),
        (OUTSIDE, "permitted;URI:.example.org", plain, "URI:https://www.example.com/"),
        (Err("constraints are not supported"), "excluded;RID:1.2.3.4.5", plain, "RID:1.2.3.4.5"),
        (TRUSTED, "excluded;RID:1.2.3.4.5", plain, "DNS:example.org"),
        (Err("constraints are not supported"), "excluded;otherName:msUPN;UTF8:a", plain, "otherName:msUPN;UTF8:a"),
        // It excludes the empty name, and so every host.
        (Err("constraints are not supported"), "DER:30:06:A1:04:30:02:82:00", plain, "DNS:example.org"),
    ] {
        let constraint = format!("nameConstraints=critical,{constraint}");
        let signer = Request { subject, ..signer() };
        let signer = if name.is_empty() { signer } else { signer.with(&format!("subjectAltName={name}")) };
        bench.expect(verdict, bench.chain(&[root().with(&constraint), signer.clone()]));
        bench.expect(verdict, bench.chain(&[root(), middle().with(&constraint), signer]));
    }
}

fn usages(bench: &Bench) {
    let with = |extension: &str| bench.chain(&[root(), signer().with(extension)]);
    bench.expect(TRUSTED, with("keyUsage=critical,digitalSignature"));
    bench.expect(TRUSTED, with("keyUsage=nonRepudiation"));
    let row = "A certificate for another purpose";
    bench.expect(WRONG_PURPOSE, with("keyUsage=keyAgreement").differs(row));
    let documents = ["1.3.6.1.5.5.7.3.36", "1.3.6.1.4.1.311.10.3.12", "1.2.840.113583.1.1.5"];
    let others =
        ["serverAuth", "OCSPSigning,clientAuth", "critical,emailProtection", "codeSigning", "anyExtendedKeyUsage"];
    for purpose in documents.iter().chain(&others) {
        bench.expect(TRUSTED, with(&format!("extendedKeyUsage={purpose}")));
    }
    for purpose in ["timeStamping", "critical,OCSPSigning", "1.2.3.4"] {
        bench.expect(WRONG_PURPOSE, with(&format!("extendedKeyUsage={purpose}")).differs(row));
    }
    let stamping = middle().with("extendedKeyUsage=timeStamping");
    bench.expect(WRONG_PURPOSE, bench.chain(&[root(), stamping, signer()]).differs(row));
}

fn extensions(bench: &Bench) {
    for (verdict, extension) in [
        (CRITICAL, "1.2.3.4=critical,ASN1:NULL"),
        (TRUSTED, "1.2.3.4=ASN1:NULL"),
        (TRUSTED, "subjectAltName=critical,DNS:example.org"),
        (TRUSTED, "certificatePolicies=critical,1.2.3.4"),
        (TRUSTED, "certificatePolicies=2.25.329800735698586629295641978511506172918,2.999.1.2"),
        (TRUSTED, "extendedKeyUsage=emailProtection,2.25.329800735698586629295641978511506172918"),
    ] {
        for place in 0..3 {
            let mut requests = [root(), middle(), signer()];
            requests[place] = requests[place].clone().with(extension);
            bench.expect(verdict, bench.chain(&requests));
        }
    }
    let point = signer().with("crlDistributionPoints=critical,URI:http://crl.invalid/1");
    bench.expect(CRITICAL, bench.chain(&[root(), point]).differs("A critical `crlDistributionPoints`"));
    let policy = "certificatePolicies=1.2.3.4";
    let demanding = || middle().with(policy).with("policyConstraints=requireExplicitPolicy:0");
    bench.expect(TRUSTED, bench.chain(&[root(), demanding(), signer().with(policy)]));
    bench.expect(Err("lacks a policy"), bench.chain(&[root(), demanding(), signer()]).differs("A certificate without"));
}

fn dates(bench: &Bench) {
    for place in 0..3 {
        let mut requests = [root(), middle(), signer()];
        requests[place].days = 10;
        let case = bench.chain(&requests);
        bench.expect(OUT_OF_DATE, case.clone());
        bench.expect(TRUSTED, Case { days: 9, ..case });
    }
    bench.expect(OUT_OF_DATE, Case { days: -1, ..bench.chain(&[root(), signer()]) });
    bench.expect(OUT_OF_DATE, bench.chain(&[signer().days(10)]));
}

fn order(bench: &Bench) {
    let case = bench.chain(&[root(), middle(), signer()]);
    let (top, between, own) = (&case.trusted[0], &case.carried[1], &case.signer);
    let issue = |request: Request, issuer| bench.openssl.issue(&request, issuer);
    let (old_top, old_between) = (issue(root().days(1), None), issue(middle().days(1), Some(top)));
    let (namesake, other) =
        (issue(Request { owner: "other", ..root() }, None), issue(Request::new("/CN=other", AUTHORITY), None));
    let (one, two) = (issue(root(), Some(between)), between);
    bench.expect(TRUSTED, case.trusting(&[&one, two]).carrying(&[own]).options("-partial_chain"));
    for extra in [&old_top, &namesake, &other, between, own] {
        bench.expect(TRUSTED, case.trusting(&[extra, top]));
        bench.expect(TRUSTED, case.trusting(&[top, extra]));
    }
    bench.expect(TRUSTED, case.carrying(&[top, between, own]));
    bench.expect(TRUSTED, case.carrying(&[own, &old_between, between]));
    bench.expect(TRUSTED, case.carrying(&[&issue(signer().days(1), Some(between)), own, between]));
    bench.expect(TRUSTED, case.carrying(&[own]).trusting(&[between, top]));
    bench.expect(TRUSTED, case.carrying(&[own, between, &issue(root(), Some(&other))]).trusting(&[&other]));
    bench.expect(NO_CHAIN, case.carrying(&[own]));
    bench.expect(NO_CHAIN, case.carrying(&[own, between, top]).trusting(&[&other]));
    bench.expect(OUT_OF_DATE, case.trusting(&[between, &old_top]));
    for alone in [between, own] {
        bench.expect(TRUSTED, case.trusting(&[alone]).differs("A file without the root"));
        bench.expect(TRUSTED, case.trusting(&[alone]).options("-partial_chain"));
    }
}

fn revocation(bench: &Bench) {
    let case = bench.chain(&[root(), middle(), signer().with("crlDistributionPoints=URI:http://crl.invalid/1")]);
    let (top, between, own) = (&case.trusted[0], &case.carried[1], &case.signer);
    let list = |issuer, revoked: &[&Issued], options| bench.openssl.list(issuer, revoked, options);
    let (empty, naming) = (list(between, &[], ""), list(between, &[own], ""));
    let unchecked =
        Verifier::authorities(top.pem.as_bytes()).unwrap().crl(list(between, &[own], "-md sha3-256").as_bytes());
    assert!(unchecked.is_err_and(|error| error.to_string().contains("not accepted")));
    for options in ["", "-crlexts plain", "-crlexts part"] {
        bench.expect(TRUSTED, case.listing(&[&list(between, &[top], options)]));
        bench.expect(REVOKED, case.listing(&[&list(between, &[top, own], options)]));
    }
    bench.expect(TRUSTED, case.listing(&[&list(top, &[own], ""), &empty]).options("-crl_check_all"));
    bench.expect(REVOKED, case.trusting(&[own]).listing(&[&naming]).options("-crl_check -partial_chain"));
    let above = case.listing(&[&empty, &list(top, &[between], "")]).options("-crl_check_all");
    bench.expect(REVOKED, above.clone());
    bench.expect(REVOKED, above.trusting(&[between, top]));
    bench.expect(REVOKED, above.options("-crl_check").differs("A revoked authority"));

    let impostor = bench.openssl.issue(&Request { owner: "impostor", ..middle() }, None);
    bench.expect(UNLISTED, case.listing(&[&list(&impostor, &[], "")]));
    bench.expect(UNLISTED, case.listing(&[&list(top, &[], "")]));
    bench.expect(UNLISTED, case.listing(&[&list(between, &[], "-crlexts authorities")]));
    bench.expect(UNLISTED, case.listing(&[&list(between, &[], "-crlexts strange")]));
    let elsewhere = bench.chain(&[root(), middle(), signer().with("crlDistributionPoints=URI:http://crl.invalid/2")]);
    bench.expect(UNLISTED, elsewhere.listing(&[&list(between, &[], "-crlexts part")]));
    let unfit = bench.chain(&[Request::new("/CN=root", "basicConstraints=CA:true\nkeyUsage=keyCertSign"), signer()]);
    bench.expect(UNLISTED, unfit.listing(&[&list(top, &[], "")]));

    let (outdated, future) = ("-crldays 1", "-crl_lastupdate 20900101000000Z -crl_nextupdate 20910101000000Z");
    let warned: Verdict = Ok(&[Warning::OutdatedCrl]);
    bench.expect(warned, case.listing(&[&list(between, &[], outdated)]).differs("A list past its next update"));
    bench.expect(TRUSTED, case.listing(&[&list(between, &[], outdated), &empty]));
    bench.expect(TRUSTED, case.listing(&[&list(between, &[], future)]).differs("A list from after"));
    bench.expect(REVOKED, case.listing(&[&list(between, &[own], future)]));
    let released = case.listing(&[&list(between, &[own], outdated), &empty]);
    bench.expect(REVOKED, released.differs("A certificate that only an older list names"));
}
