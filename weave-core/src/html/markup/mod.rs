//! Builds HTML into which a web cannot inject markup.

use std::fmt::{self, Display, Write};

const ESCAPES: [(char, &str); 4] = [('&', "amp"), ('<', "lt"), ('>', "gt"), ('"', "quot")];

/// A string of HTML in which all markup comes from literals in this crate.
///
/// The string is private, and any other text enters it through [`put!`], which escapes it. So `<`
/// and `>` occur only as the ends of tags, and the methods below can find tags without a parser.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Html(String);

/// Appends to an [`Html`] as `write!` would, escaping every argument that is not itself `Html`.
macro_rules! put {
    ($html:expr, $template:literal $(, $argument:expr)* $(,)?) => {
        // `concat!` stops the template from capturing a variable, which would not be escaped.
        $html.push_template(format_args!(
            concat!($template) $(, $crate::html::markup::Escaped(&$argument))*
        ))
    };
}

/// Makes an [`Html`] as `format!` would, escaping as [`put!`] does.
macro_rules! html {
    ($($arguments:tt)*) => {{
        let mut html = $crate::html::markup::Html::default();
        $crate::html::markup::put!(html, $($arguments)*);
        html
    }};
}

pub(super) use {html, put};

impl Html {
    /// Markup that is part of our source.
    pub fn literal(markup: &'static str) -> Html {
        Html(markup.to_owned())
    }

    pub fn text(text: &str) -> Html {
        html!("{}", text)
    }

    pub fn push(&mut self, more: &Html) {
        self.0.push_str(&more.0);
    }

    /// For [`put!`] alone.
    pub fn push_template(&mut self, template: fmt::Arguments) {
        self.0.write_fmt(template).expect("a string takes any text");
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Wraps it in a paragraph.
    pub fn into_paragraph(self) -> Html {
        self.into_paragraph_with(&Html::default())
    }

    pub fn into_paragraph_with(self, attributes: &Html) -> Html {
        // A `<p>` would end at the first block in it.
        match self.0.contains("<div") || self.0.contains("<table") {
            true => html!("<div class=\"p\"{}>{}</div>\n", attributes, self),
            false => html!("<p{}>{}</p>\n", attributes, self),
        }
    }

    /// A copy with spans in place of links, which can stand inside another link.
    pub fn unlinked(&self) -> Html {
        let parts = self.tags_and_texts().map(|(_, part)| match part {
            "</a>" => "</span>",
            _ if part.starts_with("<a href") => "<span class=\"name\">",
            _ if part.starts_with("<a class=\"word\"") => "<span class=\"word\">",
            _ if part.starts_with("<a ") => "<span>",
            _ => part,
        });
        Html(parts.collect())
    }

    /// A copy in which each element with exactly these tags is replaced by what `with` makes of its
    /// contents. Such an element must hold no other with the same closing tag.
    pub fn replace_elements(
        &self,
        opening: &'static str,
        closing: &'static str,
        mut with: impl FnMut(Html) -> Html,
    ) -> Html {
        let (mut replaced, mut rest) = (String::new(), self.0.as_str());
        while let Some((before, inside)) = rest.split_once(opening)
            && let Some((contents, after)) = inside.split_once(closing)
        {
            replaced.extend([before, &with(Html(contents.to_owned())).0]);
            rest = after;
        }
        Html(replaced + rest)
    }

    /// The text that a reader would see, without the marks that we add as entities.
    pub fn plain_text(&self) -> String {
        let texts =
            self.tags_and_texts().map(|(_, part)| part).filter(|part| !part.starts_with('<'));
        let mut plain = String::new();
        for text in texts {
            let mut parts = text.split('&');
            plain.extend(parts.next());
            for (entity, rest) in parts.filter_map(|part| part.split_once(';')) {
                let escaped = ESCAPES.iter().find(|(_, name)| *name == entity);
                plain.push(escaped.map_or(' ', |&(c, _)| c));
                plain.push_str(rest);
            }
        }
        plain
    }

    /// A copy that takes the same room but shows nothing. Its text is in attributes, where no
    /// title, search or selection finds it.
    pub fn invisible(&self) -> Html {
        let parts = self.unlinked();
        let parts =
            parts.tags_and_texts().map(|(_, part)| match part.starts_with('<') || part == "\n" {
                true => part.to_owned(),
                false => format!("<span data-text=\"{part}\"></span>"),
            });
        html!("<span class=\"phantom\">{}</span>", Html(parts.collect()))
    }

    /// Makes a space at either end of the text a hard one. MathML would drop it.
    pub fn with_hard_ends(mut self) -> Html {
        let texts = self.tags_and_texts().filter(|(_, part)| !part.starts_with('<'));
        let ends = texts.map(|(at, text)| [at + text.len() - 1, at]);
        for at in ends.reduce(|[_, first], [last, _]| [last, first]).into_iter().flatten() {
            if self.0.as_bytes()[at] == b' ' {
                self.0.replace_range(at..=at, "\u{A0}");
            }
        }
        self
    }

    /// Whether a reader would see no character.
    pub fn is_blank(&self) -> bool {
        self.plain_text().trim().is_empty()
    }

    /// Removes a full stop that ends the visible text.
    pub fn without_final_stop(mut self) -> Html {
        let ends_text = |&at: &usize| Html(self.0[at + 1..].to_owned()).is_blank();
        let stop = self.tags_and_texts().filter(|(_, part)| !part.starts_with('<'));
        let stop = stop.filter_map(|(at, text)| Some(at + text.rfind('.')?)).last();
        if let Some(at) = stop.filter(ends_text) {
            self.0.remove(at);
        }
        self
    }

    /// Splits an element at each of `marks` in its own text, not its children's. Each part gets the
    /// element's tags, and comes with the mark that ended it.
    pub fn split_contents(&self, marks: &[char]) -> Vec<(Html, Option<char>)> {
        let parts: Vec<_> = self.tags_and_texts().map(|(_, part)| part).collect();
        let [opening, contents @ .., closing] = &parts[..] else {
            return vec![(self.clone(), None)];
        };
        let (mut pieces, mut piece, mut depth) = (Vec::new(), String::new(), 0);
        for mut part in contents.iter().copied() {
            match part.as_bytes() {
                [b'<', b'/', ..] => depth -= 1,
                [b'<', .., b'/', b'>'] | b"<br>" | b"<hr>" | b"<wbr>" => {}
                [b'<', ..] => depth += 1,
                _ => {
                    while let Some(at) = part.find(marks).filter(|_| depth == 0) {
                        let whole =
                            [*opening, &std::mem::take(&mut piece), &part[..at], closing].concat();
                        let mut rest = part[at..].chars();
                        pieces.push((Html(whole), rest.next()));
                        part = rest.as_str();
                    }
                }
            }
            piece.push_str(part);
        }
        pieces.push((Html([*opening, &piece, closing].concat()), None));
        pieces
    }

    pub fn into_string(self) -> String {
        self.0
    }

    /// Each tag and each run of text, with its offset. Only tags have `<` and `>` unescaped.
    fn tags_and_texts(&self) -> impl Iterator<Item = (usize, &str)> {
        let mut at = 0;
        std::iter::from_fn(move || {
            let rest = &self.0[at..];
            let length = match rest.chars().next()? {
                '<' => rest.find('>')? + 1,
                _ => rest.find('<').unwrap_or(rest.len()),
            };
            at += length;
            Some((at - length, &rest[..length]))
        })
    }
}

impl FromIterator<Html> for Html {
    fn from_iter<I: IntoIterator<Item = Html>>(parts: I) -> Html {
        Html(parts.into_iter().map(|part| part.0).collect())
    }
}

/// A value that can be written, escaped, in an element or in a quoted attribute.
pub(super) trait ToHtml {
    fn write(&self, out: &mut fmt::Formatter) -> fmt::Result;
}

/// Displays an argument of [`put!`].
pub(super) struct Escaped<'a, T>(pub &'a T);

impl<T: ToHtml> Display for Escaped<'_, T> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.write(out)
    }
}

impl ToHtml for Html {
    fn write(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl ToHtml for str {
    fn write(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut written = 0;
        for (at, c) in self.char_indices().filter(|&(_, c)| needs_escape(c)) {
            out.write_str(&self[written..at])?;
            c.write(out)?;
            written = at + c.len_utf8();
        }
        out.write_str(&self[written..])
    }
}

impl ToHtml for char {
    fn write(&self, out: &mut fmt::Formatter) -> fmt::Result {
        const CONTROL_PICTURES: u32 = 0x2400;
        match (*self, ESCAPES.iter().find(|(c, _)| c == self)) {
            (_, Some((_, name))) => write!(out, "&{name};"),
            (c, _) if !needs_escape(c) => out.write_char(c),
            (c @ ..' ', _) => write!(out, "&#{};", CONTROL_PICTURES + u32::from(c)),
            _ => out.write_char(char::REPLACEMENT_CHARACTER),
        }
    }
}

fn needs_escape(c: char) -> bool {
    matches!(c, '&' | '<' | '>' | '"') || c.is_control() && !matches!(c, '\n' | '\t')
}

impl ToHtml for String {
    fn write(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.as_str().write(out)
    }
}

impl ToHtml for std::borrow::Cow<'_, str> {
    fn write(&self, out: &mut fmt::Formatter) -> fmt::Result {
        (**self).write(out)
    }
}

impl<T: ToHtml + ?Sized> ToHtml for &T {
    fn write(&self, out: &mut fmt::Formatter) -> fmt::Result {
        (**self).write(out)
    }
}

macro_rules! numbers_are_content {
    ($($number:ty),*) => {$(
        impl ToHtml for $number {
            fn write(&self, out: &mut fmt::Formatter) -> fmt::Result {
                self.fmt(out)
            }
        }
    )*};
}

numbers_are_content!(u32, u64, usize, i32, f32);
