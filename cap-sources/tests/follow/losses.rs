//! No alert is lost, none is found twice, and none ends by mistake.

use crate::mock::{alert, answer, atom, embed, link, with_next};
use crate::*;

fn embedding(identifiers: &[&str]) -> String {
    atom(&identifiers.iter().map(|identifier| embed(&alert(identifier))).collect::<Vec<_>>())
}

#[tokio::test]
async fn only_what_is_new_changed_or_back_is_found() {
    let (mock, url) = serving(embedding(&["a", "b"]));
    let mut follower = follow_absences(&url);
    round(&mut follower).await.gave(&["a", "b"]).lists(&["a", "b"]);
    assert!(round(&mut follower).await.listed.is_none());
    mock.put("/feed", embedding(&["b", "c"]));
    round(&mut follower).await.gave(&["c"]).lists(&["b", "c"]);
    mock.put("/feed", embedding(&["a", "b", "c"]).replacen("Gale", "Storm", 2));
    round(&mut follower).await.gave(&["a", "b"]).lists(&["a", "b", "c"]);
    mock.put("/feed", embedding(&[]));
    round(&mut follower).await.gave(&NONE).lists(&NONE);
    assert!(follower.progress().len() < 50);
}

#[tokio::test]
async fn a_failed_document_is_tried_again_after_a_304() {
    let (mock, url) = serving(atom(&[link("a"), link("b")]));
    mock.put("/a", alert("a"));
    let mut follower = follow_absences(&url);
    assert_eq!(round(&mut follower).await.failed("/b: the server answered 404").identifiers(), ["a"]);
    mock.put("/b", &alert("b")[..300]);
    round(&mut follower).await.failed("/b");
    mock.put("/b", alert("b"));
    round(&mut follower).await.gave(&["b"]).lists(&["a", "b"]);
    assert!(mock.requests("/feed")[2].headers.contains_key("if-none-match") && mock.requests("/a").len() == 1);
}

#[tokio::test]
async fn a_failed_document_is_tried_again_after_its_entry_has_left() {
    let (mock, url) = serving(atom(&[link("a")]));
    mock.reply("/a", answer(500, "", ""));
    let mut follower = follow(&url);
    round(&mut follower).await.failed("500");
    mock.put("/feed", atom(&[]));
    mock.put("/a", alert("a"));
    round(&mut follower).await.gave(&["a"]);
}

#[tokio::test]
async fn an_alert_stays_listed_while_its_document_fails() {
    let (mock, url) = serving(atom(&[link("a"), link("b")]));
    mock.on("*", |request| answer(200, "", alert(&request.target[1..])));
    let mut follower = follow_absences(&url);
    round(&mut follower).await.gave(&["a", "b"]);
    mock.reply("/a", answer(500, "", ""));
    mock.put("/feed", atom(&[link("a") + "<summary/>"]));
    round(&mut follower).await.lists(&["a"]);
}

#[tokio::test]
async fn no_bad_answer_ends_an_alert_or_repeats_one() {
    let whole = embedding(&["a", "b"]);
    let (reply, first_entry) = (answer(200, "", &whole), whole.find("</entry>").unwrap() + 8);
    let bad = [
        answer(500, "", embedding(&[])),
        answer(204, "", ""),
        answer(200, "", ""),
        answer(200, "", "<html><body>Back soon</body></html>"),
        reply[..reply.len() - 9].to_vec(),
        answer(200, "", &whole[..first_entry]),
        answer(200, "", &whole[..100]),
        answer(200, "", with_next(&embedding(&["a"]), "missing")),
        answer(200, "", with_next(&embedding(&["a"]), "feed")),
    ];
    let (mock, url) = serving(&whole);
    let mut follower = follow_absences(&url);
    round(&mut follower).await.gave(&["a", "b"]);
    for reply in bad {
        mock.reply("/feed", reply);
        for _ in 0..2 {
            assert_eq!(round(&mut follower).await.failed("http://").identifiers(), NONE);
        }
        mock.put("/feed", &whole);
        let listed = round(&mut follower).await.gave(&NONE).listed.clone();
        assert!(listed.is_none_or(|listed| listed == ["a", "b"]));
    }
}

#[tokio::test]
async fn an_entry_that_cannot_be_read_suspends_absence() {
    let refused = alert("b").replace(mock::SENT, "soon");
    for (entry, found) in
        [(embed(&refused), &["a", "refused"][..]), (link("b"), &["a", "refused"]), ("<summary/>".into(), &["a"])]
    {
        let (mock, url) = serving(atom(&[embed(&alert("a")), entry]));
        mock.put("/b", &refused);
        let mut follower = follow_absences(&url);
        assert_eq!(round(&mut follower).await.failed("no absence counts").identifiers(), found);
        assert!(!round(&mut follower).await.failed("no absence counts").is_changed);
        mock.put("/feed", embedding(&["a"]));
        round(&mut follower).await.gave(&NONE).lists(&["a"]);
    }
}

#[tokio::test]
async fn a_cut_answer_is_not_kept_by_its_etag() {
    let (whole, mock) = (embedding(&["a", "b"]), Mock::new());
    mock.reply("/feed", answer(200, "ETag: \"1\"\r\n", &whole[..whole.find("</entry>").unwrap() + 8]));
    let mut follower = follow(&mock.url("/feed"));
    assert_eq!(round(&mut follower).await.failed("only part").identifiers(), ["a"]);
    mock.on("/feed", move |request| {
        answer(if request.headers.contains_key("if-none-match") { 304 } else { 200 }, "", &whole)
    });
    round(&mut follower).await.gave(&["b"]);
}

#[tokio::test]
async fn every_page_is_read_in_every_round() {
    let (mock, url) = serving(with_next(&embedding(&["a"]), "2"));
    mock.put("/2", with_next(&embedding(&["b"]), "3"));
    let mut follower = follow_absences(&url);
    assert_eq!(round(&mut follower).await.failed("/3").identifiers(), ["a", "b"]);
    mock.put("/3", embedding(&["c"]));
    round(&mut follower).await.gave(&["c"]).lists(&["a", "b", "c"]);
    assert!(!round(&mut follower).await.is_changed);
    mock.put("/2", embedding(&["d"]));
    round(&mut follower).await.gave(&["d"]).lists(&["a", "d", "b", "c"]);
    round(&mut follower).await.lists(&["a", "d"]);

    mock.on("*", |request| answer(200, "", with_next(&embedding(&["d"]), &format!("{}x", request.target))));
    mock.put("/2", with_next(&embedding(&["d"]), "x"));
    round(&mut follower).await.failed("more than 100 pages");
}

#[tokio::test]
async fn a_restart_finds_only_what_was_owed() {
    let (mock, url) = serving(atom(&[embed(&alert("a")), link("b?key=hush"), link("c")]));
    mock.put("/b", alert("b"));
    let mut source = source(&format!("{url}?pin=hush"));
    source.ends_when_absent = true;
    let mut follower = Follower::new(&client(), source.clone(), None).unwrap();
    assert_eq!(round(&mut follower).await.failed("404").identifiers(), ["a", "b"]);
    let progress = follower.progress();
    assert!(!progress.contains("hush"));

    mock.put("/c", alert("c"));
    let resume = |source: &Source, progress: &str| Follower::new(&client(), source.clone(), Some(progress)).unwrap();
    round(&mut resume(&source, &progress)).await.gave(&["c"]).lists(&["a", "b", "c"]);
    assert_eq!(mock.requests("/b").len(), 1);
    for unusable in ["", "[1]", &progress.replace("\"version\":1", "\"version\":2")] {
        round(&mut resume(&source, unusable)).await.gave(&["a", "b", "c"]);
    }
    round(&mut resume(&crate::source(&url), &progress)).await.gave(&["a", "b", "c"]);
}

#[tokio::test]
async fn hung_documents_delay_no_other_and_no_round() {
    let hung = || (0..6).map(|number| link(&format!("hung-{number}")));
    let (mock, url) = serving(atom(&hung().chain([link("a")]).collect::<Vec<_>>()));
    mock.on("*", hang);
    mock.put("/a", alert("a"));
    let mut follower = follow_with(&url, |source| source.timeout = PATIENCE * 2);
    assert_eq!(identifier(&next_found(&mut follower).await), "a");
    mock.put("/b", alert("b"));
    mock.put("/feed", atom(&hung().chain([link("b")]).collect::<Vec<_>>()));
    assert_eq!(identifier(&next_found(&mut follower).await), "b");
    round(&mut follower).await.failed("it has not come yet (and 5 more)");
    assert_eq!(mock.requests("/hung").len(), 6);
}
