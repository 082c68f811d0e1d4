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
    seeks_renamed: bool,
    /// For each finding, whether the baseline accepts it.
    pub is_accepted: Vec<bool>,
    /// For each entry, whether it accepts more than is there.
    pub is_stale: Vec<bool>,
}

impl<'a> Comparison<'a> {
    pub fn new(entries: &'a [BaselineEntry], sketched: &'a [SketchedFinding], seeks_renamed: bool) -> Self {
        let allowed = CopyCounts::of(entries.iter());
        let present = CopyCounts::of(sketched.iter().map(|found| &found.entry));
        let is_accepted = sketched.iter().map(|found| allowed.cover(&found.entry, &found.required)).collect();
        let is_stale = |entry: &BaselineEntry| {
            let shapes = seeks_renamed.then_some(&entry.shapes);
            !present.cover(entry, [&entry.sketch].into_iter().chain(shapes))
        };
        let is_stale = entries.iter().map(is_stale).collect();
        Self { entries, sketched, allowed, present, seeks_renamed, is_accepted, is_stale }
    }

    /// Takes back the acceptance of each finding that has more copies than the entry for that very passage.
    ///
    /// Code that is full of idioms needs this, since other entries may allow each of its windows many more copies.
    pub fn reject_added_copies(&mut self) {
        for (found, is_accepted) in self.sketched.iter().zip(&mut self.is_accepted) {
            if self.allowed.passages.get(&*found.entry.fingerprint).is_some_and(|&copies| copies < found.entry.copies) {
                *is_accepted = false;
            }
        }
    }

    /// Also accepts the passages that were edited alike in every copy.
    ///
    /// Such an edit takes windows away from an entry and gives about as many new ones to a finding that resembles it.
    /// A new copy or a longer repeat takes none away. An entry excuses one finding at most.
    pub fn accept_edits(&mut self) {
        if !self.is_accepted.contains(&false) {
            return;
        }
        let edited = (0..self.entries.len()).filter(|&number| !self.is_intact(&self.entries[number])).collect();
        self.pair_up(edited, |this, _, found, entry| {
            let new_windows = this.allowed.unknown(&found.sketch, found.copies);
            let lost = this.lost_windows(entry, found);
            new_windows <= lost + lost / 2 + MAX_UNKNOWN_WINDOWS && resembles(found, entry)
        });
    }

    /// Whether an entry's passage is still there as it was.
    fn is_intact(&self, entry: &BaselineEntry) -> bool {
        if self.seeks_renamed {
            return self.present.unknown(&entry.sketch, entry.copies) == 0;
        }
        let has_all_windows = |found: &SketchedFinding| entry.sketch.is_part_of(&found.entry.sketch);
        self.present.passages.contains_key(&*entry.fingerprint) || self.sketched.iter().any(has_all_windows)
    }

    /// How many windows an entry has lost, if this finding is what became of it.
    ///
    /// Renamed repeats regroup after an edit, so a window of theirs is only lost if no finding at all has it.
    fn lost_windows(&self, entry: &BaselineEntry, found: &BaselineEntry) -> usize {
        if self.seeks_renamed {
            self.present.unknown(&entry.sketch, entry.copies)
        } else {
            entry.sketch.missing_from(&found.sketch)
        }
    }

    /// Also accepts each finding that `is_same_passage` as a stale entry, given the finding's number and the two.
    pub fn pair_with_stale(&mut self, is_same_passage: impl Fn(usize, &BaselineEntry, &BaselineEntry) -> bool) {
        let stale = (0..self.entries.len()).filter(|&number| self.is_stale[number]).collect();
        self.pair_up(stale, |_, number, found, entry| is_same_passage(number, found, entry));
    }

    /// Lets each of the `spare` entries accept one more finding that fits it and has no more copies.
    fn pair_up(&mut self, mut spare: Vec<usize>, fits: impl Fn(&Self, usize, &BaselineEntry, &BaselineEntry) -> bool) {
        for (number, SketchedFinding { entry: found, .. }) in self.sketched.iter().enumerate() {
            if self.is_accepted[number] {
                continue;
            }
            let explains = |entry: &BaselineEntry| found.copies <= entry.copies && fits(self, number, found, entry);
            if let Some(position) = spare.iter().position(|&entry| explains(&self.entries[entry])) {
                let entry = spare.remove(position);
                self.is_accepted[number] = true;
                self.is_stale[entry] = found.copies < self.entries[entry].copies;
            }
        }
    }
}

fn resembles(found: &BaselineEntry, entry: &BaselineEntry) -> bool {
    found.sketch.share_in(&entry.sketch) >= MIN_SHARED_WINDOWS
        || found.shapes.share_in(&entry.shapes) >= MIN_SHARED_SHAPES
}
