//! Removes line numbers and line continuations, which belong to a listing's layout and not to the program.

use super::word::{CodeWord, drop_marked, text_at};

/// Fewer numbered lines than this may be labels or data.
const MIN_NUMBERED_LINES: usize = 5;

/// Drops the numbers that a printed listing has before its lines.
pub(super) fn drop_line_numbers(words: &mut Vec<CodeWord>) {
    let firsts: Vec<usize> = (0..words.len()).filter(|&at| words[at].starts_line).collect();
    let number = |at: usize| words[at].text.parse::<u32>().ok().filter(|_| text_at(words, at + 1) != ",");
    let numbered: Vec<(usize, u32)> = firsts.iter().filter_map(|&at| Some((at, number(at)?))).collect();
    // A wrapped line has no number, and the next listing starts at 1 again.
    let in_sequence = numbered.windows(2).filter(|two| two[0].1.checked_add(1) == Some(two[1].1)).count();
    if in_sequence < MIN_NUMBERED_LINES || 2 * in_sequence < firsts.len() {
        return;
    }
    let mut is_margin = vec![false; words.len()];
    for (at, _) in numbered {
        let has_mark = words.get(at + 1).is_some_and(|next| !next.starts_line && matches!(next.text, "." | ":" | "|"));
        let end = at + 1 + usize::from(has_mark);
        is_margin[at..end].fill(true);
        if let Some(first) = words.get_mut(end) {
            first.starts_line = true;
        }
    }
    drop_marked(words, is_margin);
}

/// Joins each line that ends in a backslash to the next.
pub(super) fn join_continued_lines(words: &mut Vec<CodeWord>) {
    words.dedup_by(|next, last| {
        let continues = last.text == "\\" && next.starts_line;
        if continues {
            *last = CodeWord { starts_line: last.starts_line, ..next.clone() };
        }
        continues
    });
}
