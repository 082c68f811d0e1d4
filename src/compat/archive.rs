//! Archives that earlier releases wrote.

use super::first_release;
use crate::collection::{self, Document};
use crate::extract::Extracted;
use crate::token::code::{Choice, Language};
use crate::token::is_greek;

/// A text with no more Greek letters than this only has some symbols in its formulas.
const MAX_GREEK_LETTERS: usize = 50;

/// Whether an outdated segment of the index can be searched for these subjects.
///
/// Version 1 has today's tokens for all prose except Greek, whose accents it kept. It lacks the rare terms, so it
/// proposes fewer rewrites.
pub(crate) fn is_searchable(index_version: u32, subjects: &[&Document]) -> bool {
    let is_greek = |text: &str| !text.is_ascii() && text.chars().filter(|&c| is_greek(c)).count() > MAX_GREEK_LETTERS;
    index_version == 1 && subjects.iter().all(|subject| subject.language.is_none() && !is_greek(&subject.text))
}

/// Whether the language that a row names was guessed, and not given by the user.
///
/// Earlier releases stored the name in both cases, so this makes their guess again and compares.
pub(crate) fn was_guessed(language: &str, path: &str, extracted: &Extracted, index_version: u32) -> bool {
    let guessed = if index_version <= 1 {
        match &extracted.cells {
            Some((name, _)) => first_release::language_named(name).or(Language::named("python")),
            None => first_release::language_of(path, &extracted.text),
        }
    } else {
        collection::guessed_language(path, extracted)
    };
    match guessed.map_or(Choice::PROSE_NAME, Language::name) {
        // The first release had one name for both.
        "typescript" => matches!(language, "typescript" | "javascript"),
        name => name == language,
    }
}
