//! From a web to an executable in the cache, for `run` and `build`.

mod cache;
mod instrument;
mod messages;
mod progress;
mod rewrite;
mod rust_web;
mod rustc;
mod suggestions;

use std::path::{Path, PathBuf};

use tangle_core::internal::{
    DiagnosticExt, ParsedWeb, RUSTC_FLAGS, RustProgram, anchor_paths, translate_web,
};
use tangle_core::{Diagnostic, Language, Web, translate};

use crate::args::{PascalArgs, TranslationArgs, WebArgs};
use crate::system::{Failure, report};
use cache::CacheEntry;
use progress::Progress;
use rust_web::RustWeb;
use rustc::{Goal, Input, Outcome, Rustc};

const EDITION: &str = "--edition=2024";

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

impl CompileArgs {
    pub fn read(&self) -> Result<Web, Failure> {
        self.web_args.read(&self.web)
    }

    /// A web's entry in the cache, compiled if need be. Until the entry is dropped, no other process
    /// can replace its executable.
    pub fn compiled(&self, web: &ParsedWeb) -> Result<CacheEntry, Failure> {
        match web.language() {
            Language::Rust => self.rust(web),
            _ => self.pascal(web),
        }
    }

    fn pascal(&self, web: &ParsedWeb) -> Result<CacheEntry, Failure> {
        let (translation, diagnostics) =
            translate_web(web, &self.pascal.options(), &self.translation.options());
        report(&diagnostics)?;
        let translation = translation.ok_or_else(|| no_program(web))?;
        report(translation.externals())?;
        let flags = [RUSTC_FLAGS, &["--cap-lints=allow"]].concat();
        let input = Input { source: translation.pretty(), ..Input::default() };
        let rustc = Rustc::find(None)?;
        cached(web, format!("{} {flags:?}\n{}", rustc.identity, input.source), |out_dir| {
            let outcome = rustc.compile(&input, &flags, Goal::Executable, out_dir)?;
            Ok((messages::read(&outcome.messages, None), outcome))
        })
    }

    fn rust(&self, web: &ParsedWeb) -> Result<CacheEntry, Failure> {
        let options = self.translation.options();
        if options != translate::Options::default().checks(options.checks) {
            return Err(Failure::new("`--real32` and `--area` need a Pascal web"));
        }
        let program = RustProgram::of(web);
        report(&program.diagnostics)?;
        if web.syntax.program.is_empty() {
            return Err(no_program(web));
        }
        let mut flags = vec![EDITION, "-Copt-level=2", "-Cstrip=debuginfo"];
        flags.extend(options.checks.then_some("-Cdebug-assertions"));
        let (rust_web, rustc) = prepare(program)?;
        let key = format!("{} {flags:?}\n{:?}", rustc.identity, rust_web.input());
        cached(web, key, |out_dir| rust_web.compile(&rustc, &flags, out_dir))
    }
}

/// What rustc says of a Rust web, compiled as a library if it has no `main`. A web that does not
/// tangle is not compiled.
pub fn check(web: &ParsedWeb) -> Result<Vec<Diagnostic>, Failure> {
    let program = RustProgram::of(web);
    if program.has_errors() || web.syntax.program.is_empty() {
        return Ok(Vec::new());
    }
    let words: Vec<_> = program.tokens().map(|it| &*it.text).collect();
    let has_main = words.windows(2).any(|it| it == ["fn", "main"]);
    let flags = [EDITION, if has_main { "--crate-type=bin" } else { "--crate-type=lib" }];
    let out_dir =
        tempfile::tempdir().map_err(|it| Failure::new(format!("cannot run rustc: {it}")))?;
    let (rust_web, rustc) = prepare(program)?;
    let (mut diagnostics, _) = rust_web.check(&rustc, &flags, out_dir.path())?;
    web.blame_macros(&mut diagnostics);
    Ok(diagnostics)
}

/// A program and a compiler that both look for files beside the web.
fn prepare(mut program: RustProgram<'_>) -> Result<(RustWeb<'_>, Rustc), Failure> {
    anchor_paths(program.web, &mut program.pieces, |_, path| {
        Some(std::path::absolute(path).ok()?.to_str()?.to_owned())
    });
    let path = std::path::absolute(path_of(program.web)).ok();
    let rustc = Rustc::find(path.as_deref().and_then(Path::parent))?;
    Ok((RustWeb::new(program), rustc))
}

/// The entry for a key. If it is not ready, `compile` is called with a folder to work in.
fn cached(
    web: &ParsedWeb,
    key: String,
    compile: impl FnOnce(&Path) -> Result<(Vec<Diagnostic>, Outcome), Failure>,
) -> Result<CacheEntry, Failure> {
    let name = executable_name(web);
    let progress = Progress::start(path_of(web));
    let entry = CacheEntry::lock(format!("{name:?} {key}"), &name)?;
    if !entry.is_ready() {
        let out_dir = entry.temporary_folder()?;
        let (mut diagnostics, outcome) = compile(out_dir.path())?;
        web.blame_macros(&mut diagnostics);
        drop(progress);
        report(&diagnostics)?;
        if !outcome.succeeded {
            return Err(Failure::new("rustc failed"));
        }
        entry.store(&outcome.executable, outcome.is_self_contained)?;
    }
    Ok(entry)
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
