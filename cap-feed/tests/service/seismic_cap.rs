//! The CAP that a record becomes.

use cap_validate::Coverage;
use cap_validate::v1dot2::{Alert, MessageType, Status};
use serde_json::{Value, json};

use crate::support::{Server, record, valid_alert};

async fn alert_for(server: &Server, id: &str, changes: Value) -> Alert {
    server.add_record(&record(id, changes)).await;
    valid_alert(&server.get(&format!("/api/v1/cap/{id}")).await.expect(200).body)
}

fn codes(table: &str) -> Vec<u32> {
    table.lines().skip(1).map(|row| row.split(',').next().unwrap().parse().unwrap()).collect()
}

fn area_names(alert: &Alert) -> Vec<&str> {
    alert.info[0].areas.iter().map(|area| area.area_desc.as_str()).collect()
}

#[tokio::test]
async fn every_state_and_region_gives_a_valid_alert_in_both_versions() {
    let (states, regions) = (
        codes(include_str!("../../src/sasmex/data/states.csv")),
        codes(include_str!("../../src/sasmex/data/regions.csv")),
    );
    assert!(states.len() == 10 && regions.len() > 150);
    for version in ["1.1", "1.2"] {
        let server = Server::with_config(&format!("issuer.cap_version = '{version}'")).await;
        for (region, state) in regions.iter().zip(states.iter().cycle()) {
            for is_event in [false, true] {
                let changes = json!({"region": region, "states": [state], "is_event": is_event});
                let alert = alert_for(&server, &format!("{region}-{is_event}"), changes).await;
                assert_eq!(alert.info[0].areas.len(), 1);
            }
        }
        assert!(server.get("/api/v1/cap/latest").await.text().contains(&format!("emergency:cap:{version}")));
    }
}

#[tokio::test]
async fn alerts_and_events_say_what_receivers_expect() {
    let server = Server::start().await;
    for (id, severity, response) in [("alert", "Severe", "Execute"), ("event", "Unknown", "Monitor")] {
        server.add_record(&record(id, json!({"is_event": id == "event", "states": [40, 41]}))).await;
        let text = server.get(&format!("/api/v1/cap/{id}")).await.text();
        let document = roxmltree::Document::parse(&text).unwrap();
        let all = |name| {
            document
                .descendants()
                .filter(|node| node.has_tag_name(name))
                .map(|node| node.text().unwrap())
                .collect::<Vec<_>>()
                .join("|")
        };
        for (name, expected) in [
            ("msgType", "Alert"),
            ("scope", "Public"),
            ("language", "es-MX"),
            ("category", "Geo"),
            ("urgency", "Immediate"),
            ("certainty", "Observed"),
            ("severity", severity),
            ("responseType", response),
            ("sent", "2023-09-13T15:36:41-06:00"),
            ("effective", "2023-09-13T15:36:41-06:00"),
            ("expires", "2023-09-13T15:37:41-06:00"),
            ("valueName", "SAME|SAME|messageIdentifier"),
            ("value", "EQW|CIV|4370"),
            ("circle", if id == "event" { "17.16,-100.63 70" } else { "" }),
        ] {
            assert_eq!(all(name), expected, "{name}");
        }
        for name in ["event", "headline", "instruction"] {
            assert!(all(name).contains("Atoyac Gro") && all(name).contains("CDMX y Guerrero"), "{name}");
        }
    }
}

#[tokio::test]
async fn an_unconfigured_server_issues_only_tests() {
    let alert = alert_for(&Server::start().await, "Q1", json!({})).await;
    assert_eq!((alert.status, &*alert.sender), (Status::Test, "unconfigured.invalid"));
}

#[tokio::test]
async fn an_update_covers_every_state_warned_before_once() {
    let server = Server::start().await;
    alert_for(&server, "weak", json!({"states": [49], "is_event": true})).await;
    alert_for(&server, "Q1", json!({"states": [40, 40], "references": ["weak"]})).await;
    alert_for(&server, "Q2", json!({"states": [41, 40], "references": ["Q1"]})).await;
    let last = alert_for(&server, "Q3", json!({"states": [42], "references": ["Q2", "Q2"]})).await;
    assert_eq!(area_names(&last), ["Oaxaca", "CDMX", "Guerrero"]);
    // It replaces the earlier warnings, so its words must still warn their states.
    assert!(last.info[0].headline.as_ref().unwrap().contains("Oaxaca, CDMX y Guerrero"));
}

#[tokio::test]
async fn an_operator_can_replace_the_tables_the_texts_and_the_offset() {
    let tables = tempfile::tempdir().unwrap();
    let (states, regions) = (tables.path().join("states.csv"), tables.path().join("regions.csv"));
    std::fs::write(
        &states,
        "code,name,latitude,longitude,alert_polygon\n1,<Lima> {region},-12,-77,\"-11,-77 -12,-76 -13,-77 -11,-77\"",
    )
    .unwrap();
    std::fs::write(&regions, "code,name,latitude,longitude\n2,Cañete,-13,-77").unwrap();
    let config = format!(
        "issuer.utc_offset = '-05:00'\n[seismic]\nstates = {states:?}\nregions = {regions:?}\nalert.headline = '{{region}}: {{distances}}'"
    );
    let server = Server::with_config(&config).await;
    let alert = alert_for(&server, "Q1", json!({"states": [1], "region": 2})).await;
    assert_eq!(alert.info[0].headline.as_deref(), Some("Cañete: a 111 km de <Lima> {region}"));
    assert_eq!(alert.sent.to_string(), "2023-09-13T15:36:41-05:00");
    assert_eq!(server.get("/api/v1/regions/canete").await.ids(), ["Q1"]);
}

#[tokio::test]
async fn old_fault_distance_takes_longitude_into_account() {
    let alert = alert_for(&Server::start().await, "Q1", json!({"region": 45201, "states": [46]})).await;
    assert!(alert.info[0].description.as_ref().unwrap().contains("a 702 km de Puebla"), "{alert}");
}

#[tokio::test]
async fn old_faults_references_point_at_the_alert_and_several_updates_can_share_one() {
    let server = Server::with_config("issuer = { sender = 'cires.org.mx', identifier_prefix = 'CIRES' }").await;
    assert_eq!(&*alert_for(&server, "Q1", json!({})).await.identifier, "CIRESQ1");
    for id in ["Q2", "Q3"] {
        server.add_record(&record(id, json!({"references": ["Q1"], "time": "2023-09-13T15:36:50"}))).await;
    }
    for id in ["Q2", "Q3"] {
        assert_eq!(server.get(&format!("/api/v1/alerts/{id}")).await.json()["references"], json!(["Q1"]));
        let update = valid_alert(&server.get(&format!("/api/v1/cap/{id}")).await.body);
        assert_eq!(update.message_type, MessageType::Update);
        assert_eq!(update.references.unwrap().to_string(), "cires.org.mx,CIRESQ1,2023-09-13T15:36:41-06:00");
    }
}

#[tokio::test]
async fn old_fault_puebla_and_morelos_are_not_drawn_over_jalisco() {
    let server = Server::start().await;
    let point = |latitude, longitude| cap_validate::geo::Point::new(latitude, longitude).unwrap();
    for (state, capital) in [(46, point(19.04, -98.21)), (47, point(18.92, -99.23))] {
        let alert = alert_for(&server, &state.to_string(), json!({"states": [state]})).await;
        assert_eq!([alert.covers(capital), alert.covers(point(20.66, -103.35))], [Coverage::Inside, Coverage::Outside]);
    }
}

#[tokio::test]
async fn old_fault_the_documented_example_has_a_latest_cap_file() {
    let server = Server::start().await;
    server.add_record(&record("Q3", json!({"states": [40, 41], "region": 40101}))).await;
    assert_eq!(
        area_names(&valid_alert(&server.get("/api/v1/cap/latest").await.expect(200).body)),
        ["CDMX", "Guerrero"]
    );
}

/// Towns of each state, most of them near its edge, at GeoNames' positions.
const TOWNS: &[(u32, &str, f64, f64)] = &[
    (40, "San Pablo Oztotepec", 19.19, -99.07),
    (40, "San Lorenzo Acopilco", 19.33, -99.33),
    (41, "Taxco", 18.55, -99.61),
    (41, "Zihuatanejo", 17.64, -101.55),
    (41, "Ometepec", 16.69, -98.41),
    (42, "Crucecita", 15.77, -96.14),
    (42, "Loma Bonita", 18.11, -95.88),
    (42, "Juchitán", 16.43, -95.02),
    (43, "Uruapan", 19.42, -102.06),
    (43, "Lázaro Cárdenas", 17.96, -102.20),
    (43, "Coalcomán", 18.78, -103.16),
    (43, "Zitácuaro", 19.44, -100.36),
    (44, "Manzanillo", 19.12, -104.34),
    (44, "Tecomán", 18.92, -103.88),
    (45, "Puerto Vallarta", 20.62, -105.23),
    (45, "Lagos de Moreno", 21.36, -101.93),
    (45, "Cihuatlán", 19.24, -104.57),
    (46, "Xicotepec", 20.28, -97.96),
    (46, "Acatlán", 18.20, -98.05),
    (47, "Axochiapan", 18.50, -98.75),
    (47, "Puente de Ixtla", 18.61, -99.32),
    (48, "Pánuco", 22.05, -98.18),
    (48, "Las Choapas", 17.91, -94.10),
    (49, "Tapachula", 14.91, -92.26),
    (49, "Palenque", 17.51, -91.98),
    (49, "Reforma", 17.86, -93.15),
];

#[tokio::test]
async fn a_states_outline_is_short_and_holds_its_own_towns_but_not_a_far_city() {
    let server = Server::start().await;
    let point = |latitude, longitude| cap_validate::geo::Point::new(latitude, longitude).unwrap();
    for state in 40..50 {
        let alert = alert_for(&server, &state.to_string(), json!({"states": [state]})).await;
        assert!(alert.info[0].areas[0].polygons[0].to_string().split(' ').count() < 100, "{state}");
        for &(_, name, latitude, longitude) in TOWNS.iter().filter(|town| town.0 == state) {
            assert_eq!(alert.covers(point(latitude, longitude)), Coverage::Inside, "{name}");
        }
        assert_eq!(alert.covers(point(20.59, -100.39)), Coverage::Outside, "Querétaro in {state}");
    }
}
