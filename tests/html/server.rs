//! A running `litweb serve`, and plain requests to it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

use crate::common::{Folder, LITWEB};
use crate::page::between;

const PATIENCE: Duration = Duration::from_secs(30);

pub struct Server {
    process: Child,
    /// Such as `127.0.0.1:4984`.
    pub address: String,
}

impl Server {
    /// Starts on a free port, unless the arguments name one.
    pub fn start(folder: &Folder, arguments: &[&str]) -> Server {
        let any_port: &[&str] = if arguments.contains(&"--port") { &[] } else { &["--port", "0"] };
        let mut command = folder.command(LITWEB);
        command.arg("serve").args(arguments).args(any_port);
        let mut process = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let mut line = String::new();
        BufReader::new(process.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        Server { address: between(&line, "http://", "/").to_owned(), process }
    }

    pub fn port(&self) -> &str {
        self.address.rsplit(':').next().unwrap()
    }

    /// The whole response to the bytes of a request.
    pub fn ask(&self, request: &str) -> String {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        stream.write_all(request.as_bytes()).unwrap();
        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        response
    }

    pub fn get(&self, path: &str) -> String {
        self.ask(&format!("GET {path} HTTP/1.1\r\nHost: {}\r\n\r\n", self.address))
    }

    /// Waits for the body of the page to hold some text, and returns that body.
    #[track_caller]
    pub fn shows(&self, text: &str) -> String {
        let start = Instant::now();
        loop {
            let body = between(&self.get("/"), "<body", "</body>").to_owned();
            if body.contains(text) {
                return body;
            }
            assert!(start.elapsed() < PATIENCE, "no `{text}` in {body}");
            std::thread::sleep(Duration::from_millis(20));
        }
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
