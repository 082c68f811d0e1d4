//! Finds the text that a submission holds twice: a second attempt, or one essay in two formats.

use rustc_hash::FxHashSet;

use crate::collection::Document;
use crate::settings::Aside;
use crate::util::ranges::Ranges;

/// The window is short, so that it still matches between the small differences of one text saved in two formats.
const WINDOW_TOKENS: usize = 8;

/// Sets aside the text in each of a submission's documents that an earlier one has too.
pub(crate) fn remove_repeats(documents: &mut [Document]) {
    for (repeated, document) in find(documents).into_iter().zip(documents) {
        document.set_aside(Aside::Repeated, &repeated);
    }
}

/// For each document, the tokens that an earlier one has too, if they are most of it.
fn find(documents: &[Document]) -> Vec<Ranges> {
    let mut seen = FxHashSet::default();
    let mut repeats = Vec::new();
    for document in documents {
        let windows = || document.tokens.ids.windows(WINDOW_TOKENS);
        let mut repeated = Ranges::default();
        for (start, window) in (0..).zip(windows()) {
            if seen.contains(&window) {
                repeated.push(start..start + WINDOW_TOKENS as u32);
            }
        }
        repeats.push(if 2 * repeated.count() > document.tokens.len() { repeated } else { Ranges::default() });
        seen.extend(windows());
    }
    repeats
}
