//! Turns a web into a document.

fn main() -> std::process::ExitCode {
    litweb::weave::main()
}
