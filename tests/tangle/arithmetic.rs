//! Where TANGLE's arithmetic changes a program's meaning: the bytes stay, and there is a warning.

use std::path::Path;

use crate::common::*;
use crate::{refusal, tangled};

const MACROS: &str = "@ @d ten=10 @d less=-2 @d big=1000000000 @d nine==1+8 @d twenty==20\n@p ";
const MODULES: &str = "\n@ @<Rest@>= 3+4+y\n@ @<Start@>= y+3+4\n@ @<Seven@>= 3+4\n";

/// Code, its Pascal text, and the column and words of its one warning.
const MISREAD: &[(&str, &str, usize, &str)] = &[
    ("1+8 Div 2", "9 Div 2", 6, "folded to 9, though the operator after it"),
    ("8+1 mOD 4", "9 mOD 4", 6, "folded to 9"),
    ("n Mod 4+1", "n Mod 5", 10, "folded to 5, though the operator before it"),
    ("n diV ten-@'1", "n diV 9", 10, "folded to 9"),
    ("\"a\"+@\"10 Div n", "113 Div n", 8, "folded to 113"),
    ("n Div 4+0 Div 2", "n Div 4 Div 2", 10, "folded to 4"),
    ("1+2 Mod 4*2", "3 Mod 4*2", 6, "folded to 3"),
    ("n*-2+3", "n*+1", 7, "folded to 1"),
    ("n div -2+3", "n div+1", 11, "folded to 1"),
    ("1+8 (*half*) div 2", "9{half}div 2", 6, "folded to 9"),
    ("n*@{twice@}2+3", "n*{twice}5", 15, "folded to 5"),
    ("n-@{away@}2+3", "n-{away}5", 14, "folded to 5"),
    ("1+8@\\*2", "9\n*2", 6, "folded to 9"),
    ("1+8 di@&v 2", "9 div 2", 6, "folded to 9"),
    ("1+8@=*@>2", "9*2", 6, "folded to 9"),
    ("n@= mod @>4+1", "n mod 5", 14, "folded to 5"),
    ("r+2000000000+2000000000", "r-294967296", 6, "4000000000 wraps around to -294967296"),
    ("r-big-big-big", "r+1294967296", 6, "-3000000000 wraps around to 1294967296"),
    ("@\"FFFFFFFF", "-1", 4, "4294967295 wraps around to -1"),
    ("n*@'37777777776", "n*(-2)", 6, "wraps around to -2"),
    ("f(10 20)", "f(1020)", 9, "run together"),
    ("f(10{and}20)", "f(1020)", 13, "run together"),
    ("f(@'1 7)", "f(15)", 10, "run together"),
    ("f(@\"1 F)", "f(31)", 10, "run together"),
    ("f(1.5 20)", "f(1.520)", 10, "run together"),
    ("f(1e1 0)", "f(1E10)", 10, "run together"),
];

/// Code that is folded or joined with no harm, and its Pascal text.
const HARMLESS: &[(&str, &str)] = &[
    ("1+8 div 2+1 MOD 3", "1+8 div 2+1 MOD 3"),
    ("n Div 4", "n Div 4"),
    ("n Mod 4+1-1", "n Mod 4"),
    ("1-1+8 Div n", "8 Div n"),
    ("1+2 Mod 4", "3 Mod 4"),
    ("1+8 Div 1", "9 Div 1"),
    ("n Div 4+1*n", "n Div 4+1*n"),
    ("n*less+3", "n*(-2)+3"),
    ("n+@{more@}2+3", "n+{more}5"),
    ("1+8 do", "9 do"),
    ("1+8+(*more*)n*2", "9+{more}n*2"),
    ("big+big+big-big", "2000000000"),
    ("@\"FFFFFFFF-@\"FFFFFFF0", "15"),
    ("(*1+8 Div 2, 10 20*)", "{9 Div 2,1020}"),
    ("1@,000+1@t\\,@>000", "2000"),
    ("1@&0", "10"),
];

/// The Pascal text without section 1's marks, and what is printed.
fn outcome(tangle: &Path, code: &str) -> (String, String) {
    let folder = Folder::with(&[("a.web", &format!("{MACROS}{code}"))]);
    let run = folder.run(tangle, &["a"]).succeeds();
    (folder.text("a.p").replace("{1:}", "").replace("{:1}", "").trim().to_owned(), run.stderr)
}

#[test]
fn a_change_of_meaning_gets_one_warning_at_its_place() {
    for (code, pascal, column, words) in MISREAD {
        let (text, printed) = outcome(TANGLE.as_ref(), code);
        assert_eq!((&*text, printed.matches("warning:").count()), (*pascal, 1), "{printed}");
        let place = format!("a.web:2:{column}\n");
        assert!(printed.contains(words) && printed.contains(&place), "{code}\n{printed}");
    }
}

#[test]
fn a_harmless_sum_gets_none() {
    for (code, pascal) in HARMLESS {
        assert_eq!(outcome(TANGLE.as_ref(), code), (pascal.to_string(), String::new()));
    }
    for option in ["-uppercase", "-lowercase", "--dialect=1983"] {
        let text = tangled("@ @p 1+8 Div 2, n Mod 4+1", &[option]);
        assert_eq!(text.to_lowercase(), "1+8 div 2,n mod 4+1");
    }
}

#[test]
#[ignore = "needs TeX Live"]
fn the_expected_texts_are_tex_lives() {
    let misread = MISREAD.iter().map(|&(code, pascal, ..)| (code, pascal));
    for (code, pascal) in misread.chain(HARMLESS.iter().copied()) {
        assert_eq!(outcome(&oracle("tangle"), code).0, pascal);
    }
}

#[test]
fn macros_and_modules_are_seen_through() {
    for (code, words) in [
        ("nine Div 2", "in macro `nine`"),
        ("f(10 twenty)", "in macro `twenty`"),
        ("2*@<Rest@>", "in `@<Rest@>`"),
        ("n-@<Rest@>", "in `@<Rest@>`"),
        ("@<Start@>*2", "in `@<Start@>`"),
    ] {
        let (_, printed) = outcome(TANGLE.as_ref(), &format!("{code}{MODULES}"));
        assert!(printed.starts_with("warning") && printed.contains(words), "{code}\n{printed}");
    }
    let whole = outcome(TANGLE.as_ref(), &format!("2*@<Seven@>*2{MODULES}"));
    assert_eq!(whole, ("2*{4:}7{:4}*2".to_owned(), String::new()));
}

#[test]
fn numbers_meet_in_a_numeric_macro() {
    for (text, value, words) in [("10 20", "1020", "run together"), ("nn 2", "3", "is added")] {
        let folder = Folder::with(&[("a.web", &format!("@ @d nn=1 @d mm={text} @p mm"))]);
        let run = folder.run(TANGLE, &["a"]).succeeds();
        assert!(run.stderr.contains(words) && run.stderr.contains("a.web:1:20"), "{}", run.stderr);
        assert_eq!(folder.text("a.p"), format!("{{1:}}{value}{{:1}}\n"));
    }
}

#[test]
fn a_refusal_says_whether_translation_can_hold_the_constant() {
    for code in ["@p 2147483640", "@p -2147483648", "@p 4294967296.0", "@d nn=2147483647 @p nn"] {
        refusal(&format!("@ {code}"), &[]).fails_with(&["a translation to Rust can hold it"]);
    }
    for code in ["@p 2147483648", "@p 4294967296..0", "@d nn=2147483648 @p nn"] {
        let run = refusal(&format!("@ {code}"), &[]).fails_with(&["a.web:1:6"]);
        assert!(!run.stderr.contains("can hold"), "{}", run.stderr);
    }
}

/// TeX Live writes `-./,),(-*,(`.
#[test]
fn the_least_integer_is_written_in_digits() {
    assert_eq!(tangled("@ @p -2147483639-9", &[]), "-2147483648");
}
