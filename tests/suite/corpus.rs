//! Public alerts and feeds, which belong to their authors and are not in this repository.

use cap_validate::signature::{ErrorKind, Verifier};
use cap_validate::{Alert, Policy, Reader};
use std::collections::HashMap;

/// These were edited or reformatted after signing, so their digests no longer match.
const ALTERED: [&str; 9] = [
    "TMD2568",
    "Sample9_",
    "canada.5d7f39",
    "/ca-valid",
    "/bz-valid",
    "/cm-valid",
    "/bz-invalid",
    "/cm-invalid",
    "/tg-invalid",
];

/// Each file under `folder`, with its row of the manifest.
fn files(folder: &str) -> Vec<(HashMap<String, String>, Vec<u8>)> {
    let root = std::path::PathBuf::from(std::env::var("CAP_CORPUS_DIR").unwrap());
    let manifest = std::fs::read_to_string(root.join("MANIFEST.tsv")).unwrap();
    let mut rows = manifest.lines().map(|line| line.split('\t').map(str::to_owned).collect::<Vec<_>>());
    let columns = rows.next().unwrap();
    let found: Vec<_> = rows
        .filter(|row| row[0].starts_with(folder))
        .map(|row| (columns.iter().cloned().zip(row.clone()).collect(), std::fs::read(root.join(&row[0])).unwrap()))
        .collect();
    assert!(!found.is_empty());
    found
}

#[test]
#[ignore = "needs the corpus in CAP_CORPUS_DIR"]
fn each_feed_gives_its_alerts_or_says_why_not() {
    for (row, bytes) in files("feeds/") {
        let document = Reader::new().check_document(&bytes);
        assert_eq!(document.alerts().len().to_string(), row["embedded_alerts"], "{}", row["file"]);
        assert_eq!(
            document.alerts().is_empty(),
            document.findings().iter().any(|finding| finding.rule == "feed-no-alerts")
        );
    }
}

#[test]
#[ignore = "needs the corpus in CAP_CORPUS_DIR"]
fn the_two_readers_agree() {
    let reader = Reader::new().policy(Policy::Salvage);
    for (row, bytes) in files("alerts/") {
        let [fast, general] = [reader.check(&bytes), reader.clone().general_only().check(&bytes)];
        assert!((fast.alert(), fast.findings()) == (general.alert(), general.findings()), "{}", row["file"]);
    }
}

#[test]
#[ignore = "needs the corpus in CAP_CORPUS_DIR"]
fn signed_alerts_verify_until_they_are_changed_untrusted_or_wrapped() {
    let anyone = Verifier::integrity_only().allow_wmo_composer();
    let stranger = Verifier::pinned(&std::fs::read("tests/keys/stranger.crt").unwrap()).unwrap().allow_wmo_composer();
    let find = |bytes: &[u8], text: &str| memchr::memmem::find(bytes, text.as_bytes());
    let mut verified = 0;
    for (row, bytes) in files("alerts/").into_iter().filter(|(_, bytes)| find(bytes, "SignatureValue").is_some()) {
        let (file, failure) =
            (&row["file"], |verifier: &Verifier, bytes: &[u8]| verifier.verify(bytes).unwrap_err().kind());
        if ALTERED.iter().any(|name| file.contains(name)) {
            assert_eq!(failure(&anyone, &bytes), ErrorKind::Invalid, "{file}");
            continue;
        }
        assert_eq!(anyone.verify(&bytes).expect(file).report.into_alert(), Alert::from_bytes(&bytes));
        assert_eq!(failure(&stranger, &bytes), ErrorKind::Untrusted, "{file}");

        let mut changed = bytes.clone();
        changed[find(&bytes, "identifier>").unwrap() + "identifier>".len()] = b'~';
        assert_eq!(failure(&anyone, &changed), ErrorKind::Invalid, "{file}");

        let root = memchr::memrchr(b'<', &bytes[..find(&bytes, "alert ").unwrap()]).unwrap();
        let (head, tail) = crate::support::CLEAN.split_once('\n').unwrap().1.split_once("</info>").unwrap();
        let wrapped = [&bytes[..root], head.as_bytes(), b"</info>", &bytes[root..], tail.as_bytes()].concat();
        assert_eq!(failure(&anyone, &wrapped), ErrorKind::Unsupported, "{file}");
        verified += 1;
    }
    println!("{verified} signed alerts verified");
    assert!(verified > 0);
}
