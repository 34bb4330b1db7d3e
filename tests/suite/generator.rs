//! The code that the generator emits for a schema that is not CAP.

use cap_generated::xml::{self, FaultKind, Scanner, Text, Token, ValueFault, XmlWriter};

#[allow(dead_code, reason = "the tests use a part of what is generated")]
mod library {
    include!(concat!(env!("OUT_DIR"), "/library/elements.rs"));
    include!(concat!(env!("OUT_DIR"), "/library/fixtures.rs"));

    pub mod v2 {
        use cap_generated::xml;
        include!(concat!(env!("OUT_DIR"), "/library/v2.rs"));
    }
}

use library::v2::{Loan, SCHEMA, Type};

fn read(text: &str) -> (Loan<Text<'_>>, Vec<(&'static str, String)>) {
    let mut faults = Vec::new();
    let document = xml::roxmltree::Document::parse(text).unwrap();
    let loan = xml::Reader::read(&SCHEMA, document.root_element(), &[], &mut |fault| {
        let kind = match fault.kind {
            FaultKind::Missing => "missing",
            FaultKind::Repeated => "repeated",
            FaultKind::Order { .. } => "order",
            FaultKind::Value(ValueFault::Enumeration(_), _) => "enum",
            FaultKind::Value(ValueFault::Type(_), _) => "type",
            FaultKind::Value(ValueFault::Pattern(_), _) => "pattern",
            _ => "other",
        };
        faults.push((kind, fault.path()));
    });
    (loan, faults)
}

#[test]
fn code_for_another_schema_reads_checks_and_writes() {
    let text = "<loan xmlns='urn:example:loan:2'><card>B042</card><item><title>R &amp; B</title><type>Sheet music</type></item></loan>";
    let (loan, faults) = read(text);
    assert_eq!(faults, []);
    assert_eq!(loan.item[0].title.0.as_deref(), Some("R & B"));
    assert!(loan.item[0].type_.0 == Some(Token::Known(Type::SheetMusic)));
    assert!(Scanner::open(text, "loan").unwrap().finish("loan") == Some(loan.clone()));
    assert!(read(str::from_utf8(&XmlWriter::document(&SCHEMA, &loan, 0)).unwrap()).0 == loan);
}

#[test]
fn fixtures_for_another_schema_give_their_results() {
    assert!(library::FIXTURES.len() > 15);
    for fixture in library::FIXTURES {
        match (fixture.fault, read(fixture.xml).1.as_slice()) {
            (None, []) => {}
            (Some((kind, paths)), [(found, path)]) if kind == *found && paths.contains(&path.as_str()) => {}
            (expected, found) => panic!("{}: expected {expected:?}, found {found:?}", fixture.name),
        }
    }
}
