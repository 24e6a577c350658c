//! `litweb expand`.

mod layout;
mod listing;
mod names;
mod subject;
mod trace;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use tangle_core::internal::{
    Diagnostics, Macros, ParsedWeb, RustProgram, Span, Spellings, Traces, copy_text, fold, limits,
    parsed,
};
use tangle_core::{Language, TangleOptions, Web};

use crate::args::{PascalArgs, WebArgs};
use crate::system::{Failure, disk, print, report};
use listing::Listing;
use subject::Request;
pub use subject::{Subject, module_name};
use trace::Steps;

/// Show a module or a macro call with all that is in it expanded
#[derive(clap::Args, Debug)]
pub struct Expand {
    /// The web
    web: PathBuf,

    /// A module's name or the start of it, a file's, or code such as `max(a, b)` [default: the
    /// whole program]
    name: Option<String>,

    /// First show each step: the sections read, the macros called and the sums folded
    #[arg(long)]
    trace: bool,

    /// List the symbol table, or NAME's part of it: name, kind, value, definitions and uses
    #[arg(long, conflicts_with = "trace")]
    names: bool,

    #[command(flatten)]
    web_args: WebArgs,

    #[command(flatten)]
    pascal: PascalArgs,
}

impl Expand {
    pub fn run(self) -> Result<(), Failure> {
        // The web may have to be read again, and a pipe cannot be.
        let mut files: HashMap<PathBuf, Vec<u8>> = HashMap::new();
        let mut loader = |path: &Path| match files.get(path) {
            Some(bytes) => Ok(bytes.clone()),
            None => disk::read(path).inspect(|it| drop(files.insert(path.to_owned(), it.clone()))),
        };
        let (input, options) = (self.web_args.input(&self.web, None), self.pascal.options());
        let read = Web::read(&input, &mut loader)?;
        let web = parsed(&read);
        if web.syntax.is_foreign {
            return report(web.diagnostics());
        }
        if self.names {
            print(names::table(web, &options, self.name.as_deref())?.as_bytes())?;
            // After an error the table may lack names, so that must be said.
            return report(&super::check::tangle(&read, &options));
        }
        match Request::read(web, self.name.as_deref()) {
            Ok(Request::Part(subject)) => self.show(web, subject, &options),
            Ok(Request::Code(code)) => {
                let web = Web::read(&subject::with_code(input, &code), &mut loader)?;
                self.show(parsed(&web), Subject::added_code(parsed(&web)), &options)
            }
            Err(error) => report(&[web.diagnostics(), &[error]].concat()),
        }
    }

    fn show(
        &self,
        web: &ParsedWeb,
        subject: Subject,
        options: &TangleOptions,
    ) -> Result<(), Failure> {
        let mut diagnostics = Diagnostics::default();
        diagnostics.extend(web.diagnostics().iter().cloned());
        let macros = subject.macros(web, options, &mut diagnostics);
        let steps = Steps::new(self.trace);
        let (text, traces) = expand(&macros, subject, options, &steps, &mut diagnostics);
        // The steps that led to an error are worth seeing. What came of them is not.
        print(steps.render(web, &traces).as_bytes())?;
        let mut diagnostics = diagnostics.into_vec();
        diagnostics.retain(|it| it.is_error() || !subject::concerns_holder(it));
        report(&diagnostics)?;
        print(&text)
    }
}

/// What a part of a web expands to, if it does so with no error.
pub fn readable(web: &ParsedWeb, subject: Subject, options: &TangleOptions) -> Option<Vec<u8>> {
    let macros = subject.macros(web, options, &mut Diagnostics::default());
    let mut diagnostics = Diagnostics::default();
    let (text, _) = expand(&macros, subject, options, &Steps::new(false), &mut diagnostics);
    (!diagnostics.has_errors()).then_some(text)
}

fn expand(
    macros: &Macros<'_>,
    subject: Subject,
    options: &TangleOptions,
    steps: &Steps,
    diagnostics: &mut Diagnostics,
) -> (Vec<u8>, Traces) {
    let web = macros.web;
    if web.language() == Language::Pascal && !subject.is_file_text(web) {
        let mut expander = subject.expander(macros, diagnostics);
        expander.watch(steps);
        let spellings = Spellings::new(macros, options);
        let (listing, traces) = fold(expander, &spellings, options, Listing::new(web, steps));
        return (listing.finish(), traces);
    }
    let traces = steps.follow(subject.expander(macros, &mut Diagnostics::default()));
    let mut expander = subject.expander(macros, diagnostics);
    let text = match subject.is_file_text(web) {
        true => copy_text(web, &mut expander, limits::OUTPUT_BYTES).unwrap_or_default(),
        false => RustProgram::expand(macros, expander).listing().text.into_bytes(),
    };
    (text, traces)
}

/// `file:line`. A column would cost time in proportion to the line, at each of very many places.
fn file_and_line(web: &ParsedWeb, span: Span) -> String {
    let place = web.source.place(span);
    format!("{}:{}", place.path().display(), place.line())
}
