//! Which link is taken, and where it may lead. A broken guard would reach only these mocks.

use crate::mock::{alert, answer, atom, link, with_next};
use crate::*;
use cap_validate::Limits;

fn redirect(to: &str) -> Vec<u8> {
    answer(302, &format!("Location: {to}\r\n"), "")
}

#[tokio::test]
async fn the_surest_link_of_each_entry_is_taken() {
    let (mock, url) = serving("");
    mock.on("*", |request| answer(200, "Content-Type: text/html\r\n", alert(&request.target[1..])));
    let (page, xml) = ("<link type='text/html' href='page'/>", "<link type='text/xml' href='2'/>");
    let entries = [
        format!("{page}{xml}{}", link("1")),
        format!("<link href='x.cap'/>{xml}"),
        format!("{page}<link href='3.cap'/>"),
        "<link href='4'/>".into(),
    ];
    let by_id = format!("<entry><id>{}</id>{page}{page}</entry></feed>", mock.url("/5"));
    mock.put("/feed", atom(&entries).replace("</feed>", &by_id));
    round(&mut follow(&url)).await.gave(&["1", "2", "3.cap", "4", "5"]);

    let gdacs =
        "<link>page</link><enclosure type='image/png' url='map'/><g:cap xmlns:g='http://www.gdacs.org'>6</g:cap>";
    let items = [gdacs, "<link>page</link><enclosure type='application/cap+xml' url='7'/>", "<link> 8 </link>"];
    mock.put("/feed", format!("<rss><channel><item>{}</item></channel></rss>", items.join("</item><item>")));
    round(&mut follow(&url)).await.gave(&["6", "7", "8"]);
}

#[tokio::test]
async fn links_are_relative_to_where_a_redirect_ends() {
    let (mock, url) = serving("");
    mock.reply("/feed", redirect("/new/feed"));
    mock.put("/new/feed", atom(&[link("a")]));
    mock.put("/new/a", alert("a"));
    round(&mut follow(&url)).await.gave(&["a"]);
    mock.reply("/feed", redirect("/feed"));
    round(&mut follow(&url)).await.failed("redirects more than 5 times");
}

#[tokio::test]
async fn only_http_and_https_are_fetched() {
    let (mock, url) = serving("");
    let file = format!("file://{}/../samples/earthquake.xml", env!("CARGO_MANIFEST_DIR"));
    mock.reply("/moved", redirect(&file));
    for address in [&file, &format!("tcp://{}", mock.address), "moved"] {
        mock.put("/feed", atom(&[link(address)]));
        assert_eq!(round(&mut follow(&url)).await.failed("only http and https").identifiers(), NONE);
    }
}

#[tokio::test]
async fn a_public_source_cannot_lead_inside() {
    let (outside, inside) = (Mock::at(PUBLIC, |socket| socket), Mock::new());
    inside.put("/a", alert("a"));
    let url = format!("http://public.test:{}/feed", outside.address.port());
    for target in [inside.url("/a"), format!("http://feed.test:{}/a", inside.address.port())] {
        outside.reply("/moved", redirect(&target));
        let feeds = [atom(&[link(&target)]), atom(&[link("moved")]), with_next(&atom(&[]), &target)];
        for reply in feeds.map(|feed| answer(200, "", feed)).into_iter().chain([redirect(&target)]) {
            outside.reply("/feed", reply);
            let before = inside.requests("/").len();
            round(&mut follow(&url)).await.failed("it leads to a loopback address");
            let once = cap_sources::follow::read(&client(), &source(&url), true).await.unwrap();
            assert!(once.last().unwrap().error.is_some());
            assert_eq!(inside.requests("/").len(), before);
            round(&mut follow_with(&url, |source| source.allow_private_links = true)).await.gave(&["a"]);
        }
    }
}

#[tokio::test]
async fn a_source_inside_may_link_inside_but_not_by_way_of_the_outside() {
    let (outside, (inside, url)) = (Mock::at(PUBLIC, |socket| socket), serving(""));
    outside.reply("/moved", redirect(&inside.url("/b")));
    inside.on("*", |request| answer(200, "", alert(&request.target[1..])));
    inside.put("/feed", atom(&[link(&inside.url("/a")), link(&outside.url("/moved"))]));
    assert_eq!(round(&mut follow(&url)).await.failed("loopback").identifiers(), ["a"]);
}

#[tokio::test]
async fn secrets_stay_with_their_host_and_out_of_errors() {
    let (own, other) = (Mock::new(), Mock::new());
    own.put("/feed", atom(&[link(&own.url("/moved")), link(&other.url("/b?token=hush3"))]));
    own.reply("/moved", redirect(&other.url("/a")));
    other.put("/a", alert("a"));
    let url = format!("http://me:hush1@{}/feed?pin=hush2", own.address);
    let mut follower = follow(&url);
    let first = round(&mut follower).await;
    assert!(own.requests("/").iter().all(|request| request.headers["authorization"] == "Basic bWU6aHVzaDE="));
    let sent_away = format!("{:?}", other.requests("/"));
    assert!(["authorization", "referer", "hush1", "hush2"].iter().all(|word| !sent_away.contains(word)), "{sent_away}");

    own.put("/feed", r#"{"title": "No pin hush2 \u001b[2J", "status": 403}"#);
    let second = round(&mut follower).await;
    let shown =
        format!("{:?} {:?} {follower:?} {}", first.failed("token=***"), second.failed("No pin"), follower.progress());
    assert!(!shown.contains("hush") && !second.error.contains('\u{1B}'), "{shown}");
    assert!(!Source::new("ftp://me:hush@feed.test").unwrap_err().to_string().contains("hush"));
}

#[tokio::test]
async fn size_and_time_are_limited() {
    let mut limits = Limits::default();
    (limits.alert_bytes, limits.feed_bytes) = (1000, 2000);
    let (mock, url) = serving(atom(&[link("a")]));
    let follow = || Follower::new(&client_with(Reader::new().limits(limits)), source(&url), None).unwrap();
    mock.put("/a", alert("a") + &" ".repeat(1000));
    round(&mut follow()).await.failed("over the limit of 1000 bytes");
    mock.reply("/feed", format!("HTTP/1.1 200 OK\r\n\r\n{}", " ".repeat(3000)).into());
    round(&mut follow()).await.failed("over the limit of 2000 bytes");

    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}/", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        use std::io::{Read, Write};
        let (mut socket, mut piece) = (listener.accept().unwrap().0, &b"HTTP/1.1 200 OK\r\n\r\n"[..]);
        assert!(socket.read(&mut [0; 1000]).unwrap() > 0);
        while socket.write_all(std::mem::replace(&mut piece, b" ")).is_ok() {
            std::thread::sleep(Duration::from_millis(10));
        }
    });
    round(&mut follow_with(&url, |source| source.timeout = Duration::from_millis(500))).await.failed("took over 3s");
}

#[tokio::test]
async fn a_certificate_is_trusted_only_by_the_source_that_names_it() {
    let (mock, client) = (Mock::at("127.0.0.1", |socket| tls(socket, "server.crt")), client());
    mock.put("/a", alert("a"));
    let plain = source(&format!("https://feed.test:{}/a", mock.address.port()));
    let mut trusting = plain.clone();
    trusting.certificates = key_file("server.crt");
    round(&mut Follower::new(&client, trusting.clone(), None).unwrap()).await.gave(&["a"]);
    round(&mut Follower::new(&client, plain, None).unwrap()).await.failed("certificate");
    trusting.certificates = b"words".to_vec();
    assert!(Follower::new(&client, trusting, None).unwrap_err().to_string().contains("not PEM"));
}
