//! A web server on loopback that answers as a test tells it, and alerts for it to serve.

use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::sync::{Arc, Mutex};

#[derive(Clone, Debug)]
pub struct Request {
    /// With the query.
    pub target: String,
    /// By their names in lower case.
    pub headers: HashMap<String, String>,
}

type Handler = Arc<dyn Fn(&Request) -> Vec<u8> + Send + Sync>;

#[derive(Default)]
struct State {
    routes: HashMap<String, Handler>,
    requests: Vec<Request>,
}

#[derive(Clone)]
pub struct Mock {
    pub address: SocketAddr,
    state: Arc<Mutex<State>>,
}

pub fn answer(status: u16, headers: &str, body: impl AsRef<[u8]>) -> Vec<u8> {
    let (body, status) = (body.as_ref(), format!("HTTP/1.1 {status} Said\r\nConnection: close\r\n"));
    [format!("{status}Content-Length: {}\r\n{headers}\r\n", body.len()).as_bytes(), body].concat()
}

impl Mock {
    pub fn new() -> Self {
        Self::at("127.0.0.1", |socket| socket)
    }

    pub fn at<S: Read + Write>(address: &str, wrap: impl Fn(TcpStream) -> S + Clone + Send + 'static) -> Self {
        let listener = TcpListener::bind((address, 0)).unwrap();
        let mock = Self { address: listener.local_addr().unwrap(), state: Arc::default() };
        let server = mock.clone();
        std::thread::spawn(move || {
            for socket in listener.incoming().flatten() {
                let (server, wrap) = (server.clone(), wrap.clone());
                std::thread::spawn(move || server.serve(wrap(socket)));
            }
        });
        mock
    }

    fn serve(&self, mut socket: impl Read + Write) -> Option<()> {
        let mut lines = BufReader::new(&mut socket).lines().map_while(Result::ok).take_while(|line| !line.is_empty());
        let target = lines.next()?.split(' ').nth(1)?.to_owned();
        let header = |line: String| line.split_once(": ").map(|(name, value)| (name.to_lowercase(), value.to_owned()));
        let request = Request { headers: lines.filter_map(header).collect(), target };
        let handler = {
            let mut state = self.state.lock().unwrap();
            state.requests.push(request.clone());
            let path = request.target.split('?').next()?;
            state.routes.get(path).or(state.routes.get("*")).cloned()
        };
        let reply = handler.map_or_else(|| answer(404, "", ""), |handler| handler(&request));
        socket.write_all(&reply).and_then(|()| socket.flush()).ok()
    }

    pub fn url(&self, path: &str) -> String {
        format!("http://{}{path}", self.address)
    }

    /// `*` stands for any other path.
    pub fn on(&self, path: &str, handler: impl Fn(&Request) -> Vec<u8> + Send + Sync + 'static) {
        self.state.lock().unwrap().routes.insert(path.to_owned(), Arc::new(handler));
    }

    pub fn reply(&self, path: &str, reply: Vec<u8>) {
        self.on(path, move |_| reply.clone());
    }

    /// With an ETag, and a 304 for a request that has it.
    pub fn put(&self, path: &str, body: impl AsRef<[u8]>) {
        let body = body.as_ref().to_vec();
        let tag = format!("\"{}\"", BuildHasherDefault::<DefaultHasher>::default().hash_one(&body));
        self.on(path, move |request| match request.headers.get("if-none-match") == Some(&tag) {
            true => answer(304, "", ""),
            false => answer(200, &format!("ETag: {tag}\r\n"), &body),
        });
    }

    /// Those whose target starts so.
    pub fn requests(&self, start: &str) -> Vec<Request> {
        let state = self.state.lock().unwrap();
        state.requests.iter().filter(|request| request.target.starts_with(start)).cloned().collect()
    }
}

pub const SENT: &str = "2026-03-01T10:00:00-00:00";

pub fn alert(identifier: &str) -> String {
    format!(
        "<alert xmlns='urn:oasis:names:tc:emergency:cap:1.2'><identifier>{identifier}</identifier>\
         <sender>duty@example.org</sender><sent>{SENT}</sent><status>Actual</status><msgType>Alert</msgType>\
         <scope>Public</scope><info><language>en</language><category>Met</category><event>Gale</event>\
         <urgency>Expected</urgency><severity>Severe</severity><certainty>Likely</certainty>\
         <area><areaDesc>Coast</areaDesc><polygon>10,20 10,21 11,21 10,20</polygon></area></info></alert>"
    )
}

/// An Update or Cancel, an hour later.
pub fn sequel(identifier: &str, kind: &str, of: &str) -> String {
    let references = format!("</scope><references>duty@example.org,{of},{SENT}</references>");
    alert(identifier).replace("T10:", "T11:").replace(">Alert<", &format!(">{kind}<")).replace("</scope>", &references)
}

/// A feed with an entry around each of these.
pub fn atom(entries: &[String]) -> String {
    let head = |id: &str| format!("<id>urn:{id}</id><title>Alerts</title><updated>2026-03-01T10:00:00Z</updated>");
    let id = |inside| BuildHasherDefault::<DefaultHasher>::default().hash_one(inside).to_string();
    let entries: String =
        entries.iter().map(|inside| format!("<entry>{}{inside}</entry>", head(&id(inside)))).collect();
    format!("<feed xmlns='http://www.w3.org/2005/Atom'>{}{entries}</feed>", head("feed"))
}

pub fn link(address: &str) -> String {
    format!("<link type='application/cap+xml' href='{address}'/>")
}

pub fn embed(alert: &str) -> String {
    format!("<content type='text/xml'>{alert}</content>")
}

pub fn with_next(feed: &str, next: &str) -> String {
    feed.replacen("<id>", &format!("<link rel='next' href='{next}'/><id>"), 1)
}
