//! What a tagged PDF says of its own structure (ISO 32000-1, 14.8).

use pdfboss_core::{Document, Immediate, Page, StandardType, StructureTree, block_on};
use pdfboss_text::{FontCache, ReadingOrder, TextSpan, extract_spans_reporting_cached_with};

/// The spans of a page that lie in a block quotation.
pub(super) fn quoted_spans(document: &Document, tree: &StructureTree, page: &Page, fonts: &FontCache) -> Vec<TextSpan> {
    // Only this reading order reports the tags. It is not used for the text itself, since many files are badly tagged.
    let order = ReadingOrder::StructureTree;
    let read = block_on(extract_spans_reporting_cached_with(Immediate(document), page, fonts, None, Some(tree), order));
    let is_quoted = |span: &TextSpan| {
        let mut elements = span.structure.iter().flat_map(|structure| &structure.path);
        elements.any(|element| element.standard_type == StandardType::BlockQuote)
    };
    read.map_or(Vec::new(), |(spans, _)| {
        spans.into_iter().filter(|span| is_quoted(span) && !span.text.trim().is_empty()).collect()
    })
}
