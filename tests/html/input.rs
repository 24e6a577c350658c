//! TeX that `\input` reads, and how a web's macros and the built-in ones are kept apart.

use std::collections::BTreeSet;

use crate::common::{Folder, WEAVE, oracle, repository};
use crate::page::{Page, assert_has, text_of};

/// The page of `w/a.web` and what `weave` said. Names are relative to `w`.
#[track_caller]
fn weave(web: &str, files: &[(&str, &str)]) -> (Page, String) {
    let folder = Folder::with(&[("w/a.web", web)]);
    files.iter().for_each(|(name, text)| folder.write(&format!("w/{name}"), text));
    let run = folder.run(WEAVE, &["--to", "html", "w/a.web", "-", "a.html"]).succeeds();
    (Page::read(folder.text("a.html")), run.stderr.replace('\\', "/"))
}

#[track_caller]
fn reads(web: &str, files: &[(&str, &str)], expected: &str) {
    let (page, warnings) = weave(web, files);
    assert_eq!(warnings, "", "{web}");
    assert_eq!(text_of(page.element("class=\"prose\"")), expected, "{web}");
}

#[test]
fn a_file_is_found_by_any_form_of_its_name() {
    let (page, _) = weave(
        "\\input mymac\n@* Terms. A \\term{heap} is a tree.\n",
        &[("mymac.tex", "\\def\\term#1{{\\it #1\\/}}\n")],
    );
    assert_has(page.section(1), "A <i>heap</i> is a tree.");
    reads(
        r#"@ \input m \input m.tex \input{m}\input sub/n_1\relax\input "o p" \input\jobname.aux end"#,
        &[("m.tex", "M"), ("m", "no"), ("sub/n_1.tex", "é\r\n"), ("o p.tex", "O"), ("a.aux", "A")],
        "M M M é O A end",
    );
}

#[test]
fn files_nest_and_end_as_in_tex() {
    let outer =
        "\\ifx\\seen\\relax\\endinput\\fi\n\\let\\seen\\relax a \\input inner c\\endinput d\nno";
    let files = [("outer.tex", outer), ("inner.tex", "b \\input outer\n")];
    reads(r"@ \def\go{\input outer e}\go f", &files, "a b cd ef");
    reads(r"@ \halign{(#)&#\cr\input rows }", &[("rows.tex", "a&b\\cr\nc&d\\cr")], "(a)b(c)d");
    let optional = r"\def\try#1{\openin1=#1 \ifeof1 none\else\input #1 \fi}";
    reads(&format!("{optional}\n@ \\try m\\try n"), &[("m.tex", "M")], "M none");
}

#[test]
fn a_file_is_tex_and_not_web_or_html() {
    let file =
        "\\catcode`\\@=11 \\def\\a@b{<b>}\\def\\c{\\a@b|x|@@\u{FFFC}}\\catcode`\\!=13 \\def!{?}";
    reads("\\input m\n@ \\c! |y|", &[("m.tex", file)], "<b>|x|@@\u{FFFD}? y");
}

#[test]
fn webmac_stays_built_in() {
    let files =
        [("webmac.tex", "\\odd"), ("pwebmac.tex", "\\odd"), ("mywebmac.tex", "\\def\\a{A}")];
    reads(
        r"@ \input webmac \input ./pwebmac.tex \input hintwebmac \input mywebmac \a",
        &files,
        "A",
    );
}

#[test]
fn a_file_that_is_not_read_is_shown_with_the_reason() {
    let huge = "%".repeat(5 << 20);
    let (page, warnings) = weave(
        "@ \\input gone \\input ../secret \\input self \\input huge \n",
        &[
            ("../secret.tex", "hidden"),
            ("self.tex", "\\input self \\input self"),
            ("huge.tex", &huge),
        ],
    );
    assert_eq!(text_of(page.section(1)), r"1\input gone \input ../secret \input self \input huge");
    for part in [
        "`gone`: there is no such file",
        "`../secret`: it is outside the web's folder",
        "`self`: files that `/input` one another exceed the limit of 15",
        "`huge`: the files exceed the limit of 4 MiB",
    ] {
        assert_has(&warnings, part);
    }
}

#[test]
fn a_problem_in_a_file_has_its_place_there() {
    let (_, warnings) = weave("\\input m\n@ a\n", &[("m.tex", "% é\né \\odd{x}\n")]);
    assert_has(&warnings, "w/m.tex:2:3");

    let (page, warnings) = weave("\\input m\n@ {\\it a}\n", &[("m.tex", "\\def\\a{{\\a}}\n\\a")]);
    assert_has(
        &warnings,
        "warning: TeX nests deeper than the limit of 100, so no `/input` is read",
    );
    assert_has(&warnings, "w/m.tex:2:3");
    assert_has(page.section(1), "<i>a</i>");
}

#[test]
fn the_idioms_of_macro_files_work() {
    for (tex, expected) in [
        (
            r"\chardef\old=\catcode`\@ \catcode`\@=11 \the\z@ \catcode`\@=\old\the\catcode`\@",
            "0.0pt12",
        ),
        (r"\toks0={\a}\toksdef\t=0 \edef\b{\the\t}\def\a{x}\everypar=\t\b\the\everypar", "xx"),
        (
            r"\countdef\n=7 \n=3 \the\count7 \newcount\m \m=1 \let\k\m \newcount\m \the\k\the\m",
            "310",
        ),
        (
            r"\def\a{\afterassignment\b\count0=}\def\b{(\the\count0)}\a12 {\aftergroup\b x}",
            "(12)x(12)",
        ),
        (r"\def\a#1#{[#1]}\a b c{d}\write16{e}\immediate\openout1=f g", "[b c]dg"),
        (r"\ifnum1=2\else a\fi\ifnum1=1\fi b\ifcase1\or c\fi\ifnum\iftrue1\fi=1 d\fi", "abcd"),
        (
            r"\def\s#1>{}\def\a#1{\b#1}{\tt\expandafter\s\meaning\a\escapechar=-1 \string\c}",
            r"\b #1c",
        ),
        (r"{\lccode`\~=`\! \lowercase{\gdef~}{x}}\catcode`\!=13 !", "x"),
        (r"\ifcat ab1\fi\ifdefined\no\else2\fi\ifcsname it\endcsname3\fi\ifvoid9 4\fi", "1234"),
        (r"\textfont0=\tenrm \textfont\bffam\tenbf \hyphenchar\tentt=-1 \fam\itfam a\modno", "a1"),
    ] {
        let page = Page::of(format!("@ {}\n", tex.replace('@', "@@")));
        assert_eq!(page.messages(), "", "{tex}");
        assert_eq!(text_of(page.element("class=\"prose\"")), expected, "{tex}");
    }
}

/// Every word after a backslash in the built-in macros.
fn built_in_names() -> BTreeSet<String> {
    let prelude = repository().join("weave-core/src/html/tex_interpreter/prelude.tex");
    let prelude = std::fs::read_to_string(prelude).unwrap();
    let name =
        |rest: &str| rest.chars().take_while(|&c| c.is_ascii_alphabetic() || c == '@').collect();
    prelude.split('\\').map(name).filter(|name: &String| name.len() > 1).collect()
}

/// TeX that prints each of the names that is defined, or each that is not.
fn list_names(names: &BTreeSet<String>, if_undefined: &str, if_defined: &str) -> String {
    let test = r"\expandafter\ifx\csname#1\endcsname\relax";
    let calls: String = names.iter().map(|name| format!("\\lookup{{{name}}}\n")).collect();
    format!("\\def\\lookup#1{{{test}{if_undefined}\\else{if_defined}\\fi}}\n{calls}")
}

fn reachable_names() -> BTreeSet<String> {
    let page =
        Page::of(format!("@ {}", list_names(&built_in_names(), "{}", "{#1}").replace('@', "@@")));
    text_of(page.element("class=\"prose\"")).split(' ').map(str::to_owned).collect()
}

#[test]
fn the_web_cannot_reach_a_helper() {
    let reachable = reachable_names();
    assert!(reachable.contains("item"));
    assert_eq!(reachable.iter().find(|name| name.contains('@')), None);

    let web = r"\catcode`\@@=11 \let\@@item\item \def\item{\@@item{(a)}}\catcode`\@@=12
        @ \item First.";
    assert_eq!(text_of(Page::of(web).element("class=\"prose\"")), "(a)First.");
}

#[test]
#[ignore = "needs TeX Live"]
fn every_name_that_the_web_can_reach_is_one_of_texs() {
    let tex = list_names(&reachable_names(), r"\immediate\write16{(ours: #1)}", "{}");
    let folder = Folder::with(&[("a.tex", &format!("\\input webmac \\MN1.\n{tex}\\end"))]);
    let log = folder.run(oracle("pdftex"), &["-interaction=nonstopmode", "a"]).succeeds().stdout;
    let ours = log.lines().filter_map(|line| line.strip_prefix("(ours: ")?.strip_suffix(')'));
    let pwebmac =
        "Black Blue gtitle intersecskip pdfURL pdfnote toksA toksB toksC toksD toksE toksF";
    assert_eq!(ours.collect::<Vec<_>>().join(" "), pwebmac);
}

#[test]
fn a_redefinition_affects_only_the_macros_that_use_it_in_tex() {
    let uses = r"\item{1.} a~\TeX\footnote*{b} \\{c} \.{d\\e} \={f} \centerline{g}
        \settabs2\columns\+h&i\cr $\pmatrix{1\cr}\not\equiv\log x$ \narrower\smallskip j";
    let prose = |limbo: &str| Page::of(format!("{limbo}\n@ {uses}\n")).section(1).to_owned();
    let unrelated = "@@verbatim @@next @@tab @@grid @@dropped @@framed llap rlap noindent eightrm
        vcenter halign hangindent leftskip";
    let spoil = |name: &str| format!("\\expandafter\\def\\csname {name}\\endcsname{{X}}");
    let spoiled: String = unrelated.split_whitespace().chain(["active ~"]).map(spoil).collect();
    assert_eq!(prose(&spoiled), prose(""));

    assert_has(&prose(r"\let\it=\bf"), "<b>c</b>");
    assert_has(&prose(r"\def\textindent#1{[#1]}"), "[1.] a");
    assert_has(&text_of(&prose(r"\def\BS{/}")), "d/e");
}
