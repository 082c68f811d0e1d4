//! Reads one page.

use pdfboss_core::{Document, Error, StructureTree};
use pdfboss_output::retain_spans_on_page;
use pdfboss_text::{FontCache, ReadingOrder, SkippedTextKind, extract_spans_reporting_cached};

use super::annotations::{self, Annotation};
use super::layout::{self, PageLine};
use super::{bitmap_fonts, gibberish, headers, pictures, spaces, tags, transparency, visible};
use crate::extract::formats::writer::{BODY_POINTS, MIN_PICTURE_AREA};

/// A page that is mostly a picture and has less text than this has no real text layer. Such text is only a stamp, such
/// as a page number or the name of a scanning app.
const MIN_TEXT_LAYER_BYTES: usize = 40;

#[derive(Default)]
pub(super) struct ExtractedPage {
    pub rows: Vec<PageLine>,
    pub annotations: Vec<Annotation>,
    /// Each stretch of hidden text.
    pub hidden: Vec<String>,
    pub pictures: Vec<PagePicture>,
    /// The font size of its body text.
    pub text_points: f32,
    pub fault: Option<PageFault>,
}

pub(super) struct PagePicture {
    /// The y coordinate of its top.
    pub y: f32,
    pub area: f32,
    pub file: Vec<u8>,
}

/// Why a page's text could not be read.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum PageFault {
    NoTextLayer,
    Gibberish,
    Broken,
}

pub(super) struct PageReader<'a> {
    pub document: &'a Document,
    pub tree: Option<StructureTree>,
    pub fonts: FontCache,
    /// Whether pictures, and pages that give no text, are rendered for OCR.
    pub renders: bool,
}

impl PageReader<'_> {
    pub fn read(&self, index: usize) -> Result<ExtractedPage, Error> {
        let Self { document, fonts, .. } = self;
        let original = document.page(index)?;
        let mut page = transparency::mark_invisible(document, &original).unwrap_or_else(|| original.clone());
        let scales = bitmap_fonts::repair(document, &mut page);
        let (mut spans, report) = extract_spans_reporting_cached(document, &page, fonts, ReadingOrder::Content)?;
        scales.apply(&mut spans);
        spaces::restore(&mut spans);
        retain_spans_on_page(&mut spans, &page);
        let background = visible::Background::new(document, &page, fonts);
        let hidden = background.remove_hidden(&mut spans);
        headers::remove_marked(&mut spans, page.crop_box);
        let mut areas = pictures::without_text(background.pictures(), &spans, page.crop_box);
        let text_points = spans.get(spans.len() / 2).map_or(0.0, |span| span.size).max(BODY_POINTS);

        let mut rows = layout::rows(spans, report.order);
        let quoted = self.tree.as_ref().map_or(Vec::new(), |tree| tags::quoted_spans(document, tree, &page, fonts));
        for row in &mut rows {
            row.is_quoted =
                quoted.iter().any(|span| (span.y - row.y).abs() < 1.0 && row.text.contains(span.text.trim()));
        }
        let all: String = rows.iter().flat_map(|row| [&row.text, " "]).collect();
        let has_lost_text = report
            .skipped
            .iter()
            .any(|skipped| matches!(skipped.kind, SkippedTextKind::PageContents | SkippedTextKind::Form));
        let fault = if gibberish::is_gibberish(&all) {
            rows.clear();
            areas = vec![page.crop_box.normalize()];
            Some(PageFault::Gibberish)
        } else if has_lost_text {
            Some(PageFault::Broken)
        } else {
            (all.len() < MIN_TEXT_LAYER_BYTES && background.is_mostly_picture()).then_some(PageFault::NoTextLayer)
        };

        // A page that is rendered for OCR is only reported if it is broken. A page that is reported is not also counted
        // as a picture.
        let fault = fault.filter(|&fault| !self.renders || fault == PageFault::Broken);
        areas.retain(|_| self.renders || fault.is_none());
        let picture = |area| {
            let file = if self.renders { pictures::render(document, &original, area) } else { Vec::new() };
            PagePicture { y: area.y1, area: pictures::area(area), file }
        };
        let pictures =
            areas.into_iter().filter(|&area| pictures::area(area) >= MIN_PICTURE_AREA).map(picture).collect();
        Ok(ExtractedPage {
            rows,
            annotations: annotations::on_page(document, &page),
            hidden,
            pictures,
            text_points,
            fault,
        })
    }
}
