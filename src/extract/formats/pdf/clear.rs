//! Text that is drawn with no opacity, which the engine takes for ordinary text.

use pdfboss_core::content::{Op, parse_content_spanned};
use pdfboss_core::{Dict, Document, Page, Stream};

use super::objects::{self, with_content};

const NEARLY_CLEAR: f64 = 0.02;
/// The modes of drawing text that only fill it, and the one that draws nothing.
const FILLED: [i32; 2] = [0, 4];
const UNPAINTED: i32 = 3;

/// The page with its clear text marked as unpainted, if it can have any.
pub(super) fn mark_unpainted(document: &Document, page: &Page) -> Option<Page> {
    let states = objects::dictionary(document, &page.resources, "ExtGState")?;
    let is_clear = |name: &str| {
        Some(objects::get(document, &objects::dictionary(document, &states, name)?, "ca")?.as_f64()? <= NEARLY_CLEAR)
    };
    states.iter().find(|(name, _)| is_clear(&name.0) == Some(true))?;

    let content = page.content(document).ok()?;
    let (mut marked, mut copied) = (Vec::new(), 0);
    let (mut clear, mut mode, mut saved) = (false, 0, Vec::new());
    for (operation, place) in parse_content_spanned(&content).ok()? {
        match operation {
            Op::Save => saved.push((clear, mode)),
            Op::Restore => (clear, mode) = saved.pop().unwrap_or((clear, mode)),
            Op::SetExtGState(name) => clear = is_clear(&name.0).unwrap_or(clear),
            Op::SetTextRender(next) => mode = next,
            _ => continue,
        }
        marked.extend(content.get(copied..place.end as usize)?);
        marked.extend(format!(" {} Tr ", if clear && FILLED.contains(&mode) { UNPAINTED } else { mode }).bytes());
        copied = place.end as usize;
    }
    marked.extend(&content[copied..]);
    Some(with_content(page, Stream { dict: Dict::new(), data: marked }, page.resources.clone()))
}
