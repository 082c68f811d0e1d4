//! An inverted index from features to the programs that have them.

use rayon::prelude::*;

use super::views::{self, PerView, VIEWS, View};
use crate::collection::{Collection, MAX_DOCUMENT_FREQUENCY};
use crate::hash::mix;
use crate::util::compact::concatenated;

/// A feature that more programs than this contain is ignored, however large the class. Its weight would be close to
/// zero, and it would be the most expensive to count.
const MAX_COUNTED_HOLDERS: usize = 1000;

/// A program is identified here by its index in the `members` that were passed to [`Self::new`].
pub(super) struct FeatureIndex {
    /// For each shared feature, the programs that contain it, in ascending order. The lists are concatenated.
    holders: Vec<u32>,
    /// For each program, the features that it shares with at least one other.
    shared_features: Vec<Vec<SharedFeature>>,
    /// The total weight of each program's features, shared or not.
    pub totals: WeightsByView,
}

/// Weights indexed as `[view][program]`. They are updated one view at a time, and the weights of one view fit in the L1
/// cache.
pub(super) type WeightsByView = [Vec<f32>; VIEWS];

/// A feature of one program, with the location of the list of all programs that contain it.
#[derive(Clone)]
struct SharedFeature {
    view: u8,
    weight: f32,
    /// Where the list starts in [`FeatureIndex::holders`].
    start: u32,
    /// The offset in the list of the first program after this one.
    later_start: u16,
    /// The length of the list.
    length: u16,
}

/// Records that a program contains a feature. From the high bits to the low: the view, the feature's hash, and the
/// program. Sorting therefore groups the programs of each feature, and orders each program's features by view.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct FeatureEntry(u64);

impl FeatureEntry {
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

impl FeatureIndex {
    pub fn new(collection: &Collection, members: &[usize]) -> Self {
        let count = members.len();
        let max_holders = (count / 2).clamp(MAX_DOCUMENT_FREQUENCY, MAX_COUNTED_HOLDERS);
        let weights: Vec<f32> = (0..=max_holders).map(|holders| inverse_document_frequency(holders, count)).collect();
        let totals = std::array::from_fn(|_| vec![0.0; count]);
        let mut index = Self { holders: Vec::new(), shared_features: vec![Vec::new(); count], totals };
        for holders in sorted_entries(collection, members).chunk_by(|x, y| x.feature() == y.feature()) {
            if let Some(&weight) = weights.get(holders.len()) {
                index.add_feature(holders, weight);
            }
        }
        index
    }

    fn add_feature(&mut self, holders: &[FeatureEntry], weight: f32) {
        let Ok(start) = u32::try_from(self.holders.len()) else { return };
        for (entry, later_start) in holders.iter().zip(1..) {
            let (program, view) = (entry.program(), entry.view());
            self.totals[view][program] += weight;
            if holders.len() > 1 {
                self.holders.push(program as u32);
                self.shared_features[program].push(SharedFeature {
                    view: view as u8,
                    weight,
                    start,
                    later_start,
                    length: holders.len() as u16,
                });
            }
        }
    }

    /// The weight of the features that two programs share, in each view.
    pub fn shared_by(&self, a: usize, b: usize) -> PerView {
        let mut shared = PerView::default();
        for &SharedFeature { view, weight, start, length, .. } in &self.shared_features[a] {
            if self.holders[start as usize..][..length.into()].binary_search(&(b as u32)).is_ok() {
                shared[usize::from(view)] += weight;
            }
        }
        shared
    }

    /// Sets `shared` to the weight of the features that `program` shares with each of the `others`. Returns the index
    /// of the first of the others; the entries of `shared` before it are stale.
    pub fn count_shared(&self, program: usize, others: Others, shared: &mut WeightsByView) -> usize {
        let first = if others == Others::Later { program + 1 } else { 0 };
        for in_view in shared.iter_mut() {
            in_view.resize(self.shared_features.len(), 0.0);
            in_view[first..].fill(0.0);
        }
        for &SharedFeature { view, weight, start, later_start, length } in &self.shared_features[program] {
            let skipped = if others == Others::Later { later_start } else { 0 };
            let in_view = &mut shared[usize::from(view)][..];
            for &other in &self.holders[start as usize..][skipped.into()..length.into()] {
                in_view[other as usize] += weight;
            }
        }
        first
    }
}

/// Which programs a program is compared with.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Others {
    /// Those with a higher index, so that each pair comes up once.
    Later,
    All,
}

/// The weight of a feature that `holders` of the `programs` contain. A feature of a single program weighs the same as
/// one that two share.
fn inverse_document_frequency(holders: usize, programs: usize) -> f32 {
    ((programs + 1) as f32 / (holders.max(2) - 1) as f32).ln()
}

fn sorted_entries(collection: &Collection, members: &[usize]) -> Vec<FeatureEntry> {
    let entries_of = |(program, &submission): (usize, &usize)| {
        let documents = collection.documents_of(submission);
        let mut entries = Vec::with_capacity(documents.iter().map(views::max_features).sum());
        for document in documents {
            views::features(document, &collection.vocabulary, |view, hash| {
                entries.push(FeatureEntry::new(hash, view, program))
            });
        }
        entries
    };
    let programs = members.par_iter().take(1 << FeatureEntry::PROGRAM_BITS).enumerate();
    let mut entries = concatenated(programs.map(entries_of).collect());
    entries.par_sort_unstable();
    entries.dedup();
    entries
}
