//! However a file was saved, every command gives the clean file's result.

use crate::common::*;

pub const WEB: &str = "\\def\\title{Forms}\n@* Prose. It has |code|.\n\n@d size=3 {a comment}\n\
                   @p program p(output);\nbegin @<The\n  body@>\nend.\n@\n@i part.web\n";
pub const PART: &str = "@<The body@>=\nwrite_ln('text',size);\nwrite_ln(\"pooled\")\n";
pub const CHANGE: &str =
    "A remark.\n@x\nwrite_ln('text',size);\n@y\nwrite_ln('changed',size);\n@z\n";

pub type Form = fn(&str) -> Vec<u8>;

pub const FORMS: &[(&str, Form)] = &[
    ("CRLF", |text| text.replace('\n', "\r\n").into()),
    ("CR", |text| text.replace('\n', "\r").into()),
    ("mixed line ends", |text| {
        let ends = ["\n", "\r\n", "\r"].into_iter().cycle();
        let end = |line: &str, end: &'static str| if line.is_empty() { "\r\n" } else { end };
        text.lines()
            .zip(ends)
            .flat_map(|(line, usual)| [line, end(line, usual)])
            .collect::<String>()
            .into()
    }),
    ("byte-order mark", |text| format!("\u{feff}{text}").into()),
    ("UTF-16LE", |text| {
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
    }),
    ("UTF-16BE", |text| {
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect()
    }),
    ("UTF-16 with no mark", |text| {
        text.replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect()
    }),
    ("no final newline", |text| text.trim_end().into()),
    ("Ctrl-Z", |text| format!("{text}\x1a").into()),
    ("Ctrl-Z on the last line", |text| format!("{}\x1a", text.trim_end()).into()),
    ("trailing blanks", |text| text.replace('\n', "   \n").into()),
    ("upper-case codes", |text| {
        ["@d", "@p", "@i", "@x", "@y", "@z"]
            .iter()
            .fold(text.to_owned(), |text, code| text.replace(code, &code.to_uppercase()))
            .into()
    }),
];

/// Forms that TeX Live's `weave` copies into the prose, as we do.
const CODE_FORMS: &[(&str, Form)] = &[
    ("trailing tabs", |text| text.replace('\n', " \t\n").into()),
    ("form feeds", |text| {
        text.replace("\n@\n", "\n\x0c\n\x0c@\n").replace("begin", "\x0cbegin").into()
    }),
    ("very long lines", |text| {
        text.replace("begin", &format!("{}begin", " ".repeat(200_000))).into()
    }),
];

const COMMANDS: &[(&str, &[&str], &[&str])] =
    &[(TANGLE, &["a", "a"], &["a.p", "a.pool"]), (WEAVE, &["a", "a"], &["a.tex"])];

fn results(
    files: [Vec<u8>; 3],
    commands: &[(&str, &[&str], &[&str])],
    context: &str,
) -> Vec<String> {
    let folder = Folder::new();
    ["a.web", "part.web", "a.ch"]
        .iter()
        .zip(files)
        .for_each(|(name, bytes)| folder.write(name, bytes));
    let outputs = commands.iter().flat_map(|(program, arguments, outputs)| {
        let run = folder.run(program, arguments);
        assert_eq!((run.status, &*run.stderr), (Some(0), ""), "{context}");
        outputs.iter().map(|name| folder.text(name))
    });
    outputs.collect()
}

/// Saves each file alone in each form, and then all three.
fn check(forms: &[(&str, Form)], commands: &[(&str, &[&str], &[&str])]) {
    let texts = [WEB, PART, CHANGE];
    let clean = results(texts.map(Vec::from), commands, "clean");
    assert!(clean[0].contains("writeln('changed',3)"));
    for (name, form) in forms {
        for saved_so in [0..1, 1..2, 2..3, 0..3] {
            let files = [0, 1, 2]
                .map(|at| if saved_so.contains(&at) { form(texts[at]) } else { texts[at].into() });
            let context = format!("{name}, files {saved_so:?}");
            assert_eq!(results(files, commands, &context), clean, "{context}");
        }
    }
}

#[test]
fn every_form_gives_the_clean_result() {
    check(FORMS, COMMANDS);
    check(CODE_FORMS, &COMMANDS[..1]);
}

#[test]
fn paths_may_have_spaces_and_accents() {
    let folder = Folder::with(&[
        ("été là/mon œuvre.web", WEB),
        ("été là/part.web", PART),
        ("été là/à moi.ch", CHANGE),
    ]);
    folder.run(TANGLE, &["été là/mon œuvre", "été là/à moi"]).is_silent();
    folder.run(WEAVE, &["été là/mon œuvre", "été là/à moi"]).is_silent();
    assert!(folder.text("mon œuvre.p").contains("changed"));
    assert!(folder.text("mon œuvre.tex").contains("changed"));
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|character| u8::try_from(character).unwrap()).collect()
}

#[test]
fn accented_bytes_pass_through() {
    let web = "@ Ça va.\n@p write('déjà', \"où\") {naïve}\n";
    for encode in [latin1, |text: &str| text.into()] {
        let folder = Folder::new();
        folder.write("a.web", encode(web));
        folder.run(TANGLE, &["a"]).is_silent();
        folder.run(WEAVE, &["a"]).is_silent();
        for (file, word) in [
            ("a.p", "déjà"),
            ("a.pool", "où"),
            ("a.tex", "Ça"),
            ("a.tex", "déjà"),
            ("a.tex", "naïve"),
        ] {
            let (bytes, word) = (folder.bytes(file).unwrap(), encode(word));
            assert!(bytes.windows(word.len()).any(|part| part == word), "{file}");
        }
    }
}

#[test]
fn a_change_matches_in_another_encoding() {
    let folder = Folder::with(&[("a.ch", "@x\n'déjà'\n@y\nx\n@z\n")]);
    folder.write("a.web", latin1("@ @p\n'déjà'\n"));
    folder.run(TANGLE, &["a", "a"]).is_silent();
    assert_eq!(folder.text("a.p"), "{1:}x{:1}\n");
}

#[test]
fn carets_stand_under_the_right_character() {
    let web = "@ @p 'déjà vu' ~\n";
    let utf16 =
        |text: &str| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    for bytes in [web.into(), latin1(web), utf16(web)] {
        let folder = Folder::new();
        folder.write("a.web", bytes);
        folder
            .run(TANGLE, &["a"])
            .fails_with(&["a.web:1:16", "1 | @ @p 'déjà vu' ~\n  |                ^"]);
    }
}

#[test]
fn characters_that_are_not_pascal_are_named() {
    for (character, name) in
        [('\u{a0}', "no-break space"), ('’', "curly quote `’`"), ('é', "letter `é`")]
    {
        let folder = Folder::with(&[("a.web", &format!("@ @p x:={character}1\n"))]);
        let warning = folder.run(TANGLE, &["a"]).succeeds().stderr;
        assert!(
            warning.starts_with("warning")
                && warning.contains(name)
                && warning.contains("a.web:1:9"),
            "{warning}"
        );
        assert_eq!(folder.text("a.p"), "{1:}x:=1{:1}\n");
    }
}
