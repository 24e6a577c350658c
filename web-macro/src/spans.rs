//! Real spans for a Rust web's tokens, by way of its shadows.
//!
//! 1. `web_include!` writes the shadows, and includes each in a hidden module ([`request`]).
//! 2. A shadow calls `__shadow!`, which defines a macro that holds a mark for each of its tokens,
//!    with that token's span ([`keep`]).
//! 3. Those macros call one another, each adding its marks, and the last calls `__assemble!`
//!    ([`receive`]). That happens outside any `include!`, so `mod name;` works as usual.

use crate::shadow::SHADOW_MACRO;
use proc_macro::{Delimiter, Group, Punct, Spacing, Span, TokenStream, TokenTree};
use tangle_core::Input;
use tangle_core::internal::{ParsedWeb, RustProgram};

use crate::build_dir::{BuildDir, fingerprint};
use crate::report::{Error, code};
use crate::strings::quoted;

/// Each shadow takes one of the 128 levels to which the compiler lets macros nest.
const MOST_SHADOWS: usize = 64;

/// The index of a file, and the marks of its tokens.
type Marks = (usize, TokenStream);

/// The expansion that leads to [`receive`], if the shadows can be written.
pub fn request(program: &RustProgram<'_>, input: &Input, call: TokenStream) -> Option<TokenStream> {
    let build_dir = BuildDir::find()?;
    let library = format!("::r#{}", build_dir.crate_name);
    let site = call.clone().into_iter().next()?.span();
    let home = format!("__web_{}", fingerprint((call.to_string(), site.line(), site.column())));
    let (mut modules, mut relay, mut files) = (String::new(), Vec::new(), String::new());
    for shadow in crate::shadow::shadows(program).iter().take(MOST_SHADOWS) {
        let (file, original) = (shadow.file, &program.web.source.files()[shadow.file].path);
        let path = quoted(build_dir.write(input, original, &shadow.text).ok()?.to_str()?);
        modules += &format!(
            "pub(super) mod f{file} {{ use {library}::__shadow as {SHADOW_MACRO}; ::core::include!({path}); }}"
        );
        relay.push(format!("{home}::f{file}::marks"));
        files += &format!("{file} ");
    }
    relay.push(format!("{library}::__assemble"));
    let later: String = relay[1..].iter().map(|path| format!("[{path}]")).collect();
    let call = TokenTree::from(Group::new(Delimiter::Parenthesis, call));
    let baton = [code(&later), call.into(), code(&format!("({files})"))].into_iter().collect();
    let mut expansion = code(&format!("#[doc(hidden)] mod {home} {{ {modules} }} {}!", relay[0]));
    expansion.extend([braces(baton)]);
    Some(expansion)
}

/// Defines `marks! { [next] ... }`, which calls `next! { ... { marks } }`.
pub fn keep(shadow: TokenStream) -> TokenStream {
    let (mut marks, mut streams) = (Vec::new(), vec![shadow]);
    let mut mark = |span: Span| {
        let mut mark = Punct::new(';', Spacing::Alone);
        mark.set_span(span);
        marks.push(TokenTree::from(mark));
    };
    // The first characters of a file may be covered by the call itself.
    mark(Span::call_site().start());
    while let Some(stream) = streams.pop() {
        for token in stream {
            mark(token.span());
            if let TokenTree::Group(group) = token {
                streams.push(group.stream());
            }
        }
    }
    let then =
        |text: &str, inside: TokenStream| code(text).into_iter().chain([braces(inside)]).collect();
    let call = then("$($next)*!", then("$($rest)*", marks.into_iter().collect()));
    let rule = then("([$($next:tt)*] $($rest:tt)*) =>", call);
    [then("macro_rules! __web_marks", rule), code("pub(crate) use __web_marks as marks;")]
        .into_iter()
        .collect()
}

/// The arguments of the first call, and the marks of each shadow.
pub fn receive(baton: TokenStream) -> Result<(TokenStream, Vec<Marks>), Error> {
    let mut groups = baton.into_iter().filter_map(|token| match token {
        TokenTree::Group(group) => Some(group.stream()),
        _ => None,
    });
    let (Some(call), Some(files)) = (groups.next(), groups.next()) else {
        return Err(Error::new(Span::call_site(), "only `web_include!` may call this macro"));
    };
    let files = files.into_iter().filter_map(|index| index.to_string().parse().ok());
    Ok((call, files.zip(groups).collect()))
}

fn braces(inside: TokenStream) -> TokenTree {
    Group::new(Delimiter::Brace, inside).into()
}

/// The span for each place in a web.
pub struct Spans<'w> {
    web: &'w ParsedWeb,
    /// The span of the web's path in the call, and then those of the marks. All names are resolved
    /// as if they were written at the first.
    spans: Vec<Span>,
    /// Indexes into `spans`, by file and offset. Unoptimised, a hash map is many times as slow.
    by_place: Vec<Vec<u32>>,
}

impl<'w> Spans<'w> {
    pub fn new(web: &'w ParsedWeb, call: Span, shadows: Vec<Marks>) -> Spans<'w> {
        let files = web.source.files();
        let mut by_place: Vec<_> = files.iter().map(|it| vec![0; it.text.len() + 1]).collect();
        let mut spans = vec![call];
        for (index, marks) in shadows {
            let Some(file) = files.get(index) else { continue };
            let starts = file.line_starts();
            let mut columns = vec![None; starts.len()];
            for mark in marks {
                let span = mark.span();
                let line = span.line() - 1;
                let Some(start) = starts.get(line).map(|&it| it as usize) else { continue };
                let measure = || offsets(&file.text[start..file.line_end(start)]);
                let offsets = columns[line].get_or_insert_with(measure);
                if let Some(offset) = offsets.get(span.column() - 1) {
                    by_place[index][start + offset] = spans.len() as u32;
                    spans.push(span.resolved_at(call));
                }
            }
        }
        Spans { web, spans, by_place }
    }

    /// What has no span of its own gets the start of its file, or else the call.
    pub fn at(&self, site: tangle_core::internal::Span) -> Span {
        let (file, offset) = self.web.source.locate(site.start);
        let indexes = &self.by_place[file];
        let own = indexes.get(offset).filter(|&&index| index != 0);
        self.spans[*own.unwrap_or(&indexes[0]) as usize]
    }
}

/// The offset of each character of a line, and of its end.
fn offsets(line: &[u8]) -> Vec<usize> {
    if line.is_ascii() {
        return (0..line.len() + 1).collect();
    }
    let next = |&at: &usize| Some(at + tangle_core::internal::first_char(&line[at..])?.1);
    std::iter::successors(Some(0), next).collect()
}
