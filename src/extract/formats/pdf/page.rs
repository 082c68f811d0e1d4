//! Reads one page.

use pdfboss_core::{Document, Error, StructureTree};
use pdfboss_output::retain_spans_on_page;
use pdfboss_text::{FontCache, ReadingOrder, SkippedTextKind, extract_spans_reporting_cached};

use super::layout::{self, Row};
use super::typed::{self, Typed};
use super::{bitmap_fonts, clear, furniture, gibberish, pictures, tags, visible};
use crate::extract::formats::writer::{BODY_POINTS, SMALLEST_PICTURE};

/// A scanner's app may stamp its name or a page number on the picture, in fewer bytes than this.
const STAMP_BYTES: usize = 40;

#[derive(Default)]
pub(super) struct Page {
    pub rows: Vec<Row>,
    pub typed: Vec<Typed>,
    /// Each stretch of hidden text.
    pub hidden: Vec<String>,
    pub pictures: Vec<Picture>,
    /// The size of most of its text.
    pub text_points: f32,
    pub fault: Option<Fault>,
}

pub(super) struct Picture {
    /// The height of its top.
    pub y: f32,
    pub area: f32,
    pub file: Vec<u8>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fault {
    Picture,
    Gibberish,
    Broken,
}

pub(super) struct Reader<'a> {
    pub document: &'a Document,
    pub tree: Option<StructureTree>,
    pub fonts: FontCache,
    /// Whether pictures, and pages that give no text, are drawn so that their text can be recognised.
    pub draws: bool,
}

impl Reader<'_> {
    pub fn read(&self, index: usize) -> Result<Page, Error> {
        let Self { document, fonts, .. } = self;
        let original = document.page(index)?;
        let mut page = clear::mark_unpainted(document, &original).unwrap_or_else(|| original.clone());
        let scales = bitmap_fonts::mend(document, &mut page);
        let (mut spans, report) = extract_spans_reporting_cached(document, &page, fonts, ReadingOrder::Content)?;
        scales.apply(&mut spans);
        retain_spans_on_page(&mut spans, &page);
        let scene = visible::Scene::new(document, &page, fonts);
        let hidden = scene.remove_hidden(&mut spans);
        furniture::remove_marked(&mut spans, page.crop_box);
        let mut areas = pictures::bare(scene.pictures(), &spans, page.crop_box);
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
            Some(Fault::Gibberish)
        } else if has_lost_text {
            Some(Fault::Broken)
        } else {
            (all.len() < STAMP_BYTES && scene.is_mostly_picture()).then_some(Fault::Picture)
        };

        // A page that is drawn is no fault, and one that is a fault needs no second mention as a picture.
        let fault = fault.filter(|&fault| !self.draws || fault == Fault::Broken);
        areas.retain(|_| self.draws || fault.is_none());
        let picture = |area| {
            let file = if self.draws { pictures::draw(document, &original, area) } else { Vec::new() };
            Picture { y: area.y1, area: pictures::area(area), file }
        };
        let pictures =
            areas.into_iter().filter(|&area| pictures::area(area) >= SMALLEST_PICTURE).map(picture).collect();
        Ok(Page { rows, typed: typed::on_page(document, &page), hidden, pictures, text_points, fault })
    }
}
