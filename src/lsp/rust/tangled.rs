//! The Rust that a web holds, as texts with their maps.

use std::path::PathBuf;
use std::rc::Rc;

use tangle_core::TangleOptions;
use tangle_core::internal::{
    Diagnostics, Expander, Kind, Mode, ParsedWeb, Piece, PieceKind, RustProgram, parsed,
    resolve_macros,
};

use super::inline_modules::{self, InlineModule};
use crate::lsp::view::CachedWeb;
use crate::map::Map;

/// Each unused module is expanded at every edit, under the whole of the engine's limit on work.
const MAX_UNUSED: usize = 50;

/// All the Rust of one reading of a web, whether or not it has errors.
pub struct Tangled {
    pub web: Rc<CachedWeb>,
    pub program: Map,
    /// The place in the program's text for a new `use`: after any `//!` and `#![...]`.
    pub first_item: usize,
    pub long_modules: Vec<InlineModule>,
    /// The names in the program's `mod name;` items.
    pub modules: Vec<String>,
    /// The modules that nothing uses yet. Their code is being written too.
    pub unused: Vec<Map>,
    /// The `@(` files whose names end in `.rs`.
    pub files: Vec<(PathBuf, Map)>,
}

/// Which of a web's texts is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Text {
    Program,
    Unused(usize),
    File(usize),
}

impl Tangled {
    /// `None` if the web cannot be read or its code is not Rust.
    pub fn of(cached: &Rc<CachedWeb>) -> Option<Tangled> {
        let web = cached.rust()?;
        let program = RustProgram::unchecked(web);
        let map = Map::of_program(&program);
        let first_item = first_item(&program.pieces).map(|piece| program.site(piece).start);
        Some(Tangled {
            web: Rc::clone(cached),
            first_item: first_item.and_then(|it| map.to_tangled(web, it)).unwrap_or_default(),
            long_modules: inline_modules::find(&map.text),
            program: map,
            modules: declared_modules(&program),
            unused: unused_modules(web),
            files: rust_files(web),
        })
    }

    pub fn parsed(&self) -> &ParsedWeb {
        parsed(self.web.web.as_ref().expect("only a web that was read is tangled"))
    }

    /// The program first.
    pub fn texts(&self) -> impl Iterator<Item = Text> {
        let (files, unused) = (0..self.files.len(), 0..self.unused.len());
        [Text::Program].into_iter().chain(files.map(Text::File)).chain(unused.map(Text::Unused))
    }

    pub fn map(&self, text: Text) -> &Map {
        match text {
            Text::Program => &self.program,
            Text::Unused(index) => &self.unused[index],
            Text::File(index) => &self.files[index].1,
        }
    }
}

pub fn rust_files(web: &ParsedWeb) -> Vec<(PathBuf, Map)> {
    let mut files = Map::of_files(web);
    files.retain(|(path, _)| path.extension().is_some_and(|it| it == "rs"));
    files
}

/// The first token after the inner attributes.
fn first_item<'p>(pieces: &'p [Piece<'p>]) -> Option<&'p Piece<'p>> {
    let mut tokens = pieces.iter().filter(|it| it.is_token()).peekable();
    loop {
        let token = tokens.next()?;
        if token.text == "#" && tokens.next_if(|it| it.text == "!").is_some() {
            let mut depth = 0;
            tokens.find(|it| {
                depth += i32::from(matches!(it.kind, PieceKind::Open(_)));
                depth -= i32::from(matches!(it.kind, PieceKind::Close(_)));
                depth <= 0
            });
        } else if token.kind != PieceKind::DocComment || !token.documentation().0 {
            return Some(token);
        }
    }
}

fn declared_modules(program: &RustProgram<'_>) -> Vec<String> {
    let tokens: Vec<_> = program.tokens().map(|it| &*it.text).collect();
    let names = tokens.windows(3).filter(|it| it[0] == "mod" && it[2] == ";");
    names.map(|it| it[1].trim_start_matches("r#").to_owned()).collect()
}

fn unused_modules(web: &ParsedWeb) -> Vec<Map> {
    let syntax = &web.syntax;
    let mut is_named = vec![false; syntax.modules.count()];
    let parts = syntax.sections.iter().filter_map(|section| section.code.as_ref());
    for token in parts.flat_map(|code| web.tokens(code.body)) {
        if let Kind::Module(id) = token.kind {
            is_named[id.index()] = true;
        }
    }
    let is_rust = |&section: &u32| {
        syntax.sections[section as usize].code.as_ref().is_some_and(|it| it.mode == Mode::Rust)
    };
    let unused = syntax.modules.iter().filter(|(id, module)| {
        !is_named[id.index()] && !module.is_file && module.sections.first().is_some_and(is_rust)
    });
    let mut ignored = Diagnostics::default();
    let macros = resolve_macros(web, &TangleOptions::default(), &mut ignored);
    let expand = |(id, _)| {
        let expander = Expander::new(&macros, Some(id), &mut ignored);
        Map::of_program(&RustProgram::expand(&macros, expander))
    };
    unused.take(MAX_UNUSED).map(expand).collect()
}
