//! Defines, in plain TeX, the characters beyond ASCII that a web uses, and warns of the rest.

use std::borrow::Cow;
use std::collections::BTreeSet;

use pulldown_cmark::Event;
use tangle_core::Diagnostic;
use tangle_core::internal::{DiagnosticExt, Markup, ParsedWeb, Span, decode};

use super::symbols;
use crate::document::{Document, MarkdownItem};

/// How many of the characters that TeX lacks the warning names.
const NAMED_CHARACTERS: usize = 10;

/// Definitions for the characters of a document, if its TeX is UTF-8 and not all ASCII.
pub(super) fn preamble(document: &Document) -> Option<String> {
    let source = decode(document.web.source.text());
    if matches!(source, Cow::Owned(_)) && document.web.syntax.markup == Markup::Tex {
        return None;
    }
    // Markdown can also name a character, as in `&eacute;`.
    let words = document.markdown_items().filter_map(|item| match item {
        MarkdownItem::Event(Event::Text(text)) => Some(&**text),
        MarkdownItem::Picture(picture) => Some(&*picture.description),
        _ => None,
    });
    let texts = words.chain([&*source]).filter(|text| !text.is_ascii());
    let mut used = BTreeSet::new();
    used.extend(texts.flat_map(str::chars).filter(|character| !character.is_ascii()));
    if used.is_empty() {
        return None;
    }

    let mut preamble = String::from(include_str!("unicode.tex"));
    for character in used {
        if let Some(tex) = in_plain_tex(character) {
            preamble += &format!("\\unicode{{{character}}}{{{tex}}}\n");
        }
    }
    Some(preamble)
}

/// Adds the characters beyond ASCII in some of the TeX that has been written.
pub(super) fn collect(tex: &[u8], characters: &mut BTreeSet<char>) {
    if !tex.is_ascii() {
        let text = tex.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
        characters.extend(text.filter(|character| !character.is_ascii()));
    }
}

/// One warning for all of these characters that TeX would print as boxes.
pub(super) fn warning(web: &ParsedWeb, mut characters: BTreeSet<char>) -> Option<Diagnostic> {
    characters.retain(|&character| in_plain_tex(character).is_none());
    characters.first()?;
    let source = web.source.text();
    if web.syntax.markup == Markup::Tex {
        // TeX prose can define a character itself.
        for defined in decode(source).split("\\unicode{").skip(1).filter_map(|it| it.chars().next())
        {
            characters.remove(&defined);
        }
    }
    let message = match characters.len() {
        0 => return None,
        1 => "1 character is not in TeX's fonts, and prints as a box".to_owned(),
        count => format!("{count} characters are not in TeX's fonts, and print as boxes"),
    };
    let named = characters.iter().take(NAMED_CHARACTERS).map(|c| format!("`{}`", c.escape_debug()));
    let more = if characters.len() > NAMED_CHARACTERS { ", ..." } else { "" };
    let help =
        format!("not set: {}{more}; `--to html` shows them", named.collect::<Vec<_>>().join(", "));

    // Markdown may have named them all, as in `&#1055;`. Then the place is the web's start.
    let place = first_of(&characters, source).unwrap_or(Span::new(0, 0));
    Some(web.source.warning(place, message).labelled("the first").with_help(help))
}

fn first_of(characters: &BTreeSet<char>, source: &[u8]) -> Option<Span> {
    let mut start = 0;
    for chunk in source.utf8_chunks() {
        if let Some((at, c)) = chunk.valid().char_indices().find(|(_, c)| characters.contains(c)) {
            return Some(Span::new(start + at, start + at + c.len_utf8()));
        }
        start += chunk.valid().len() + chunk.invalid().len();
    }
    None
}

fn in_plain_tex(character: char) -> Option<String> {
    let accented = ACCENTED.iter().find_map(|(accent, accented, bases)| {
        let (_, base) = accented.chars().zip(bases.chars()).find(|pair| pair.0 == character)?;
        let dotless = if base == 'i' { "\\" } else { "" };
        Some(format!("{{\\rm{accent}{{{dotless}{base}}}}}"))
    });
    let text = || TEXT.split_whitespace().find_map(|entry| entry.strip_prefix(character));
    let math = || symbols::plain(character);
    accented
        .or_else(|| text().map(|tex| format!("{{\\rm{{}}{tex}}}")))
        .or_else(|| math().map(|tex| format!("\\relax\\ifmmode{tex}\\else${tex}$\\fi{{}}")))
        .or_else(|| character.is_whitespace().then(|| "~".to_owned()))
}

/// An accent, the letters that bear it, and the same without it.
const ACCENTED: &[(&str, &str, &str)] = &[
    ("\\'", "áéíóúýćńśźÁÉÍÓÚÝĆŃŚŹ", "aeiouycnszAEIOUYCNSZ"),
    ("\\`", "àèìòùÀÈÌÒÙ", "aeiouAEIOU"),
    ("\\accent94 ", "âêîôûÂÊÎÔÛ", "aeiouAEIOU"),
    ("\\\"", "äëïöüÿÄËÏÖÜ", "aeiouyAEIOU"),
    ("\\accent126 ", "ãñõÃÑÕ", "anoANO"),
    ("\\accent22 ", "āēīōūĀĒĪŌŪ", "aeiouAEIOU"),
    ("\\accent125 ", "őűŐŰ", "ouOU"),
    ("\\v", "čěňřšžČĚŇŘŠŽ", "cenrszCENRSZ"),
    ("\\u", "ăğĂĞ", "agAG"),
    ("\\c", "çşţÇŞŢ", "cstCST"),
];

/// Each entry is a character, and then its TeX.
const TEXT: &str = r"
    ß\ss æ\ae Æ\AE œ\oe Œ\OE ø\o Ø\O å\aa Å\AA ł\l Ł\char32L ı\i ¡!` ¿?` ‘` ’' “`` ”'' –-- —---
    †\dag ‡\ddag ©\copyright £{\it\char36} §\mathhexbox278 ¶\mathhexbox27B";
