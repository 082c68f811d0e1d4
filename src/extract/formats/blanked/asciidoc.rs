//! AsciiDoc without its link targets, anchors, attributes and comments.

use std::ops::Range;

use super::{Line, blank, end_of, lines_of};
use crate::extract::Extracted;

/// Inline macros and URL schemes, in which the text between the square brackets is shown.
const TEXT_MACROS: &[&str] =
    &["btn", "footnote", "ftp", "http", "https", "irc", "kbd", "link", "mailto", "pass", "stem", "xref"];
const HIDDEN_MACROS: &[&str] = &["anchor", "icon", "image", "indexterm"];

pub(in crate::extract::formats) fn read(source: &str) -> Extracted {
    let (mut markup, mut listings) = (Vec::new(), Vec::new());
    // The language that `[source,python]` has announced for the next block, and where that block starts.
    let (mut language, mut block_start) = (None, 0);
    // The line that opened the current listing, literal block or comment block.
    let mut delimiter: Option<&str> = None;
    let mut title_length = 0;
    for line in lines_of(source) {
        let text = line.text.trim_end();
        // Dashes of the same length as the line above them underline a title.
        let is_underline = std::mem::replace(&mut title_length, text.len()) == text.len() && text.len() > "----".len();
        let is_delimiter = text.len() >= 4 && ['-', '.', '/'].iter().any(|&mark| text.chars().all(|c| c == mark));
        if let Some(open) = delimiter {
            markup.extend(open.starts_with('/').then(|| line.bytes()));
            if delimiter.take_if(|open| *open == text).is_some() {
                listings.extend(language.take().map(|language| (language, block_start as u32..line.start as u32)));
            }
        } else if is_delimiter {
            delimiter = Some(text).filter(|_| !is_underline);
            block_start = line.bytes().end;
        } else if is_hidden_line(text) {
            markup.push(line.bytes());
            language = text.strip_prefix("[source,").map(|attributes| attributes.trim().to_owned()).or(language);
        } else {
            // A block's title may stand between the two.
            language.take_if(|_| !text.starts_with('.'));
            inline(source, line, &mut markup);
        }
    }
    Extracted { listings, ..blank(source, markup).into() }
}

/// A comment, a block's attributes, an attribute entry, or a block macro such as `image::a.png[]`.
fn is_hidden_line(line: &str) -> bool {
    let is_name = |name: &str| !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || "-_!".contains(c));
    let is_entry =
        line.strip_prefix(':').and_then(|entry| entry.split_once(':')).is_some_and(|(name, _)| is_name(name));
    let is_macro = line.split_once("::").is_some_and(|(name, rest)| is_name(name) && !rest.starts_with(' '));
    let is_attributes = line.starts_with('[') && !line.trim_end_matches(']').contains(']');
    line.starts_with("//") || is_entry || line.ends_with(']') && (is_macro || is_attributes)
}

/// Finds the markup that begins in a line. A link or a cross-reference may end on a later line of the `source`.
fn inline(source: &str, line: Line, markup: &mut Vec<Range<usize>>) {
    let (text, start) = (&source[..line.bytes().end], line.start);
    let index_terms = text[start..].match_indices("(((").map(|(offset, _)| start + offset);
    markup.extend(index_terms.filter_map(|open| Some(open..end_of(text, open, ")))")?)));
    let mut word_start = start;
    for (open, sign) in text[start..].match_indices(['[', '<', ' ']).map(|(offset, sign)| (start + offset, sign)) {
        let (before, rest) = (&text[word_start..open], &text[open..]);
        word_start = open + 1;
        if rest.starts_with("<<") && rest[2..].starts_with(|c: char| c.is_alphanumeric() || c == '_') {
            let label_end = end_of(source, open, ">>").map(|end| end_of(&source[..end], open, ",").unwrap_or(end));
            markup.extend(label_end.map(|end| open..end));
        } else if rest.starts_with("[[") || rest.starts_with("[.") || rest.starts_with("[#") {
            markup.extend(end_of(text, open, "]").map(|end| open..end));
        } else if sign == "["
            && let Some((name_start, name)) = macro_in(before)
            && let Some(end) = end_of(source, open, "]")
        {
            let (target, content) = (open - before.len() + name_start, &source[open + 1..end - 1]);
            match name {
                _ if HIDDEN_MACROS.contains(&name) => markup.push(target..end),
                // A link without a text shows its address.
                _ if content.is_empty() && name != "xref" => {}
                _ => markup.extend([target..open + 1, open + 1 + shown_length(content)..end]),
            }
        }
    }
}

/// The start and name of the macro that a word ends in. A target may also begin with an attribute, as in `{site}/a`.
fn macro_in(word: &str) -> Option<(usize, &str)> {
    let named =
        TEXT_MACROS.iter().chain(HIDDEN_MACROS).filter_map(|name| Some((word.find(&format!("{name}:"))?, *name)));
    named.chain(word.find('{').filter(|_| word.contains('}')).map(|start| (start, "link"))).min()
}

/// The length of a link's text without the named attributes after it, as in `Home,window=_blank`.
fn shown_length(content: &str) -> usize {
    let starts_attribute = |&(comma, _): &(usize, &str)| {
        let name = content[comma + 1..].trim_start().split_once('=').map(|(name, _)| name);
        name.is_some_and(|name| name.chars().all(|c| c.is_ascii_lowercase()))
    };
    content.match_indices(',').find(starts_attribute).map_or(content.len(), |(comma, _)| comma)
}
