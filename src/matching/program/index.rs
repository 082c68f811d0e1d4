//! An inverted index from features to the programs that have them.

use rayon::prelude::*;

use super::views::{self, VIEWS, View};
use crate::collection::{Collection, MAX_DOCUMENT_FREQUENCY};
use crate::hash::mix;

/// However large the class, a feature with more holders than this is left out. It weighs next to nothing,
/// and would cost the most to count.
const MOST_COUNTED_HOLDERS: usize = 1000;

/// Programs are known here by their place among the `members` that the index was built from.
pub(super) struct Index {
    /// The holders of each feature, one list after another.
    holders: Vec<u32>,
    /// For each program, its features that others have.
    postings: Vec<Vec<Posting>>,
    /// The weight of all the features of each program.
    pub totals: Columns,
}

/// For each view, a weight for each program. One view at a time fits the processor's nearest cache.
pub(super) type Columns = [Vec<f32>; VIEWS];

#[derive(Clone)]
struct Posting {
    view: u8,
    weight: f32,
    /// Where the feature's holders start in [`Index::holders`].
    start: u32,
    /// How many of them come up to and with this program, and how many there are.
    own_end: u16,
    end: u16,
}

/// A feature's view, above its hash, above a program that has it. So sorting gathers each feature's holders, and
/// a program's postings come one view after another.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entry(u64);

impl Entry {
    const PROGRAM_BITS: u32 = 22;
    const VIEW_BITS: u32 = 3;

    fn new(hash: u64, view: View, program: usize) -> Self {
        let hash = mix(hash) << (Self::VIEW_BITS + Self::PROGRAM_BITS) >> Self::VIEW_BITS;
        Self((view as u64) << (u64::BITS - Self::VIEW_BITS) | hash | program as u64)
    }

    fn feature(self) -> u64 {
        self.0 >> Self::PROGRAM_BITS
    }

    fn view(self) -> usize {
        (self.0 >> (u64::BITS - Self::VIEW_BITS)) as usize
    }

    fn program(self) -> usize {
        (self.0 % (1 << Self::PROGRAM_BITS)) as usize
    }
}

impl Index {
    pub fn new(collection: &Collection, members: &[usize]) -> Self {
        let count = members.len();
        let most_holders = (count / 2).clamp(MAX_DOCUMENT_FREQUENCY, MOST_COUNTED_HOLDERS);
        let weights: Vec<f32> = (0..=most_holders).map(|holders| rarity(holders, count)).collect();
        let totals = std::array::from_fn(|_| vec![0.0; count]);
        let mut index = Self { holders: Vec::new(), postings: vec![Vec::new(); count], totals };
        for holders in sorted_entries(collection, members).chunk_by(|x, y| x.feature() == y.feature()) {
            if let Some(&weight) = weights.get(holders.len()) {
                index.add_feature(holders, weight);
            }
        }
        index
    }

    fn add_feature(&mut self, holders: &[Entry], weight: f32) {
        let Ok(start) = u32::try_from(self.holders.len()) else { return };
        for (entry, own_end) in holders.iter().zip(1..) {
            let (program, view) = (entry.program(), entry.view());
            self.totals[view][program] += weight;
            if holders.len() > 1 {
                self.holders.push(program as u32);
                self.postings[program].push(Posting {
                    view: view as u8,
                    weight,
                    start,
                    own_end,
                    end: holders.len() as u16,
                });
            }
        }
    }

    /// Sets `shared` to the weight of the features that a program shares with each of the `others`, and returns the
    /// first of those.
    pub fn count_shared(&self, program: usize, others: Others, shared: &mut Columns) -> usize {
        let first = if others == Others::Later { program + 1 } else { 0 };
        for in_view in shared.iter_mut() {
            in_view.resize(self.postings.len(), 0.0);
            in_view[first..].fill(0.0);
        }
        for &Posting { view, weight, start, own_end, end } in &self.postings[program] {
            let skipped = if others == Others::Later { own_end } else { 0 };
            let in_view = &mut shared[usize::from(view)][..];
            for &other in &self.holders[start as usize..][skipped.into()..end.into()] {
                in_view[other as usize] += weight;
            }
        }
        first
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Others {
    Later,
    All,
}

/// Inverse document frequency, in which a feature of one program weighs as much as one of two.
fn rarity(holders: usize, programs: usize) -> f32 {
    ((programs + 1) as f32 / (holders.max(2) - 1) as f32).ln()
}

fn sorted_entries(collection: &Collection, members: &[usize]) -> Vec<Entry> {
    let entries_of = |(program, &submission): (usize, &usize)| {
        let mut entries = Vec::new();
        for document in collection.documents_of(submission) {
            views::features(document, &collection.vocabulary, |view, hash| {
                entries.push(Entry::new(hash, view, program))
            });
        }
        entries
    };
    let programs = members.par_iter().take(1 << Entry::PROGRAM_BITS).enumerate();
    let mut entries: Vec<Entry> = programs.flat_map_iter(entries_of).collect();
    entries.par_sort_unstable();
    entries.dedup();
    entries
}
