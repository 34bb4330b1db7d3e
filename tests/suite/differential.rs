//! The fast reader and the general one give the same alert, findings or refusal for every input.

use crate::strategies::alert;
use crate::support::*;
use cap_generated::xml::{Scanner, Text};
use cap_validate::{Policy, Reader};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

const SIGNATURE: &str = "<ds:Signature xmlns:ds='http://www.w3.org/2000/09/xmldsig#' Id=\"a&amp;b\"><ds:SignedInfo>\
    <ds:Transform Algorithm='http://www.w3.org/2000/09/xmldsig#enveloped-signature'/></ds:SignedInfo>\
    <ds:Object xml:lang='en'><v xmlns='urn:x' xmlns:p='urn:p' p:a='1'>x&#13;\r\n<![CDATA[<]]></v></ds:Object></ds:Signature>";

const PIECES: &[&str] = &[
    " ",
    "\n",
    "\r",
    "\r\n",
    "\t",
    "<",
    ">",
    "/",
    "&",
    ";",
    ":",
    "'",
    "\"",
    "=",
    "-",
    "--",
    "?",
    "]",
    "]]>",
    "\0",
    "\x0B",
    "é",
    "\u{FFFE}",
    "\u{FEFF}",
    "\u{FFFD}",
    "x",
    "&amp;",
    "&lt;",
    "&#13;",
    "&#10;",
    "&#x41;",
    "&#X41;",
    "&#0;",
    "&#xD800;",
    "&#xFFFF;",
    "&#99999999999;",
    "&#;",
    "&nbsp;",
    "&#+65;",
    "<!---->",
    "<!-- a -->",
    "<!-- a--b -->",
    "<!--->",
    "<!--a--->",
    "<!--",
    "-->",
    "<![CDATA[]]>",
    "<![CDATA[<&\r]]>",
    "<![CDATA[\r\n\r]]]>",
    "<![CDATA[",
    "<?a?>",
    "<?a b?>",
    "<?xml version='1.0'?>",
    "<?XML?>",
    "<?a:b?>",
    "<?a<?>",
    "<??>",
    "<!DOCTYPE alert>",
    "<x/>",
    "<note/>",
    "<code />",
    "<polygon/>",
    "<info/>",
    "</info>",
    "c:",
    " a='1'",
    " a='1' a='2'",
    " xmlns=''",
    " xmlns='urn:x'",
    " xmlns:c='urn:x'",
    " xmlns:ds='urn:x'",
    " xmlns:xml='urn:x'",
    " xmlns:q=''",
    " q:a='1'",
    " ds:a='<'",
    " xml:lang='en'",
    " xmlns:i='http://www.w3.org/2001/XMLSchema-instance' i:schemaLocation='a'",
    " standalone='yes'",
    SIGNATURE,
];

fn prefixed(xml: &str) -> String {
    xml.replace('<', "<c:").replace("<c:/", "</c:").replace("<c:?", "<?").replacen("xmlns=", "xmlns:c=", 1)
}

fn styles() -> Vec<String> {
    let commented = CLEAN
        .swap("<alert", "<!-- a --><?xml-stylesheet href='a'?>\n<alert")
        .set("event", "a<![CDATA[&]]>&lt;<!--b-->")
        .swap("<info>", "<info ><!-- c -->");
    let signed = |xml: String| {
        xml.replace("</alert>", &format!("{SIGNATURE}</alert>"))
            .replace("</c:alert>", &format!("{SIGNATURE}\n</c:alert>"))
    };
    vec![
        CLEAN.to_owned(),
        signed(CLEAN.to_owned()),
        signed(prefixed(CLEAN)),
        CLEAN.replace('\n', "\r\n").after("scope", "<note/>"),
        commented,
    ]
}

fn assert_agree(xml: &str) {
    let salvage = Reader::new().policy(Policy::Salvage);
    for fast in [salvage.clone(), salvage.schema_only()] {
        assert_eq!(format!("{:?}", fast.check(xml)), format!("{:?}", fast.general_only().check(xml)), "{xml:?}");
    }
    assert_eq!(Reader::new().read(xml), Reader::new().general_only().read(xml), "{xml:?}");
}

/// Without this, the two readers could agree because the fast one always gave up.
#[test]
fn the_fast_reader_takes_what_issuers_send() {
    for xml in styles() {
        assert!(
            Scanner::open(&xml, "alert")
                .and_then(|mut scanner| scanner.finish::<cap_generated::v1dot2::Alert<Text<'_>>>("alert"))
                .is_some(),
            "{xml}"
        );
        assert_agree(&xml);
    }
}

#[test]
fn they_agree_on_the_fixtures_and_samples() {
    cap_workspace::FIXTURES.iter().for_each(|fixture| assert_agree(fixture.xml));
    samples().iter().for_each(|sample| assert_agree(sample));
}

#[test]
fn they_agree_wherever_a_document_is_cut() {
    let xml = &styles()[2];
    (0..xml.len()).step_by(3).for_each(|length| assert_agree(&xml[..length]));
}

/// Inserts, replaces or deletes at places beside markup, where it matters.
fn mutate(mut xml: String, edits: &[(Index, usize, usize, &str)]) -> String {
    for (place, shift, removed, piece) in edits {
        let marks: Vec<usize> = xml.match_indices(['<', '>', '=']).map(|(at, _)| at).collect();
        let start = xml.floor_char_boundary(place.get(&marks) + shift);
        xml.replace_range(start..xml.ceil_char_boundary(start + removed), piece);
    }
    xml
}

fn edits() -> impl Strategy<Value = Vec<(Index, usize, usize, &'static str)>> {
    vec(
        (any::<Index>(), 0..3_usize, select(&[0, 0, 0, 0, 1, 2][..]), prop_oneof![9 => select(PIECES), 1 => Just("")]),
        1..3,
    )
}

proptest! {
    #![proptest_config(seeded(800))]

    #[test]
    fn they_agree_on_damaged_documents(xml in select(styles()), edits in edits()) {
        assert_agree(&mutate(xml, &edits));
    }

    #[test]
    fn they_agree_on_any_text(pieces in vec(select(&PIECES[..51]), 1..5)) {
        assert_agree(&CLEAN.set("description", &pieces.concat()));
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn they_agree_on_arbitrary_alerts(alert in alert(), edits in edits()) {
        assert_agree(&prefixed(&alert.to_string()));
        assert_agree(&mutate(alert.to_string(), &edits));
    }
}
