//! Turns a web into a program.

fn main() -> std::process::ExitCode {
    litweb::tangle::main()
}
