//! The part of a web that is to be expanded.

use tangle_core::TangleOptions;
use tangle_core::internal::{
    Diagnostics, Expander, Macros, Mode, ModuleId, ParsedWeb, TokenRange, resolve_macros,
};

use crate::analysis::index::code_parts;

#[derive(Clone, Copy)]
pub enum Subject {
    /// A module or an output file, or with `None` the program.
    Module(Option<ModuleId>),
    /// Some of the web's tokens, none of which may be a macro's parameter.
    Text(TokenRange),
}

impl Subject {
    /// Whether this is an output file, or a module that only those use.
    pub(super) fn is_file_text(self, web: &ParsedWeb) -> bool {
        let Subject::Module(Some(id)) = self else { return false };
        code_parts(web, &web.syntax.modules[id]).any(|code| code.mode == Mode::Text)
    }

    /// The macros that apply to it. To a file's text, none do.
    pub fn macros<'w>(
        self,
        web: &'w ParsedWeb,
        options: &TangleOptions,
        diagnostics: &mut Diagnostics,
    ) -> Macros<'w> {
        if self.is_file_text(web) {
            Macros::none(web)
        } else {
            resolve_macros(web, options, diagnostics)
        }
    }

    pub(super) fn expander<'a>(
        self,
        macros: &'a Macros<'a>,
        diagnostics: &'a mut Diagnostics,
    ) -> Expander<'a> {
        match self {
            Subject::Module(root) => Expander::new(macros, root, diagnostics),
            Subject::Text(tokens) => Expander::of_tokens(macros, tokens, diagnostics),
        }
    }
}
