//! The names and figures in a text. Anyone who writes about the same event uses them, so they do not show rewording.

use crate::collection::Document;
use crate::thresholds::NAME_CAPITALS;
use crate::token::Vocabulary;
use crate::util::ranges::Span;

/// The tokens of a document that are names, in order. It is `None` if they cannot be told by their capitals: Chinese has
/// none, and German gives one to every noun.
pub(super) fn of(document: &Document) -> Option<&[u32]> {
    document.names.get_or_init(|| find(document)).as_deref()
}

/// Each name and figure among some tokens of a document.
pub(super) fn within(document: &Document, tokens: &Span, vocabulary: &Vocabulary) -> impl Iterator<Item = Span> {
    let names = of(document).unwrap_or_default();
    let [first, end] = [tokens.start, tokens.end].map(|limit| names.partition_point(|&name| name < limit));
    let figures = tokens.clone().filter(|&token| vocabulary.is_number(document.tokens.ids[token as usize]));
    names[first..end].iter().copied().chain(figures).map(|token| token..token + 1)
}

fn find(document: &Document) -> Option<Vec<u32>> {
    let words = (0..).zip(document.tokens.bytes_of_each(&(0..document.tokens.len() as u32)));
    let mut capitalised: Vec<(u32, Span)> = words.filter(|(_, bytes)| is_capitalised(document, bytes)).collect();
    if !NAME_CAPITALS.contains(&(capitalised.len() as f32 / document.tokens.len() as f32)) {
        return None;
    }
    capitalised.retain(|(_, bytes)| !starts_sentence(document, bytes));
    Some(capitalised.iter().map(|&(token, _)| token).collect())
}

fn is_capitalised(document: &Document, word: &Span) -> bool {
    document.text_in_memory().get(word.start as usize..).is_some_and(|rest| rest.starts_with(char::is_uppercase))
}

fn starts_sentence(document: &Document, word: &Span) -> bool {
    let before = document.text[..word.start as usize]
        .trim_end_matches(|c: char| c.is_whitespace() || matches!(c, '"' | '“' | '”' | '('));
    before.is_empty() || before.ends_with(['.', '!', '?'])
}
