//! Finding where a string or a comment ends.

use memchr::memmem;

/// A label that is not repeated within this many bytes opens no heredoc.
const MAX_HEREDOC_BYTES: usize = 64 << 10;

/// Where a string or comment ends.
pub(super) enum Ending {
    /// It ends at this offset.
    Closed(usize),
    /// It is never closed.
    Unclosed,
    /// A heredoc, with the end of its opening label and the end of its body. The body starts on the next line.
    Heredoc(usize, usize),
}

pub(super) fn line_end(text: &[u8], at: usize) -> usize {
    memchr::memchr2(b'\n', b'\r', &text[at..]).map_or(text.len(), |length| at + length)
}

/// The offset after the first `close` at or after `from`.
pub(super) fn until(text: &[u8], from: usize, close: &[u8]) -> Option<usize> {
    memmem::find(text.get(from..)?, close).map(|length| from + length + close.len())
}

pub(super) fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte >= 0x80
}

/// The number of leading bytes that satisfy `wanted`.
pub(super) fn count(bytes: &[u8], wanted: impl Fn(u8) -> bool) -> usize {
    bytes.iter().take_while(|&&byte| wanted(byte)).count()
}

/// The offset after the `close` that balances an `open` which ends at `at`.
pub(super) fn nested(text: &[u8], mut at: usize, open: &[u8], close: &[u8]) -> Option<usize> {
    let mut depth = 1;
    while depth > 0 {
        at += memchr::memchr2(open[0], close[0], &text[at..])?;
        (depth, at) = match &text[at..] {
            rest if rest.starts_with(close) => (depth - 1, at + close.len()),
            rest if rest.starts_with(open) => (depth + 1, at + open.len()),
            _ => (depth, at + 1),
        };
    }
    Some(at)
}

pub(super) fn heredoc(text: &[u8], at: usize) -> Option<Ending> {
    let start = at + count(&text[at..text.len().min(at + 3)], |byte| b"-~ '\"".contains(&byte));
    let label = &text[start..start + count(&text[start..], is_name_byte)];
    // Unless the label is in upper case, has `-` or `~` before it or directly follows the operator, this is more likely
    // a shift or an append.
    let is_marked =
        text[at..start].iter().any(|byte| b"-~".contains(byte)) || !label.iter().any(u8::is_ascii_lowercase);
    label.first().filter(|first| first.is_ascii_alphabetic() && (is_marked || start == at))?;
    heredoc_at(text, start, label)
}

/// A heredoc whose `label` is at `start`, if a later line starts with it.
pub(super) fn heredoc_at(text: &[u8], start: usize, label: &[u8]) -> Option<Ending> {
    let label_end = start + label.len();
    let opened = label_end + usize::from(matches!(text.get(label_end), Some(b'\'' | b'"')));
    let (body, nearby) = heredoc_body(text, opened);
    let ends_it = |&found: &usize| {
        let indent = text[..found].iter().rev().take_while(|byte| b" \t".contains(byte)).count();
        b"\r\n".contains(&text[found - indent - 1])
            && text.get(found + label.len()).is_none_or(|&byte| !is_name_byte(byte))
    };
    memmem::find_iter(nearby, label)
        .map(|offset| body + offset)
        .find(ends_it)
        .map(|found| Ending::Heredoc(opened, found + label.len()))
}

/// Where the line of a heredoc's opening label ends, and the text from there on in which its closing label may be.
pub(super) fn heredoc_body(text: &[u8], opened: usize) -> (usize, &[u8]) {
    let nearby = &text[..text.len().min(opened + MAX_HEREDOC_BYTES)];
    let body = line_end(nearby, opened);
    (body, &nearby[body..])
}

pub(super) fn regex(text: &[u8], mut at: usize) -> Option<usize> {
    let (limit, mut in_class) = (at + 500, false);
    while at < limit {
        match *text.get(at)? {
            b'\n' | b'\r' => return None,
            b'/' if !in_class => return Some(at + 1 + count(&text[at + 1..], |byte| byte.is_ascii_lowercase())),
            b'\\' => at += 1,
            byte @ (b'[' | b']') => in_class = byte == b'[',
            _ => {}
        }
        at += 1;
    }
    None
}
