//! Joins the words of an XML text that tags have split, as in TEI's `com<supplied>pl</supplied>ained`.
//!
//! The tags move to the end of the word, so the text keeps its length and everything after the word keeps its place.

use crate::util::xml::markup_length;

/// Elements that start a new line, a new block or an aside, even with no space before them.
const SEPARATING_ELEMENTS: &[&str] = &[
    "ab", "bibl", "br", "break", "cb", "cell", "del", "div", "entry", "fn", "footnote", "fw", "gap", "head",
    "indexterm", "item", "l", "label", "lb", "lg", "li", "list", "note", "p", "para", "pb", "ptr", "ref", "row", "s",
    "sp", "space", "speaker", "stage", "sup", "td", "title", "w", "xref",
];

pub(super) fn join(xml: &str) -> String {
    let mut joined = String::with_capacity(xml.len());
    // The tags and spaces since the last letter, and the tags from inside the current word.
    let (mut pending, mut moved) = (String::new(), String::new());
    // For each open element, whether it has text of its own. In one that has none, the children are separate fields.
    let mut has_text = vec![false];
    let (mut is_in_word, mut is_continued, mut rest) = (false, false, xml);
    while let Some(c) = rest.chars().next() {
        let piece = &rest[..if c == '<' { markup_length(rest) } else { c.len_utf8() }];
        rest = &rest[piece.len()..];
        if c == '<' {
            if piece.starts_with("</") && has_text.len() > 1 {
                has_text.pop();
            }
            let is_no_break = piece.contains("break=\"no\"") || piece.contains("break='no'");
            let follows_word = || joined.trim_end_matches('-').ends_with(char::is_alphabetic);
            is_in_word &= has_text.last() == Some(&true) && !is_separating(piece);
            is_continued = is_no_break && follows_word() || is_continued && !is_separating(piece);
            if !piece.starts_with("</")
                && !piece.ends_with("/>")
                && !piece.starts_with("<!")
                && !piece.starts_with("<?")
            {
                has_text.push(false);
            }
            pending += piece;
        } else if c.is_whitespace() {
            is_in_word = false;
            pending.push(c);
        } else {
            if c.is_alphabetic() && (is_in_word || is_continued) {
                moved += &pending;
            } else {
                joined.extend([&*moved, &*pending]);
                moved.clear();
            }
            pending.clear();
            joined.push(c);
            (is_in_word, is_continued) = (c.is_alphabetic(), false);
            has_text.last_mut().into_iter().for_each(|has_text| *has_text = true);
        }
    }
    joined + &moved + &pending
}

fn is_separating(tag: &str) -> bool {
    let name = tag.trim_start_matches(['<', '/']).split([' ', '\t', '\n', '\r', '/', '>']).next().unwrap_or_default();
    tag.starts_with("<![") || SEPARATING_ELEMENTS.contains(&name.rsplit(':').next().unwrap_or(name))
}
