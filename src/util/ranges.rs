//! Sets of positions, held as sorted runs.

use std::ops::Range;

/// A half-open run of token or byte positions in one document.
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

/// Sorted spans that neither overlap nor touch.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Ranges(Vec<Span>);

impl Ranges {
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
    pub fn within(&self, span: &Span) -> impl Iterator<Item = Span> + '_ {
        let Span { start, end } = *span;
        let first = self.0.partition_point(|held| held.end <= start);
        self.0[first..]
            .iter()
            .take_while(move |held| held.start < end)
            .map(move |held| held.start.max(start)..held.end.min(end))
    }

    /// How many positions of `span` the set holds.
    pub fn count_within(&self, span: &Span) -> usize {
        self.within(span).map(|part| part.len()).sum()
    }

    /// The parts of `span` that lie outside the set.
    pub fn gaps(&self, span: &Span) -> Vec<Span> {
        let mut start = span.start;
        let held = self.within(span).chain(std::iter::once(span.end..span.end));
        held.map(|held| std::mem::replace(&mut start, held.end)..held.start).filter(|gap| !gap.is_empty()).collect()
    }

    pub fn covers(&self, span: &Span) -> bool {
        self.within(span).next().as_ref() == Some(span)
    }

    pub fn intersects(&self, span: &Span) -> bool {
        self.within(span).next().is_some()
    }

    /// The first start or end of a span after a position, or `u32::MAX`.
    pub fn next_boundary(&self, position: u32) -> u32 {
        let next = self.0.get(self.0.partition_point(|held| held.end <= position));
        next.map_or(u32::MAX, |held| if held.start > position { held.start } else { held.end })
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
            let touches = span.start <= last.end;
            last.end = if touches { last.end.max(span.end) } else { last.end };
            touches
        });
        // A copy has no room to spare, and many sets are kept until the report is written.
        Self(spans.clone())
    }
}
