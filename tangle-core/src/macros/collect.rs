//! One pass over all definitions and code, in the order of the text. The order matters: it
//! numbers the pool strings, and a numeric macro must come before its uses.

use std::borrow::Cow;

use super::conflicts::Conflicts;
use super::{Macros, Meaning, Pool, balance, numeric};
use crate::diagnostic::{Diagnostic, DiagnosticExt, Diagnostics, abridge, nearest};
use crate::limits;
use crate::options::{Rules, TangleOptions};
use crate::source::Span;
use crate::syntax::{
    Define, DefinitionKind, Form, Key, Kind, Language, Macro, ParsedWeb, Symbol, Token, TokenList,
    TokenRange,
};

struct Collector<'w, 'd> {
    web: &'w ParsedWeb,
    macros: Macros<'w>,
    rules: &'static Rules,
    is_pascal: bool,
    /// For each symbol, where it was defined, or else where it first appeared.
    seen_at: Vec<Option<Mention>>,
    /// For each key, whether it is that of a name that is not known.
    is_new: Vec<bool>,
    conflicts: Conflicts,
    diagnostics: &'d mut Diagnostics,
}

/// Where a name stands. A token's span is looked up only for an error, since the scan reads nothing
/// but keys.
#[derive(Clone, Copy)]
enum Mention {
    Span(Span),
    Token(u32),
}

/// Gathers the macros and pool strings of a web, and reports what is wrong with them. Each of
/// `defines` comes with whether it has replaced the value of a constant.
pub fn collect<'w>(
    web: &'w ParsedWeb,
    tokens: Cow<'w, TokenList>,
    defines: &[(&Define, bool)],
    options: &TangleOptions,
    diagnostics: &mut Diagnostics,
) -> Macros<'w> {
    let (rules, names) = (options.dialect.rules(), web.syntax.symbols.count());
    let pool = Pool::new(rules.first_pool_string);
    let mut collector = Collector {
        web,
        macros: Macros::undefined(web, tokens, pool),
        rules,
        is_pascal: web.language() == Language::Pascal,
        seen_at: vec![None; names],
        is_new: (0..Key::count(names)).map(|index| index >= Key::count(0)).collect(),
        conflicts: Conflicts::new(web, options),
        diagnostics,
    };
    for &(define, is_constant) in defines {
        collector.define_from_outside(define, is_constant);
    }
    for section in &web.syntax.sections {
        for definition in web.syntax.definitions_of(section) {
            if let DefinitionKind::Macro(head) = &definition.kind {
                collector.define(head, definition.body);
            }
        }
        if let Some(code) = &section.code {
            collector.text(code.body, None);
        }
    }
    for &(define, _) in defines {
        collector.text(define.body, None);
        collector.warn_if_mistyped(define);
    }
    collector.macros
}

impl Collector<'_, '_> {
    fn define_from_outside(&mut self, define: &Define, is_constant: bool) {
        let name = if is_constant { define.alias } else { define.name };
        self.record(name, Mention::Span(define.name_span));
        let body = self.web.tokens(define.body);
        let is_number = matches!(body, [_] | [Token { kind: Kind::Punct(b'-'), .. }, _])
            && matches!(body[body.len() - 1].kind, Kind::Digits | Kind::Octal | Kind::Hex);
        match is_number.then(|| numeric::evaluate(&self.macros, body, self.diagnostics)) {
            Some(Ok(value)) if !self.is_pascal || i32::try_from(value).is_ok() => {
                self.macros.set_value(name, value);
            }
            _ => self.macros.set_text(name, Meaning::Text(define.body)),
        }
    }

    /// A name that appears nowhere, but is very like one that does, was meant to be that one.
    fn warn_if_mistyped(&mut self, define: &Define) {
        let syntax = &self.web.syntax;
        if syntax.tokens.iter().any(|token| token.kind == Kind::Identifier(define.name)) {
            return;
        }
        let name = syntax.symbols.decoded(define.name);
        let others = syntax.symbols.all().filter(|&it| it != define.name && it != define.alias);
        if let Some(near) = nearest(&name, others.map(|other| syntax.symbols.decoded(other))) {
            let message = format!("`{name}` appears nowhere in the web");
            let warning = self.web.source.warning(define.name_span, message);
            self.diagnostics.push(warning.with_help(format!("did you mean `{near}`?")));
        }
    }

    fn define(&mut self, head: &Macro, body: TokenRange) {
        if !self.check_name(head) {
            return self.text(body, None);
        }
        self.record(head.name, Mention::Span(head.name_span));
        let text = self.trimmed(body);
        let (meaning, brackets) = match head.form {
            Form::Numeric => return self.define_number(head, body),
            Form::Simple => (Meaning::Text(text), None),
            Form::Parametric(open) => (Meaning::Parametric(text, open), Some(open)),
            Form::Named(ref names) => (Meaning::Named(text, names.len() as u32), Some(b'(')),
        };
        self.macros.set_text(head.name, meaning);
        self.text(body, brackets);
    }

    /// Reports what is wrong with a macro's name, and says whether to define it all the same.
    fn check_name(&mut self, head: &Macro) -> bool {
        let source = &self.web.source;
        let name = self.web.syntax.symbols.name(head.name);
        let error =
            |problem: &str| source.error(head.name_span, format!("`{}` {problem}", abridge(name)));
        if self.is_pascal && name.len() == 1 && !matches!(head.form, Form::Named(_)) {
            let help = "in a Pascal web, a macro's name has two characters or more";
            self.diagnostics.push(error("is too short for a macro").with_help(help));
            return false;
        }
        if self.is_pascal && head.form == Form::Parametric(b'[') && !self.rules.bracket_macros {
            let help = "in this dialect, a macro's argument goes in parentheses";
            self.diagnostics.push(error("takes its argument in square brackets").with_help(help));
        }
        let Some(earlier) = self.seen_at[head.name.index()] else { return true };
        if self.macros.meaning(head.name) != Meaning::Plain {
            let first = source.place(self.span(earlier));
            self.diagnostics.push(error("is defined twice").with_label(first, "first here"));
            return false;
        }
        self.conflicts.withdraw(&self.web.syntax.symbols, head.name);
        if self.is_pascal && (head.form == Form::Numeric || self.rules.definitions_first) {
            let error = error("is used before it is defined");
            let error = error.with_label(source.place(self.span(earlier)), "first used here");
            self.diagnostics.push(match self.rules.definitions_first {
                true => error.with_help("in this dialect, every macro comes before its uses"),
                false => error.with_help("move the definition up, or write it with `==`"),
            });
        }
        true
    }

    fn define_number(&mut self, head: &Macro, body: TokenRange) {
        self.text(body, None);
        let value = numeric::evaluate(&self.macros, self.web.tokens(body), self.diagnostics)
            .and_then(|value| self.check_range(head, value));
        let value = value.map_err(|error| self.diagnostics.push(error)).unwrap_or(0);
        self.macros.set_value(head.name, value);
    }

    fn check_range(&mut self, head: &Macro, value: i128) -> Result<i128, Diagnostic> {
        let (bits, may_be_wide) = (self.rules.numeric_bits, self.rules.translates_wide_macros);
        if !self.is_pascal || value.unsigned_abs() < 1 << bits {
            return Ok(value);
        }
        let message = format!("the value {value} is out of range for a numeric macro");
        let error = self.web.source.error(head.name_span, message);
        let limit = format!("its magnitude must be below 2^{bits}");
        if !may_be_wide {
            return Err(error.with_help(format!("{limit}; `==` has no such limit")));
        }
        if i32::try_from(value).is_err() {
            return Err(error.with_help("it must fit an integer of 32 bits"));
        }
        if self.macros.too_wide_for_text.len() <= limits::DIAGNOSTICS {
            let help = format!("for Pascal text {limit}, but a translation to Rust can hold it");
            self.macros.too_wide_for_text.push(error.with_help(help));
        }
        Ok(value)
    }

    /// Takes note of the names in a text, in which the given kind of bracket must pair up.
    fn text(&mut self, text: TokenRange, brackets: Option<u8>) {
        if let Some(open) = brackets.or(self.rules.always_balanced.then_some(b'(')) {
            let error = balance::check(&self.web.source, &self.macros.tokens[text.range()], open);
            self.diagnostics.extend(error);
        }
        let mut rest = text.range();
        while let Some(offset) =
            self.macros.tokens.keys()[rest.clone()].iter().position(|key| self.is_new[key.index()])
        {
            let index = rest.start + offset;
            if let Some(name) = self.macros.tokens.keys()[index].symbol() {
                self.first_appearance(name, Mention::Token(index as u32));
            }
            rest.start = index + 1;
        }
    }

    fn span(&self, mention: Mention) -> Span {
        match mention {
            Mention::Span(span) => span,
            Mention::Token(index) => self.macros.tokens[index as usize].span,
        }
    }

    fn record(&mut self, name: Symbol, mention: Mention) {
        self.seen_at[name.index()] = Some(mention);
        self.is_new[Key::name(name).index()] = false;
    }

    fn first_appearance(&mut self, name: Symbol, mention: Mention) {
        let (source, symbols) = (&self.web.source, &self.web.syntax.symbols);
        self.record(name, mention);
        if symbols.name(name).starts_with(b"\"") {
            let number = self.macros.pool.add(symbols.name(name)).unwrap_or_else(|message| {
                self.diagnostics.push(source.error(self.span(mention), message));
                0
            });
            self.macros.set_value(name, number.into());
        } else if self.is_pascal
            && let Some(earlier_name) = self.conflicts.enter(symbols, name)
        {
            let (name, other) = (abridge(symbols.name(name)), abridge(symbols.name(earlier_name)));
            let error =
                source.error(self.span(mention), format!("`{name}` conflicts with `{other}`"));
            let earlier =
                source.place(self.span(self.seen_at[earlier_name.index()].unwrap_or(mention)));
            let error = error.with_label(earlier, "first used here");
            self.diagnostics.push(error.with_help(self.conflicts.rule()));
        }
    }

    /// A macro's text without the comment that usually ends it, which every use would skip.
    fn trimmed(&self, text: TokenRange) -> TokenRange {
        let last = self.web.tokens(text).iter().rposition(|token| !token.kind.is_trivia());
        TokenRange { end: text.start + last.map_or(0, |last| last as u32 + 1), ..text }
    }
}
