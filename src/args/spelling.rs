//! Reading a command line, with TeX Live's ways of spelling options.

use std::ffi::OsString;
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{Arg, Command, Parser};

/// Reads the command line. After an error, `--help` or `--version`, it gives the exit status.
pub fn parse<P: Parser>() -> Result<P, ExitCode> {
    P::try_parse().map_err(print_error)
}

/// The same, but an option may have one dash or two and be cut to any prefix that tells it apart.
/// An option in `reserved` wins a prefix that it shares with others, so that an abbreviation keeps
/// its meaning when options are added.
pub fn parse_like_tex_live<P: Parser>(reserved: &[&str]) -> Result<P, ExitCode> {
    let mut command = P::command().args_override_self(true);
    command.build();
    let arguments = respell(&command, reserved, std::env::args_os());
    let matches = arguments.and_then(|arguments| command.try_get_matches_from_mut(arguments));
    matches.and_then(|matches| P::from_arg_matches(&matches)).map_err(print_error)
}

fn print_error(error: clap::Error) -> ExitCode {
    // A failure to print cannot be reported either.
    let _ = error.print();
    if error.use_stderr() { ExitCode::FAILURE } else { ExitCode::SUCCESS }
}

/// Rewrites each option as clap expects it: `-len 8` becomes `--length=8`.
fn respell(
    command: &Command,
    reserved: &[&str],
    mut arguments: impl Iterator<Item = OsString>,
) -> Result<Vec<OsString>, clap::Error> {
    let mut respelt: Vec<_> = arguments.next().into_iter().collect();
    while let Some(argument) = arguments.next() {
        if argument == "--" {
            respelt.extend([argument].into_iter().chain(arguments));
            break;
        }
        let text = argument.to_str().filter(|text| text.len() > 1 && text.starts_with('-'));
        let Some(text) = text.map(|text| text.strip_prefix("--").unwrap_or(&text[1..])) else {
            respelt.push(argument);
            continue;
        };
        let (name, value) = text.split_at(text.find('=').unwrap_or(text.len()));
        let option = find_option(command, reserved, name)?;
        let mut spelling = OsString::from(match option.map(|it| (it.get_long(), it.get_short())) {
            Some((Some(long), _)) => format!("--{long}{value}"),
            Some((None, Some(short))) => format!("-{short}{value}"),
            _ => format!("--{text}"),
        });
        if value.is_empty()
            && option.is_some_and(|option| option.get_action().takes_values())
            && let Some(value) = arguments.next()
        {
            spelling.push("=");
            spelling.push(value);
        }
        respelt.push(spelling);
    }
    Ok(respelt)
}

fn find_option<'c>(
    command: &'c Command,
    reserved: &[&str],
    name: &str,
) -> Result<Option<&'c Arg>, clap::Error> {
    let is_exact = |option: &&Arg| {
        option.get_long() == Some(name)
            || option.get_short().is_some_and(|it| name == it.to_string())
    };
    if let Some(exact) = command.get_arguments().find(is_exact) {
        return Ok(Some(exact));
    }
    let named = command.get_arguments().filter_map(|option| Some((option.get_long()?, option)));
    let mut candidates: Vec<_> = named.filter(|(long, _)| long.starts_with(name)).collect();
    if candidates.iter().any(|(long, _)| reserved.contains(long)) {
        candidates.retain(|(long, _)| reserved.contains(long));
    }
    if candidates.len() > 1 {
        let names: Vec<_> = candidates.iter().map(|(long, _)| format!("--{long}")).collect();
        let message =
            format!("the option `-{name}` is ambiguous: it could be {}", names.join(" or "));
        return Err(command.clone().error(ErrorKind::UnknownArgument, message));
    }
    Ok(candidates.pop().map(|(_, option)| option))
}
