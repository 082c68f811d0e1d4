//! The comments that ask a check to ignore the lines between them.

use crate::util::lines;
use crate::util::ranges::Span;

pub(super) const START: &str = "shingler:ignore-start";
pub(super) const END: &str = "shingler:ignore-end";

/// The lines from each start marker to its end marker, counted from 0. A start marker without an end has no effect.
pub(super) fn ignored_lines(text: &str) -> Vec<Span> {
    const PREFIX: &str = "shingler:ignore-";
    if !text.contains(PREFIX) {
        return Vec::new();
    }
    let (mut ignored, mut start) = (Vec::new(), None);
    for (number, line) in (0..).zip(lines::spans(text)) {
        let line = &text[line];
        for (at, _) in line.match_indices(PREFIX) {
            if line[at..].starts_with(START) {
                start = start.or(Some(number));
            } else if line[at..].starts_with(END) {
                ignored.extend(start.take().map(|start| start..number + 1));
            }
        }
    }
    ignored
}
