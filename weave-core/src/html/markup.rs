//! HTML that a web cannot forge: markup comes only from literals in our own source, and
//! whatever else joins it is escaped on the way in.

use std::fmt::{self, Display, Write};

/// A piece of HTML.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Html(String);

/// Appends to an [`Html`] as `write!` would, escaping every argument that is not itself `Html`.
macro_rules! put {
    ($html:expr, $template:literal $(, $argument:expr)* $(,)?) => {
        // `concat!` stops the template from capturing a variable, which would not be escaped.
        $html.push_template(format_args!(
            concat!($template) $(, $crate::html::markup::Safely(&$argument))*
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

    /// Whether this holds an element that may not stand in a `<p>`.
    pub fn has_blocks(&self) -> bool {
        self.0.contains("<div") || self.0.contains("<table")
    }

    /// The same without its links, to stand inside another link.
    pub fn unlinked(&self) -> Html {
        self.retain_tags(|tag| !tag.starts_with("<a ") && tag != "</a>")
    }

    /// The text alone, still escaped.
    pub fn untagged(&self) -> Html {
        self.retain_tags(|_| false)
    }

    /// Whether a reader would see no character.
    pub fn is_blank(&self) -> bool {
        self.untagged().0.trim().is_empty()
    }

    /// The same without a full stop that ends its text.
    pub fn without_final_stop(mut self) -> Html {
        let ends_text = |&at: &usize| Html(self.0[at + 1..].to_owned()).is_blank();
        let stop = self.tags_and_texts().filter(|(_, part)| !part.starts_with('<'));
        let stop = stop.filter_map(|(at, text)| Some(at + text.rfind('.')?)).last();
        if let Some(at) = stop.filter(ends_text) {
            self.0.remove(at);
        }
        self
    }

    pub fn into_string(self) -> String {
        self.0
    }

    fn retain_tags(&self, keep: impl Fn(&str) -> bool) -> Html {
        let parts = self.tags_and_texts().map(|(_, part)| part);
        Html(parts.filter(|part| !part.starts_with('<') || keep(part)).collect())
    }

    /// Each tag and each run of text, with its offset. Escaping leaves `<` and `>` only around tags.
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

/// What can stand in an element or in a quoted attribute.
pub(super) trait Content {
    fn write(&self, out: &mut fmt::Formatter) -> fmt::Result;
}

/// Displays an argument of [`put!`].
pub(super) struct Safely<'a, T>(pub &'a T);

impl<T: Content> Display for Safely<'_, T> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.write(out)
    }
}

impl Content for Html {
    fn write(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl Content for str {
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

impl Content for char {
    fn write(&self, out: &mut fmt::Formatter) -> fmt::Result {
        const CONTROL_PICTURES: u32 = 0x2400;
        match *self {
            c if !needs_escape(c) => out.write_char(c),
            '&' => out.write_str("&amp;"),
            '<' => out.write_str("&lt;"),
            '>' => out.write_str("&gt;"),
            '"' => out.write_str("&quot;"),
            c @ ..' ' => write!(out, "&#{};", CONTROL_PICTURES + u32::from(c)),
            _ => out.write_char(char::REPLACEMENT_CHARACTER),
        }
    }
}

fn needs_escape(c: char) -> bool {
    matches!(c, '&' | '<' | '>' | '"') || c.is_control() && !matches!(c, '\n' | '\t')
}

impl Content for String {
    fn write(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.as_str().write(out)
    }
}

impl Content for std::borrow::Cow<'_, str> {
    fn write(&self, out: &mut fmt::Formatter) -> fmt::Result {
        (**self).write(out)
    }
}

impl<T: Content + ?Sized> Content for &T {
    fn write(&self, out: &mut fmt::Formatter) -> fmt::Result {
        (**self).write(out)
    }
}

macro_rules! numbers_are_content {
    ($($number:ty),*) => {$(
        impl Content for $number {
            fn write(&self, out: &mut fmt::Formatter) -> fmt::Result {
                self.fmt(out)
            }
        }
    )*};
}

numbers_are_content!(u32, u64, usize, i32, f32);
