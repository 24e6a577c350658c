//! Mathematical symbols in TeX's fonts, by their characters.

use std::collections::HashMap;
use std::sync::LazyLock;

/// A symbol as one atom of a formula, if plain TeX's fonts have it or its parts.
pub(super) fn plain(symbol: char) -> Option<&'static str> {
    static BY_CHARACTER: LazyLock<Table> = LazyLock::new(|| table(PLAIN));
    BY_CHARACTER.get(&symbol).copied()
}

/// A symbol from the fonts of the AMS, for the macros of `math.tex`.
pub(super) fn ams(symbol: char) -> Option<String> {
    static FONTS: LazyLock<[(&str, Table); 2]> =
        LazyLock::new(|| [("msam", table(MSAM)), ("msbm", table(MSBM))]);
    FONTS.iter().find_map(|(font, codes)| Some(format!("\\{font}{{{}}}", codes.get(&symbol)?)))
}

type Table = HashMap<char, &'static str>;

/// Each entry is a character, and then what it maps to.
fn table(entries: &'static str) -> Table {
    let entries = entries.split_whitespace().map(str::chars);
    entries.filter_map(|mut entry| Some((entry.next()?, entry.as_str()))).collect()
}

const PLAIN: &str = r#"
    ++ == << >> :: (( )) [[ ]] !! ?? ,, ;; .. // || ** @@ -- −- ∗* `{\rm`} "{\rm''}
    {\lbrace }\rbrace \\backslash ‖\Vert #{\rm\mathchar35} ${\rm\mathchar36} %{\rm\mathchar37}
    &{\rm\mathchar38} _{\_}
    α\alpha β\beta γ\gamma δ\delta ϵ\epsilon ε\varepsilon ζ\zeta η\eta θ\theta ϑ\vartheta ι\iota
    κ\kappa λ\lambda μ\mu µ\mu ν\nu ξ\xi οo π\pi ϖ\varpi ρ\rho ϱ\varrho σ\sigma ς\varsigma τ\tau
    υ\upsilon ϕ\phi φ\varphi χ\chi ψ\psi ω\omega
    Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega Α{\rm{A}}
    Β{\rm{B}} Ε{\rm{E}} Ζ{\rm{Z}} Η{\rm{H}} Ι{\rm{I}} Κ{\rm{K}} Μ{\rm{M}} Ν{\rm{N}} Ο{\rm{O}}
    Ρ{\rm{P}} Τ{\rm{T}} Χ{\rm{X}} 𝛤{\mit\Gamma} 𝛥{\mit\Delta} 𝛩{\mit\Theta} 𝛬{\mit\Lambda}
    𝛯{\mit\Xi} 𝛱{\mit\Pi} 𝛴{\mit\Sigma} 𝛶{\mit\Upsilon} 𝛷{\mit\Phi} 𝛹{\mit\Psi} 𝛺{\mit\Omega}
    ℵ\aleph ℏ\hbar ı\imath ȷ\jmath ℓ\ell ℘\wp ℜ\Re ℑ\Im ∂\partial ∞\infty ′\prime ∅\emptyset
    ∇\nabla √\surd ⊤\top ⊥\bot ∠\angle △\triangle ∀\forall ∃\exists ¬\lnot ♭\flat ♮\natural ♯\sharp
    ♣\clubsuit ♢\diamondsuit ♡\heartsuit ♠\spadesuit …\ldots ⋯\cdots ⋮\vdots ⋱\ddots
    §{\mathchar"278} ¶{\mathchar"27B} °{}^\circ ¹{}^1 ²{}^2 ³{}^3 ₀{}_0 ₁{}_1 ₂{}_2 ½{1\over2}
    ∑\sum ∏\prod ∐\coprod ∫\int ∮\oint ⋂\bigcap ⋃\bigcup ⨆\bigsqcup ⋁\bigvee ⋀\bigwedge ⨀\bigodot
    ⨂\bigotimes ⨁\bigoplus ⨄\biguplus ∬\mathop{\int\!\!\!\int} ∭\mathop{\int\!\!\!\int\!\!\!\int}
    ±\pm ∓\mp ∖\setminus ⋅\cdot ·\cdot ×\times ⋆\star ⋄\diamond ∘\circ ∙\bullet •\bullet ÷\div ∩\cap
    ∪\cup ⊎\uplus ⊓\sqcap ⊔\sqcup ◃\triangleleft ▹\triangleright ≀\wr ◯\bigcirc ▽\bigtriangledown
    ∨\lor ∧\land ⊕\oplus ⊖\ominus ⊗\otimes ⊘\oslash ⊙\odot †\dagger ‡\ddagger ⨿\amalg
    ≤\le ≥\ge ≠\ne ≺\prec ⪯\preceq ≻\succ ⪰\succeq ≪\ll ≫\gg ⊂\subset ⊆\subseteq ⊃\supset ⊇\supseteq
    ⊑\sqsubseteq ⊒\sqsupseteq ∈\in ∉\notin ∋\ni ⊢\vdash ⊣\dashv ⌣\smile ⌢\frown ∣\mid ∥\parallel
    ≡\equiv ∼\sim ≃\simeq ≍\asymp ≈\approx ≅\cong ⋈\bowtie ∝\propto ⊨\models ≐\doteq ⟂\perp
    ≔\mathrel{:=} ≕\mathrel{=:} ∷\mathrel{::} ⩴\mathrel{::=} ⩵\mathrel{==} ≢\mathrel{\not\equiv}
    ⊄\mathrel{\not\subset} ⊅\mathrel{\not\supset} ∌\mathrel{\not\ni} ≟\mathrel{\mathop=\limits^?}
    ≝\mathrel{\mathop=\limits^{\rm{def}}} ⫫\mathrel{\perp\!\!\!\perp}
    ←\leftarrow →\rightarrow ↔\leftrightarrow ⇐\Leftarrow ⇒\Rightarrow ⇔\Leftrightarrow ↦\mapsto
    ⟵\longleftarrow ⟶\longrightarrow ⟷\longleftrightarrow ⟸\Longleftarrow ⟹\Longrightarrow
    ⟺\Longleftrightarrow ⟼\longmapsto ↩\hookleftarrow ↪\hookrightarrow ↑\uparrow ↓\downarrow
    ↕\updownarrow ⇑\Uparrow ⇓\Downarrow ⇕\Updownarrow ↗\nearrow ↘\searrow ↙\swarrow ↖\nwarrow
    ↼\leftharpoonup ↽\leftharpoondown ⇀\rightharpoonup ⇁\rightharpoondown ⇌\rightleftharpoons
    ⌊\lfloor ⌋\rfloor ⌈\lceil ⌉\rceil ⟨\langle ⟩\rangle ⟦\mathopen{[\![} ⟧\mathclose{]\!]}"#;

/// Positions in the fonts `msam10` and `msbm10`, in hex.
const MSAM: &str = "
    ⊡00 ⊞01 ⊠02 □03 ■04 ∎04 ◊06 ⧫07 ↻08 ↺09 ⇋0B ⊟0C ⊩0D ⊪0E ↠10 ↞11 ⇇12 ⇉13 ⇈14 ⇊15 ↾16 ⇂17 ↿18 ⇃19
    ↣1A ↢1B ⇆1C ⇄1D ↰1E ↱1F ⇝20 ↭21 ↫22 ↬23 ≗24 ≿25 ≳26 ⪆27 ⊸28 ∴29 ∵2A ≑2B ≜2C ≾2D ≲2E ⪅2F ⪕30 ⪖31
    ⋞32 ⋟33 ≼34 ≦35 ⩽36 ≶37 ‵38 ≓3A ≒3B ≽3C ≧3D ⩾3E ≷3F ⊏40 ⊐41 ⊳42 ⊲43 ⊵44 ⊴45 ★46 ≬47 ▼48 ▶49 ◀4A
    ▲4E ≖50 ⋚51 ⋛52 ⪋53 ⪌54 ¥55 ⇛56 ⇚57 ✓58 ⊻59 ⌅5A ⩞5B ∡5D ∢5E ⋐62 ⋑63 ⋓64 ⋒65 ⋏66 ⋎67 ⋋68 ⋌69 ⫅6A
    ⫆6B ≏6C ≎6D ⋘6E ⋙6F ⌜70 ⌝71 ®72 Ⓢ73 ⋔74 ∔75 ∽76 ⋍77 ⌞78 ⌟79 ✠7A ∁7B ⊺7C ⊚7D ⊛7E ⊝7F";
const MSBM: &str = "
    ≰02 ≱03 ≮04 ≯05 ⊀06 ⊁07 ≨08 ≩09 ⪇0C ⪈0D ⋠0E ⋡0F ⋨10 ⋩11 ⋦12 ⋧13 ⪵16 ⪶17 ⪹18 ⪺19 ⪉1A ⪊1B ≁1C ≇1D
    ╱1E ╲1F ⫋24 ⫌25 ⊊28 ⊋29 ⊈2A ⊉2B ∦2C ∤2D ⊬30 ⊮31 ⊭32 ⊯33 ⋭34 ⋬35 ⋪36 ⋫37 ↚38 ↛39 ⇍3A ⇏3B ⇎3C ↮3D
    ⋇3E ⌀3F ∄40 ℂ43 ℕ4E ℙ50 ℚ51 ℝ52 ℤ5A Ⅎ60 ⅁61 ℧66 ð67 ≂68 ℶ69 ℷ6A ℸ6B ⋖6C ⋗6D ⋉6E ⋊6F ≊75 ⪸76 ⪷77 ↶78 ↷79
    ϝ7A ϰ7B 𝕜7C ϶7F";
