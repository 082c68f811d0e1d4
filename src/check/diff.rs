//! Reads the output of `git diff`, and says which of its hunks matter.

use std::ops::RangeInclusive;

use memchr::memmem;

use super::markers;
use crate::input::{display_bytes, extension};
use crate::token::code::{self, Language};
use crate::token::{self, Interner, Token};
use crate::util::lines;

/// In these formats the lines of the extracted text are not the lines of the file, so any edit changes all of it.
const FORMATS_WITH_OTHER_LINES: [&str; 5] = ["pdf", "rtf", "eml", "fodt", "mht"];
/// A longer hunk counts as a change without its tokens being compared.
const MAX_COMPARED_LINES: usize = 500;

#[derive(Clone, Debug)]
pub(super) enum Change {
    Written(RangeInclusive<usize>),
    /// Lines were deleted after the line with this number.
    Deleted(usize),
    /// The file had this path before.
    MovedFrom(String),
    Whole,
}

#[derive(Default)]
struct FileDiff<'a> {
    path: String,
    renamed_from: Option<String>,
    hunks: Vec<Hunk<'a>>,
}

struct Hunk<'a> {
    /// Its first line in the new file or, if it has none there, the line before it.
    start: usize,
    count: usize,
    removed: Vec<&'a [u8]>,
    added: Vec<&'a [u8]>,
}

/// Calls `visit` with each change and the path of its file.
pub(super) fn for_each_change(diff: &[u8], mut visit: impl FnMut(&str, Change)) {
    let interner = Interner::new();
    for FileDiff { path, renamed_from, hunks } in files(diff) {
        let edits = hunks.iter().filter_map(|hunk| hunk.change(&path, &interner));
        let moved = renamed_from.map(Change::MovedFrom);
        moved.into_iter().chain(edits).chain(no_longer_ignored(&hunks)).for_each(|change| visit(&path, change));
    }
}

/// The lines that are now checked because the ignore markers around them were removed.
fn no_longer_ignored(hunks: &[Hunk]) -> Vec<Change> {
    let (mut changes, mut first) = (Vec::new(), None);
    for hunk in hunks {
        if hunk.removes(markers::START) {
            // A hunk that only deletes gives the line before the deletion as its start.
            first = first.or(Some(hunk.start.saturating_add(usize::from(hunk.count == 0))));
        }
        if hunk.removes(markers::END) {
            let lines = first.take().map(|first| first..=hunk.start);
            changes.extend(lines.filter(|lines| !lines.is_empty()).map(Change::Written));
        }
    }
    changes
}

fn files(diff: &[u8]) -> Vec<FileDiff<'_>> {
    let mut files: Vec<FileDiff> = Vec::new();
    for line in diff.split(|&byte| byte == b'\n') {
        if line.starts_with(b"diff ") {
            files.push(FileDiff::default());
        }
        let Some(file) = files.last_mut() else { continue };
        if let Some((start, count)) = new_lines(line) {
            file.hunks.push(Hunk { start, count, removed: Vec::new(), added: Vec::new() });
        } else if let Some(hunk) = file.hunks.last_mut() {
            hunk.removed.extend(line.strip_prefix(b"-"));
            hunk.added.extend(line.strip_prefix(b"+"));
        } else if let Some(name) = line.strip_prefix(b"+++ ").or(line.strip_prefix(b"rename to ")) {
            file.path = path_of(name);
        } else if let Some(name) = line.strip_prefix(b"rename from ") {
            file.renamed_from = Some(path_of(name));
        }
    }
    files
}

impl Hunk<'_> {
    fn change(&self, path: &str, interner: &Interner) -> Option<Change> {
        let mut all_lines = self.removed.iter().chain(&self.added);
        if FORMATS_WITH_OTHER_LINES.contains(&&*extension(path)) || all_lines.any(|line| has_other_line_ends(line)) {
            return Some(Change::Whole);
        }
        match self.count {
            _ if self.keeps_tokens(path, interner) => None,
            0 => Some(Change::Deleted(self.start)),
            count => Some(Change::Written(self.start..=self.start.saturating_add(count - 1))),
        }
    }

    fn removes(&self, marker: &str) -> bool {
        let has_it = |lines: &[&[u8]]| lines.iter().any(|line| memmem::find(line, marker.as_bytes()).is_some());
        has_it(&self.removed) && !has_it(&self.added)
    }

    /// Whether the hunk leaves the tokens as they were, as a new comment or a rewrapped line does. Such an edit cannot
    /// create a copy.
    fn keeps_tokens(&self, path: &str, interner: &Interner) -> bool {
        if self.added.len() != self.count || self.removed.len() + self.added.len() > MAX_COMPARED_LINES {
            return false;
        }
        let language = Language::guess(path, "");
        let [before, after] = [&self.removed, &self.added].map(|lines| tokens(lines, language, interner));
        before.is_some() && before == after
    }
}

/// None if the lines are not UTF-8.
fn tokens(lines: &[&[u8]], language: Option<&'static Language>, interner: &Interner) -> Option<Vec<Token>> {
    let text = String::from_utf8(lines.join(&b'\n')).ok()?;
    let Some(language) = language else { return Some(token::tokenize(&text, interner).ids) };
    // A hunk may start inside a string or a comment, so each line is read by itself.
    let continues_comment = |line: &str| matches!(line.split_whitespace().next(), Some("*" | "*/"));
    let code_lines = lines::spans(&text).filter(|line| !continues_comment(&text[line.clone()]));
    let parts: Vec<_> = code_lines.map(|line| (line.start as u32..line.end as u32, language)).collect();
    Some(code::tokenize(&text, &parts, interner).0.ids)
}

/// The first line and the number of lines that a hunk's header gives for the new file.
fn new_lines(line: &[u8]) -> Option<(usize, usize)> {
    let range = line.strip_prefix(b"@@ ")?.split(|&byte| byte == b' ').nth(1)?.strip_prefix(b"+")?;
    let range = str::from_utf8(range).ok()?;
    let (start, count) = range.split_once(',').unwrap_or((range, "1"));
    Some((start.parse().ok()?, count.parse().ok()?))
}

/// Whether git's line numbers may differ from ours. Git splits at LF alone, so it misses a lone CR, and it decodes
/// neither UTF-16 nor zips, which both contain NUL bytes.
fn has_other_line_ends(line: &[u8]) -> bool {
    memchr::memchr2(0, b'\r', line.trim_ascii_end()).is_some()
}

/// The path in a diff header. Git appends a tab to a name that contains a space.
fn path_of(name: &[u8]) -> String {
    display_bytes(&unquoted(name.strip_suffix(b"\t").unwrap_or(name)))
}

/// Undoes the C-style quoting that git applies to names with unusual characters.
fn unquoted(name: &[u8]) -> Vec<u8> {
    let Some(mut rest) = name.strip_prefix(b"\"").and_then(|name| name.strip_suffix(b"\"")) else { return name.into() };
    let mut bytes = Vec::new();
    loop {
        let (byte, length) = match *rest {
            [] => return bytes,
            [b'\\', high @ b'0'..=b'3', middle @ b'0'..=b'7', low @ b'0'..=b'7', ..] => {
                ((high - b'0') << 6 | (middle - b'0') << 3 | (low - b'0'), 4)
            }
            // These letters stand for the bytes from 7 to 13.
            [b'\\', escaped, ..] => {
                (b"abtnvfr".iter().position(|&c| c == escaped).map_or(escaped, |at| 7 + at as u8), 2)
            }
            [byte, ..] => (byte, 1),
        };
        bytes.push(byte);
        rest = &rest[length..];
    }
}
