//! TeX's fonts: how each looks on a page, and which character is at each of its positions.

use crate::html::markup::{Html, put};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Font {
    pub family: Family,
    pub bold: bool,
    pub italic: bool,
    small: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Family {
    #[default]
    Roman,
    Sans,
    SmallCaps,
    Typewriter,
    /// Typewriter type with the extended ASCII of Knuth's keyboard, for strings.
    Extended,
    /// The letters of METAFONT's name.
    Logo,
    MathItalic,
    Symbols,
}

const ROMAN: &str = "ΓΔΘΛΞΠΣΥΦΨΩﬀﬁﬂﬃﬄıȷ`´ˇ˘¯˚¸ßæœøÆŒØ ";
const TYPEWRITER: &str = "ΓΔΘΛΞΠΣΥΦΨΩ↑↓'¡¿ıȷ`´ˇ˘¯˚¸ßæœøÆŒØ␣";
const EXTENDED: &str = "·↓αβ∧¬∈πλγδ↑±⊕∞∂⊂⊃∩∪∀∃⊗↔←→≠◊≤≥≡∨ ";
const MATH_ITALIC: &str = "ΓΔΘΛΞΠΣΥΦΨΩαβγδϵζηθικλμνξπρστυϕχψωεϑϖϱςφ↼↽⇀⇁˓˒▹◃0123456789.,</>⋆\
    ∂ABCDEFGHIJKLMNOPQRSTUVWXYZ♭♮♯⌣⌢ℓabcdefghijklmnopqrstuvwxyzıȷ℘→⁀";
const SYMBOLS: &str = "−⋅×∗÷⋄±∓⊕⊖⊗⊘⊙◯∘∙≍≡⊆⊇≤≥⪯⪰∼≈⊂⊃≪≫≺≻←→↑↓↔↗↘≃⇐⇒⇑⇓⇔↖↙∝′∞∈∋△▽/↦∀∃¬∅ℜℑ⊤⊥\
    ℵ𝒜ℬ𝒞𝒟ℰℱ𝒢ℋℐ𝒥𝒦ℒℳ𝒩𝒪𝒫𝒬ℛ𝒮𝒯𝒰𝒱𝒲𝒳𝒴𝒵∪∩⊎∧∨⊢⊣⌊⌋⌈⌉{}⟨⟩|‖↕⇕\\≀√∐∇∫⊔⊓⊑⊒§†‡¶♣♢♡♠";

impl Font {
    pub fn of(family: Family) -> Font {
        Font { family, ..Font::default() }
    }

    /// Guesses a font's looks from the name of its file, such as `cmbxti10`.
    pub fn resembling(file: &str) -> Font {
        let shape = file.trim_end_matches(|c: char| c.is_ascii_digit());
        let size: u32 = file[shape.len()..].parse().unwrap_or(10);
        let has = |parts: &[&str]| parts.iter().any(|part| shape.contains(part));
        let families = [
            (["cmtex", "cmtex"], Family::Extended),
            (["tt", "pcr"], Family::Typewriter),
            (["logo", "manfnt"], Family::Logo),
            (["ss", "phv"], Family::Sans),
            (["csc", "cmcc"], Family::SmallCaps),
            (["cmmi", "cmmi"], Family::MathItalic),
            (["cmsy", "cmbsy"], Family::Symbols),
        ];
        let family = families.iter().find(|(parts, _)| has(parts)).map(|&(_, family)| family);
        Font {
            family: family.unwrap_or_default(),
            bold: has(&["bx", "cmb", "bf", "ptmb", "phvb", "pplb", "Bold"]),
            italic: has(&["ti", "sl", "itt", "ssi", "cmmi", "ptmri", "pplri", "Italic"]),
            small: size < 10,
        }
    }

    pub fn is_typewriter(self) -> bool {
        matches!(self.family, Family::Typewriter | Family::Extended)
    }

    /// The character at a position in the font. Past ASCII, positions are Unicode's.
    pub fn glyph(self, code: i32) -> char {
        let c = char::from_u32(code as u32).unwrap_or(char::REPLACEMENT_CHARACTER);
        let table = match (self.family, c) {
            (Family::Extended, '\x7F') => return '∫',
            (Family::Extended, _) => EXTENDED,
            (Family::Typewriter, _) => TYPEWRITER,
            (Family::MathItalic, _) => MATH_ITALIC,
            (Family::Symbols, _) => SYMBOLS,
            // The font of Knuth's manuals keeps the logo's letters at h to n.
            (Family::Logo, 'h'..='n') => return char::from(b"METAFON"[c as usize - 'h' as usize]),
            _ => ROMAN,
        };
        if c >= '!' && !matches!(self.family, Family::MathItalic | Family::Symbols) {
            return c;
        }
        table.chars().nth(c as usize).unwrap_or(c)
    }

    pub fn write(self, text: &str, out: &mut Html) {
        let family = match self.family {
            Family::Typewriter | Family::Extended => Some(("code", "")),
            Family::Sans => Some(("span", "sans")),
            Family::SmallCaps => Some(("span", "caps")),
            Family::Logo => Some(("span", "logo")),
            Family::Roman | Family::MathItalic | Family::Symbols => None,
        };
        let flags = [(self.bold, "b"), (self.italic, "i"), (self.small, "small")];
        let flagged = flags.into_iter().filter(|&(on, _)| on).map(|(_, tag)| (tag, ""));
        let elements = flagged.chain(family);
        for (tag, class) in elements.clone() {
            match class {
                "" => put!(out, "<{}>", tag),
                _ => put!(out, "<{} class=\"{}\">", tag, class),
            }
        }
        put!(out, "{}", text);
        for (tag, _) in elements.rev() {
            put!(out, "</{}>", tag);
        }
    }
}
