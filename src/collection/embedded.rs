//! Code in a file that is mostly something else: a LaTeX listing, a PHP page's script, or a notebook's `%%sql` cell.

use super::pasted::{likeliest_language, looks_like_code};
use crate::token::code::{Language, Part};
use crate::util::ranges::{Ranges, Span, index};

/// The language of a block of code. Its label may be a language or an extension, and have more after it, as in
/// `rust,no_run` and `lang-js`. Without a label the code decides.
pub(crate) fn block_language(label: &str, code: &str) -> Option<&'static Language> {
    let label = label.trim_start_matches("language-").trim_start_matches("lang-").to_ascii_lowercase();
    match label.split(|c: char| !c.is_alphanumeric() && !matches!(c, '+' | '#')).next().unwrap_or_default() {
        "" => Language::named(likeliest_language(&[code])?),
        name => Language::named(name).or_else(|| Language::guess(&format!("block.{name}"), code)),
    }
}

/// The blocks that are programs in a known language. One without a label may well be a program's output.
pub(super) fn programs(text: &str, blocks: &[(String, Span)]) -> Vec<Part> {
    let program = |(label, bytes): &(String, Span)| {
        let code = Some(&text[index(bytes)]).filter(|code| !label.is_empty() || looks_like_code(code))?;
        Some((bytes.clone(), block_language(label, code)?))
    };
    blocks.iter().filter_map(program).collect()
}

/// All the code of a file in order: the `embedded` programs, and what they leave of the `surrounding` code.
pub(super) fn merge(surrounding: Vec<Part>, mut embedded: Vec<Part>) -> Vec<Part> {
    if embedded.is_empty() {
        return surrounding;
    }
    let taken: Ranges = embedded.iter().map(|(bytes, _)| bytes.clone()).collect();
    for (bytes, language) in surrounding {
        embedded.extend(taken.gaps(&bytes).into_iter().map(|gap| (gap, language)));
    }
    embedded.sort_by_key(|(bytes, _)| bytes.start);
    embedded
}
