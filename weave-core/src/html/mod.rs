//! Writes a document as one web page that needs no other file.
//!
//! ```text
//! page -+-> section -+-> prose (tex), markdown
//!       |            +-> pascal (lines), typed -> links (targets, outline)
//!       +-> map, index
//! ```
//!
//! All of it is built as [`Html`], which takes markup only from literals in this source.

mod index;
mod limits;
mod lines;
mod links;
mod map;
mod markdown;
mod markup;
mod outline;
mod page;
mod pascal;
mod prose;
mod report;
mod section;
mod spacing;
mod targets;
mod tex;
mod typed;

use std::borrow::Cow;

use tangle_core::Language;
use tangle_core::internal::{Diagnostics, Markup, Span, decode};

use crate::Options;
use crate::document::Document;
use crate::format::Formatter;
use links::Anchors;
use markup::Html;
use outline::Outline;
use report::Report;
use targets::Targets;
use tex::Tex;

pub(crate) fn write(document: &Document, options: &Options, found: &mut Diagnostics) -> Vec<u8> {
    let mut tex = Tex::new(limits::tex_steps(document.web.source.text().len()));
    if document.web.syntax.markup == Markup::Markdown {
        tex.define(include_str!("tex/markdown.tex"));
    }
    let outline = Outline::of(document);
    let mut writer = Writer {
        document,
        has_index: options.index,
        formatter: Formatter::new(document),
        tex,
        targets: Targets::new(document, &outline, options.index),
        outline: &outline,
        anchors: Anchors::default(),
        module_names: vec![None; document.modules.len()],
        chapters: Vec::new(),
        section: None,
        report: Report::new(document.web),
    };
    let page = writer.page();
    let is_whole = !writer.report.is_too_large;
    found.extend(writer.report.finish());
    if is_whole { page.into_string().into_bytes() } else { Vec::new() }
}

struct Writer<'d> {
    document: &'d Document<'d>,
    has_index: bool,
    formatter: Formatter<'d>,
    tex: Tex,
    outline: &'d Outline,
    targets: Targets,
    anchors: Anchors,
    /// Each is set when it is first needed, since it may use a `\def` from a late section.
    module_names: Vec<Option<Html>>,
    /// The starred sections so far, with their titles.
    chapters: Vec<(u32, Html)>,
    /// The section being written.
    section: Option<u32>,
    report: Report<'d>,
}

impl<'d> Writer<'d> {
    fn is_rust(&self) -> bool {
        self.document.web.language() == Language::Rust
    }

    fn text(&self, span: Span) -> Cow<'d, str> {
        decode(self.document.bytes(span))
    }
}
