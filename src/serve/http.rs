//! Answers requests, one on each connection.
//!
//! `/` is the page. `/events` is a stream of server-sent events, each of which is the page's version.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use super::page::LatestPage;

/// Any web site can point a name of its own at this computer, and then read whatever is served under
/// that name. These names cannot be taken over in that way.
const HOSTS: &[&str] = &["localhost", "127.0.0.1", "[::1]"];

/// Limits on the head of a request. It may hold the cookies of every other server on `localhost`.
const MAX_HEAD_BYTES: u64 = 1 << 16;
const MAX_HEADERS: usize = 100;

/// A connection that is silent, or takes no more bytes, for this long is dropped.
const PATIENCE: Duration = Duration::from_secs(60);

/// How often an event is repeated. Only a write shows that the browser has gone.
const HEARTBEAT: Duration = Duration::from_secs(10);

/// The pause after a connection fails, as each does while the process is out of file descriptors.
const RETRY: Duration = Duration::from_millis(100);

/// Answers each connection on a thread of its own, for ever.
pub fn accept(listener: &TcpListener, latest: &Arc<LatestPage>) {
    for connection in listener.incoming() {
        let latest = Arc::clone(latest);
        let spawn = |stream| thread::Builder::new().spawn(move || answer(stream, &latest));
        if connection.and_then(spawn).is_err() {
            thread::sleep(RETRY);
        }
    }
}

fn answer(mut stream: TcpStream, latest: &LatestPage) -> io::Result<()> {
    stream.set_read_timeout(Some(PATIENCE))?;
    stream.set_write_timeout(Some(PATIENCE))?;
    let head = read_head(&stream)?;
    let mut headers = [httparse::EMPTY_HEADER; MAX_HEADERS];
    let mut request = httparse::Request::new(&mut headers);
    let is_valid = request.parse(&head).is_ok_and(|status| status.is_complete());
    let wants_body = request.method != Some("HEAD");

    let page = latest.get();
    let refusal = |status, reason| (status, "text/plain", Some(reason));
    let (status, kind, body) = match request.path.and_then(|path| path.split('?').next()) {
        _ if !is_valid => refusal("400 Bad Request", "This is not an HTTP request.\n"),
        _ if !names_this_computer(request.headers) => {
            refusal("403 Forbidden", "Ask for this page at localhost or 127.0.0.1.\n")
        }
        _ if !matches!(request.method, Some("GET" | "HEAD")) => {
            refusal("405 Method Not Allowed", "This page can only be read.\n")
        }
        Some("/") => ("200 OK", "text/html", Some(page.html.as_str())),
        Some("/events") => ("200 OK", "text/event-stream", None),
        _ => refusal("404 Not Found", "Only the web's page is served, at /.\n"),
    };

    let length = body.map(|it| format!("Content-Length: {}\r\n", it.len())).unwrap_or_default();
    let head = format!(
        "HTTP/1.1 {status}\r\nContent-Type: {kind}; charset=utf-8\r\n{length}Allow: GET, HEAD\r\n\
         Cache-Control: no-store\r\nX-Content-Type-Options: nosniff\r\nConnection: close\r\n\r\n"
    );
    stream.write_all(head.as_bytes())?;
    match body {
        _ if !wants_body => Ok(()),
        Some(body) => stream.write_all(body.as_bytes()),
        None => {
            drop(page);
            send_versions(stream, latest)
        }
    }
}

/// Reads up to an empty line, the limit or the end of the input.
fn read_head(stream: &TcpStream) -> io::Result<Vec<u8>> {
    let mut lines = BufReader::new(stream.take(MAX_HEAD_BYTES));
    let mut head = Vec::new();
    while lines.read_until(b'\n', &mut head)? > "\r\n".len() {}
    Ok(head)
}

/// The port is not compared, since a tunnel such as `ssh -L` may change it.
fn names_this_computer(headers: &[httparse::Header]) -> bool {
    let mut hosts = headers.iter().filter(|header| header.name.eq_ignore_ascii_case("host"));
    let (Some(host), None) = (hosts.next(), hosts.next()) else { return false };
    let host = String::from_utf8_lossy(host.value);
    let name = match host.rsplit_once(':') {
        Some((name, port)) if port.parse::<u16>().is_ok() => name,
        _ => &host,
    };
    HOSTS.iter().any(|known| known.eq_ignore_ascii_case(name))
}

/// Sends the version at once and at each change, until the browser goes.
fn send_versions(mut stream: TcpStream, latest: &LatestPage) -> io::Result<()> {
    let mut version = latest.get().version;
    loop {
        stream.write_all(format!("retry: 500\ndata: {version}\n\n").as_bytes())?;
        version = latest.next_version(version, HEARTBEAT);
    }
}
