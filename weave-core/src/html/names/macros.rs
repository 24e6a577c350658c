//! `macro_rules` and the calls of macros, which are not expanded.

use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::visit::Visit;
use syn::{Expr, Pat, Token};

use super::builder::{Builder, name};
use super::graph::{DefinitionKind, Item, Namespace, ROOT};
use super::items::has_attribute;

/// The macros of std, and a few well-known others, whose arguments are expressions.
const TAKE_EXPRESSIONS: &str = "assert assert_eq assert_ne dbg debug_assert debug_assert_eq \
    debug_assert_ne eprint eprintln format format_args panic print println todo unimplemented \
    unreachable vec write writeln addr_of addr_of_mut pin ready \
    anyhow bail ensure trace debug info warn error";

/// What the arguments of a macro are known to be.
#[derive(PartialEq)]
enum Arguments {
    Expressions,
    /// `[name =] expression`, as in `println!`.
    Format,
    /// Those of `matches!`.
    Match,
    Unknown,
}

impl Builder {
    pub fn macro_rules(&mut self, ident: &Ident, item: &syn::ItemMacro) {
        let rules: Vec<_> = item.mac.tokens.clone().into_iter().collect();
        let rules: Vec<_> = rules.iter().filter_map(group).map(flatten).collect();
        let takes_expressions = rules.iter().step_by(2).all(|it| matches_only_expressions(it));
        let node = self.graph.nodes.len();
        self.define_local(Namespace::Macro, ident, DefinitionKind::Macro { takes_expressions });
        if has_attribute(&item.attrs, "cfg") {
            self.make_conditional(name(Namespace::Macro, ident));
        }
        if has_attribute(&item.attrs, "macro_export") {
            self.add_item(ROOT, name(Namespace::Macro, ident), Item { node, visible_in: ROOT });
        }
        for rule in rules.chunks_exact(2) {
            self.nested(|this| this.rule(&rule[0], &rule[1]));
        }
    }

    /// Only `$name` and `$crate::path` mean the same wherever a macro is called.
    fn rule(&mut self, matcher: &[TokenTree], body: &[TokenTree]) {
        for (ident, _) in metavariables(matcher) {
            self.define_local(Namespace::Metavariable, ident, DefinitionKind::Other);
        }
        for (ident, mut rest) in metavariables(body) {
            let mut owner = self.segment(None, ident, Namespace::Metavariable);
            self.note(ident, owner);
            while let [one, two, TokenTree::Ident(next), after @ ..] = rest
                && ident == "crate"
                && is_punct(one, ':')
                && is_punct(two, ':')
            {
                (owner, rest) = (self.any_member(owner, next), after);
                self.note(next, owner);
            }
        }
    }

    /// Walks a call, and says whether its arguments could be read.
    pub fn macro_call(&mut self, call: &syn::Macro) -> bool {
        self.path(&call.path, Namespace::Macro);
        let arguments = self.arguments_of(&call.path);
        let read = |input: ParseStream<'_>| match arguments {
            Arguments::Match => self.nested(|this| this.match_arguments(input)),
            _ => self.expression_arguments(input, arguments == Arguments::Format),
        };
        arguments != Arguments::Unknown && read.parse2(call.tokens.clone()).is_ok()
    }

    /// Walks a call in the place of an item, a statement or a pattern. If its arguments cannot be
    /// read, it may define any name in them.
    pub fn defining_macro_call(&mut self, call: &syn::Macro, may_bind: bool) {
        if self.macro_call(call) {
            return;
        }
        for token in flatten(call.tokens.clone()) {
            let TokenTree::Ident(ident) = token else { continue };
            let name = name(Namespace::Value, &ident);
            // A local stays known before the call: a macro is unlikely to hide it with an item.
            if self.graph.locals(self.scope, &name).next().is_none() {
                self.graph.scopes[self.scope].doubtful.insert(name.text.clone());
            }
            if may_bind && !name.is_capital() && name.text != "self" {
                self.hide_local(name);
            }
        }
    }

    fn arguments_of(&self, path: &syn::Path) -> Arguments {
        let Some(last) = path.segments.last() else { return Arguments::Unknown };
        let name = name(Namespace::Macro, &last.ident);
        let own = self.graph.locals(self.scope, &name).next();
        match own.map(|it| self.graph.definition(it).map(|it| it.kind)) {
            Some(Some(DefinitionKind::Macro { takes_expressions: true })) => Arguments::Expressions,
            None if name.text == "matches" => Arguments::Match,
            None if TAKE_EXPRESSIONS.split(' ').any(|it| it == name.text) => Arguments::Format,
            _ => Arguments::Unknown,
        }
    }

    fn expression_arguments(&mut self, input: ParseStream<'_>, has_names: bool) -> syn::Result<()> {
        while !input.is_empty() {
            match input.parse()? {
                Expr::Assign(named) if has_names => self.expr(&named.right),
                argument => self.expr(&argument),
            };
            if input.peek(Token![;]) {
                input.parse::<Token![;]>()?;
            } else if input.peek(Token![=>]) {
                input.parse::<Token![=>]>()?;
            } else if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        Ok(())
    }

    fn match_arguments(&mut self, input: ParseStream<'_>) -> syn::Result<()> {
        self.expr(&input.parse()?);
        input.parse::<Token![,]>()?;
        self.visit_pat(&Pat::parse_multi_with_leading_vert(input)?);
        if input.parse::<Option<Token![if]>>()?.is_some() {
            self.expr(&input.parse()?);
        }
        input.parse::<Option<Token![,]>>().map(drop)
    }
}

/// Whether a matcher has only `$name:expr`, `$name:literal` and punctuation.
fn matches_only_expressions(matcher: &[TokenTree]) -> bool {
    let words = matcher.iter().filter(|it| matches!(it, TokenTree::Ident(_))).count();
    let expressions = metavariables(matcher).filter(|(_, rest)| {
        matches!(rest, [_, TokenTree::Ident(kind), ..] if kind == "expr" || kind == "literal")
    });
    words == 2 * expressions.count()
}

/// Each name after a `$`, with the tokens that follow it.
fn metavariables(tokens: &[TokenTree]) -> impl Iterator<Item = (&Ident, &[TokenTree])> {
    (0..tokens.len()).filter_map(|at| match &tokens[at..] {
        [dollar, TokenTree::Ident(ident), rest @ ..] if is_punct(dollar, '$') => {
            Some((ident, rest))
        }
        _ => None,
    })
}

/// All tokens in order. Each group is followed by what is in it.
fn flatten(tokens: TokenStream) -> Vec<TokenTree> {
    let (mut flat, mut open) = (Vec::new(), vec![tokens.into_iter()]);
    while let Some(innermost) = open.last_mut() {
        match innermost.next() {
            Some(token) => {
                open.extend(group(&token).map(TokenStream::into_iter));
                flat.push(token);
            }
            None => drop(open.pop()),
        }
    }
    flat
}

fn group(token: &TokenTree) -> Option<TokenStream> {
    match token {
        TokenTree::Group(group) => Some(group.stream()),
        _ => None,
    }
}

fn is_punct(token: &TokenTree, character: char) -> bool {
    matches!(token, TokenTree::Punct(it) if it.as_char() == character)
}
