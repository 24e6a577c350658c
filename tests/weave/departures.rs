//! Where we do not do as TeX Live's `weave` does. `docs/weave.md` has a row for each.

use crate::{gives, tex, weave};

#[test]
fn a_break_never_splits_a_character() {
    for character in ["é", "漢", "🕸"] {
        for lead in 0..4 {
            let word = "x".repeat(lead) + &character.repeat(100);
            // This would fail on any line that is not UTF-8.
            let tex = tex(format!("@ {word}\n"));
            assert!(tex.lines().all(|line| line.len() <= 80));
            assert!(tex.replace("%\n", "").contains(&word));
        }
    }
}

#[test]
fn every_byte_of_a_string_or_comment_is_kept() {
    gives("@ @p a:='Ā…Ï' {‘Ç’}", "\\.{\\'Ā…Ï\\'}$\\C{‘Ç’}");
    let latin_1 = weave(b"@ \xe9 @p '\xe9' {\xe9}").text;
    assert_eq!(latin_1.iter().filter(|&&byte| byte == 0xe9).count(), 3);
}

#[test]
fn a_form_feed_in_code_is_a_blank() {
    assert_eq!(tex("@ @p a;\n\x0c\nb"), tex("@ @p a;\nb"));
}

#[test]
fn other_control_characters_stand_for_themselves() {
    gives("@ a\x7fb @p \x02\x03", "a\x7fb \\Y\\P$\x02\x03$");
}

#[test]
fn verbatim_text_can_be_empty() {
    gives("@ @p @=@>", "\\={}");
}

#[test]
fn a_long_comment_that_begins_with_a_command_is_broken() {
    let tex = tex(format!("%\\{}\n@ a", "x".repeat(200)));
    let lines: Vec<_> = tex.lines().skip(1).take_while(|line| !line.is_empty()).collect();
    assert!(lines.iter().all(|line| line.starts_with('%') && line.len() <= 80), "{tex}");
    assert_eq!(lines.concat().matches('x').count(), 200);
}

#[test]
fn no_line_breaks_between_a_percent_sign_and_a_command() {
    let (before, after) = ("x".repeat(60), "b".repeat(40));
    let tex = tex(format!("@ Some text.\n{before}%\\alpha{after}\n"));
    let broken = format!("\n{before}%\\alpha{}%\n%{}\n", &after[..12], &after[12..]);
    assert!(tex.contains(&broken), "{tex}");
}

#[test]
fn a_comment_ends_where_tangling_ends_it() {
    assert!(weave("@ @p a {|\"{\"|}").has_errors());
    gives("@ @p a {|\"{\"| and |\"}\"|}", "\\C{\\.{\"\\{\"} and \\.{\"\\}\"}}");
}

#[test]
fn an_abbreviation_cannot_come_before_the_name() {
    assert!(weave("@ @p @<Lo...@> @ @<Long@>=").has_errors());
}

#[test]
fn a_comment_or_break_can_come_before_the_sign_of_a_module() {
    assert_eq!(tex("@ @<a@> {why} @/ = b"), tex("@ @<a@>= {why} @/ b"));
}

#[test]
fn no_table_fills() {
    let sections: String = (0..11_000).map(|n| format!("@ @p name{n}\n")).collect();
    gives(&sections, "\\:\\\\{name10999}, 11000.");
    gives(&format!("@ @p {} last", "a;".repeat(20_000)), "\\\\{last}\\par");
}
