//! Lines, which end in LF, CR LF or CR.

use std::ops::Range;

/// The offset after each line end.
pub(crate) fn ends(text: &[u8]) -> impl Iterator<Item = usize> + '_ {
    memchr::memchr2_iter(b'\n', b'\r', text).filter(|&at| !text[at..].starts_with(b"\r\n")).map(|at| at + 1)
}

/// The bytes of each line, with its line end.
pub(crate) fn spans(text: &str) -> impl Iterator<Item = Range<usize>> + '_ {
    let mut start = 0;
    ends(text.as_bytes())
        .chain([text.len()])
        .map(move |end| std::mem::replace(&mut start, end)..end)
        .filter(|line| !line.is_empty())
}
