//! Defines, in plain TeX, the characters beyond ASCII that a web uses.

use std::borrow::Cow;
use std::collections::BTreeSet;

use pulldown_cmark::Event;
use tangle_core::internal::{Markup, decode};

use crate::document::{Document, MarkdownItem};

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

fn in_plain_tex(character: char) -> Option<String> {
    let accented = ACCENTED.iter().find_map(|(accent, accented, bases)| {
        let (_, base) = accented.chars().zip(bases.chars()).find(|pair| pair.0 == character)?;
        let dotless = if base == 'i' { "\\" } else { "" };
        Some(format!("{{\\rm{accent}{{{dotless}{base}}}}}"))
    });
    let look_up = |table: &'static str| {
        table.split_whitespace().find_map(|entry| entry.strip_prefix(character))
    };
    accented
        .or_else(|| look_up(TEXT).map(|tex| format!("{{\\rm{{}}{tex}}}")))
        .or_else(|| look_up(MATH).map(|tex| format!("\\relax\\ifmmode{tex}\\else${tex}$\\fi{{}}")))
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

const MATH: &str = r"
    α\alpha β\beta γ\gamma δ\delta ε\varepsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa λ\lambda μ\mu
    µ\mu ν\nu ξ\xi π\pi ρ\rho σ\sigma τ\tau υ\upsilon φ\varphi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta
    Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Φ\Phi Ψ\Psi Ω\Omega ←\leftarrow →\rightarrow ↑\uparrow
    ↓\downarrow ↔\leftrightarrow ⇐\Leftarrow ⇒\Rightarrow ⇔\Leftrightarrow ↦\mapsto ≤\le ≥\ge ≠\ne
    ≈\approx ≡\equiv ±\pm ×\times ÷\div −- ·\cdot •\bullet …\ldots ∞\infty √\surd ∑\sum ∏\prod ∈\in
    ∉\notin ⊂\subset ⊆\subseteq ∪\cup ∩\cap ∅\emptyset ∀\forall ∃\exists ¬\lnot ∧\land ∨\lor ⊕\oplus
    ⌊\lfloor ⌋\rfloor ⌈\lceil ⌉\rceil ⟨\langle ⟩\rangle °{}^\circ ¹{}^1 ²{}^2 ³{}^3 ₀{}_0 ₁{}_1 ₂{}_2
    ½{1\over2} ′{}'";
