use super::Spans;
use crate::collection::Document;
use crate::token::Tokens;
use crate::util::ranges::{Ranges, Span, index};

/// Text that two documents share. Each array has one entry for each document.
pub(crate) struct Passage {
    pub spans: Spans,
    /// The tokens that matched, unless the passage is one exact run.
    pub kept: Option<[Ranges; 2]>,
    /// In code, the matched names and literals that are written differently.
    pub renamed: [Vec<u32>; 2],
}

impl Passage {
    pub fn exact(spans: Spans) -> Self {
        Self { spans, kept: None, renamed: Default::default() }
    }

    /// The tokens on one side that matched.
    pub fn matched(&self, side: usize) -> impl Iterator<Item = Span> + '_ {
        let whole = self.kept.is_none().then(|| self.spans[side].clone());
        self.kept.iter().flat_map(move |kept| kept[side].iter()).chain(whole)
    }

    /// Cuts an exact run where text was set aside, so that each piece is equal as it stands in the
    /// documents.
    pub fn split_at_seams(self, tokens: [&Tokens; 2]) -> Vec<Self> {
        let spans = &self.spans;
        let offsets = |side: usize| tokens[side].seams(&spans[side]).map(move |seam| seam - spans[side].start);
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

    /// Code with equal tokens is still edited if its comments or braces differ.
    pub fn unless_text_differs(self, documents: [&Document; 2]) -> Self {
        let [a, b] = [0, 1].map(|side| {
            let Document { text, tokens, .. } = documents[side];
            tokens
                .stretches(self.spans[side].clone())
                .flat_map(|bytes| text[index(&bytes)].bytes())
                .filter(|byte| !byte.is_ascii_whitespace())
        });
        if self.kept.is_some() || a.eq(b) {
            return self;
        }
        Self { kept: Some(self.spans.clone().map(|span| [span].into_iter().collect())), ..self }
    }

    pub fn flip(&mut self) {
        self.spans.swap(0, 1);
        self.renamed.swap(0, 1);
        self.kept.iter_mut().for_each(|kept| kept.swap(0, 1));
    }
}
