//! What makes a shared passage a finding, in prose and in code.

use super::filler;
use crate::collection::{Document, Kind, Passage};
use crate::matching::Depth;
use crate::util::ranges::Span;

/// The minimum length and the like for findings in one kind of text.
#[derive(Clone, Copy)]
pub(super) struct FindingRule {
    pub kind: Kind,
    /// The shortest finding, in words of prose or tokens of code.
    pub min_match: usize,
}

impl FindingRule {
    /// Shorter repeats than the defaults are mostly idioms, which no maintainer would want a build to fail on.
    pub fn new(kind: Kind, min_match: Option<usize>) -> Self {
        let default = match kind {
            Kind::Prose => 40,
            Kind::Code => 80,
        };
        Self { kind, min_match: min_match.unwrap_or(default) }
    }

    /// Whether a passage is long enough only because of imports or the coordinates of a picture.
    pub fn is_filler(&self, document: &Document, tokens: &Span) -> bool {
        let filler = filler::count(document, tokens);
        filler > 0 && tokens.len() - filler < self.min_match
    }

    /// How many matched tokens a passage needs in total if none of its pieces has `min_match`.
    fn min_total_match(&self) -> usize {
        match self.kind {
            Kind::Prose => self.min_match,
            // With names and literals masked, code matches by chance in short pieces.
            Kind::Code => 2 * self.min_match,
        }
    }

    /// Whether a passage from a source is long enough to be a finding.
    ///
    /// It is if one of its matched pieces has `min_match` tokens, or if all of them together reach `min_total_match`.
    /// Rewritten prose also counts if it is 1.5 times as long as `min_match`, and at least `min_match / 2` words match.
    pub fn is_long_enough(&self, passage: &Passage, depth: Depth) -> bool {
        // A rewrite keeps few of its words, so it is measured by its length.
        let is_long_rewrite = self.kind == Kind::Prose
            && depth == Depth::Rewritten
            && 2 * passage.spans[0].len() >= 3 * self.min_match
            && 2 * passage.matched_tokens(0) >= self.min_match;
        is_long_rewrite
            || passage.matched(0).any(|piece| piece.len() >= self.min_match)
            || passage.matched_tokens(0) >= self.min_total_match()
    }
}
