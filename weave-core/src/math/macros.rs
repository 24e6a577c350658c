//! Splits a formula into tokens, and expands its macros.
//!
//! The macros of pulldown-latex would not do: they end with their formula, and are not expanded
//! in a script or an argument without braces.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock};

use super::error::{Result, fail};
use crate::limits;

/// A command with its backslash, a parameter such as `#1`, or a character. `" "` is any run of
/// white space.
pub(super) type Token = Arc<str>;

pub(super) fn tokens(source: &str, is_display: bool) -> Vec<Token> {
    let (mut tokens, mut rest) = (Vec::new(), source);
    let mut follows_digit = false;
    while let Some(first) = rest.chars().next() {
        let after = &rest[first.len_utf8()..];
        let letters = after.bytes().take_while(u8::is_ascii_alphabetic).count();
        // In `5%` or `a % b`, nobody means a comment.
        let may_be_comment = first == '%' && is_display && !follows_digit;
        if let Some((_, next_line)) = may_be_comment.then(|| after.split_once('\n')).flatten() {
            rest = next_line;
            continue;
        }
        let (token, next) = match (first, after.chars().next()) {
            ('\\', _) if letters > 0 => (&rest[..=letters], after[letters..].trim_start()),
            ('\\', Some(c)) if c.is_whitespace() => ("\\ ", after.trim_start()),
            ('\\', Some(c)) | ('#', Some(c @ '1'..='9')) => rest.split_at(1 + c.len_utf8()),
            _ if first.is_whitespace() => (" ", after.trim_start()),
            _ => rest.split_at(first.len_utf8()),
        };
        tokens.push(token.into());
        (rest, follows_digit) = (next, first.is_ascii_digit());
    }
    tokens
}

/// Text that has these tokens.
pub(super) fn spell(tokens: &[Token]) -> String {
    let is_word = |token: &str| token.len() > 1 && token.ends_with(char::is_alphabetic);
    tokens.iter().flat_map(|token| [&**token, if is_word(token) { " " } else { "" }]).collect()
}

pub(super) fn is_listed(list: &str, token: &str) -> bool {
    list.split_ascii_whitespace().any(|listed| listed == token)
}

/// Counts the bytes of a formula and of every expansion in it, which stops a macro that uses itself.
#[derive(Default)]
pub(super) struct Budget(usize);

impl Budget {
    pub fn spend(&mut self, bytes: usize) -> Result<()> {
        self.0 += bytes;
        if self.0 <= limits::FORMULA_BYTES {
            return Ok(());
        }
        let limit = limits::FORMULA_BYTES >> 10;
        fail(format!("with its macros expanded, it exceeds the limit of {limit} KiB"))
    }

    pub fn spent(&self) -> usize {
        self.0.min(limits::FORMULA_BYTES)
    }
}

/// Expands the commands that `prelude.tex` defines.
pub(super) fn expand_prelude(tokens: Vec<Token>, budget: &mut Budget) -> Result<Vec<Token>> {
    static PRELUDE: LazyLock<Macros> = LazyLock::new(|| {
        let mut prelude = Macros::default();
        let definitions = self::tokens(include_str!("prelude.tex"), true);
        prelude.expand(definitions, &mut Budget::default()).expect("the prelude is well formed");
        prelude
    });
    let (mut input, mut output) = (Input::new(tokens), Vec::new());
    while let Some(token) = input.0.pop() {
        PRELUDE.expand_one(token, &mut input, &mut output, budget)?;
    }
    Ok(output)
}

/// Macros by name. A definition holds until the next of that name, whatever braces are around it.
#[derive(Default)]
pub(super) struct Macros(HashMap<Token, Arc<Macro>>);

#[derive(Default)]
struct Macro {
    /// For each parameter, the tokens that end its argument, if any do.
    parameters: Vec<Vec<Token>>,
    /// If there is one, the first argument is optional and stands in brackets.
    default: Option<Vec<Token>>,
    body: Vec<Token>,
    /// `\let` made it from a built-in command, which it means even if that is redefined.
    is_alias: bool,
}

impl Macros {
    /// Takes the definitions out of a formula, and expands the rest.
    pub fn expand(&mut self, tokens: Vec<Token>, budget: &mut Budget) -> Result<Vec<Token>> {
        let (mut input, mut output) = (Input::new(tokens), Vec::new());
        while let Some(token) = input.0.pop() {
            let (name, definition) = match &*token {
                "\\def" | "\\gdef" => (input.name()?, Arc::new(input.def()?)),
                "\\newcommand" | "\\renewcommand" | "\\providecommand" => {
                    input.skip("*");
                    (input.name()?, Arc::new(input.new_command()?))
                }
                "\\DeclareMathOperator" => {
                    let opening = ["\\operatorname{", "\\operatorname*{"];
                    let mut body = self::tokens(opening[usize::from(input.skip("*"))], false);
                    let name = input.name()?;
                    body.extend(input.argument(&name)?.into_iter().chain(["}".into()]));
                    (name, Arc::new(Macro { body, ..Macro::default() }))
                }
                "\\let" => {
                    let name = input.name()?;
                    input.skip("=");
                    let body = input.argument(&token)?;
                    let known = body.first().and_then(|old| self.0.get(old)).cloned();
                    let alias = Macro { body, is_alias: true, ..Macro::default() };
                    (name, known.unwrap_or(Arc::new(alias)))
                }
                _ => {
                    self.expand_one(token, &mut input, &mut output, budget)?;
                    continue;
                }
            };
            if &*token != "\\providecommand" || !self.0.contains_key(&name) {
                self.0.insert(name, definition);
            }
        }
        Ok(output)
    }

    /// Puts a macro's expansion back into the input, or any other token into the output.
    fn expand_one(
        &self,
        token: Token,
        input: &mut Input,
        output: &mut Vec<Token>,
        budget: &mut Budget,
    ) -> Result<()> {
        let Some(definition) = self.0.get(&token) else {
            output.push(token);
            return Ok(());
        };
        let mut arguments = Vec::new();
        for delimiter in &definition.parameters {
            arguments.push(match &definition.default {
                Some(default) if arguments.is_empty() => {
                    budget.spend(default.len())?;
                    input.optional()?.unwrap_or_else(|| default.clone())
                }
                _ if delimiter.is_empty() => input.argument(&token)?,
                _ => input.until(delimiter)?,
            });
        }
        let mut expansion = Vec::new();
        for token in &definition.body {
            let argument = parameter(token).and_then(|index| arguments.get(index));
            let tokens = argument.map_or(std::slice::from_ref(token), Vec::as_slice);
            budget.spend(tokens.iter().map(|token| token.len()).sum::<usize>().max(1))?;
            expansion.extend_from_slice(tokens);
        }
        match definition.is_alias {
            true => output.extend(expansion),
            false => input.0.extend(expansion.into_iter().rev()),
        }
        Ok(())
    }
}

/// 0 for `#1`, and so on.
fn parameter(token: &str) -> Option<usize> {
    Some(token.strip_prefix('#')?.parse::<usize>().ok()? - 1)
}

/// The tokens that are left to read, with the next one last.
struct Input(Vec<Token>);

impl Input {
    fn new(mut tokens: Vec<Token>) -> Input {
        tokens.reverse();
        Input(tokens)
    }

    /// Skips `token` and any space before it, and returns whether it was there.
    fn skip(&mut self, token: &str) -> bool {
        let next = self.0.iter().rposition(|next| &**next != " ");
        next.filter(|&at| &*self.0[at] == token).map(|at| self.0.truncate(at)).is_some()
    }

    /// One token, or what is between a pair of braces.
    fn argument(&mut self, command: &str) -> Result<Vec<Token>> {
        loop {
            match self.0.pop() {
                Some(token) if &*token == " " => {}
                Some(token) if &*token == "{" => return self.until(&["}".into()]),
                Some(token) if &*token != "}" => return Ok(vec![token]),
                _ => return fail(format!("`{command}` lacks an argument")),
            }
        }
    }

    fn optional(&mut self) -> Result<Option<Vec<Token>>> {
        self.skip("[").then(|| self.until(&["]".into()])).transpose()
    }

    /// Reads past the first `delimiter` outside braces, and returns what came before it.
    fn until(&mut self, delimiter: &[Token]) -> Result<Vec<Token>> {
        let (mut tokens, mut depth) = (Vec::new(), 0);
        while depth != 0 || !self.0.iter().rev().take(delimiter.len()).eq(delimiter) {
            let Some(token) = self.0.pop() else {
                return fail(format!("a `{}` is missing", delimiter.concat()));
            };
            depth += i32::from(&*token == "{") - i32::from(&*token == "}");
            tokens.push(token);
        }
        self.0.truncate(self.0.len() - delimiter.len());
        Ok(tokens)
    }

    /// The name of a macro that is being defined.
    fn name(&mut self) -> Result<Token> {
        match self.argument("\\def").as_deref() {
            Ok([name]) if name.starts_with('\\') => Ok(name.clone()),
            _ => fail("a definition lacks the name of its command"),
        }
    }

    /// The rest of `\def\name#1,#2{body}`.
    fn def(&mut self) -> Result<Macro> {
        let mut parameters: Vec<Vec<Token>> = Vec::new();
        for token in self.until(&["{".into()])? {
            if parameter(&token) == Some(parameters.len()) {
                parameters.push(Vec::new());
            } else if let Some(delimiter) = parameters.last_mut() {
                delimiter.push(token);
            } else {
                return fail("the parameters of a `\\def` must begin with `#1`");
            }
        }
        Ok(Macro { parameters, body: self.until(&["}".into()])?, ..Macro::default() })
    }

    /// The rest of `\newcommand{\name}[2][default]{body}`.
    fn new_command(&mut self) -> Result<Macro> {
        let count = self.optional()?.map_or(Ok(0), |digits| digits.concat().trim().parse());
        let Ok(count @ 0..=9) = count else { return fail("a macro takes 0 to 9 arguments") };
        let (default, body) = (self.optional()?, self.argument("\\newcommand")?);
        Ok(Macro { parameters: vec![Vec::new(); count], default, body, is_alias: false })
    }
}
