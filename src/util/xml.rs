//! Finds where a piece of XML markup ends, in a file that need not be well formed.

/// The length of the tag, comment or CDATA section that a text starts with. One that is never closed takes the rest.
pub(crate) fn markup_length(text: &str) -> usize {
    let after = |end: &str| text.find(end).map(|at| at + end.len());
    let length = match text {
        _ if text.starts_with("<!--") => after("-->"),
        _ if text.starts_with("<![CDATA[") => after("]]>"),
        _ => tag_length(text),
    };
    length.unwrap_or(text.len())
}

/// A `>` in a quoted attribute value does not end a tag.
fn tag_length(text: &str) -> Option<usize> {
    let mut quote = None;
    let is_end = |byte: u8| {
        if matches!(byte, b'"' | b'\'') && quote.is_none_or(|open| open == byte) {
            quote = quote.xor(Some(byte));
        }
        byte == b'>' && quote.is_none()
    };
    text.bytes().position(is_end).map(|at| at + 1)
}
