//! What a token can mean, and the table of primitives.

use std::rc::Rc;

use super::environment::{Environment, NameId, Namespace};
use super::fonts::Font;
use super::formula::FractionBar;
use super::lexer::Catcode;
use super::macros::TexMacro;
use super::spacing::AtomClass;
use super::symbols;
use crate::html::markup::Html;

/// What a token stands for. Primitives are grouped by the part of the interpreter that executes
/// them.
#[derive(Clone, Default, PartialEq)]
pub(super) enum Meaning {
    #[default]
    Undefined,
    Char(char, Catcode),
    Code(u32),
    Macro(Rc<TexMacro>),
    /// Made by `\chardef`: a position in the current font.
    Glyph(i32),
    Symbol(char, AtomClass),
    Font(Font),
    Register(Quantity, NameId),
    /// The table of this name, such as `\count` or `\lccode`, before a number.
    Registers(Quantity, &'static str),
    /// Made by `\newtoks`. Its slot holds a macro.
    Tokens(NameId),
    /// `\toks`, before a number.
    TokenRegisters,
    /// Found only in a register's slot.
    Number(i32),
    /// Found only in a box register's slot.
    Box(Rc<Html>),
    Expand(Expandable),
    Assign(Assign),
    Make(Make),
    List(ListCommand),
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
pub(super) enum Expandable {
    After,
    Not,
    CsName,
    String,
    Meaning,
    Number,
    The,
    Roman,
    MultiSpan,
    If(Condition),
    IfCase,
    Or,
    Else,
    Fi,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Condition {
    Always(bool),
    Char,
    Category,
    Meaning,
    Defined,
    NameDefined,
    /// Whether a box register is void, or whether it is not.
    Void(bool),
    EndOfFile,
    Compare(Quantity),
    Odd,
    InMath,
}

/// Commands that typeset nothing, and work alike in text and in formulas.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Assign {
    Relax,
    EndCsName,
    IgnoreSpaces,
    AfterAssignment,
    AfterGroup,
    Global,
    Def {
        global: bool,
        expand: bool,
    },
    Let,
    FutureLet,
    CharDef,
    MathCharDef,
    /// `\countdef` and its like, with the name of the table.
    RegisterDef(Quantity, &'static str),
    TokensDef,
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
    EndInput,
    OpenIn,
    Read,
    /// Reads a text in braces that only matters on paper.
    Discard,
}

impl Assign {
    /// Whether the token that `\afterassignment` has saved comes right after the command. With
    /// `\setbox` it comes inside the box.
    pub fn sets_value(self) -> bool {
        use Assign::*;
        matches!(
            self,
            Def { .. }
                | Let
                | FutureLet
                | CharDef
                | MathCharDef
                | Font
                | Catcode
                | Advance
                | Multiply
                | Divide
        )
    }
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
    Phantom,
    HAlign,
}

/// Commands for groups, paragraphs and tables.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ListCommand {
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
    Class(AtomClass),
    Fraction(FractionBar),
    Root,
    /// Strikes out a relation.
    Negated,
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
    use Meaning::{Assign as A, Expand as E, List as L, Make as B, Math as M, Registers};
    &[
        ("count", Registers(Quantity::Count, "count")),
        ("dimen", Registers(Quantity::Dimen, "dimen")),
        ("skip", Registers(Quantity::Glue, "skip")),
        ("muskip", Registers(Quantity::Glue, "muskip")),
        ("lccode", Registers(Quantity::Count, "lccode")),
        ("uccode", Registers(Quantity::Count, "uccode")),
        ("sfcode", Registers(Quantity::Count, "sfcode")),
        ("mathcode", Registers(Quantity::Count, "mathcode")),
        ("delcode", Registers(Quantity::Count, "delcode")),
        ("wd", Registers(Quantity::Dimen, "wd")),
        ("ht", Registers(Quantity::Dimen, "ht")),
        ("dp", Registers(Quantity::Dimen, "dp")),
        ("toks", Meaning::TokenRegisters),
        ("expandafter", E(Expandable::After)),
        ("noexpand", E(Expandable::Not)),
        ("csname", E(Expandable::CsName)),
        ("string", E(Expandable::String)),
        ("meaning", E(Expandable::Meaning)),
        ("number", E(Expandable::Number)),
        ("the", E(Expandable::The)),
        ("romannumeral", E(Expandable::Roman)),
        ("multispan", E(Expandable::MultiSpan)),
        ("iftrue", E(Expandable::If(Condition::Always(true)))),
        ("iffalse", E(Expandable::If(Condition::Always(false)))),
        ("if", E(Expandable::If(Condition::Char))),
        ("ifx", E(Expandable::If(Condition::Meaning))),
        ("ifcat", E(Expandable::If(Condition::Category))),
        ("ifdefined", E(Expandable::If(Condition::Defined))),
        ("ifcsname", E(Expandable::If(Condition::NameDefined))),
        ("ifvoid", E(Expandable::If(Condition::Void(true)))),
        ("ifhbox", E(Expandable::If(Condition::Void(false)))),
        ("ifvbox", E(Expandable::If(Condition::Void(false)))),
        ("ifeof", E(Expandable::If(Condition::EndOfFile))),
        ("ifnum", E(Expandable::If(Condition::Compare(Quantity::Count)))),
        ("ifdim", E(Expandable::If(Condition::Compare(Quantity::Dimen)))),
        ("ifodd", E(Expandable::If(Condition::Odd))),
        ("ifmmode", E(Expandable::If(Condition::InMath))),
        ("ifcase", E(Expandable::IfCase)),
        ("or", E(Expandable::Or)),
        ("else", E(Expandable::Else)),
        ("fi", E(Expandable::Fi)),
        ("relax", A(Assign::Relax)),
        ("endcsname", A(Assign::EndCsName)),
        ("ignorespaces", A(Assign::IgnoreSpaces)),
        ("afterassignment", A(Assign::AfterAssignment)),
        ("aftergroup", A(Assign::AfterGroup)),
        ("global", A(Assign::Global)),
        ("def", A(Assign::Def { global: false, expand: false })),
        ("gdef", A(Assign::Def { global: true, expand: false })),
        ("edef", A(Assign::Def { global: false, expand: true })),
        ("xdef", A(Assign::Def { global: true, expand: true })),
        ("let", A(Assign::Let)),
        ("futurelet", A(Assign::FutureLet)),
        ("chardef", A(Assign::CharDef)),
        ("mathchardef", A(Assign::MathCharDef)),
        ("countdef", A(Assign::RegisterDef(Quantity::Count, "count"))),
        ("dimendef", A(Assign::RegisterDef(Quantity::Dimen, "dimen"))),
        ("skipdef", A(Assign::RegisterDef(Quantity::Glue, "skip"))),
        ("toksdef", A(Assign::TokensDef)),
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
        ("endinput", A(Assign::EndInput)),
        ("openin", A(Assign::OpenIn)),
        ("read", A(Assign::Read)),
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
        ("phantom", B(Make::Phantom)),
        ("@framed", B(Make::Styled("verbatim"))),
        ("@dropped", B(Make::Styled("dropped"))),
        ("halign", B(Make::HAlign)),
        ("begingroup", L(ListCommand::BeginGroup)),
        ("endgroup", L(ListCommand::EndGroup)),
        ("par", L(ListCommand::Par)),
        ("indent", L(ListCommand::Indent(true))),
        ("noindent", L(ListCommand::Indent(false))),
        ("break", L(ListCommand::Break)),
        ("unskip", L(ListCommand::Unskip)),
        ("vskip", L(ListCommand::VSkip)),
        ("hrule", L(ListCommand::HRule)),
        ("cr", L(ListCommand::Cr)),
        ("noalign", L(ListCommand::NoAlign)),
        ("omit", L(ListCommand::Omit)),
        ("span", L(ListCommand::Span)),
        ("mathord", M(Math::Class(AtomClass::Ordinary))),
        ("mathop", M(Math::Class(AtomClass::Operator))),
        ("mathbin", M(Math::Class(AtomClass::Binary))),
        ("mathrel", M(Math::Class(AtomClass::Relation))),
        ("mathopen", M(Math::Class(AtomClass::Open))),
        ("mathclose", M(Math::Class(AtomClass::Close))),
        ("mathpunct", M(Math::Class(AtomClass::Punctuation))),
        ("mathinner", M(Math::Class(AtomClass::Inner))),
        ("over", M(Math::Fraction(FractionBar::Rule))),
        ("atop", M(Math::Fraction(FractionBar::None))),
        ("choose", M(Math::Fraction(FractionBar::Fences('(', ')')))),
        ("brack", M(Math::Fraction(FractionBar::Fences('[', ']')))),
        ("brace", M(Math::Fraction(FractionBar::Fences('{', '}')))),
        ("@negated", M(Math::Negated)),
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

pub(super) fn install_primitives(env: &mut Environment) {
    let symbols = symbols::named().map(|(name, c, class)| (name, Meaning::Symbol(c, class)));
    for (name, meaning) in PRIMITIVES.iter().cloned().chain(symbols) {
        let name = env.names.intern_in(Namespace::Prelude, name);
        env.define(name, meaning, true);
    }
}
