//! The shared windows of one document, run-length encoded.
//!
//! Neighbouring windows of a copied text have consecutive ids and the same holders, so they are stored as one run.

use super::holder_sets::SetId;
use super::window_ids::IdRun;
use crate::util::ranges::{Span, index};

/// A window at one place in a document, which another submission has too.
#[derive(Debug, PartialEq)]
pub(super) struct SharedWindow {
    pub tokens: Span,
    pub id: u32,
    pub set: SetId,
}

/// Windows that start at consecutive tokens and have consecutive ids, the same holders and the same length.
#[derive(Clone, Copy)]
pub(super) struct WindowRun {
    /// The first token and the id of the first window.
    start: u32,
    id: u32,
    pub set: SetId,
    /// The number of windows, which is never 0.
    count: u16,
    /// The number of tokens in each window.
    length: u8,
}

impl WindowRun {
    /// The tokens that lie in any of its windows.
    #[inline]
    pub fn tokens(self) -> Span {
        self.start..self.end_of_starts() - 1 + u32::from(self.length)
    }

    #[inline]
    pub fn ids(self) -> Span {
        self.id..self.id + u32::from(self.count)
    }

    #[inline]
    pub fn windows(self) -> impl Iterator<Item = SharedWindow> {
        (0..u32::from(self.count)).map(move |offset| {
            let start = self.start + offset;
            SharedWindow { tokens: start..start + u32::from(self.length), id: self.id + offset, set: self.set }
        })
    }

    /// The token after the one at which its last window starts.
    #[inline]
    fn end_of_starts(self) -> u32 {
        self.start + u32::from(self.count)
    }

    /// Those of its windows that lie inside a span, if any do.
    #[inline]
    fn clipped(self, span: &Span) -> Option<Self> {
        let start = self.start.max(span.start);
        let end_of_starts = self.end_of_starts().min((span.end + 1).saturating_sub(self.length.into()));
        (start < end_of_starts).then(|| Self {
            start,
            id: self.id + (start - self.start),
            count: (end_of_starts - start) as u16,
            ..self
        })
    }
}

/// Splits runs of ids wherever the holders or the length change, and keeps the parts whose holders are `wanted`.
/// `sets` and `lengths` are indexed by id.
pub(super) fn encode(
    found: &[IdRun],
    sets: &[SetId],
    lengths: &[u8],
    wanted: impl Fn(SetId) -> bool,
) -> Vec<WindowRun> {
    let mut runs = Vec::new();
    for IdRun { start, ids } in found {
        let mut id = ids.start;
        while id < ids.end {
            let (set, length, ahead) = (sets[id as usize], lengths[id as usize], index(&(id..ids.end)));
            let alike = sets[ahead.clone()].iter().zip(&lengths[ahead]).take_while(|&other| other == (&set, &length));
            let count = alike.take(u16::MAX.into()).count() as u16;
            if wanted(set) {
                runs.push(WindowRun { start: start + (id - ids.start), id, set, count, length });
            }
            id += u32::from(count);
        }
    }
    // Clone to drop the excess capacity.
    runs.clone()
}

/// The parts of a document's runs whose windows lie inside a span, in order.
#[inline]
pub(super) fn within(runs: &[WindowRun], span: Span) -> impl Iterator<Item = WindowRun> + '_ {
    let (first, end) = (runs.partition_point(|run| run.end_of_starts() <= span.start), span.end);
    runs[first..].iter().take_while(move |run| run.start < end).filter_map(move |run| run.clipped(&span))
}

#[cfg(test)]
mod tests {
    use super::*;

    const IDS: u32 = 40;

    fn random_id_runs(rng: &mut fastrand::Rng) -> Vec<IdRun> {
        let mut next_start = 0;
        let run = |_| {
            let (start, first) = (next_start + rng.u32(..3), rng.u32(..IDS));
            let ids = first..rng.u32(first + 1..=IDS.min(first + 9));
            next_start = start + ids.len() as u32;
            IdRun { start, ids }
        };
        (0..8).map(run).collect()
    }

    #[test]
    fn the_windows_in_a_span_are_those_of_a_plain_list() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..20 {
            let sets: Vec<SetId> = (0..IDS).map(|_| rng.u32(..8).min(2)).collect();
            let lengths: Vec<u8> = (0..IDS).map(|_| 4 + u8::from(rng.u8(..8) == 0)).collect();
            let found = random_id_runs(&mut rng);
            let runs = encode(&found, &sets, &lengths, |set| set != 0);
            let describe = |(start, id): (u32, u32)| SharedWindow {
                tokens: start..start + u32::from(lengths[id as usize]),
                id,
                set: sets[id as usize],
            };
            for (start, end) in (0..70).flat_map(|start| (start..70).map(move |end| (start, end))) {
                let all = found.iter().flat_map(|run| (run.start..).zip(run.ids.clone())).map(describe);
                let inside = all.filter(|window| start <= window.tokens.start && window.tokens.end <= end);
                let expected: Vec<_> = inside.filter(|window| window.set != 0).collect();
                assert_eq!(within(&runs, start..end).flat_map(WindowRun::windows).collect::<Vec<_>>(), expected);
            }
        }
    }

    #[test]
    fn a_run_too_long_for_its_count_is_split() {
        let windows = 2 * usize::from(u16::MAX) + 5;
        let found = [IdRun { start: 3, ids: 0..windows as u32 }];
        let runs = encode(&found, &vec![1; windows], &vec![4; windows], |_| true);
        assert!(runs.iter().flat_map(|run| run.ids()).eq(0..windows as u32));
        assert_eq!(runs.last().map(|run| run.tokens().end), Some(3 + windows as u32 + 3));
    }
}
