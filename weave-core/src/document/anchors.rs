//! Where a Markdown link to `#fragment` leads. `docs/html.md` lists the page's own anchors.

use std::cell::LazyCell;
use std::collections::{BTreeMap, HashMap, HashSet};

use percent_encoding::percent_decode_str;
use tangle_core::internal::{
    DefinitionKind, DiagnosticExt, Kind, Section, Span, abridge, decode, nearest,
};

use super::builder::DocumentBuilder;
use super::{Document, IndexKind};
use crate::limits;

/// An anchor takes this much of a title, which keeps addresses short enough to share.
const MAX_SLUG_CHARS: usize = 80;

/// The anchors of a web's Markdown headings and chapters, and where its links lead.
///
/// A heading has two names. On the page it is `h-` and its [`slug`], which cannot be taken for an
/// anchor of any other kind. On GitHub it has a name by other rules, and links may use that too.
#[derive(Default)]
pub(crate) struct Anchors {
    /// How many headings have wanted each anchor.
    headings: HashMap<String, usize>,
    /// The anchor that each of GitHub's names stands for.
    on_github: BTreeMap<String, String>,
    /// How often each of GitHub's names has been repeated.
    repeats: HashMap<String, usize>,
    /// The anchor of each fragment that a link has, unless it is dead.
    targets: HashMap<String, String>,
}

impl Anchors {
    /// The anchor that a link to `#fragment` leads to.
    pub fn target(&self, fragment: &str) -> Option<&str> {
        self.targets.get(fragment).map(String::as_str)
    }

    /// Returns the anchor of the next heading. No slug has two hyphens in a row, so the `--1` that a
    /// repeated heading gets takes no later heading's anchor.
    pub(super) fn add_heading(&mut self, title: &str) -> String {
        let mut anchor = format!("h-{}", slug(title));
        let count = self.headings.entry(anchor.clone()).or_default();
        *count += 1;
        if *count > 1 {
            anchor += &format!("--{}", *count - 1);
            self.headings.insert(anchor.clone(), 1);
        }
        self.add_github_name(title, anchor.clone());
        anchor
    }

    pub(super) fn add_page_title(&mut self, title: &str) {
        self.add_github_name(title, "top".to_owned());
    }

    /// GitHub keeps letters, digits, `_` and `-`, and makes each blank a hyphen. To a name that is
    /// taken it adds `-1`, `-2` and so on.
    fn add_github_name(&mut self, title: &str, anchor: String) {
        let mut wanted = title.to_lowercase().replace(' ', "-");
        wanted.retain(|c| c.is_alphanumeric() || c == '_' || c == '-');
        let mut name = wanted.clone();
        while self.on_github.contains_key(&name) {
            let repeats = self.repeats.entry(wanted.clone()).or_default();
            *repeats += 1;
            name = format!("{wanted}-{repeats}");
        }
        self.on_github.insert(name, anchor);
    }

    /// GitHub's name for a heading comes first, so `#index` leads to a heading "Index" if there is
    /// one. `is_on_page` tells whether the page has an anchor that is not a heading's.
    fn resolve(&self, fragment: &str, is_on_page: impl Fn(&str) -> bool) -> Option<String> {
        if fragment.is_empty() {
            return Some("top".to_owned());
        }
        let fragment = percent_decode_str(fragment).decode_utf8_lossy().into_owned();
        // GitHub's names keep combining marks, which the standard library cannot tell from
        // punctuation. So they are dropped from the fragment as they were from the name.
        let mut name = fragment.to_lowercase();
        name.retain(|c| c.is_ascii() || c.is_alphanumeric());
        let heading = |anchor: String| self.headings.contains_key(&anchor).then_some(anchor);
        (self.on_github.get(&name).cloned())
            .or_else(|| heading(fragment.clone()))
            .or_else(|| is_on_page(&fragment).then(|| fragment.clone()))
            .or_else(|| heading(format!("h-{fragment}")))
    }
}

/// A title's words in lower case, joined by hyphens.
pub(crate) fn slug(title: &str) -> String {
    let title = title.to_lowercase();
    let words = title
        .split([' ', '\n', '\u{A0}', '-', '/'])
        .map(|word| word.chars().filter(|&c| c.is_alphanumeric() || c == '_').collect::<String>());
    let slug = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-");
    slug.chars().take(MAX_SLUG_CHARS).collect()
}

/// Whether an anchor is in the parts that follow the last section, which `-x` leaves out.
pub(crate) fn is_in_back_matter(anchor: &str) -> bool {
    ["changes", "map", "modules", "index"].contains(&anchor) || anchor.starts_with("x-")
}

impl DocumentBuilder<'_, '_> {
    /// Finds the target of each link within the page, or warns that it has none.
    pub(super) fn resolve_fragments(&mut self, fragments: Vec<(String, Span)>) {
        let (document, mut targets, mut dead) = (&self.document, HashMap::new(), 0);
        let (in_text, in_index) =
            (LazyCell::new(|| text_anchors(document)), LazyCell::new(|| index_anchors(document)));
        let is_on_page = |anchor: &str| match anchor == "index" || anchor.starts_with("x-") {
            true => in_index.contains(anchor),
            false => in_text.contains(anchor),
        };
        for (fragment, place) in fragments {
            match document.anchors.resolve(&fragment, is_on_page) {
                Some(anchor) => _ = targets.insert(fragment, anchor),
                None if dead > limits::DIAGNOSTICS => {}
                None => {
                    dead += 1;
                    let message = format!(
                        "this link leads nowhere: there is no `#{}`",
                        abridge(fragment.as_bytes())
                    );
                    let help = match nearest(&fragment, document.anchors.on_github.keys()) {
                        Some(name) => format!("did you mean `#{}`?", abridge(name.as_bytes())),
                        None => "`#the-diary` leads to the heading \"The diary\", and `#s12` to section 12".to_owned(),
                    };
                    self.diagnostics.push(self.web.source.warning(place, message).with_help(help));
                }
            }
        }
        self.document.anchors.targets = targets;
    }
}

/// The page's anchors, but for those of headings and of the index.
fn text_anchors(document: &Document) -> HashSet<String> {
    let (web, syntax) = (document.web, &document.web.syntax);
    let uses_module = |section: &Section| {
        let mut tokens = section.code.iter().flat_map(|code| web.tokens(code.body));
        tokens.any(|token| matches!(token.kind, Kind::Module(_)))
    };
    let parts = [
        ("top", true),
        ("contents", true),
        ("changes", document.sections.iter().any(|section| section.changed)),
        ("map", syntax.sections.iter().any(uses_module)),
        ("modules", !document.modules.is_empty()),
    ];
    let parts = parts.into_iter().filter(|(_, exists)| *exists).map(|(name, _)| name.to_owned());
    let sections = (1..=syntax.sections.len()).map(|number| format!("s{number}"));
    let modules = syntax.modules.iter().filter(|(_, module)| !module.sections.is_empty());
    let modules = modules.map(|(_, module)| format!("m-{}", slug(&decode(&module.name))));
    let definitions = syntax.sections.iter().flat_map(|section| syntax.definitions_of(section));
    let macros = definitions.filter_map(|definition| match &definition.kind {
        DefinitionKind::Macro(it) => Some(format!("d-{}", document.symbols.decoded(it.name))),
        _ => None,
    });
    let footnotes = (1..=document.footnote_marks.len()).map(|number| format!("fn{number}"));
    parts.chain(sections).chain(footnotes).chain(modules).chain(macros).collect()
}

fn index_anchors(document: &Document) -> HashSet<String> {
    let entries = &document.index().entries;
    let names =
        entries.iter().filter(|it| matches!(it.kind, IndexKind::Identifier | IndexKind::Keyword));
    let names = names.map(|entry| format!("x-{}", document.symbols.decoded(entry.symbol)));
    names.chain(entries.first().map(|_| "index".to_owned())).collect()
}
