//! Parses the two halves of a large Pascal web at once.
//!
//! The second half is a draft: it numbers its names afresh, and each mention of a module is a module
//! of its own, since an abbreviation may stand for a name in the first half.

use std::mem::swap;

use super::parser::Parser;
use super::*;
use crate::limits;
use crate::parallel::{alongside, both};

/// A smaller web does not repay a second thread.
const LARGE_WEB: usize = 300_000;

/// The first half of the web, in hundredths. It is the larger, since its thread has the text in cache.
const FIRST_SHARE: usize = 54;

/// Gives just what one thread would. It gives up on a web with an abbreviation that fits no one name.
pub(super) fn parse(source: &Source) -> Option<(Syntax, Diagnostics)> {
    let size = Some(source.web_span().range().len()).filter(|&size| size >= LARGE_WEB)?;
    let offset = size / 100 * FIRST_SHARE;
    // This may be inside a comment or a string. If so, the first half will not end here.
    let middle = offset + memchr::memmem::find(&source.text()[offset..size], b"\n@ ")? + 1;
    parse_split_at(source, middle)
}

fn parse_split_at(source: &Source, middle: usize) -> Option<(Syntax, Diagnostics)> {
    let size = source.text().len();
    let (mut symbols, mut found) = (Symbols::with_room_for(size), Diagnostics::default());
    let mut parser = Parser::new(source, &|_| false, &mut symbols, &mut found);
    if parser.syntax.language != Language::Pascal {
        return None;
    }
    // The draft's memory is taken here, since another thread's own comes more slowly. Half of a
    // web has most of its names.
    let room =
        Syntax { symbols: Symbols::with_room_for(size), ..Syntax::with_room_for(size - middle) };
    let (end, draft) =
        alongside(|| parser.sections_before(middle), || Parser::draft(source, middle, room));

    let sections_left = limits::SECTIONS - parser.syntax.sections.len();
    match draft.flatten() {
        Some(draft) if end == middle && draft.sections.len() <= sections_left => {
            adopt(&mut parser, draft)?;
        }
        _ => parser.all_sections(),
    }
    let syntax = parser.finish();
    Some((Syntax { symbols, ..syntax }, found))
}

/// Adds a draft to what has been parsed. Its modules are looked up while its code is copied.
fn adopt(parser: &mut Parser<'_>, draft: Syntax) -> Option<()> {
    let Syntax { sections, definitions, tokens, symbols, modules, .. } = draft;
    // The table of names is in this thread's cache.
    let names: Vec<_> = symbols.all().map(|it| parser.symbols().intern(symbols.name(it))).collect();
    let mut code = Code::default();
    code.swap_with(parser);
    let (first_token, first_definition) = (code.tokens.len() as u32, code.definitions.len() as u32);
    let add_sections = || {
        let modules = modules.iter().map(|(_, it)| parser.look_up(it.first_mention));
        let modules: Vec<_> = modules.collect::<Option<_>>()?;
        for mut section in sections {
            section.definitions.start += first_definition;
            section.definitions.end += first_definition;
            if let Some(code) = &mut section.code {
                shift([&mut code.head, &mut code.body], first_token);
                code.module = code.module.map(|id| modules[id.index()]);
            }
            parser.syntax.add_section(section);
        }
        Some(modules)
    };
    let (modules, mentions) =
        both(add_sections, || code.append(&symbols, &names, &tokens, definitions));
    for (mention, module) in mentions.into_iter().zip(modules?) {
        code.tokens.set_kind(mention, Kind::Module(module), &[]);
    }
    code.swap_with(parser);
    Some(())
}

/// The parts of a web that speak of names.
#[derive(Default)]
struct Code {
    tokens: TokenList,
    definitions: Vec<Definition>,
}

impl Code {
    fn swap_with(&mut self, parser: &mut Parser<'_>) {
        swap(&mut self.tokens, &mut parser.syntax.tokens);
        swap(&mut self.definitions, &mut parser.syntax.definitions);
    }

    /// Adds a draft's code, given what its names are here. It returns the index of each token that
    /// mentions a module.
    fn append(
        &mut self,
        symbols: &Symbols,
        names: &[Symbol],
        tokens: &TokenList,
        definitions: Vec<Definition>,
    ) -> Vec<usize> {
        let rename = |name: &mut Symbol| *name = names[name.index()];
        for mut definition in definitions {
            shift([&mut definition.head, &mut definition.body], self.tokens.len() as u32);
            if let DefinitionKind::Macro(Macro { name, form, .. }) = &mut definition.kind {
                rename(name);
                if let Form::Named(parameters) = form {
                    parameters.iter_mut().for_each(rename);
                }
            }
            self.definitions.push(definition);
        }
        self.tokens.append(tokens, symbols, names)
    }
}

fn shift(ranges: [&mut Tokens; 2], by: u32) {
    for range in ranges {
        *range = Tokens { start: range.start + by, end: range.end + by };
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generator;

    fn dump((syntax, found): (Syntax, Diagnostics)) -> String {
        let Syntax { sections, definitions, tokens, symbols, modules, program, .. } = &syntax;
        let keys: Vec<_> = tokens.keys().iter().map(|key| key.index()).collect();
        let names: Vec<_> = symbols.all().map(|name| symbols.decoded(name)).collect();
        let modules: Vec<_> = modules.iter().collect();
        let (tokens, found) = (&tokens[..], found.into_vec());
        format!("{:?}", (sections, definitions, tokens, keys, names, modules, program, found))
    }

    /// At how many places the web could be split.
    fn splits(text: &str) -> usize {
        let source = Web::from_text("a.web", text).unwrap().source;
        let whole = dump(Parser::run(&source, &|_| false));
        let splits = text.match_indices("@ ").filter_map(|(at, _)| parse_split_at(&source, at));
        splits.map(|split| assert_eq!(dump(split), whole, "{text}")).count()
    }

    #[test]
    fn a_split_changes_nothing() {
        assert!((0..200).map(|seed| splits(&generator::web(seed))).sum::<usize>() > 500);
    }

    #[test]
    fn nor_does_it_in_unusual_or_faulty_webs() {
        for text in [
            "@ @d one == 1\n@ @d max(a, b) == a + b + one\n@ @p max(x, \"text\")",
            "@ @p 'not a @@ section' @ @(a.txt@>= free } text @<A@>\n@ @<A@>= a",
            "@ @p } @<A name@> @ @<A name, longer@>= 1 @ @<A name@>= 'open",
        ] {
            assert_eq!(splits(text), text.matches("@ ").count());
        }
        assert_eq!(splits("@ @p @<Early...@> @ @p @<Late...@> @ @<Late one@>= 1"), 1);
    }
}
