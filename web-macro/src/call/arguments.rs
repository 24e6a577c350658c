//! The arguments of `web_include!` and `web_doc!`: a path, then options.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Error, LitBool, Result, Token, braced, bracketed, parenthesized, token};
use tangle_core::internal::nearest;
use tangle_core::translate::Options;
use tangle_core::{Dialect, TangleOptions};

use super::string::{StringArgument, expected_string, is_at_argument_end, next_span};

/// The options of `web_include!`.
pub const INCLUDE_OPTIONS: &[&str] =
    &["change", "define", "dialect", "emit", "checks", "real32", "area"];
/// The options of `web_doc!`.
pub const DOC_OPTIONS: &[&str] = &["change", "define", "examples"];

pub struct Arguments {
    pub web: StringArgument,
    pub changes: Vec<StringArgument>,
    pub defines: Vec<Assignment>,
    pub tangle: TangleOptions,
    /// The option that set `tangle`: the one to blame if the web is not Pascal.
    pub dialect_option: Option<Ident>,
    pub emits_pascal: bool,
    pub examples: bool,
    pub translation: Options,
    /// The first option that changed `translation`: the one to blame if nothing is translated.
    pub translation_option: Option<Ident>,
}

/// `name = value`. The name may be a keyword, and the value is any tokens up to the next comma.
pub struct Assignment {
    pub name: Ident,
    pub value: TokenStream,
}

impl Arguments {
    /// `options` are those that the macro takes.
    pub fn read(tokens: TokenStream, options: &[&str]) -> Result<Arguments> {
        Parser::parse2(|input: ParseStream<'_>| Arguments::parse(input, options), tokens)
    }

    fn parse(input: ParseStream<'_>, options: &[&str]) -> Result<Arguments> {
        if input.is_empty() {
            return Err(Error::new(Span::call_site(), "expected the path of a web"));
        }
        let mut arguments = Arguments {
            web: input.parse()?,
            changes: Vec::new(),
            defines: Vec::new(),
            tangle: TangleOptions::default(),
            dialect_option: None,
            emits_pascal: false,
            examples: false,
            translation: Options::default(),
            translation_option: None,
        };
        while input.parse::<Option<Token![,]>>()?.is_some() && !input.is_empty() {
            arguments.parse_option(input, options)?;
        }
        Ok(arguments)
    }

    /// The environment variables that the paths read.
    pub fn variables(&self) -> impl Iterator<Item = &String> {
        self.changes.iter().chain([&self.web]).flat_map(|path| &path.variables)
    }

    /// An option of the wrong form is reported at its name, with an example of the right one.
    fn parse_option(&mut self, input: ParseStream<'_>, options: &[&str]) -> Result<()> {
        let Ok(name) = input.call(Ident::parse_any) else {
            return Err(Error::new(
                next_span(input),
                format!("expected an option: {}", listed(options)),
            ));
        };
        let expected = |form: &str| Error::new(name.span(), format!("expected `{name}{form}`"));
        let string = |form: &str| {
            let value = assigned_value(input).map_err(|_| expected(form))?;
            Assignment { name: name.clone(), value }.string()
        };
        let list = |form: &str| assignments(input).map_err(|_| expected(form));
        match &*name.to_string() {
            other if !options.contains(&other) => return Err(unknown_option(&name, options)),
            "examples" => self.examples = flag(input).map_err(|_| expected(" = true"))?,
            "change" => self.changes.push(string(" = \"PATH\"")?),
            "define" => self.defines.extend(list("(NAME = TEXT, ...)")?),
            "dialect" => {
                let StringArgument { value, span, .. } = string(" = \"omega\"")?;
                self.tangle = TangleOptions::new(match &*value {
                    "texlive" => Dialect::TexLive,
                    "1983" => Dialect::Report1983,
                    "omega" => Dialect::Omega,
                    _ => {
                        return Err(Error::new(
                            span,
                            "expected \"texlive\", \"1983\" or \"omega\"",
                        ));
                    }
                });
                self.dialect_option = Some(name.clone());
            }
            "emit" => {
                let StringArgument { value, span, .. } = string(" = \"pascal\"")?;
                if value != "pascal" && value != "rust" {
                    return Err(Error::new(span, "expected \"pascal\" or \"rust\""));
                }
                self.emits_pascal = value == "pascal";
            }
            "checks" => self.translation.checks = flag(input).map_err(|_| expected(" = true"))?,
            "real32" => self.translation.real32 = flag(input).map_err(|_| expected(" = true"))?,
            "area" => {
                for area in list("(NAME = \"PATH\", ...)")? {
                    self.translation.areas.push((area.name.to_string(), area.string()?.value));
                }
            }
            other => unreachable!("`{other}` is listed as an option"),
        }
        if self.translation != Options::default() {
            self.translation_option.get_or_insert(name);
        }
        Ok(())
    }
}

impl Parse for Assignment {
    fn parse(input: ParseStream<'_>) -> Result<Assignment> {
        Ok(Assignment { name: input.call(Ident::parse_any)?, value: assigned_value(input)? })
    }
}

impl Assignment {
    /// The value, which must be a string.
    pub fn string(&self) -> Result<StringArgument> {
        if self.value.is_empty() {
            return Err(expected_string(self.name.span()));
        }
        syn::parse2(self.value.clone())
    }
}

/// Reads `= value`.
fn assigned_value(input: ParseStream<'_>) -> Result<TokenStream> {
    input.parse::<Token![=]>()?;
    let next = || (!is_at_argument_end(input)).then(|| input.parse::<TokenTree>());
    std::iter::from_fn(next).collect()
}

/// Reads `= true` or `= false`, or nothing, which means true.
fn flag(input: ParseStream<'_>) -> Result<bool> {
    Ok(is_at_argument_end(input) || syn::parse2::<LitBool>(assigned_value(input)?)?.value)
}

/// Reads `(name = value, ...)`, in any kind of brackets, as the rest of an argument.
fn assignments(input: ParseStream<'_>) -> Result<Punctuated<Assignment, Token![,]>> {
    let list;
    if input.peek(token::Bracket) {
        bracketed!(list in input);
    } else if input.peek(token::Brace) {
        braced!(list in input);
    } else {
        parenthesized!(list in input);
    }
    if !is_at_argument_end(input) {
        return Err(input.error("expected `,`"));
    }
    Punctuated::parse_terminated(&list)
}

fn unknown_option(name: &Ident, options: &[&str]) -> Error {
    let help = match nearest(&name.to_string(), options) {
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("the options are {}", listed(options)),
    };
    Error::new(name.span(), format!("unknown option `{name}`; {help}"))
}

fn listed(options: &[&str]) -> String {
    options.iter().map(|option| format!("`{option}`")).collect::<Vec<_>>().join(", ")
}
