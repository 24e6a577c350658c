//! Parses the prose of a whole web as GitHub parses one file of Markdown.
//!
//! Each section is parsed alone, so that a list or a fence cannot run on into the next. But the
//! definitions of links and of footnotes hold in all of them. This layer knows nothing of the web's
//! code: it only marks the code spans and the control codes.

mod autolinks;
mod comments;
mod footnotes;
mod labels;
mod links;
mod node;
mod reader;
mod source;

use tangle_core::internal::{Diagnostics, ParsedWeb, Span};

pub(super) use footnotes::Footnotes;
use labels::FootnoteLabels;
use links::LinkDefinitions;
pub(crate) use node::{CodeBlock, FootnoteMark, Picture};
pub(super) use node::{LimitExceeded, Node};
use reader::Reader;
pub(super) use source::MarkdownSource;

#[derive(Default)]
pub(super) struct ParsedMarkdown {
    /// The nodes of each source, without its footnotes.
    pub texts: Vec<Vec<Node>>,
    pub footnotes: Footnotes,
    /// Each link within the page: what follows its `#`, and its place.
    pub fragments: Vec<(String, Span)>,
}

pub(super) fn parse(
    web: &ParsedWeb,
    sources: &[MarkdownSource],
    diagnostics: &mut Diagnostics,
) -> Result<ParsedMarkdown, LimitExceeded> {
    let mut links = LinkDefinitions::collect(sources);
    let labels = FootnoteLabels::collect(sources);
    let (mut parsed, mut nodes) = (ParsedMarkdown::default(), 0);
    for source in sources {
        let reader = Reader::new(web, source, &mut parsed, &mut nodes, diagnostics);
        let text = reader.read(&mut links, &labels)?;
        parsed.texts.push(text);
    }
    Ok(parsed)
}
