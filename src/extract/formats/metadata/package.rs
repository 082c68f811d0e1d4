//! The metadata of DOCX, PPTX, XLSX and OpenDocument files.

use std::collections::BTreeSet;

use super::xml_properties::{self, OFFICE, OPEN_DOCUMENT};
use crate::extract::formats::package::Package;
use crate::extract::formats::xml::{self, Node};
use crate::extract::{Metadata, Properties};
use crate::input::Digest;

/// The links that lead to an author's own pictures. Headers, layouts and themes hold a template's.
const CONTENT_RELATIONS: &[&str] = &["slide", "worksheet", "drawing"];

pub(super) fn read(bytes: &[u8]) -> Option<Metadata> {
    let mut package = Package::open(bytes, false).ok()?;
    match package.main_part().ok().flatten() {
        Some(main) => Some(read_office(&mut package, &main)),
        None => package.has("content.xml").then(|| read_open_document(&mut package)),
    }
}

fn read_office(package: &mut Package, main: &str) -> Metadata {
    let core = related_xml(package, "", "core-properties", "docProps/core.xml");
    let extended = related_xml(package, "", "extended-properties", "docProps/app.xml");
    let application = xml_properties::read(&extended, &OFFICE).application;
    let pictures = picture_parts(package, main);
    Metadata {
        properties: Properties { application, ..xml_properties::read(&core, &OFFICE) },
        revision_ids: revision_ids(&related_xml(package, main, "settings", "word/settings.xml")),
        pictures: digests(package, pictures),
    }
}

fn read_open_document(package: &mut Package) -> Metadata {
    let meta = package.optional("meta.xml").ok().flatten().unwrap_or_default();
    let pictures = package.parts().filter(|part| part.starts_with("Pictures/") || part.starts_with("media/")).collect();
    let pictures = digests(package, pictures);
    Metadata { properties: xml_properties::read(&meta, &OPEN_DOCUMENT), revision_ids: Vec::new(), pictures }
}

/// The XML of the part that `from` links to with this kind of relation, or else of the part with the usual name.
fn related_xml(package: &mut Package, from: &str, kind: &str, usual: &str) -> String {
    let relations = package.relations(from).unwrap_or_default();
    let part = relations.iter().find(|relation| relation.kind == kind).map_or(usual, |relation| &relation.part);
    package.optional(part).ok().flatten().unwrap_or_default()
}

/// The revision ids that a Word document's settings list.
pub(super) fn revision_ids(xml: &str) -> Vec<u32> {
    let mut ids = Vec::new();
    // A style has an `rsid` too, which comes from the template.
    let _ = xml::walk(xml, &["body", "styles"], |node| {
        if let Node::Open("rsid" | "rsidRoot", attributes) = node {
            ids.extend(attributes.get("val").and_then(|id| u32::from_str_radix(&id, 16).ok()));
        }
    });
    ids
}

fn picture_parts(package: &mut Package, main: &str) -> BTreeSet<String> {
    let (mut pictures, mut visited, mut waiting) = (BTreeSet::new(), BTreeSet::new(), vec![main.to_owned()]);
    while let Some(part) = waiting.pop() {
        for relation in package.relations(&part).unwrap_or_default() {
            if relation.kind == "image" {
                pictures.insert(relation.part);
            } else if CONTENT_RELATIONS.contains(&&*relation.kind) && visited.insert(relation.part.clone()) {
                waiting.push(relation.part);
            }
        }
    }
    pictures
}

fn digests(package: &mut Package, parts: BTreeSet<String>) -> Vec<Digest> {
    parts.iter().filter_map(|part| Some(Digest::of(&package.bytes(part).ok()??))).collect()
}
