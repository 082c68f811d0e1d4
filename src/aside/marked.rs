//! Text that its writer marks as someone else's.

use super::{quotes, references};
use crate::settings::Aside;
use crate::util::ranges::Ranges;

/// The bytes of a text that are quoted, or that list references. Marks or a heading around most of
/// a text do not count, or they would be a way to hide it.
pub(crate) fn marked(kind: Aside, text: &str) -> Ranges {
    let bytes = match kind {
        Aside::Quotes => quotes::find(text),
        Aside::References => references::find(text),
        Aside::Base | Aside::Repeated => Ranges::default(),
    };
    if 2 * bytes.count() > text.len() { Ranges::default() } else { bytes }
}
