//! `cargo bench --bench peer [-- DIRECTORY] [--files] [--library]`: this library beside oasiscap 0.2.0, and the command beside xmllint.

mod clock;
mod xmllint;

use cap_generated::xml::{Scanner, Text};
use cap_generated::{v1dot0, v1dot1, v1dot2};
use cap_validate::prost::Message as _;
use cap_validate::{Alert, Reader, protobuf};
use clock::{Timed, timed};
use oasiscap_prost::Message as _;
use std::hint::black_box;
use std::path::{Path, PathBuf};

type PeerMessage = oasiscap::protobuf::Alert;

struct Case {
    name: String,
    xml: String,
    ours: Alert,
    peer: oasiscap::Alert,
    bytes: Vec<u8>,
}

/// Each step as ours and the peer's. Inputs are made outside the timing, and results dropped inside it.
fn steps<'a>(case: &'a Case, reader: &'a Reader) -> Vec<(&'static str, [Timed<'a>; 2])> {
    let Case { xml, ours, peer, bytes, .. } = case;
    let (text, wire) = (|| xml.as_str(), || bytes.as_slice());
    let peer_parse = || timed(text, |xml| xml.parse::<oasiscap::Alert>());
    let peer_from_bytes = || timed(wire, |bytes| PeerMessage::decode(bytes).map(oasiscap::Alert::try_from));
    let peer_to_bytes = || timed(|| peer.clone(), |alert| PeerMessage::from(alert).encode_to_vec());
    let (our_message, peer_message) = (protobuf::Alert::from(ours.clone()), PeerMessage::from(peer.clone()));
    let (our_copy, peer_copy) = (our_message.clone(), peer_message.clone());
    vec![
        ("parse", [timed(text, |xml| xml.parse::<Alert>()), peer_parse()]),
        ("parse with all findings", [timed(text, |xml| reader.check(xml)), peer_parse()]),
        (
            "floor: memchr and clone",
            [timed(text, |xml| (memchr::memchr_iter(b'<', xml.as_bytes()).count(), ours.clone())), peer_parse()],
        ),
        ("write", [timed(move || ours, Alert::to_string), timed(move || peer, oasiscap::Alert::to_string)]),
        ("protobuf bytes to Alert", [timed(wire, Alert::from_protobuf), peer_from_bytes()]),
        ("  bytes to message", [timed(wire, protobuf::Alert::decode), timed(wire, PeerMessage::decode)]),
        (
            "  message to Alert",
            [
                timed(move || our_copy.clone(), Alert::try_from),
                timed(move || peer_copy.clone(), oasiscap::Alert::try_from),
            ],
        ),
        (
            "  both, through prost",
            [timed(wire, |bytes| protobuf::Alert::decode(bytes).map(Alert::try_from)), peer_from_bytes()],
        ),
        ("Alert to protobuf bytes", [timed(|| ours.clone(), |alert| alert.to_protobuf()), peer_to_bytes()]),
        (
            "  Alert to message",
            [timed(|| ours.clone(), protobuf::Alert::from), timed(|| peer.clone(), PeerMessage::from)],
        ),
        (
            "  message to bytes",
            [
                timed(|| (), move |()| black_box(&our_message).encode_to_vec()),
                timed(|| (), move |()| black_box(&peer_message).encode_to_vec()),
            ],
        ),
        (
            "  both, through prost",
            [timed(|| ours.clone(), |alert| protobuf::Alert::from(alert).encode_to_vec()), peer_to_bytes()],
        ),
    ]
}

fn files(directory: &Path, found: &mut Vec<PathBuf>) -> std::io::Result<()> {
    for entry in std::fs::read_dir(directory)? {
        let path = entry?.path();
        if path.is_dir() { files(&path, found)? } else { found.push(path) }
    }
    Ok(())
}

fn fast_reader_takes(xml: &str) -> bool {
    Scanner::open(xml, "alert").is_some_and(|mut scanner| match scanner.namespace() {
        v1dot0::NAMESPACE => scanner.finish::<v1dot0::Alert<Text<'_>>>("alert").is_some(),
        v1dot1::NAMESPACE => scanner.finish::<v1dot1::Alert<Text<'_>>>("alert").is_some(),
        v1dot2::NAMESPACE => scanner.finish::<v1dot2::Alert<Text<'_>>>("alert").is_some(),
        _ => false,
    })
}

fn case(path: &Path, bytes: Vec<u8>) -> Option<Case> {
    let xml = String::from_utf8(bytes).ok()?;
    let (ours, peer): (Alert, oasiscap::Alert) = (xml.parse().ok()?, xml.parse().ok()?);
    Some(Case {
        name: path.file_name()?.display().to_string(),
        bytes: PeerMessage::from(peer.clone()).encode_to_vec(),
        xml,
        ours,
        peer,
    })
}

fn geometric_mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    (values.map(f64::ln).sum::<f64>() / count).exp()
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let directory = arguments.iter().find(|argument| !argument.starts_with("--")).map_or("samples", String::as_str);
    let mut paths = Vec::new();
    files(Path::new(directory), &mut paths).map_err(|error| format!("{directory}: {error}"))?;
    paths.sort();

    let (mut cases, mut valid, mut fast) = (Vec::new(), 0_u32, 0_u32);
    for path in &paths {
        let bytes = std::fs::read(path)?;
        if Reader::new().schema_only().check(&bytes).conforms() {
            valid += 1;
            // The fast reader sees text after decoding, and only the markup decides whether it gives up.
            fast += u32::from(fast_reader_takes(&String::from_utf8_lossy(&bytes)));
        }
        cases.extend(case(path, bytes));
    }
    println!(
        "The fast reader takes {fast} of {valid} schema-valid alerts ({:.1}%).",
        100.0 * f64::from(fast) / f64::from(valid)
    );
    println!("Both libraries read {} of {} files.\n", cases.len(), paths.len());

    let reader = Reader::new();
    let mut results: Vec<Vec<(&str, [f64; 2])>> = Vec::new();
    for case in &cases {
        let row: Vec<_> = steps(case, &reader).into_iter().map(|(name, pair)| (name, clock::race(pair))).collect();
        if arguments.iter().any(|argument| argument == "--files") {
            let ratios: String = row
                .iter()
                .filter(|(name, _)| !name.starts_with(' '))
                .map(|(_, [ours, peer])| format!("{:7.1}", peer / ours))
                .collect();
            println!("{:>8} B {:9.1} µs{ratios}  {}", case.xml.len(), row[0].1[0], case.name);
        }
        results.push(row);
    }

    println!("{:<26}{:>10}{:>14}{:>8}{:>8}", "Geometric mean", "ours, µs", "oasiscap, µs", "ratio", "least");
    for (step, (name, _)) in results.first().ok_or("no file that both libraries read")?.iter().enumerate() {
        let [ours, peer] = [0, 1].map(|side| geometric_mean(results.iter().map(|row| row[step].1[side])));
        let least = results.iter().map(|row| row[step].1[1] / row[step].1[0]).fold(f64::INFINITY, f64::min);
        println!("{name:<26}{ours:>10.2}{peer:>14.2}{:>8.2}{least:>8.2}", peer / ours);
    }
    if arguments.iter().any(|argument| argument == "--library") { Ok(()) } else { xmllint::compare(&paths) }
}
