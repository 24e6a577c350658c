//! The formulas of Markdown, as plain TeX for the macros of `math.tex`.
//!
//! Every command comes from a literal here or in `symbols.rs`, so a formula cannot run one of the
//! web's choosing.

use super::lines::LineBuffer;
use super::{TexWriter, escape, symbols};
use crate::document::Formula;
use crate::math::{
    Accent, Alignment, AtomClass, Context, Decoration, Face, Font, Node, Reading, Scripts, Style,
    Switch, Table,
};

/// How deep rows may nest. Each opens up to five of TeX's 255 groups, and Markdown needs some too.
const MAX_DEPTH: usize = 40;

/// Bytes in the TeX of one row. TeX keeps a copy for each macro whose argument it is in.
const MAX_BYTES: usize = 256 << 10;

/// The height of a formula's tables together, in ems. TeX cannot ship a page of over 1,638.
const MAX_HEIGHT: f32 = 500.0;

/// TeX, or the reason why there is none.
type Tex = Result<String, String>;

impl TexWriter<'_> {
    pub(super) fn formula(&mut self, formula: &Formula, may_display: bool) {
        let tex = match &formula.reading {
            Reading::Tree(row) if row.is_empty() => return,
            Reading::Tree(row) => {
                let mut setter =
                    Setter { source: &formula.source, depth: 0, height: 0.0, is_measuring: false };
                setter.row(row, Context::new(formula.is_display)).map_err(Some)
            }
            Reading::PlainTex { command, .. } => {
                Err(Some(format!("Markdown cannot run `{command}` in TeX")))
            }
            // That has been reported.
            Reading::Unreadable => Err(None),
        };
        match (tex, formula.is_display) {
            (Ok(tex), true) if may_display => self.out.put(format!("$${tex} $$")),
            (Ok(tex), true) => self.out.put(format!("$\\displaystyle {tex} $")),
            (Ok(tex), false) => self.out.put(format!("${tex} $")),
            (Err(reason), _) => {
                escape::in_typewriter(&mut self.out, formula.as_typed().as_bytes());
                let warning = reason.map(|reason| formula.warning(self.document.web, &reason));
                self.unset_formulas.extend(warning.map(|warning| (formula.place.start, warning)));
            }
        }
    }
}

/// Writes one formula. The TeX of a node is one atom, which a script may follow.
struct Setter<'f> {
    source: &'f str,
    depth: usize,
    /// Of its tables so far, in ems.
    height: f32,
    /// It is writing an unseen copy of a row, to measure it for a `\middle`.
    is_measuring: bool,
}

impl Setter<'_> {
    fn row(&mut self, nodes: &[Node], context: Context) -> Tex {
        self.row_with(nodes, context, "")
    }

    /// `strut` is as tall as a `\middle` in the row must be.
    fn row_with(&mut self, nodes: &[Node], mut context: Context, strut: &str) -> Tex {
        self.depth += 1;
        let mut tex = String::new();
        for node in nodes {
            if let Node::Switch(switch) = node {
                context.apply(*switch);
            }
            tex += &match node {
                Node::Middle(c) => {
                    let middle = delimiter(Some(*c))?;
                    format!("{{\\nulldelimiterspace0pt\\left{middle}{strut}\\right.}}")
                }
                _ => self.node(node, context)?,
            };
            if self.depth > MAX_DEPTH || tex.len() > MAX_BYTES || self.height > MAX_HEIGHT {
                return Err("it is too large for TeX".into());
            }
        }
        self.depth -= 1;
        Ok(tex)
    }

    fn node(&mut self, node: &Node, context: Context) -> Tex {
        let style = style(context.style);
        Ok(match node {
            Node::Letters(text) | Node::Number(text) => alphanumerics(text, context)?,
            Node::Symbol(c, class) => self.symbol(*c, *class, context)?,
            Node::Negated(c, class) => in_class(
                *class,
                &format!("\\not\\mathrel{{{}}}", self.symbol(*c, *class, context)?),
            ),
            Node::Text(text, font) => words(text, *font, context.style),
            Node::Space(ems) => format!("\\mkern{:.0}mu ", ems * 18.0),
            Node::Switch(Switch::Style(_)) => style.into(),
            Node::Switch(_) => String::new(),
            Node::Middle(c) => format!("\\big{}", delimiter(Some(*c))?),
            Node::Group(AtomClass::Operator, nodes) => {
                format!("\\op{{{}}}", self.row(nodes, context)?)
            }
            Node::Group(class, nodes) => in_class(*class, &self.row(nodes, context)?),
            Node::Tag(nodes) => self.row(nodes, context)?,
            Node::Scripts(scripts) => self.scripts(scripts, context)?,
            Node::Accent(accent, base) => self::accent(*accent, &self.row(base, context)?, style)?,
            Node::Decorated(decoration, nodes) => {
                let inside = self.row(nodes, context)?;
                match decoration {
                    Decoration::Overline => format!("\\overline{{{inside}}}"),
                    Decoration::Underline => format!("\\underline{{{inside}}}"),
                    Decoration::Boxed => format!("{{\\boxed{style}{{{inside}}}}}"),
                    Decoration::Cancelled => format!("{{\\cancelled{style}{{{inside}}}}}"),
                    Decoration::Blank => format!("{{\\unseen{style}0{{{inside}}}}}"),
                    Decoration::Phantom => format!("{{\\unseen{style}1{{{inside}}}}}"),
                    Decoration::Strut => format!("{{\\unseen{style}2{{{inside}}}}}"),
                }
            }
            Node::Fraction { numerator, denominator, has_rule } => {
                let above = self.row(numerator, context.in_fraction())?;
                let below = self.row(denominator, context.in_fraction())?;
                format!("{{{above}{} {below}}}", if *has_rule { "\\over" } else { "\\atop" })
            }
            Node::Root { radicand, index: None } => {
                format!("\\sqrt{{{}}}", self.row(radicand, context)?)
            }
            Node::Root { radicand, index: Some(index) } => {
                let index = self.row(index, context.in_style(Style::ScriptScript))?;
                format!("{{\\nthroot{style}{{{index}}}{{{}}}}}", self.row(radicand, context)?)
            }
            Node::Fenced(left, nodes, right) => {
                let mut strut = String::new();
                if !self.is_measuring && nodes.iter().any(|node| matches!(node, Node::Middle(_))) {
                    self.is_measuring = true;
                    strut = format!("\\unseen{style}2{{{}}}", self.row(nodes, context)?);
                    self.is_measuring = false;
                }
                let inside = self.row_with(nodes, context, &strut)?;
                // Plain TeX makes a double bracket of two single ones.
                match (left, right) {
                    (Some('⟦'), Some('⟧')) => {
                        format!("\\left[\\!\\!\\left[{inside}\\right]\\!\\!\\right]")
                    }
                    _ => {
                        format!("\\left{}{inside}\\right{}", delimiter(*left)?, delimiter(*right)?)
                    }
                }
            }
            Node::Big(c, size) => {
                let command = ["\\big", "\\Big", "\\bigg", "\\Bigg"][usize::from(size - 1)];
                format!("{command}{}", delimiter(Some(*c))?)
            }
            Node::Arrow { arrow, above, below } => {
                let fill = match arrow_fill(*arrow) {
                    Some(fill) => fill.into(),
                    None => {
                        let arrow = self.symbol(*arrow, AtomClass::Relation, context)?;
                        format!("\\hfil${arrow}$\\hfil")
                    }
                };
                let labels = context.in_script();
                let (above, below) = (self.row(above, labels)?, self.row(below, labels)?);
                format!("\\longarrow{}{{{fill}}}{{{above}}}{{{below}}}", self::style(labels.style))
            }
            Node::Table(table) => self.table(table, context)?,
        })
    }

    fn symbol(&self, c: char, class: AtomClass, context: Context) -> Tex {
        let font = context.font;
        let tex = match (symbols::plain(c), symbols::ams(c)) {
            // Greek capitals follow the alphabet, as letters do.
            (Some(name), _) if matches!(c, 'Α'..='Ω') && font.face < Face::Script => {
                return in_face(&format!("{name} "), context);
            }
            (Some(name), _) if matches!(c, '|' | '‖') && class != AtomClass::Ordinary => {
                in_class(class, name)
            }
            // The space keeps the letters that follow out of the command's name.
            (Some(name), _) if name.ends_with(char::is_alphabetic) => {
                format!("{name} ")
            }
            (Some(name), _) => name.into(),
            (_, Some(glyph)) => in_class(class, &glyph),
            // A typed character is set as in prose, where a box stands for what TeX lacks.
            _ if self.source.contains(c) => {
                let font = Font { face: Face::Roman, ..font };
                return Ok(in_class(class, &words(&c.to_string(), font, context.style)));
            }
            _ => return Err(format!("TeX's fonts have no `{c}`")),
        };
        Ok(match font.is_bold && class != AtomClass::Operator {
            true => in_class(class, &format!("\\bolded{}{{{tex}}}", style(context.style))),
            false => tex,
        })
    }

    fn scripts(&mut self, scripts: &Scripts, context: Context) -> Tex {
        let (base, class) = (self.node(&scripts.base, context)?, scripts.base.class());
        let mut tex = String::new();
        for (sign, script) in [('_', &scripts.below), ('^', &scripts.above)] {
            if let Some(nodes) = script {
                let script = self.row(nodes, context.in_script())?;
                tex += &if script.len() == 1 {
                    format!("{sign}{script}")
                } else {
                    format!("{sign}{{{script}}}")
                };
            }
        }
        // The kern keeps TeX from taking a script in the base for a double one.
        let base = if base.contains(['^', '_']) || matches!(scripts.base, Node::Arrow { .. }) {
            in_class(class, &format!("\\kern0pt {base}"))
        } else {
            base
        };
        Ok(match (context.stacks(scripts.limits), class) {
            (true, AtomClass::Operator) => format!("{base}\\limits{tex}"),
            (true, _) => in_class(class, &format!("\\op{{{base}}}\\limits{tex}")),
            (false, AtomClass::Operator) => format!("{base}\\nolimits{tex}"),
            (false, _) => base + &tex,
        })
    }

    fn table(&mut self, table: &Table, context: Context) -> Tex {
        const RULE: &str = "\\noalign{\\hrule}";
        // The least height of a row and the space above and below it, in ems.
        let (strut, margin) = match table.style {
            Style::Display => (0.8, 0.2),
            Style::Text => (0.75, 0.15),
            _ => (0.45, 0.05),
        };
        let (style, mut tex) = (style(table.style), String::new());
        for row in &table.rows {
            self.height += 1.5 + row.space_below.abs();
            let below = margin + row.space_below;
            let mut cells = Vec::new();
            for (nodes, column) in row.cells.iter().zip(&table.columns) {
                let inside = self.row(nodes, context.in_style(table.style))?;
                let rule = if column.has_rule_left { "\\vrule" } else { "" };
                let fill = |side| if column.alignment == side { "" } else { "\\hfil" };
                let (left, right) = column.padding;
                cells.push(format!(
                    "{rule}\\kern{left}em{}\\gridcell{style}{{{strut}em}}{{{margin}em}}\
                     {{{below:.2}em}}{{{inside}}}{}\\kern{right}em",
                    fill(Alignment::Left),
                    fill(Alignment::Right),
                ));
            }
            tex += if row.has_rule_above { RULE } else { "" };
            tex += &cells.join("&");
            tex += if table.has_rule_right { "\\vrule\\cr" } else { "\\cr" };
        }
        Ok(format!("\\grid{{{tex}{}}}", if table.has_rule_below { RULE } else { "" }))
    }
}

fn alphanumerics(text: &str, context: Context) -> Tex {
    let one = |c: char| match (context.font.face, c) {
        (Face::Script, 'a'..='z') => Err(format!("TeX's fonts have no script `{c}`")),
        (Face::Script | Face::Blackboard, 'A'..='Z') => in_face(&c.to_string(), context),
        (Face::Blackboard, 'k') => Ok("\\msbm{7C}".into()),
        (Face::Blackboard, '1') => Ok("{\\rm1\\mkern-4.5mu l}".into()),
        (Face::Blackboard, 'a'..='z' | '0'..='9') => Ok(format!("{{\\doubled {c}}}")),
        _ => Ok(c.to_string()),
    };
    match context.font.face {
        Face::Script | Face::Blackboard => text.chars().map(one).collect(),
        _ => in_face(text, context),
    }
}

fn in_face(tex: &str, context: Context) -> Tex {
    let Font { face, is_bold } = context.font;
    let tex = match face {
        Face::Math => tex.into(),
        _ => format!("{{{} {tex}}}", family(context.font)),
    };
    Ok(match is_bold && matches!(face, Face::Math | Face::Script) {
        true => format!("\\bolded{}{{{tex}}}", style(context.style)),
        false => tex,
    })
}

fn family(font: Font) -> &'static str {
    match (font.face, font.is_bold) {
        (Face::Math | Face::Roman, false) => "\\rm",
        (Face::Math | Face::Roman, true) | (Face::Bold, _) => "\\bf",
        (Face::Italic, false) => "\\mathit",
        (Face::Italic, true) => "\\mathbfit",
        (Face::Sans, false) => "\\mathsf",
        (Face::Sans, true) => "\\mathbfsf",
        (Face::Fraktur, false) => "\\mathfrak",
        (Face::Fraktur, true) => "\\mathbffrak",
        (Face::Typewriter, _) => "\\mathtt",
        (Face::SmallCaps, _) => "\\mathsc",
        (Face::Script, _) => "\\cal",
        (Face::Blackboard, _) => "\\mathbb",
    }
}

fn words(text: &str, font: Font, style: Style) -> String {
    let mut out = LineBuffer::default();
    match font.face {
        Face::Typewriter => escape::typed(&mut out, text.as_bytes()),
        _ => escape::roman(&mut out, text.as_bytes()),
    }
    let size = match style {
        Style::Display | Style::Text => "\\textfont",
        Style::Script => "\\scriptfont",
        Style::ScriptScript => "\\scriptscriptfont",
    };
    format!("\\words{}{size}{{{}}}", family(font), String::from_utf8_lossy(out.written()))
}

fn accent(accent: Accent, base: &str, style: &str) -> Tex {
    let command = match (accent.mark, accent.is_wide) {
        ('^', false) => "\\hat",
        ('^', true) => "\\widehat",
        ('~', false) => "\\tilde",
        ('~', true) => "\\widetilde",
        ('→', false) => "\\vec",
        ('‾', _) => "\\bar",
        ('´', _) => "\\acute",
        ('`', _) => "\\grave",
        ('˘', _) => "\\breve",
        ('ˇ', _) => "\\check",
        ('˙', _) => "\\dot",
        ('¨', _) => "\\ddot",
        ('˚', _) => "\\mathaccent23",
        ('⏞', _) => return Ok(format!("{{\\overbrace{{{style}{base}}}}}")),
        ('⏟', _) => return Ok(format!("{{\\underbrace{{{style}{base}}}}}")),
        (mark, _) => {
            let fill = arrow_fill(mark).unwrap_or("\\threedots");
            let side = if accent.is_below { "\\markunder" } else { "\\markover" };
            return Ok(format!("{{{side}{style}{fill}{{{base}}}}}"));
        }
    };
    Ok(format!("{command}{{{base}}}"))
}

fn arrow_fill(arrow: char) -> Option<&'static str> {
    match arrow {
        '→' => Some("\\rightarrowfill"),
        '←' => Some("\\leftarrowfill"),
        '↔' => Some("\\leftrightarrowfill"),
        _ => None,
    }
}

fn delimiter(c: Option<char>) -> Tex {
    match c.map(|c| (c, symbols::plain(c))) {
        None => Ok(".".into()),
        Some((c, Some(name))) if "()[]{}⟨⟩⌊⌋⌈⌉|‖/\\↑↓↕⇑⇓⇕".contains(c) => {
            Ok(format!("{name} "))
        }
        Some((c, _)) => Err(format!("TeX's fonts have no large `{c}`")),
    }
}

fn in_class(class: AtomClass, tex: &str) -> String {
    let command = match class {
        AtomClass::Ordinary | AtomClass::Glue => "",
        AtomClass::Operator => "\\mathop",
        AtomClass::Binary => "\\mathbin",
        AtomClass::Relation => "\\mathrel",
        AtomClass::Open => "\\mathopen",
        AtomClass::Close => "\\mathclose",
        AtomClass::Punctuation => "\\mathpunct",
        AtomClass::Inner => "\\mathinner",
    };
    format!("{command}{{{tex}}}")
}

fn style(style: Style) -> &'static str {
    match style {
        Style::Display => "\\displaystyle ",
        Style::Text => "\\textstyle ",
        Style::Script => "\\scriptstyle ",
        Style::ScriptScript => "\\scriptscriptstyle ",
    }
}
