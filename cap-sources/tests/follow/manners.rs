//! What a server sees of us.

use crate::mock::{alert, answer, atom, embed, link};
use crate::*;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::time::Instant;

#[tokio::test]
async fn requests_say_who_asks_and_are_conditional() {
    let (mock, url) = serving(atom(&[link("a")]));
    mock.put("/a", alert("a"));
    let client = Client::new("tester/1 (duty@example.org)", Reader::new()).unwrap();
    let mut follower = Follower::new(&client, source(&url), None).unwrap();
    let first = round(&mut follower).await;
    assert!(first.gave(&["a"]).is_changed && first.listed.is_none());
    assert_eq!(
        (first.found[0].report.source(), &first.found[0].address),
        (Some(alert("a").as_bytes()), &mock.url("/a"))
    );
    let progress = follower.progress();
    assert!(!round(&mut follower).await.gave(&NONE).is_changed);
    assert_eq!(follower.progress(), progress);

    let requests = mock.requests("/");
    assert!(requests.iter().all(|request| request.headers["user-agent"] == "tester/1 (duty@example.org)"));
    assert!(requests[1].headers["accept"].starts_with("application/cap+xml"));
    assert!(requests.len() == 3 && requests[2].headers.contains_key("if-none-match"));
    assert!(Client::new("a\r\nCookie: b", Reader::new()).is_err());
}

#[tokio::test]
async fn a_time_of_change_is_sent_back_unless_it_is_this_second() {
    let modified = "Sun, 01 Mar 2026 10:00:00 GMT";
    for (date, expected) in [("Sun, 01 Mar 2026 10:00:05 GMT", Some(modified)), (modified, None)] {
        let (mock, url) = serving("");
        let headers = format!("Last-Modified: {modified}\r\nDate: {date}\r\n");
        mock.reply("/feed", answer(200, &headers, atom(&[embed(&alert("a"))])));
        let mut follower = follow(&url);
        round(&mut follower).await.gave(&["a"]);
        assert!(!round(&mut follower).await.gave(&NONE).is_changed);
        assert_eq!(mock.requests("/")[1].headers.get("if-modified-since").map(String::as_str), expected);
    }
}

#[tokio::test]
async fn a_document_is_fetched_again_only_when_its_entry_changes() {
    let entry = |path, note| format!("{}<summary>{note}</summary>", link(path));
    let (mock, url) = serving(atom(&[entry("slot", "north"), entry("slot", "south")]));
    mock.put("/slot", alert("a"));
    mock.put("/b", alert("b"));
    let mut follower = follow(&url);
    round(&mut follower).await.gave(&["a"]);
    mock.put("/feed", atom(&[link("b"), entry("slot", "south"), entry("slot", "north")]));
    round(&mut follower).await.gave(&["b"]);
    assert_eq!(mock.requests("/slot").len(), 1);

    mock.put("/feed", atom(&[link("b"), entry("slot", "all")]));
    round(&mut follower).await.gave(&NONE);
    mock.put("/slot", alert("c"));
    mock.put("/feed", atom(&[link("b"), entry("slot", "east")]));
    round(&mut follower).await.gave(&["c"]);
    assert_eq!((mock.requests("/slot").len(), mock.requests("/b").len()), (3, 1));
}

#[tokio::test]
async fn sources_share_the_limit_for_a_host() {
    let (mock, client) = (Mock::new(), client());
    let counts = Arc::new([AtomicUsize::new(0), AtomicUsize::new(0)]);
    let own = counts.clone();
    mock.on("*", move |request| {
        own[1].fetch_max(own[0].fetch_add(1, SeqCst) + 1, SeqCst);
        std::thread::sleep(Duration::from_millis(30));
        own[0].fetch_sub(1, SeqCst);
        answer(200, "", alert(&request.target[1..]))
    });
    let mut tasks = tokio::task::JoinSet::new();
    for number in 0..30 {
        let mut follower = Follower::new(&client, source(&mock.url(&format!("/{number}"))), None).unwrap();
        tasks.spawn(async move { round(&mut follower).await.found.len() });
    }
    assert_eq!(tasks.join_all().await, [1; 30]);
    assert!((2..=6).contains(&counts[1].load(SeqCst)), "{counts:?}");
}

#[tokio::test]
async fn a_failing_source_is_asked_ever_more_rarely() {
    let mock = Mock::new();
    mock.reply("/feed", answer(500, "", ""));
    let (mut follower, started) = (follow(&mock.url("/feed")), Instant::now());
    for _ in 0..7 {
        round(&mut follower).await.failed("500");
    }
    assert!(started.elapsed() >= Duration::from_millis(10 + 20 + 40 + 80 + 160 + 320));
    mock.put("/feed", alert("a"));
    round(&mut follower).await.gave(&["a"]);
}

#[tokio::test]
async fn retry_after_is_obeyed() {
    let dated = "Date: Sun, 01 Mar 2026 10:00:00 GMT\r\nRetry-After: Sun, 01 Mar 2026 10:00:01 GMT\r\n";
    for (path, status, headers) in [("/feed", 429, "Retry-After: 1\r\n"), ("/a", 503, dated)] {
        let (mock, url) = serving(atom(&[link("a")]));
        mock.reply(path, answer(status, headers, ""));
        let (mut follower, started) = (follow(&url), Instant::now());
        round(&mut follower).await.failed(&status.to_string());
        mock.put("/feed", atom(&[link("a")]));
        mock.put("/a", alert("a"));
        round(&mut follower).await.gave(&["a"]);
        assert!(started.elapsed() >= Duration::from_secs(1));
    }
}

#[tokio::test]
async fn a_document_that_keeps_failing_is_asked_for_more_rarely() {
    let (mock, url) = serving(atom(&[link("a")]));
    let mut follower = follow(&url);
    for _ in 0..20 {
        round(&mut follower).await.failed("404");
    }
    assert_eq!(mock.requests("/a").len(), 7);
}
