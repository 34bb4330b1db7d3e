//! The NAADS stream.

use crate::mock::{SENT, alert};
use crate::*;
use std::io::Write;
use std::net::TcpListener;

fn heartbeat(references: &[&str]) -> String {
    let full = |name: &&str| {
        format!("duty@example.org,{name}{}", if name.contains(',') { String::new() } else { format!(",{SENT}") })
    };
    format!(
        "<?xml version='1.0'?><alert xmlns='urn:oasis:names:tc:emergency:cap:1.2'><identifier>beat</identifier>\
         <sender>NAADS-Heartbeat</sender><sent>{SENT}</sent><status>System</status><msgType>Alert</msgType>\
         <scope>Public</scope><references>{}</references></alert>",
        references.iter().map(full).collect::<Vec<_>>().join(" ")
    )
}

fn listen() -> (TcpListener, String) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("tcp://{}", listener.local_addr().unwrap());
    (listener, url)
}

/// The server's end, once the follower has connected.
async fn accept(listener: &TcpListener, follower: &mut Follower) -> TcpStream {
    round(follower).await.gave(&NONE);
    listener.accept().unwrap().0
}

#[tokio::test]
async fn alerts_are_found_once_and_heartbeats_never() {
    let (listener, url) = listen();
    let mut follower = Follower::new(&client_with(Reader::new().policy(Policy::Strict)), source(&url), None).unwrap();
    let mut socket = accept(&listener, &mut follower).await;
    let cut = format!("<?xml version='1.0'?>{}", &alert("x")[..alert("x").find("<info>").unwrap()]);
    let beat = heartbeat(&["a", "b"]).replace(&format!("<sent>{SENT}"), "<sent>2026-03-01T10:00:00Z");
    write!(socket, "{}\n{}{cut}<?xml version='1.0'?>{}{beat}", alert("a"), alert("a"), alert("b")).unwrap();
    let outcome = round(&mut follower).await;
    assert!(outcome.gave(&["a", "b", "refused"]).is_changed);
    assert_eq!(outcome.found[0].report.source(), Some(alert("a").as_bytes()));
    write!(socket, "{}", heartbeat(&["a", "b"])).unwrap();
    assert!(!round(&mut follower).await.gave(&NONE).is_changed);
    write!(socket, "{}", heartbeat(&["b", "c"])).unwrap();
    round(&mut follower).await.failed("alert c was missed, and there is no recovery address");
}

#[tokio::test]
async fn a_silent_or_closed_stream_is_joined_again() {
    let (listener, url) = listen();
    let mut follower = follow_with(&url, |source| source.timeout = Duration::from_secs(1));
    let _silent = accept(&listener, &mut follower).await;
    round(&mut follower).await.failed("no alert or heartbeat came");
    write!(accept(&listener, &mut follower).await, "{}", &alert("cut")[..200]).unwrap();
    round(&mut follower).await.failed("closed");
    write!(accept(&listener, &mut follower).await, "{}", alert("a")).unwrap();
    assert_eq!(round(&mut follower).await.identifiers(), ["a"]);
}

#[tokio::test]
async fn missed_alerts_are_recovered_even_after_a_restart() {
    let ((listener, url), empty, archive) = (listen(), Mock::new(), Mock::new());
    let mut source = source(&url);
    source.recovery = vec![empty.url(""), archive.url("/kept/")];
    archive.put("/kept/2026-03-01/2026_03_01T10_00_00_00_00Iurn_a_1.xml", alert("urn:a-1"));
    let mut follower = Follower::new(&client(), source.clone(), None).unwrap();
    let mut socket = accept(&listener, &mut follower).await;
    write!(socket, "{}", heartbeat(&["urn:a-1", "b,2026-03-01T11:00:00+01:00"])).unwrap();
    assert_eq!(identifier(&next_found(&mut follower).await), "urn:a-1");
    loop {
        write!(socket, "{}{}", alert("urn:a-1"), heartbeat(&["urn:a-1"])).unwrap();
        let outcome = round(&mut follower).await;
        assert_eq!(outcome.identifiers(), NONE);
        if outcome.error.contains("not recovered yet") {
            break;
        }
        tokio::time::sleep(Duration::from_millis(50)).await;
    }

    let mut follower = Follower::new(&client(), source, Some(&{ follower }.progress())).unwrap();
    archive.put("/kept/2026-03-01/2026_03_01T11_00_00_01_00Ib.xml", alert("b"));
    let mut socket = accept(&listener, &mut follower).await;
    write!(socket, "{}", heartbeat(&["urn:a-1"])).unwrap();
    assert_eq!(identifier(&next_found(&mut follower).await), "b");
    assert!(!archive.requests("/kept/2026-03-01/2026_03_01T11_00_00p01_00Ib.xml").is_empty());
    assert_eq!(archive.requests("/kept/2026-03-01/2026_03_01T10").len(), 1);

    write!(socket, "{}", heartbeat(&["0", "1", "2", "3", "4", "5", "6", "7", "8", "9"])).unwrap();
    round(&mut follower).await.failed("more alerts may have been missed");
}

#[tokio::test]
async fn a_stream_can_come_over_tls() {
    let (listener, url) = listen();
    std::thread::spawn(move || {
        let mut socket = tls(listener.accept().unwrap().0, "server.crt");
        write!(socket, "{}", alert("a")).and_then(|()| socket.flush()).unwrap();
    });
    let url = url.replace("tcp://127.0.0.1", "tls://feed.test");
    let mut follower = follow_with(&url, |source| source.certificates = key_file("server.crt"));
    assert_eq!(identifier(&next_found(&mut follower).await), "a");
}
