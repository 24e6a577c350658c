//! Runs `primes.web`, a literate program in Pascal.

mod primes {
    web_macro::web_include!("primes.web");
}

fn main() -> std::process::ExitCode {
    primes::main()
}
