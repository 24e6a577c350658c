//! Which lines that begin with `@i` are includes. The question comes up before the web can be
//! parsed, so it is asked of one file at a time.

use super::{Lexer, language_of};
use crate::source::{IncludeRule, Region};
use crate::syntax::language::Language;
use crate::syntax::symbol::Symbols;
use crate::syntax::token::{Boundary, Kind};
use crate::text::line_end;

/// The rule for the language of a web.
pub fn include_rule(web: &[u8]) -> IncludeRule {
    match language_of(web) {
        // No token of Pascal's but a comment spans lines, and even there `@i` counts.
        Language::Pascal => |_, region, lines| vec![Some(region); lines.len()],
        Language::Rust => rust_includes,
    }
}

/// In Rust, a line that lies inside a string or a comment is no include.
fn rust_includes(text: &[u8], mut region: Region, lines: &[usize]) -> Vec<Option<Region>> {
    let mut symbols = Symbols::default();
    let mut lexer = Lexer::quiet(text, &mut symbols);
    let classify = |&line: &usize| {
        while lexer.position < line {
            lexer.text = if region == Region::Code { text } else { &text[..line] };
            let token = match region {
                Region::Code => lexer.rust(),
                Region::Prose => lexer.rust_prose(&mut Vec::new()),
            };
            match token.kind {
                _ if token.span.start as usize >= line => lexer.position = line,
                Kind::Boundary(Boundary::Section) => region = Region::Prose,
                Kind::Boundary(_) => region = Region::Code,
                _ => {}
            }
        }
        let is_include = lexer.position == line;
        if is_include {
            lexer.position = line_end(text, line);
        }
        is_include.then_some(region)
    };
    lines.iter().map(classify).collect()
}
