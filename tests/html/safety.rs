//! A web's text stays text. Making a `Page` checks every tag, attribute and link in it.

use crate::common::cases;
use crate::markdown::prose;
use crate::page::{Page, links_in, text_of};

const MARKUP: &str = "\"'></title></script><img src=x onerror=alert(1)>&lt;";

#[test]
fn markup_is_text_wherever_a_web_can_put_it() {
    let pascal = "\\def\\title{X}\n@* X. X \\.{X} $X$ \\odd{X} @^X@> @.X@> @:X}{X@>\n\
        @<X@>= @=X@> @tX@> {X}\n@ @p @<X@>\n@ @(X@>=\nX\n";
    let rust = "@l rust\n# X\n@* X. X `X` $X$ [X](<X> 'X') @^X@> @.X@>\n\n<div>X</div>\n\n```X\nX\n```\n\
        @<X@>= r#\"X\"# // X\n@ @p @<X@>\n";
    for web in [pascal, rust] {
        let page = Page::of(web.replace('X', MARKUP));
        assert!(!page.html.contains("<img"));
        assert!(text_of(page.section(1)).contains(MARKUP));
    }
}

#[test]
fn raw_html_in_markdown_is_shown() {
    let typed = "<script>alert(1)</script>\n\na <b onclick=\"x\">b</b>";
    assert_eq!(text_of(&prose(typed)), typed.replace("\n\n", " "));
}

#[test]
fn an_address_that_could_run_something_is_shown_and_not_linked() {
    let addresses = [
        "javascript:x",
        "JavaScript:x",
        "java&#9;script:x",
        "&#1;javascript:x",
        "javascript&colon;x",
        "data:text/html,x",
        "vbscript:x",
    ];
    for address in addresses {
        for link in [
            format!("[a]({address})"),
            format!("![a]({address})"),
            format!("[a]\n\n[a]: {address}"),
        ] {
            let html = prose(&link);
            assert_eq!(links_in(&html), [], "{link}");
            assert!(text_of(&html).ends_with("x)"), "{html}");
        }
    }
    assert_eq!(links_in(&prose("<javascript:x>")), []);
    assert_eq!(links_in(&prose("<me@example.org>"))[0].1, "mailto:me@example.org");
}

#[test]
fn any_jumble_makes_a_sound_page() {
    let words: Vec<_> = r#"{ } { } $ $ $$ & # #1 ^ _ ~ % ' ` " < > ( ) [ ] - 1 2e a xy é . , ; := | |x| |[a]b| \
        \def\a \a \a \let\b \b \edef\b \global \expandafter \csname \endcsname \ifx \ifnum \ifcase \or \else \fi
        \the \string \char \accent \catcode`a=1 \catcode`<=13 \count \advance \newtoks\b \uppercase \hbox \vbox
        \vcenter \hbox·to \setbox1 \copy1 \raise \halign{#&#\cr \cr \span \omit \noalign \multispan \par \item \hfil
        \kern \vrule \hrule \it \tt \. \\ \over \choose \sqrt \left \right \big \sum \hat \cases \underline \1 \4 \6
        begin end if then procedure var fn let @<A@> @<A@>= @<B|x|@> @d·m== @f·xy==end @p @! @^a@> @t\2@> @/ @+ @'7
        * ** [a](b) ![ ](c) <b> [^a] [^b] ¶[^a]:· [a](#a) <!-- --> www.a.org ¶-·[x]· ¶>·[!TIP]¶ ¶@*1· ``` ¶ ¶¶ ¶@· ¶@* ¶>· ¶-· ¶#· ¶|-|-|¶"#
        .split_whitespace()
        .map(|word| word.replace('¶', "\n").replace('·', " "))
        .collect();
    for seed in 0..cases(150) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut web = String::from(
            ["@ ", "@ ", "@ @p ", "@l rust\n@ ", "@l rust tex\n@ "][random.usize(..5)],
        );
        for _ in 0..random.usize(..60) {
            web += &words[random.usize(..words.len())];
            web += ["", " "][random.usize(..2)];
        }
        let is_sound = std::panic::catch_unwind(|| {
            let page = Page::of_any(&web);
            // A jumble can pass for another language, and then there is no page.
            page.html.contains("id=\"s1\"") || page.diagnostics.iter().any(|it| it.is_error())
        });
        assert!(is_sound.unwrap_or(false), "seed {seed}:\n{web}");
    }
}
