//! The code blocks of a page in Markdown or other markup, and the scripts of a PHP page, as code.
//!
//! The page's prose has them too, but the words of prose never equal the tokens of a program. These documents serve only
//! to match programs, so two of them are never a finding by themselves. A PHP page has no prose, so its scripts can be.

use crate::collection::{Document, block_language};
use crate::extract::Extracted;
use crate::token::Interner;
use crate::token::code::{self, Choice, Part};
use crate::util::ranges::index;

/// All the page's blocks whose language is known, each read in its own.
pub(super) fn document(path: &str, choice: Choice, extracted: &Extracted, interner: &Interner) -> Option<Document> {
    let blocks = extracted.listings.iter().chain(&extracted.embedded).filter(|_| matches!(choice, Choice::Guess));
    let parts: Vec<Part> = blocks
        .filter_map(|(label, bytes)| Some((bytes.clone(), block_language(label, &extracted.text[index(bytes)])?)))
        .collect();
    let (_, language) = parts.iter().max_by_key(|(bytes, _)| bytes.len())?;
    Some(Document {
        path: path.into(),
        text: extracted.text.clone(),
        tokens: code::tokenize(&extracted.text, &parts, interner).0,
        language: Some(language),
        is_listing: true,
        is_also_prose: extracted.source.is_some(),
        ..Document::default()
    })
}
