//! Writes a document as one web page that needs no other file.
//!
//! ```text
//! page -+-> section -+-> prose (tex_interpreter), markdown (footnotes, pictures), changes
//!       |            +-> pascal (lines), as_typed (colours) -> links (targets, outline, names)
//!       +-> contents, map, index
//! ```
//!
//! All of it is built as [`Html`], which takes markup only from literals in this source.

mod as_typed;
mod changes;
mod colours;
mod contents;
mod footnotes;
mod index;
mod lines;
mod links;
mod map;
mod markdown;
mod markup;
mod math;
mod names;
mod outline;
mod page;
mod pascal;
mod pictures;
mod problems;
mod prose;
mod section;
mod targets;
mod tex_interpreter;

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::path::Path;

use tangle_core::internal::{DiagnosticExt, Diagnostics, Markup, Span, decode};
use tangle_core::{Diagnostic, Language};

use crate::document::Document;
use crate::files::{LocalFiles, ReadError};
use crate::format::CodeFormatter;
use crate::options::Options;
use changes::Changes;
use colours::Colours;
use contents::Contents;
use links::UsedAnchors;
use markup::Html;
use names::Names;
use outline::Outline;
use pictures::MarkedPictures;
use problems::Problems;
use targets::LinkTargets;
use tex_interpreter::Interpreter;

pub(crate) fn write(
    document: &Document,
    options: &Options,
    files: &mut LocalFiles,
    diagnostics: &mut Diagnostics,
) -> Vec<u8> {
    let mut page = write_page(document, options, files, true);
    // A package of macros may loop until a box has some width, and we measure no boxes. A page
    // without the package is better than none.
    if let Some(error) = page.first_error().filter(|_| page.has_input).cloned() {
        page = write_page(document, options, files, false);
        if page.first_error().is_none() {
            let message = format!("{}, so no `\\input` is read", error.message());
            diagnostics.push(error.into_warning(message));
        }
    }
    diagnostics.extend(page.diagnostics);
    page.html.into_string().into_bytes()
}

/// The outcome of writing a page.
struct WrittenPage {
    html: Html,
    diagnostics: Vec<Diagnostic>,
    /// Whether `\input` read any file.
    has_input: bool,
}

impl WrittenPage {
    fn first_error(&self) -> Option<&Diagnostic> {
        self.diagnostics.iter().find(|it| it.is_error())
    }
}

fn write_page(
    document: &Document,
    options: &Options,
    files: &mut LocalFiles,
    obeys_input: bool,
) -> WrittenPage {
    let (files, has_input) = (RefCell::new(files), Cell::new(false));
    let read = |name: &Path| match obeys_input {
        true => files.borrow_mut().read(name).inspect(|_| has_input.set(true)),
        false => Err(ReadError::NoLoader),
    };
    let path = document.web.paths().next().unwrap_or(Path::new(""));
    let mut tex = Interpreter::new(path, document.web.source.text().len(), &read);
    if document.web.syntax.markup == Markup::Markdown {
        tex.define(include_str!("tex_interpreter/markdown.tex"));
    }
    let outline = Outline::of(document);
    let mut writer = HtmlWriter {
        document,
        has_index: options.index,
        formatter: CodeFormatter::new(document),
        tex,
        targets: LinkTargets::new(document, &outline, options.index),
        names: match document.web.language() {
            Language::Rust => Names::of(document),
            _ => Names::default(),
        },
        colours: Colours::of(document),
        outline: &outline,
        anchors: UsedAnchors::default(),
        module_names: vec![None; document.modules.len()],
        contents: Contents::default(),
        pictures: MarkedPictures::default(),
        changes: Changes::of(document.web),
        section: None,
        problems: Problems::new(document.web),
    };
    let page = writer.page();
    let is_whole = !writer.problems.is_too_large;
    let mut diagnostics = Diagnostics::default();
    diagnostics.extend(writer.colours.warning());
    diagnostics.extend(writer.problems.finish());
    let html = match is_whole {
        true => writer.pictures.embed(page, document, &mut files.borrow_mut(), &mut diagnostics),
        false => Html::default(),
    };
    WrittenPage { html, diagnostics: diagnostics.into_vec(), has_input: has_input.get() }
}

/// Text as it can stand in an element or in a quoted attribute.
pub fn escape_html(text: &str) -> String {
    Html::text(text).into_string()
}

/// Writes one page.
///
/// Unlike the TeX writer, it must take the sections in order, because their TeX runs in one
/// interpreter, where a `\def` affects all that follows. Each part of the page is returned as
/// [`Html`] for its caller to assemble. Past a limit, parts come back empty and the page is
/// dropped.
struct HtmlWriter<'d> {
    document: &'d Document<'d>,
    has_index: bool,
    formatter: CodeFormatter<'d>,
    tex: Interpreter<'d>,
    outline: &'d Outline,
    targets: LinkTargets,
    names: Names<'d>,
    colours: Colours,
    anchors: UsedAnchors,
    /// Each name is typeset on first use and not before, since it may need a `\def` from a late
    /// section.
    module_names: Vec<Option<Html>>,
    contents: Contents,
    pictures: MarkedPictures<'d>,
    changes: Changes<'d>,
    /// The section being written.
    section: Option<u32>,
    problems: Problems<'d>,
}

impl<'d> HtmlWriter<'d> {
    fn is_rust(&self) -> bool {
        self.document.web.language() == Language::Rust
    }

    fn text(&self, span: Span) -> Cow<'d, str> {
        decode(self.document.bytes(span))
    }
}
