//! From a web to an executable in the cache, for `run` and `build`.

mod cache;
mod messages;
mod panics;
mod progress;
mod rustc;

use std::path::{Path, PathBuf};

use tangle_core::internal::{
    DiagnosticExt, ParsedWeb, RUSTC_FLAGS, RustProgram, anchor_paths, translate_web,
};
use tangle_core::{Diagnostic, Language, Web, translate};

use crate::args::{PascalArgs, TranslationArgs, WebArgs};
use crate::system::{Failure, report};
use cache::CacheEntry;
use messages::ListedWeb;
use progress::Progress;
use rustc::Rustc;

#[derive(clap::Args, Debug)]
pub struct CompileArgs {
    /// The web, which is looked for along WEBINPUTS; `.web` may be left out
    web: PathBuf,

    #[command(flatten)]
    web_args: WebArgs,

    #[command(flatten)]
    translation: TranslationArgs,

    #[command(flatten)]
    pascal: PascalArgs,
}

/// What rustc is to compile.
struct Crate<'w> {
    source: String,
    flags: Vec<&'static str>,
    /// Where `mod name;` looks for a file.
    folder: Option<PathBuf>,
    /// The Rust web that the source is a listing of.
    listed: Option<ListedWeb<'w>>,
}

impl CompileArgs {
    pub fn read(&self) -> Result<Web, Failure> {
        self.web_args.read(&self.web)
    }

    /// The path of a web's executable in the cache. It is compiled if it is not there.
    pub fn executable(&self, web: &ParsedWeb) -> Result<PathBuf, Failure> {
        let code = match web.language() {
            Language::Rust => self.rust(web)?,
            _ => self.pascal(web)?,
        };
        let rustc = Rustc::find(code.folder.as_deref())?;
        let name = executable_name(web);
        let key =
            format!("{}{:?}\n{}", rustc.version, (&name, &code.flags, &code.folder), code.source);
        let progress = Progress::start(path_of(web));
        let entry = CacheEntry::lock(key, &name)?;
        if !entry.is_ready() {
            let out_dir = entry.temporary_folder()?;
            let outcome = rustc.compile(&code.source, &code.flags, out_dir.path())?;
            drop(progress);
            report(&messages::read(&outcome.messages, code.listed.as_ref()))?;
            let compiled = outcome.executable.ok_or_else(|| Failure::new("rustc failed"))?;
            entry.store(&compiled, outcome.is_self_contained)?;
        }
        Ok(entry.executable)
    }

    fn pascal<'w>(&self, web: &'w ParsedWeb) -> Result<Crate<'w>, Failure> {
        let (translation, diagnostics) =
            translate_web(web, &self.pascal.options(), &self.translation.options());
        report(&diagnostics)?;
        let translation = translation.ok_or_else(|| no_program(web))?;
        report(translation.externals())?;
        let flags = [RUSTC_FLAGS, &["--cap-lints=allow"]].concat();
        Ok(Crate { source: translation.pretty(), flags, folder: None, listed: None })
    }

    fn rust<'w>(&self, web: &'w ParsedWeb) -> Result<Crate<'w>, Failure> {
        let options = self.translation.options();
        if options != translate::Options::default().checks(options.checks) {
            return Err(Failure::new("`--real32` and `--area` need a Pascal web"));
        }
        let mut program = RustProgram::of(web);
        report(&program.diagnostics)?;
        if web.syntax.program.is_empty() {
            return Err(no_program(web));
        }
        anchor_paths(web, &mut program.pieces, |path| {
            Some(std::path::absolute(path).ok()?.to_str()?.to_owned())
        });
        let (source, listing) = panics::list_with_hook(&mut program);
        let mut flags = vec!["--edition=2024", "-Copt-level=2", "-Cstrip=debuginfo"];
        flags.extend(options.checks.then_some("-Cdebug-assertions"));
        let path = std::path::absolute(path_of(web)).ok();
        let folder = path.as_deref().and_then(Path::parent).map(Path::to_owned);
        Ok(Crate { source, flags, folder, listed: Some((program, listing)) })
    }
}

pub fn executable_name(web: &ParsedWeb) -> PathBuf {
    let mut name = path_of(web).file_stem().unwrap_or_default().to_owned();
    name.push(std::env::consts::EXE_SUFFIX);
    name.into()
}

fn path_of(web: &ParsedWeb) -> &Path {
    &web.source.files()[0].path
}

fn no_program(web: &ParsedWeb) -> Failure {
    Diagnostic::error(format!("`{}` has nothing to compile", path_of(web).display()))
        .with_help("a program begins with `@p`")
        .into()
}
