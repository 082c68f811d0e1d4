//! The pictures on a page that may show text, and drawing them for Tesseract.

use pdfboss_core::{Document, Page, Point, Rect};
use pdfboss_text::TextSpan;

const DOTS_PER_POINT: f32 = 300.0 / 72.0;
const MOST_DOTS: f32 = 5000.0;
/// A picture with this many characters on it is a background, or a scan that has its text layer.
const COVERING_CHARACTERS: usize = 40;
/// More pictures than this on a page are its tiles or its letters, and are taken as one.
const MOST_APART: usize = 200;

pub(super) fn area(rect: Rect) -> f32 {
    (rect.width() * rect.height()).abs()
}

/// The areas that pictures cover and text does not. Scanners cut a page into strips, so those that touch are one.
pub(super) fn bare(pictures: &[Rect], spans: &[TextSpan], page: Rect) -> Vec<Rect> {
    let touches =
        |a: Rect, b: Rect| a.x0 <= b.x1 + 1.0 && b.x0 <= a.x1 + 1.0 && a.y0 <= b.y1 + 1.0 && b.y0 <= a.y1 + 1.0;
    let mut areas: Vec<Rect> = Vec::new();
    for &picture in pictures {
        let joined = areas
            .extract_if(.., |&mut other| pictures.len() > MOST_APART || touches(other, picture))
            .fold(picture, Rect::union);
        areas.push(joined);
    }
    let is_bare = |area: &Rect| {
        let on_it = spans.iter().filter(|span| area.contains(Point { x: span.x, y: span.y }));
        on_it.map(|span| span.text.trim().len()).sum::<usize>() < COVERING_CHARACTERS
    };
    areas.into_iter().filter_map(|area| area.intersect(page.normalize())).filter(is_bare).collect()
}

/// Part of a page as a PNG file, or nothing if it cannot be drawn.
pub(super) fn draw(document: &Document, page: &Page, area: Rect) -> Vec<u8> {
    let mut part = page.clone();
    part.crop_box = area;
    let scale = DOTS_PER_POINT.min(MOST_DOTS / area.width().max(area.height()));
    pdfboss_render::render_page(document, &part, scale).and_then(|picture| picture.encode_png()).unwrap_or_default()
}
