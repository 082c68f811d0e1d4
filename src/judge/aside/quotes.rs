//! Finds the text between quotation marks, and the lines that are quoted with `> ` as in email.

use crate::util::ranges::Ranges;

/// A mark that is not closed within this many characters, about 400 words, opens no quotation.
const MAX_QUOTATION_CHARACTERS: usize = 2500;

/// Each opening mark with the marks that close it, in the conventions of many languages.
const MARKS: [(char, &[char]); 12] = [
    ('"', &['"', '”']),
    ('“', &['”', '"']),
    ('”', &['”']),
    ('„', &['“', '”', '"']),
    ('«', &['»']),
    ('»', &['«', '»']),
    ('\'', &['\'', '’']),
    ('‘', &['’', '\'']),
    ('‚', &['‘', '’']),
    ('‹', &['›']),
    ('「', &['」']),
    ('『', &['』']),
];

/// The bytes of each quotation, marks included. A quotation ends within its paragraph.
pub(super) fn find(text: &str) -> Ranges {
    let bytes = text.as_bytes();
    // In UTF-8, each mark is ASCII or starts with one of these three bytes.
    let mut offsets: Vec<usize> =
        memchr::memchr2_iter(b'"', b'\'', bytes).chain(memchr::memchr3_iter(0xC2, 0xE2, 0xE3, bytes)).collect();
    offsets.sort_unstable();

    let mut quotations = Vec::new();
    // The marks that are still open, innermost last, each with its offset and the marks that would close it.
    let mut open: Vec<(usize, char, &[char])> = Vec::new();
    for at in offsets {
        let mut rest = text[at..].chars();
        let Some(mark) = rest
            .next()
            .filter(|&mark| MARKS.iter().any(|(opener, closers)| *opener == mark || closers.contains(&mark)))
        else {
            continue;
        };
        let (before, after) = (text[..at].chars().next_back(), rest.next());
        let is_cased = |c: Option<char>| c.is_some_and(|c| c.is_lowercase() || c.is_uppercase() || c.is_numeric());
        let is_space = |c: Option<char>| c.is_none_or(char::is_whitespace);
        // These marks can open a quotation, close one or be an apostrophe. Only the characters around them show which.
        let is_ambiguous = matches!(mark, '"' | '\'' | '’' | '”');
        let can_close = !is_ambiguous || !is_space(before) && !is_cased(after);
        let can_open = !is_ambiguous && mark != '»' || !is_cased(before) && !is_space(after);

        if let Some(depth) = open.iter().rposition(|(_, _, closers)| can_close && closers.contains(&mark)) {
            let start = open[depth].0;
            open.truncate(depth);
            if is_one_quotation(&text[start..at]) {
                quotations.push(start as u32..(at + mark.len_utf8()) as u32);
                continue;
            }
        }
        if let Some((_, closers)) = MARKS.iter().find(|(opener, _)| can_open && *opener == mark) {
            // A second opening mark shows that the first was never closed.
            open.retain(|&(_, opener, _)| opener != mark);
            open.push((at, mark, closers));
        }
    }
    if text.contains("> ") {
        let quoted_lines =
            crate::util::lines::spans(text).filter(|line| text[line.clone()].trim_start_matches(' ').starts_with("> "));
        quotations.extend(quoted_lines.map(|line| line.start as u32..line.end as u32));
    }
    quotations.into_iter().collect()
}

fn is_one_quotation(text: &str) -> bool {
    let is_short = text.len() <= MAX_QUOTATION_CHARACTERS || text.chars().nth(MAX_QUOTATION_CHARACTERS).is_none();
    is_short && !crate::util::lines::spans(text).any(|line| text[line].trim().is_empty())
}
