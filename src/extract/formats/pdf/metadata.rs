//! A PDF's properties and pictures.

use pdfboss_core::{Dict, Document, Stream};
use rustc_hash::FxHashSet;

use super::objects;
use crate::extract::formats::metadata::xml_properties::{self, XMP};
use crate::extract::{Metadata, Properties};
use crate::input::Digest;

/// An image that is packed more tightly than this is a plain fill, which is the same in any document.
const MAX_PIXELS_PER_BYTE: i64 = 200;

pub(in crate::extract::formats) fn read(bytes: &[u8]) -> Option<Metadata> {
    let document = Document::load(bytes.to_vec()).ok().filter(|document| !document.is_locked())?;
    Some(Metadata { properties: properties(&document), revision_ids: Vec::new(), pictures: pictures(&document) })
}

/// Takes each property from the information dictionary, or else from the XMP stream.
fn properties(document: &Document) -> Properties {
    let (info, xmp) = (document.metadata(), xmp_properties(document).unwrap_or_default());
    let filled = |value: Option<String>| value.filter(|value| !value.trim().is_empty());
    Properties {
        created: info.creation_date_parsed().map(|date| date.to_iso8601()).or(xmp.created),
        modified: info.mod_date_parsed().map(|date| date.to_iso8601()).or(xmp.modified),
        author: filled(info.author).or(xmp.author),
        last_saved_by: None,
        // The creator is the program that the author used, and the producer is what converted its output to PDF.
        application: filled(info.creator).or(xmp.application).or(info.producer),
    }
}

fn xmp_properties(document: &Document) -> Option<Properties> {
    let catalog = objects::dictionary(document, &document.xref().trailer, "Root")?;
    let xml = document.stream_data(objects::get(document, &catalog, "Metadata")?.as_stream()?).ok()?;
    Some(xml_properties::read(&encoding_rs::UTF_8.decode(&xml).0, &XMP))
}

/// The digests of the pages' images as they are stored. A JPEG is stored unchanged, so it equals its file.
fn pictures(document: &Document) -> Vec<Digest> {
    let (mut pictures, mut visited) = (Vec::new(), FxHashSet::default());
    for page in (0..document.flattened_page_count()).filter_map(|index| document.page(index).ok()) {
        let mut waiting: Vec<Dict> = vec![page.resources];
        while let Some(resources) = waiting.pop() {
            let Some(external) = objects::dictionary(document, &resources, "XObject") else { continue };
            let references = external.iter().filter_map(|(_, object)| object.as_ref());
            let unseen = references.filter(|reference| visited.insert(reference.num));
            for object in unseen.filter_map(|reference| document.get(reference).ok()) {
                let Some(stream) = object.as_stream() else { continue };
                match objects::name(document, &stream.dict, "Subtype").as_deref() {
                    Some("Image") if !is_plain_fill(document, stream) => pictures.push(Digest::of(&stream.data)),
                    Some("Form") => waiting.extend(objects::dictionary(document, &stream.dict, "Resources")),
                    _ => {}
                }
            }
        }
    }
    pictures
}

fn is_plain_fill(document: &Document, image: &Stream) -> bool {
    let side = |key| objects::get(document, &image.dict, key).and_then(|side| side.as_int()).unwrap_or(0);
    side("Width").saturating_mul(side("Height")) / MAX_PIXELS_PER_BYTE > image.data.len() as i64
}
