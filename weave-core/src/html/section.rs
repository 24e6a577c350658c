//! A section: its number, prose, definitions and code, and the notes after them.

use tangle_core::internal::{CodePart, Definition, DefinitionKind, Mode, ModuleId};

use super::HtmlWriter;
use super::contents::{self, Entry};
use super::markup::{Html, html, put};
use super::prose::ProseHtml;
use super::tex_interpreter::FragmentKind;
use crate::document::Prose;

impl HtmlWriter<'_> {
    pub(super) fn section(&mut self, index: u32, out: &mut Html) {
        let syntax = &self.document.web.syntax;
        let section = &syntax.sections[index as usize];
        self.section = Some(index);
        self.tex.begin_section(index + 1);

        let (chapter, kind) = if section.starred {
            (" chapter", FragmentKind::Chapter)
        } else {
            ("", FragmentKind::Block)
        };
        let (changed, star) = match self.is_changed(index) {
            true => (" changed", html!("<abbr title=\"changed by a change file\">*</abbr>")),
            false => ("", Html::default()),
        };
        put!(out, "<section id=\"s{}\" class=\"text{}{}\">", index + 1, chapter, changed);
        put!(out, "<a class=\"number\" href=\"#s{0}\">{0}{1}</a>", index + 1, star);

        let prose = &self.document.sections[index as usize].prose;
        let first_heading = self.contents.len();
        let ProseHtml { title, body } = self.prose(prose, section.prose, kind);
        if section.starred {
            self.chapter(index, &title, first_heading, out);
        }
        if !body.is_empty() {
            put!(out, "<div class=\"prose\">{}</div>\n", body);
        }
        self.definitions(syntax.definitions_of(section), out);
        if let Some(code) = &section.code {
            self.code_part(index, code, out);
        }
        out.push(&self.footnotes(prose));
        put!(out, "{}</section>\n", self.changes.details(Some(index)));

        self.section = None;
    }

    /// Writes the title of a starred section, and enters it at a position in the contents.
    fn chapter(&mut self, section: u32, title: &Html, position: usize, out: &mut Html) {
        let info = &self.document.sections[section as usize];
        let id = match &info.prose {
            Prose::Tex(_) => self.anchors.claim_title("h", title),
            Prose::Markdown(markdown) => html!(" id=\"{}\"", markdown.anchor),
        };
        put!(out, "{}\n", contents::heading(info.nesting, &id, title));
        let (anchor, label) = (format!("s{}", section + 1), contents::label(title));
        let entry = Entry { nesting: info.nesting, anchor, section: Some(section), label };
        self.contents.insert(position, entry);
    }

    fn definitions(&mut self, definitions: &[Definition], out: &mut Html) {
        if definitions.is_empty() {
            return;
        }
        let is_pascal = !self.is_rust();
        put!(out, "<div class=\"code{}\">", if is_pascal { "" } else { " typed" });
        for definition in definitions {
            let anchor = match &definition.kind {
                DefinitionKind::Macro(it) => {
                    self.anchors.claim("d", &self.document.symbols.decoded(it.name))
                }
                _ => Html::default(),
            };
            let elements = self.formatter.definition(definition).to_vec();
            let lines = if is_pascal {
                self.pascal_block(&elements, false)
            } else {
                self.typed_block(&elements)
            };
            put!(out, "<div class=\"definition\"{}>{}</div>", anchor, lines);
            if !self.problems.fits(out.len(), definition.keyword) {
                return;
            }
        }
        put!(out, "</div>\n");
    }

    fn code_part(&mut self, section: u32, code: &CodePart, out: &mut Html) {
        let elements = self.formatter.code_part(section as usize).to_vec();
        let (typed, lines) = match code.mode {
            Mode::Pascal => ("", self.pascal_block(&elements, code.module.is_some())),
            _ => (" typed", self.typed_block(&elements)),
        };
        let name = code.module.map(|module| self.module_name(module));
        let anchor = name.map(|name| self.anchors.claim_title("m", &name)).unwrap_or_default();
        if !lines.is_empty() {
            put!(out, "<div class=\"code part{}\"{}>{}</div>\n", typed, anchor, lines);
        }
        let notes = code.module.map(|module| self.notes(module, section)).unwrap_or_default();
        if !notes.is_empty() {
            put!(out, "<p class=\"note\">{}</p>", notes);
        }
    }

    /// The first part of a module lists its other parts and its uses. Each later part points to
    /// its neighbours, since full lists would grow as the square of their number.
    fn notes(&self, module: ModuleId, section: u32) -> Html {
        let parts = &self.document.web.syntax.modules[module].sections;
        let uses = &self.document.modules[module.index()].uses;
        let (before, after) = parts.split_at(parts.partition_point(|&part| part < section));
        let after = after.get(1..).unwrap_or_default();
        let sentences = match before {
            [] => [self.section_list("See also", after), self.section_list("Used in", uses)],
            &[.., previous] => [
                self.section_list("Continued from", &[previous]),
                self.section_list("Continued in", &after[..after.len().min(1)]),
            ],
        };
        sentences.into_iter().collect()
    }
}
