//! Whether text can be seen, which depends on what is painted behind it.

use std::cell::OnceCell;

use pdfboss_core::content::{Op, parse_content};
use pdfboss_core::{Document, Matrix, Page, Point, Rect};
use pdfboss_text::{FontCache, TextSpan, placed_images_reporting_cached};

use crate::extract::formats::appearance::{MAX_TINY_POINTS, is_white};

/// What may lie behind a page's text: its pictures and filled areas. Each is computed only when it is first needed.
pub(super) struct Background<'a> {
    document: &'a Document,
    page: &'a Page,
    fonts: &'a FontCache,
    pictures: OnceCell<Vec<Rect>>,
    fills: OnceCell<Vec<Rect>>,
}

fn is_white_rgb(red: f32, green: f32, blue: f32) -> bool {
    is_white([red, green, blue].map(|channel| (channel * 255.0) as u8))
}

impl<'a> Background<'a> {
    pub fn new(document: &'a Document, page: &'a Page, fonts: &'a FontCache) -> Self {
        Self { document, page, fonts, pictures: OnceCell::new(), fills: OnceCell::new() }
    }

    pub fn pictures(&self) -> &[Rect] {
        self.pictures.get_or_init(|| {
            let images = placed_images_reporting_cached(self.document, self.page, self.fonts);
            images.map_or(Vec::new(), |(images, _)| images.iter().map(|image| image.bbox.normalize()).collect())
        })
    }

    pub fn is_mostly_picture(&self) -> bool {
        let area = |rect: &Rect| (rect.width() * rect.height()).abs();
        self.pictures().iter().map(area).sum::<f32>() > 0.5 * area(&self.page.crop_box)
    }

    /// Removes hidden text, and returns its stretches.
    pub fn remove_hidden(&self, spans: &mut Vec<TextSpan>) -> Vec<String> {
        // Text in the invisible rendering mode is an OCR layer, and is kept, if it lies on a picture or the page has no
        // other text.
        let is_all_invisible = spans.iter().all(|span| span.invisible);
        // Type 3 fonts scale their glyphs themselves, so a whole page can claim a tiny size. Check the extent too.
        let is_tiny = |span: &TextSpan| {
            span.size <= MAX_TINY_POINTS
                && span.bbox.width().abs().max(span.bbox.height().abs())
                    <= MAX_TINY_POINTS * span.text.chars().count() as f32
        };
        let is_hidden = |span: &TextSpan| {
            let middle = Point { x: (span.bbox.x0 + span.bbox.x1) / 2.0, y: (span.bbox.y0 + span.bbox.y1) / 2.0 };
            let is_on = |areas: &[Rect]| areas.iter().any(|area| area.contains(middle));
            if span.invisible {
                return !is_all_invisible && !is_on(self.pictures());
            }
            let is_white = span.color.is_some_and(|(red, green, blue)| is_white_rgb(red, green, blue));
            is_tiny(span) || is_white && !is_on(self.pictures()) && !is_on(self.fills.get_or_init(|| self.find_fills()))
        };
        let (mut stretches, mut last_end): (Vec<String>, _) = (Vec::new(), None);
        spans.retain(|span| {
            if span.text.trim().is_empty() {
                return true;
            }
            let is_hidden = is_hidden(span);
            match (stretches.last_mut(), last_end) {
                _ if !is_hidden => {}
                (Some(stretch), Some(end)) => {
                    let is_apart = f32::abs(span.x - end) > 0.15 * span.size;
                    stretch.extend([if is_apart { " " } else { "" }, &span.text]);
                }
                _ => stretches.push(span.text.clone()),
            }
            last_end = is_hidden.then_some(span.end_x);
            !is_hidden
        });
        stretches
    }

    /// Whether pdfboss misreads a colour space. It takes a value of 1 for white, even where that means full black ink.
    fn is_misread(&self, name: &str) -> bool {
        let family = || {
            let spaces = self.document.resolve(self.page.resources.get("ColorSpace")?).ok()?;
            let space = self.document.resolve(spaces.as_dict()?.get(name)?).ok()?;
            Some(space.as_array()?.first()?.as_name()?.0.clone())
        };
        matches!(family().as_deref(), Some("Separation" | "DeviceN" | "Indexed" | "Lab"))
    }

    /// The bounding box of each area that is filled with something other than white. If that cannot be determined, as
    /// with a gradient or an embedded drawing, returns the whole page, so that text counts as hidden only when it
    /// certainly is.
    fn find_fills(&self) -> Vec<Rect> {
        let whole = vec![self.page.crop_box.normalize()];
        let Ok(operations) = self.page.content(self.document).and_then(|content| parse_content(&content)) else {
            return whole;
        };
        let (mut fills, mut saved, mut path) = (Vec::new(), Vec::new(), None::<Rect>);
        let (mut matrix, mut is_tinted, mut external_objects) = (Matrix::identity(), true, 0);
        for operation in operations {
            let mut extend_path = |x, y| {
                let Point { x, y } = matrix.apply(Point { x, y });
                let point = Rect { x0: x, y0: y, x1: x, y1: y };
                path = Some(path.map_or(point, |path| path.union(point)));
            };
            match operation {
                Op::Save => saved.push((matrix, is_tinted)),
                Op::Restore => (matrix, is_tinted) = saved.pop().unwrap_or((matrix, is_tinted)),
                Op::Concat(change) => matrix = change.concat(matrix),
                Op::MoveTo(x, y)
                | Op::LineTo(x, y)
                | Op::CurveTo(.., x, y)
                | Op::CurveToV(.., x, y)
                | Op::CurveToY(.., x, y) => extend_path(x, y),
                Op::Rect(x, y, width, height) => {
                    [(x, y), (x + width, y + height)].into_iter().for_each(|(x, y)| extend_path(x, y))
                }
                Op::SetFillGray(gray) => is_tinted = !is_white_rgb(gray, gray, gray),
                Op::SetFillRGB(red, green, blue) => is_tinted = !is_white_rgb(red, green, blue),
                Op::SetFillCMYK(cyan, magenta, yellow, black) => is_tinted = cyan + magenta + yellow + black > 0.06,
                Op::SetFillColor(color) | Op::SetFillColorN(color, _) => {
                    is_tinted = !matches!(color[..], [red, green, blue] if is_white_rgb(red, green, blue))
                }
                Op::Fill
                | Op::FillEvenOdd
                | Op::FillStroke
                | Op::FillStrokeEvenOdd
                | Op::CloseFillStroke
                | Op::CloseFillStrokeEvenOdd => {
                    fills.extend(path.take().filter(|_| is_tinted));
                }
                Op::Stroke | Op::CloseStroke | Op::EndPath => path = None,
                Op::Shading(_) => return whole,
                Op::SetFillColorSpace(name) if self.is_misread(&name.0) => return whole,
                Op::XObject(_) => external_objects += 1,
                _ => {}
            }
        }
        // Any external object that is not a picture is an embedded drawing.
        if external_objects > self.pictures().len() { whole } else { fills }
    }
}
