//! `litweb expand`.

mod names;
mod query;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use tangle_core::internal::{Diagnostics, ParsedWeb, parsed};
use tangle_core::{Diagnostic, Web};

use crate::analysis::check::tangle_diagnostics;
use crate::analysis::expand::{Steps, Subject, expand};
use crate::analysis::index::Index;
use crate::args::{PascalArgs, WebArgs};
use crate::system::{Failure, disk, print, report};
use query::Query;

/// To expand the user's code, the web is read again with the code as the text of this macro. The
/// name shows in messages about that code.
const CODE_MACRO: &str = "code_to_expand";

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
        // The web may have to be read twice, and it may be a pipe, so its files are cached.
        let mut files: HashMap<PathBuf, Vec<u8>> = HashMap::new();
        let mut loader = |path: &Path| match files.get(path) {
            Some(bytes) => Ok(bytes.clone()),
            None => disk::read(path).inspect(|it| drop(files.insert(path.to_owned(), it.clone()))),
        };
        let (input, options) = (self.web_args.input(&self.web)?, self.pascal.options());
        let read = Web::read(&input, &mut loader)?;
        let web = parsed(&read);
        if web.syntax.is_foreign {
            return report(web.diagnostics());
        }
        if self.names {
            print(names::table(web, Index::of(web, &options), self.name.as_deref())?.as_bytes())?;
            // Errors are reported, since the table may lack names because of them.
            return report(&tangle_diagnostics(&read, &options));
        }
        match Query::read(web, self.name.as_deref()) {
            Ok(Query::Part(subject)) => self.show(web, subject),
            Ok(Query::Code(code)) => {
                let web = Web::read(&input.define(CODE_MACRO, code), &mut loader)?;
                let code = parsed(&web).syntax.defines.last().map(|define| define.body);
                self.show(parsed(&web), Subject::Text(code.unwrap_or_default()))
            }
            Err(error) => report(&[web.diagnostics(), &[error]].concat()),
        }
    }

    fn show(&self, web: &ParsedWeb, subject: Subject) -> Result<(), Failure> {
        let options = &self.pascal.options();
        let mut diagnostics = Diagnostics::default();
        diagnostics.extend(web.diagnostics().iter().cloned());
        let macros = subject.macros(web, options, &mut diagnostics);
        let steps = Steps::new(self.trace);
        let (text, traces) = expand(&macros, subject, options, &steps, &mut diagnostics);
        // After an error the steps are shown, since they explain it, but the text is not.
        print(steps.render(web, &traces).as_bytes())?;
        let mut diagnostics = web.explain(diagnostics.into_vec());
        diagnostics.retain(|it| it.is_error() || !is_about_code_macro(it));
        report(&diagnostics)?;
        print(&text)
    }
}

/// The only warning at that name is that the web does not use the macro.
fn is_about_code_macro(diagnostic: &Diagnostic) -> bool {
    diagnostic.primary().is_some_and(|label| label.place.text() == CODE_MACRO)
}
