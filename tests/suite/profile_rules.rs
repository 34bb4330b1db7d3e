//! Each profile rule fires on its mistake, and not on an alert that meets the profile.

use crate::support::*;
use cap_validate::profile::Builtin::{self, *};
use cap_validate::{Level, Reader, Report};

const AU: &str = "urn:oasis:names:tc:emergency:cap:1.2:profile:CAP-AU:1.0";
const MINOR: &str = "profile:CAP-CP:0.4:MinorChange";

fn under(profile: Builtin, xml: &str) -> Report {
    Reader::new().profile(profile).check(xml)
}

fn conforming(profile: Builtin) -> String {
    let coded = |code: &str| CLEAN.add("scope", "code", code);
    let listed = |xml: String, event: (&str, &str), place: (&str, &str)| {
        xml.swap(&CLEAN.element("eventCode"), &pair("eventCode", event.0, event.1))
            .swap(&CLEAN.element("geocode"), &pair("geocode", place.0, place.1))
    };
    match profile {
        Wea => conforming(Ipaws).add_pair("parameter", "CMAMtext", "Gale warning").add_pair(
            "parameter",
            "WEAHandling",
            "Imminent Threat",
        ),
        CapCp => listed(
            coded("profile:CAP-CP:0.4"),
            ("profile:CAP-CP:Event:0.4", "galeWind"),
            ("profile:CAP-CP:Location:0.3", "3520005"),
        )
        .second_info(|info| {
            info.set("language", "fr-CA")
                .set("event", "Vent")
                .set("headline", "Vent fort")
                .set("description", "Rafales.")
                .set("instruction", "Rentrez.")
        }),
        CapAu => {
            listed(coded(AU), (&format!("{AU}:AUeventLIST:1.0"), "galeWind"), (&format!("{AU}:ISO3166-2"), "AU-NSW"))
                .set("event", "Gale Wind")
        }
        Google => CLEAN.to_owned(),
        _ => coded("IPAWSv1.0"),
    }
}

fn broadcast() -> String {
    conforming(Eas).set("resourceDesc", "EAS Broadcast Content").set("mimeType", "audio/x-ipaws-audio-mp3")
}

/// The rule and level of each finding.
fn verdict(profile: Builtin, xml: &str) -> Vec<(&'static str, Level)> {
    under(profile, xml).findings().iter().map(|finding| (finding.rule, finding.level)).collect()
}

fn cases() -> Vec<(Builtin, String, String)> {
    let mut cases = Vec::new();
    let mut add = |profile, prefix: &str, listed: Vec<(&str, String)>| {
        cases.extend(listed.into_iter().map(|(rule, xml)| (profile, format!("{prefix}-{rule}"), xml)))
    };
    let shared = |xml: &str, names: &[&'static str]| -> Vec<(&'static str, String)> {
        let mistake = |name: &str| match name {
            "references" => xml.set("msgType", "Update"),
            "same-categories" => xml.second_info(|info| info.set("category", "Geo")),
            "same-event-codes" => xml.second_info(|info| info.add_pair("eventCode", "other", "1")),
            "same-event-per-language" => xml.second_info(|info| info.set("event", "Marine")),
            "sender-name" => xml.without("senderName"),
            "response-type" => xml.without("responseType"),
            "shape" => xml.without("polygon"),
            "info" => xml[..xml.find("<info>").unwrap()].to_owned() + "</alert>",
            element => xml.without(element),
        };
        names.iter().map(|name| (*name, mistake(name))).collect()
    };
    let parameter = |xml: &str, name, value: &str| xml.add_pair("parameter", name, value);
    let round = |corners: usize| {
        (0..=corners)
            .map(|i| (i % corners) as f64)
            .map(|i| format!("{},{}", i * i / 200.0, i))
            .collect::<Vec<_>>()
            .join(" ")
    };

    let xml = conforming(Ipaws);
    add(
        Ipaws,
        "ipaws",
        shared(
            &xml,
            &[
                "code",
                "info",
                "references",
                "same-categories",
                "same-event-codes",
                "expires",
                "area",
                "description",
                "instruction",
            ],
        ),
    );
    add(
        Ipaws,
        "ipaws",
        vec![
            ("event-code", xml.without("eventCode")),
            ("same-event", xml.add_pair("eventCode", "SAME", "TOR")),
            ("same-event-form", xml.swap("HWW", "hww")),
            ("same-event-known", xml.swap("HWW", "CIV")),
            ("same-geocode", xml.without("geocode")),
            ("same-geocode-form", xml.swap("012345", "12345")),
            ("effective-ignored", xml.add("eventCode", "effective", SENT)),
            ("onset-ignored", xml.add("eventCode", "onset", SENT)),
            ("eas-org", xml.without("parameter")),
            ("eas-org-value", xml.swap("WXR", "NWS")),
            ("must-carry", parameter(&xml, "EAS-Must-Carry", "yes")),
            ("broadcast-mime", xml.set("resourceDesc", "EAS Broadcast Content")),
            ("block-channel", parameter(&xml, "BLOCKCHANNEL", "TV")),
            ("public-actual", xml.set("status", "Test")),
        ],
    );
    add(
        Eas,
        "eas",
        vec![
            ("text-length", xml.set("description", &"a".repeat(1790))),
            ("geocode-count", xml.after("geocode", &CLEAN.element("geocode").repeat(31))),
            ("duration", xml.set("expires", "2026-05-10T10:38:10+02:00")),
            ("broadcast-uri", broadcast().without("uri")),
            ("broadcast-uri", broadcast().set("uri", " ")),
            ("broadcast-uri", broadcast().set("resourceDesc", "Siren").without("uri")),
            ("broadcast-uri", broadcast().add("uri", "derefUri", "").without("uri")),
            ("airable", xml.set("msgType", "Ack").add("code", "references", EARLIER)),
        ],
    );
    add(
        Nwem,
        "nwem",
        vec![("geometry", xml.add("polygon", "circle", "1,1 5")), ("geometry", xml.set("polygon", &round(21)))],
    );

    let xml = conforming(Wea);
    add(
        Wea,
        "wea",
        vec![
            ("short-text", xml.swap("CMAMtext", "other")),
            ("short-text-length", xml.swap("Gale warning", &"a".repeat(91))),
            ("long-text-length", parameter(&xml, "CMAMlongtext", &"a".repeat(361))),
            ("text-empty", xml.swap("Gale warning", "")),
            ("text-empty", xml.swap("Gale warning", " \n\u{A0}")),
            ("text-empty", parameter(&xml, "CMAMlongtext", " ")),
            ("expired", xml.set("expires", SENT)),
            ("handling-event", xml.swap("Imminent Threat", "Amber")),
            ("handling-event", xml.swap("HWW", "RWT")),
            ("handling-event", xml.swap("HWW", "LAE")),
            ("text-chars", xml.swap("Gale warning", "Gale [warning]")),
            ("handling", xml.swap("Imminent Threat", "Urgent")),
            ("handling", xml.swap("WEAHandling", "other")),
            ("imminent-threat", xml.set("severity", "Moderate")),
            ("language", xml.set("language", "fr")),
            ("duration", xml.set("expires", "2026-05-07T07:08:10+02:00")),
            ("shapes", xml.after("polygon", &CLEAN.element("polygon").repeat(10))),
            ("shapes", xml.set("polygon", &round(100))),
            ("precision", xml.swap("2,2", "2.00001,2")),
        ],
    );

    let xml = conforming(CapCp);
    let minor = |value: &str| xml.replace("</parameter>", &format!("</parameter>{}", pair("parameter", MINOR, value)));
    add(
        CapCp,
        "capcp",
        shared(
            &xml,
            &["code", "info", "references", "area", "expires", "sender-name", "instruction", "language", "shape"],
        ),
    );
    add(
        CapCp,
        "capcp",
        vec![
            ("response-type", xml.without("responseType").without("responseType")),
            ("one-event", parameter(&xml, "a", "b").replacen("galeWind", "fog", 1)),
            ("bilingual", xml.swap("fr-CA", "de")),
            ("translation-match", xml.set("severity", "Minor")),
            ("event-code", xml.without("eventCode")),
            ("translation-time", xml.set("expires", "2026-05-06T20:00:00+02:00")),
            ("translation-time", xml.add("eventCode", "effective", "2026-05-06T12:00:00+02:00")),
            ("translation-time", xml.add("eventCode", "onset", SENT)),
            ("translation-area", xml.swap("3520005", "2466023")),
            ("translation-area", xml.swap("2,2", "3,2")),
            ("translation-area", xml.add("polygon", "circle", "1,1 5")),
            ("translation-area", xml.add("geocode", "altitude", "100")),
            ("translation-count", xml.second_info(|info| info.set("severity", "Minor").swap("3520005", "35"))),
            ("event-code-form", xml.replace("galeWind", "gale wind")),
            ("event-code-known", xml.replace("galeWind", "breeze")),
            ("geocode", xml.without("geocode")),
            ("geocode-form", xml.swap("3520005", "Toronto")),
            ("sender", xml.set("sender", "12345")),
            ("minor-change", minor("text")),
            ("minor-change", minor("typo").set("msgType", "Update").add("code", "references", EARLIER)),
            ("minor-change", minor("other").set("msgType", "Update").add("code", "references", EARLIER)),
            (
                "minor-change",
                parameter(&xml, MINOR, "text").set("msgType", "Update").add("code", "references", EARLIER),
            ),
            ("auto-translated", parameter(&xml, "profile:CAP-CP:0.4:AutoTranslated", "true")),
        ],
    );

    let xml = conforming(CapAu);
    let common = [
        "info",
        "references",
        "same-categories",
        "same-event-codes",
        "same-event-per-language",
        "area",
        "expires",
        "sender-name",
        "response-type",
        "instruction",
        "shape",
    ];
    add(CapAu, "capau", shared(&xml, &[&common[..], &["code", "geocode"]].concat()));
    add(
        CapAu,
        "capau",
        vec![
            ("one-event-code", xml.without("eventCode")),
            ("one-event-code", xml.set("event", "Marine").second_info(|info| info.swap("galeWind", "squall"))),
            ("event-code-known", xml.swap("galeWind", "breeze")),
            ("event-code-known", xml.swap("galeWind", "galewind")),
            ("event-matches-code", xml.set("event", "Bushfire")),
            (
                "cancel-no-effective",
                xml.set("msgType", "Cancel").add("code", "references", EARLIER).add("eventCode", "effective", SENT),
            ),
            ("sender-email", xml.set("sender", "example.org")),
            ("test-status", xml.set("status", "Test")),
        ],
    );

    add(Google, "google", shared(CLEAN, &[&common[..], &["description", "web", "contact"]].concat()));
    add(
        Google,
        "google",
        vec![
            ("effective-order", CLEAN.add("eventCode", "effective", "2026-05-07T00:00:00+02:00")),
            ("area-location", CLEAN.after("area", "<area><areaDesc>Inland</areaDesc></area>")),
            ("event-length", CLEAN.set("event", &"a".repeat(35))),
            ("area-desc-length", CLEAN.set("areaDesc", &"a".repeat(50))),
            ("polygon-quality", CLEAN.set("polygon", "0,0 1,1 0,1 1,0 0,0")),
            ("polygon-quality", CLEAN.swap("2,2", "2.0000001,2")),
            ("polygon-quality", CLEAN.add("polygon", "polygon", "0,1.5 3,1.6 3,1.7 0,1.5")),
            ("published", CLEAN.set("status", "Test")),
            ("headline-length", CLEAN.set("headline", &"a".repeat(170))),
            ("headline-differs", CLEAN.set("description", "Gale tonight")),
            ("instruction-differs", CLEAN.set("description", "Stay indoors.")),
            ("no-unknown", CLEAN.set("urgency", "Unknown")),
            ("circle-radius", CLEAN.add("polygon", "circle", "1,1 0")),
            ("geocode-empty", CLEAN.swap("012345", "")),
            ("utc-offset", CLEAN.set("sent", "2026-05-06T05:08:09-00:00")),
        ],
    );
    cases
}

pub fn tested() -> impl Iterator<Item = &'static str> {
    cases().into_iter().map(|(_, rule, _)| cap_validate::Rule::find(&rule).expect(&rule).id)
}

#[test]
fn a_conforming_alert_has_no_finding() {
    for profile in Builtin::ALL {
        assert_eq!(under(*profile, &conforming(*profile)).findings(), [], "{profile:?}");
    }
}

#[test]
fn each_rule_fires_alone() {
    for (profile, rule, xml) in cases() {
        let mut found = ids(under(profile, &xml).findings());
        found.dedup();
        assert_eq!(found, [rule.as_str()], "{xml}");
    }
}

#[test]
fn values_at_the_limits_pass() {
    let wea = conforming(Wea)
        .swap("Gale warning", &"é".repeat(90))
        .set("expires", "2026-05-07T07:08:09+02:00")
        .swap("2,2", "2.0001,2");
    assert_eq!(under(Wea, &wea).findings(), []);
    assert_eq!(under(Eas, &conforming(Eas).set("expires", "2026-05-10T10:38:09+02:00")).findings(), []);
    assert_eq!(
        under(Google, &CLEAN.set("event", &"a".repeat(34)).add("polygon", "polygon", "1,1 2,2 2,1 1,1")).findings(),
        []
    );
    assert_eq!(
        under(CapCp, &conforming(CapCp).swap(">profile:CAP-CP:0.4<", ">profile:CAP-CP:1.0<").without("geocode"))
            .findings(),
        []
    );
}

#[test]
fn auto_follows_the_code() {
    for (profile, rule) in [(Ipaws, "ipaws-expires"), (CapCp, "capcp-expires"), (CapAu, "capau-expires")] {
        assert_eq!(ids(under(Auto, &conforming(profile).without("expires")).findings()), [rule]);
    }
    assert_eq!(under(Auto, &CLEAN.without("expires")).findings(), []);
}

#[test]
fn a_channel_raises_the_level_whatever_the_order_and_nothing_comes_twice() {
    let xml = conforming(Wea).without("geocode").swap("EAS-ORG", "other");
    let levels = |profiles: &[Builtin]| -> Vec<Level> {
        profiles
            .iter()
            .copied()
            .fold(Reader::new(), Reader::profile)
            .check(&xml)
            .findings()
            .iter()
            .map(|finding| finding.level)
            .collect()
    };
    assert_eq!(levels(&[Ipaws]), [Level::Warning, Level::Warning]);
    assert_eq!(levels(&[Ipaws, Wea]), [Level::Warning, Level::Error]);
    assert_eq!(levels(&[Auto, Wea, Eas]), [Level::Error, Level::Error]);
}

#[test]
fn an_unusable_value_sets_off_no_profile_rule() {
    for profile in [Wea, Eas, CapCp, CapAu, Google] {
        for (name, text) in [
            ("expires", "soon"),
            ("polygon", "1,1"),
            ("urgency", "?"),
            ("status", "?"),
            ("sent", "?"),
            ("sender", "a b"),
            ("category", "?"),
            ("web", "?"),
        ] {
            let report = under(profile, &conforming(profile).set(name, text));
            assert_eq!(report.findings().len(), 1, "{profile:?} {name}: {:#?}", report.findings());
        }
    }
}

#[test]
fn one_same_geocode_serves_the_whole_info() {
    let inland = format!("<area><areaDesc>Inland</areaDesc><polygon>{RING}</polygon></area>");
    for profile in [Wea, Eas, Nwem] {
        let xml = conforming(profile).swap("<area>", &format!("{inland}<area>"));
        assert_eq!(under(profile, &xml).findings(), []);
        assert_eq!(verdict(profile, &xml.without("geocode")), [("ipaws-same-geocode", Level::Error)]);
    }
}

#[test]
fn a_channel_needs_something_to_broadcast_but_a_cancel_does_not() {
    for profile in [Wea, Eas, Nwem] {
        let bare = conforming(profile).without("info");
        let follow_up = |kind: &str| bare.set("msgType", kind).add("code", "references", EARLIER);
        assert_eq!(verdict(profile, &bare), [("ipaws-info", Level::Error)]);
        assert_eq!(verdict(profile, &follow_up("Update")), [("ipaws-info", Level::Error)]);
        assert_eq!(under(profile, &follow_up("Cancel")).findings(), []);
    }
    assert_eq!(under(Eas, &broadcast()).findings(), []);
    assert_eq!(under(Eas, &broadcast().add("uri", "derefUri", "YWJj").without("uri")).findings(), []);
}

#[test]
fn a_heartbeat_needs_no_info_under_a_national_profile() {
    for profile in [Ipaws, CapCp, CapAu] {
        let xml = conforming(profile);
        let heartbeat = xml[..xml.find("<info>").unwrap()].set("status", "System") + "</alert>";
        let found = ids(under(profile, &heartbeat).findings());
        assert!(found.iter().all(|rule| !rule.contains("info")), "{found:?}");
    }
}

#[test]
fn a_wea_cancel_may_expire_at_once() {
    let xml = conforming(Wea).set("expires", SENT).set("msgType", "Cancel").add("code", "references", EARLIER);
    assert_eq!(under(Wea, &xml).findings(), []);
}

#[test]
fn each_wea_class_takes_its_own_events() {
    let classed = |class: &str, event: &str| conforming(Wea).swap("Imminent Threat", class).swap("HWW", event);
    for (class, event) in [
        ("Presidential", "EAN"),
        ("Amber", "CAE"),
        ("Imminent Threat", "FFW"),
        ("Imminent Threat", "TOA"),
        ("Public Safety", "LAE"),
        ("WEA Test", "RMT"),
        ("Earthquake", "EQW"),
    ] {
        assert_eq!(under(Wea, &classed(class, event)).findings(), [], "{class} {event}");
    }
    let unknown = classed("Amber", "QQQ");
    assert_eq!(verdict(Eas, &unknown), [("ipaws-same-event-known", Level::Warning)]);
    assert!(verdict(Wea, &unknown).contains(&("wea-handling-event", Level::Error)));
    assert_eq!(verdict(Wea, &classed("Amber", "cae")), [("ipaws-same-event-form", Level::Error)]);
}

#[test]
fn a_translation_may_say_the_same_in_another_way() {
    let xml = conforming(CapCp);
    let coast = xml.element("area");
    let inland = coast.set("areaDesc", "Inland").set("polygon", "5,5 5,6 6,6 5,5").swap("3520005", "2466023");
    let both = format!("{coast}{inland}");
    let reordered = xml.replace(&coast, &both).swap(&both, &format!("{inland}{coast}"));
    // One more block in each language, first in English and last in French.
    let english = xml.element("info");
    let french = xml.without("info").element("info");
    let lesser = |info: &str| info.set("severity", "Minor").swap(&coast, &inland);
    let crossed = xml
        .swap(&english, &format!("{}{english}", lesser(&english)))
        .swap(&french, &format!("{french}{}", lesser(&french)));
    for same in [
        xml.set("areaDesc", "Shore"),
        xml.set("polygon", "2,2 1.0,2 1,1 2,2"),
        xml.set("expires", "2026-05-06T17:00:00-00:00"),
        xml.add("eventCode", "effective", SENT),
        reordered,
        crossed.clone(),
    ] {
        assert_eq!(under(CapCp, &same).findings(), [], "{same}");
    }
    let report = under(CapCp, &crossed.swap("2466023", "24"));
    assert_eq!(ids(report.findings()), ["capcp-translation-area"]);
    assert_eq!(report.findings()[0].path, "/alert/info[4]/area[1]");
}

#[test]
fn an_australian_event_has_either_name_or_another_language() {
    let xml = conforming(CapAu);
    for same in [
        xml.set("event", "Marine"),
        xml.set("event", " gale wind "),
        xml.set("language", "it").set("event", "Burrasca"),
    ] {
        assert_eq!(under(CapAu, &same).findings(), [], "{same}");
    }
    assert_eq!(verdict(CapAu, &xml.swap("galeWind", "breeze")), [("capau-event-code-known", Level::Warning)]);
}
