//! Which findings a baseline accepts, and which of its entries are stale.
//!
//! Entries are not paired with findings. The baseline allows each window a number of copies, and a finding is accepted
//! if nearly all its windows are allowed as many copies as it has. So it is still accepted when an edit nearby makes
//! the passage a little longer or shorter, or splits it in two.

use rustc_hash::FxHashMap;

use super::entry::{BaselineEntry, Sketch, SketchedFinding};

/// A finding may have this many sampled windows that no entry has, which is about a line or two.
const MAX_UNKNOWN_WINDOWS: usize = 5;
/// An edited passage resembles its entry if the entry has this share of its windows, or else of its masked windows.
const MIN_SHARED_WINDOWS: f64 = 0.25;
const MIN_SHARED_SHAPES: f64 = 0.5;

/// The largest number of copies that some entries give to each passage, and to each sampled window.
#[derive(Default)]
struct CopyCounts<'a> {
    passages: FxHashMap<&'a str, usize>,
    windows: FxHashMap<u32, usize>,
}

impl<'a> CopyCounts<'a> {
    fn of(entries: impl Iterator<Item = &'a BaselineEntry>) -> Self {
        let mut counts = Self::default();
        for entry in entries {
            let raise = |count: &mut usize| *count = entry.copies.max(*count);
            raise(counts.passages.entry(&entry.fingerprint).or_default());
            for &window in entry.sketch.hashes().iter().chain(entry.shapes.hashes()) {
                raise(counts.windows.entry(window).or_default());
            }
        }
        counts
    }

    /// How many windows of a sketch are not known to have so many copies.
    fn unknown(&self, sketch: &Sketch, copies: usize) -> usize {
        sketch.hashes().iter().filter(|window| self.windows.get(window).is_none_or(|&known| known < copies)).count()
    }

    /// Whether an entry's fingerprint, or nearly all of one of some sketches, is known with as many copies.
    fn cover<'s>(&self, entry: &BaselineEntry, sketches: impl IntoIterator<Item = &'s Sketch>) -> bool {
        let is_known = |sketch: &Sketch| {
            let unknown = self.unknown(sketch, entry.copies);
            unknown <= MAX_UNKNOWN_WINDOWS && 2 * unknown < sketch.hashes().len()
        };
        self.passages.get(&*entry.fingerprint).is_some_and(|&copies| copies >= entry.copies)
            || sketches.into_iter().any(is_known)
    }
}

/// A baseline's entries, set against the findings of a check.
pub(crate) struct Comparison<'a> {
    entries: &'a [BaselineEntry],
    sketched: &'a [SketchedFinding],
    allowed: CopyCounts<'a>,
    present: CopyCounts<'a>,
    /// For each finding, whether the baseline accepts it.
    pub is_accepted: Vec<bool>,
    /// For each entry, whether it accepts more than is there.
    pub is_stale: Vec<bool>,
}

impl<'a> Comparison<'a> {
    pub fn new(entries: &'a [BaselineEntry], sketched: &'a [SketchedFinding], compares_shapes: bool) -> Self {
        let allowed = CopyCounts::of(entries.iter());
        let present = CopyCounts::of(sketched.iter().map(|found| &found.entry));
        let is_accepted = sketched.iter().map(|found| allowed.cover(&found.entry, &found.required)).collect();
        let is_stale = |entry: &BaselineEntry| {
            let shapes = compares_shapes.then_some(&entry.shapes);
            !present.cover(entry, [&entry.sketch].into_iter().chain(shapes))
        };
        let is_stale = entries.iter().map(is_stale).collect();
        Self { entries, sketched, allowed, present, is_accepted, is_stale }
    }

    /// Also accepts the passages that were edited alike in every copy.
    ///
    /// Such an edit takes windows away from an entry and gives about as many new ones to a finding that resembles it.
    /// A new copy or a longer repeat takes none away. An entry excuses one finding at most.
    pub fn accept_edits(&mut self) {
        let lost_windows = |entry: &BaselineEntry| self.present.unknown(&entry.sketch, entry.copies);
        let mut edited: Vec<(usize, usize)> =
            self.entries.iter().map(lost_windows).enumerate().filter(|&(_, lost)| lost > 0).collect();
        for (found, is_accepted) in self.sketched.iter().zip(&mut self.is_accepted) {
            if *is_accepted {
                continue;
            }
            let new_windows = self.allowed.unknown(&found.entry.sketch, found.entry.copies);
            let explains = |&(number, lost): &(usize, usize)| {
                let entry = &self.entries[number];
                found.entry.copies <= entry.copies
                    && new_windows <= lost + lost / 2 + MAX_UNKNOWN_WINDOWS
                    && resembles(&found.entry, entry)
            };
            if let Some(position) = edited.iter().position(explains) {
                let (number, _) = edited.remove(position);
                *is_accepted = true;
                self.is_stale[number] = found.entry.copies < self.entries[number].copies;
            }
        }
    }
}

fn resembles(found: &BaselineEntry, entry: &BaselineEntry) -> bool {
    found.sketch.share_in(&entry.sketch) >= MIN_SHARED_WINDOWS
        || found.shapes.share_in(&entry.shapes) >= MIN_SHARED_SHAPES
}
