//! What is known with no shapes loaded.

use crate::support::*;
use cap_atlas::{Atlas, Footprint, Ground, Index};
use cap_validate::Coverage::{self, Inside, Outside, Unknown};

fn coverage(name: &str, value: &str, place: Place) -> Coverage {
    locate(&Atlas::builtin(), &[(name, value)]).covers(point(place)).coverage
}

#[test]
fn the_main_types_can_move_between_threads() {
    fn shared<T: Send + Sync + 'static>(value: T) -> T {
        std::thread::spawn(move || value).join().unwrap()
    }
    let atlas: Atlas = shared(Atlas::builtin());
    let footprint: Footprint = shared(locate(&atlas, &[("SAME", "020177")]));
    assert_eq!(footprint.covers(point(TOPEKA)).coverage, Inside);
    assert!(shared(Index::<u8>::new()).is_empty());
    assert!(shared(None::<Ground>).is_none());
}

#[test]
fn a_county_is_found_in_every_spelling() {
    for (name, value) in [
        ("SAME", "020177"),
        ("same", " 020177 "),
        ("fips6", "020177"),
        ("FIPS", "20177"),
        ("", "fips6=020177"),
        ("SAME", "920177"),
        ("SAME", "020001 020177"),
        ("ugc", "ksc177"),
        ("UGC", "KSC001 KSC177"),
        ("UGC", "KSC001-177-151200-"),
    ] {
        assert_eq!([TOPEKA, WICHITA].map(|place| coverage(name, value, place)), [Inside, Outside], "{name} {value}");
    }
}

#[test]
fn islands_and_territories_are_in_their_counties() {
    for (code, place) in [
        ("012087", (24.5551, -81.78)),
        ("037055", (35.2193, -75.6904)),
        ("026097", (45.86, -84.63)),
        ("002016", (51.88, -176.65)),
        ("002016", (52.9, 172.9)),
        ("066010", (13.47, 144.75)),
        ("060010", (-14.275, -170.70)),
        ("046113", (43.3, -102.5)),
    ] {
        assert_eq!([place, PARIS].map(|place| coverage("SAME", code, place)), [Inside, Outside], "{code}");
    }
}

#[test]
fn a_point_just_off_the_coast_keeps_its_warning() {
    let monroe = locate(&Atlas::builtin(), &[("SAME", "012087")]);
    assert_eq!(said(&monroe, (24.53, -81.78)), "unknown, in or near its SAME codes");
    assert_eq!(said(&monroe, (24.3, -81.78)), "outside, by its SAME codes");
}

#[test]
fn whole_states_and_the_whole_country_resolve() {
    let denver = (39.74, -104.99);
    for (name, value) in [("SAME", "020000"), ("UGC", "KSZ000"), ("UGC", "KSCALL"), ("ISO 3166-2", "US-KS")] {
        assert_eq!([WICHITA, denver].map(|place| coverage(name, value, place)), [Inside, Outside], "{value}");
    }
    let places = [denver, (13.47, 144.75), PARIS];
    assert_eq!(places.map(|place| coverage("SAME", "000000", place)), [Inside, Inside, Outside]);
}

#[test]
fn a_code_with_no_shape_is_unknown_within_what_holds_it() {
    for (name, value, near, far) in [
        ("UGC", "KSZ039", WICHITA, (39.74, -104.99)),
        ("SAME", "020999", WICHITA, PARIS),
        ("SAME", "002063", (61.13, -146.35), (64.84, -147.72)),
        ("SAME", "nonsense", TOPEKA, PARIS),
        ("UGC", "LSZ162", (47.6, -87.5), TOPEKA),
        ("SAME", "057530", (36.0, -123.0), (39.53, -119.81)),
        ("UGC", "PKZ784", (56.0, 179.5), PARIS),
        ("UGC", "PKZ784", (56.0, -180.0), TOPEKA),
        ("UGC", "AMZ610", (26.95, -80.8), TOPEKA),
        ("UGC", "BCZ220", (49.28, -123.12), TOPEKA),
        ("emma_id", "FR035", PARIS, BERLIN),
        ("EMMA_ID", "UK105", (51.5, -0.12), PARIS),
        ("FIPS", "EI30", (53.35, -6.26), PARIS),
        ("WARNCELLID", "401000008", (54.3, 7.5), PARIS),
        ("layer:EC-MSC-SMC:1.0:CLC", "020177", (43.65, -79.38), TOPEKA),
        ("profile:CAP-CP:Location:0.4", "35", (43.65, -79.38), TOPEKA),
        ("urn:oasis:names:tc:emergency:cap:1.2:profile:CAP-AU:1.0:ISO3166-2", "AU_SA", (-34.93, 138.6), PARIS),
        ("ISO3166-2", "FJ-E", (-17.2, -178.9), PARIS),
    ] {
        assert_eq!([near, far].map(|place| coverage(name, value, place)), [Unknown, Outside], "{name} {value}");
    }
}

#[test]
fn the_sources_country_bounds_what_nothing_else_does() {
    let atlas = Atlas::builtin();
    for areas in [vec![], vec![area(&[])], vec![area(&[("Forecast Region", "North")])]] {
        let alert = alert("Flood", areas);
        let from = |country: Option<&str>| atlas.locate_from(&alert, &alert.info[0], country);
        assert_eq!(said(&from(None), BERLIN), "unknown, with nothing to say where");
        assert_eq!(said(&from(Some("ZZ")), BERLIN), "unknown, with nothing to say where");
        assert_eq!(said(&from(Some("fr")), PARIS), "unknown, somewhere in or near FR");
        assert_eq!(said(&from(Some("FRA")), BERLIN), "outside, away from FRA");
    }
}

#[test]
fn another_countrys_same_codes_may_be_its_own() {
    let alert = alert("Sismo", vec![area(&[("SAME", "020177")])]);
    let footprint = Atlas::builtin().locate_from(&alert, &alert.info[0], Some("MX"));
    let places = [(19.43, -99.13), TOPEKA, PARIS];
    assert_eq!(places.map(|place| footprint.covers(point(place)).coverage), [Unknown, Unknown, Outside]);
}

#[test]
fn ranges_are_spelled_out_within_a_limit() {
    let atlas = Atlas::builtin();
    let short = locate(&atlas, &[("UGC", "NMZ501>503-509-AKZ026-021236-")]);
    let codes: Vec<&str> = short.unresolved().map(|(_, code)| code).collect();
    assert_eq!(codes, ["AKZ026", "NMZ501", "NMZ502", "NMZ503", "NMZ509"]);

    let long = locate(&atlas, &[("UGC", "KSZ001>999")]);
    assert_eq!(long.unresolved().count(), 1);
    assert_eq!(said(&long, WICHITA), "unknown, somewhere in or near US-KS");
}

#[test]
fn no_garbled_code_makes_its_own_country_outside() {
    for name in ["SAME", "UGC", "EMMA_ID", "CPEAS", "ISO3166-2", "é"] {
        for value in ["é", "0é177", "KSé01", "KSZ9>1", "../..", "-", "\0"] {
            let near = if name == "CPEAS" { (39.9, 116.4) } else { TOPEKA };
            assert_eq!(coverage(name, value, near), Unknown, "{name} {value}");
        }
    }
}
