//! PowerPoint presentations (ECMA-376, PresentationML): slides, diagrams and speaker's notes.

use super::package::{Package, square_points};
use super::writer::TextWriter;
use super::xml::{self, Node};
use crate::Unreadable;
use crate::extract::Extracted;

pub(super) fn read(package: &mut Package, main: &str) -> Result<Extracted, Unreadable> {
    let (relations, mut slides) = (package.relations(main)?, Vec::new());
    let note_slide = |node: Node| {
        if let Node::Open("sldId", attributes) = node {
            slides.extend(attributes.all("id").find_map(|id| relations.iter().find(|relation| relation.id == id)));
        }
    };
    xml::walk(&package.required(main)?, &[], note_slide).map_err(Unreadable::Damaged)?;
    if slides.is_empty() {
        slides.extend(relations.iter().filter(|relation| relation.kind == "slide"));
    }

    let mut writer = TextWriter::default();
    for slide in slides {
        writer.start_page();
        let links = package.relations(&slide.part)?;
        let extras = links.iter().filter(|relation| matches!(&*relation.kind, "diagramData" | "notesSlide"));
        for part in [slide.part.clone()].into_iter().chain(extras.map(|relation| relation.part.clone())) {
            let xml = package.optional(&part)?.ok_or(format!("{part} is missing"));
            let file_of = |id: &str| {
                links.iter().find(|link| link.id == id).map_or(Vec::new(), |link| package.picture(&link.part))
            };
            let read = xml.and_then(|xml| read_shapes(&xml, &mut writer, file_of));
            writer.missing = read.err().or(writer.missing.take());
        }
    }
    Ok(writer.finish())
}

fn read_shapes(xml: &str, writer: &mut TextWriter, mut file_of: impl FnMut(&str) -> Vec<u8>) -> Result<(), String> {
    /// The font size used to compare a picture's area with text. It is large, because text on slides is large and
    /// sparse.
    const SLIDE_POINTS: f32 = 40.0;
    /// The area in square points of a picture that takes its size from the layout: about half a slide.
    const DEFAULT_AREA: f32 = 200_000.0;
    let (mut in_text, mut is_header_or_footer) = (false, false);
    let (mut picture, mut area) = (None, DEFAULT_AREA);
    xml::walk(xml, &["Fallback"], |node| match node {
        Node::Open("ph", attributes) => {
            is_header_or_footer = matches!(attributes.get("type").as_deref(), Some("sldNum" | "ftr" | "hdr" | "dt"))
        }
        Node::Open("pic", _) => (picture, area) = (None, DEFAULT_AREA),
        Node::Open("blip", attributes) => picture = attributes.get("embed"),
        Node::Open("ext", attributes) if attributes.get("cx").is_some() => area = square_points(attributes),
        Node::Close("pic") => writer.picture(area, SLIDE_POINTS, || file_of(&picture.take().unwrap_or_default())),
        Node::Close("sp") => is_header_or_footer = false,
        Node::Open("t", _) => in_text = !is_header_or_footer,
        Node::Close("t") => in_text = false,
        Node::Text(text) if in_text => writer.text(text, false),
        Node::Open("br", _) => writer.character('\n', false),
        Node::Close("p") => writer.end_paragraph(),
        _ => {}
    })
}
