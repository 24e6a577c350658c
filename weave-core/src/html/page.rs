//! The page around the sections: its head, title, navigation and contents.

use super::markup::{Html, html, put};
use super::prose::ProseHtml;
use super::tex_interpreter::FragmentKind;
use super::{HtmlWriter, contents};

const STYLE: &str = concat!(
    include_str!("assets/page.css"),
    include_str!("assets/text.css"),
    include_str!("assets/code.css"),
    include_str!("assets/markdown.css"),
    include_str!("assets/changes.css"),
    include_str!("assets/math.css")
);
const SCRIPT: &str = concat!(
    include_str!("assets/page.js"),
    include_str!("assets/preview.js"),
    include_str!("assets/query.js"),
    include_str!("assets/search.js"),
);

/// The page needs no other file, so it has the browser refuse every request.
const POLICY: &str =
    "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

/// A page with more bytes of sections than this is laid out only where it is in view.
const LARGE_PAGE: usize = 500_000;

impl HtmlWriter<'_> {
    pub(super) fn page(&mut self) -> Html {
        let (web, limbo) = (self.document.web, self.document.web.syntax.limbo);
        let ProseHtml { title, body: preface } =
            self.prose(&self.document.limbo, limbo, FragmentKind::Block);
        let footnotes = self.footnotes(&self.document.limbo);
        let mut sections = Html::default();
        for (index, section) in (0..).zip(&web.syntax.sections) {
            self.section(index, &mut sections);
            if !self.problems.fits(sections.len(), section.span) {
                return Html::default();
            }
        }

        // As in TeX, these come last, when every `\def` has been seen.
        let tex_title = self.typeset_str("\\title", limbo, FragmentKind::Inline);
        let cover = self.typeset_str("{\\topofcontents}", limbo, FragmentKind::Block);
        let colophon = self.typeset_str("{\\botofcontents}", limbo, FragmentKind::Block);
        let file = web.paths().next().and_then(|path| path.file_name()).unwrap_or_default();
        let title = match () {
            () if !title.is_empty() => title,
            () if !tex_title.is_blank() => tex_title,
            () => Html::text(&file.to_string_lossy()),
        };

        let label = contents::label(&title);
        let mut page = head(&label);
        let language = if self.is_rust() { "rust" } else { "pascal" };
        let size = if sections.len() > LARGE_PAGE { " large" } else { "" };
        put!(page, "<body class=\"{}{}\">\n", language, size);
        let back = self.back_matter(sections.len());
        self.bar(&label, &back, &mut page);
        put!(page, "<header id=\"top\"><h1>{}</h1>\n", title);
        put!(page, "<div class=\"cover\">{}</div><div>{}{}</div>", cover, preface, footnotes);
        put!(page, "{}</header>\n", self.changes.details(None));
        self.contents(&back, &mut page);
        put!(page, "<main>\n{}", sections);
        for BackMatter { anchor, title, body } in &back {
            put!(
                page,
                "<section id=\"{}\" class=\"back\"><h2>{}</h2>\n{}</section>\n",
                anchor,
                title,
                body
            );
        }
        put!(page, "</main>\n<footer>{}</footer>\n</body>\n</html>\n", colophon);
        self.problems.fits(page.len(), limbo);
        page
    }

    fn back_matter(&mut self, bytes_before: usize) -> Vec<BackMatter> {
        if !self.has_index {
            return Vec::new();
        }
        let parts = [
            ("changes", "Changes", self.changes()),
            ("map", "Map", self.map()),
            ("modules", "Modules", self.module_list()),
            ("index", "Index", self.index(bytes_before)),
        ];
        let parts = parts.into_iter().filter(|(.., body)| !body.is_empty());
        parts.map(|(anchor, title, body)| BackMatter { anchor, title, body }).collect()
    }

    fn changes(&self) -> Html {
        let sections = 0..self.document.sections.len() as u32;
        let changed: Vec<_> = sections.filter(|&section| self.is_changed(section)).collect();
        self.section_list("Change files altered", &changed)
    }

    fn bar(&self, title: &Html, back: &[BackMatter], out: &mut Html) {
        put!(out, "<nav class=\"bar\" aria-label=\"Page\">");
        put!(out, "<a class=\"home\" href=\"#top\">{}</a>", title);
        put!(out, "<a href=\"#contents\">Contents</a>");
        for part in back {
            put!(out, "<a href=\"#{}\">{}</a>", part.anchor, part.title);
        }
        put!(
            out,
            "<button type=\"button\" aria-keyshortcuts=\"/\">Search<kbd>/</kbd></button></nav>\n"
        );
        out.push(&Html::literal(include_str!("assets/search.html")));
    }

    fn contents(&self, back: &[BackMatter], out: &mut Html) {
        put!(out, "<nav id=\"contents\" aria-label=\"Contents\"><h2>Contents</h2>");
        self.contents.write(out);
        put!(out, "<ul>");
        for part in back {
            put!(out, "<li><a href=\"#{}\">{}</a></li>", part.anchor, part.title);
        }
        put!(out, "</ul></nav>\n");
    }
}

/// Something that follows the last section.
struct BackMatter {
    anchor: &'static str,
    title: &'static str,
    body: Html,
}

/// A web does not state its language, so `lang` is that of the words that the page adds.
fn head(title: &Html) -> Html {
    html!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"{}\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{}</title>\n<style>\n{}</style>\n<script>\n{}</script>\n</head>\n",
        POLICY,
        title.plain_text(),
        Html::literal(STYLE),
        Html::literal(SCRIPT),
    )
}
