//! What a token can mean, and the table of primitives.

use std::rc::Rc;

use super::fonts::Font;
use super::formula::Bar;
use super::lexer::Category;
use super::macros::Macro;
use super::state::{Name, State};
use super::symbols;
use crate::html::markup::Html;
use crate::html::spacing::Class;

#[derive(Clone, Default, PartialEq)]
pub(super) enum Meaning {
    #[default]
    Undefined,
    Char(char, Category),
    Code(u32),
    Macro(Rc<Macro>),
    /// Made by `\chardef`: a position in the current font.
    Glyph(i32),
    Symbol(char, Class),
    Font(Font),
    Register(Quantity, Name),
    /// `\count`, `\dimen` or `\skip`, before a register's number.
    Registers(Quantity),
    /// Made by `\newtoks`. Its slot holds a macro.
    Tokens(Name),
    /// Found only in a register's slot.
    Number(i32),
    /// Found only in a box register's slot.
    Box(Rc<Html>),
    Expand(Expand),
    Assign(Assign),
    Make(Make),
    Layout(Layout),
    Math(Math),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Quantity {
    Count,
    Dimen,
    Glue,
}

/// Commands that turn tokens into other tokens.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Expand {
    After,
    Not,
    CsName,
    String,
    Number,
    The,
    Roman,
    MultiSpan,
    If(Test),
    IfCase,
    Or,
    Else,
    Fi,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Test {
    Always(bool),
    Char,
    Meaning,
    Compare(Quantity),
    Odd,
    InMath,
}

/// Commands that set nothing, and work alike in text and in formulas.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Assign {
    Relax,
    EndCsName,
    IgnoreSpaces,
    Global,
    Def {
        global: bool,
        expand: bool,
    },
    Let,
    FutureLet,
    CharDef,
    MathCharDef,
    Font,
    Catcode,
    New(Quantity),
    NewTokens,
    NewIf,
    Advance,
    Multiply,
    Divide,
    SetBox,
    Case {
        upper: bool,
    },
    Input,
    /// Reads a text in braces that only matters on paper.
    Discard,
}

/// Commands that make something that can stand in a line or in a formula.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Make {
    Char,
    MathChar,
    Accent,
    Space,
    Skip(Quantity),
    Fill,
    HBox,
    /// With the class that says where its baseline is.
    VBox(&'static str),
    Copy,
    Raise {
        up: bool,
    },
    VRule,
    /// Sets its argument in an element of this class.
    Styled(&'static str),
    HAlign,
}

/// Commands for groups, paragraphs and tables.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    BeginGroup,
    EndGroup,
    Par,
    Indent(bool),
    Break,
    Unskip,
    VSkip,
    HRule,
    Cr,
    NoAlign,
    Omit,
    Span,
}

/// Commands for formulas.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Math {
    Class(Class),
    Fraction(Bar),
    Root,
    Accent(char),
    Left,
    Right,
    /// A delimiter this many tenths of an em tall.
    Big(u8),
    Limits(bool),
    Style {
        display: bool,
    },
    ScriptStyle,
}

pub(super) const VCENTER: &str = "vbox middle";

const PRIMITIVES: &[(&str, Meaning)] = {
    use Meaning::{Assign as A, Expand as E, Layout as L, Make as B, Math as M, Registers};
    &[
        ("count", Registers(Quantity::Count)),
        ("dimen", Registers(Quantity::Dimen)),
        ("skip", Registers(Quantity::Glue)),
        ("expandafter", E(Expand::After)),
        ("noexpand", E(Expand::Not)),
        ("csname", E(Expand::CsName)),
        ("string", E(Expand::String)),
        ("number", E(Expand::Number)),
        ("the", E(Expand::The)),
        ("romannumeral", E(Expand::Roman)),
        ("multispan", E(Expand::MultiSpan)),
        ("iftrue", E(Expand::If(Test::Always(true)))),
        ("iffalse", E(Expand::If(Test::Always(false)))),
        ("if", E(Expand::If(Test::Char))),
        ("ifx", E(Expand::If(Test::Meaning))),
        ("ifnum", E(Expand::If(Test::Compare(Quantity::Count)))),
        ("ifdim", E(Expand::If(Test::Compare(Quantity::Dimen)))),
        ("ifodd", E(Expand::If(Test::Odd))),
        ("ifmmode", E(Expand::If(Test::InMath))),
        ("ifcase", E(Expand::IfCase)),
        ("or", E(Expand::Or)),
        ("else", E(Expand::Else)),
        ("fi", E(Expand::Fi)),
        ("relax", A(Assign::Relax)),
        ("endcsname", A(Assign::EndCsName)),
        ("ignorespaces", A(Assign::IgnoreSpaces)),
        ("global", A(Assign::Global)),
        ("def", A(Assign::Def { global: false, expand: false })),
        ("gdef", A(Assign::Def { global: true, expand: false })),
        ("edef", A(Assign::Def { global: false, expand: true })),
        ("xdef", A(Assign::Def { global: true, expand: true })),
        ("let", A(Assign::Let)),
        ("futurelet", A(Assign::FutureLet)),
        ("chardef", A(Assign::CharDef)),
        ("mathchardef", A(Assign::MathCharDef)),
        ("font", A(Assign::Font)),
        ("catcode", A(Assign::Catcode)),
        ("newcount", A(Assign::New(Quantity::Count))),
        ("newdimen", A(Assign::New(Quantity::Dimen))),
        ("newskip", A(Assign::New(Quantity::Glue))),
        ("newtoks", A(Assign::NewTokens)),
        ("newif", A(Assign::NewIf)),
        ("advance", A(Assign::Advance)),
        ("multiply", A(Assign::Multiply)),
        ("divide", A(Assign::Divide)),
        ("setbox", A(Assign::SetBox)),
        ("uppercase", A(Assign::Case { upper: true })),
        ("lowercase", A(Assign::Case { upper: false })),
        ("input", A(Assign::Input)),
        ("message", A(Assign::Discard)),
        ("char", B(Make::Char)),
        ("accent", B(Make::Accent)),
        ("mathchar", B(Make::MathChar)),
        (" ", B(Make::Space)),
        ("kern", B(Make::Skip(Quantity::Dimen))),
        ("hskip", B(Make::Skip(Quantity::Glue))),
        ("hfil", B(Make::Fill)),
        ("hbox", B(Make::HBox)),
        ("vbox", B(Make::VBox("vbox"))),
        ("vtop", B(Make::VBox("vbox top"))),
        ("vcenter", B(Make::VBox(VCENTER))),
        ("copy", B(Make::Copy)),
        ("raise", B(Make::Raise { up: true })),
        ("lower", B(Make::Raise { up: false })),
        ("vrule", B(Make::VRule)),
        ("underline", B(Make::Styled("underline"))),
        ("overline", B(Make::Styled("overline"))),
        ("phantom", B(Make::Styled("phantom"))),
        ("@framed", B(Make::Styled("verbatim"))),
        ("@dropped", B(Make::Styled("dropped"))),
        ("halign", B(Make::HAlign)),
        ("begingroup", L(Layout::BeginGroup)),
        ("endgroup", L(Layout::EndGroup)),
        ("par", L(Layout::Par)),
        ("indent", L(Layout::Indent(true))),
        ("noindent", L(Layout::Indent(false))),
        ("break", L(Layout::Break)),
        ("unskip", L(Layout::Unskip)),
        ("vskip", L(Layout::VSkip)),
        ("hrule", L(Layout::HRule)),
        ("cr", L(Layout::Cr)),
        ("noalign", L(Layout::NoAlign)),
        ("omit", L(Layout::Omit)),
        ("span", L(Layout::Span)),
        ("mathord", M(Math::Class(Class::Ordinary))),
        ("mathop", M(Math::Class(Class::Operator))),
        ("mathbin", M(Math::Class(Class::Binary))),
        ("mathrel", M(Math::Class(Class::Relation))),
        ("mathopen", M(Math::Class(Class::Open))),
        ("mathclose", M(Math::Class(Class::Close))),
        ("mathpunct", M(Math::Class(Class::Punctuation))),
        ("mathinner", M(Math::Class(Class::Inner))),
        ("over", M(Math::Fraction(Bar::Rule))),
        ("atop", M(Math::Fraction(Bar::None))),
        ("choose", M(Math::Fraction(Bar::Fences('(', ')')))),
        ("brack", M(Math::Fraction(Bar::Fences('[', ']')))),
        ("brace", M(Math::Fraction(Bar::Fences('{', '}')))),
        ("sqrt", M(Math::Root)),
        ("bar", M(Math::Accent('¯'))),
        ("hat", M(Math::Accent('ˆ'))),
        ("tilde", M(Math::Accent('˜'))),
        ("dot", M(Math::Accent('˙'))),
        ("ddot", M(Math::Accent('¨'))),
        ("acute", M(Math::Accent('´'))),
        ("grave", M(Math::Accent('`'))),
        ("breve", M(Math::Accent('˘'))),
        ("check", M(Math::Accent('ˇ'))),
        ("vec", M(Math::Accent('→'))),
        ("left", M(Math::Left)),
        ("right", M(Math::Right)),
        ("big", M(Math::Big(12))),
        ("Big", M(Math::Big(18))),
        ("bigg", M(Math::Big(24))),
        ("Bigg", M(Math::Big(30))),
        ("limits", M(Math::Limits(true))),
        ("nolimits", M(Math::Limits(false))),
        ("displaystyle", M(Math::Style { display: true })),
        ("textstyle", M(Math::Style { display: false })),
        ("scriptstyle", M(Math::ScriptStyle)),
    ]
};

pub(super) fn install_primitives(state: &mut State) {
    let symbols = symbols::named().map(|(name, c, class)| (name, Meaning::Symbol(c, class)));
    for (name, meaning) in PRIMITIVES.iter().cloned().chain(symbols) {
        let name = state.names.intern(name);
        state.define(name, meaning, true);
    }
}
