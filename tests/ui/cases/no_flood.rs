// One error for each web, however much of the web the crate goes on to use.
mod web {
    web_macro::web_include!("pascal_syntax.web");
}
mod other {
    web_macro::web_include!("slip_prose.web");
}
use other::*;
use web::{Host, Program};

pub fn count() -> Result<i32, web::Fault> {
    let mut program = Program::new(Host::memory());
    program.run()?;
    let text = format!("{}", program.n + web::LIMIT);
    Ok(text.len() as i32 + one())
}

fn main() -> std::process::ExitCode {
    other::main();
    web::main()
}
