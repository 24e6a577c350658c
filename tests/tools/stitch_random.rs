//! `litweb stitch` on generated webs, after no edit and after a random one.

use fastrand::Rng;
use tangle_core::{RustOptions, Web};

use crate::common::{Folder, LITWEB, TANGLE, cases};
use crate::stitch::snapshot;

#[test]
fn rust_is_refused_or_tangles_to_the_edit() {
    try_edits(
        "a.rs",
        "@p",
        |web| without_layout(&web.to_rust(&RustOptions::default()).program),
        without_layout,
    );
}

#[test]
fn a_further_file_is_refused_or_tangles_to_the_edit() {
    let tangle = |web: &Web| lines(str::from_utf8(&web.output_files().files[0].contents).unwrap());
    try_edits("a.txt", "@(a.txt@>=", tangle, lines);
}

/// `tangle` gives the file of a web, and `essence` gives the same form to an edited text.
fn try_edits(name: &str, head: &str, tangle: fn(&Web) -> String, essence: fn(&str) -> String) {
    let (mut carried, count) = (0, cases(40));
    for seed in 0..count {
        let mut rng = Rng::with_seed(seed);
        let web = web(&mut rng, head);
        let folder = Folder::with(&[("a.web", &web)]);
        folder.run(TANGLE, &["a"]).is_silent();
        let untouched = snapshot(&folder);
        folder.run(LITWEB, &["stitch", "a"]).is_silent();
        assert!(snapshot(&folder) == untouched, "seed {seed}");

        let edited = edit(&mut rng, &folder.text(name));
        folder.write(name, &edited);
        let before = snapshot(&folder);
        let run = folder.run(LITWEB, &["stitch", "a"]);
        let context = format!("seed {seed}:\n{web}\n{edited}\n{}", run.stderr);
        if run.status == Some(1) {
            assert!(run.stderr.contains("a.web:") && snapshot(&folder) == before, "{context}");
            continue;
        }
        assert_eq!(run.status, Some(0), "{context}");
        let stitched = folder.text("a.web");
        assert_eq!(
            tangle(&Web::from_text("a.web", &stitched).unwrap()),
            essence(&edited),
            "{context}"
        );
        assert_eq!(prose(&stitched), prose(&web), "{context}");
        carried += 1;
    }
    assert!(2 * carried > count, "only {carried} of {count} edits were carried");
}

/// Modules that use later ones, some of them twice, with macros and an expression's module.
fn web(rng: &mut Rng, head: &str) -> String {
    const MODULES: usize = 4;
    let mut web = format!(
        "@l rust\n@ Prose é.\n@d size = 3\n@d neg(#) == (0 - #)\n{head}\nfn main() {{\n    g(@<Value@>);\n    @<Part 0@>\n}}\n"
    );
    for module in 0..MODULES {
        for section in 0..rng.usize(1..3) {
            web += &format!("@ Prose about `x{module}`.\n@<Part {module}@>=\n");
            let margin = ["", "  "][rng.usize(..2)];
            let uses =
                (section == 0 && module + 1 < MODULES).then(|| format!("@<Part {}@>", module + 1));
            let mut lines: Vec<String> = (0..rng.usize(2..5)).map(|_| statement(rng)).collect();
            for name in uses.iter().cycle().take(1 + usize::from(rng.u8(..8) == 0)) {
                let used =
                    if rng.bool() { name.clone() } else { format!("if c {{\n    {name}\n}}") };
                lines.insert(rng.usize(..=lines.len()), used);
            }
            lines
                .iter()
                .flat_map(|it| it.lines())
                .for_each(|line| web += &format!("{margin}{line}\n"));
        }
    }
    web += "@ Prose.\n@<Value@>= a + b\n";
    if rng.u8(..4) == 0 { web.replace('\n', "\r\n") } else { web }
}

fn statement(rng: &mut Rng) -> String {
    let n = rng.u8(..);
    match rng.u8(..6) {
        0 => format!("let x{n} = size + neg(y{n});"),
        1 => format!("f(\"é {n}\"); // note {n}"),
        2 => format!("for i in 0..{n} {{\n    h(i);\n}}"),
        _ => format!("let é{n} = f(a, {n});"),
    }
}

/// One or two edits of the kinds that people make, and now and then a senseless one.
fn edit(rng: &mut Rng, text: &str) -> String {
    let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
    for _ in 0..rng.usize(1..3) {
        // Most edits keep clear of the marks.
        let mut tries = (0..3).map(|_| rng.usize(1..lines.len() - 1));
        let at = tries.find(|&it| !lines[it].contains('§')).unwrap_or(0);
        let line = lines[at].clone();
        let indent = &line[..line.len() - line.trim_start().len()];
        let places: Vec<usize> =
            line.char_indices().map(|(at, _)| at).chain([line.len()]).collect();
        match rng.u8(..8) {
            0 | 1 => lines.insert(at, format!("{indent}k(\"@ü\", {});", rng.u8(..))),
            2 if line.ends_with(';') => _ = lines.remove(at),
            3 => lines[at] = line.replacen("f(", "other(0, ", 1),
            4 if line.ends_with(';') => {
                lines[at] = format!("{indent}loop {{\n    {line}\n{indent}}}")
            }
            5 => lines[at].insert_str(
                places[rng.usize(..places.len())],
                ["x", " ", "\n", "@", "size"][rng.usize(..5)],
            ),
            _ => lines[at] = line.replacen(';', ".into();", 1) + " // why",
        }
    }
    lines.join("\n") + "\n"
}

/// The words and signs of Rust, without its marks.
fn without_layout(text: &str) -> String {
    let is_mark = |line: &&str| line.trim_start().starts_with("//") && line.contains('§');
    let spaced = |it: char| if it.is_alphanumeric() { it.to_string() } else { format!(" {it} ") };
    let code = text.lines().filter(|line| !is_mark(line)).flat_map(|it| it.chars().chain(['\n']));
    code.map(spaced).collect::<String>().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// A text with no blanks on its empty lines.
fn lines(text: &str) -> String {
    text.lines()
        .map(|line| if line.trim().is_empty() { "" } else { line })
        .collect::<Vec<_>>()
        .join("\n")
}

/// The lines that are not code, with their line ends.
fn prose(web: &str) -> Vec<&str> {
    let is_prose = |line: &&str| ["@ ", "@d ", "@l "].iter().any(|it| line.starts_with(it));
    web.split_inclusive('\n').filter(is_prose).collect()
}
