//! The raw types as a user meets them, and the wording of faults.

use cap_constructs::subjects;
use cap_constructs::written::{attributes, structure};
use cap_generated::xml::{Scanner, Text, Token, XmlWriter};

fn wording(xml: &str) -> Vec<String> {
    let subject =
        subjects().into_iter().find(|subject| xml.contains(subject.cases[0].xml.split('"').nth(1).unwrap())).unwrap();
    (subject.run)(xml).faults.into_iter().map(|(_, path, words)| format!("{path}: {words}")).collect()
}

#[test]
fn attributes_are_fields_with_their_defaults() {
    let xml = r#"<report xmlns="urn:example:attributes" xmlns:o="urn:o" serial=" 7 " o:mark="a&#10;&quot;b">
        <title xml:lang="es">Marea</title><level unit="ft">3.5</level></report>"#;
    let report: attributes::Report<Text<'_>> = Scanner::document(&attributes::SCHEMA, xml).unwrap();
    assert_eq!((report.serial.0.as_deref(), report.edition.as_deref()), (Some(" 7 "), Some("2")));
    assert!(report.state == Some(Token::Known(attributes::ReportState::Draft)));
    assert_eq!((report.title[0].lang.as_deref(), report.title[0].value.0.as_deref()), (Some("es"), Some("Marea")));
    assert_eq!((&*report.other_attributes[0].namespace, &*report.other_attributes[0].value), ("urn:o", "a\n\"b"));
    let written = String::from_utf8(XmlWriter::document(&attributes::SCHEMA, &report, 0)).unwrap();
    assert!(written.contains("\n  <level unit=\"ft\">3.5</level>\n"), "{written}");
}

#[test]
fn a_choice_is_an_enum_and_a_repeated_one_keeps_its_order() {
    use structure::{PlanPhoneOrRadio, PlanWalkOrRide};
    let xml = "<plan xmlns='urn:example:structure'><radio>A</radio><radio>B</radio><stop>a</stop><stop>b</stop>
        <ride>1</ride><walk>2</walk><ride>3</ride></plan>";
    let plan: structure::Plan<Text<'_>> = Scanner::document(&structure::SCHEMA, xml).unwrap();
    assert!(matches!(&plan.phone_or_radio.0, Some(PlanPhoneOrRadio::Radio(calls)) if calls[..] == ["A", "B"]));
    let legs = [PlanWalkOrRide::Ride("1".into()), PlanWalkOrRide::Walk("2".into()), PlanWalkOrRide::Ride("3".into())];
    assert!(plan.walk_or_ride == legs);
}

#[test]
fn a_fault_names_the_bound_the_choice_or_the_facet() {
    let plan = |content: &str| wording(&format!("<plan xmlns='urn:example:structure'>{content}</plan>"));
    let stops = "<stop>a</stop><stop>b</stop>";
    let scheme = format!("<scheme xmlns='urn:example:structure'><phone>1</phone>{stops}</scheme>");
    assert_eq!(wording(&scheme), ["/plan: the root element is `scheme`, expected `plan`"]);
    assert_eq!(plan(stops), ["/plan/phone: the choice of `phone` or `radio` is required"]);
    assert_eq!(
        plan(&format!("<phone>1</phone><radio>A</radio>{stops}")),
        ["/plan/radio[1]: the choice of `phone` or `radio` may occur only once"]
    );
    assert_eq!(plan("<phone>1</phone><stop>a</stop>"), ["/plan/stop[2]: `stop` must occur at least 2 times"]);
    assert_eq!(plan(&format!("<phone>1</phone>{stops}{stops}")), ["/plan/stop[4]: `stop` may occur at most 3 times"]);
    assert_eq!(
        wording(
            "<report xmlns='urn:example:attributes' edition='3' colour='red'><title>a</title><level unit='m'>100</level></report>"
        ),
        [
            "/report: the attribute `edition` is `3`, expected `2`",
            "/report: `report` may not have the attribute `colour`",
            "/report: `report` lacks the required attribute `serial`",
            "/report/level: found `100`, expected less than 100",
        ]
    );
}
