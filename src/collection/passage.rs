use crate::token::Tokens;
use crate::util::ranges::{Ranges, Span, hull};

/// A range of tokens in each of two documents, which are called side 0 and side 1, or `a` and `b`.
pub(crate) type Spans = [Span; 2];

/// The smallest range on each side that contains all the given ranges.
pub(crate) fn extent<'a>(all: impl IntoIterator<Item = &'a Spans>) -> Spans {
    let extent = all.into_iter().cloned().reduce(|[a, b], [next_a, next_b]| [hull(&a, &next_a), hull(&b, &next_b)]);
    extent.unwrap_or([0..0, 0..0])
}

/// The tokens of each side that lie in any of these.
pub(crate) fn covered(all: &[Spans]) -> [Ranges; 2] {
    [0, 1].map(|side| all.iter().map(|spans| spans[side].clone()).collect())
}

/// Text that two documents share. Each array has one entry for each document.
#[derive(Clone)]
pub(crate) struct Passage {
    pub spans: Spans,
    /// The tokens within `spans` that matched. `None` means that the passage is one exact run, so all of them did.
    pub kept: Option<[Ranges; 2]>,
    /// In code, the positions of the matched names and literals that are spelled differently on the two sides.
    pub renamed: [Vec<u32>; 2],
    /// Whether the passage is a rewrite, in which only scattered single words match, in the same order.
    pub is_rewritten: bool,
}

impl Passage {
    pub fn exact(spans: Spans) -> Self {
        Self { spans, kept: None, renamed: Default::default(), is_rewritten: false }
    }

    /// The tokens on one side that matched.
    pub fn matched(&self, side: usize) -> impl Iterator<Item = Span> + '_ {
        let whole = self.kept.is_none().then(|| self.spans[side].clone());
        self.kept.iter().flat_map(move |kept| kept[side].iter()).chain(whole)
    }

    /// How many tokens on one side matched.
    pub fn matched_tokens(&self, side: usize) -> usize {
        self.matched(side).map(|span| span.len()).sum()
    }

    /// Splits an exact run wherever tokens were set aside on either side, so that each piece is contiguous in both
    /// original texts.
    pub fn split_at_cuts(self, tokens: [&Tokens; 2]) -> Vec<Self> {
        let spans = &self.spans;
        let offsets = |side: usize| tokens[side].cuts(&spans[side]).map(move |cut| cut - spans[side].start);
        let mut cuts: Vec<u32> = offsets(0).chain(offsets(1)).collect();
        if self.kept.is_some() || cuts.is_empty() {
            return vec![self];
        }
        cuts.extend([0, self.spans[0].len() as u32]);
        cuts.sort_unstable();
        cuts.dedup();
        cuts.windows(2)
            .map(|cut| Self::exact(self.spans.clone().map(|span| span.start + cut[0]..span.start + cut[1])))
            .collect()
    }

    pub fn flip(&mut self) {
        self.spans.swap(0, 1);
        self.renamed.swap(0, 1);
        self.kept.iter_mut().for_each(|kept| kept.swap(0, 1));
    }
}
