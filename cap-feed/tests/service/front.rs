//! The front page with many alerts, as the server sends it.

use chrono::{TimeDelta, Utc};

use crate::support::{Cap, POLYGON, Server};

const MINOR: (&str, &str) = ("Severe", "Minor");
const IMMEDIATE: (&str, &str) = ("Expected", "Immediate");
const SHAWNEE_COUNTY: &str = "<geocode><valueName>SAME</valueName><value>020177</value></geocode>";

fn between<'a>(page: &'a str, start: &str, end: &str) -> &'a str {
    page.split_once(start).expect(start).1.split_once(end).expect(end).0
}

fn above_the_map(page: &str) -> &str {
    between(page, "id=\"in-force\"", "id=\"overview\"")
}

fn rows(page: &str) -> Vec<&str> {
    between(page, "id=\"found\"", "id=\"outcome\"").split("<li ").skip(1).collect()
}

/// The identifiers of the listed alerts, which end their headlines.
async fn listed(server: &Server, query: &str) -> Vec<String> {
    let page = server.get(&format!("/?{query}")).await.expect(200).text();
    rows(&page).into_iter().map(|row| between(row, "Flood warning ", "<").to_owned()).collect()
}

async fn with_a_mixture() -> Server {
    let server = Server::start().await;
    server.add_document(Cap { status: "Test", ..Cap::new("drill") }.with(&[("Severe", "Extreme")])).await;
    server.add_document(Cap::new("ebro")).await;
    let topeka = [("Severe", "Moderate"), (POLYGON, SHAWNEE_COUNTY), ("The lower Ebro", "Shawnee")];
    server.add_document(Cap::new("topeka").with(&topeka)).await;
    server.add_document(Cap::new("vague").with(&[MINOR, (POLYGON, ""), ("The lower Ebro", "Michoacán")])).await;
    server.add_document(Cap { scope: "Restricted", ..Cap::new("secret") }).await;
    server.add_document(Cap { expires: Utc::now() - TimeDelta::minutes(1), ..Cap::new("over") }).await;
    server
}

#[tokio::test]
async fn the_list_is_worst_first_and_each_filter_narrows_it() {
    let server = with_a_mixture().await;
    for (query, expected) in [
        ("", "ebro topeka vague drill"),
        ("q=&severity=&status=&source=&lat=&lon=&zoom=", "ebro topeka vague drill"),
        ("severity=Moderate", "ebro topeka drill"),
        ("status=Test", "drill"),
        ("source=posted&status=Actual", "ebro topeka vague"),
        ("q=MICHOACAN", "vague"),
        ("q=shawnee+flood", "topeka"),
        ("q=secret", ""),
    ] {
        assert_eq!(listed(&server, query).await.join(" "), expected, "{query}");
    }
    let page = server.get("/?status=Test&q=%22%3E%3Cb%3E").await.text();
    assert!(page.contains("value=\"Test\" selected") && page.contains("value=\"&#34;&#62;&#60;b&#62;\""));
    assert!(page.contains("0</span> / 4") && page.contains("No alert in force matches"));
}

#[tokio::test]
async fn a_filter_that_makes_no_sense_is_an_error_and_no_empty_list() {
    let server = Server::start().await;
    let long = format!("q={}", "x".repeat(101));
    for query in
        ["severity=Dire", "status=x", "source=none", "lat=1", "lat=91&lon=0", "lat=NaN&lon=0", "zoom=-1", &long]
    {
        server.get(&format!("/?{query}")).await.expect(400);
    }
    for query in ["lat=90&lon=180&zoom=255", "lat=-90&lon=-180&zoom=1", "zoom=3"] {
        server.get(&format!("/?{query}")).await.expect(200);
    }
}

#[tokio::test]
async fn a_place_gets_what_applies_or_may_and_why() {
    let server = with_a_mixture().await;
    assert_eq!(listed(&server, "lat=41&lon=0.5").await, ["ebro", "vague", "drill"]);
    assert_eq!(listed(&server, "lat=39.04&lon=-95.75").await, ["topeka", "vague"]);
    let page = server.get("/?lat=39.04&lon=-95.75").await.text();
    let found = rows(&page);
    assert!(found[0].contains("Applies here") && found[0].contains("by its area codes"));
    assert!(found[1].contains("May apply here") && found[1].contains("nothing says where"));
    assert!(page.contains("class=\"pin\""));

    let page = server.get_with("/?lat=41&lon=0.5&severity=Severe", "accept-language", "es").await.text();
    assert!(rows(&page)[0].contains("según su propio contorno"));
    assert!(page.contains("2</span> / 3"), "what a filter hides at the place is counted");
}

#[tokio::test]
async fn the_map_draws_the_worst_on_top_and_counts_what_it_lacks() {
    let server = with_a_mixture().await;
    let page = server.get("/").await.text();
    let layer = |grade: &str| page.find(&format!("fill=\"url(#fill-{grade})\" d=\"M"));
    assert!(layer("Unreal").is_some() && layer("Unreal") < layer("Moderate") && layer("Moderate") < layer("Severe"));
    assert_eq!((layer("Extreme"), layer("Minor")), (None, None));
    assert!(between(&page, "id=\"shapeless\"", "<").ends_with(": 1.") && !page.contains("out-of-view"));

    let page = server.get("/?lat=39.04&lon=-95.75&zoom=4").await.text();
    assert!(between(&page, "id=\"out-of-view\"", "<").ends_with(": 2.") && page.contains(">Kansas City</text>"));
}

#[tokio::test]
async fn a_pressing_alert_stays_above_the_map_whatever_the_filters() {
    let server = Server::start().await;
    for number in 0..4 {
        server.add_document(Cap::new(&format!("frost{number}")).with(&[MINOR])).await;
        let cards = above_the_map(&server.get("/").await.text()).matches("<article").count();
        assert_eq!(cards, if number < 3 { number + 1 } else { 0 });
    }
    server.add_document(Cap::new("quake").with(&[IMMEDIATE])).await;
    for path in ["/", "/?q=frost"] {
        let page = server.get(path).await.text();
        let top = above_the_map(&page);
        assert!(
            top.contains("warning quake") && top.contains("<svg class=\"map\"") && !top.contains("frost"),
            "{path}"
        );
    }
    for number in 0..4 {
        server.add_document(Cap::new(&format!("storm{number}")).with(&[IMMEDIATE])).await;
    }
    let page = server.get("/").await.text();
    let top = above_the_map(&page);
    assert!(top.contains("Most urgent: 5") && top.contains("top of the list: 2"));
    assert_eq!(top.matches("<li ").count(), 3);
}

#[tokio::test]
async fn a_world_of_alerts_makes_a_small_page_that_counts_the_rest() {
    let server = Server::start().await;
    for number in 0..520 {
        let circle = format!("<circle>{},{} 150</circle>", number % 26 * 5 - 60, number / 26 * 18 - 171);
        server.add_document(Cap::new(&format!("N{number}")).with(&[(POLYGON, circle.as_str())])).await;
    }
    let page = server.get("/").await.text();
    assert_eq!(rows(&page).len(), 500);
    assert!(page.contains("More, not shown: 20") && page.contains("Severe <b>520</b>"));
    assert!(!page.contains("out-of-view") && !page.contains("over-limit"));
    assert!(page.len() < 1_000_000, "{}", page.len());
    assert_eq!(listed(&server, "lat=-60&lon=-171").await, ["N0"]);
}

#[tokio::test]
async fn a_server_without_sources_does_not_speak_of_them() {
    let server = Server::start().await;
    assert!(!server.get("/").await.text().contains("href=\"/sources\""));
    assert!(server.get("/sources").await.expect(200).text().contains("follows no sources"));
}
