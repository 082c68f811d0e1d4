//! What makes a shared passage a finding, in prose and in code.

use crate::collection::{Document, Kind, Passage};
use crate::matching::Depth;
use crate::util::ranges::{Span, index};

#[derive(Clone, Copy)]
pub(super) struct Standard {
    pub kind: Kind,
    /// The shortest finding, in words of prose or tokens of code.
    pub min_match: usize,
    /// How many times that length a passage needs if no one piece of it is as long.
    pieced_factor: usize,
    /// Knows a passage that a repository repeats for good reason.
    pub is_excused: fn(&Document, &Span) -> bool,
}

impl Standard {
    /// Less than the default lengths is idiom, which no maintainer would want a build to fail on.
    pub fn new(kind: Kind, min_match: Option<usize>) -> Self {
        match kind {
            Kind::Prose => Self { kind, min_match: min_match.unwrap_or(40), pieced_factor: 1, is_excused: is_licence },
            // Masked code agrees by chance in short pieces. Its licences are comments, which never match.
            Kind::Code => Self { kind, min_match: min_match.unwrap_or(80), pieced_factor: 2, is_excused: |_, _| false },
        }
    }

    pub fn is_long_enough(&self, passage: &Passage, depth: Depth) -> bool {
        // A rewrite keeps few of its words, so it is measured by its length.
        let is_long_rewrite = self.kind == Kind::Prose
            && depth == Depth::Rewritten
            && 2 * passage.spans[0].len() >= 3 * self.min_match
            && 2 * passage.matched_tokens(0) >= self.min_match;
        is_long_rewrite
            || passage.matched(0).any(|piece| piece.len() >= self.min_match)
            || passage.matched_tokens(0) >= self.pieced_factor * self.min_match
    }
}

fn is_licence(document: &Document, tokens: &Span) -> bool {
    const LONGEST_NOTICE: usize = 400;
    const SIGNS: [&str; 7] =
        ["copyright", "licensed under", "warrant", "permission is hereby", "redistribut", "\"as is\"", "the license"];
    if tokens.len() > LONGEST_NOTICE {
        return false;
    }
    let text = document.text[index(&document.tokens.bytes(tokens))].to_lowercase();
    SIGNS.iter().filter(|sign| text.contains(*sign)).count() >= 2
}
