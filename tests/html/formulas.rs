//! The formulas of Markdown, on a page.

#[path = "../common/formulas.rs"]
mod samples;

use fastrand::Rng;

use crate::common::cases;
use crate::page::{Page, assert_has, text_of};
use samples::{UNREAD, mutated, samples, web_of};

/// The prose of a section that draws no warning.
#[track_caller]
fn converted(prose: &str) -> String {
    let page = Page::of(web_of(&[prose]));
    assert_eq!(page.messages(), "");
    page.element("class=\"prose\"").to_owned()
}

#[test]
fn the_samples_convert_or_warn() {
    let page = Page::of(web_of(&samples()));
    assert_eq!(samples().len(), 200);
    assert_eq!(page.diagnostics.len(), UNREAD.len(), "{}", page.messages());
    assert_eq!(page.html.matches("<code class=\"raw\">").count(), UNREAD.len());
    UNREAD.iter().for_each(|name| assert_has(&page.messages(), name));
}

#[test]
fn structure() {
    for (formula, expected) in [
        (r"$\sqrt[3]{x}$", "<mroot><mrow><mi>x</mi></mrow><mrow><mn>3</mn></mrow></mroot>"),
        (r"$$\operatorname*{argmin}_x f$$", "<munder><mrow><mi mathvariant=\"normal\">argmin</mi>"),
        (r"$$\operatorname{tr}_x f$$", "<msub>"),
        (r"$$\log\limits_2 x$$", "<munder>"),
        (r"$$\sigma_\max$$", "<msub>"),
        (r"$\sum_i$", "<msub>"),
        (r"$$\sum_i$$", "<munder>"),
        (r"$a = 1 \\ b = 2$", "<mn>1</mn></mrow></mtd></mtr><mtr>"),
        (r"$\text{if } x$", "<mtext>if\u{A0}</mtext>"),
        (r"$x \text{ and } y$", "<mtext>\u{A0}and\u{A0}</mtext>"),
        (r"$\text{if $x$}$", "</mtext><mrow><mi>x</mi>"),
        (r"$\mathbb{R}$", ">ℝ<"),
        (r"$\mathbf{R}$", "class=\"bf\">R<"),
        (r"$\boldsymbol{\mathcal{X}}$", ">𝓧<"),
        (r"$\underbrace{a+b}_{n}$", "⏟</mo></munder><mrow><mi>n</mi></mrow></munder>"),
        (r"$x_i^2$", "<msubsup>"),
        (r"$x^2 _i$", "<msubsup>"),
        (r"$\pmatrix{1 & 2 \cr 3 & 4}$", "<mn>2</mn></mrow></mtd></mtr><mtr>"),
        (r"$\cases{x & if $x>0$\cr 0 & else}$", "<mtext>else</mtext>"),
        (r"$\begin{array}{r|l} a & b \end{array}$", "<mtd class=\"left rule-left\""),
        (r"$\color{red} x$", "style=\"--tint:#ff0000\""),
    ] {
        assert_has(&converted(formula), expected);
    }
}

#[test]
fn what_is_shown() {
    for (formula, expected) in [
        (r"$\left( a \rightarrow b \right)$", "(a→b)"),
        (r"$\underbrace{a}\limits_b \not\mid$", "a⏟b∤"),
        (r"$\text{caf\'e}$", "cafe\u{301}"),
        (r"$\left< a \right>$", "⟨a⟩"),
        (r"$\cfrac[l]{1}{2}$", "12"),
        (r"$\text{<b> \& 5\%}$", "<b> & 5%"),
        (r"$50\% + 5%$", "50%+5%"),
        ("$$a % a remark\r\n= 5%\r\n$$", "a=5%"),
        (r"$$\tag{1} x$$", "x(1)"),
        (r"$\begin{matrix} a \\ [b] \\[1ex] c \\ \end{matrix}$", "a[b]c"),
        (r"$\newcommand{\f}[2][0]{#1+#2}$ $\f x = \f[1]{y}$", "0+x=1+y"),
        (r"$\def\swap#1,#2.{#2#1}$ $\swap ab,c.$", "cab"),
        (r"$\let\old\pi \def\pi{2\old}$ $x^\pi$", "x2π"),
        (r"$\renewcommand{\R}{Q}$ $\R$", "Q"),
        (r"$\gdef\up{\raise2pt\hbox{x}}$ $\up^2$", "x2"),
        (r"$\ifx ab x\else y\fi \csname alpha\endcsname$", "yα"),
        ("$`a+b`$", "a+b"),
    ] {
        assert_eq!(text_of(&converted(formula)), expected, "{formula}");
    }
}

#[test]
fn a_formula_that_is_not_converted_is_shown_whole() {
    let deep = format!("${}x$", r"\hat".repeat(40) + " ");
    for (formula, reason) in [
        (r"$a + \foo b$", r"`\foo` is not a known command"),
        (r"$\E[x]$", r"`\E` is not a known command"),
        (r"$\v x$", r"`\v` is not a known command"),
        (r"$\color{nope} x$", "`nope` is neither"),
        (r"$x^a^b$", "double superscript"),
        (r"$\frac{a}$", r"`\frac` lacks an argument"),
        (r"$\left( a$", r"a `\right` is missing"),
        (r"$a & b$", "alignment not allowed"),
        (r"$\begin{matrix} a \end{cases}$", r"`\end{matrix}` is missing"),
        (r"$\text{\frac12}$", r"`\frac` cannot be used in text"),
        (r"$\hspace{99999999999in}$", "a space exceeds 50em"),
        (r"$\def\a{\a\a}\a$", "limit of 32 KiB"),
        (&deep, "limit of 32"),
        // The interpreter of plain TeX would misread these.
        (r"$\raise1pt\hbox{a} \\ b$", r"`\\` cannot be used"),
        (r"$\raise1pt\hbox{a} \sqrt[3]{x}$", r"`\sqrt[` cannot be used"),
        (r"$\raise1pt\hbox{a} \operatorname*{f}$", r"`\operatorname*` cannot be used"),
        (r"$\raise1pt\hbox{a} \mathbb{R}$", r"`\mathbb` cannot be used"),
        (r"$\raise1pt\hbox{a} \in \R$", r"`\R` cannot be used"),
    ] {
        let page = Page::of(web_of(&["First.", formula]));
        assert_eq!(page.diagnostics.len(), 1, "{formula}\n{}", page.messages());
        assert_has(&page.messages(), reason);
        assert_has(&page.messages(), "test.web:3:3");
        assert_eq!(text_of(page.element("class=\"raw\"")), formula);
    }
}

#[test]
fn the_deepest_formulas_fit_a_small_stack() {
    let nests = [(r"\sqrt{", "}"), (r"\boxed{", "}^2"), (r"\begin{pmatrix}", r"\end{pmatrix}")];
    let formulas = nests.map(|(open, close)| format!("${}x{}$", open.repeat(32), close.repeat(32)));
    let weave = move || Page::of(web_of(&formulas)).messages();
    let thread = std::thread::Builder::new().stack_size(1 << 20).spawn(weave).unwrap();
    assert_eq!(thread.join().unwrap(), "");
}

#[test]
fn mutated_formulas_convert_or_warn() {
    for seed in 0..cases(4) {
        let mut rng = Rng::with_seed(seed);
        let page = Page::of(web_of(&[(); 50].map(|()| mutated(&mut rng))));
        let as_source = page.html.matches("<code class=\"raw\">").count();
        assert_eq!(as_source, page.diagnostics.len(), "seed {seed}\n{}", page.messages());
    }
}
