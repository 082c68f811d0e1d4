//! Fitting users' text into a terminal, safely.

use std::borrow::Cow;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// Text with its control characters spelled out, so that printing it cannot move the cursor,
/// change colours, start a new line or reverse what follows.
///
/// ```
/// assert_eq!(shingler::report::printable("a\x1b[2J.txt"), r"a\u{1b}[2J.txt");
/// ```
pub fn printable(text: &str) -> Cow<'_, str> {
    let is_unsafe = |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    if !text.contains(is_unsafe) {
        return text.into();
    }
    let mut safe = String::new();
    for c in text.chars() {
        if is_unsafe(c) { safe.extend(c.escape_default()) } else { safe.push(c) }
    }
    safe.into()
}

/// A line that a CI runner cannot take for a command, as it would one that starts with `::` or has `##[` anywhere. The
/// former gets a `prefix`.
pub(crate) fn defuse<'a>(line: &'a str, prefix: &str) -> Cow<'a, str> {
    let prefix = if line.trim_start().starts_with("::") { prefix } else { "" };
    match prefix.is_empty() && !line.contains("##[") {
        true => line.into(),
        false => format!("{prefix}{}", line.replace("##[", "## [")).into(),
    }
}

/// Shortens a name to at most `columns` columns. The start is cut off, since paths differ most at the end.
pub(super) fn truncate_start(name: &str, columns: usize) -> String {
    let name = printable(name);
    if name.width() <= columns {
        return name.into();
    }
    let kept = bytes_that_fit(name.chars().rev(), columns.saturating_sub(1));
    format!("…{}", &name[name.len() - kept..])
}

/// How many bytes of these characters fit in `columns`.
pub(super) fn bytes_that_fit(characters: impl Iterator<Item = char>, columns: usize) -> usize {
    let mut used = 0;
    let fits = |c: &char| {
        used += c.width().unwrap_or(0);
        used <= columns
    };
    characters.take_while(fits).map(char::len_utf8).sum()
}

/// Text followed by spaces up to `columns`.
pub(super) fn pad(text: &str, columns: usize) -> String {
    format!("{text}{}", " ".repeat(columns.saturating_sub(text.width())))
}

/// Breaks printable text into lines of at most `columns`, at spaces where it has them.
pub(super) fn wrap(text: &str, columns: usize) -> impl Iterator<Item = &str> {
    let mut rest = text;
    std::iter::from_fn(move || {
        let mut end = bytes_that_fit(rest.chars(), columns).max(rest.chars().next()?.len_utf8());
        // Rather than split a word, go back to the last space, unless that is in the first third of the line.
        if end < rest.len() && !rest[end..].starts_with(' ') {
            end = rest[..end].rfind(' ').filter(|&space| space > end / 3).unwrap_or(end);
        }
        let line = &rest[..end];
        rest = rest[end..].trim_start_matches(' ');
        Some(line)
    })
}

/// A share as a percentage that is 0% or 100% only if it is exactly that.
pub(crate) fn percent(share: f64) -> String {
    match share * 100.0 {
        percent if percent > 0.0 && percent < 1.0 => "<1%".into(),
        percent if percent > 99.0 && percent < 100.0 => "99%".into(),
        percent => format!("{percent:.0}%"),
    }
}

/// A number and its noun: "1 pair", "2 pairs".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
