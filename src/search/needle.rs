//! Searches for a single pattern with `memchr`'s substring search, which is used when the patterns are few.

use memchr::memmem::Finder;

use super::patterns::{Hit, Patterns};

/// Each needle takes a pass over the text. With more than this, one pass of the rolling hash is quicker.
const MAX_NEEDLES: u32 = 8;

pub(super) struct Needle {
    pattern: u32,
    finder: Finder<'static>,
    /// The pattern's smallest period: 2 for `ababa`, and its whole length if it cannot overlap itself.
    period: usize,
}

impl Needle {
    /// One needle for each distinct pattern, or `None` if there are too many patterns.
    pub fn for_few(patterns: &Patterns) -> Option<Vec<Self>> {
        let is_first = |&pattern: &u32| (0..pattern).all(|earlier| patterns.get(earlier) != patterns.get(pattern));
        let needle = |pattern| {
            let bytes = patterns.get(pattern);
            Self { pattern, finder: Finder::new(bytes).into_owned(), period: period(bytes) }
        };
        (patterns.count() <= MAX_NEEDLES).then(|| (0..patterns.count()).filter(is_first).map(needle).collect())
    }

    /// Adds the matches that start in the first `starts` bytes of `text`, in order.
    ///
    /// Restarting the search one byte after each match would cost the pattern's length at every byte of a long run of
    /// overlapping matches. So such a run is followed one period at a time, and the next search starts more than half
    /// the pattern's length after the run's last match.
    pub fn search(&self, text: &[u8], starts: usize, hits: &mut Vec<Hit>) {
        let (length, period) = (self.finder.needle().len(), self.period);
        let last_period = &self.finder.needle()[length - period..];
        let text = &text[..text.len().min(starts + length - 1)];
        let mut from = 0;
        while let Some(offset) = text.get(from..).and_then(|rest| self.finder.find(rest)) {
            let mut start = from + offset;
            loop {
                hits.push(Hit { start, length: length as u32, pattern: self.pattern });
                if !text[start + length..].starts_with(last_period) {
                    break;
                }
                start += period;
            }
            // By the theorem of Fine and Wilf, any nearer match would imply a match one period after `start`, which has
            // just been ruled out.
            from = start + period.max(length - period) + 1;
        }
    }
}

/// The smallest period of a pattern. It is the pattern's length minus that of its longest border (a proper prefix that
/// is also a suffix), which the Knuth-Morris-Pratt failure function gives.
fn period(pattern: &[u8]) -> usize {
    let (mut borders, mut border) = (vec![0u32; pattern.len()], 0);
    for (at, &byte) in pattern.iter().enumerate().skip(1) {
        while border > 0 && pattern[border] != byte {
            border = borders[border - 1] as usize;
        }
        border += usize::from(pattern[border] == byte);
        borders[at] = border as u32;
    }
    pattern.len() - border
}
