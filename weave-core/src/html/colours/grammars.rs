//! Colours text by a grammar of syntect, within limits.

use std::sync::{LazyLock, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use syntect::parsing::{ParseState, Scope, ScopeStack, SyntaxSet};
use tangle_core::Diagnostic;
use tangle_core::internal::DiagnosticExt;

use super::colour::Colour;
use crate::limits::{COLOURED_BYTES, COLOURED_LINE_BYTES, COLOURING_TIME};

static SYNTAXES: LazyLock<SyntaxSet> = LazyLock::new(two_face::syntax::extra_newlines);

/// The colour of the scopes that begin so. The first match counts.
#[rustfmt::skip]
const SCOPES: &[(Colour, &str)] = &[
    (Colour::DocComment, "comment.block.documentation comment.line.documentation"),
    (Colour::Comment, "comment"),
    (Colour::Keyword, "keyword.operator.word keyword.operator.logical.python"),
    (Colour::Plain, "keyword.operator string.unquoted.plain meta.interpolation constant.other"),
    (Colour::Plain, "meta.template.expression"),
    (Colour::String, "string constant.character markup.raw.inline"),
    (Colour::Number, "constant.numeric keyword.other.unit"),
    (Colour::Constant, "constant support.constant variable.other.readwrite.shell"),
    (Colour::Macro, "keyword.control.import.include variable.annotation meta.diff.range"),
    (Colour::Keyword, "keyword storage variable.language markup.heading"),
    (Colour::Function, "entity.name.function support.function variable.function"),
    (Colour::Type, "entity.name entity.other support.type support.class"),
    (Colour::Attribute, "meta.diff.header"),
    (Colour::Plus, "markup.inserted"),
    (Colour::Minus, "markup.deleted"),
];

/// Each token costs time in proportion to the scopes that are open, so text that opens more than
/// this is plain from there on.
const MAX_OPEN_SCOPES: usize = 200;

/// Compiling a regular expression recurses, and the default stack of a thread may be small.
const STACK_BYTES: usize = 8 << 20;

/// Runs grammars for one page, and counts the time that they take.
#[derive(Default)]
pub(super) struct Grammars {
    spent: Duration,
}

impl Grammars {
    /// The colour of each byte, or of none if the text is past a limit.
    ///
    /// A grammar's regular expressions backtrack, so no limit on size bounds their time. They run
    /// on a thread that we can stop waiting for, and which gives up at its next line.
    pub fn colours(&mut self, grammar: &'static str, text: &str) -> Vec<Colour> {
        let time_left = COLOURING_TIME.saturating_sub(self.spent);
        if text.len() > COLOURED_BYTES || time_left.is_zero() {
            return Vec::new();
        }
        let text = text.to_owned();
        let (sender, receiver) = mpsc::channel();
        let work = move || sender.send(run(grammar, &text, Instant::now() + time_left));
        // WebAssembly has no threads, and would panic if it were asked for the time.
        if thread::Builder::new().stack_size(STACK_BYTES).spawn(work).is_err() {
            return Vec::new();
        }
        let start = Instant::now();
        let colours = receiver.recv_timeout(time_left).ok().flatten();
        self.spent += start.elapsed();
        colours.unwrap_or_default()
    }

    /// The page depends on the machine's speed if the time has run out, so the author is told.
    pub fn warning(&self) -> Option<Diagnostic> {
        let seconds = COLOURING_TIME.as_secs();
        let message = format!("some code is not coloured, since that took over {seconds} seconds");
        (self.spent >= COLOURING_TIME).then(|| Diagnostic::warning(message))
    }
}

fn run(grammar: &str, text: &str, deadline: Instant) -> Option<Vec<Colour>> {
    let mut parser = ParseState::new(SYNTAXES.find_syntax_by_name(grammar)?);
    let (mut scopes, mut colours) = (ScopeStack::new(), Vec::with_capacity(text.len()));
    for line in text.split_inclusive('\n') {
        let start = colours.len();
        if scopes.len() > MAX_OPEN_SCOPES || Instant::now() > deadline {
            break;
        } else if line.len() > COLOURED_LINE_BYTES {
            colours.resize(start + line.len(), Colour::Plain);
            continue;
        }
        for (offset, change) in parser.parse_line(line, &SYNTAXES).ok()? {
            if start + offset > colours.len() {
                colours.resize(start + offset, colour_of(scopes.as_slice()));
            }
            scopes.apply(&change).ok()?;
        }
        colours.resize(start + line.len(), colour_of(scopes.as_slice()));
    }
    Some(colours)
}

/// The colour of the innermost scope that has one.
fn colour_of(scopes: &[Scope]) -> Colour {
    static PREFIXES: LazyLock<Vec<(Colour, Scope)>> = LazyLock::new(|| {
        let rows = SCOPES.iter().map(|&(colour, names)| {
            names.split(' ').filter_map(move |name| Some((colour, Scope::new(name).ok()?)))
        });
        rows.flatten().collect()
    });
    let mut inner_first = scopes.iter().rev();
    let found = inner_first.find_map(|&it| PREFIXES.iter().find(|row| row.1.is_prefix_of(it)));
    found.map_or(Colour::Plain, |row| row.0)
}
