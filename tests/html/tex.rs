//! Prose in TeX.

use crate::page::{Page, assert_has, between, text_of};

#[track_caller]
pub fn prose(tex: &str) -> String {
    let page = Page::of(format!("@ {tex}\n"));
    assert_eq!(page.messages(), "");
    page.element("class=\"prose\"").to_owned()
}

#[track_caller]
fn reads(cases: &[(&str, &str)]) {
    for (tex, expected) in cases {
        assert_eq!(text_of(&prose(tex)), *expected, "{tex}");
    }
}

#[track_caller]
fn holds(cases: &[(&str, &str)]) {
    cases.iter().for_each(|(tex, expected)| assert_has(&prose(tex), expected));
}

#[test]
fn characters() {
    reads(&[
        ("``a''---`b'--c{-}-d", "“a”—‘b’–c--d"),
        (
            r#"G\"odel, gar\c con, \ss, \^^Do, \accent23 u"#,
            "Go\u{308}del, garc\u{327}on, ß, o\u{302}, u\u{30A}",
        ),
        (r"\.{\\a\{\}\_--\ \char'174} \#\$\% a@@b", r"\a{}_--␣| #$% a@b"),
        ("a% unseen\nb", "ab"),
        (r"{\font\m=manfnt \m hijk}", "META"),
    ]);
}

#[test]
fn fonts() {
    holds(&[
        (r"a {\it b {\bf c}} d", "<p>a <i>b </i><b>c</b> d</p>"),
        (r"\\{name} \&{word} \.{typed}", "<i>name</i> <b>word</b> <code>typed</code>"),
        (r"\font\caps=cmcsc10 {\caps Ada}", "<span class=\"caps\">Ada</span>"),
    ]);
}

#[test]
fn paragraphs() {
    holds(&[
        ("a\n\nb\\par c", "<p>a</p>\n<p>b</p>\n<p>c</p>"),
        ("a\n@^entry@>\n  @.another@>\nb", "<p>a b</p>"),
        ("a\n@^entry@>\n\nb", "<p>a</p>\n<p>b</p>"),
        (r"\item{1.} a", "<p style=\"padding-left:2em;text-indent:-2em\">"),
        (r"\centerline{a}", "<span class=\"hbox full center\"><span>a</span></span>"),
        (r"\hbox to2em{\hss a }b", "<span>a\u{A0}</span>"),
        (r"\hbox to9em{\hfil a\hfil b}", "<span></span><span>a</span><span>b</span></span>"),
        ("{\\obeylines a\nb}", "a<br>b"),
    ]);
}

#[test]
fn programming() {
    reads(&[
        (r"\def\pair(#1,#2){#2 and #1}\pair(a,{b,c})", "b,c and a"),
        (r"\def\a{1}{\def\a{2}\a}\a{\gdef\a{3}}\a", "213"),
        (r"\def\a{1}\edef\b{\a\a}\let\c=\a\def\a{2}\b\c", "111"),
        (r"\newcount\n \loop\advance\n1 \romannumeral\n,\ifnum\n<4 \repeat", "i,ii,iii,iv,"),
        (r"\newif\ifa \ifa x\else y\fi \atrue \ifa z\fi \ifcase2 a\or b\or c\fi", "yzc"),
        (r"\expandafter\def\csname a b\endcsname{x}\csname a b\endcsname\uppercase{y}", "xY"),
        (r"\newtoks\t \t={a\b}\def\b{c}\the\t", "ac"),
        (r"{\def\do#1{\catcode`#1=12 }\catcode`\!=2 \tt\dospecials\a{$!", r"\a{$"),
        (r"\def\a$[#1]#2${#2 by #1}\a|[1..9]cell|", "cell by 1 .. 9"),
    ]);
}

#[test]
fn tables() {
    holds(&[
        (
            r"\halign{\hfil#&\bf#\hfil\cr a&b\cr}",
            "<tr><td class=\"right\">a</td><td><b>b</b></td></tr>",
        ),
        (
            r"\halign{(#)&&[#]\cr a&b&\omit c&d\cr}",
            "<td>(a)</td><td>[b]</td><td>c</td><td>[d]</td>",
        ),
        (
            r"\halign{#&#&#\cr\multispan2\hfil a\hfil&b\cr}",
            "<td colspan=\"2\" class=\"center\">a</td><td>b</td>",
        ),
        (r"\def\rest{&b\cr}\halign{#&#\cr a\rest}", "<td>a</td><td>b</td>"),
        (
            r"\halign{\tabskip2em#&#\cr a&b\cr}",
            "<td>a<span style=\"margin-left:2em\"></span></td><td>b</td>",
        ),
        (r"\halign{#\hskip-200pt&#\cr a&b\cr}", "<td>a</td>"),
        (r"\halign{#\cr a\cr\noalign{\hrule}}", "<hr>"),
        (r"$$\vbox{\halign{#\cr a\cr}}$$", "<div class=\"display\"><div><div class=\"vbox\">"),
        (r"\settabs2\columns\+a&b\cr", "style=\"min-width:21em\"><span>b</span>"),
    ]);
}

#[test]
fn formulas() {
    holds(&[
        (
            "$x_1^{10}$",
            "<msubsup><mi>x</mi><mrow><mn>1</mn></mrow><mrow><mn>10</mn></mrow></msubsup>",
        ),
        (
            r"${a\over\sqrt b}$",
            "<mfrac><mrow><mi>a</mi></mrow><mrow><msqrt><mi>b</mi></msqrt></mrow></mfrac>",
        ),
        (r"$n\choose k$", "<mo>(</mo><mfrac linethickness=\"0\">"),
        (
            r"$$\sum_k k$$",
            "<math display=\"block\"><mrow><munder><mo lspace=\"0\" rspace=\"0\">∑</mo>",
        ),
        (r"$z^\prime$", "<mrow><mi>z</mi><mn>′</mn></mrow>"),
        ("$a-b$", "−</mo><mspace width=\"0.222em\"/><mi>b</mi>"),
        ("$-b$", "−</mo><mi>b</mi>"),
        (r"$\cases{1&if so\cr}$", "{</mo><mrow><mspace width=\"0.167em\"/><mtable>"),
        ("$2^{|n|}$", "<mtext><span><span class=\"c\"><var>n</var></span></span></mtext>"),
    ]);
    reads(&[(r"$\alpha\le\lfloor x'\rfloor\bmod2$", "α≤⌊x′⌋mod2")]);
}

#[test]
fn limbo_gives_the_title_and_may_redefine_a_chapter() {
    let page = Page::of(
        "\\def\\title{A \\.{<b>}}\\def\\botofcontents{Thanks}\n\
         \\def\\N#1. (#2)#3.{{\\bf#3.\\quad}}\n@* (7) Start. Text\n",
    );
    assert_eq!(between(&page.html, "<title>", "</title>"), "A &lt;b&gt;");
    assert_eq!(text_of(page.element("id=\"h-start\"")), "Start");
    assert_eq!(page.element("class=\"prose\""), "<p>Text</p>");
    assert_eq!(text_of(page.element("<footer")), "Thanks");
}

#[test]
fn what_is_unknown_is_shown_and_counted_in_one_warning() {
    let page = Page::of("@ a\nb \\odd{c}{d} e\n@ $\\odd$ \\input figure\n");
    assert_has(page.section(1), "b <code class=\"raw\">\\odd{c}{d}</code> e");
    assert_has(&text_of(page.section(2)), "\\odd \\input figure");
    assert_eq!(page.diagnostics.len(), 1);
    for part in ["3 pieces of TeX", "test.web:2:3", "`\\odd` (2), `\\input` (1)"] {
        assert_has(&page.messages(), part);
    }
}

#[test]
fn a_missing_brace_spoils_only_its_section() {
    assert_has(Page::of("@ {\\it a $b\n@ c\n").section(2), "<p>c</p>");
}

#[test]
fn latin_1_and_utf_8_give_the_same_page() {
    let web = "@* Été. ça $é$ @^où@>\n@<Né@>= s:='à'; {ô |'ù'|}\n@ @p @<Né@>\n";
    let latin_1: Vec<u8> = web.chars().map(|c| c as u8).collect();
    let page = Page::of(web);
    assert_eq!(page.html, Page::of(latin_1).html);
    assert_has(&text_of(page.section(1)), "Été ça é ⟨Né 1⟩ ≡ s ← 'à'; {ô 'ù'}");
}
