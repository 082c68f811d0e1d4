//! PDF, through pdfboss. No other module knows that engine.

mod bitmap_fonts;
mod clear;
mod furniture;
mod gibberish;
mod layout;
mod objects;
mod page;
mod pictures;
mod shaped;
mod tags;
mod typed;
mod visible;

use pdfboss_core::{Document, Error};

use page::{Fault, Page};

use super::writer::Writer;
use crate::Unreadable;
use crate::extract::Extracted;

/// A label whose baseline is less than this below a field's top stands beside the field, and so comes before it.
const TYPED_LINE: f32 = 18.0;

pub(super) fn read(bytes: Vec<u8>, wants_pictures: bool) -> Result<Extracted, Unreadable> {
    // The engine would recover what it can, and often nothing, without a word.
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
    let reader = page::Reader {
        document: &document,
        tree: document.structure_tree(),
        fonts: Default::default(),
        draws: wants_pictures,
    };
    let broken = |_| Page { fault: Some(Fault::Broken), ..Page::default() };
    let mut pages: Vec<Page> =
        (0..document.flattened_page_count()).map(|index| reader.read(index).unwrap_or_else(broken)).collect();
    let count = |fault| pages.iter().filter(|page| page.fault == Some(fault)).count();
    let faults = [
        (Fault::Broken, "damaged"),
        (Fault::Gibberish, "in fonts that give gibberish"),
        (Fault::Picture, "pictures with no text layer"),
    ];
    let missing: Vec<_> = faults
        .iter()
        .filter(|(fault, _)| count(*fault) > 0)
        .map(|(fault, words)| format!("{} of {} pages are {words}", count(*fault), pages.len()))
        .collect();

    let (has_gibberish, has_damage) = (count(Fault::Gibberish) > 0, count(Fault::Broken) > 0 || pages.is_empty());
    furniture::remove(&mut pages.iter_mut().map(|page| &mut page.rows).collect::<Vec<_>>());
    let is_blank = |page: &Page| page.rows.is_empty() && page.typed.is_empty() && page.hidden.is_empty();
    if pages.iter().all(|page| is_blank(page) && (page.pictures.is_empty() || !wants_pictures)) {
        return Err(match (has_gibberish, has_damage) {
            (true, _) => Unreadable::Gibberish,
            (_, true) => Unreadable::Damaged("no page could be read".into()),
            _ => Unreadable::NoTextLayer,
        });
    }
    let mut writer = Writer::default();
    pages.into_iter().for_each(|page| write(page, &mut writer));
    writer.missing = (!missing.is_empty()).then(|| missing.join(", and "));
    Ok(writer.finish())
}

/// Such a form's only page says "Please wait", alike in every copy.
fn is_dynamic_form(document: &Document) -> bool {
    let catalog = objects::dictionary(document, &document.xref().trailer, "Root");
    catalog.and_then(|catalog| objects::get(document, &catalog, "NeedsRendering")?.as_bool()) == Some(true)
}

/// What was typed or pictured goes before the first line below it.
fn write(mut page: Page, writer: &mut Writer) {
    writer.start_page();
    for stretch in &page.hidden {
        writer.text(&format!("{stretch} "), true);
        writer.end_hidden();
    }
    let mut write_above = |y: f32, writer: &mut Writer| {
        for picture in page.pictures.extract_if(.., |picture| picture.y > y) {
            writer.picture(picture.area, page.text_points, || picture.file);
        }
        for typed in page.typed.extract_if(.., |typed| typed.y - TYPED_LINE > y) {
            writer.is_quoting = false;
            writer.text(&typed.text, false);
            writer.end_paragraph();
        }
    };
    for row in &page.rows {
        write_above(row.y, writer);
        writer.is_quoting = row.is_quoted;
        writer.text(&row.text, false);
        // The engine ends a block at every line of double-spaced text, and at every page.
        if row.ends_block && row.text.ends_with(['.', '!', '?', '”', '。']) {
            writer.end_paragraph()
        } else {
            writer.character('\n', false)
        }
    }
    write_above(f32::NEG_INFINITY, writer);
}
