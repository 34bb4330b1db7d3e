//! One test for each row of the table in docs/following.md, by its number.

use crate::mock::{SENT, alert, answer, atom, embed, link, sequel};
use crate::*;
use cap_validate::v1dot2::{Scope, Status};
use cap_validate::{DateTime, Lifecycle, State};

/// A round of a feed whose one entry has these fields, and links to this.
async fn linked(fields: &str, document: impl AsRef<[u8]>) -> Outcome {
    let (mock, url) = serving(atom(&[link("a") + fields]));
    mock.reply("/a", answer(200, "Content-Type: text/xml; charset=ISO-8859-1\r\n", document));
    round(&mut follow(&url)).await
}

async fn embedded(alerts: &[String]) -> Outcome {
    let (_mock, url) = serving(atom(&alerts.iter().map(|alert| embed(alert)).collect::<Vec<_>>()));
    round(&mut follow(&url)).await
}

fn states(outcome: &Outcome) -> Vec<State> {
    let (mut lifecycle, alerts) = (Lifecycle::new(), outcome.found.iter().map(|found| found.report.alert().unwrap()));
    alerts.clone().for_each(|alert| _ = lifecycle.record(alert));
    let alerts = alerts.map(|alert| alert.clone().into_latest());
    alerts.map(|alert| lifecycle.state(&alert, &alert.info[0], DateTime::now())).collect()
}

fn expiring(identifier: &str, time: &str) -> String {
    alert(identifier).replace("<area>", &format!("<expires>{time}</expires><area>"))
}

#[tokio::test]
async fn n01_hung_nameless_and_expired_servers_delay_no_other() {
    let ((mock, url), client) = (serving(alert("a")), client());
    mock.on("/hung", hang);
    let mut hung = source(&mock.url("/hung"));
    hung.timeout = PATIENCE * 2;
    for _ in 0..10 {
        let mut follower = Follower::new(&client, hung.clone(), None).unwrap();
        tokio::spawn(async move { follower.next().await });
    }
    while mock.requests("/hung").len() < 6 {
        tokio::time::sleep(Duration::from_millis(5)).await;
    }
    round(&mut Follower::new(&client, source(&url), None).unwrap()).await.gave(&["a"]);

    round(&mut follow_with(&mock.url("/hung"), |source| source.timeout = Duration::from_millis(50)))
        .await
        .failed("silent");
    round(&mut follow("http://gone.test/feed")).await.failed("the name does not resolve");
    let expired = Mock::at("127.0.0.1", |socket| tls(socket, "server-expired.crt"));
    let url = format!("https://feed.test:{}/", expired.address.port());
    round(&mut follow_with(&url, |source| source.certificates = key_file("server-expired.crt")))
        .await
        .failed("expired");
}

#[tokio::test]
async fn n02_a_feed_that_drops_its_alerts_ends_none_and_shows_that_it_stands_still() {
    let (mock, url) = serving(atom(&[embed(&alert("a"))]));
    let mut follower = follow(&url);
    round(&mut follower).await.gave(&["a"]);
    mock.put("/feed", atom(&[]));
    assert!(round(&mut follower).await.gave(&NONE).listed.is_none());
    assert!(!round(&mut follower).await.is_changed);
}

#[tokio::test]
async fn n03_an_error_with_status_200_is_an_error() {
    for body in [r#"{"title": "Busy", "status": 503}"#, r#"{"error": "Busy", "features": []}"#, "", "<html/>"] {
        let (_mock, url) = serving(body);
        assert_eq!(round(&mut follow_absences(&url)).await.failed("holds no alert").identifiers(), NONE);
        assert_eq!(linked("", body).await.failed("/a: the answer holds no alert").identifiers(), NONE);
    }
    linked("", atom(&[link("a")])).await.failed("holds no alert");
}

#[tokio::test]
async fn n04_the_bytes_decide_the_encoding() {
    let text = format!("<?xml version='1.0' encoding='UTF-8'?>{}", alert("a").replace("Gale", "Tempête"));
    for bytes in [text.chars().map(|character| character as u8).collect(), text.into_bytes()] {
        assert_eq!(linked("", bytes).await.first().info[0].event, "Tempête");
    }
}

#[tokio::test]
async fn n05_an_entry_is_fetched_whatever_its_expiry_says() {
    for time in
        ["Sun, 01 Mar 2020 10:00:00 GMT", "2020-03-01T10:00:00", "2020/3/1 下午 03:00:00", "2020-03-01T10:00:00Z"]
    {
        let field = format!("<expires xmlns='urn:oasis:names:tc:emergency:cap:1.2'>{time}</expires>");
        linked(&field, alert("a")).await.gave(&["a"]);
    }
}

#[tokio::test]
async fn n06_flat_fields_are_not_taken_for_the_alert() {
    let pairs = "<valueName>FIPS6</valueName><value>1</value><valueName>UGC</valueName><value>2</value>";
    let fields = format!("<c:geocode xmlns:c='urn:oasis:names:tc:emergency:cap:1.1'>{pairs}</c:geocode>");
    assert!(linked(&fields, alert("a")).await.gave(&["a"]).first().info[0].areas[0].geocode.is_empty());
}

#[tokio::test]
async fn n07_buddhist_years_and_swapped_points_are_not_guessed_at() {
    let thai = alert("a").replace("2026-", "2569-").replace("10,20 10,21 11,21 10,20", "100,13 101,13 101,14 100,13");
    let outcome = linked("", thai).await;
    assert_eq!(states(outcome.gave(&["a"])), [State::Upcoming]);
    assert!(!outcome.found[0].report.conforms());
}

#[tokio::test]
async fn n08_a_profiles_namespace_is_read() {
    let outcome = linked("", alert("a").replace("cap:1.2", "cap:1.2:profile:cap-lu:1.0")).await;
    assert!(!outcome.gave(&["a"]).found[0].report.conforms());
    let (_mock, url) = serving(r#"[{"name": "a.xml", "modified": 1772359200000}]"#);
    round(&mut follow(&url)).await.failed("no known form");
}

#[tokio::test]
async fn n09_an_expiry_that_moves_leaves_one_alert_until_it_is_absent() {
    let (mock, url) = serving("");
    let mut follower = follow_absences(&url);
    for time in ["2999-03-02T10:00:00.25+11:00", "2999-03-02T10:01:00.5+11:00"] {
        mock.put("/feed", atom(&[embed(&expiring("a", time))]));
        round(&mut follower).await.gave(&["a"]).lists(&["a"]);
    }
    mock.put("/feed", atom(&[]));
    round(&mut follower).await.lists(&NONE);
}

#[tokio::test]
async fn n10_updates_without_references_end_by_identifier_or_absence() {
    let again = alert("a").replace("T10:", "T11:");
    assert_eq!(states(&embedded(&[alert("a"), again]).await), [State::Replaced, State::InForce]);
    let (mock, url) = serving(alert("a"));
    let mut follower = follow_absences(&url);
    round(&mut follower).await.lists(&["a"]);
    mock.put("/feed", alert("b"));
    round(&mut follower).await.gave(&["b"]).lists(&["b"]);
}

#[tokio::test]
async fn n11_odd_references_lose_no_alert() {
    let foreign = sequel("c", "Update", "a").replace("<references>duty", "<references>other");
    let outcome = embedded(&[alert("a"), sequel("b", "Update", "never"), foreign, sequel("d", "Update", "d")]).await;
    assert_eq!(states(outcome.gave(&["a", "b", "c", "d"])), [State::InForce; 4]);
}

#[tokio::test]
async fn n12_a_bad_polygon_loses_no_alert() {
    let rings = [
        "",
        "1,1 1,2 2,2",
        "1,1 2,2 1,2 2,1 1,1",
        "1,1\t1,2\t2,2\t1,1",
        "[1,1 1,2 2,2 1,1]",
        "1,179 1,181 2,181 1,179",
    ];
    for ring in rings {
        linked("", alert("a").replace("10,20 10,21 11,21 10,20", ring)).await.gave(&["a"]);
    }
    let (mock, url) = serving("");
    let parameter =
        format!("<parameter><valueName>Polygon URL</valueName><value>{}</value></parameter>", mock.url("/shape"));
    mock.put("/feed", alert("a").replace("<area>", &(parameter + "<area>")));
    round(&mut follow(&url)).await.gave(&["a"]);
    assert!(mock.requests("/shape").is_empty());
}

#[tokio::test]
async fn n13_private_and_test_alerts_keep_their_marks() {
    let alert = linked("", alert("a").replace("Actual", "Test").replace("Public", "Private")).await.first();
    assert_eq!((alert.status, alert.scope), (Status::Test, Scope::Private));
}

#[tokio::test]
async fn n14_every_language_is_kept() {
    let one = alert("a");
    let info = &one[one.find("<info>").unwrap()..one.find("</alert>").unwrap()];
    let blocks = ["se", "no"].map(|tag| info.replace(">en<", &format!(">{tag}<"))).concat();
    let alert = linked("", one.replace(info, &(blocks + info))).await.first();
    assert_eq!(["en", "nb"].map(|tag| alert.info_for(&[tag])[0].language.to_string()), ["en", "no"]);
}

#[tokio::test]
async fn n15_alerts_that_are_nearly_alike_are_all_found() {
    assert_eq!(embedded(&(0..35).map(|number| alert(&number.to_string())).collect::<Vec<_>>()).await.found.len(), 35);
}

#[tokio::test]
async fn n16_the_past_is_found_once_and_is_not_in_force() {
    let (_mock, url) = serving(atom(&[embed(&expiring("a", &SENT.replace("-01T", "-02T")))]));
    let mut follower = follow(&url);
    assert_eq!(states(&round(&mut follower).await), [State::Expired]);
    round(&mut follower).await.gave(&NONE);
}
