//! Parses the two halves of a large Pascal web at once.
//!
//! The second half is a draft: it numbers its names afresh, and each mention of a module is a module
//! of its own, since an abbreviation may stand for a name in the first half.

use super::parser::Parser;
use super::*;
use crate::limits;
use crate::parallel::alongside;

/// A smaller web does not repay a second thread.
const LARGE_WEB: usize = 300_000;

/// The first half of the web, in hundredths. It is the larger, since its thread has the text in cache.
const FIRST_SHARE: usize = 56;

/// Gives just what one thread would. It gives up on a web with an abbreviation that fits no one name.
pub(super) fn parse(source: &Source) -> Option<(Syntax, Diagnostics)> {
    let size = Some(source.web_span().range().len()).filter(|&size| size >= LARGE_WEB)?;
    let offset = size / 100 * FIRST_SHARE;
    // This may be inside a comment or a string. If so, the first half will not end here.
    let middle = offset + memchr::memmem::find(&source.text()[offset..size], b"\n@ ")? + 1;
    parse_split_at(source, middle)
}

fn parse_split_at(source: &Source, middle: usize) -> Option<(Syntax, Diagnostics)> {
    let (mut symbols, mut found) =
        (Symbols::with_room_for(source.text().len()), Diagnostics::default());
    let mut parser = Parser::new(source, &|_| false, &mut symbols, &mut found);
    if parser.syntax.language != Language::Pascal {
        return None;
    }
    // The draft's memory is taken here, since a new thread's own comes more slowly.
    let bytes = source.text().len() - middle;
    let room = Syntax { symbols: Symbols::with_room_for(bytes), ..Syntax::with_room_for(bytes) };
    let (end, draft) =
        alongside(|| parser.sections_before(middle), || Parser::draft(source, middle, room));

    let sections_left = limits::SECTIONS - parser.syntax.sections.len();
    match draft.flatten() {
        Some(draft) if end == middle && draft.sections.len() <= sections_left => {
            let names = draft.symbols.all().map(|name| parser.intern(draft.symbols.name(name)));
            let names: Vec<_> = names.collect();
            let modules = draft.modules.iter().map(|(_, it)| parser.look_up(it.first_mention));
            let modules: Vec<_> = modules.collect::<Option<_>>()?;
            parser.syntax.append(draft, &names, &modules);
        }
        _ => parser.all_sections(),
    }
    let syntax = parser.finish();
    Some((Syntax { symbols, ..syntax }, found))
}

impl Syntax {
    /// Adds a draft, given what its names and modules are here.
    fn append(&mut self, draft: Syntax, names: &[Symbol], modules: &[ModuleId]) {
        let (first_token, first_definition) =
            (self.tokens.len() as u32, self.definitions.len() as u32);
        let shifted =
            |it: Tokens| Tokens { start: it.start + first_token, end: it.end + first_token };
        let rename = |name: &mut Symbol| *name = names[name.index()];
        self.tokens.append(&draft.tokens, &draft.symbols, names, modules);
        for mut definition in draft.definitions {
            (definition.head, definition.body) =
                (shifted(definition.head), shifted(definition.body));
            if let DefinitionKind::Macro(Macro { name, form, .. }) = &mut definition.kind {
                rename(name);
                if let Form::Named(parameters) = form {
                    parameters.iter_mut().for_each(rename);
                }
            }
            self.definitions.push(definition);
        }
        for mut section in draft.sections {
            section.definitions.start += first_definition;
            section.definitions.end += first_definition;
            if let Some(code) = &mut section.code {
                (code.head, code.body) = (shifted(code.head), shifted(code.body));
                code.module = code.module.map(|id| modules[id.index()]);
            }
            self.add_section(section);
        }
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
