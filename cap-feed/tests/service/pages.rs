//! The web pages, as the server sends them.

use chrono::{TimeDelta, Utc};
use reqwest::{Method, RequestBuilder};
use serde_json::json;

use crate::support::{Cap, POLYGON, Reply, Server, record, valid_alert};

pub fn page_of(document_path: &str) -> String {
    document_path.replace("/api/v1/documents/", "/alerts/")
}

pub async fn submit(server: &Server, fields: &[(&str, &[u8])]) -> Reply {
    Reply::to(form(server, fields)).await
}

pub fn form(server: &Server, fields: &[(&str, &[u8])]) -> RequestBuilder {
    let mut body = Vec::new();
    for (name, value) in fields {
        body.extend(
            [format!("--edge\r\nContent-Disposition: form-data; name=\"{name}\"\r\n\r\n").as_bytes(), value, b"\r\n"]
                .concat(),
        );
    }
    body.extend(b"--edge--\r\n");
    server.request(Method::POST, "/validate").header("content-type", "multipart/form-data; boundary=edge").body(body)
}

#[tokio::test]
async fn every_page_has_a_policy_and_the_readers_language() {
    let server = Server::start().await;
    let alert = page_of(&server.add_document(Cap::new("A")).await);
    for (path, status) in
        [("/", 200), ("/history", 200), ("/validate", 200), (&alert, 200), ("/none", 404), ("/history?page=x", 400)]
    {
        for (preference, word) in [
            ("es-MX,en;q=0.5", "Historial"),
            ("fr, es;q=0.3, EN-gb;q=0.8", "History"),
            ("es;q=0", "History"),
            ("", "History"),
        ] {
            let page = server.get_with(path, "accept-language", preference).await.expect(status);
            assert!(page.text().contains(&format!(">{word}</a>")), "{path} for {preference}");
            assert!(page.header("content-security-policy").starts_with("default-src 'none'; script-src 'self';"));
        }
    }
}

#[tokio::test]
async fn only_an_actual_alert_in_force_looks_like_one() {
    let server = Server::start().await;
    let real = Cap::new("real");
    let real_page = page_of(&server.add_document(&real).await);
    let page = server.get(&real_page).await.text();
    assert!(page.contains("severity-Severe") && !page.contains("not a real alert"));
    for status in ["Test", "Exercise", "System", "Draft"] {
        let drill = Cap { status, ..Cap::new(status) }.to_string().replace("</scope>", "</scope><note>A drill</note>");
        let page = server.get(&page_of(&server.add_document(drill).await)).await.text();
        assert!(
            page.contains("not a real alert")
                && page.contains(&format!("<title>[{status}] "))
                && !page.contains("severity-")
        );
    }
    assert!(server.get("/").await.text().contains("<title>Flood warning real"));
    assert_eq!(server.get("/history").await.text().matches("tag unreal").count(), 4);

    let update = real.followed_by("Update", "update");
    let update_page = page_of(&server.add_document(&update).await);
    assert!(server.get(&real_page).await.text().contains("Replaced by an update"));
    let cancel_page = page_of(&server.add_document(update.followed_by("Cancel", "cancel")).await);
    let page = server.get(&real_page).await.text();
    assert!(
        page.contains("Cancelled")
            && page.contains(&update_page)
            && page.contains(&cancel_page)
            && !page.contains("severity-")
    );
    assert!(server.get(&cancel_page).await.text().contains(&update_page));
}

#[tokio::test]
async fn the_front_page_keeps_the_latest_alert_after_it_expires() {
    let server = Server::start().await;
    server.add_record(&record("Q1", json!({}))).await;
    let page = server.get("/").await.text();
    for text in
        ["No alerts are in force", "Latest message", "Expired", "Atoyac Gro", "class=\"epicentre\"", "Natural Earth"]
    {
        assert!(page.contains(text), "{text}");
    }
}

#[tokio::test]
async fn a_translation_is_chosen_but_a_block_for_another_area_is_never_hidden() {
    let server = Server::start().await;
    let alert = Cap::new("A").to_string();
    let english = &alert[alert.find("<info>").unwrap()..alert.find("</alert>").unwrap()];
    let block = |language, headline| {
        english.replace("<info>", &format!("<info><language>{language}</language>")).replace("Flood warning", headline)
    };
    let others = block("es-ES", "Inundación") + &block("fr", "Crue").replace("41.5", "43.5");
    server.add_document(alert.replace("</alert>", &format!("{others}</alert>"))).await;
    let page = server.get_with("/", "accept-language", "es").await.text();
    assert!(page.contains("Inundación") && page.contains("Crue") && !page.contains("Flood warning"));
}

#[tokio::test]
async fn areas_anywhere_on_earth_land_inside_the_map() {
    let server = Server::start().await;
    for shape in [
        "<polygon>-16,178 -16,-179 -19,-179 -16,178</polygon>",
        "<polygon>-90,-180 90,-180 90,180 -90,180 -90,-180</polygon>",
        "<circle>39,-98 0</circle>",
        "<circle>-90,0 500</circle>",
        "<circle>0,0 1000000</circle>",
    ] {
        let page =
            submit(&server, &[("text", Cap::new("A").to_string().replace(POLYGON, shape).as_bytes())]).await.text();
        let numbers = |class: &str| -> Vec<i32> {
            let path = page.split(&format!("class=\"{class}\" d=\"")).nth(1).expect(shape).split('"').next().unwrap();
            path.split(['M', 'Z', ' ']).flat_map(str::parse).collect()
        };
        let is_inside = |point: &[i32]| (0..=600).contains(&point[0]) && (0..=440).contains(&point[1]);
        assert!(!numbers("area").is_empty() && numbers("area").chunks(2).all(is_inside), "{shape}");
        let has_outline = numbers("land").chunks(2).filter(|point| is_inside(point)).count() > 20;
        assert!(has_outline || page.matches("class=\"town\"").count() > 3, "{shape}");
    }
}

#[tokio::test]
async fn an_inland_map_has_provinces_and_towns() {
    let server = Server::start().await;
    let kansas = Cap::new("A").with(&[(POLYGON, "<circle>38.5,-98 30</circle>")]);
    let page = server.get(&page_of(&server.add_document(kansas).await)).await.text();
    assert!(page.contains("class=\"provinces\" d=\"M") && page.contains(">Wichita</text>"));
}

#[tokio::test]
async fn the_validator_converts_reads_feeds_and_stores_nothing() {
    let server = Server::with_config("limits.body_bytes = 5000").await;
    let alert = Cap::new("A").to_string();
    let download = async |format: &str| {
        submit(&server, &[("file", alert.as_bytes()), ("download", format!("0:{format}").as_bytes())]).await.expect(200)
    };
    assert_eq!(download("json").await.json()["identifier"], "A");
    assert_eq!(download("geojson").await.json()["type"], "FeatureCollection");
    assert_eq!(valid_alert(&download("xml").await.body), valid_alert(alert.as_bytes()));
    assert!(download("protobuf").await.header("content-disposition").ends_with(".pb\""));
    assert!(server.get("/metrics").await.text().contains("\ncap_feed_alerts 0\n"));

    server.add_record(&record("Q1", json!({}))).await;
    let feed = server.get("/sasmex.xml").await.text().replace("<id>", "<!--").replace("</id>", "-->");
    let page = submit(&server, &[("file", feed.as_bytes())]).await.text();
    assert!(page.contains("does not conform") && page.contains("atom-entry-id") && page.contains("class=\"map\""));

    assert!(submit(&server, &[("file", b"\xff\x00<")]).await.expect(200).text().contains("does not conform"));
    assert!(submit(&server, &[("text", b" ")]).await.text().contains("Paste a document"));
    assert!(submit(&server, &[("file", &[b'x'; 5001])]).await.expect(413).text().contains("5000 bytes"));
    submit(&server, &[("text", alert.as_bytes()), ("profile", b"none")]).await.expect(400);
    submit(&server, &[("text", alert.as_bytes()), ("download", b"7:json")]).await.expect(400);
    server.post("/validate", "not a form").await.expect(400);
}

#[tokio::test]
async fn the_validator_takes_json_and_archives_within_its_limit() {
    let server = Server::with_config("limits.body_bytes = 5000").await;
    let alert = Cap::new("A").to_string();
    let zipped = |bytes: &[u8]| {
        let mut writer = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
        writer.start_file("a", zip::write::SimpleFileOptions::default()).unwrap();
        std::io::Write::write_all(&mut writer, bytes).unwrap();
        writer.finish().unwrap().into_inner()
    };
    let carried = json!([{ "originalMessage": alert }]).to_string();
    for input in [("file", &zipped(alert.as_bytes())[..]), ("text", carried.as_bytes())] {
        assert!(submit(&server, &[input]).await.text().contains("The document conforms"));
        assert_eq!(submit(&server, &[input, ("download", b"0:json")]).await.json()["identifier"], "A");
    }
    assert!(submit(&server, &[("file", &zipped(&[b' '; 99_000]))]).await.text().contains("20000 unpacked bytes"));
}

fn in_language(language: &str, headline: &str) -> String {
    let block = Cap { headline: headline.to_owned(), ..Cap::new("A") }.block();
    block.replace("<info>", &format!("<info><language>{language}</language>"))
}

#[tokio::test]
async fn a_block_with_other_codes_or_another_name_is_no_translation() {
    let server = Server::start().await;
    let county = |code| format!("<geocode><valueName>SAME</valueName><value>{code}</value></geocode>");
    let blocks = [
        in_language("en", "Shawnee").replace(POLYGON, &county("020177")),
        in_language("es", "Sedgwick").replace(POLYGON, &county("020173")),
        in_language("en", "Upstream").replace(POLYGON, ""),
        in_language("es", "Delta").replace(POLYGON, "").replace("The lower Ebro", "El delta"),
    ];
    server.add_document(Cap::new("A").with_blocks(&blocks)).await;
    let page = server.get("/").await.text();
    assert!(["Shawnee", "Sedgwick", "Upstream", "Delta"].iter().all(|headline| page.contains(headline)));
    assert_eq!(page.matches("<svg class=\"map\"").count(), 2, "each county is drawn");
}

#[tokio::test]
async fn an_alert_is_shown_in_any_language_that_its_reader_prefers() {
    let server = Server::start().await;
    let blocks = [("en", "Flood!"), ("fr-FR", "Crue"), ("de", "Hochwasser")].map(|(tag, text)| in_language(tag, text));
    let page = page_of(&server.add_document(Cap::new("A").with_blocks(&blocks)).await);
    for path in ["/", "/history", &page] {
        for (preference, headline) in [("fr-CA,en;q=0.5", "Crue"), ("ja, de;q=0.1", "Hochwasser"), ("ja", "Flood!")] {
            let page = server.get_with(path, "accept-language", preference).await.text();
            let shown: Vec<_> = ["Flood!", "Crue", "Hochwasser"].into_iter().filter(|one| page.contains(one)).collect();
            assert_eq!(shown, [headline], "{path} for {preference}");
        }
    }
}

#[tokio::test]
async fn the_worst_comes_first_under_a_block_that_is_in_force() {
    let server = Server::start().await;
    let over = Cap { expires: Utc::now() - TimeDelta::minutes(1), headline: "Bygone".into(), ..Cap::new("T") };
    let tsunami = Cap { headline: "Tsunami".into(), ..Cap::new("T") };
    let blocks = [over.block(), tsunami.block()].map(|block| block.replace("Severe", "Extreme"));
    let page = page_of(&server.add_document(tsunami.with_blocks(&blocks)).await);
    for frost in 0..12 {
        server.add_document(Cap::new(&format!("frost{frost}")).with(&[("Severe", "Minor")])).await;
    }
    for path in ["/", &page] {
        let page = server.get(path).await.text();
        assert!(page.contains("<title>Tsunami") && page.contains(">Expired<"), "{path}");
        assert_eq!(page.matches("severity-Extreme").count(), 1);
    }
    for path in ["/history", "/feed.atom"] {
        assert!(!server.get(path).await.text().contains("Bygone"), "{path}");
    }
}

#[tokio::test]
async fn onset_response_and_resources_are_shown() {
    let server = Server::start().await;
    let resource = |name, uri| {
        format!(
            "<resource><resourceDesc>{name}</resourceDesc><mimeType>image/png</mimeType><uri>{uri}</uri></resource>"
        )
    };
    let resources = resource("Chart &lt;1&gt;", "https://example.org/a.png") + &resource("Trick", "javascript:go()");
    let document = Cap::new("A").with(&[
        ("<urgency>", "<responseType>Evacuate</responseType><urgency>"),
        ("<expires>", "<onset>2026-01-02T03:04:05-06:00</onset><expires>"),
        ("<area>", &format!("{resources}<area>")),
    ]);
    let page = server.get(&page_of(&server.add_document(document).await)).await.text();
    for text in ["2026-01-02 03:04:05", ">Evacuate<", "href=\"https://example.org/a.png\"", "Chart &#60;1", "Trick"] {
        assert!(page.contains(text), "{text}");
    }
    assert!(!page.contains("javascript:"));
}
