//! Checks, explores, merges and runs webs.

fn main() -> std::process::ExitCode {
    litweb::litweb::main()
}
