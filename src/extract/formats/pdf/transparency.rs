//! Finds transparent text, which pdfboss would report as ordinary text.

use pdfboss_core::content::{Op, parse_content_spanned};
use pdfboss_core::{Dict, Document, Page, Stream};

use super::objects::{self, with_content};

const MAX_HIDDEN_OPACITY: f64 = 0.02;
/// The text rendering modes that only fill the glyphs, and the mode that draws nothing.
const FILL_MODES: [i32; 2] = [0, 4];
const INVISIBLE_MODE: i32 = 3;

/// A copy of the page in which transparent text has the invisible rendering mode. Returns `None` if the page has no
/// transparent graphics state, or cannot be parsed.
pub(super) fn mark_invisible(document: &Document, page: &Page) -> Option<Page> {
    let states = objects::dictionary(document, &page.resources, "ExtGState")?;
    let is_transparent = |name: &str| {
        Some(
            objects::get(document, &objects::dictionary(document, &states, name)?, "ca")?.as_f64()?
                <= MAX_HIDDEN_OPACITY,
        )
    };
    states.iter().find(|(name, _)| is_transparent(&name.0) == Some(true))?;

    let content = page.content(document).ok()?;
    let (mut marked, mut copied) = (Vec::new(), 0);
    let (mut transparent, mut mode, mut saved) = (false, 0, Vec::new());
    for (operation, place) in parse_content_spanned(&content).ok()? {
        match operation {
            Op::Save => saved.push((transparent, mode)),
            Op::Restore => (transparent, mode) = saved.pop().unwrap_or((transparent, mode)),
            Op::SetExtGState(name) => transparent = is_transparent(&name.0).unwrap_or(transparent),
            Op::SetTextRender(next) => mode = next,
            _ => continue,
        }
        marked.extend(content.get(copied..place.end as usize)?);
        marked.extend(
            format!(" {} Tr ", if transparent && FILL_MODES.contains(&mode) { INVISIBLE_MODE } else { mode }).bytes(),
        );
        copied = place.end as usize;
    }
    marked.extend(&content[copied..]);
    Some(with_content(page, Stream { dict: Dict::new(), data: marked }, page.resources.clone()))
}
