//! OpenDocument files (ODF 1.3).

use rustc_hash::FxHashSet;

use super::look::{Look, SPECK_POINTS, Styles, is_white_hex};
use super::package::Package;
use super::writer::{BODY_POINTS, Writer};
use super::xml::{self, Attributes, Node};
use crate::Unreadable;
use crate::extract::Extracted;

/// "title" and "desc" are a picture's alternative text. The rest after them stand before a flat file's body.
const SKIPPED: &[&str] = &[
    "tracked-changes", "annotation", "note-citation", "page-number", "ruby-text", "binary-data", "scripts",
    "automatic-styles", "table-of-content-source", "forms", "title", "desc", "meta", "settings", "styles",
    "master-styles",
];

/// The named styles, and what lies behind all text.
#[derive(Default)]
struct Formatting {
    styles: Styles,
    page: Look,
}

pub(super) fn read(package: &mut Package) -> Result<Extracted, Unreadable> {
    let (content, mut formatting) = (package.required("content.xml")?, Formatting::default());
    read_styles(&package.optional("styles.xml")?.unwrap_or_default(), &mut formatting);
    read_styles(&content, &mut formatting);
    Ok(read_body(&content, &formatting, |part| package.picture(part)))
}

pub(super) fn read_flat(xml: &str) -> Extracted {
    let mut formatting = Formatting::default();
    read_styles(xml, &mut formatting);
    read_body(xml, &formatting, |_| Vec::new())
}

fn read_body(content: &str, formatting: &Formatting, mut file_of: impl FnMut(&str) -> Vec<u8>) -> Extracted {
    let (mut writer, mut looks, mut paragraphs) = (Writer::default(), vec![formatting.page], 0usize);
    // A frame may hold its picture in several formats, and the first is enough.
    let mut frame_area = None;
    let (deletions, mut is_deleted) = (deletions(content), false);
    let walked = xml::walk(content, SKIPPED, |node| {
        let look = looks.last().copied().unwrap_or_default();
        writer.is_quoting = look.quoted;
        match node {
            Node::Text(text) if paragraphs > 0 && !is_deleted => {
                writer.text(&text.replace(['\n', '\r'], " "), look.is_hidden())
            }
            Node::Text(_) => {}
            Node::Open(name, attributes) => {
                looks.push(look_inside(name, attributes, look, &formatting.styles));
                match name {
                    "p" | "h" => paragraphs += 1,
                    "change-start" | "change-end"
                        if attributes.get("change-id").is_some_and(|id| deletions.contains(&id)) =>
                    {
                        is_deleted = name == "change-start"
                    }
                    "s" => writer.character(' ', false),
                    "tab" => writer.character('\t', false),
                    "line-break" => writer.character('\n', false),
                    "frame" | "custom-shape" => {
                        let side = |name| xml::points(&attributes.get(name)?);
                        frame_area = side("width").zip(side("height")).map(|(width, height)| width * height);
                        writer.start_note();
                    }
                    "image" => {
                        let file = || file_of(&attributes.get("href").unwrap_or_default());
                        writer.picture(frame_area.take().unwrap_or(0.0), BODY_POINTS, file);
                    }
                    "note" => {
                        writer.next_note_number(false);
                        writer.start_note();
                        writer.next_note_number(true);
                        writer.space();
                    }
                    _ => {}
                }
            }
            Node::Close(name) => {
                looks.pop();
                match name {
                    "p" | "h" => {
                        paragraphs = paragraphs.saturating_sub(1);
                        writer.end_paragraph();
                    }
                    "note" | "frame" | "custom-shape" => writer.end_note(),
                    _ => {}
                }
            }
        }
    });
    writer.missing = walked.err();
    writer.finish()
}

/// The ids of tracked deletions. A flat file leaves their text in its place, between two marks.
fn deletions(content: &str) -> FxHashSet<String> {
    let (mut ids, mut region) = (FxHashSet::default(), None);
    if content.contains(":deletion") {
        // If the XML is broken, reading the body says so.
        let _ = xml::walk(content, &["p"], |node| match node {
            Node::Open("changed-region", attributes) => region = attributes.get("id"),
            Node::Open("deletion", _) => ids.extend(region.take()),
            _ => {}
        });
    }
    ids
}

fn look_inside(name: &str, attributes: Attributes, outer: Look, styles: &Styles) -> Look {
    // What lies behind a shape or a slide is not known, so white text there may well show.
    let outer = if matches!(name, "frame" | "custom-shape" | "page") {
        Look { shaded: true, ..Look::default() }
    } else {
        outer
    };
    let look = styles.get(attributes.get("style-name")).over(outer);
    let has = |attribute, value| attributes.get(attribute).as_deref() == Some(value);
    // A section's condition is not worked out, but LibreOffice saves its result.
    let is_hidden =
        name == "section" && (has("display", "none") || has("display", "condition") && has("is-hidden", "true"));
    Look { vanished: if is_hidden { Some(true) } else { look.vanished }, ..look }
}

fn has_fill(attributes: Attributes) -> bool {
    let is_white = |attribute| attributes.get(attribute).and_then(|color| is_white_hex(&color));
    is_white("background-color") == Some(false)
        || attributes
            .get("fill")
            .is_some_and(|fill| fill != "none" && (fill != "solid" || is_white("fill-color") != Some(true)))
}

fn read_styles(xml: &str, Formatting { styles, page }: &mut Formatting) {
    let mut current = None;
    // Broken styles lose formatting, not text.
    let _ = xml::walk(xml, &["body"], |node| match (node, &mut current) {
        (Node::Open("style", attributes), _) => {
            current = attributes.get("name").map(|name| (name, (Look::default(), attributes.get("parent-style-name"))))
        }
        (Node::Open("page-layout-properties", attributes), _) => page.shaded |= has_fill(attributes),
        (Node::Open(name, attributes), Some((_, (look, _)))) => {
            look.shaded |= has_fill(attributes);
            if name == "text-properties" {
                look.vanished = attributes.get("display").map(|display| display == "none");
                look.white = attributes.get("color").and_then(|color| is_white_hex(&color));
                look.tiny = attributes
                    .get("font-size")
                    .and_then(|size| size.strip_suffix("pt")?.parse().ok())
                    .map(|points: f32| points <= SPECK_POINTS);
            }
        }
        (Node::Close("style"), _) => styles.0.extend(current.take()),
        _ => {}
    });
}
