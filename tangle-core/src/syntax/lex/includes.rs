//! Which lines that begin with `@i` are includes. The question comes up before the web can be
//! parsed, so it is asked of one file at a time.

use super::{Lexer, ProseScanner};
use crate::source::{IncludeRule, Region};
use crate::syntax::language::{Language, Markup};
use crate::syntax::symbol::Symbols;
use crate::syntax::token::{Boundary, Kind};
use crate::text::line_end;

/// The rule for the language of a web.
pub fn include_rule(web: &[u8]) -> IncludeRule {
    match Lexer::quiet(web, &mut Symbols::default()).language() {
        // No token of Pascal's but a comment spans lines, and even there `@i` counts.
        (Language::Pascal, ..) => |_, region, lines| vec![Some(region); lines.len()],
        (_, Markup::Markdown, _) => {
            |text, region, lines| rust_includes(text, Markup::Markdown, region, lines)
        }
        (_, Markup::Tex, _) => {
            |text, region, lines| rust_includes(text, Markup::Tex, region, lines)
        }
    }
}

/// In Rust, a line that lies inside a string or a comment is no include.
fn rust_includes(
    text: &[u8],
    markup: Markup,
    mut region: Region,
    lines: &[usize],
) -> Vec<Option<Region>> {
    let mut symbols = Symbols::default();
    let mut lexer = Lexer::quiet(text, &mut symbols);
    // Prose is read whole, since a fence may be open at an `@i` and close after it.
    let mut prose_end = 0;
    let classify = |&line: &usize| {
        while lexer.position <= line && (region == Region::Prose || lexer.position < line) {
            if region == Region::Prose {
                let code = ProseScanner::new(&mut lexer, markup).next_code(&|_| false);
                prose_end = code.map_or(lexer.position, |code| code.token.span.start as usize);
                region = Region::Code;
                continue;
            }
            let token = lexer.rust();
            match token.kind {
                _ if token.span.start as usize >= line => lexer.position = line,
                Kind::Boundary(Boundary::Section) => region = Region::Prose,
                _ => {}
            }
        }
        if line < prose_end {
            return Some(Region::Prose);
        }
        let is_include = lexer.position == line;
        if is_include {
            lexer.position = line_end(text, line);
        }
        is_include.then_some(Region::Code)
    };
    lines.iter().map(classify).collect()
}
