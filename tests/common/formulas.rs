//! Formulas for the tests of both writers.

use fastrand::Rng;

/// The 200 of `formulas.txt`, with their dollar signs.
pub fn samples() -> Vec<&'static str> {
    include_str!("formulas.txt").lines().filter(|line| line.starts_with('$')).collect()
}

/// Those of the samples that are shown as source.
pub const UNREAD: [&str; 3] = [r"`\sideset`", "`CD`", r"`\Set`"];

/// A web with each of the formulas in a section of its own.
pub fn web_of(formulas: &[impl AsRef<str>]) -> String {
    let section = |formula: &str| format!("@ {}\n", formula.replace('@', "@@"));
    formulas.iter().fold("@l rust\n".to_owned(), |web, formula| web + &section(formula.as_ref()))
}

/// A sample with a few of its pieces dropped, or with pieces of others put in.
pub fn mutated(rng: &mut Rng) -> String {
    const ODD: &str = r#"{ } ^ _ ' & \\ # #1 % ~ é ° 漢 " < ^^M \not \limits \middle| \over \rm \tag{1}
        \hline \left. \right. \sqrt[ \def\a \let \color{#12é45} \kern \char \hbox \input \text{<b>}
        \displaystyle \boldsymbol \mathbb \mathop \hat \end \par \raise1pt \mathtt \overset"#;
    let samples = samples();
    let mut pieces = || -> Vec<&str> {
        let sample = samples[rng.usize(..samples.len())].trim_matches('$');
        sample.split_inclusive([' ', '^', '_', '=', '(', ')']).collect()
    };
    let (mut formula, mut others) = (pieces(), pieces());
    others.extend(ODD.split_whitespace());
    for _ in 0..rng.usize(1..4) {
        let at = rng.usize(..formula.len());
        match rng.u8(..3) {
            0 => formula[at] = "",
            _ => drop(formula.splice(at..at, [others[rng.usize(..others.len())], " "])),
        }
    }
    // A fence holds a formula even if its braces do not pair up.
    format!("Here:\n```math\n{}\n```", formula.concat())
}
