//! `litweb serve`

use std::fs;
use std::net::TcpStream;

use crate::common::{Folder, LITWEB};
use crate::page::assert_has;
use crate::server::Server;

const WEB: &str = "@l rust\n@ First words.\n@p\nfn main() {}\n";

#[test]
fn only_the_page_is_served() {
    let folder = Folder::with(&[("a.web", WEB), ("secret.txt", "private")]);
    let server = Server::start(&folder, &["a"]);
    assert!(server.address.starts_with("127.0.0.1:"));
    // A browser opens connections that it may never use.
    let _idle = TcpStream::connect(&server.address).unwrap();
    assert_has(&server.get("/?any=query"), "First words.");
    for path in ["/a.web", "/secret.txt", "/../secret.txt", "/%2e%2e/secret.txt", "//", "/a.html"] {
        assert!(server.get(path).starts_with("HTTP/1.1 404 "), "{path}");
    }
    assert!(server.ask("HEAD / HTTP/1.1\r\nHost: localhost\r\n\r\n").ends_with("close\r\n\r\n"));
    assert!(server.ask("PUT / HTTP/1.1\r\nHost: localhost\r\n\r\n").starts_with("HTTP/1.1 405 "));
    assert!(server.ask("good morning\r\n\r\n").starts_with("HTTP/1.1 400 "));
    assert_eq!(folder.names(), ["a.web", "secret.txt"]);
}

#[test]
fn another_host_name_is_refused() {
    let folder = Folder::with(&[("a.web", WEB)]);
    let server = Server::start(&folder, &["a"]);
    for (headers, status) in [
        ("Host: localhost:8000\r\n", 200),
        ("host: LOCALHOST\r\n", 200),
        ("Host: [::1]:8000\r\n", 200),
        ("Host: example.org\r\n", 403),
        ("Host: localhost.example.org:8000\r\n", 403),
        ("Host: 127.0.0.1.example.org\r\n", 403),
        ("Host: localhost:80@example.org\r\n", 403),
        ("Host: localhost\r\nHost: example.org\r\n", 403),
        ("", 403),
    ] {
        let response = server.ask(&format!("GET / HTTP/1.1\r\n{headers}\r\n"));
        assert!(response.starts_with(&format!("HTTP/1.1 {status} ")), "{headers}{response}");
        assert_eq!(response.contains("First words."), status == 200);
    }
    let events = server.ask("GET /events HTTP/1.1\r\nHost: example.org\r\n\r\n");
    assert!(events.starts_with("HTTP/1.1 403 "));
}

#[test]
fn an_included_file_and_a_change_file_are_watched() {
    let change = |new: &str| format!("@x\n@ First words.\n@y\n@ {new}\n@z\n");
    let folder = Folder::with(&[("a.web", &format!("{WEB}@i parts/b.web\n")), ("a.ch", "")]);
    let server = Server::start(&folder, &["a", "--change", "a"]);
    server.shows("1 error: cannot read");
    folder.write("parts/b.web", "@ Second words.\n");
    server.shows("Second words.");
    folder.write("a.ch", change("Other words."));
    server.shows("Other words.");
    // Many editors save by renaming.
    folder.write("new", change("Newer words."));
    fs::rename(folder.join("new"), folder.join("a.ch")).unwrap();
    server.shows("Newer words.");
}

#[test]
fn a_picture_and_a_tex_input_are_watched() {
    let folder = Folder::with(&[
        ("a.web", &format!("{WEB}@ ![A plot](plot.gif)\n")),
        ("b.web", "\\input terms\n@ A \\term.\n"),
        ("terms.tex", "\\def\\term{heap}"),
    ]);
    let server = Server::start(&folder, &["a"]);
    server.shows("1 warning");
    folder.write("plot.gif", "GIF89a");
    server.shows("data:image/gif");
    assert!(server.get("/plot.gif").starts_with("HTTP/1.1 404 "));

    let server = Server::start(&folder, &["b"]);
    server.shows("A heap.");
    folder.write("terms.tex", "\\def\\term{tree}");
    server.shows("A tree.");
}

#[test]
fn errors_lie_over_the_last_good_page() {
    let folder = Folder::with(&[("a.web", WEB)]);
    let server = Server::start(&folder, &["a"]);
    folder.write("a.web", "@l rust\n@ Broken words.\n@p\nlet a = \"</pre><script>;\n");
    let body = server.shows("a.web:4:9");
    assert_has(&body, "First words.");
    assert_has(&body, "&lt;/pre&gt;&lt;script&gt;");
    assert!(!body.contains("Broken words."));

    fs::remove_file(folder.join("a.web")).unwrap();
    assert_has(&server.shows("cannot read"), "First words.");

    folder.write("a.web", format!("{WEB}@ Mended words.\n@<Spare@>= 1\n"));
    assert_has(&server.shows("Mended words."), "<details><summary>1 warning: ");
    folder.write("a.web", format!("{WEB}@ Last words.\n"));
    assert!(!server.shows("Last words.").contains("id=\"diagnostics\""));
}

#[test]
fn a_missing_web_or_a_busy_port_is_an_error() {
    let folder = Folder::with(&[("a.web", WEB)]);
    folder.run(LITWEB, &["serve", "b", "--port", "0"]).fails_with(&["cannot read `b.web`"]);
    let server = Server::start(&folder, &["a"]);
    let message = format!("cannot listen on port {}", server.port());
    folder.run(LITWEB, &["serve", "a", "--port", server.port()]).fails_with(&[&message]);
}
