//! Checks the formulas in Markdown. They are copied into the TeX, so they must not run any other
//! command.

use super::{TexWriter, escape};
use crate::document::Formula;

impl TexWriter<'_> {
    pub(super) fn formula(&mut self, formula: &Formula, may_display: bool) {
        let dollars = if formula.is_display && may_display { "$$" } else { "$" };
        let formula = formula.source.as_str();
        if is_safe(formula) {
            let words: Vec<_> = formula.split_ascii_whitespace().collect();
            self.out.put([dollars, &words.join(" "), " ", dollars].concat());
        } else {
            escape::in_typewriter(&mut self.out, [dollars, formula, dollars].concat().as_bytes());
        }
    }
}

/// Whether a formula can do nothing but show itself: its braces pair up, and it uses only
/// commands that are known to be mathematics.
fn is_safe(formula: &str) -> bool {
    let mut depth = 0_usize;
    let mut rest = formula;
    while let Some(character) = rest.chars().next() {
        rest = &rest[character.len_utf8()..];
        match character {
            '{' => depth += 1,
            '}' if depth > 0 => depth -= 1,
            '^' if rest.starts_with('^') => return false,
            '}' | '$' | '#' | '%' | '&' => return false,
            '\\' if rest.starts_with([',', ';', '!', ' ', '{', '}', '|', '#', '%', '_']) => {
                rest = &rest[1..];
            }
            '\\' => {
                let length = rest.bytes().take_while(u8::is_ascii_alphabetic).count();
                if !COMMANDS.split_whitespace().any(|command| command == &rest[..length]) {
                    return false;
                }
                rest = &rest[length..];
            }
            _ if character.is_control() && !character.is_ascii_whitespace() => return false,
            _ => {}
        }
    }
    depth == 0 && !formula.trim().is_empty()
}

/// Plain TeX's, and those that `markdown.tex` adds.
const COMMANDS: &str = "
    alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi
    rho sigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi
    Psi Omega aleph ell infty partial nabla emptyset forall exists neg lnot top bot prime angle
    pm mp times div cdot ast star circ bullet cap cup vee wedge lor land setminus oplus ominus
    otimes odot bmod pmod le leq ge geq ne neq ll gg equiv sim simeq approx cong propto prec succ
    preceq succeq subset supset subseteq supseteq in notin ni mid parallel perp vdash models not
    to gets leftarrow rightarrow leftrightarrow Leftarrow Rightarrow Leftrightarrow longleftarrow
    longrightarrow Longleftarrow Longrightarrow iff mapsto uparrow downarrow
    sum prod int oint bigcap bigcup bigvee bigwedge bigoplus limits nolimits sqrt over atop choose
    frac binom arccos arcsin arctan cos cosh cot deg det dim exp gcd inf ker lg lim ln log max min
    Pr sin sinh sup tan tanh operatorname left right big Big bigg Bigg bigl bigr Bigl Bigr biggl
    biggr langle rangle lceil rceil lfloor rfloor lbrace rbrace vert Vert backslash colon
    dots ldots cdots vdots ddots quad qquad hat widehat tilde widetilde bar vec dot ddot overline
    underline overbrace underbrace displaystyle textstyle scriptstyle rm it bf tt cal hbox text
    mathrm mathit mathbf mathtt mathcal mathbb";
