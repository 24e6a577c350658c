//! The map of which modules use which: for each chapter, a tree that unfolds without a script.
//!
//! A module is unfolded once, where the map first meets it, so the map is no larger than the web.

use std::collections::{HashSet, VecDeque};

use tangle_core::internal::ModuleId;

use super::markup::{Html, html, put};
use super::{HtmlWriter, outline};

/// Browsers flatten elements that nest very deep, so a longer chain goes on in a tree of its own.
const MAX_DEPTH: usize = 20;
/// The map of a web with no more modules than this starts unfolded.
const SMALL_WEB: usize = 60;
/// How many of its routines label a section.
const NAMED_ITEMS: usize = 4;

#[derive(Clone, Copy)]
enum MapNode {
    /// An unnamed section.
    Section(u32),
    Module(ModuleId),
}

/// The map while it is written.
struct ModuleMap {
    out: Html,
    /// For each module, whether its tree has been written or is waiting in `roots`.
    is_placed: Vec<bool>,
    roots: VecDeque<MapNode>,
    /// The attribute that unfolds a box, or nothing.
    open: &'static str,
}

impl HtmlWriter<'_> {
    pub(super) fn map(&mut self) -> Html {
        let (document, syntax) = (self.document, &self.document.web.syntax);
        if self.outline.sections.iter().all(|part| part.uses.is_empty()) {
            return Html::default();
        }
        let mut map = ModuleMap {
            out: html!(
                "<p class=\"note\">Each box hangs from the code that uses it. \
                 A dashed one is unfolded elsewhere.</p>\n"
            ),
            is_placed: vec![false; document.modules.len()],
            roots: VecDeque::new(),
            open: if document.modules.len() <= SMALL_WEB { " open" } else { "" },
        };

        let sections: Vec<u32> = (0..syntax.sections.len() as u32).collect();
        for chapter in sections.chunk_by(|_, &next| !syntax.sections[next as usize].starred) {
            for &section in chapter.iter().filter(|&&it| outline::is_root(document, it)) {
                match syntax.sections[section as usize].code.as_ref().and_then(|code| code.module) {
                    Some(module) => map.add_root(module),
                    None => map.roots.push_back(MapNode::Section(section)),
                }
            }
            let title = match syntax.sections[chapter[0] as usize].starred {
                true => self.contents.chapter(chapter[0]).clone(),
                false => html!("The first sections"),
            };
            self.branch(&title, &mut map);
        }
        // What is left is used only by macros, or only in a cycle.
        syntax.modules.iter().for_each(|(module, _)| map.add_root(module));
        self.branch(&html!("Other modules"), &mut map);
        map.out
    }

    fn branch(&mut self, title: &Html, map: &mut ModuleMap) {
        if map.roots.is_empty() {
            return;
        }
        put!(map.out, "<details class=\"branch\"{}><summary>{}</summary><ul>\n", map.open, title);
        while let Some(root) = map.roots.pop_front() {
            self.tree(root, 0, map);
        }
        put!(map.out, "</ul></details>\n");
    }

    fn tree(&mut self, node: MapNode, depth: usize, map: &mut ModuleMap) {
        let (label, uses) = (self.label(node), self.uses_in(node));
        if uses.is_empty() {
            return put!(map.out, "<li><span>{}</span></li>\n", label);
        }
        let open = if depth == 0 { " open" } else { map.open };
        // A screen reader takes a summary for a button, and would not find a link inside it.
        put!(map.out, "<li><span>{}</span>\n", label);
        put!(map.out, "<details{}><summary>uses {}</summary><ul>\n", open, uses.len());
        for module in uses {
            if depth < MAX_DEPTH && !std::mem::replace(&mut map.is_placed[module.index()], true) {
                self.tree(MapNode::Module(module), depth + 1, map);
            } else {
                map.add_root(module);
                put!(map.out, "<li><span class=\"again\">{}</span></li>\n", self.module(module));
            }
        }
        put!(map.out, "</ul></details></li>\n");
    }

    fn label(&mut self, node: MapNode) -> Html {
        let section = match node {
            MapNode::Module(module) => return self.module(module),
            MapNode::Section(section) => section,
        };
        let mut label = html!("<a href=\"#s{0}\">Section {0}</a>", section + 1);
        let items = &self.outline.sections[section as usize].items;
        for (place, &item) in items.iter().take(NAMED_ITEMS).enumerate() {
            let name = self.document.symbols.decoded(item);
            put!(label, "{}<var>{}</var>", if place == 0 { ": " } else { ", " }, name);
        }
        if items.len() > NAMED_ITEMS {
            put!(label, ", …");
        }
        label
    }

    /// The modules that a node's code uses, each once.
    fn uses_in(&self, node: MapNode) -> Vec<ModuleId> {
        let sections = match &node {
            MapNode::Section(section) => std::slice::from_ref(section),
            MapNode::Module(module) => &self.document.web.syntax.modules[*module].sections,
        };
        let uses =
            sections.iter().flat_map(|&section| &self.outline.sections[section as usize].uses);
        let mut seen = HashSet::new();
        uses.copied().filter(|module| seen.insert(module.index())).collect()
    }
}

impl ModuleMap {
    fn add_root(&mut self, module: ModuleId) {
        if !std::mem::replace(&mut self.is_placed[module.index()], true) {
            self.roots.push_back(MapNode::Module(module));
        }
    }
}
