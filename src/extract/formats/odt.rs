//! OpenDocument files (ODF 1.3).

use super::look::{Look, SPECK_POINTS, Styles, is_white_hex};
use super::package::Package;
use super::writer::Writer;
use super::xml::{self, Node};
use crate::Unreadable;
use crate::extract::Extracted;

/// The last two are a picture's alternative text.
const SKIPPED: [&str; 12] = [
    "tracked-changes", "annotation", "note-citation", "page-number", "ruby-text", "binary-data", "scripts",
    "automatic-styles", "table-of-content-source", "forms", "title", "desc",
];

pub(super) fn read(package: &mut Package) -> Result<Extracted, Unreadable> {
    if package.optional("META-INF/manifest.xml")?.is_some_and(|manifest| manifest.contains(":encryption-data")) {
        return Err(Unreadable::Password);
    }
    let (content, mut styles) = (package.required("content.xml")?, Styles::default());
    read_styles(&package.optional("styles.xml")?.unwrap_or_default(), &mut styles);
    read_styles(&content, &mut styles);

    let (mut writer, mut looks, mut paragraphs) = (Writer::default(), vec![Look::default()], 0usize);
    let walked = xml::walk(&content, &SKIPPED, |node| {
        let look = looks.last().copied().unwrap_or_default();
        writer.is_quoting = look.quoted;
        match node {
            Node::Text(text) if paragraphs > 0 => writer.text(&text.replace(['\n', '\r'], " "), look.is_hidden()),
            Node::Text(_) => {}
            Node::Open(name, attributes) => {
                // What lies behind a shape or a slide is not known, so white text there may well show.
                let shaded = matches!(name, "frame" | "custom-shape" | "page");
                looks.push(styles.get(attributes.get("style-name")).over(if shaded {
                    Look { shaded, ..Look::default() }
                } else {
                    look
                }));
                match name {
                    "p" | "h" => paragraphs += 1,
                    "s" => writer.character(' ', false),
                    "tab" => writer.character('\t', false),
                    "line-break" => writer.character('\n', false),
                    "frame" | "custom-shape" => writer.start_note(),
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
    Ok(writer.finish())
}

fn read_styles(xml: &str, styles: &mut Styles) {
    let mut current = None;
    // Broken styles lose formatting, not text.
    let _ = xml::walk(xml, &["body"], |node| match (node, &mut current) {
        (Node::Open("style", attributes), _) => {
            current = attributes.get("name").map(|name| (name, (Look::default(), attributes.get("parent-style-name"))))
        }
        (Node::Open(name, attributes), Some((_, (look, _)))) => {
            let is_white = |attribute| attributes.get(attribute).and_then(|color| is_white_hex(&color));
            look.shaded |= is_white("background-color") == Some(false)
                || attributes.get("fill").is_some_and(|fill| fill != "none");
            if name == "text-properties" {
                look.vanished = attributes.get("display").map(|display| display == "none");
                look.white = is_white("color");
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
