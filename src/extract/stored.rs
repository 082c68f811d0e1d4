//! Reads again the texts that earlier releases archived as plain text, because they did not know the format.

use super::{Extracted, Extractor, is_read_in_place};
use crate::input::mailbox::{self, Messages};

/// Takes the markup or the mail headers out of such a text. Any other text is returned as it is.
pub(crate) fn without_stored_markup(name: &str, stored: Extracted) -> Extracted {
    let (extractor, bytes) = (Extractor::default(), stored.text.as_bytes());
    let reread = if !stored.pages.is_empty() || stored.cells.is_some() || !stored.block_quotes.is_empty() {
        None
    } else if mailbox::after_separator(bytes).is_some() {
        let texts = Messages::new(bytes).map(|message| Some(extractor.read(name, message.ok()?).ok()?.text));
        texts.collect::<Option<Vec<_>>>().map(|texts| texts.join("\n").into())
    } else if is_read_in_place(name, &stored.text) {
        extractor.read_text(name, bytes.into()).ok()
    } else {
        None
    };
    reread.unwrap_or(stored)
}
