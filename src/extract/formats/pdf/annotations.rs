//! Answers that were typed into a form's fields or into text boxes (ISO 32000-1, 12.5.6.6 and 12.7.4.3). They are
//! annotations, and no part of the page's own content.

use pdfboss_core::object::decode_text_string;
use pdfboss_core::{Dict, Document, Object, Page};
use pdfboss_text::{ReadingOrder, extract_spans};

use super::objects::{self, with_content};
use crate::extract::formats::html;

const HIDDEN_OR_NO_VIEW: i64 = 1 << 1 | 1 << 5;
const PASSWORD: i64 = 1 << 13;
/// A file's fields can be each other's parents, in a cycle.
const MAX_PARENTS: usize = 32;

pub(super) struct Annotation {
    pub text: String,
    /// The y coordinate of its top.
    pub y: f32,
}

/// The visible annotations of a page that have text, from the top down.
pub(super) fn on_page(document: &Document, page: &Page) -> Vec<Annotation> {
    let read = |annotation: &Object| {
        let annotation = &document
            .resolve(annotation)
            .ok()
            .and_then(|whole| whole.as_dict().cloned())
            .or_else(|| objects::salvage(document, annotation.as_ref()?))?;
        let flags = objects::get(document, annotation, "F").and_then(|flags| flags.as_int()).unwrap_or(0);
        let corners = objects::array(document, annotation, "Rect");
        let y = corners.iter().skip(1).step_by(2).filter_map(Object::as_f64).fold(0.0, f64::max) as f32;
        let text = text_of(document, page, annotation).filter(|_| flags & HIDDEN_OR_NO_VIEW == 0)?;
        Some(Annotation { text: text.replace("\r\n", "\n").replace('\r', "\n"), y })
    };
    let annotations = objects::get(document, page.dict(), "Annots");
    let mut all: Vec<Annotation> = annotations.iter().filter_map(Object::as_array).flatten().filter_map(read).collect();
    all.sort_by(|a, b| b.y.total_cmp(&a.y));
    all
}

fn text_of(document: &Document, page: &Page, annotation: &Dict) -> Option<String> {
    let fields = || {
        let parent = |field: &Dict| objects::dictionary(document, field, "Parent");
        std::iter::successors(Some(annotation.clone()), parent).take(MAX_PARENTS)
    };
    let inherited = |key: &str| fields().find_map(|field| objects::get(document, &field, key));
    let (plain, rich) = match &*objects::name(document, annotation, "Subtype")? {
        "FreeText" => (objects::get(document, annotation, "Contents"), objects::get(document, annotation, "RC")),
        "Stamp" => (None, None),
        "Widget" => {
            let is_secret = inherited("Ff").and_then(|flags| flags.as_int()).is_some_and(|flags| flags & PASSWORD != 0);
            inherited("FT")
                .filter(|kind| !is_secret && kind.as_name().is_some_and(|kind| matches!(&*kind.0, "Tx" | "Ch")))?;
            (inherited("V"), inherited("RV"))
        }
        _ => return None,
    };
    let string = |value: Option<Object>| match value? {
        Object::Stream(stream) => Some(decode_text_string(&document.stream_data(&stream).ok()?)),
        value => Some(decode_text_string(value.as_str_bytes()?)),
    };
    let has_words = |text: &String| !text.trim().is_empty();
    let from_rich = || Some(html::read(&string(rich)?).text).filter(has_words);
    string(plain)
        .filter(has_words)
        .or_else(from_rich)
        .or_else(|| appearance_text(document, page, annotation).filter(has_words))
}

/// The text of an annotation's appearance stream. Some programs save only that, and not the value that was typed.
fn appearance_text(document: &Document, page: &Page, annotation: &Dict) -> Option<String> {
    let Object::Stream(drawing) = objects::get(document, &objects::dictionary(document, annotation, "AP")?, "N")?
    else {
        return None;
    };
    let resources = objects::dictionary(document, &drawing.dict, "Resources").unwrap_or_default();
    let spans = extract_spans(document, &with_content(page, drawing, resources), ReadingOrder::Content).ok()?;
    Some(super::layout::rows(spans, ReadingOrder::Content).into_iter().map(|row| row.text + "\n").collect())
}
