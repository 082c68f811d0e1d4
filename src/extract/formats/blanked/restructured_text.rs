//! reStructuredText without its link targets, comments, and the names and options of its roles and directives.

use std::ops::Range;

use super::{Line, blank, end_of, lines_of};
use crate::extract::Extracted;
use crate::util::ranges::Span;

/// Directives whose argument is a path, a language or a label. That of any other is shown, as a note's first line is.
const WITH_HIDDEN_ARGUMENT: &[&str] = &[
    "class", "code", "code-block", "currentmodule", "default-role", "figure", "highlight", "image", "include",
    "literalinclude", "module", "only", "role", "rst-class", "sourcecode", "tabularcolumns", "unicode",
];
const WITH_HIDDEN_CONTENT: &[&str] = &["index", "meta", "raw", "toctree"];
const WITH_LITERAL_CONTENT: &[&str] = &["code", "code-block", "doctest", "math", "sourcecode"];
/// Sphinx's roles whose text is a label or a path, unless it has the form `title <target>`.
const LABEL_ROLES: &[&str] = &["cite", "doc", "download", "eq", "numref", "ref"];

pub(in crate::extract::formats) fn read(source: &str) -> Extracted {
    let (lines, mut markup, mut listings) = (lines_of(source), Vec::new(), Vec::new());
    let mut rest = &lines[..];
    while let [first, ..] = rest {
        let text = first.text.trim();
        let used = if text == ".." || text.starts_with(".. ") || text.starts_with("__ ") {
            explicit_block(source, rest, &mut markup)
        } else {
            paragraph(source, rest, &mut markup)
        };
        listings.extend(listing(&rest[..used]));
        rest = &rest[used..];
    }
    Extracted { listings, ..blank(source, markup).into() }
}

/// The language and the bytes of the code in some lines, if they are a directive such as `.. code-block:: python`.
fn listing(lines: &[Line]) -> Option<(String, Span)> {
    let (name, language) = lines[0].text.trim().strip_prefix(".. ")?.split_once("::")?;
    let is_code = matches!(name, "code" | "code-block" | "sourcecode");
    // The directive's own line and its options have been blanked, so they need not be left out.
    is_code.then(|| (language.trim().into(), lines[0].start as u32..lines[lines.len() - 1].bytes().end as u32))
}

/// How many of these lines, from the start, are blank or indented by more than `indent`.
fn indented(lines: &[Line], indent: usize) -> usize {
    lines.iter().take_while(|line| line.is_blank() || line.indent() > indent).count()
}

/// Reads a paragraph, and the literal block that it announces with `::`. Returns the number of lines read.
fn paragraph(source: &str, lines: &[Line], markup: &mut Vec<Range<usize>>) -> usize {
    let continues = |line: &&Line| !lines[0].is_blank() && !line.is_blank() && !line.text.trim().starts_with(".. ");
    let length = 1 + lines[1..].iter().take_while(continues).count();
    let last = lines[length - 1];
    inline(source, lines[0].start..last.bytes().end, markup);
    length + if last.text.trim_end().ends_with("::") { indented(&lines[length..], last.indent()) } else { 0 }
}

/// Reads a directive, footnote, target or comment, and returns the number of lines read. Content that is ordinary
/// reStructuredText is left for the caller.
fn explicit_block(source: &str, lines: &[Line], markup: &mut Vec<Range<usize>>) -> usize {
    let (first, following) = (lines[0], &lines[1..]);
    // The first line of a note or a footnote may have links in it.
    inline(source, first.bytes(), markup);
    let body = first.text.trim()[2..].trim_start();
    let body_start = first.start + first.text.trim_end().len() - body.len();
    let is_name = |name: &str| !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || "-_+:.".contains(c));
    let directive = body.split_once("::").map(|(name, _)| name).filter(|name| is_name(name.trim_end()));
    if let Some((label, _)) = body.strip_prefix('[').and_then(|footnote| footnote.split_once(']')) {
        markup.push(first.start..body_start + label.len() + "[]".len());
        return 1;
    }
    let Some(name) = directive.filter(|name| !WITH_HIDDEN_CONTENT.contains(name) && !name.starts_with('_')) else {
        // An empty comment ends at a blank line, so that a block quotation can follow it.
        let is_empty = body.is_empty() && following.first().is_none_or(|next| next.is_blank());
        let length = if is_empty { 0 } else { indented(following, first.indent()) };
        markup.push(first.start..lines[length].bytes().end);
        return 1 + length;
    };
    let name_end = body_start + name.len() + "::".len();
    markup.push(first.start..if WITH_HIDDEN_ARGUMENT.contains(&name) { first.bytes().end } else { name_end });
    let is_option = |line: &&Line| {
        let option = line.text.trim().strip_prefix(':').and_then(|option| option.split_once(':'));
        line.indent() > first.indent() && option.is_some_and(|(_, value)| !value.starts_with('`'))
    };
    let options = following.iter().take_while(is_option).count();
    markup.extend(following[..options].iter().map(|line| line.bytes()));
    1 + if WITH_LITERAL_CONTENT.contains(&name) { indented(following, first.indent()) } else { options }
}

/// Finds the markup inside a paragraph.
fn inline(source: &str, paragraph: Range<usize>, markup: &mut Vec<Range<usize>>) {
    let (text, mut at) = (&source[..paragraph.end], paragraph.start);
    while let Some(open) = text[at..].find(['`', '[']).map(|offset| at + offset) {
        let (before, rest) = (&text[at..open], &text[open..]);
        at = open + 1;
        if rest.starts_with('[') {
            let is_footnote = |end: &usize| !text[open..*end].contains(' ') && text[*end..].starts_with('_');
            markup.extend(end_of(text, open, "]").filter(is_footnote).map(|end| open..end + 1));
        } else if rest.starts_with("``") {
            at = end_of(text, open + 2, "``").unwrap_or(open + 2);
        } else if let Some(end) = end_of(text, open + 1, "`") {
            let (content, role) = (&text[open + 1..end - 1], role_before(before));
            markup.push(open - role.len()..open);
            let has_target = content.ends_with('>') && (!role.is_empty() || text[end..].starts_with('_'));
            let underscores = text[end..].len() - text[end..].trim_start_matches('_').len();
            match content.rfind('<').filter(|_| has_target) {
                // A link without a title shows its target.
                Some(0) => {}
                Some(target) => markup.push(open + 1 + target..end + underscores),
                None if LABEL_ROLES.contains(&role.trim_matches(':')) => markup.push(open..end),
                // Sphinx shows only the last part of `~package.Class.method`.
                None if !role.is_empty() && content.starts_with('~') => {
                    markup.extend(content.rfind('.').map(|dot| open + 1..open + 1 + dot))
                }
                None => {}
            }
            at = end;
        }
    }
}

/// The role that a text ends in, such as `:py:func:`, or nothing.
fn role_before(text: &str) -> &str {
    let word = &text[text.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || ":-_+".contains(c)).len()..];
    word.find(':').map(|start| &word[start..]).filter(|role| role.len() > 2 && role.ends_with(':')).unwrap_or_default()
}
