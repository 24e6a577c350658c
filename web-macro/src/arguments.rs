//! What is written between the brackets of `web_include!`.

use proc_macro::{Delimiter, Ident, Span, TokenStream, TokenTree};
use tangle_core::internal::nearest;
use tangle_core::translate::Options;

use crate::report::Error;
use crate::strings::{self, Text};

const OPTIONS: [&str; 6] = ["change", "define", "emit", "checks", "real32", "area"];

pub struct Arguments {
    pub web: Text,
    pub changes: Vec<Text>,
    pub defines: Vec<(Ident, Vec<TokenTree>)>,
    pub emits_pascal: bool,
    pub translation: Options,
    /// An option that was given and that only translated Pascal can heed.
    pub translation_option: Option<Ident>,
}

impl Arguments {
    pub fn parse(input: TokenStream) -> Result<Arguments, Error> {
        let list = split_at_commas(input);
        let Some((web, options)) = list.split_first() else {
            return Err(Error::new(Span::call_site(), "expected the path of a web"));
        };
        let mut arguments = Arguments {
            web: strings::evaluate(web, Span::call_site())?,
            changes: Vec::new(),
            defines: Vec::new(),
            emits_pascal: false,
            translation: Options::default(),
            translation_option: None,
        };
        options.iter().try_for_each(|option| arguments.option(option))?;
        Ok(arguments)
    }

    fn option(&mut self, tokens: &[TokenTree]) -> Result<(), Error> {
        let [TokenTree::Ident(name), rest @ ..] = tokens else {
            return Err(Error::new(span_of(tokens), format!("expected an option: {}", listed())));
        };
        let expected = |form: &str| Error::new(name.span(), format!("expected `{name}{form}`"));
        let text = |form: &str| strings::evaluate(value(rest).ok_or(expected(form))?, name.span());
        let switch = || match value(rest) {
            None if rest.is_empty() => Ok(true),
            Some([word]) => word.to_string().parse().map_err(|_| expected(" = true")),
            _ => Err(expected(" = true")),
        };
        match &*name.to_string() {
            "change" => self.changes.push(text(" = \"PATH\"")?),
            "define" => self.defines.extend(pairs(rest).ok_or(expected("(NAME = TEXT, ...)"))?),
            "emit" => {
                let Text { value, span, .. } = text(" = \"pascal\"")?;
                if value != "pascal" && value != "rust" {
                    return Err(Error::new(span, "expected \"pascal\" or \"rust\""));
                }
                self.emits_pascal = value == "pascal";
            }
            "checks" => self.translation.checks = switch()?,
            "real32" => self.translation.real32 = switch()?,
            "area" => {
                for (area, path) in pairs(rest).ok_or(expected("(NAME = \"PATH\", ...)"))? {
                    let path = strings::evaluate(&path, area.span())?.value;
                    self.translation.areas.push((area.to_string(), path));
                }
            }
            unknown => {
                let help = match nearest(unknown, OPTIONS) {
                    Some(near) => format!("did you mean `{near}`?"),
                    None => format!("the options are {}", listed()),
                };
                return Err(Error::new(name.span(), format!("unknown option `{unknown}`; {help}")));
            }
        }
        if self.translation != Options::default() {
            self.translation_option.get_or_insert(name.clone());
        }
        Ok(())
    }
}

fn listed() -> String {
    OPTIONS.map(|option| format!("`{option}`")).join(", ")
}

/// What follows `=`.
fn value(tokens: &[TokenTree]) -> Option<&[TokenTree]> {
    match tokens {
        [TokenTree::Punct(sign), value @ ..] if *sign == '=' => Some(value),
        _ => None,
    }
}

/// Reads `(name = value, ...)`.
fn pairs(tokens: &[TokenTree]) -> Option<Vec<(Ident, Vec<TokenTree>)>> {
    let [TokenTree::Group(list)] = tokens else { return None };
    let pair = |tokens: Vec<TokenTree>| match &tokens[..] {
        [TokenTree::Ident(name), rest @ ..] => Some((name.clone(), value(rest)?.to_vec())),
        _ => None,
    };
    split_at_commas(list.stream()).into_iter().map(pair).collect()
}

/// The elements of a list that may end with a comma.
pub fn split_at_commas(input: TokenStream) -> Vec<Vec<TokenTree>> {
    let tokens: Vec<_> = input.into_iter().map(unwrapped).collect();
    let is_comma = |token: &TokenTree| matches!(token, TokenTree::Punct(it) if *it == ',');
    let mut list: Vec<_> = tokens.split(is_comma).map(<[_]>::to_vec).collect();
    list.pop_if(|last| last.is_empty());
    list
}

/// A token without the invisible brackets that `macro_rules!` puts round its arguments.
fn unwrapped(token: TokenTree) -> TokenTree {
    match &token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            let inside: Vec<_> = group.stream().into_iter().collect();
            <[_; 1]>::try_from(inside).map_or(token, |[only]| unwrapped(only))
        }
        _ => token,
    }
}

fn span_of(tokens: &[TokenTree]) -> Span {
    tokens.first().map_or(Span::call_site(), TokenTree::span)
}
