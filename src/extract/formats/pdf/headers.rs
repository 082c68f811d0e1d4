//! Removes running headers, footers and page numbers.

use pdfboss_core::Rect;
use pdfboss_text::{ArtifactKind, TextSpan};
use rustc_hash::FxHashMap;

use super::layout::PageLine;

/// How many lines at the top of a page, and at the bottom, can be a header or footer.
const MAX_LINES: usize = 2;
/// The share of a page's height, at the top and at the bottom, in which text that is tagged as pagination is removed.
const MARGIN: f32 = 0.15;

/// Removes the text in the margins that the file itself tags as a pagination artifact.
pub(super) fn remove_marked(spans: &mut Vec<TextSpan>, page: Rect) {
    let page = page.normalize();
    let body = page.y0 + MARGIN * page.height()..page.y1 - MARGIN * page.height();
    spans.retain(|span| {
        body.contains(&span.y)
            || span.artifact.as_ref().is_none_or(|artifact| artifact.kind != ArtifactKind::Pagination)
    });
}

/// Removes the outermost lines that are a bare number, or that recur at one height on many pages.
pub(super) fn remove(pages: &mut [&mut Vec<PageLine>]) {
    let key = |row: &PageLine| {
        (row.text.chars().filter(|c| !c.is_numeric() && !c.is_whitespace()).collect::<String>(), row.y.round() as i32)
    };
    for _ in 0..MAX_LINES {
        let edges = |page: &[PageLine]| {
            page.iter().fold([f32::MAX, f32::MIN], |[low, high], row| [low.min(row.y), high.max(row.y)])
        };
        let is_outermost = |row: &PageLine, edges: [f32; 2]| edges.iter().any(|edge| (row.y - edge).abs() < 1.0);
        let mut counts: FxHashMap<_, usize> = FxHashMap::default();
        for page in pages.iter() {
            let edges = edges(page);
            page.iter()
                .filter(|row| is_outermost(row, edges))
                .for_each(|row| *counts.entry(key(row)).or_default() += 1);
        }
        // Odd and even pages, and chapters, can each have a header of their own.
        let needed = if pages.len() < 6 { 2 } else { 3 };
        for page in pages.iter_mut() {
            let (edges, is_only_line) = (edges(page), page.len() <= 1);
            let is_running =
                |row: &PageLine| !is_only_line && counts.get(&key(row)).is_some_and(|&count| count >= needed);
            page.retain(|row| !is_outermost(row, edges) || !is_running(row) && !is_page_number(&row.text));
        }
    }
}

fn is_page_number(line: &str) -> bool {
    let line = line.to_lowercase();
    let words = || line.split([' ', '-', '–', '/']).filter(|word| !word.is_empty());
    let is_number = |word: &str| word.len() <= 4 && word.chars().all(char::is_numeric);
    (1..=2).contains(&words().filter(|word| is_number(word)).count())
        && words().all(|word| is_number(word) || matches!(word, "page" | "of"))
}
