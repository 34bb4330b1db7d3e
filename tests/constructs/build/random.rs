//! Small random schemas.

use fastrand::Rng;
use std::collections::HashMap;

const OCCURS: [(u8, &str); 11] = [
    (1, "1"),
    (1, "1"),
    (1, "1"),
    (0, "1"),
    (0, "1"),
    (0, "unbounded"),
    (1, "unbounded"),
    (0, "2"),
    (2, "2"),
    (2, "3"),
    (2, "unbounded"),
];
const BUILTINS: [&str; 20] = [
    "string",
    "token",
    "normalizedString",
    "NMTOKEN",
    "NCName",
    "language",
    "anyURI",
    "boolean",
    "decimal",
    "integer",
    "byte",
    "unsignedShort",
    "negativeInteger",
    "double",
    "date",
    "time",
    "dateTime",
    "duration",
    "hexBinary",
    "base64Binary",
];
const ATOMS: [&str; 10] = ["a", "[a-c]", r"\d", r"[^\s,]", ".", r"\w", "(b|cd)", r"[a-z-[b]]", r"\p{Lu}", r"\."];
const QUANTIFIERS: [&str; 7] = ["", "", "?", "*", "+", "{2}", "{1,3}"];

pub fn schema(random: &mut Rng, number: u64) -> String {
    let mut writer = Writer { random, definitions: String::new(), types: 0 };
    let (content, attributes) = (writer.sequence_with_a_required_element(), writer.attributes());
    let (namespace, definitions) = (format!("urn:example:random:{number}"), writer.definitions);
    format!(
        r#"<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns="{namespace}" targetNamespace="{namespace}" elementFormDefault="qualified">
<xs:element name="root"><xs:complexType>{content}{attributes}</xs:complexType></xs:element>
{definitions}</xs:schema>"#
    )
}

struct Writer<'a> {
    random: &'a mut Rng,
    definitions: String,
    types: usize,
}

/// The types of one element's children. They have few names, so that the same one recurs.
#[derive(Default)]
struct Children {
    depth: u8,
    types: HashMap<char, String>,
}

impl Writer<'_> {
    fn pick<T: Copy>(&mut self, among: &[T]) -> T {
        among[self.random.usize(..among.len())]
    }

    fn define(&mut self, construct: &str, body: &str) -> String {
        self.types += 1;
        self.definitions += &format!("<xs:{construct} name=\"t{}\">{body}</xs:{construct}>\n", self.types);
        format!("t{}", self.types)
    }

    fn child(&mut self, children: &mut Children) -> (char, String) {
        let (name, depth) = (self.random.char('a'..='e'), children.depth);
        let new_type =
            || if depth < 2 && self.random.u8(..4) == 0 { self.complex_type(depth + 1) } else { self.simple_type() };
        (name, children.types.entry(name).or_insert_with(new_type).clone())
    }

    fn sequence_with_a_required_element(&mut self) -> String {
        let mut children = Children::default();
        let rest: String = (0..self.random.u8(2..5)).map(|_| self.particle(&mut children, 0)).collect();
        format!(r#"<xs:sequence><xs:element name="first" type="xs:string"/>{rest}</xs:sequence>"#)
    }

    fn particle(&mut self, children: &mut Children, nesting: u8) -> String {
        let (min, max) = self.pick(&OCCURS);
        let occurs = format!(r#"minOccurs="{min}" maxOccurs="{max}""#);
        let kind = self.pick(&["sequence", "choice", "choice"]);
        match self.random.u8(..if nesting < 2 { 12 } else { 7 }) {
            0 => format!(r###"<xs:any namespace="##other" processContents="lax" {occurs}/>"###),
            1..7 => {
                let (name, type_) = self.child(children);
                format!(r#"<xs:element name="{name}" type="{type_}" {occurs}/>"#)
            }
            named_or_not => {
                let members: String = (0..self.random.u8(1..4)).map(|_| self.particle(children, nesting + 1)).collect();
                if named_or_not == 7 && nesting > 0 {
                    format!(
                        r#"<xs:group ref="{}" {occurs}/>"#,
                        self.define("group", &format!("<xs:{kind}>{members}</xs:{kind}>"))
                    )
                } else {
                    format!("<xs:{kind} {occurs}>{members}</xs:{kind}>")
                }
            }
        }
    }

    fn complex_type(&mut self, depth: u8) -> String {
        let attributes = self.attributes();
        let body = match self.random.u8(..4) {
            0 => format!(
                r#"<xs:simpleContent><xs:extension base="{}">{attributes}</xs:extension></xs:simpleContent>"#,
                self.simple_type()
            ),
            1 => attributes,
            extends_or_not => {
                let mut children = Children { depth, ..Children::default() };
                let mut sequence = || format!("<xs:sequence>{}</xs:sequence>", self.particle(&mut children, 0));
                let own = sequence();
                if extends_or_not == 2 {
                    let inherited = sequence();
                    let base = self.define("complexType", &inherited);
                    format!(
                        r#"<xs:complexContent><xs:extension base="{base}">{own}{attributes}</xs:extension></xs:complexContent>"#
                    )
                } else {
                    own + &attributes
                }
            }
        };
        self.define("complexType", &body)
    }

    fn attributes(&mut self) -> String {
        let mut attributes = String::new();
        for name in ["a", "x"].into_iter().take(self.random.usize(..3)) {
            let rest = match self.random.u8(..4) {
                0 => format!(r#"type="xs:int" {}="7""#, self.pick(&["default", "fixed"])),
                _ => format!(r#"type="{}" use="{}""#, self.simple_type(), self.pick(&["optional", "required"])),
            };
            attributes += &format!(
                r#"<xs:attribute name="{name}" form="{}" {rest}/>"#,
                self.pick(&["unqualified", "unqualified", "qualified"])
            );
        }
        if self.random.u8(..4) == 0 {
            let namespace = self.pick(&["##other", "##any", "##local urn:example:listed"]);
            attributes += &format!(r#"<xs:anyAttribute namespace="{namespace}" processContents="skip"/>"#);
        }
        attributes
    }

    fn simple_type(&mut self) -> String {
        let facet = |name: &str, value: &dyn std::fmt::Display| format!(r#"<xs:{name} value="{value}"/>"#);
        let (low, span) = (self.random.u8(..4), self.random.u8(2..6));
        let (base, facets) = match self.random.u8(..9) {
            0 => (
                self.pick(&["string", "token", "hexBinary", "base64Binary"]),
                facet("minLength", &low) + &facet("maxLength", &(low + span)),
            ),
            1 => {
                let (min, max) =
                    (self.pick(&["minInclusive", "minExclusive"]), self.pick(&["maxInclusive", "maxExclusive"]));
                (
                    self.pick(&["decimal", "int", "float"]),
                    facet(min, &(i32::from(low) - 2)) + &facet(max, &(low + span)),
                )
            }
            2 => ("decimal", facet("totalDigits", &(low + span)) + &facet("fractionDigits", &low)),
            3 => (
                self.pick(&["string", "token", "NMTOKEN"]),
                ["on", "off", "ON"].map(|value| facet("enumeration", &value)).concat(),
            ),
            4 => {
                let pattern: String =
                    (0..span - 1).map(|_| [self.pick(&ATOMS), self.pick(&QUANTIFIERS)].concat()).collect();
                (
                    "string",
                    facet("pattern", &pattern) + &facet("whiteSpace", &self.pick(&["preserve", "replace", "collapse"])),
                )
            }
            5 => {
                let item = self.pick(&["int", "NMTOKEN", "boolean"]);
                return self.define("simpleType", &format!(r#"<xs:list itemType="xs:{item}"/>"#));
            }
            _ => return format!("xs:{}", self.pick(&BUILTINS)),
        };
        self.define("simpleType", &format!(r#"<xs:restriction base="xs:{base}">{facets}</xs:restriction>"#))
    }
}
