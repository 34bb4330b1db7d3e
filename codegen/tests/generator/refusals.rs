//! What the generator cannot do, or what is no schema, stops it with the file, the name and the line.

use crate::{FINE, LOAN, edit, sources};

fn restricted(base: &str, facets: &str) -> String {
    format!(
        r#"<xs:element name="a"><xs:simpleType><xs:restriction base="xs:{base}">{facets}</xs:restriction></xs:simpleType></xs:element>"#
    )
}

fn complex(content: &str) -> String {
    format!(r#"<xs:element name="a"><xs:complexType>{content}</xs:complexType></xs:element>"#)
}

/// Puts `markup` in place of the element `fine`.
#[track_caller]
fn assert_stops(markup: &str, expected: &str) {
    let error = sources(&edit(LOAN, FINE, markup)).unwrap_err();
    let line = LOAN[..LOAN.find(FINE).unwrap()].lines().count();
    assert!(
        error.contains("any-name.xsd: ") && error.contains(expected) && error.ends_with(&format!("(line {line})")),
        "{error}"
    );
}

#[test]
fn an_unsupported_construct_is_named() {
    let b = |occurs: &str| format!(r#"<xs:element name="b" type="xs:int" {occurs}/>"#);
    for (markup, name) in [
        (complex("<xs:all/>"), "xs:all"),
        (
            complex(r#"<xs:simpleContent><xs:restriction base="xs:int"/></xs:simpleContent>"#),
            "xs:restriction in xs:simpleContent",
        ),
        (complex("<xs:anyAttribute/>"), "xs:anyAttribute with the processContents `strict`"),
        (complex(r#"<xs:assert test="true()"/>"#), "xs:assert"),
        (
            complex(&format!("<xs:sequence>{}{}</xs:sequence>", b(r#"minOccurs="0""#), b(""))),
            "two places that the same `b` could take",
        ),
        (complex(&format!("<xs:choice>{}{}</xs:choice>", b(""), b(""))), "two places that the same `b` could take"),
        (
            complex(&format!(r#"<xs:sequence maxOccurs="2">{}</xs:sequence>"#, b(r#"minOccurs="2" maxOccurs="3""#))),
            "two ways to count `b`",
        ),
        (
            complex(&format!("<xs:sequence>{}{}</xs:sequence>", b(""), b("").replace("int", "date"))),
            "two types for `b`",
        ),
        (r#"<xs:element name="a"><xs:complexType mixed="true"/></xs:element>"#.to_owned(), "`mixed`"),
        (r#"<xs:element name="a"><xs:simpleType><xs:union/></xs:simpleType></xs:element>"#.to_owned(), "xs:union"),
        (r#"<xs:element name="a" type="xs:int"><xs:unique name="u"/></xs:element>"#.to_owned(), "xs:unique"),
        (r#"<xs:element name="a" type="xs:int" nillable="true"/>"#.to_owned(), "`nillable`"),
        (r#"<xs:element name="a" type="xs:ID"/>"#.to_owned(), "the type xs:ID"),
        (r#"<xs:element name="a"/>"#.to_owned(), "the element `a`, which has no type"),
        (r#"<xs:any processContents="lax"/>"#.to_owned(), "a lax xs:any"),
    ] {
        assert_stops(&markup, &format!("does not support {name}"));
    }
}

#[test]
fn a_mistake_in_a_schema_is_named() {
    for (markup, cause) in [
        (restricted("int", r#"<xs:maxLength value="3"/>"#), "xs:maxLength does not apply to xs:int"),
        (restricted("date", r#"<xs:minInclusive value="soon"/>"#), "xs:minInclusive is `soon`"),
        (restricted("byte", r#"<xs:enumeration value="300"/>"#), "xs:enumeration is `300`"),
        (restricted("token", r#"<xs:whiteSpace value="preserve"/>"#), "xs:whiteSpace is `preserve`"),
        (restricted("string", r#"<xs:pattern value="(a"/>"#), "the xs:pattern `(a` has a `(` that is not closed"),
        (complex(r#"<xs:attribute name="b"/><xs:attribute name="b"/>"#), "`b` is declared twice"),
        (r#"<xs:element name="a" type="xs:int" default="none"/>"#.to_owned(), "`none` is not of its type"),
        (r#"<xs:element name="a" type="xs:int" minOccurs="2"/>"#.to_owned(), "minOccurs is 2"),
        (r#"<xs:element name="a" type="money"/>"#.to_owned(), "the type `money` is not defined"),
        (r#"<xs:element name="a" type="x:money"/>"#.to_owned(), "the prefix of `x:money` is not declared"),
        (r#"<xs:element name="a b" type="xs:int"/>"#.to_owned(), "`a b` is not an XML name"),
    ] {
        assert_stops(&markup, cause);
    }
}

#[test]
fn recursion_and_files_that_are_not_at_hand_are_named() {
    let before_root = |markup: &str| edit(LOAN, "<xs:element", &format!("{markup}<xs:element"));
    for (schema, cause) in [
        (
            edit(LOAN, FINE, r#"<xs:element xmlns="urn:example:loan:2" ref="loan" minOccurs="0"/>"#),
            "the recursive xs:element `loan`",
        ),
        (
            before_root(r#"<xs:import namespace="a" schemaLocation="https://example.org/a.xsd"/>"#),
            "which is not a local file",
        ),
        (before_root(r#"<xs:include schemaLocation="absent.xsd"/>"#), "cannot read `absent.xsd`"),
        (before_root(r#"<xs:import namespace="a" schemaLocation="any-name.xsd"/>"#), "expected `a`"),
        (before_root(r#"<xs:redefine schemaLocation="a.xsd"/>"#), "xs:redefine"),
    ] {
        let error = sources(&schema).unwrap_err();
        assert!(error.contains(cause) && error.ends_with("(line 4)"), "{error}");
    }
}

#[test]
fn a_second_root_is_named() {
    let second = complex(&format!("<xs:sequence>{FINE}</xs:sequence>"));
    let schema = edit(LOAN, "<xs:element", &format!("{second}<xs:element"));
    let error = sources(&schema).unwrap_err();
    assert!(error.ends_with("two roots, `a` and `loan` (line 4)"), "{error}");
    let reference = r#"<xs:element xmlns="urn:example:loan:2" ref="a"/>"#;
    assert!(sources(&edit(&schema, r#"<xs:element name="title" type="xs:string"/>"#, reference)).is_ok());
}
