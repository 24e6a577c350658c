//! Constants and their sums mean in translation what the web says, whatever TANGLE makes of them.

use std::iter::Peekable;

use fastrand::Rng;
use tangle_core::{Diagnostic, TangleOptions, Web};

use crate::batch::{Batch, translation};
use crate::common::*;

/// What a Pascal web's statements print under `litweb run`, and what litweb says.
fn run(declarations: &str, statements: &str, options: &[&str]) -> Run {
    let web = format!(
        "@ @d big=1000000000 @d most=2147483647 @d least=-most-1 @d nine==1+8\n\
         @p program p(output); {declarations} var n: integer; r: real;\n\
         begin n:=7; r:=0.5; {statements} end.\n\
         @ @<Rest@>= 3+4+n\n@ @<Start@>= n+3+4\n@ @<Seven@>= 3+4\n"
    );
    let folder = Folder::with(&[("a.web", &web)]);
    let mut command = folder.command(LITWEB);
    Run::of(command.env("XDG_CACHE_HOME", folder.path()).args(["run", "a"]).args(options))
}

#[test]
fn each_expression_has_its_value_and_no_warning() {
    let cases = [
        ("1+8 Div 2:1", "5"),
        ("n Mod 4+1:1", "4"),
        ("nine Div 2+1 Mod 3:1", "6"),
        ("1+8 DI_v 2:1", "5"),
        ("n*-2+3:1", "-11"),
        ("1+8 (*half*) div 2:1", "5"),
        ("n-(*less*)2+3:1", "8"),
        ("1+8 d@&iv 2:1", "5"),
        ("n@= mod @>4+1:1", "4"),
        ("2*@<Rest@>:1", "17"),
        ("@<Start@>*2:1", "18"),
        ("2*@<Seven@>:1", "14"),
        ("r+2000000000+2000000000:1:1", "4000000000.5"),
        ("r-big-big-big:1:1", "-2999999999.5"),
        ("0.5+most+most-1+3*n:1:1", "4294967314.5"),
        ("-most+n+most+big:1", "1000000007"),
        ("n-most-1:1", "-2147483641"),
        ("2147483647:1", "2147483647"),
        ("-2147483648:1", "-2147483648"),
        ("-2147483647-1:1", "-2147483648"),
        ("-@\"80000000:1", "-2147483648"),
        ("least:1", "-2147483648"),
        ("n+least:1", "-2147483641"),
        ("r-2147483648:1:1", "-2147483647.5"),
        ("least Div 2:1", "-1073741824"),
        ("(least) mod 3:1", "1"),
        ("1*least:1", "-2147483648"),
        ("most div 2147483647:1", "1"),
        ("high:1", "2147483647"),
        ("low:1", "-2147483648"),
        ("4294967296.0:1:1", "4294967296.0"),
        ("1-4294967296.5:1:1", "-4294967295.5"),
        ("2*04294967296e-1:1:1", "858993459.2"),
        ("1000000000000000000000000.0/1e23:1:1", "10.0"),
        ("1 (*of 99999999999*):1", "1"),
    ];
    let declarations = "const high=2147483647; low=-2147483648; \
                        type whole=-2147483648..2147483647; also=least..most;";
    let mut statements: String = cases.iter().map(|(it, _)| format!("write_ln({it});\n")).collect();
    statements +=
        "n:=most; case n of -2147483648: write_ln('low'); 2147483647: write_ln('top') end";
    let expected: String = cases.iter().map(|(_, value)| format!("{value}\n")).collect();
    for options in [&[][..], &["--checks", "--underlines"]] {
        let run = run(declarations, &statements, options).succeeds();
        assert_eq!((&*run.stderr, run.stdout), ("", format!("{expected}top\n")));
    }
}

#[test]
fn what_no_integer_holds_gets_a_warning() {
    let statements = "write_ln(10 20:1, sum, @\"FFFFFFFF:3, big+big+big+0*n:12)";
    let ran = run("const sum=2000000000+2000000000;", statements, &[]).succeeds();
    assert_eq!(ran.stdout, "1020 -294967296 -1 -1294967296\n");
    let warnings: Vec<_> = ran.stderr.lines().filter(|it| it.starts_with("warning")).collect();
    let expected = [
        "warning: this sum is 4000000000, which overflows an integer",
        "warning: these digits run together with the number before them",
        "warning: the value 4294967295 wraps around to -1",
        "warning: this sum is 3000000000, which overflows an integer",
    ];
    assert_eq!(warnings, expected);
    run("", "n:=big+big+big", &["--checks"]).fails_with(&["integer overflow"]);
    run("", "r:=2147483648", &[]).fails_with(&["too big", "add `.0`", "a.web:3:24"]);
    run("", "n:=-2147483648 mod 3", &[]).fails_with(&["needs parentheses"]);
}

const MACROS: &str = "@ @d ten=10 @d nine==1+8\n";

/// An expression as it is typed, and the same in plain Pascal.
fn expression(rng: &mut Rng) -> (String, String) {
    const OPERANDS: [(&str, &str); 8] = [
        ("n", "n"),
        ("n", "n"),
        ("ten", "10"),
        ("nine", "1+8"),
        ("@'17", "15"),
        ("@\"1F", "31"),
        ("\"a\"", "97"),
        ("2000000000", "2000000000"),
    ];
    const OPERATORS: [&str; 12] =
        ["+", "+", "+", "-", "-", "-", "*", "* -", "div", "Div", "MOD", "mOd"];
    let (mut typed, mut plain) = (String::new(), String::new());
    for left in (0..rng.usize(2..7)).rev() {
        let number = rng.u8(0..10).to_string();
        let operand = if rng.bool() { (&*number, &*number) } else { rng.choice(OPERANDS).unwrap() };
        let operator = if left > 0 { rng.choice(OPERATORS).unwrap() } else { "" };
        let mut gap = || rng.choice(["", "", "", "", "", "{c}", "@{1+c@}", "@\\"]).unwrap();
        typed += &format!("{} {} {operator} {} ", operand.0, gap(), gap());
        plain += &format!("{} {operator} ", operand.1);
    }
    (typed, plain)
}

/// The value of Pascal text when `n` is 7, unless an operation faults or leaves 32 bits.
fn evaluate(text: &str) -> Option<i32> {
    let uncommented: Vec<_> = text.split(['{', '}']).step_by(2).collect();
    let spaced = uncommented.join(" ").to_lowercase();
    let spaced = spaced.replace('+', " + ").replace('-', " - ").replace('*', " * ");
    let words = &mut spaced.split_whitespace().peekable();
    let mut sum = 0_i32;
    while words.peek().is_some() {
        let sign = words.next_if(|&it| it == "+" || it == "-");
        let mut product = factor(words)?;
        while let Some(operator) = words.next_if(|&it| it != "+" && it != "-") {
            let right = factor(words)?;
            product = match operator {
                "*" => product.checked_mul(right)?,
                "div" => product.checked_div(right)?,
                _ => (right > 0).then(|| product.rem_euclid(right))?,
            };
        }
        sum = if sign == Some("-") { sum.checked_sub(product)? } else { sum.checked_add(product)? };
    }
    Some(sum)
}

fn factor<'a>(words: &mut Peekable<impl Iterator<Item = &'a str>>) -> Option<i32> {
    match words.next()? {
        "+" => factor(words),
        "-" => factor(words)?.checked_neg(),
        "n" => Some(7),
        digits => digits.parse().ok(),
    }
}

/// Typed expressions that have a value, each with that value.
fn expressions() -> Vec<(String, i32)> {
    let mut rng = Rng::with_seed(0);
    let all = std::iter::repeat_with(|| expression(&mut rng));
    let valued = all.filter_map(|(typed, plain)| Some((typed, evaluate(&plain)?)));
    valued.take(cases(600) as usize).collect()
}

#[test]
fn random_expressions_are_translated_with_their_values() {
    let expressions = expressions();
    let statements: String =
        expressions.iter().map(|(typed, _)| format!("write_ln({typed}:1);\n")).collect();
    let web =
        format!("{MACROS}@p program p(output); var n: integer; begin n:=7; {statements} end.");
    let batch = Batch::new([("sums".to_owned(), translation("a.web", web).items())]).build();
    let printed = batch.run("sums", &[], b"").succeeds().stdout;
    assert_eq!(printed.lines().count(), expressions.len());
    for ((typed, value), line) in expressions.iter().zip(printed.lines()) {
        assert_eq!(line, value.to_string(), "{typed}");
    }
}

#[test]
fn random_expressions_are_never_misfolded_in_silence() {
    let mut misfolded = 0;
    for (typed, value) in expressions() {
        let web = Web::from_text("a.web", format!("{MACROS}@p {typed}")).unwrap();
        let pascal = web.to_pascal(&TangleOptions::default());
        let text = String::from_utf8_lossy(&pascal.program);
        assert!(!pascal.diagnostics.iter().any(Diagnostic::is_error), "{typed}");
        if evaluate(&text).is_some_and(|folded| folded != value) {
            assert!(!pascal.diagnostics.is_empty(), "{typed}\n{text}");
            misfolded += 1;
        }
    }
    assert!(misfolded > 0, "no expression tests the warning");
}
