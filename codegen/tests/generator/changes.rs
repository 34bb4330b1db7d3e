//! The report on what changed.

use crate::{FINE, LOAN, directory, edit, sources};
use cap_codegen::Sources;
use std::path::Path;

const STAY: &str = "older documents stay valid";

fn report(old: &str, new: &str) -> Vec<String> {
    let snapshot = directory(&[]);
    cap_codegen::bindings(&sources(old).unwrap()).unwrap().write(snapshot.path()).unwrap();
    let lines = cap_codegen::changes(snapshot.path(), &sources(new).unwrap()).unwrap();
    lines.iter().map(|line| line.strip_prefix("any-name: ").unwrap().to_owned()).collect()
}

fn broken(example: &str) -> String {
    format!("older documents are no longer valid if they have {example}")
}

#[test]
fn a_change_to_cap_is_said_in_its_own_words() {
    let stock = |name| std::fs::read_to_string(Path::new("../schemas").join(name)).unwrap();
    let contact = r#"<xs:element name="contact""#;
    let cap12 = edit(
        &stock("cap12.xsd"),
        contact,
        &format!(r#"<xs:element name="impact" type="xs:string" minOccurs="0"/>{contact}"#),
    );
    let changed =
        directory(&[("cap10.xsd", &stock("cap10.xsd")), ("cap11.xsd", &stock("cap11.xsd")), ("cap12.xsd", &cap12)]);
    let lines =
        cap_codegen::changes(Path::new("../cap-generated/src/generated"), &Sources::read(changed.path()).unwrap());
    assert_eq!(lines.unwrap(), ["cap12: `info` gains the optional `impact`", "cap12: older documents stay valid"]);
}

#[test]
fn another_spelling_of_the_same_schema_is_no_change() {
    assert_eq!(report(LOAN, &edit(LOAN, FINE, &format!("<xs:sequence><xs:annotation/>{FINE}</xs:sequence>"))), [""; 0]);
}

/// Each edit is reported as `said`, and is harmless. Undoing it breaks documents that have `lost`.
#[test]
fn a_widening_keeps_older_documents_and_undoing_it_does_not() {
    let book = r#"<xs:enumeration value="Book"/>"#;
    let title = r#"<xs:element name="title" type="xs:string"/>"#;
    let limited = |most| {
        format!(
            r#"<xs:element name="fine"><xs:simpleType><xs:restriction base="xs:int"><xs:maxInclusive value="{most}"/></xs:restriction></xs:simpleType></xs:element>"#
        )
    };
    let attribute = |usage| format!(r#"</xs:sequence><xs:attribute name="copy" use="{usage}"/>"#);
    let choice = format!(r#"<xs:choice>{title}<xs:element name="isbn" type="xs:string"/></xs:choice>"#);
    for (from, [narrow, wide], said, lost) in [
        (
            book,
            [book, &format!(r#"{book}<xs:enumeration value="Map"/>"#)],
            "`type` gains the value `Map`",
            r#"`type` with the text "Map""#,
        ),
        (
            title,
            [title, &title.replace("/>", r#" minOccurs="0"/>"#)],
            "in `item`, `title` is now optional (it was required)",
            "`item` without `title`",
        ),
        (
            "unbounded",
            ["3", "4"],
            "in `loan`, `item` is now required 1 to 4 times (it was required 1 to 3 times)",
            "`loan` with 4 of `item`",
        ),
        (title, [title, &choice], "`item` gains the group `(title | isbn)`", "`item` with `isbn`"),
        (
            "xs:decimal",
            ["xs:int", "xs:decimal"],
            "`fine` is now an xs:decimal (it was an xs:int)",
            r#"`fine` with the text "1.5""#,
        ),
        (FINE, [&limited(9), &limited(99)], "`fine` gains maxInclusive 99", r#"`fine` with the text "10""#),
        ("[A-C]", ["[A-C]", "[A-CQ]"], r"`card` gains the pattern `[A-CQ]\d{3}`", r#"`card` with the text "Q000""#),
        (
            "</xs:sequence>",
            ["</xs:sequence>", &attribute("optional")],
            "`item` gains the optional attribute `copy`",
            "`item` with the attribute `copy`",
        ),
        (
            "</xs:sequence>",
            [&attribute("required"), &attribute("optional")],
            "the attribute `copy` of `item` is now optional",
            "`item` without the attribute `copy`",
        ),
    ] {
        let (narrow, wide) = (edit(LOAN, from, narrow), edit(LOAN, from, wide));
        let widening = report(&narrow, &wide);
        assert!(widening.iter().any(|line| line == said) && widening.last().unwrap() == STAY, "{widening:?}");
        assert_eq!(report(&wide, &narrow).last(), Some(&broken(lost)));
    }
}

#[test]
fn a_new_order_breaks_older_documents() {
    let title = r#"<xs:element name="title" type="xs:string"/>"#;
    assert_eq!(
        report(LOAN, &edit(&edit(LOAN, title, ""), FINE, &format!("{title}{FINE}"))),
        ["in `item`, `type` now comes before `title`", &broken("`item` with the children `title, type`")]
    );
}

#[test]
fn what_cannot_be_settled_is_said_to_be_open() {
    let wait = |most| {
        let facet = format!(r#"<xs:restriction base="xs:duration"><xs:maxInclusive value="{most}"/></xs:restriction>"#);
        edit(LOAN, FINE, &format!(r#"<xs:element name="wait"><xs:simpleType>{facet}</xs:simpleType></xs:element>"#))
    };
    assert_eq!(
        report(&wait("P30D"), &wait("P1M")).last().unwrap(),
        "older documents may no longer be valid: check `wait`"
    );
}

#[test]
fn a_wildcard_that_turns_lax_may_refuse_what_it_skipped() {
    for namespace in ["##other", "urn:example:loan:2"] {
        let with = |mode| {
            let any = format!(r#"<xs:any namespace="{namespace}" processContents="{mode}"/>"#);
            edit(LOAN, FINE, &any)
        };
        let (skip, lax) = (with("skip"), with("lax"));
        assert_eq!(report(&skip, &lax).last().unwrap(), "older documents may no longer be valid: check `item`");
        assert_eq!(report(&lax, &skip).last().unwrap(), STAY);
        assert_eq!(report(&skip, &skip), [""; 0]);
    }
}

#[test]
fn a_break_needs_a_document_that_could_exist() {
    let fine =
        |content: &str| edit(LOAN, FINE, &format!(r#"<xs:element name="fine" minOccurs="0">{content}</xs:element>"#));
    let empty = fine("<xs:complexType/>");
    assert_eq!(report(&empty, &edit(LOAN, "xs:decimal", "xs:string")).last().unwrap(), STAY);
    assert_eq!(report(&empty, LOAN).last(), Some(&broken("an empty `fine`")));

    let list = |facet| {
        let item =
            format!(r#"<xs:simpleType><xs:restriction base="xs:string">{facet}</xs:restriction></xs:simpleType>"#);
        fine(&format!("<xs:simpleType><xs:list>{item}</xs:list></xs:simpleType>"))
    };
    let lines = report(&list(""), &list(r#"<xs:minLength value="1"/>"#));
    assert!(lines.iter().all(|line| !line.contains("are no longer valid")), "{lines:?}");
}
