//! PowerPoint presentations (ECMA-376, PresentationML): slides, diagrams and speaker's notes.

use super::package::Package;
use super::writer::Writer;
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

    let mut writer = Writer::default();
    for slide in slides {
        writer.start_page();
        let extras = package
            .relations(&slide.part)?
            .into_iter()
            .filter(|relation| matches!(&*relation.kind, "diagramData" | "notesSlide"));
        for part in [slide.part.clone()].into_iter().chain(extras.map(|relation| relation.part)) {
            let read = package
                .optional(&part)?
                .ok_or(format!("{part} is missing"))
                .and_then(|xml| read_shapes(&xml, &mut writer));
            writer.missing = read.err().or(writer.missing.take());
        }
    }
    Ok(writer.finish())
}

fn read_shapes(xml: &str, writer: &mut Writer) -> Result<(), String> {
    let (mut in_text, mut is_furniture) = (false, false);
    xml::walk(xml, &["Fallback"], |node| match node {
        Node::Open("ph", attributes) => {
            is_furniture = matches!(attributes.get("type").as_deref(), Some("sldNum" | "ftr" | "hdr" | "dt"))
        }
        Node::Close("sp") => is_furniture = false,
        Node::Open("t", _) => in_text = !is_furniture,
        Node::Close("t") => in_text = false,
        Node::Text(text) if in_text => writer.text(text, false),
        Node::Open("br", _) => writer.character('\n', false),
        Node::Close("p") => writer.end_paragraph(),
        _ => {}
    })
}
