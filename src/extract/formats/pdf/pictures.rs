//! Finds the pictures on a page that may show text, and renders them for Tesseract.

use pdfboss_core::{Document, Page, Point, Rect};
use pdfboss_text::TextSpan;

const DOTS_PER_POINT: f32 = 300.0 / 72.0;
const MAX_SIDE_DOTS: f32 = 5000.0;
/// A picture with this many characters on it is a background, or a scan that has its text layer.
const COVERING_CHARACTERS: usize = 40;
/// If a page has more pictures than this, they are tiles or single letters, and are merged into one.
const MAX_SEPARATE_PICTURES: usize = 200;

pub(super) fn area(rect: Rect) -> f32 {
    (rect.width() * rect.height()).abs()
}

/// The areas that pictures cover and text does not. Scanners cut a page into strips, so pictures that touch are merged.
pub(super) fn without_text(pictures: &[Rect], spans: &[TextSpan], page: Rect) -> Vec<Rect> {
    let touches =
        |a: Rect, b: Rect| a.x0 <= b.x1 + 1.0 && b.x0 <= a.x1 + 1.0 && a.y0 <= b.y1 + 1.0 && b.y0 <= a.y1 + 1.0;
    let mut areas: Vec<Rect> = Vec::new();
    for &picture in pictures {
        let joined = areas
            .extract_if(.., |&mut other| pictures.len() > MAX_SEPARATE_PICTURES || touches(other, picture))
            .fold(picture, Rect::union);
        areas.push(joined);
    }
    let has_no_text = |area: &Rect| {
        let on_it = spans.iter().filter(|span| area.contains(Point { x: span.x, y: span.y }));
        on_it.map(|span| span.text.trim().len()).sum::<usize>() < COVERING_CHARACTERS
    };
    areas.into_iter().filter_map(|area| area.intersect(page.normalize())).filter(has_no_text).collect()
}

/// Part of a page as a PNG file, or nothing if it cannot be drawn.
pub(super) fn render(document: &Document, page: &Page, area: Rect) -> Vec<u8> {
    let mut part = page.clone();
    part.crop_box = area;
    let scale = DOTS_PER_POINT.min(MAX_SIDE_DOTS / area.width().max(area.height()));
    pdfboss_render::render_page(document, &part, scale).and_then(|picture| picture.encode_png()).unwrap_or_default()
}
