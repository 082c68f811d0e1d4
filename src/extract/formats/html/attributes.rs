//! Limits the attributes on one tag. The parser compares each with all those before it, which takes quadratic time.

use std::borrow::Cow;

const MAX_ATTRIBUTES: usize = 256;
/// Ends a tag and opens one that shows nothing, which takes the attributes that follow. Since nothing is removed, no
/// harm is done where a `<` in a script or a comment only looked like a tag.
const CONTINUATION: &str = "><wbr ";

/// Splits each tag that has too many attributes into several.
pub(super) fn limit(html: &str) -> Cow<'_, str> {
    let bytes = html.as_bytes();
    let (mut splits, mut at) = (Vec::new(), 0);
    while let Some(offset) = memchr::memchr(b'<', &bytes[at..]) {
        at += offset + 1;
        let name = at + usize::from(bytes.get(at) == Some(&b'/'));
        if bytes.get(name).is_some_and(u8::is_ascii_alphabetic) {
            at = end_of_tag(bytes, name, &mut splits);
        }
    }
    if splits.is_empty() {
        return html.into();
    }
    let bounds = [&[0], &splits[..], &[html.len()]].concat();
    Vec::from_iter(bounds.array_windows().map(|&[start, end]| &html[start..end])).join(CONTINUATION).into()
}

/// Reads a tag from its `name` on, as the HTML standard's tokenizer does, and notes where it is to be split.
fn end_of_tag(bytes: &[u8], name: usize, splits: &mut Vec<usize>) -> usize {
    let until = |from: usize, stops: &dyn Fn(u8) -> bool| {
        (from..bytes.len()).find(|&at| stops(bytes[at])).unwrap_or(bytes.len())
    };
    let separates = |byte: u8| byte.is_ascii_whitespace() || byte == b'/';
    let after_space = |from: usize| until(from, &|byte| !byte.is_ascii_whitespace());
    let mut at = until(name, &|byte| separates(byte) || byte == b'>');
    for count in 0.. {
        at = until(at, &|byte| !separates(byte));
        if bytes.get(at).is_none_or(|&byte| byte == b'>') {
            break;
        }
        if count > 0 && count % MAX_ATTRIBUTES == 0 {
            splits.push(at);
        }
        at = after_space(until(at + 1, &|byte| separates(byte) || matches!(byte, b'=' | b'>')));
        if bytes.get(at) == Some(&b'=') {
            let value = after_space(at + 1);
            at = match bytes.get(value) {
                Some(&quote @ (b'"' | b'\'')) => until(value + 1, &|byte| byte == quote) + 1,
                _ => until(value, &|byte| byte.is_ascii_whitespace() || byte == b'>'),
            };
        }
    }
    at
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tag_is_split_between_attributes_however_they_are_written() {
        for attribute in ["a ", "é/", "a=1 ", "a = '> b c'", "a=\"'\"\n"] {
            let allowed = attribute.repeat(MAX_ATTRIBUTES);
            let within = format!("1 < 2 <p {allowed}>text</p>");
            assert_eq!(limit(&within), within);
            let split = format!("<p {allowed}{CONTINUATION}{allowed}{CONTINUATION}{attribute}>text");
            assert_eq!(limit(&split.replace(CONTINUATION, "")), split);
        }
    }
}
