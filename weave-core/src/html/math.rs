//! The formulas of Markdown, as MathML.

use super::HtmlWriter;
use super::markup::Html;
use super::tex_interpreter::FragmentKind;
use crate::document::Formula;

impl HtmlWriter<'_> {
    pub(super) fn formula(&mut self, formula: &Formula) -> Html {
        let Formula { source, is_display, place } = formula;
        match is_display {
            false => self.typeset_str(&format!("${source} $"), *place, FragmentKind::Inline),
            true => self.typeset_str(&format!("$${source} $$"), *place, FragmentKind::Block),
        }
    }
}
