//! Sets of positions, stored as sorted ranges.

use std::ops::Range;

/// A half-open range of token or byte positions in one document.
pub(crate) type Span = Range<u32>;

/// The span as a slice index.
#[inline]
pub(crate) fn index(span: &Span) -> Range<usize> {
    span.start as usize..span.end as usize
}

/// The smallest span that holds both.
pub(crate) fn hull(a: &Span, b: &Span) -> Span {
    a.start.min(b.start)..a.end.max(b.end)
}

/// How many positions are in both.
pub(crate) fn overlap(a: &Span, b: &Span) -> usize {
    a.end.min(b.end).saturating_sub(a.start.max(b.start)) as usize
}

/// A set of positions. Its spans are sorted and not empty, and they neither overlap nor adjoin.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Ranges(Vec<Span>);

impl Ranges {
    pub const EMPTY: Self = Self(Vec::new());

    /// Adds a span that starts no earlier than the last one.
    pub fn push(&mut self, span: Span) {
        match self.0.last_mut() {
            Some(last) if span.start <= last.end => last.end = last.end.max(span.end),
            _ if span.is_empty() => {}
            _ => self.0.push(span),
        }
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Span> + Clone + '_ {
        self.0.iter().cloned()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// How many positions the set holds.
    pub fn count(&self) -> usize {
        self.0.iter().map(|span| span.len()).sum()
    }

    /// The parts of the set that lie inside `span`.
    pub fn within(&self, span: &Span) -> impl Iterator<Item = Span> + use<'_> {
        let Span { start, end } = *span;
        let first = self.0.partition_point(|stored| stored.end <= start);
        self.0[first..]
            .iter()
            .take_while(move |stored| stored.start < end)
            .map(move |stored| stored.start.max(start)..stored.end.min(end))
    }

    /// How many positions of `span` the set holds.
    pub fn count_within(&self, span: &Span) -> usize {
        self.within(span).map(|part| part.len()).sum()
    }

    /// The parts of `span` that lie outside the set.
    pub fn gaps(&self, span: &Span) -> Vec<Span> {
        let (mut gaps, mut start) = (Vec::new(), span.start);
        for part in self.within(span) {
            if start < part.start {
                gaps.push(start..part.start);
            }
            start = part.end;
        }
        if start < span.end {
            gaps.push(start..span.end);
        }
        gaps
    }

    /// Whether the set holds every position of `span`, which must not be empty.
    pub fn covers(&self, span: &Span) -> bool {
        self.within(span).next().as_ref() == Some(span)
    }

    /// Whether the set holds any position of `span`, which must not be empty.
    pub fn intersects(&self, span: &Span) -> bool {
        self.within(span).next().is_some()
    }

    /// The first start or end of a span that is greater than `position`, or `u32::MAX` if there is none.
    pub fn next_boundary(&self, position: u32) -> u32 {
        let next = self.0.get(self.0.partition_point(|stored| stored.end <= position));
        next.map_or(u32::MAX, |stored| if stored.start > position { stored.start } else { stored.end })
    }

    /// How many positions are in both sets.
    pub fn count_shared(&self, other: &Self) -> usize {
        self.0.iter().map(|span| other.count_within(span)).sum()
    }
}

impl FromIterator<Span> for Ranges {
    fn from_iter<I: IntoIterator<Item = Span>>(spans: I) -> Self {
        let mut spans: Vec<Span> = spans.into_iter().collect();
        spans.sort_unstable_by_key(|span| span.start);
        spans.retain(|span| !span.is_empty());
        spans.dedup_by(|span, last| {
            let merges = span.start <= last.end;
            if merges {
                last.end = last.end.max(span.end);
            }
            merges
        });
        // Clone to drop the excess capacity, since many sets are kept until the report is written.
        Self(spans.clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every position in these tests is less than this, so that a `u64` can serve as a bit set.
    const LIMIT: u32 = 60;

    fn bits(spans: impl IntoIterator<Item = Span>) -> u64 {
        spans.into_iter().flatten().fold(0, |set, position| set | 1 << position)
    }

    fn has(set: u64, position: u32) -> bool {
        set >> position & 1 == 1
    }

    /// The maximal runs of ones in a bit set.
    fn runs(set: u64) -> Vec<Span> {
        let positions: Vec<u32> = (0..LIMIT).filter(|&position| has(set, position)).collect();
        positions.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..run[0] + run.len() as u32).collect()
    }

    /// Spans in any order, which may be empty, overlap or adjoin.
    fn random_spans(rng: &mut fastrand::Rng) -> Vec<Span> {
        let count = rng.usize(0..10);
        let span = |_| {
            let start = rng.u32(0..LIMIT - 10);
            start..start + rng.u32(0..10)
        };
        (0..count).map(span).collect()
    }

    #[test]
    fn collecting_and_pushing_give_the_runs_of_a_bit_set() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..1000 {
            let mut spans = random_spans(&mut rng);
            let (collected, set): (Ranges, _) = (spans.iter().cloned().collect(), bits(spans.clone()));
            assert_eq!(collected.iter().collect::<Vec<_>>(), runs(set));
            assert_eq!(collected.count(), set.count_ones() as usize);
            assert_eq!(collected.is_empty(), set == 0);

            spans.sort_by_key(|span| span.start);
            let mut pushed = Ranges::default();
            spans.into_iter().for_each(|span| pushed.push(span));
            assert_eq!(pushed, collected);
        }
    }

    #[test]
    fn queries_agree_with_a_bit_set() {
        let mut rng = fastrand::Rng::with_seed(2);
        for _ in 0..2000 {
            let ranges: Ranges = random_spans(&mut rng).into_iter().collect();
            let other: Ranges = random_spans(&mut rng).into_iter().collect();
            let start = rng.u32(0..LIMIT);
            let span = start..rng.u32(start + 1..=LIMIT);
            let (set, query) = (bits(ranges.iter()), bits([span.clone()]));

            assert_eq!(ranges.within(&span).collect::<Vec<_>>(), runs(set & query));
            assert_eq!(ranges.count_within(&span), (set & query).count_ones() as usize);
            assert_eq!(ranges.gaps(&span), runs(!set & query));
            assert_eq!(ranges.covers(&span), set & query == query);
            assert_eq!(ranges.intersects(&span), set & query != 0);
            assert_eq!(ranges.count_shared(&other), (set & bits(other.iter())).count_ones() as usize);
            let boundary = (start + 1..=LIMIT).find(|&position| has(set, position) != has(set, start));
            assert_eq!(ranges.next_boundary(start), boundary.unwrap_or(u32::MAX));
            for part in ranges.iter() {
                assert_eq!(overlap(&part, &span), (bits([part.clone()]) & query).count_ones() as usize);
            }
        }
    }
}
