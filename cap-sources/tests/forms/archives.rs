use crate::*;
use cap_validate::Limits;

fn three() -> Vec<u8> {
    zip(&[("a.xml", xml("a").as_bytes()), ("b.xml", xml("b").as_bytes()), ("c.xml", xml("c").as_bytes())])
}

fn find(bytes: &[u8], part: &[u8], nth: usize) -> usize {
    memchr::memmem::find_iter(bytes, part).nth(nth).unwrap()
}

fn within(bytes: usize, members: usize, archive: &[u8]) -> Vec<Part> {
    let mut limits = Limits::default();
    (limits.feed_bytes, limits.feed_alerts) = (bytes, members);
    cap_sources::read(&Reader::new().limits(limits), archive)
}

#[test]
fn members_of_any_form_are_read_and_named() {
    let json = xml("b").parse::<cap_validate::Alert>().unwrap().to_json();
    let inner = zip(&[("d.xml", xml("d").as_bytes())]);
    let members: [(&str, &[u8]); 6] = [
        ("in/a.xml", &xml("a").into_bytes()),
        ("b", json.as_bytes()),
        ("readme.txt", b"Hello"),
        ("__MACOSX/in/._a.xml", b"\0"),
        ("c.gz", &gzip(xml("c"))),
        ("more.zip", &inner),
    ];
    let parts = read(gzip(zip(&members)));
    assert_eq!(outcomes(&parts), ["a", "b", "not-cap", "c", "d"]);
    let names: Vec<_> = parts.iter().map(|part| part.name.as_deref().unwrap()).collect();
    assert_eq!(names, ["in/a.xml", "b", "readme.txt", "c.gz", "more.zip/d.xml"]);
    assert_eq!(outcomes(&read([gzip(xml("a")), gzip(xml("b"))].concat())), ["a", "b"]);
}

#[test]
fn an_empty_zip_is_a_calm_day() {
    let parts = read(zip(&[]));
    assert!(parts[0].document.is_quiet() && parts[0].document.conforms());
}

#[test]
fn a_damaged_member_is_not_read_and_hides_no_other() {
    let mut damaged = three();
    // The second member's checksum, in the directory.
    let at = find(&damaged, b"PK\x01\x02", 1) + 16;
    damaged[at] ^= 1;
    assert_eq!(outcomes(&read(damaged)), ["a", "archive-form", "c"]);

    let mut lying = three();
    let at = find(&lying, b"PK\x01\x02", 0) + 24;
    lying[at] = 9;
    assert_eq!(outcomes(&read(lying)), ["archive-form", "b", "c"]);

    let mut twice = three();
    let at = find(&twice, b"b.xml", 1);
    twice[at] = b'a';
    assert!(said(&read(twice)).contains("the same name"));
}

#[test]
fn an_archive_that_is_cut_short_gives_what_is_whole() {
    let whole = three();
    assert_eq!(outcomes(&read(&whole[..find(&whole, b"PK\x03\x04", 2) + 9])), ["archive-form", "a", "b"]);
    let packed = gzip(xml("a") + &xml("b"));
    assert_eq!(outcomes(&read(&packed[..packed.len() - 6])), ["archive-form", "a", "b"]);
    for length in 0..whole.len() {
        assert!(!read(&whole[..length]).iter().all(|part| part.document.conforms()), "{length}");
    }
}

#[test]
fn what_is_unpacked_is_limited() {
    let spaces = vec![b' '; 6000];
    let one_large = zip(&[("a", &xml("a").into_bytes()), ("large", &spaces), ("c", &xml("c").into_bytes())]);
    assert_eq!(outcomes(&within(5000, 9, &one_large)), ["a", "limit-exceeded", "c"]);
    assert_eq!(outcomes(&within(9000, 9, &zip(&[("a", &spaces), ("b", &spaces)]))), ["limit-exceeded"]);
    assert_eq!(outcomes(&within(5000, 9, &gzip(&spaces))), ["limit-exceeded"]);
    assert_eq!(outcomes(&within(5000, 2, &three())), ["limit-exceeded"]);
    assert_eq!(outcomes(&within(5000, 3, &three())), ["a", "b", "c"]);
    assert!(said(&read(gzip(gzip(gzip(gzip(xml("a"))))))).contains("3 nested archives"));
}

#[test]
fn a_header_in_brackets_is_not_json() {
    assert_eq!(outcomes(&read(format!("[BULLETIN 7]\n<?xml version='1.0'?>{}", xml("a")))), ["a"]);
}

#[test]
fn many_members_share_an_inflater_that_a_damaged_one_does_not_spoil() {
    let names: Vec<String> = (0..1000).map(|number| number.to_string()).collect();
    let alerts: Vec<String> = names.iter().map(|name| xml(name)).collect();
    let members: Vec<_> = names.iter().zip(&alerts).map(|(name, alert)| (name.as_str(), alert.as_bytes())).collect();
    let mut many = zip(&members);
    // After the first header and its name: a kind of block that deflate does not have.
    let start = 31 + usize::from(many[28]);
    many[start] = 0xFF;
    let parts = read(many);
    let found = outcomes(&parts);
    assert_eq!(found[0], "archive-form");
    assert_eq!(found[1..], names[1..]);
}

/// A member as it is written to a pipe, with its sizes and checksum after it.
fn streamed(identifier: &str, is_deflated: bool) -> Vec<u8> {
    let (alert, packed) = (xml(identifier), gzip(xml(identifier)));
    let (deflated, trailer) = packed[10..].split_at(packed.len() - 18);
    let (method, body) = if is_deflated { (8, deflated) } else { (0, alert.as_bytes()) };
    let mut header = [0_u8; 30];
    header[..4].copy_from_slice(b"PK\x03\x04");
    (header[6], header[8], header[26]) = (8, method, 1);
    let size = (body.len() as u32).to_le_bytes();
    let pieces: [&[u8]; 7] = [&header, b"m", body, b"PK\x07\x08", &trailer[..4], &size, &trailer[4..]];
    pieces.concat()
}

#[test]
fn a_zip_from_a_pipe_is_read_without_its_directory() {
    let mut damaged = streamed("x", true);
    let checksum = damaged.len() - 12;
    damaged[checksum] ^= 1;
    let members = [streamed("a", true), streamed("b", false), damaged, streamed("c", true)].concat();
    assert_eq!(outcomes(&read(members)), ["archive-form", "a", "b", "archive-form", "c"]);
}

#[test]
fn padding_or_a_damaged_gzip_member_hides_no_other() {
    assert_eq!(outcomes(&read([gzip(xml("a")), vec![0; 512]].concat())), ["a"]);
    assert_eq!(outcomes(&read([gzip(xml("a")), b"junk".to_vec()].concat())), ["archive-form", "a"]);
    let mut damaged = gzip(xml("x"));
    let checksum = damaged.len() - 8;
    damaged[checksum] ^= 1;
    let members = [gzip(xml("a")), gzip(xml("b")), damaged, gzip(xml("c"))].concat();
    assert_eq!(outcomes(&read(members)), ["archive-form", "a", "b", "c"]);

    let builder = flate2::GzBuilder::new().filename("a.xml").comment("Flood").extra(vec![1_u8, 0, 2]);
    let mut encoder = builder.write(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut encoder, xml("a").as_bytes()).unwrap();
    assert_eq!(outcomes(&read(encoder.finish().unwrap())), ["a"]);
}
