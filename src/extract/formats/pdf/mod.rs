//! PDF, read with the pdfboss library. No code outside this module depends on it.

mod annotations;
mod bitmap_fonts;
mod complex_scripts;
mod gibberish;
mod headers;
mod layout;
pub(super) mod metadata;
mod objects;
mod page;
mod pictures;
mod spaces;
mod tags;
mod transparency;
mod visible;

use pdfboss_core::{Document, Error};

use page::{ExtractedPage, PageFault};

use super::writer::TextWriter;
use crate::Unreadable;
use crate::extract::Extracted;

/// A label whose baseline is less than this many points below a field's top is beside the field, and so is written
/// before it.
const FIELD_LINE_POINTS: f32 = 18.0;

pub(super) fn read(bytes: Vec<u8>, wants_pictures: bool) -> Result<Extracted, Unreadable> {
    // Check for truncation first, since pdfboss would silently recover what it can, which is often nothing.
    let tail = memchr::memmem::rfind(&bytes, b"%%EOF")
        .or_else(|| memchr::memmem::rfind(&bytes, b"startxref"))
        .map(|end| &bytes[end..]);
    if tail.is_none_or(|tail| memchr::memmem::find(tail, b" obj").is_some()) {
        return Err(Unreadable::Damaged("the PDF ends early".into()));
    }
    let document = match Document::load(bytes) {
        Ok(document) if !document.is_locked() => document,
        Ok(_) | Err(Error::Encrypted) => return Err(Unreadable::Password),
        Err(error) => return Err(Unreadable::Damaged(error.to_string())),
    };
    if is_dynamic_form(&document) {
        return Err(Unreadable::unsupported(
            "an XFA form, which only Adobe's reader shows", "a copy that was printed to PDF",
        ));
    }
    let reader = page::PageReader {
        document: &document,
        tree: document.structure_tree(),
        fonts: Default::default(),
        renders: wants_pictures,
    };
    let broken = |_| ExtractedPage { fault: Some(PageFault::Broken), ..ExtractedPage::default() };
    let mut pages: Vec<ExtractedPage> =
        (0..document.flattened_page_count()).map(|index| reader.read(index).unwrap_or_else(broken)).collect();
    let count = |fault| pages.iter().filter(|page| page.fault == Some(fault)).count();
    let faults = [
        (PageFault::Broken, "damaged"),
        (PageFault::Gibberish, "in fonts that give gibberish"),
        (PageFault::NoTextLayer, "pictures with no text layer"),
    ];
    let missing: Vec<_> = faults
        .iter()
        .filter(|(fault, _)| count(*fault) > 0)
        .map(|(fault, words)| format!("{} of {} pages are {words}", count(*fault), pages.len()))
        .collect();

    let (has_gibberish, has_damage) =
        (count(PageFault::Gibberish) > 0, count(PageFault::Broken) > 0 || pages.is_empty());
    headers::remove(&mut pages.iter_mut().map(|page| &mut page.rows).collect::<Vec<_>>());
    let is_blank = |page: &ExtractedPage| page.rows.is_empty() && page.annotations.is_empty() && page.hidden.is_empty();
    if pages.iter().all(|page| is_blank(page) && (page.pictures.is_empty() || !wants_pictures)) {
        return Err(match (has_gibberish, has_damage) {
            (true, _) => Unreadable::Gibberish,
            (_, true) => Unreadable::Damaged("no page could be read".into()),
            _ => Unreadable::NoTextLayer,
        });
    }
    let mut writer = TextWriter::default();
    pages.into_iter().for_each(|page| write(page, &mut writer));
    writer.missing = (!missing.is_empty()).then(|| missing.join(", and "));
    Ok(writer.finish())
}

/// Whether this is a dynamic XFA form. Its only page says "Please wait", and is the same in every copy.
fn is_dynamic_form(document: &Document) -> bool {
    let catalog = objects::dictionary(document, &document.xref().trailer, "Root");
    catalog.and_then(|catalog| objects::get(document, &catalog, "NeedsRendering")?.as_bool()) == Some(true)
}

/// Writes a page. Each annotation and picture goes before the first line that is below it.
fn write(mut page: ExtractedPage, writer: &mut TextWriter) {
    writer.start_page();
    for stretch in &page.hidden {
        writer.text(&format!("{stretch} "), true);
        writer.end_hidden();
    }
    let mut write_above = |y: f32, writer: &mut TextWriter| {
        for picture in page.pictures.extract_if(.., |picture| picture.y > y) {
            writer.picture(picture.area, page.text_points, || picture.file);
        }
        for annotation in page.annotations.extract_if(.., |annotation| annotation.y - FIELD_LINE_POINTS > y) {
            writer.is_quoting = false;
            writer.text(&annotation.text, false);
            writer.end_paragraph();
        }
    };
    for row in &page.rows {
        write_above(row.y, writer);
        writer.is_quoting = row.is_quoted;
        writer.text(&row.text, false);
        // pdfboss ends a block at every line of double-spaced text and at every page, so a paragraph ends only if a
        // sentence does too.
        if row.ends_block && row.text.ends_with(['.', '!', '?', '”', '。']) {
            writer.end_paragraph()
        } else {
            writer.character('\n', false)
        }
    }
    write_above(f32::NEG_INFINITY, writer);
}
