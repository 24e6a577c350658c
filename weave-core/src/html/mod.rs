//! Writes a document as one web page that needs no other file.
//!
//! ```text
//! page -+-> section -+-> prose (tex_interpreter), markdown (footnotes, pictures)
//!       |            +-> pascal (lines), as_typed (colours) -> links (targets, outline, names)
//!       +-> contents, map, index
//! ```
//!
//! All of it is built as [`Html`], which takes markup only from literals in this source.

mod as_typed;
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

use tangle_core::Language;
use tangle_core::internal::{Diagnostics, Markup, Span, decode};

use crate::document::Document;
use crate::files::LocalFiles;
use crate::format::CodeFormatter;
use crate::limits;
use crate::options::Options;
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
    let mut tex = Interpreter::new(limits::tex_steps(document.web.source.text().len()));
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
        chapters: Vec::new(),
        contents: Contents::default(),
        pictures: MarkedPictures::default(),
        section: None,
        problems: Problems::new(document.web),
    };
    let page = writer.page();
    let is_whole = !writer.problems.is_too_large;
    diagnostics.extend(writer.problems.finish());
    if !is_whole {
        return Vec::new();
    }
    writer.pictures.embed(page, document, files, diagnostics).into_string().into_bytes()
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
    tex: Interpreter,
    outline: &'d Outline,
    targets: LinkTargets,
    names: Names<'d>,
    colours: Colours,
    anchors: UsedAnchors,
    /// Each name is typeset on first use and not before, since it may need a `\def` from a late
    /// section.
    module_names: Vec<Option<Html>>,
    /// The starred sections so far, with their titles.
    chapters: Vec<(u32, Html)>,
    contents: Contents,
    pictures: MarkedPictures<'d>,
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
