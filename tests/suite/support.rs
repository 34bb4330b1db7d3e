use cap_validate::{Finding, Reader, Report, Version};
use proptest::test_runner::{Config, RngSeed};

/// A CAP 1.2 alert with no finding of any level.
pub const CLEAN: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">
  <identifier>id-1</identifier>
  <sender>alerts@example.org</sender>
  <sent>2026-05-06T07:08:09+02:00</sent>
  <status>Actual</status>
  <msgType>Alert</msgType>
  <scope>Public</scope>
  <info>
    <language>en-US</language>
    <category>Met</category>
    <event>Gale</event>
    <responseType>Shelter</responseType>
    <urgency>Expected</urgency>
    <severity>Severe</severity>
    <certainty>Likely</certainty>
    <eventCode><valueName>SAME</valueName><value>HWW</value></eventCode>
    <expires>2026-05-06T19:00:00+02:00</expires>
    <senderName>Weather Office</senderName>
    <headline>Gale tonight</headline>
    <description>Gusts of 100 km/h.</description>
    <instruction>Stay indoors.</instruction>
    <web>https://example.org/gale</web>
    <contact>Duty forecaster</contact>
    <parameter><valueName>EAS-ORG</valueName><value>WXR</value></parameter>
    <resource>
      <resourceDesc>Map</resourceDesc>
      <mimeType>image/png</mimeType>
      <size>3</size>
      <uri>https://example.org/map.png</uri>
    </resource>
    <area>
      <areaDesc>Coast</areaDesc>
      <polygon>1,1 1,2 2,2 1,1</polygon>
      <geocode><valueName>SAME</valueName><value>012345</value></geocode>
    </area>
  </info>
</alert>
"#;

pub const RING: &str = "1,1 1,2 2,2 1,1";
pub const SENT: &str = "2026-05-06T07:08:09+02:00";
pub const EARLIER: &str = "alerts@example.org,id-0,2026-05-06T06:00:00+02:00";

pub trait Edit {
    /// Replaces the first `from`, which must be there.
    fn swap(&self, from: &str, to: &str) -> String;

    /// The first element of this name, with its tags.
    fn element(&self, name: &str) -> String;

    fn set(&self, name: &str, text: &str) -> String {
        self.swap(&self.element(name), &format!("<{name}>{text}</{name}>"))
    }

    fn without(&self, name: &str) -> String {
        self.swap(&self.element(name), "")
    }

    fn after(&self, name: &str, markup: &str) -> String {
        self.swap(&format!("</{name}>"), &format!("</{name}>{markup}"))
    }

    /// Adds an element that holds text after the first called `name`.
    fn add(&self, name: &str, new: &str, text: &str) -> String {
        self.after(name, &format!("<{new}>{text}</{new}>"))
    }

    fn add_pair(&self, element: &str, name: &str, value: &str) -> String {
        self.after(element, &pair(element, name, value))
    }

    /// Adds a changed copy of the first `info`.
    fn second_info(&self, change: impl Fn(&str) -> String) -> String {
        self.after("info", &change(&self.element("info")))
    }
}

impl Edit for str {
    fn swap(&self, from: &str, to: &str) -> String {
        assert!(self.contains(from), "no {from} in {self}");
        self.replacen(from, to, 1)
    }

    fn element(&self, name: &str) -> String {
        let (start, end) = (format!("<{name}>"), format!("</{name}>"));
        self[self.find(&start).expect(name)..self.find(&end).unwrap() + end.len()].to_owned()
    }
}

pub fn pair(element: &str, name: &str, value: &str) -> String {
    format!("<{element}><valueName>{name}</valueName><value>{value}</value></{element}>")
}

pub fn clean(version: Version) -> String {
    CLEAN.parse::<cap_validate::Alert>().unwrap().into_version(version).unwrap().alert.to_string()
}

pub fn ids(findings: &[Finding]) -> Vec<&'static str> {
    findings.iter().map(|finding| finding.rule).collect()
}

pub fn check(xml: &str) -> Report {
    Reader::new().check(xml)
}

#[track_caller]
pub fn assert_schema_valid(xml: &str) {
    assert_eq!(Reader::new().schema_only().check(xml).findings(), [], "{xml}");
}

pub fn samples() -> Vec<String> {
    ["earthquake", "tsunami-update", "storm-1.1", "flood-1.0"]
        .map(|name| std::fs::read_to_string(format!("samples/{name}.xml")).unwrap())
        .into()
}

/// The same cases on every run. `PROPTEST_CASES` asks for more.
pub fn seeded(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |cases| cases.parse().unwrap());
    Config { cases, rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..Config::default() }
}
