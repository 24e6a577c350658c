//! Translated Pascal as WebAssembly in Chromium.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::{env, fs, thread};

use serde_json::json;

use crate::chromium::Chromium;
use crate::common::{Folder, TANGLE, files_under, repository};

/// Its exit status is the number of the first step that fails, or 0.
const RECURSION_MAIN: &str = r#"
mod web { include!("recursion.rs"); }
fn main() -> std::process::ExitCode {
    let mut program = web::Program::new(web::Host::system().with_args(["--area", "B=c:d"]));
    let is_deep = |outcome: Result<(), web::Fault>, line| {
        outcome.is_err_and(|fault| (fault.message(), fault.line()) == ("recursion is too deep", line))
    };
    let steps = [
        is_deep(program.run(), 12),
        is_deep(program.run(), 12),
        is_deep(program.tail(0).map(drop), 11),
        is_deep(program.arrays([0; 250]), 13),
        is_deep(program.boxes(), 15),
        program.long(0).is_err_and(|fault| fault.message() == "recursion is too deep"),
        is_deep(program.first(), 19),
        is_deep(program.named(), 23),
        program.sum(2000) == Ok(2_001_000),
    ];
    steps.iter().position(|passed| !passed).map_or(0, |step| step as u8 + 1).into()
}"#;

#[test]
#[ignore = "needs Chromium, and Rust's target wasm32-unknown-unknown"]
fn a_web_runs_in_a_page_and_never_traps() {
    let folder = Folder::with(&[("recursion_main.rs", RECURSION_MAIN)]);
    let mut files = files_under(&repository().join("examples/calculator"));
    files.push(repository().join("tests/html/recursion.web"));
    for file in files {
        fs::copy(&file, folder.join(file.file_name().unwrap())).unwrap();
    }
    folder.run(TANGLE, &["--to", "rust", "calculator.web"]).succeeds();
    folder.run(TANGLE, &["--to", "rust", "--area", "A=a:b", "recursion.web"]).succeeds();
    // One of the two is optimised, since the depth of recursion is estimated differently there.
    compile(&folder, &["-Copt-level=1", "main.rs", "-o", "calculator.wasm"]);
    compile(&folder, &["recursion_main.rs", "-o", "recursion.wasm"]);

    let mut browser = Chromium::start();
    browser.visit(&serve(&folder));
    browser.wait_for("!document.getElementById('run').disabled");
    calculates(&mut browser);
    recursion_is_a_fault(&mut browser);
    assert_eq!(json!(browser.complaints()), json!([]));
}

fn calculates(browser: &mut Chromium) {
    let mut run = |more: &str| {
        let text = |id| format!("document.getElementById('{id}').textContent");
        let (output, fault) = (text("output"), text("fault"));
        let input = "document.getElementById('input')";
        browser.evaluate(&format!("{input}.value = {input}.defaultValue + {}", json!(more)));
        browser.evaluate(&format!("{output} = ''"));
        browser.click("#run");
        browser.wait_for(&output);
        browser.evaluate(&format!("[{output}, {fault}]"))
    };
    assert_eq!(run("-(8-4-2)*3\n2+"), json!(["42\n70\n-6\n?\n", ""]));
    let fault = "calculator.web:102: division by zero\n  else n:=n div factor;";
    assert_eq!(run("1/0"), json!(["42\n70\n", fault]));
    let circular = run("w=a\na");
    assert!(circular[1].as_str().unwrap().contains(": recursion is too deep\n"), "{circular}");
    let nested = format!("{}7{}", "(".repeat(500), ")".repeat(500));
    assert_eq!(run(&nested), json!(["42\n70\n7\n", ""]));
}

/// A worker has half the stack of a page.
fn recursion_is_a_fault(browser: &mut Chromium) {
    let status = "fetch(origin + '/recursion.wasm').then(it => it.arrayBuffer())
        .then(WebAssembly.instantiate).then(it => it.instance.exports.main(0, 0)).catch(String)";
    assert_eq!(browser.evaluate(status), 0);
    let script = json!(format!("{status}.then(postMessage)"));
    let in_worker = format!(
        "new Promise(resolve => new Worker(URL.createObjectURL(new Blob([{script}])))
            .onmessage = event => resolve(event.data))"
    );
    assert_eq!(browser.evaluate(&in_worker), 0);
}

fn compile(folder: &Folder, arguments: &[&str]) {
    let rustc = env::var_os("LITWEB_WASM_RUSTC").unwrap_or("rustc".into());
    let common = ["--edition=2024", "--target=wasm32-unknown-unknown", "-Dwarnings"];
    folder.run(rustc, &[&common, arguments].concat()).succeeds();
}

/// Serves a folder's files until the tests end, and returns the address of its page.
fn serve(folder: &Folder) -> String {
    let (listener, root) = (TcpListener::bind("127.0.0.1:0").unwrap(), folder.path().to_owned());
    let address = format!("http://{}/index.html", listener.local_addr().unwrap());
    thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let root = root.clone();
            // Chromium opens connections that it may never use.
            thread::spawn(move || {
                let lines = BufReader::new(&stream).lines().map_while(Result::ok);
                let request: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
                let name = request.first()?.split([' ', '/']).nth(2)?;
                let kind = if name.ends_with(".js") { "javascript" } else { "html" };
                let header = format!("HTTP/1.0 200 OK\r\nContent-Type: text/{kind}\r\n\r\n");
                stream
                    .write_all(&[header.into_bytes(), fs::read(root.join(name)).ok()?].concat())
                    .ok()
            });
        }
    });
    address
}
