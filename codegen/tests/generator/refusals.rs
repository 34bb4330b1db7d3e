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
        (restricted("byte", r#"<xs:maxInclusive value="1000"/>"#), "allows more than the base type's maxInclusive 127"),
        (
            restricted("int", r#"<xs:minInclusive value="9"/><xs:maxInclusive value="1"/>"#),
            "contradicts minInclusive 9",
        ),
        (restricted("string", r#"<xs:minLength value="9"/><xs:maxLength value="1"/>"#), "contradicts minLength 9"),
        (restricted("decimal", r#"<xs:totalDigits value="0"/>"#), "xs:totalDigits is `0`"),
        (complex(r#"<xs:attribute name="b"/><xs:sequence/>"#), "xs:sequence cannot follow xs:attribute"),
        (complex("oops"), "xs:complexType cannot hold the text `oops`"),
        (FINE.replace("minOccurs", "xs:minOccurs"), "`minOccurs` on xs:element must have no prefix"),
        (
            FINE.replace("/>", r#" xmlns:vc="http://www.w3.org/2007/XMLSchema-versioning" vc:minVersion="1.1"/>"#),
            "does not support `vc:minVersion`",
        ),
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
        (before_root("<xs:include/>"), "xs:include lacks `schemaLocation`"),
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

#[test]
fn a_restriction_must_respect_its_base() {
    let derived = |attribute: &str, most: u8| {
        let base = format!(
            r#"<xs:simpleType name="B" {attribute}><xs:restriction base="xs:string"><xs:maxLength value="5"/></xs:restriction></xs:simpleType>"#
        );
        let element = restricted("B", &format!(r#"<xs:maxLength value="{most}"/>"#));
        let element = edit(&element, r#"base="xs:B""#, r#"xmlns="urn:example:loan:2" base="B""#);
        sources(&edit(&edit(LOAN, FINE, &element), "<xs:element", &format!("{base}<xs:element")))
    };
    assert!(derived(r#"final="list""#, 5).is_ok());
    assert!(derived("", 6).unwrap_err().ends_with("allows more than the base type's maxLength 5 (line 27)"));
    assert!(
        derived(r##"final="#all""##, 5).unwrap_err().ends_with("is final, so it allows no xs:restriction (line 27)")
    );
}

#[test]
fn a_schema_that_is_too_deep_or_multiplies_without_end_is_stopped() {
    let nested = |levels| format!("{}{FINE}{}", "<xs:sequence>".repeat(levels), "</xs:sequence>".repeat(levels));
    assert!(sources(&edit(LOAN, FINE, &nested(100))).is_ok());
    assert_stops(&nested(3000), "more than 128 deep");

    let reference = |number| format!(r#"<xs:group xmlns="urn:example:loan:2" ref="g{number}"/>"#);
    for (count, uses, cause) in [(1000, 1, "more than 128 deep"), (30, 2, "more than 100000 definitions")] {
        let group = |number| {
            let content = reference(number + 1).repeat(if number < count { uses } else { 0 });
            format!(r#"<xs:group name="g{number}"><xs:sequence>{content}</xs:sequence></xs:group>"#)
        };
        let groups: String = (0..=count).rev().map(group).collect();
        let error =
            sources(&edit(&edit(LOAN, FINE, &reference(0)), "<xs:element", &(groups + "<xs:element"))).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}
