//! Accepting connections, and letting them finish on a stop.

use std::pin::pin;
use std::time::Duration;

use axum::Router;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::io::AsyncWriteExt;
use tokio::net::{TcpListener, TcpStream};
use tokio::time::timeout;
use tokio_util::sync::CancellationToken;
use tokio_util::task::TaskTracker;
use tower_http::normalize_path::NormalizePath;

use crate::{net, retry};

/// Frees the place of a client that has vanished or stopped reading.
const DEAD_CLIENT_AFTER: Duration = Duration::from_secs(60);
/// Short, because no new alert gets in until the next server starts.
const TIME_TO_FINISH: Duration = Duration::from_secs(3);
const TIME_TO_HANG_UP: Duration = Duration::from_secs(2);

pub async fn serve(listener: TcpListener, router: Router, request_time: Duration, stop: &CancellationToken) {
    let connections = TaskTracker::new();
    let accept = || retry::until_ok("accept a connection", || async { Ok(listener.accept().await?) });
    while let Some((stream, _)) = stop.run_until_cancelled(accept()).await {
        connections.spawn(converse(stream, router.clone(), request_time, stop.child_token()));
    }
    drop(listener);
    connections.close();
    if timeout(TIME_TO_FINISH, connections.wait()).await.is_err() {
        tracing::warn!(connections = connections.len(), "closing connections that did not finish");
    }
}

async fn converse(mut stream: TcpStream, router: Router, request_time: Duration, stop: CancellationToken) {
    if net::tune(&stream, DEAD_CLIENT_AFTER).is_err() {
        return;
    }
    {
        let service = TowerToHyperService::new(NormalizePath::trim_trailing_slash(router));
        let mut http = http1::Builder::new();
        http.timer(TokioTimer::new()).header_read_timeout(request_time).max_buf_size(64 * 1024);
        let mut connection = pin!(http.serve_connection(TokioIo::new(&mut stream), service));
        // An error here is a client that left or spoke no HTTP, and nobody is left to tell.
        if stop.run_until_cancelled(connection.as_mut()).await.is_none() {
            connection.as_mut().graceful_shutdown();
            let _ = connection.await;
            return;
        }
    }
    // Closing on an unread body would reset the connection, and take a 401 or 413 with it.
    let _ = stream.shutdown().await;
    let _ =
        stop.run_until_cancelled(timeout(TIME_TO_HANG_UP, tokio::io::copy(&mut stream, &mut tokio::io::sink()))).await;
}
