//! The symbols of formulas: by name, by character and by `\mathchar` code.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::fonts::{Family, Font};
use super::meaning::Meaning;
use super::spacing::{self, AtomClass};

/// Each word is a name followed by its character.
const NAMED: &[(AtomClass, &str)] = &[
    (
        AtomClass::Ordinary,
        "alphaα betaβ gammaγ deltaδ epsilonϵ varepsilonε zetaζ etaη thetaθ varthetaϑ iotaι kappaκ
         lambdaλ muμ nuν xiξ piπ varpiϖ rhoρ varrhoϱ sigmaσ varsigmaς tauτ upsilonυ phiϕ varphiφ
         chiχ psiψ omegaω GammaΓ DeltaΔ ThetaΘ LambdaΛ XiΞ PiΠ SigmaΣ UpsilonΥ PhiΦ PsiΨ OmegaΩ
         alephℵ hbarℏ imathı jmathȷ ellℓ wp℘ Reℜ Imℑ partial∂ infty∞ prime′ emptyset∅ nabla∇ surd√
         top⊤ bot⊥ angle∠ triangle△ forall∀ exists∃ neg¬ lnot¬ flat♭ natural♮ sharp♯ clubsuit♣
         diamondsuit♢ heartsuit♡ spadesuit♠ vert| Vert‖ backslash\\ vdots⋮ ddots⋱",
    ),
    (
        AtomClass::Operator,
        "sum∑ prod∏ coprod∐ int∫ oint∮ bigcap⋂ bigcup⋃ bigsqcup⨆ bigvee⋁ bigwedge⋀ bigodot⨀
         bigotimes⨂ bigoplus⨁ biguplus⨄",
    ),
    (
        AtomClass::Binary,
        "pm± mp∓ setminus∖ cdot⋅ times× ast∗ star⋆ diamond⋄ circ∘ bullet∙ div÷ cap∩ cup∪ uplus⊎
         sqcap⊓ sqcup⊔ triangleleft◃ triangleright▹ wr≀ bigcirc◯ bigtriangleup△ bigtriangledown▽
         vee∨ lor∨ wedge∧ land∧ oplus⊕ ominus⊖ otimes⊗ oslash⊘ odot⊙ dagger† ddagger‡ amalg⨿",
    ),
    (
        AtomClass::Relation,
        "le≤ leq≤ ge≥ geq≥ ne≠ neq≠ prec≺ preceq⪯ succ≻ succeq⪰ ll≪ gg≫ subset⊂ subseteq⊆ supset⊃
         supseteq⊇ sqsubseteq⊑ sqsupseteq⊒ in∈ notin∉ ni∋ owns∋ vdash⊢ dashv⊣ smile⌣ frown⌢ mid∣
         parallel∥ equiv≡ sim∼ simeq≃ asymp≍ approx≈ cong≅ bowtie⋈ propto∝ models⊨ doteq≐ perp⊥
         gets← leftarrow← to→ rightarrow→ Leftarrow⇐ Rightarrow⇒ leftrightarrow↔ Leftrightarrow⇔
         mapsto↦ longmapsto⟼ hookleftarrow↩ hookrightarrow↪ longleftarrow⟵ longrightarrow⟶
         Longleftarrow⟸ Longrightarrow⟹ longleftrightarrow⟷ Longleftrightarrow⟺ iff⟺ uparrow↑
         downarrow↓ Uparrow⇑ Downarrow⇓ updownarrow↕ Updownarrow⇕ nearrow↗ searrow↘ swarrow↙
         nwarrow↖ leftharpoonup↼ rightharpoonup⇀ rightleftharpoons⇌",
    ),
    (AtomClass::Open, "langle⟨ lfloor⌊ lceil⌈ lbrace{ lbrack["),
    (AtomClass::Close, "rangle⟩ rfloor⌋ rceil⌉ rbrace} rbrack]"),
    (AtomClass::Punctuation, "colon: ldotp. cdotp⋅"),
    (AtomClass::Inner, "ldots… cdots⋯"),
];

pub(super) fn named() -> impl Iterator<Item = (&'static str, char, AtomClass)> {
    NAMED.iter().flat_map(|&(class, words)| {
        words.split_whitespace().filter_map(move |word| {
            let (at, c) = word.char_indices().next_back()?;
            Some((&word[..at], c, class))
        })
    })
}

/// What a character typed in a formula stands for.
pub(super) fn by_char(c: char) -> (char, AtomClass) {
    if c.is_ascii() {
        return spacing::by_char(c);
    }
    static CLASSES: LazyLock<HashMap<char, AtomClass>> =
        LazyLock::new(|| named().map(|(_, c, class)| (c, class)).collect());
    (c, CLASSES.get(&c).copied().unwrap_or(AtomClass::Ordinary))
}

/// The symbol with a code of four hex digits: its class, its family, and its position in that.
pub(super) fn by_code(code: i32) -> Meaning {
    let class = match code >> 12 {
        1 => AtomClass::Operator,
        2 => AtomClass::Binary,
        3 => AtomClass::Relation,
        4 => AtomClass::Open,
        5 => AtomClass::Close,
        6 => AtomClass::Punctuation,
        _ => AtomClass::Ordinary,
    };
    let family = match code >> 8 & 0xF {
        0 => Family::Roman,
        1 => Family::MathItalic,
        2 => Family::Symbols,
        _ => return Meaning::Undefined,
    };
    Meaning::Symbol(Font::of(family).glyph(code & 0xFF), class)
}

/// The combining form of the accent at a position in a text font.
pub(super) fn accent(code: i32) -> Option<char> {
    Some(match code {
        18 => '\u{300}',
        19 => '\u{301}',
        20 => '\u{30C}',
        21 => '\u{306}',
        22 => '\u{304}',
        23 => '\u{30A}',
        24 => '\u{327}',
        94 => '\u{302}',
        95 => '\u{307}',
        125 => '\u{30B}',
        126 => '\u{303}',
        127 => '\u{308}',
        _ => return None,
    })
}
