//! Rewrites a formula as LaTeX that pulldown-latex is known to read rightly, and has it read.
//!
//! Given a web's own text, the crate would drop or misread some of it in silence (it takes the
//! `\right` of `\rightarrow` for the end of a `\left`, and `x_\max` for a limit), could recurse
//! without bound, and could panic. So it gets only commands whose arguments we know, with every
//! argument and script in braces and every length checked. What it lacks, such as `\boxed` or
//! mathematics inside text, is built here and passed through it as a placeholder.

use super::error::{Result, fail, refuse};
use super::events;
use super::macros::is_listed;
use super::rewriter::{ENDS, Rewriter, is_length};
use super::text::{self, ROMAN};
use super::tree::{Accent, AtomClass, Decoration, Face, Node, Row, Switch};

/// The crate's commands that take one formula as an argument, and those that take two.
const UNARY: &str = r"\mathbf \mathrm \mathit \mathsf \mathtt \mathcal \mathbb \mathfrak
    \mathnormal \boldsymbol \acute \bar \breve \check \dot \ddot \grave \hat \tilde \vec \mathring
    \widehat \widetilde \overleftarrow \overrightarrow \overleftrightarrow \underleftarrow
    \underrightarrow \overbrace \underbrace \not";
const BINARY: &str = r"\frac \dfrac \tfrac \cfrac \binom \dbinom \tbinom \overset \underset";

pub(super) fn formula(tokens: &[&str]) -> Result<Row> {
    let mut rewriter = Rewriter::new(tokens);
    let (mut latex, lines) = rewriter.lines("", false)?;
    rewriter.expect_end()?;
    if lines > 1 {
        latex = format!(r"\begin{{gathered}}{latex}\end{{gathered}}");
    }
    let mut row = rewriter.row(&latex)?;
    // A tag ends its line, wherever it is typed.
    row.sort_by_key(|node| matches!(node, Node::Tag(_)));
    Ok(row)
}

impl<'t> Rewriter<'t> {
    /// Atoms with their scripts, up to one of [`ENDS`] or a `$`.
    pub fn list(&mut self) -> Result<String> {
        let (mut latex, mut face) = (String::new(), "");
        while let Some(token) = self.peek().filter(|&it| it != "$" && !is_listed(ENDS, it)) {
            if let Some(fraction) = infix_fraction(token) {
                self.next();
                let denominator = self.nested(Self::list)?;
                return Ok(format!("{fraction}{{{latex}}}{{{face} {denominator}}}"));
            }
            if is_listed(r"\rm \it \bf \sf \tt \cal", token) {
                face = token;
            }
            let mut atom =
                if matches!(token, "^" | "_" | "'") { "{}".into() } else { self.atom()? };
            // The crate allows limits after a placeholder, but not after every operator.
            if matches!(self.peek(), Some("\\limits" | "\\nolimits"))
                && let Some(node) = self.row(&atom)?.pop()
            {
                atom = self.placeholder(node);
            }
            latex += &atom;
            latex += &self.scripts()?;
        }
        Ok(latex)
    }

    /// The limits, primes and scripts after an atom.
    fn scripts(&mut self) -> Result<String> {
        let (mut latex, mut primes) = (String::new(), String::new());
        let (mut below, mut above) = (None, None);
        loop {
            let (script, name) = match self.peek() {
                Some(limits @ ("\\limits" | "\\nolimits")) => {
                    self.next();
                    latex.extend([limits, " "]);
                    continue;
                }
                Some("'") if above.is_none() => {
                    primes.extend(self.next());
                    continue;
                }
                Some("'") => return fail("a prime follows a superscript"),
                Some("_") => (&mut below, "subscript"),
                Some("^") => (&mut above, "superscript"),
                _ => break,
            };
            let sign = self.next().unwrap_or_default();
            if script.replace(self.argument(sign)?).is_some() {
                return fail(format!("double {name}"));
            }
        }
        latex.extend(below.map(|below| format!("_{{{below}}}")));
        if above.is_some() || !primes.is_empty() {
            latex += &format!("^{{{primes}{}}}", above.unwrap_or_default());
        }
        Ok(latex)
    }

    /// What is between a pair of braces, or else one atom.
    fn argument(&mut self, command: &str) -> Result<String> {
        match self.peek() {
            Some("{") => self.braced(Self::list),
            Some(token) if !matches!(token, "^" | "_") && !is_listed(ENDS, token) => {
                self.nested(Self::atom)
            }
            _ => fail(format!("`{command}` lacks an argument")),
        }
    }

    /// A character, a group, or a command with its arguments.
    fn atom(&mut self) -> Result<String> {
        if self.peek() == Some("{") {
            return Ok(format!("{{{}}}", self.braced(Self::list)?));
        }
        Ok(match self.next().unwrap_or_default() {
            "~" => "\\ ".into(),
            "%" => "\\%".into(),
            // The crate would take `1,2` for one number.
            "," => " ,".into(),
            "$" => return fail("unexpected `$`"),
            token if token.starts_with('#') => return fail("unexpected `#`"),
            token if token.contains(char::is_control) => {
                return fail("unexpected control character");
            }
            command if command.starts_with('\\') => match self.build(command)? {
                Some(node) => self.placeholder(node),
                None => self.command(command)?,
            },
            character => character.into(),
        })
    }

    /// One of the crate's commands.
    fn command(&mut self, command: &str) -> Result<String> {
        let argument = |this: &mut Self| this.argument(command);
        Ok(match command {
            "\\substack" => format!("\\substack{{{}}}", self.braced(|it| it.lines("", false))?.0),
            "\\cfrac" if self.optional()?.is_some() => self.command("\\dfrac")?,
            _ if is_listed(UNARY, command) => format!("{command}{{{}}}", argument(self)?),
            _ if is_listed(BINARY, command) => {
                format!("{command}{{{}}}{{{}}}", argument(self)?, argument(self)?)
            }
            "\\sqrt" => {
                let index = self.optional()?.map(|index| Node::Group(AtomClass::Ordinary, index));
                let index = index.map(|index| format!("[{}]", self.placeholder(index)));
                format!("\\sqrt{}{{{}}}", index.unwrap_or_default(), argument(self)?)
            }
            "\\left" => {
                let (left, inside) = (self.delimiter(command)?, self.nested(Self::list)?);
                self.expect("\\right")?;
                format!("\\left{left} {inside}\\right{} ", self.delimiter("\\right")?)
            }
            "\\big" | "\\Big" | "\\bigg" | "\\Bigg" => match self.delimiter(command)? {
                "." => "{}".into(),
                delimiter => format!("{command}{delimiter} "),
            },
            "\\operatorname" => self.operator_name()?,
            "\\genfrac" => self.general_fraction()?,
            "\\begin" => self.nested(Self::environment)?,
            "\\color" => format!("\\color{{{}}}", self.colour(command)?),
            "\\textcolor" => {
                format!("\\textcolor{{{}}}{{{}}}", self.colour(command)?, argument(self)?)
            }
            "\\kern" | "\\mkern" | "\\hskip" | "\\mskip" | "\\hspace" => self.space(command)?,
            "\\dots" => match self.peek().and_then(events::symbol).map(|next| next.class()) {
                Some(AtomClass::Binary | AtomClass::Relation) => "\\cdots ".into(),
                _ => "\\ldots ".into(),
            },
            "\\limits" | "\\nolimits" => return fail(format!("`{command}` follows no operator")),
            "\\hline" => return fail("`\\hline` must begin a row of an environment"),
            _ => match events::symbol(command) {
                None => return refuse(command, "is not a known command"),
                // The crate would take `\rightarrow` for a `\right`.
                Some(arrow) if command.starts_with("\\left") || command.starts_with("\\right") => {
                    self.placeholder(arrow)
                }
                Some(_) => format!("{command} "),
            },
        })
    }

    /// Reads the arguments of a command that the crate lacks. `None` if it is not one of those.
    fn build(&mut self, command: &str) -> Result<Option<Node>> {
        let argument = |this: &mut Self| {
            let latex = this.argument(command)?;
            this.row(&latex)
        };
        if let Some(class) = class(command) {
            return Ok(Some(Node::Group(class, argument(self)?)));
        }
        if let Some(decoration) = decoration(command) {
            return Ok(Some(Node::Decorated(decoration, argument(self)?)));
        }
        if let Some(arrow) = long_arrow(command) {
            let below = self.optional()?.unwrap_or_default();
            return Ok(Some(Node::Arrow { arrow, below, above: argument(self)? }));
        }
        if let Some(font) = text::font(command, ROMAN) {
            return Ok(Some(Node::Group(AtomClass::Ordinary, self.text_argument(command, font)?)));
        }
        Ok(Some(match command {
            "\\mit" => Node::Switch(Switch::Face(Face::Math)),
            "\\dddot" => {
                Node::Accent(Accent { mark: '…', is_wide: false, is_below: false }, argument(self)?)
            }
            "\\middle" => match events::symbol(&format!("\\big{}", self.delimiter(command)?)) {
                Some(Node::Big(delimiter, _)) => Node::Middle(delimiter),
                _ => return fail("`\\middle` lacks a delimiter"),
            },
            "\\tag" => {
                let (open, close) = if self.skip("*") { ("", "") } else { ("(", ")") };
                let mut tag = vec![Node::Space(2.0), Node::Text(open.into(), ROMAN)];
                tag.extend(self.text_argument(command, ROMAN)?);
                tag.push(Node::Text(close.into(), ROMAN));
                Node::Tag(tag)
            }
            _ => return Ok(None),
        }))
    }

    /// The rest of `\operatorname{tr}`, as an operator that `\limits` may follow.
    fn operator_name(&mut self) -> Result<String> {
        let limits = if self.skip("*") { "" } else { "\\nolimits " };
        let name = self.argument("\\operatorname")?;
        let mut name = self.row(&format!("\\rm {name}"))?;
        for node in &mut name {
            if let Node::Symbol('−', _) = node {
                *node = Node::Text("-".into(), ROMAN);
            }
        }
        Ok(self.placeholder(Node::Group(AtomClass::Operator, name)) + limits)
    }

    /// The rest of `\genfrac{(}{)}{0pt}{0}{a}{b}`.
    fn general_fraction(&mut self) -> Result<String> {
        let mut latex = String::from("\\genfrac");
        for _ in ["left", "right"] {
            latex += match self.raw_argument("\\genfrac")? {
                [] | ["."] => "{}",
                [token] => as_delimiter(token, "\\genfrac")?,
                _ => return fail("`\\genfrac` lacks a delimiter"),
            };
        }
        latex += &format!("{{{}}}{{{}}}", self.word("\\genfrac")?, self.word("\\genfrac")?);
        for _ in ["numerator", "denominator"] {
            latex += &format!("{{{}}}", self.argument("\\genfrac")?);
        }
        Ok(latex)
    }

    /// The rest of `\kern2pt` or `\hspace{1em}`. Glue and registers are left to plain TeX.
    fn space(&mut self, command: &str) -> Result<String> {
        self.skip("*");
        let length = if self.peek() == Some("{") {
            self.word(command)?
        } else {
            let is_unit = |token: &&str| token.contains(char::is_alphabetic);
            let end = self.rest.iter().position(is_unit).map_or(0, |unit| unit + 2);
            let (length, rest) = self.rest.split_at_checked(end).unwrap_or((&[], self.rest));
            self.rest = rest;
            length.concat()
        };
        self.peek();
        let is_glue = matches!(self.rest, ["p", "l", "u", "s", ..] | ["m", "i", "n", "u", "s", ..]);
        match is_length(&length) && !is_glue {
            true => Ok(format!("\\kern{{{length}}}")),
            false => refuse(command, "lacks a length"),
        }
    }

    fn colour(&mut self, command: &str) -> Result<String> {
        let name = self.word(command)?;
        match events::symbol(&format!("\\color{{{name}}}")) {
            Some(_) => Ok(name),
            None => fail(format!("`{name}` is neither the name of a colour nor `#RRGGBB`")),
        }
    }

    fn delimiter(&mut self, command: &str) -> Result<&'t str> {
        as_delimiter(self.next().unwrap_or_default(), command)
    }

    /// An argument in brackets.
    fn optional(&mut self) -> Result<Option<Row>> {
        if !self.skip("[") {
            return Ok(None);
        }
        let inside = self.until("]")?;
        let latex = self.inside(inside, Self::list)?;
        self.row(&latex).map(Some)
    }
}

fn as_delimiter<'t>(token: &'t str, command: &str) -> Result<&'t str> {
    match token {
        "<" | "\\lt" => Ok("\\langle"),
        ">" | "\\gt" => Ok("\\rangle"),
        "." => Ok(token),
        _ if token != "%" && events::symbol(&format!("\\big{token}")).is_some() => Ok(token),
        _ => fail(format!("`{command}` lacks a delimiter")),
    }
}

fn infix_fraction(command: &str) -> Option<&'static str> {
    Some(match command {
        "\\over" => r"\frac",
        "\\choose" => r"\binom",
        "\\atop" => r"\genfrac{}{}{0pt}{}",
        "\\brack" => r"\genfrac[]{0pt}{}",
        "\\brace" => r"\genfrac\{\}{0pt}{}",
        _ => return None,
    })
}

fn class(command: &str) -> Option<AtomClass> {
    Some(match command {
        "\\mathord" => AtomClass::Ordinary,
        "\\mathop" => AtomClass::Operator,
        "\\mathbin" => AtomClass::Binary,
        "\\mathrel" => AtomClass::Relation,
        "\\mathopen" => AtomClass::Open,
        "\\mathclose" => AtomClass::Close,
        "\\mathpunct" => AtomClass::Punctuation,
        "\\mathinner" => AtomClass::Inner,
        _ => return None,
    })
}

fn decoration(command: &str) -> Option<Decoration> {
    Some(match command {
        "\\overline" => Decoration::Overline,
        "\\underline" => Decoration::Underline,
        "\\boxed" => Decoration::Boxed,
        "\\cancel" | "\\bcancel" | "\\xcancel" => Decoration::Cancelled,
        "\\phantom" => Decoration::Phantom,
        "\\vphantom" => Decoration::Strut,
        "\\hphantom" => Decoration::Blank,
        _ => return None,
    })
}

fn long_arrow(command: &str) -> Option<char> {
    Some(match command.strip_prefix("\\x")? {
        "rightarrow" => '→',
        "leftarrow" => '←',
        "leftrightarrow" => '↔',
        "Rightarrow" => '⇒',
        "Leftarrow" => '⇐',
        "Leftrightarrow" => '⇔',
        "mapsto" => '↦',
        "hookrightarrow" => '↪',
        "rightleftharpoons" => '⇌',
        _ => return None,
    })
}
