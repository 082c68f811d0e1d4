//! OpenDocument files (ODF 1.3).

use rustc_hash::FxHashSet;

use super::appearance::{Appearance, MAX_TINY_POINTS, Styles, is_white_hex};
use super::package::Package;
use super::writer::{BODY_POINTS, TextWriter};
use super::xml::{self, Attributes, Node};
use crate::Unreadable;
use crate::extract::Extracted;

/// Elements whose content is not read. `title` and `desc` are a picture's alternative text, and those after them
/// precede the body of a single-file document.
const SKIPPED: &[&str] = &[
    "tracked-changes", "annotation", "note-citation", "page-number", "ruby-text", "binary-data", "scripts",
    "automatic-styles", "table-of-content-source", "forms", "title", "desc", "meta", "settings", "styles",
    "master-styles",
];

/// The named styles, and the page's background.
#[derive(Default)]
struct Formatting {
    styles: Styles,
    page: Appearance,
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
    let (mut writer, mut appearances, mut open_paragraphs) = (TextWriter::default(), vec![formatting.page], 0usize);
    // A frame may hold its picture in several formats, and the first is enough.
    let mut frame_area = None;
    let (deletions, mut is_deleted) = (deletions(content), false);
    let walked = xml::walk(content, SKIPPED, |node| {
        let appearance = appearances.last().copied().unwrap_or_default();
        writer.is_quoting = appearance.quoted;
        match node {
            Node::Text(text) if open_paragraphs > 0 && !is_deleted => {
                writer.text(&text.replace(['\n', '\r'], " "), appearance.is_hidden())
            }
            Node::Text(_) => {}
            Node::Open(name, attributes) => {
                appearances.push(appearance_inside(name, attributes, appearance, &formatting.styles));
                match name {
                    "p" | "h" => open_paragraphs += 1,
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
                appearances.pop();
                match name {
                    "p" | "h" => {
                        open_paragraphs = open_paragraphs.saturating_sub(1);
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

/// The ids of tracked deletions. A single-file document leaves the deleted text in place, between two marks.
fn deletions(content: &str) -> FxHashSet<String> {
    let (mut ids, mut region) = (FxHashSet::default(), None);
    if content.contains(":deletion") {
        // Ignore errors here, since reading the body reports them.
        let _ = xml::walk(content, &["p"], |node| match node {
            Node::Open("changed-region", attributes) => region = attributes.get("id"),
            Node::Open("deletion", _) => ids.extend(region.take()),
            _ => {}
        });
    }
    ids
}

fn appearance_inside(name: &str, attributes: Attributes, outer: Appearance, styles: &Styles) -> Appearance {
    // What lies behind a shape or a slide is not known, so white text there may well show.
    let outer = if matches!(name, "frame" | "custom-shape" | "page") {
        Appearance { shaded: true, ..Appearance::default() }
    } else {
        outer
    };
    let appearance = styles.get(attributes.get("style-name")).over(outer);
    let has = |attribute, value| attributes.get(attribute).as_deref() == Some(value);
    // A section's condition is not evaluated here, but LibreOffice saves its result.
    let is_hidden =
        name == "section" && (has("display", "none") || has("display", "condition") && has("is-hidden", "true"));
    Appearance { hidden: if is_hidden { Some(true) } else { appearance.hidden }, ..appearance }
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
    // Ignore errors: if the styles are broken, the text can still be read without them.
    let _ = xml::walk(xml, &["body"], |node| match (node, &mut current) {
        (Node::Open("style", attributes), _) => {
            current =
                attributes.get("name").map(|name| (name, (Appearance::default(), attributes.get("parent-style-name"))))
        }
        (Node::Open("page-layout-properties", attributes), _) => page.shaded |= has_fill(attributes),
        (Node::Open(name, attributes), Some((_, (appearance, _)))) => {
            appearance.shaded |= has_fill(attributes);
            if name == "text-properties" {
                appearance.hidden = attributes.get("display").map(|display| display == "none");
                appearance.white = attributes.get("color").and_then(|color| is_white_hex(&color));
                appearance.tiny = attributes
                    .get("font-size")
                    .and_then(|size| size.strip_suffix("pt")?.parse().ok())
                    .map(|points: f32| points <= MAX_TINY_POINTS);
            }
        }
        (Node::Close("style"), _) => styles.0.extend(current.take()),
        _ => {}
    });
}
