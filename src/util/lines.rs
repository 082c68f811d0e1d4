//! Lines, which end in LF, CR LF or CR.

use std::ops::Range;

/// The offset after each line end.
pub(crate) fn ends(text: &[u8]) -> impl Iterator<Item = usize> + '_ {
    memchr::memchr2_iter(b'\n', b'\r', text).filter(|&at| !text[at..].starts_with(b"\r\n")).map(|at| at + 1)
}

/// The byte range of each line, including its line end.
pub(crate) fn spans(text: &str) -> impl Iterator<Item = Range<usize>> + '_ {
    let mut start = 0;
    ends(text.as_bytes())
        .chain([text.len()])
        .map(move |end| std::mem::replace(&mut start, end)..end)
        .filter(|line| !line.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_equal_those_found_byte_by_byte() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let text: String = (0..rng.usize(0..12)).map(|_| ['a', 'é', '\r', '\n'][rng.usize(..4)]).collect();
            let (mut expected, mut start, mut at) = (Vec::new(), 0, 0);
            while at < text.len() {
                let (length, ends_line) = match text.as_bytes()[at..] {
                    [b'\r', b'\n', ..] => (2, true),
                    [b'\r' | b'\n', ..] => (1, true),
                    _ => (1, false),
                };
                at += length;
                if ends_line {
                    expected.push(start..at);
                    start = at;
                }
            }
            assert!(ends(text.as_bytes()).eq(expected.iter().map(|line| line.end)), "{text:?}");

            if start < text.len() {
                expected.push(start..text.len());
            }
            assert_eq!(spans(&text).collect::<Vec<_>>(), expected, "{text:?}");
        }
    }
}
