//! `litweb fmt` on generated webs: one program, cut into modules at random, its layout scrambled.

use std::fs::File;

use fastrand::Rng;
use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::common::*;

/// Any code between `«` and `»` may become a module.
const SAMPLE: &str = include_str!("fmt_sample.txt");

const LIMBO: &str = "@l rust\nLimbo  with   blanks. \n\n@* The  café.\n@d dozen =  12\n@d doubled(#) == 2 * (#)\n@p";

const SETTINGS: [&str; 4] =
    ["", "use_small_heuristics = \"Max\"", "hard_tabs = true", "tab_spaces = 2\nmax_width = 72"];

#[test]
#[ignore = "needs rustfmt"]
fn generated_webs_keep_their_tokens_and_prose_and_tangle_to_formatted_rust() {
    for seed in 0..cases(8) {
        let rng = &mut Rng::with_seed(seed);
        let (web, edition) = (generate(rng), ["2021", "2024"][rng.usize(..2)]);
        let manifest = format!("[package]\nedition = \"{edition}\"\n");
        let settings = SETTINGS[seed as usize % SETTINGS.len()];
        let folder =
            Folder::with(&[("a.web", &web), ("Cargo.toml", &manifest), ("rustfmt.toml", settings)]);
        let tangled = || {
            folder.run(TANGLE, &["a"]).is_silent();
            let mut rustfmt = folder.command("rustfmt");
            rustfmt.args(["--edition", edition]).stdin(File::open(folder.join("a.rs")).unwrap());
            (folder.text("a.rs"), Run::of(&mut rustfmt).stdout)
        };
        let (before, wanted) = tangled();
        assert_ne!(before, wanted, "seed {seed} needs no formatting");

        let run = folder.run(LITWEB, &["fmt", "a"]);
        let (formatted, (after, wanted)) = (folder.text("a.web"), tangled());
        let context = format!("seed {seed}\n{formatted}\n{after}\n{}", run.stderr);
        assert_same(after.as_bytes(), wanted.as_bytes(), &context);
        run.is_silent();
        assert_eq!(prose(&formatted), prose(&web), "{context}");
        assert_eq!(comments(&formatted), comments(&web), "{context}");
        assert_eq!(essence(after.parse().unwrap()), essence(before.parse().unwrap()), "{context}");
        let again = folder.run(LITWEB, &["fmt", "a", "--check"]);
        assert_eq!((again.status, &*again.stdout), (Some(0), ""), "{context}");
    }
}

fn generate(rng: &mut Rng) -> String {
    let odds = rng.u8(1..5);
    // The code of each part, and for each `«` that is open, the part that text goes to.
    let (mut parts, mut open) = (vec![String::new()], vec![0]);
    let (mut is_in_string, mut characters) = (false, SAMPLE.chars().peekable());
    while let Some(character) = characters.next() {
        let (index, number) = (open[open.len() - 1], parts.len());
        let part = &mut parts[index];
        let line = part.rsplit('\n').next().unwrap();
        let is_fixed =
            is_in_string || line.contains("//") || line.contains('*') || line.contains('$');
        is_in_string ^= character == '"';
        match character {
            '«' if rng.u8(..odds) == 0 => {
                *part += &format!("@<Part {number:03}@>");
                open.push(number);
                parts.push(String::new());
            }
            '«' => open.push(index),
            '»' => _ = open.pop(),
            ' ' if line.is_empty()
                && !characters.clone().take(12).any(|it| "*@".contains(it))
                && !is_in_string =>
            {
                *part += &" ".repeat(rng.usize(..9));
                while characters.next_if_eq(&' ').is_some() {}
            }
            ' ' if !is_fixed && !line.trim().is_empty() && characters.peek() != Some(&'/') => {
                *part += [" ", " ", " ", " ", "  ", "\n ", "\n\t", "\n       "][rng.usize(..8)];
                while characters.next_if_eq(&' ').is_some() {}
            }
            _ => part.push(character),
        }
    }
    let section = |(number, code): (usize, String)| match number {
        0 => format!("{LIMBO}\n{code}"),
        _ => format!("\n@ Prose  of `fn f( )`, à {number}. \n\n@<Part {number:03}@>=\n{code}\n"),
    };
    parts.into_iter().enumerate().map(section).collect()
}

/// All but the code parts.
fn prose(web: &str) -> Vec<&str> {
    let (limbo, rest) = web.split_at(LIMBO.len());
    let sections = rest.split("\n@ ").skip(1).map(|it| &it[..it.find("@>=\n").unwrap()]);
    std::iter::once(limbo).chain(sections).collect()
}

fn comments(web: &str) -> Vec<&str> {
    let start = |line: &str| ["//", "/*", "* and"].iter().find_map(|it| line.find(it));
    web.lines().filter_map(|line| Some(&line[start(line)?..])).collect()
}

/// The tokens, but for what rustfmt may change in the sample: a comma before a closing bracket or
/// after an arm, the braces round the body of an arm or a closure, and the order of imports.
fn essence(tokens: TokenStream) -> Vec<String> {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let is = |index: usize, text: &str| tokens.get(index).is_some_and(|it| it.to_string() == text);
    let follows_arrow = |index: usize| index > 1 && is(index - 2, "=") && is(index - 1, ">");
    let has_arms = (0..tokens.len()).any(follows_arrow);
    let mut words = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Group(group) => {
                let (mut inner, delimiter) = (essence(group.stream()), group.delimiter());
                let is_body = follows_arrow(index) || index > 0 && is(index - 1, "|");
                if delimiter == Delimiter::Brace && index > 0 && is(index - 1, ":") {
                    inner.sort();
                }
                match delimiter == Delimiter::Brace && is_body {
                    true => words.extend(inner),
                    false => words.push(format!("{delimiter:?}({})", inner.join(" "))),
                }
            }
            _ if is(index, ",") && (has_arms || index + 1 == tokens.len()) => {}
            _ => words.push(token.to_string()),
        }
    }
    let start = words.iter().position(|it| it == "use").unwrap_or(0);
    let statements = words[start..].split_inclusive(|it| it == ";");
    let mut imports: Vec<_> =
        statements.take_while(|it| it[0] == "use").map(<[_]>::to_vec).collect();
    imports.sort();
    let imports = imports.concat();
    words.splice(start..start + imports.len(), imports);
    words
}
