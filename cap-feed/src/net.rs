//! TCP settings shared by both ends.

use std::io;
use std::time::Duration;

use anyhow::{Context, Result};
use socket2::{SockRef, TcpKeepalive};
use tokio::net::{TcpListener, TcpSocket, TcpStream, lookup_host};

/// Listens with a queue long enough for every subscriber to come back at once.
pub async fn listen(address: &str) -> Result<TcpListener> {
    let bind = async {
        let address = lookup_host(address).await?.next().ok_or(io::ErrorKind::NotFound)?;
        let socket = if address.is_ipv4() { TcpSocket::new_v4() } else { TcpSocket::new_v6() }?;
        socket.set_reuseaddr(cfg!(unix))?;
        socket.bind(address)?;
        socket.listen(4096)
    };
    bind.await.with_context(|| format!("cannot listen on {address:?}"))
}

/// Sends without delay, and fails the connection once the peer has acknowledged
/// nothing for about `patience`, whether or not there is anything to send.
pub fn tune(stream: &TcpStream, patience: Duration) -> io::Result<()> {
    stream.set_nodelay(true)?;
    let socket = SockRef::from(stream);
    socket.set_tcp_keepalive(&TcpKeepalive::new().with_time(patience / 2).with_interval(patience / 10))?;
    #[cfg(target_os = "linux")]
    socket.set_tcp_user_timeout(Some(patience))?;
    Ok(())
}
