//! Embeds pictures in the page, as `data:` addresses.
//!
//! A picture is first written as a link, inside a `<picture>` that only marks its place. When the
//! page is whole, it is known how much room is left, and each mark gives way to the picture or to
//! that link. So pictures never take a page past its limit.

use std::collections::HashMap;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use tangle_core::internal::{Diagnostics, abridge};

use super::markup::{Html, html};
use crate::document::{Document, Picture};
use crate::files::LocalFiles;
use crate::limits;

const OPENING: &str = "<picture>";
const CLOSING: &str = "</picture>";

/// The pictures that have been marked, in the order of the page, each with its `alt` text.
#[derive(Default)]
pub(super) struct MarkedPictures<'d>(Vec<(&'d Picture, &'d str)>);

/// A file as the value of `src`.
struct DataAddress {
    address: Html,
    /// Room for its first use is set aside, so that repeats of one picture crowd out no other.
    has_room: bool,
}

impl<'d> MarkedPictures<'d> {
    /// Marks the place of a picture. `link` is what to show if it cannot be embedded.
    pub fn mark(&mut self, picture: &'d Picture, alt: &'d str, link: &Html) -> Html {
        self.0.push((picture, alt));
        html!("{}{}{}", Html::literal(OPENING), link, Html::literal(CLOSING))
    }

    /// Replaces the marks in a whole page.
    pub fn embed(
        self,
        page: Html,
        document: &Document,
        files: &mut LocalFiles,
        diagnostics: &mut Diagnostics,
    ) -> Html {
        if self.0.is_empty() {
            return page;
        }
        let tags = self.0.iter().map(|(picture, alt)| image(picture, alt, &Html::default()).len());
        let mut room = limits::PAGE_BYTES.saturating_sub(page.len() + tags.sum::<usize>());
        let mut take_room =
            |bytes: usize| room.checked_sub(bytes).map(|left| room = left).is_some();

        // A file for which there is no room is `None`.
        let mut addresses = HashMap::new();
        document.read_pictures(files, diagnostics, |path, file| {
            let start = html!("data:{};base64,", file.media_type);
            let data = take_room(start.len() + file.bytes.len().div_ceil(3) * 4).then(|| {
                let address = html!("{}{}", start, STANDARD.encode(&file.bytes));
                DataAddress { address, has_room: true }
            });
            addresses.insert(path.to_owned(), data);
        });

        let mut marked = self.0.into_iter();
        page.replace_elements(OPENING, CLOSING, |link| {
            let Some((picture, alt)) = marked.next() else { return link };
            let Some(data) = picture.path().and_then(|path| addresses.get_mut(&path)) else {
                return link;
            };
            if let Some(DataAddress { address, has_room }) = data
                && (std::mem::take(has_room) || take_room(address.len()))
            {
                return image(picture, alt, address);
            }
            let (address, limit) = (abridge(picture.address.as_bytes()), limits::PAGE_BYTES >> 20);
            let message = format!("the picture `{address}` stays a link: the page would exceed its limit of {limit} MiB");
            diagnostics.push(document.web.source.warning(picture.place, message));
            link
        })
    }
}

/// A copy of a title for another part of the page, with text in place of its pictures.
pub(super) fn unmarked(title: &Html) -> Html {
    title.replace_elements(OPENING, CLOSING, |link| link)
}

/// An SVG goes in as `<img>` like any other picture, since there it can run no script.
fn image(picture: &Picture, alt: &str, address: &Html) -> Html {
    match picture.title.as_str() {
        "" => html!("<img src=\"{}\" alt=\"{}\">", address, alt),
        title => html!("<img src=\"{}\" alt=\"{}\" title=\"{}\">", address, alt, title),
    }
}
