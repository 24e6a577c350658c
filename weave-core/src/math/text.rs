//! Reads the text inside a formula. pulldown-latex would show it as typed, commands and all.

use super::error::{Error, Result, fail, refuse};
use super::events;
use super::macros::is_listed;
use super::rewriter::{ENDS, Rewriter};
use super::tree::{AtomClass, Face, Font, Node, Row, Switch};

/// Plain TeX's accents and letters for text. Outside text, they are more likely undefined macros.
const ACCENTS: &str = r#"\' \` \" \u \v \c \d \b \t \i \j \l \o"#;

pub(super) const ROMAN: Font = Font { face: Face::Roman, is_bold: false };

/// The font in which a command such as `\textbf` sets its argument, inside text in `outer`.
pub(super) fn font(command: &str, outer: Font) -> Option<Font> {
    let face = match command {
        "\\text" | "\\hbox" => outer.face,
        "\\textbf" => return Some(Font { is_bold: true, ..outer }),
        "\\textrm" => Face::Roman,
        "\\textit" => Face::Italic,
        "\\textsf" => Face::Sans,
        "\\texttt" => Face::Typewriter,
        "\\textsc" => Face::SmallCaps,
        _ => return None,
    };
    Some(Font { face, ..outer })
}

impl Rewriter<'_> {
    pub fn text_argument(&mut self, command: &str, font: Font) -> Result<Row> {
        // `\hbox to 2cm`
        if command == "\\hbox" && self.peek() != Some("{") {
            return refuse(command, "lacks an argument");
        }
        let tokens = self.raw_argument(command)?;
        self.inside(tokens, |this| this.text(font, ""))
    }

    /// The condition in a line of `\cases`, as a placeholder.
    pub fn text_cell(&mut self) -> Result<String> {
        self.peek();
        let text = self.text(ROMAN, ENDS)?;
        Ok(self.placeholder(Node::Group(AtomClass::Ordinary, text)))
    }

    /// Reads text up to one of the tokens in `ends`, or to the last token.
    fn text(&mut self, mut font: Font, ends: &str) -> Result<Row> {
        let mut row = Row::new();
        while let [token, rest @ ..] = self.rest
            && !is_listed(ends, token)
        {
            self.rest = rest;
            let characters = match *token {
                "{" => {
                    let group = self.until("}")?;
                    row.extend(self.inside(group, |this| this.text(font, ""))?);
                    continue;
                }
                "$" | "\\(" => {
                    let math = self.until(if *token == "$" { "$" } else { "\\)" })?;
                    let latex = self.inside(math, Self::list)?;
                    row.push(Node::Group(AtomClass::Ordinary, self.row(&latex)?));
                    continue;
                }
                "~" | "\\ " => " ",
                "\\/" => "",
                "\\textbackslash" => "\\",
                "\\textunderscore" => "_",
                "\\{" | "\\}" | "\\_" | "\\%" | "\\$" | "\\&" | "\\#" => &token[1..],
                _ if token.contains(char::is_control) => {
                    return fail("unexpected control character");
                }
                accent if is_listed(ACCENTS, accent) => return Err(Error::PlainTex(accent.into())),
                command if command.starts_with('\\') => {
                    if let Some(inner) = self::font(command, font) {
                        row.extend(self.text_argument(command, inner)?);
                        continue;
                    }
                    match events::symbol(command) {
                        Some(Node::Switch(Switch::Face(face))) if face != Face::Script => {
                            font = Font { face, is_bold: false }
                        }
                        Some(Node::Symbol(c, _)) => row.push(Node::Symbol(c, AtomClass::Ordinary)),
                        Some(space @ Node::Space(_)) => row.push(space),
                        _ => return refuse(command, "cannot be used in text"),
                    }
                    continue;
                }
                character => character,
            };
            match row.last_mut() {
                Some(Node::Text(text, same)) if *same == font => text.push_str(characters),
                _ => row.push(Node::Text(characters.into(), font)),
            }
        }
        Ok(row)
    }
}
