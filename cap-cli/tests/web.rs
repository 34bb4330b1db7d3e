//! URLs as inputs, and `cap watch`, against mocks on loopback.

#[path = "../../cap-sources/tests/follow/mock.rs"]
mod mock;

use mock::{Mock, alert, answer, atom, embed, link, sequel, with_next};
use serde_json::Value;
use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cap"));
    command.args(arguments).env("NO_COLOR", "1");
    command
}

/// The status, standard output and standard error.
fn cap(arguments: &[&str]) -> (i32, String, String) {
    let output = command(arguments).output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

/// Two pages at `/feed`, which link to `/a` and `/b`.
fn publisher() -> (Mock, String) {
    let mock = Mock::new();
    mock.put("/feed", with_next(&atom(&[link(&mock.url("/a"))]), "more"));
    mock.put("/more", atom(&[link(&mock.url("/b")), link(&mock.url("/a"))]));
    mock.put("/a", alert("a"));
    mock.put("/b", alert("b"));
    let url = mock.url("/feed");
    (mock, url)
}

#[test]
fn each_command_that_reads_takes_a_url() {
    let (mock, _) = publisher();
    let commands = [
        (&["validate"][..], "1 of 1 alert conforms"),
        (&["show"], "Gale"),
        (&["active"], "1 warning in force"),
        (&["convert", "--to", "json"], "\"identifier\":\"a\""),
    ];
    for (arguments, expected) in commands {
        let (status, out, _) = cap(&[arguments, &[&mock.url("/a")]].concat());
        assert!(status == 0 && out.contains(expected), "{out}");
        let (status, _, error) = cap(&[arguments, &[&mock.url("/gone?pin=hush")]].concat());
        assert!(status == 2 && error.contains("/gone?pin=***: the server answered 404"), "{error}");
    }
    assert!(mock.requests("/")[0].headers["user-agent"].starts_with("cap/"));
    assert!(cap(&["show", &format!("tcp://{}", mock.address)]).2.contains("can only be watched"));
}

#[test]
fn one_command_checks_a_feed_and_every_alert_behind_it() {
    let (mock, url) = publisher();
    assert!(cap(&["validate", &url]).1.contains("not fetched") && mock.requests("/").len() == 1);
    let (status, out, _) = cap(&["validate", "--follow-links", &url]);
    assert!(status == 0 && out.contains("2 of 2 alerts conform") && !out.contains("not fetched"), "{out}");
    assert_eq!(mock.requests("/a").len(), 1);
    let (status, out, error) = cap(&["active", "--follow-links", &url]);
    assert!(status == 0 && out.contains("2 warnings") && error.is_empty(), "{out}{error}");

    mock.put("/b", alert("b").replace("Severe", "Bad"));
    let (status, out, _) = cap(&["validate", "--follow-links", &url]);
    assert!(status == 1 && out.contains(&mock.url("/b:1:")), "{out}");
    for reply in [answer(500, "", ""), answer(200, "", atom(&[link("a")]))] {
        mock.reply("/b", reply);
        for (name, expected) in [("validate", "1 of 1 alert"), ("active", "1 warning")] {
            let (status, out, error) = cap(&[name, "--follow-links", &url]);
            assert!(status == 1 && out.contains(expected) && error.contains("/b: "), "{out}{error}");
        }
    }
}

#[test]
fn files_are_not_named_after_a_url() {
    let ((_mock, url), directory) = (publisher(), tempfile::tempdir().unwrap());
    let (url, path) = (format!("{url}?pin=hush"), directory.path().to_str().unwrap());
    assert_eq!(cap(&["convert", "--to", "xml", "--follow-links", "-o", path, &url]).0, 0);
    assert!(["alert.1.xml", "alert.2.xml"].iter().all(|name| directory.path().join(name).is_file()));
}

#[test]
fn a_files_links_need_the_flag_and_private_ones_another() {
    let ((mock, _), file) = (publisher(), tempfile::NamedTempFile::new().unwrap());
    std::fs::write(&file, atom(&[link(&mock.url("/a"))])).unwrap();
    let path = file.path().to_str().unwrap();
    assert_eq!(cap(&["show", path]).0, 1);
    let (status, _, error) = cap(&["show", "--follow-links", path]);
    assert!(status == 1 && error.contains("loopback") && mock.requests("/").is_empty(), "{error}");
    let (status, out, _) = cap(&["show", "--follow-links", "--allow-private-links", path]);
    assert!(status == 0 && out.contains("Gale"));
}

#[test]
fn a_proxy_in_the_environment_is_not_used() {
    let ((mock, _), proxy) = (publisher(), Mock::new());
    let mut show = command(&["show", &mock.url("/a")]);
    show.envs(["http_proxy", "ALL_PROXY"].map(|name| (name, proxy.url("")))).env("no_proxy", "").env("NO_PROXY", "");
    assert!(show.output().unwrap().status.success() && proxy.requests("").is_empty());
}

struct Watch {
    child: Child,
    out: Receiver<String>,
    errors: Receiver<String>,
}

fn lines(stream: impl Read + Send + 'static) -> Receiver<String> {
    let (sender, lines) = mpsc::channel();
    std::thread::spawn(move || {
        BufReader::new(stream).lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
    });
    lines
}

fn next(lines: &Receiver<String>) -> String {
    lines.recv_timeout(Duration::from_secs(30)).unwrap()
}

impl Watch {
    fn new(arguments: &[&str]) -> Self {
        let mut command = command(&[&["watch", "--interval", "0.1"], arguments].concat());
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        Self { out: lines(child.stdout.take().unwrap()), errors: lines(child.stderr.take().unwrap()), child }
    }

    fn change(&self) -> String {
        let line: Value = serde_json::from_str(&next(&self.out)).unwrap();
        let words = [&line["change"], &line["identifier"], &line["reason"], &line["replaces"][0]];
        words.into_iter().filter_map(Value::as_str).collect::<Vec<_>>().join(" ")
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.child.kill().and_then(|()| self.child.wait()).unwrap();
    }
}

fn feed(alerts: &[String]) -> String {
    atom(&alerts.iter().map(|alert| embed(alert)).collect::<Vec<_>>())
}

#[test]
fn watch_tells_of_new_updated_and_ended_warnings() {
    let mock = Mock::new();
    let (far, test) = (alert("far").replace(",2", ",5"), alert("test").replace("Actual", "Test"));
    mock.put("/feed", feed(&[alert("old"), sequel("end", "Cancel", "old"), far, test, alert("a")]));
    let watch = Watch::new(&["--format", "json", "--at", "10.2,20.8", &mock.url("/feed")]);
    assert_eq!(watch.change(), "new a");
    mock.put("/feed", feed(&[sequel("b", "Update", "a")]));
    assert_eq!(watch.change(), "updated b a");
    mock.put("/feed", feed(&[sequel("c", "Cancel", "b")]));
    assert_eq!(watch.change(), "ended b cancelled");

    let soon = cap_validate::DateTime::now().to_chrono() + cap_validate::chrono::TimeDelta::seconds(4);
    let expires = format!("<expires>{}</expires><area>", cap_validate::DateTime::from(soon));
    mock.put("/feed", feed(&[alert("d").replace("<area>", &expires)]));
    assert_eq!([watch.change(), watch.change()], ["new d", "ended d expired"]);
}

#[test]
fn watch_ends_a_warning_only_when_every_source_has_dropped_it() {
    let mock = Mock::new();
    mock.put("/1", feed(&[alert("a"), alert("b")]));
    mock.put("/2", feed(&[alert("a")]));
    let watch = Watch::new(&["--format", "json", "--ends-when-absent", &mock.url("/1"), &mock.url("/2")]);
    assert_eq!([watch.change(), watch.change()], ["new a", "new b"]);
    mock.put("/2", "<html/>");
    assert!(next(&watch.errors).contains("/2: the answer holds no alert"));
    mock.put("/1", feed(&[]));
    assert_eq!(watch.change(), "ended b absent");
    mock.put("/2", feed(&[]));
    assert_eq!(watch.change(), "ended a absent");
    assert!(next(&watch.errors).contains("in order again"));
    mock.put("/1", feed(&[alert("b")]));
    assert_eq!(watch.change(), "new b");
}

#[test]
fn watch_takes_a_revision_of_an_alert_that_two_sources_gave() {
    let mock = Mock::new();
    mock.put("/1", feed(&[alert("a"), alert("b")]));
    mock.put("/2", feed(&[alert("a"), alert("c")]));
    let watch = Watch::new(&["--format", "json", &mock.url("/1"), &mock.url("/2")]);
    let mut first = [watch.change(), watch.change(), watch.change()];
    first.sort();
    assert_eq!(first, ["new a", "new b", "new c"]);
    // Between sources, one of these two would lose to the copy that is held.
    for event in ["Breeze", "Storm"] {
        mock.put("/1", feed(&[alert("a").replace("Gale", event)]));
        assert_eq!(watch.change(), "updated a");
    }
}

#[test]
fn watch_prints_text_that_a_terminal_will_not_obey() {
    let mock = Mock::new();
    mock.put("/feed", alert("a").replace("Gale", "Gale\u{9B}2J"));
    let watch = Watch::new(&[&mock.url("/feed")]);
    assert!(next(&watch.out).ends_with(" new"));
    let heading = next(&watch.out);
    assert!(heading.starts_with("Severe: Gale") && !heading.contains('\u{9B}'), "{heading}");
    assert_eq!([cap(&["watch", "feed.xml"]).0, cap(&["watch", "--interval", "0", &mock.url("/feed")]).0], [2, 2]);
}
