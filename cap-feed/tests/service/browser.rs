//! The web pages in headless Chromium.

use std::os::unix::fs::MetadataExt;
use std::os::unix::process::CommandExt;
use std::process::Command;

use chrono::{TimeDelta, Utc};
use fantoccini::elements::Element;
use fantoccini::key::Key;
use fantoccini::{Client, ClientBuilder, Locator};
use hyper_util::client::legacy::connect::HttpConnector;
use serde_json::json;
use tempfile::TempDir;

use crate::pages::page_of;
use crate::support::{Cap, Generator, PATIENCE, POLYGON, Process, Server, eventually, record, until};

struct Browser {
    client: Client,
    driver: Process,
    directory: TempDir,
}

impl Browser {
    async fn open(url: &str, has_javascript: bool) -> Self {
        let directory = TempDir::new().unwrap();
        let driver = Process::spawn(
            Command::new("chromedriver")
                .arg("--port=0")
                .env("TMPDIR", directory.path())
                .env("TZ", "Asia/Tokyo")
                .process_group(0),
        );
        let port: u16 = eventually("chromedriver", async || {
            driver.output().split_once("successfully on port ")?.1.split_once('.')?.0.parse().ok()
        })
        .await;
        let mut arguments = vec![
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--disable-dev-shm-usage",
            "--disable-background-networking",
            "--disable-component-update",
            "--no-proxy-server",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.*",
        ];
        let is_root = directory.path().metadata().unwrap().uid() == 0;
        arguments.extend(is_root.then_some("--no-sandbox"));
        let preferences = json!({
            "intl.accept_languages": "en",
            "download.default_directory": directory.path(),
            "profile.managed_default_content_settings.javascript": if has_javascript { 1 } else { 2 },
        });
        let capabilities = [("goog:chromeOptions".to_owned(), json!({"args": arguments, "prefs": preferences}))];
        let mut builder = ClientBuilder::new(HttpConnector::new());
        let client = builder
            .capabilities(capabilities.into_iter().collect())
            .connect(&format!("http://127.0.0.1:{port}"))
            .await
            .unwrap();
        client.goto(url).await.unwrap();
        Self { client, driver, directory }
    }

    async fn find(&self, selector: &str) -> Element {
        self.client.wait().at_most(PATIENCE).for_element(Locator::Css(selector)).await.expect(selector)
    }

    async fn count(&self, selector: &str) -> usize {
        self.client.find_all(Locator::Css(selector)).await.unwrap().len()
    }

    async fn sees(&self, selector: &str, text: &str) {
        until(&format!("{text:?} in {selector}"), async || match self.client.find(Locator::Css(selector)).await {
            Ok(element) => element.text().await.is_ok_and(|shown| shown.contains(text)),
            Err(_) => false,
        })
        .await;
    }

    async fn press_enter_on(&self, selector: &str) {
        self.find(selector).await.send_keys(&Key::Enter).await.unwrap();
    }

    async fn choose(&self, list: &str, value: &str) {
        self.find(&format!("[name={list}]")).await.select_by_value(value).await.unwrap();
    }
}

impl Drop for Browser {
    /// Ends the driver's process group, which holds its browser.
    fn drop(&mut self) {
        let _ = Command::new("sh").args(["-c", &format!("kill -KILL -{}", self.driver.id())]).status();
    }
}

#[tokio::test]
#[ignore = "needs Chromium and chromedriver"]
async fn a_quake_arrives_live_and_the_page_outlasts_a_restart() {
    let mut server = Server::start().await;
    let browser = Browser::open(&server.url("/"), true).await;
    browser.sees("#link", "Live").await;
    browser.client.execute("window.notReloaded = true", vec![]).await.unwrap();

    let mut generator = Generator::start(&server.url(""), &[]).await;
    let local_time = (Utc::now() - TimeDelta::hours(6)).format("%Y/%m/%d,%H:%M:%S");
    generator.source.send(format!("84,3,1,40/41,41206,{local_time},0\r\n")).await;
    browser.sees("#in-force", "CDMX y Guerrero por sismo en Acapulco Gro").await;
    browser.sees("#in-force .banner", "TEST").await;
    assert_eq!(browser.count("#in-force .map path.area").await, 2);

    server.process.kill();
    browser.sees("#link", "No connection").await;
    server.restart().await;
    browser.sees("#link", "Live").await;
    server
        .add_document(Cap { sent: Utc::now(), expires: Utc::now() + TimeDelta::seconds(8), ..Cap::new("brief") })
        .await;
    browser.sees("#in-force .severity-Severe", "Flood warning brief").await;
    browser.sees("#latest", "Expired").await;
    assert_eq!(browser.client.execute("return window.notReloaded", vec![]).await.unwrap(), true);
}

#[tokio::test]
#[ignore = "needs Chromium and chromedriver"]
async fn a_click_chooses_a_place_that_outlasts_live_changes() {
    let server = Server::start().await;
    server.add_document(Cap::new("ebro")).await;
    let browser = Browser::open(&server.url("/"), true).await;
    browser.sees("#link", "Live").await;
    // The only area is in the middle of the map. WebDriver clicks the middle of the part that is on the screen.
    browser.client.set_window_size(1200, 2400).await.unwrap();
    browser.find(".chart").await.click().await.unwrap();
    browser.sees("#found li", "by its own shape").await;
    browser.choose("severity", "Severe").await;
    browser.find("#found [data-asks][href*='severity=Severe']").await;

    let run = async |script: &str| browser.client.execute(script, vec![]).await.unwrap();
    run("document.querySelector('#found li a').focus()").await;
    server.add_document(Cap::new("far").with(&[(POLYGON, "<circle>48,2 10</circle>")])).await;
    server.add_document(Cap::new("mild").with(&[("Severe", "Minor")])).await;
    server.add_document(Cap::new("near")).await;
    browser.sees("#found h2", "2 / 3").await;
    assert_eq!(run("return document.activeElement.textContent").await, "Flood warning ebro");

    browser.press_enter_on("#zoom-in").await;
    browser.find(".chart[data-zoom='1'] .pin").await;
    browser.press_enter_on("#found [data-asks]").await;
    browser.sees("#found h2", "3 / 4").await;
}

#[tokio::test]
#[ignore = "needs Chromium and chromedriver"]
async fn the_location_is_rounded_and_times_are_local() {
    let server = Server::start().await;
    let onset = ("<expires>", "<onset>2026-01-02T03:04:05-06:00</onset><expires>");
    server.add_document(Cap::new("ebro").with(&[onset])).await;
    let browser = Browser::open(&server.url("/"), true).await;
    browser.sees("time[datetime^='2026-01-02']", "6:04:05").await;

    let stand_in = "navigator.geolocation.getCurrentPosition = \
        (found) => found({coords: {latitude: 41.0123456, longitude: 0.5678901}})";
    browser.client.execute(stand_in, vec![]).await.unwrap();
    browser.press_enter_on("#locate").await;
    browser.sees("#found li", "Applies here").await;
    assert_eq!(browser.client.current_url().await.unwrap().query(), Some("lat=41.012&lon=0.568"));

    let refusal = "navigator.geolocation.getCurrentPosition = (found, failed) => failed()";
    browser.client.execute(refusal, vec![]).await.unwrap();
    browser.press_enter_on("#locate").await;
    browser.sees("#hint", "gave no location").await;
}

#[tokio::test]
#[ignore = "needs Chromium and chromedriver"]
async fn the_front_page_filters_without_javascript() {
    let server = Server::start().await;
    server.add_document(Cap::new("ebro")).await;
    server.add_document(Cap::new("mild").with(&[("Severe", "Minor")])).await;
    let browser = Browser::open(&server.url("/"), false).await;
    browser.choose("severity", "Moderate").await;
    browser.find("[name=lat]").await.send_keys("41").await.unwrap();
    browser.find("[name=lon]").await.send_keys("0.5").await.unwrap();
    browser.press_enter_on("[name=q]").await;
    browser.sees("#found h2", "41.000, 0.500: 1 / 2").await;
    browser.sees("#found time", "UTC−06:00").await;
}

#[tokio::test]
#[ignore = "needs Chromium and chromedriver"]
async fn history_filters_and_pages_by_keyboard_without_javascript() {
    let server = Server::start().await;
    for number in 0..50 {
        let changes = json!({"states": [40 + number % 2], "is_event": number < 4, "region": if number < 2 { 42204 } else { 41203 }});
        server.add_record(&record(&format!("Q{number}"), changes)).await;
    }
    let browser = Browser::open(&server.url("/"), false).await;
    // With JavaScript on, this would be text and no element.
    browser.find("noscript p").await;
    browser.press_enter_on("header a[href='/history']").await;
    browser.sees("#count", "50").await;
    browser.choose("state", "41").await;
    browser.choose("type", "alert").await;
    browser.choose("region", "atoyacgro").await;
    browser.press_enter_on("form button").await;
    browser.sees("#count", "23").await;
    browser.press_enter_on("[rel=next]").await;
    browser.sees(".pager", "Page 2").await;
    assert_eq!(
        browser.client.current_url().await.unwrap().query(),
        Some("type=alert&state=41&region=atoyacgro&page=2")
    );
    assert_eq!((browser.count(".rows li").await, browser.count("option[selected]").await), (3, 3));

    browser.find("[name=start_date]").await.send_keys("01012020").await.unwrap();
    browser.press_enter_on("form button").await;
    browser.find("[name=start_date][value='2020-01-01']").await;
    assert_eq!(browser.count(".rows li").await, 0);
    browser.client.back().await.unwrap();
    browser.press_enter_on(".rows a").await;
    browser.sees("a[download]", "Download the CAP file").await;
}

#[tokio::test]
#[ignore = "needs Chromium and chromedriver"]
async fn validating_shows_findings_at_their_lines_a_map_and_downloads() {
    let server = Server::start().await;
    let browser = Browser::open(&server.url("/validate"), false).await;
    let alert = Cap::new("A").to_string();
    browser.find("textarea").await.send_keys(&alert.replace("Severe", "Dire")).await.unwrap();
    browser.press_enter_on("form.check button").await;
    browser.sees(".verdict", "does not conform").await;
    browser.sees(".findings", "Line 13").await;
    browser.sees(".findings mark", "Dire").await;

    let file = browser.directory.path().join("upload.xml");
    std::fs::write(&file, &alert).unwrap();
    browser.find("[type=file]").await.send_keys(file.to_str().unwrap()).await.unwrap();
    browser.press_enter_on("form.check button").await;
    browser.sees(".verdict", "The document conforms").await;
    assert_eq!(browser.count(".map path.area").await, 1);
    browser.press_enter_on("[value='0:geojson']").await;
    let download = browser.directory.path().join("alert.geojson");
    until("the download", async || {
        std::fs::read_to_string(&download).is_ok_and(|text| text.contains("FeatureCollection"))
    })
    .await;

    browser.choose("profile", "ipaws").await;
    browser.press_enter_on("form.check button").await;
    browser.sees(".findings", "ipaws-code").await;
}

#[tokio::test]
#[ignore = "needs Chromium and chromedriver"]
async fn markup_in_every_text_field_stays_text() {
    const MARKUP: &str =
        r#""'></textarea></title></svg><img class=injected src=x onerror=window.ran=1><script>window.ran=1</script>"#;
    let text = MARKUP.replace('<', "&lt;");
    let fields = |names: &str| -> String { names.split(' ').map(|name| format!("<{name}>{text}</{name}>")).collect() };
    let pair = |name: &str| format!("<{name}>{}</{name}>", fields("valueName value"));
    let resource = format!("<resource>{}<mimeType>text/html</mimeType></resource>", fields("resourceDesc"));
    let alert = Cap::new("\"onclick='window.ran=1'>")
        .to_string()
        .replace("<scope>Public</scope>", &format!("{}<scope>Public</scope>{}", fields("source"), fields("code note")))
        .replace("<event>Flood</event>", &fields("event"))
        .replace("</certainty>", &format!("</certainty>{}{}", fields("audience"), pair("eventCode")))
        .replace("<headline>", &format!("{}<headline>{text}", fields("senderName")))
        .replace(
            "</headline>",
            &format!(
                "</headline>{}<web>javascript:window.ran=1</web>{}{}{resource}",
                fields("description instruction"),
                fields("contact"),
                pair("parameter")
            ),
        )
        .replace("The lower Ebro", &text)
        .replace("</polygon>", &format!("</polygon>{}", pair("geocode")));

    let server = Server::start().await;
    let browser = Browser::open(&server.url("/"), true).await;
    let assert_inert = async || {
        browser.sees("main", MARKUP).await;
        assert_eq!(browser.count(".injected, body script, [onclick], [href^=javascript]").await, 0);
        assert_eq!(browser.client.execute("return window.ran ?? 'nothing ran'", vec![]).await.unwrap(), "nothing ran");
    };
    browser.sees("#link", "Live").await;
    let page = page_of(&server.add_document(&alert).await);
    assert_inert().await;
    for path in ["/history", "/", &page] {
        browser.client.goto(&server.url(path)).await.unwrap();
        assert_inert().await;
    }
    browser.sees("dl", "javascript:window.ran=1").await;

    let file = browser.directory.path().join("upload.xml");
    for document in [alert.clone(), alert.replace("Severe", &format!("<![CDATA[{MARKUP}]]>"))] {
        std::fs::write(&file, document).unwrap();
        browser.client.goto(&server.url("/validate")).await.unwrap();
        browser.find("[type=file]").await.send_keys(file.to_str().unwrap()).await.unwrap();
        browser.press_enter_on("form.check button").await;
        assert_inert().await;
    }

    // The policy holds even if escaping should ever fail.
    let inject =
        "const script = document.createElement('script'); script.text = 'window.ran = 1'; document.head.append(script)";
    browser.client.execute(inject, vec![]).await.unwrap();
    assert_inert().await;
}
