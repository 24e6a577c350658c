//! The definitions of links, such as `[home]: https://example.org/`, which hold in every section.

use std::collections::HashMap;

use pulldown_cmark::{CowStr, Parser};

use super::node::{EXTENSIONS, fold_label};
use super::source::MarkdownSource;
use crate::limits;

/// The first definition of each label. The parser asks here only for a label that the section in
/// hand does not define, so a section's own definition comes first.
pub(super) struct LinkDefinitions {
    /// The address and the title.
    by_label: HashMap<String, (String, String)>,
    /// How many bytes have been copied into links.
    copied: usize,
}

impl LinkDefinitions {
    pub fn collect(sources: &[MarkdownSource]) -> LinkDefinitions {
        let mut by_label = HashMap::new();
        for source in sources.iter().filter(|source| source.text.contains("]:")) {
            let parser = Parser::new_ext(&source.text, EXTENSIONS);
            for (label, link) in parser.reference_definitions().iter() {
                let title = link.title.as_deref().unwrap_or_default();
                let link = (source.restore(&link.dest), source.restore(title));
                by_label.entry(fold_label(label)).or_insert(link);
            }
        }
        LinkDefinitions { by_label, copied: 0 }
    }

    /// The address and the title that a label stands for. Past the limit, there are none.
    pub fn look_up<'t>(&mut self, label: &str) -> Option<(CowStr<'t>, CowStr<'t>)> {
        let (address, title) = self.by_label.get(&fold_label(label))?;
        self.copied = self.copied.saturating_add(address.len() + title.len());
        (!self.exceeds_limit()).then(|| (address.clone().into(), title.clone().into()))
    }

    /// Without a limit, a small web could make a huge document by citing a long address often.
    pub fn exceeds_limit(&self) -> bool {
        self.copied > limits::INPUT_BYTES
    }
}
