//! The formulas of Markdown, as MathML.
//!
//! It keeps to MathML Core, which is all that Chromium has: fonts, rules and the alignment of cells
//! come from `math.css`. As in TeX prose, we do the spacing ourselves, by class.

use super::HtmlWriter;
use super::markup::{Html, html, put};
use super::tex_interpreter::{Fragment, FragmentKind, spacing};
use crate::document::Formula;
use crate::math::{
    Accent, Alignment, AtomClass, Context, Decoration, Face, Font, Node, Reading, Scripts, Style,
    Table,
};

/// An inline formula with more nodes than this may break after a relation or an operator.
const UNBROKEN_NODES: usize = 12;

impl HtmlWriter<'_> {
    pub(super) fn formula(&mut self, formula: &Formula) -> Html {
        if self.problems.is_too_large {
            return Html::default();
        }
        let converted = match &formula.reading {
            Reading::Tree(row) => Some(mathml(row, formula.is_display)),
            Reading::PlainTex { tex, .. } => self.plain_tex(tex, formula),
            Reading::Unreadable => None,
        };
        let html = converted.unwrap_or_else(|| {
            let source = html!("<code class=\"raw\">{}</code>", formula.as_typed());
            if formula.is_display {
                html!("<div class=\"display\">{}</div>", source)
            } else {
                source
            }
        });
        self.problems.count_phrase(&html, formula.place);
        html
    }

    /// Runs a formula through the interpreter, and warns unless it converts all of it.
    fn plain_tex(&mut self, tex: &str, formula: &Formula) -> Option<Html> {
        let (dollars, kind) = if formula.is_display {
            ("$$", FragmentKind::Block)
        } else {
            ("$", FragmentKind::Inline)
        };
        let mut fragment = Fragment::default();
        fragment.push_text(&format!("{dollars}{tex} {dollars}"));
        let set = self.tex.typeset(fragment, kind);
        if let Some((overflow, _)) = set.overflow {
            self.problems.overflow(overflow, self.document.web.source.place(formula.place));
        }
        let Some((command, _)) = set.unconverted.first() else { return Some(set.body) };
        let reason = format!("`{command}` cannot be used in a formula of plain TeX");
        self.problems.warn(formula.warning(self.document.web, &reason));
        None
    }
}

fn mathml(nodes: &[Node], is_display: bool) -> Html {
    let context = Context::new(is_display);
    if nodes.is_empty() {
        return Html::default();
    }
    if is_display {
        let row = row(nodes, context);
        return html!("<div class=\"display\"><math display=\"block\">{}</math></div>", row);
    }
    // Browsers do not break a formula, so a long one is written as several.
    let mut html = html!("<math>");
    for (element, may_break) in elements(nodes, context) {
        html.push(&element);
        if may_break && nodes.len() > UNBROKEN_NODES {
            put!(html, "</math><wbr><math>");
        }
    }
    html!("{}</math>", html)
}

/// The nodes as one element.
fn row(nodes: &[Node], context: Context) -> Html {
    html!("<mrow>{}</mrow>", contents(nodes, context))
}

fn contents(nodes: &[Node], context: Context) -> Html {
    elements(nodes, context).map(|(element, _)| element).collect()
}

/// Each node with the space after it, and whether a line may end there.
fn elements(nodes: &[Node], outer: Context) -> impl Iterator<Item = (Html, bool)> {
    let gaps = spacing::gaps(nodes.iter().map(Node::class), outer.style >= Style::Script);
    let mut context = outer;
    nodes.iter().zip(gaps).map(move |(node, gap)| {
        if let Node::Switch(switch) = node {
            context.apply(*switch);
            return (Html::default(), false);
        }
        let mut html = element(node, context);
        if context.style != outer.style {
            html = html!("<mrow{}>{}</mrow>", style_attributes(context.style), html);
        }
        if let Some(color) = context.color.filter(|_| context.color != outer.color) {
            let color: String = color.iter().map(|channel| format!("{channel:02x}")).collect();
            html = html!("<mrow class=\"tinted\" style=\"--tint:#{}\">{}</mrow>", color, html);
        }
        if gap > 0 {
            html.push(&space(gap as f32 / 18.0));
        }
        (html, gap > 0 && node.class().may_end_line())
    })
}

/// One element, or for letters in math italic, one for each.
fn element(node: &Node, context: Context) -> Html {
    let font = context.font;
    match node {
        Node::Letters(letters) if font.face == Face::Math => {
            letters.chars().map(|letter| html!("<mi{}>{}</mi>", font_class(font), letter)).collect()
        }
        Node::Letters(letters) => match font.face {
            Face::Script | Face::Fraktur | Face::Blackboard => in_alphabet(letters, font),
            _ => html!("<mi mathvariant=\"normal\"{}>{}</mi>", font_class(font), letters),
        },
        Node::Number(digits) if font.face == Face::Blackboard => in_alphabet(digits, font),
        Node::Number(digits) => html!("<mn{}>{}</mn>", font_class(font), digits),
        Node::Symbol(c, class) => symbol(*c, *class, font),
        Node::Negated(c, _) => operator(&negated(*c), font),
        Node::Text(text, font) => {
            // MathML drops the spaces at the ends of an element.
            let mut text = text.replace(' ', "\u{A0}");
            if font.face != Face::Typewriter {
                let ligatures = [("---", "—"), ("--", "–"), ("``", "“"), ("''", "”"), ("'", "’")];
                text = ligatures.iter().fold(text, |text, (typed, set)| text.replace(typed, set));
            }
            html!("<mtext{}>{}</mtext>", font_class(*font), text)
        }
        Node::Space(ems) => space(*ems),
        Node::Switch(_) => Html::default(),
        Node::Group(_, nodes) | Node::Tag(nodes) => row(nodes, context),
        Node::Scripts(scripts) => self::scripts(scripts, context),
        Node::Accent(accent, base) => self::accent(*accent, row(base, context)),
        Node::Decorated(decoration, nodes) => decorated(*decoration, contents(nodes, context)),
        Node::Fraction { numerator, denominator, has_rule } => {
            let rule = Html::literal(if *has_rule { "" } else { " linethickness=\"0\"" });
            let [above, below] = [numerator, denominator].map(|it| row(it, context.in_fraction()));
            html!("<mfrac{}>{}{}</mfrac>", rule, above, below)
        }
        Node::Root { radicand, index: None } => {
            html!("<msqrt>{}</msqrt>", contents(radicand, context))
        }
        Node::Root { radicand, index: Some(index) } => {
            let index = row(index, context.in_style(Style::ScriptScript));
            html!("<mroot>{}{}</mroot>", row(radicand, context), index)
        }
        Node::Fenced(left, nodes, right) => {
            let [left, right] = [left, right].map(|it| it.map(|c| fence(c, Html::default())));
            let inside = contents(nodes, context);
            html!(
                "<mrow>{}{}{}</mrow>",
                left.unwrap_or_default(),
                inside,
                right.unwrap_or_default()
            )
        }
        Node::Middle(c) => fence(*c, Html::default()),
        Node::Big(c, size) => {
            let ems = f32::from(6 + 6 * size) / 10.0;
            html!("<mrow>{}</mrow>", fence(*c, html!(" minsize=\"{0}em\" maxsize=\"{0}em\"", ems)))
        }
        Node::Arrow { arrow, above, below } => {
            let label = |nodes| {
                html!("<mrow class=\"label\">{}</mrow>", contents(nodes, context.in_script()))
            };
            let arrow = html!("<mo stretchy=\"true\" lspace=\"0\" rspace=\"0\">{}</mo>", arrow);
            html!("<munderover>{}{}{}</munderover>", arrow, label(below), label(above))
        }
        Node::Table(table) => self::table(table, context),
    }
}

fn symbol(c: char, class: AtomClass, font: Font) -> Html {
    let bold = Font { face: Face::Math, ..font };
    match (c, class) {
        (_, AtomClass::Operator) => {
            html!("<mo movablelimits=\"false\" lspace=\"0\" rspace=\"0\">{}</mo>", c)
        }
        ('Α'..='Ω', _) => html!("<mi mathvariant=\"normal\"{}>{}</mi>", font_class(font), c),
        ('α'..='ω' | 'ϑ' | 'ϕ' | 'ϖ' | 'ϱ' | 'ϵ', _) if font.is_bold => {
            html!("<mi class=\"bf\">{}</mi>", c)
        }
        // The browser takes these from the italic of the math font.
        ('α'..='ω' | 'ϑ' | 'ϕ' | 'ϖ' | 'ϱ' | 'ϵ' | 'ϰ' | 'ı' | 'ȷ' | '∂', _) if !font.is_bold =>
        {
            html!("<mi class=\"symbol\">{}</mi>", c)
        }
        (_, AtomClass::Ordinary) if c.is_ascii_punctuation() || c.is_alphabetic() && c < '℀' => {
            html!("<mi mathvariant=\"normal\"{}>{}</mi>", font_class(bold), c)
        }
        _ => operator(&c.to_string(), font),
    }
}

fn operator(sign: &str, font: Font) -> Html {
    let class = font_class(Font { face: Face::Math, ..font });
    html!("<mo stretchy=\"false\" lspace=\"0\" rspace=\"0\"{}>{}</mo>", class, sign)
}

/// Few fonts place a combining stroke well, so it is the last resort.
fn negated(sign: char) -> String {
    const PAIRS: &str =
        "≡≢ <≮ >≯ ≤≰ ≥≱ ∼≁ ≃≄ ≅≇ ≈≉ ⊂⊄ ⊃⊅ ⊆⊈ ⊇⊉ ∋∌ |∤ →↛ ←↚ ↔↮ ⇒⇏ ⇐⇍ ⇔⇎ ⊢⊬ ⊨⊭ ≺⊀ ≻⊁ ∃∄ ⊑⋢";
    let composed = PAIRS.split(' ').find_map(|pair| pair.strip_prefix(sign));
    composed.map_or_else(|| format!("{sign}\u{338}"), str::to_owned)
}

fn font_class(font: Font) -> Html {
    class(&[
        ("it", font.face == Face::Italic),
        ("sf", font.face == Face::Sans),
        ("tt", font.face == Face::Typewriter),
        ("caps", font.face == Face::SmallCaps),
        ("bf", font.face == Face::Bold || font.is_bold),
    ])
}

/// Letters or digits in one of Unicode's mathematical alphabets.
fn in_alphabet(text: &str, font: Font) -> Html {
    // Where `A` is, and the letters that Unicode had before it had the alphabet.
    let (start, older) = match (font.face, font.is_bold) {
        (Face::Script, false) => ('𝒜', "Bℬ Eℰ Fℱ Hℋ Iℐ Lℒ Mℳ Rℛ eℯ gℊ oℴ"),
        (Face::Script, true) => ('𝓐', ""),
        (Face::Fraktur, false) => ('𝔄', "Cℭ Hℌ Iℑ Rℜ Zℨ"),
        (Face::Fraktur, true) => ('𝕬', ""),
        _ => ('𝔸', "Cℂ Hℍ Nℕ Pℙ Qℚ Rℝ Zℤ"),
    };
    let convert = |c: char| {
        let code = match c {
            'A'..='Z' => start as u32 + (c as u32 - 'A' as u32),
            'a'..='z' => start as u32 + 26 + (c as u32 - 'a' as u32),
            '0'..='9' => '𝟘' as u32 + (c as u32 - '0' as u32),
            _ => c as u32,
        };
        let older = older.split(' ').find_map(|pair| pair.strip_prefix(c)?.chars().next());
        older.or(char::from_u32(code)).unwrap_or(c)
    };
    html!("<mi class=\"symbol\">{}</mi>", text.chars().map(convert).collect::<String>())
}

fn scripts(scripts: &Scripts, context: Context) -> Html {
    let mut base = element(&scripts.base, context);
    let mut above = scripts.above.as_deref();
    // In a text font, a prime is already small and high.
    let is_prime = |node: &&Node| matches!(node, Node::Symbol('′', _));
    let primes = above.unwrap_or_default().iter().take_while(is_prime).count();
    if primes > 0 {
        base = html!("<mrow>{}<mn class=\"primes\">{}</mn></mrow>", base, "′".repeat(primes));
        above = above.map(|nodes| &nodes[primes..]).filter(|rest| !rest.is_empty());
    }
    let tags = match context.stacks(scripts.limits) {
        true => ["munder", "mover", "munderover"],
        false => ["msub", "msup", "msubsup"],
    };
    let [below, above] =
        [scripts.below.as_deref(), above].map(|it| it.map(|nodes| row(nodes, context.in_script())));
    let tag = match (&below, &above) {
        (None, None) => return base,
        (Some(_), None) => tags[0],
        (None, Some(_)) => tags[1],
        (Some(_), Some(_)) => tags[2],
    };
    html!("<{0}>{1}{2}{3}</{0}>", tag, base, below.unwrap_or_default(), above.unwrap_or_default())
}

fn accent(accent: Accent, base: Html) -> Html {
    let mark = match accent.mark {
        '^' if accent.is_wide => '\u{302}',
        '^' => 'ˆ',
        '~' if !accent.is_wide => '˜',
        '‾' => '¯',
        other => other,
    };
    let mark = match (mark, accent.is_wide) {
        ('→', false) => html!("<mo stretchy=\"false\" class=\"vec\">→</mo>"),
        (_, is_wide) => html!("<mo stretchy=\"{}\">{}</mo>", is_wide.to_string(), mark),
    };
    match accent.is_below {
        true => html!("<munder accentunder=\"true\">{}{}</munder>", base, mark),
        false => html!("<mover accent=\"true\">{}{}</mover>", base, mark),
    }
}

fn decorated(decoration: Decoration, inside: Html) -> Html {
    let phantom = || html!("<mphantom>{}</mphantom>", inside);
    let class = match decoration {
        Decoration::Overline => "over",
        Decoration::Underline => "under",
        Decoration::Boxed => "boxed",
        Decoration::Cancelled => "cancelled",
        Decoration::Phantom => return phantom(),
        Decoration::Strut => return html!("<mpadded width=\"0\">{}</mpadded>", phantom()),
        Decoration::Blank => {
            return html!("<mpadded height=\"0\" depth=\"0\">{}</mpadded>", phantom());
        }
    };
    html!("<mrow class=\"{}\">{}</mrow>", class, inside)
}

fn table(table: &Table, context: Context) -> Html {
    let mut rows = Html::default();
    let half_gap = match table.style {
        Style::Display => 0.3,
        Style::Text => 0.2,
        _ => 0.1,
    };
    for line in &table.rows {
        put!(rows, "<mtr>");
        for (cell, column) in line.cells.iter().zip(&table.columns) {
            let classes = [
                ("left", column.alignment == Alignment::Left),
                ("right", column.alignment == Alignment::Right),
                ("rule-left", column.has_rule_left),
                ("rule-above", line.has_rule_above),
            ];
            let (left, right) = column.padding;
            let below = round((half_gap + line.space_below).max(0.0));
            let padding = html!("{}em {}em {}em {}em", half_gap, right, below, left);
            let cell = row(cell, context.in_style(table.style));
            put!(rows, "<mtd{} style=\"padding:{}\">{}</mtd>", class(&classes), padding, cell);
        }
        put!(rows, "</mtr>");
    }
    let classes = [("rule-right", table.has_rule_right), ("rule-below", table.has_rule_below)];
    html!("<mtable{}{}>{}</mtable>", class(&classes), style_attributes(table.style), rows)
}

/// The attribute for those of the classes that apply.
fn class(classes: &[(&str, bool)]) -> Html {
    let names: Vec<_> =
        classes.iter().filter_map(|&(name, applies)| applies.then_some(name)).collect();
    if names.is_empty() { Html::default() } else { html!(" class=\"{}\"", names.join(" ")) }
}

fn style_attributes(style: Style) -> Html {
    Html::literal(match style {
        Style::Display => " displaystyle=\"true\" scriptlevel=\"0\"",
        Style::Text => " displaystyle=\"false\" scriptlevel=\"0\"",
        Style::Script => " displaystyle=\"false\" scriptlevel=\"1\"",
        Style::ScriptScript => " displaystyle=\"false\" scriptlevel=\"2\"",
    })
}

fn fence(delimiter: char, size: Html) -> Html {
    html!(
        "<mo stretchy=\"true\" symmetric=\"true\" lspace=\"0\" rspace=\"0\"{}>{}</mo>",
        size,
        delimiter
    )
}

fn space(ems: f32) -> Html {
    // MathML has no negative widths.
    match ems < 0.0 {
        true => html!("<mspace style=\"margin-left:{}em\"/>", round(ems)),
        false => html!("<mspace width=\"{}em\"/>", round(ems)),
    }
}

fn round(ems: f32) -> f32 {
    (ems * 1000.0).round() / 1000.0
}
