//! The formulas of Markdown in TeX, and the characters that TeX lacks.

#[path = "../common/formulas.rs"]
mod samples;

use std::path::Path;

use fastrand::Rng;
use tangle_core::{Diagnostic, Web};

use crate::common::{Folder, cases};
use crate::typeset::typeset;
use crate::{gives, tex, weave};
use samples::{UNREAD, mutated, samples, web_of};

fn messages(diagnostics: &[Diagnostic]) -> String {
    diagnostics.iter().map(|diagnostic| format!("{diagnostic}\n")).collect()
}

fn check(web: &str) -> String {
    messages(&weave_core::check(&Web::from_text("a.web", web).unwrap()))
}

#[test]
fn the_samples_are_set_or_warn() {
    let web = web_of(&samples());
    let diagnostics = weave(&web).diagnostics;
    assert_eq!(diagnostics.len(), UNREAD.len(), "{}", messages(&diagnostics));
    assert!(UNREAD.iter().all(|name| messages(&diagnostics).contains(name)));
    assert_eq!(check(&web), messages(&diagnostics));
}

#[test]
fn formulas_become_plain_tex() {
    for (formula, expected) in [
        (r"$\frac{a}{b} \le \alpha$", r"${a\over b}\le \alpha"),
        (r"$\sqrt[3]{x}$", r"\nthroot\textstyle {3}{x}"),
        (r"$$\operatorname*{argmin}_x$$", r"\op{{\rm argmin}}\limits_x"),
        (r"$x_{\text{if }}$", r"\words\rm\scriptfont{if }"),
        (r"$\mathbb{R} \mathbf{R}$", r"{{\mathbb R}}{{\bf R}}"),
        (r"$\mathbb{k}$", r"\msbm{7C}"),
        ("$25°C$", r"25{}^\circ C"),
        (r"$a \lesssim b$", r"\mathrel{\msam{2E}}"),
        (r"$\def\a{\beta}$ $\a$", r"$\beta"),
    ] {
        gives(&web_of(&[formula]), expected);
    }
    assert!(!tex(web_of(&["No formula."])).contains("msbm"));
}

#[test]
fn a_formula_runs_no_command() {
    for formula in [r"$\input x$", r"$\def\a{\input}\a x$", r"$\text{\input x}$", "$^^5cinput x$"] {
        let woven = weave(web_of(&[formula]));
        assert_eq!(woven.diagnostics.len(), 1, "{formula}");
        let tex = String::from_utf8(woven.text).unwrap();
        assert!(!tex.contains(r"\input x") && !tex.contains("^^5c"), "{tex}");
    }
}

#[test]
fn only_weaving_warns_of_what_tex_lacks() {
    for (web, expected) in [
        (web_of(&[r"$a \leftouterjoin b$"]), "TeX's fonts have no `⟕`\n --> a.web:2:3"),
        (web_of(&[r"$\raise1pt\hbox{a}$"]), r"Markdown cannot run `\raise` in TeX"),
        (
            web_of(&["é ≤", "Мир, 日本.", "$ж$"]),
            "6 characters are not in TeX's fonts, and print as boxes\n --> a.web:3:3",
        ),
        (web_of(&["&#1055;"]), "1 character is not"),
        ("@l rust tex\n@ @p \"Ж\"".to_owned(), "1 character is not"),
    ] {
        let diagnostics = weave(&web).diagnostics;
        assert_eq!(diagnostics.len(), 1, "{web}");
        assert!(messages(&diagnostics).contains(expected), "{}", messages(&diagnostics));
        assert_eq!(check(&web), "");
    }
    for web in ["@ Мир. @p a:='Ж'", "@l rust tex\n\\unicode{Ж}{Zh}\n@ Ж", "@l rust\n@ é ≤ α"]
    {
        assert_eq!(messages(&weave(web).diagnostics), "");
    }
}

#[test]
#[ignore = "needs TeX Live"]
fn tex_accepts_every_formula() {
    let mut formulas: Vec<_> = samples().into_iter().map(str::to_owned).collect();
    formulas.extend([r"${\hat x^2}^3 \not\sum_i x_{\tt a} \middle|_a {}²^2$".to_owned()]);
    let nests = [
        (r"\sqrt[3]{", "}"),
        (r"\boxed{", "}"),
        (r"\left(\middle|", r"\right)"),
        (r"\pmatrix{", "}"),
    ];
    for (open, close) in nests {
        formulas
            .extend([12, 19, 32].map(|n| format!("$${}x{}$$", open.repeat(n), close.repeat(n))));
    }
    let mut rng = Rng::with_seed(0);
    formulas.extend((0..cases(500)).map(|_| mutated(&mut rng)));

    let places = r"@* In a title, $\pmatrix{1&\#\cr\mathbb{R}&\text{a}}$.";
    let table = "\n\n| a |\n|--|\n| ~~$$\\begin{cases} a & b \\\\ c \\end{cases}$$~~ |\n";
    let folder = Folder::with(&[("a.web", &(web_of(&formulas) + places + table))]);
    typeset(&folder, Path::new("a.web"), "formulas");
}
