//! Putting overlays together.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use tangle_core::internal::{File, FileRole};

use super::overlay::{Origin, Overlay, Part};
use super::tangled::{Tangled, Text};
use crate::lsp::position::Encoding;
use crate::lsp::uri;

/// The overlay of one file, from its start on, and those of the modules that were moved out of it.
pub struct Builder {
    path: PathBuf,
    encoding: Encoding,
    text: Vec<u8>,
    parts: Vec<Part>,
    modules: Vec<Overlay>,
}

/// The folder, which is not on the disk, of the modules that are moved out of a file.
pub fn module_folder(file: &Path) -> PathBuf {
    file.with_extension("modules")
}

impl Builder {
    pub fn new(path: PathBuf, encoding: Encoding) -> Builder {
        Builder { path, encoding, text: Vec::new(), parts: Vec::new(), modules: Vec::new() }
    }

    pub fn add_real(&mut self, real: &File, range: Range<usize>) {
        self.push(&real.text[range.clone()], Origin::Real, range.start);
    }

    /// Adds one of a web's texts, as it is.
    pub fn add_text(&mut self, tangled: &Rc<Tangled>, text: Text) {
        self.add_tangled(tangled, text, 0..tangled.map(text).text.len());
    }

    /// Adds a program with its long modules moved out. `#[path]` finds those only from the top level
    /// of a file.
    pub fn add_split_program(&mut self, tangled: &Rc<Tangled>) {
        let mut copied = 0;
        for module in &tangled.long_modules {
            let path = module_folder(&self.path).join(format!("{}.rs", self.modules.len()));
            self.add_tangled(tangled, Text::Program, copied..module.start);
            self.add_ours(&format!("#[path = {:?}] ", path.to_string_lossy()));
            self.add_tangled(tangled, Text::Program, module.start..module.name.end);
            self.add_ours(";");
            copied = module.body.end + 1;

            let mut file = Builder::new(path, self.encoding);
            file.add_tangled(tangled, Text::Program, module.body.clone());
            file.add_ours("\n");
            self.modules.extend(file.finish(None));
        }
        self.add_tangled(tangled, Text::Program, copied..tangled.program.text.len());
    }

    /// Each goes in a closure of its own, where both items and statements may stand.
    pub fn add_unused_modules(&mut self, tangled: &Rc<Tangled>) {
        for index in 0..tangled.unused.len() {
            self.add_ours("const _: fn() = || {\n");
            self.add_text(tangled, Text::Unused(index));
            self.add_ours("};\n");
        }
    }

    /// There is no overlay if the path is not absolute.
    pub fn finish(mut self, real: Option<Arc<File>>) -> Vec<Overlay> {
        let Some(uri) = uri::from_path(&self.path) else { return Vec::new() };
        let file = File::new(self.path, FileRole::Included, self.text);
        self.modules.push(Overlay { uri, file, real, parts: self.parts, encoding: self.encoding });
        self.modules
    }

    fn add_tangled(&mut self, tangled: &Rc<Tangled>, text: Text, range: Range<usize>) {
        let copy = &tangled.map(text).text.as_bytes()[range.clone()];
        self.push(copy, Origin::Web(Rc::clone(tangled), text), range.start);
    }

    fn add_ours(&mut self, text: &str) {
        self.push(text.as_bytes(), Origin::Ours, 0);
    }

    fn push(&mut self, text: &[u8], origin: Origin, start: usize) {
        let range = self.text.len()..self.text.len() + text.len();
        self.text.extend(text);
        self.parts.push(Part { range, origin, start });
    }
}
