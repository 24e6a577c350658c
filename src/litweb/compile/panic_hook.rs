// Not a module of litweb: `panics.rs` adds this text to a Rust web, with the tables `FILES` and
// `PLACES`. A place is a line and column of the listing, then a file, line and column of the web.

pub(crate) fn set_hook() {
    use std::io::Write;

    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        let Some(place) = panic.location().and_then(place_in_web) else { return usual(panic) };
        let text = panic.payload().downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.payload().downcast_ref().copied()).unwrap_or("Box<dyn Any>");
        let thread = std::thread::current();
        let name = thread.name().unwrap_or("<unnamed>");
        let _ = writeln!(std::io::stderr(), "\nthread '{name}' panicked at {place}:\n{text}");
        let backtrace = std::backtrace::Backtrace::capture();
        if backtrace.status() == std::backtrace::BacktraceStatus::Captured {
            let _ = write!(std::io::stderr(), "stack backtrace:\n{backtrace}");
        }
    }));
}

fn place_in_web(at: &std::panic::Location<'_>) -> Option<String> {
    let after = PLACES.partition_point(|place| (place[0], place[1]) <= (at.line(), at.column()));
    let &[_, start, file, line, column] =
        PLACES[..after].last().filter(|_| at.file() == file!())?;
    Some(format!("{}:{line}:{}", FILES[file as usize], column + at.column().saturating_sub(start)))
}
