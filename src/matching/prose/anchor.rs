//! Short exact runs, around which edited text is sought.

use crate::collection::Spans;
use crate::matching::exact::WindowTable;
use crate::token::Token;
use crate::util::ranges::Span;

/// A window that a document has more often than this is a stock phrase, and anchors nothing.
const MOST_OCCURRENCES: usize = 6;
/// Inside a run of this many tokens, other anchors are only phrases that the text repeats.
const CONCLUSIVE_TOKENS: usize = 12;

pub(super) struct Anchors {
    pub runs: Vec<Spans>,
    /// The stretches of side 1 that are shared window after window, for at least `row_tokens`.
    /// Every exact run that long lies inside one.
    pub rows: Vec<Span>,
}

pub(super) fn find(table: &WindowTable, other: &[Token], row_tokens: usize) -> Anchors {
    let (mut runs, mut rows) = (Vec::<Spans>::with_capacity(64), Vec::<Span>::new());
    let (mut open, mut settled, mut row) = (Vec::<Spans>::new(), 0, 0..0);
    let mut starts = Vec::with_capacity(MOST_OCCURRENCES + 1);
    table.probe(other, &(0..other.len() as u32), |probe| {
        let window = &probe.window;
        if window.end <= settled {
            row.end = window.end;
            return;
        }
        starts.clear();
        starts.extend(table.occurrences(other, probe).take(MOST_OCCURRENCES + 1));
        if starts.is_empty() {
            return;
        }
        if window.start + 1 >= row.end {
            rows.extend(Some(std::mem::replace(&mut row, window.clone())).filter(|row| row.len() >= row_tokens));
        }
        row.end = window.end;
        if starts.len() > MOST_OCCURRENCES {
            return;
        }
        open.retain(|[_, there]| there.end >= window.end);
        for &start in &starts {
            if !open.iter().any(|[here, there]| here.start + (window.start - there.start) == start) {
                let run = table.grow(other, [start, window.start]);
                if run[1].len() >= CONCLUSIVE_TOKENS {
                    settled = settled.max(run[1].end);
                }
                open.push(run.clone());
                runs.push(run);
            }
        }
    });
    rows.extend(Some(row).filter(|row| row.len() >= row_tokens));
    Anchors { runs, rows }
}
