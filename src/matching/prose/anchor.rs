//! Finds anchors: short exact runs, around which edited text is searched for.

use crate::collection::Spans;
use crate::matching::exact::WindowTable;
use crate::token::Token;
use crate::util::ranges::Span;

/// A window that occurs more often than this in the indexed document is a stock phrase, and makes no anchor.
const MAX_OCCURRENCES: usize = 6;
/// Inside a run of this many tokens no other anchors are looked for, since they would only be phrases that the text
/// repeats.
const CONCLUSIVE_TOKENS: usize = 12;

pub(super) struct Anchors {
    pub runs: Vec<Spans>,
    /// The stretches of side 1, of at least `min_stretch` tokens, in which every window is shared. Every exact run of
    /// that length lies inside one of them.
    pub contiguous: Vec<Span>,
}

/// The anchors that have a window in a span of `other`.
pub(super) fn find(table: &WindowTable, other: &[Token], span: &Span, min_stretch: usize) -> Anchors {
    let (mut runs, mut contiguous) = (Vec::<Spans>::with_capacity(64), Vec::<Span>::new());
    let (mut open_runs, mut conclusive_end, mut stretch) = (Vec::<Spans>::new(), 0, 0..0);
    let mut starts = Vec::with_capacity(MAX_OCCURRENCES + 1);
    table.probe(other, span, |probe| {
        let window = &probe.window;
        if window.end <= conclusive_end {
            stretch.end = window.end;
            return;
        }
        starts.clear();
        starts.extend(table.occurrences(other, probe).take(MAX_OCCURRENCES + 1));
        if starts.is_empty() {
            return;
        }
        if window.start + 1 >= stretch.end {
            let finished = std::mem::replace(&mut stretch, window.clone());
            if finished.len() >= min_stretch {
                contiguous.push(finished);
            }
        }
        stretch.end = window.end;
        if starts.len() > MAX_OCCURRENCES {
            return;
        }
        // An occurrence on the diagonal of a run that covers this window would only find that run again.
        open_runs.retain(|[_, there]| there.end >= window.end);
        for &start in &starts {
            if !open_runs.iter().any(|[here, there]| here.start + (window.start - there.start) == start) {
                let run = table.grow(other, [start, window.start]);
                if run[1].len() >= CONCLUSIVE_TOKENS {
                    conclusive_end = conclusive_end.max(run[1].end);
                }
                open_runs.push(run.clone());
                runs.push(run);
            }
        }
    });
    if stretch.len() >= min_stretch {
        contiguous.push(stretch);
    }
    Anchors { runs, contiguous }
}
