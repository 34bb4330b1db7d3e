//! The released command line, routes and metrics remain.

#[path = "../../../../tests/released/help.rs"]
mod help;

use reqwest::Method;
use tempfile::TempDir;

use super::{answer, on_sqlite, text};
use crate::support::{Server, cap_feed, finish};

/// A form for `/validate`. The other routes refuse a post with no key before they read it.
const FORM: &str = "--part\r\nContent-Disposition: form-data; name=\"text\"\r\n\r\nx\r\n--part--\r\n";

#[test]
fn every_subcommand_flag_and_variable_remains() {
    let released = text("command-line.txt");
    let missing = help::missing(env!("CARGO_BIN_EXE_cap-feed"), &released);
    assert!(missing.is_empty(), "{missing:#?}");
}

#[tokio::test]
async fn the_variables_that_have_no_flag_are_still_read() {
    let directory = TempDir::new().unwrap();
    for variable in ["CAP_FEED_API_KEY", "CAP_FEED_LOG"] {
        let mut command = cap_feed("serve");
        command.current_dir(&directory).args(["--listen", "127.0.0.1:0"]).env(variable, "not usable");
        let (code, output) = finish(&mut command).await;
        assert!(code == 2 && output.contains(variable), "{variable}: {output}");
    }
}

/// A line of `routes.txt`. The body is not read, since the stream's has no end.
async fn ask(server: &Server, method: &str, path: &str) -> String {
    let mut request = server.request(Method::from_bytes(method.as_bytes()).unwrap(), path);
    if method == "POST" {
        request = request.header("content-type", "multipart/form-data; boundary=part").body(FORM);
    }
    let response = request.send().await.unwrap();
    let content_type = response.headers().get("content-type").map_or("", |value| value.to_str().unwrap());
    let media_type = content_type.split(';').next().unwrap();
    format!("{method} {path} {} {media_type}", response.status().as_u16()).trim_end().to_owned()
}

#[tokio::test]
async fn every_route_answers_its_methods_with_the_same_status_and_media_type() {
    let server = on_sqlite().await;
    for line in text("routes.txt").lines() {
        let words: Vec<_> = line.split(' ').collect();
        let (method, path) = (words[0], words[1]);
        assert_eq!(ask(&server, method, path).await, line);
        if method == "GET" {
            assert_eq!(ask(&server, "HEAD", path).await, line.replacen("GET", "HEAD", 1));
        }
    }
}

#[tokio::test]
async fn every_metric_remains() {
    let server = Server::start().await;
    let metrics = server.get("/metrics").await.expect(200).text();
    for name in answer("metrics").as_array().unwrap() {
        assert!(metrics.contains(&format!("# TYPE {} ", name.as_str().unwrap())), "{name}");
    }
}
