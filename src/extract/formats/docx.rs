//! Word documents (ECMA-376, WordprocessingML).

use rustc_hash::FxHashMap;

use super::look::{Look, SPECK_POINTS, Styles, is_quotation_style, is_white_hex};
use super::package::Package;
use super::writer::Writer;
use super::xml::{self, Attributes, Node};
use crate::Unreadable;
use crate::extract::Extracted;

/// Tracked deletions and old formatting, a second copy of each drawing, and pronunciation guides.
const SKIPPED: [&str; 7] = ["del", "moveFrom", "rPrChange", "pPrChange", "tcPrChange", "Fallback", "rt"];

pub(super) fn read(package: &mut Package, main: &str) -> Result<Extracted, Unreadable> {
    let relations = package.relations(main)?;
    let mut related = |kind: &str| {
        let relation = relations.iter().find(|relation| relation.kind == kind);
        package.optional(&relation.map_or_else(|| format!("word/{kind}.xml"), |relation| relation.part.clone()))
    };
    let styles = read_styles(&related("styles")?.unwrap_or_default());
    let notes = [related("footnotes")?, related("endnotes")?];
    let (mut writer, mut numbers) = (Writer::default(), FxHashMap::default());
    for part in [package.required(main)?].into_iter().chain(notes.into_iter().flatten()) {
        let mut reader = Reader {
            styles: &styles,
            writer: &mut writer,
            numbers: &mut numbers,
            note: None,
            look: Look::default(),
            outer: Vec::new(),
            in_text: false,
            in_paragraph_properties: false,
            is_drop_cap: false,
        };
        if let Err(problem) = xml::walk(&part, &SKIPPED, |node| reader.visit(node)) {
            writer.missing = Some(problem);
        }
    }
    Ok(writer.finish())
}

fn read_styles(xml: &str) -> Styles {
    let (mut styles, mut current) = (Styles::default(), None);
    // Broken styles lose formatting, not text.
    let _ = xml::walk(xml, &SKIPPED, |node| match (node, &mut current) {
        (Node::Open("style", attributes), _) => {
            current = attributes.get("styleId").map(|id| (id, (Look::default(), None)))
        }
        (Node::Open("basedOn", attributes), Some((_, (_, parent)))) => *parent = attributes.get("val"),
        (Node::Open("name", attributes), Some((_, (look, _)))) => {
            look.quoted = attributes.get("val").is_some_and(|name| is_quotation_style(&name))
        }
        (Node::Open(name, attributes), Some((_, (look, _)))) => apply(look, name, attributes),
        (Node::Close("style"), _) => styles.0.extend(current.take()),
        _ => {}
    });
    styles
}

/// Applies one formatting element.
fn apply(look: &mut Look, name: &str, attributes: Attributes) {
    let value = || attributes.get("val").unwrap_or_default();
    let is_tinted = |attribute| attributes.get(attribute).and_then(|color| is_white_hex(&color)) == Some(false);
    match name {
        "vanish" => look.vanished = Some(!matches!(value().as_str(), "0" | "false" | "off")),
        "color" => look.white = Some(is_white_hex(&value()) == Some(true)),
        "sz" => look.tiny = Some(value().parse().is_ok_and(|half_points: f32| half_points <= 2.0 * SPECK_POINTS)),
        "shd" => look.shaded |= is_tinted("fill") || value() == "solid" && is_tinted("color"),
        "highlight" => look.shaded |= !matches!(value().as_str(), "none" | "white"),
        "background" => look.shaded |= is_tinted("color"),
        _ => {}
    }
}

struct Reader<'a> {
    styles: &'a Styles,
    writer: &'a mut Writer,
    /// The number of each note, by whether it is an endnote and its id.
    numbers: &'a mut FxHashMap<(bool, Option<String>), usize>,
    /// The number of the note being read.
    note: Option<usize>,
    look: Look,
    /// The formatting of each table, cell, paragraph and run around this one.
    outer: Vec<Look>,
    in_text: bool,
    /// Run formatting there is the paragraph mark's, not the text's.
    in_paragraph_properties: bool,
    is_drop_cap: bool,
}

impl Reader<'_> {
    fn visit(&mut self, node: Node) {
        self.writer.is_quoting = self.look.quoted;
        match node {
            Node::Text(text) if self.in_text => self.writer.text(text, self.look.is_hidden()),
            Node::Text(_) => {}
            Node::Open(name, attributes) => self.open(name, attributes),
            Node::Close(name) => {
                match name {
                    "t" => self.in_text = false,
                    "pPr" => self.in_paragraph_properties = false,
                    "p" if !std::mem::take(&mut self.is_drop_cap) => self.writer.end_paragraph(),
                    "txbxContent" => self.writer.end_note(),
                    _ => {}
                }
                if matches!(name, "tbl" | "tc" | "p" | "r" | "txbxContent") {
                    self.look = self.outer.pop().unwrap_or_default();
                }
            }
        }
    }

    fn open(&mut self, name: &str, attributes: Attributes) {
        match name {
            "tbl" | "tc" | "p" | "r" => self.outer.push(self.look),
            "txbxContent" => {
                // The formatting of the run that anchors a box does not reach into it.
                let inside = Look { shaded: self.look.shaded, ..Look::default() };
                self.outer.push(std::mem::replace(&mut self.look, inside));
                self.writer.start_note();
            }
            // A shape's fill, which comes before its text.
            "solidFill" | "gradFill" | "blipFill" | "fillRef" => self.look.shaded = true,
            "shape" | "rect" | "roundrect" => self.look.shaded |= attributes.get("fillcolor").is_some(),
            "t" => self.in_text = true,
            "pPr" => self.in_paragraph_properties = true,
            "framePr" => self.is_drop_cap = attributes.get("dropCap").is_some_and(|kind| kind != "none"),
            "tblStyle" => self.look.shaded |= self.styles.get(attributes.get("val")).shaded,
            "pStyle" => self.look = self.styles.get(attributes.get("val")).over(self.look),
            "shd" => apply(&mut self.look, name, attributes),
            _ if self.in_paragraph_properties => {}
            "rStyle" => self.look = self.styles.get(attributes.get("val")).over(self.look),
            "footnoteReference" | "endnoteReference" => {
                let number = self.numbers.len() + 1;
                self.writer.note_number(
                    *self.numbers.entry((name == "endnoteReference", attributes.get("id"))).or_insert(number),
                );
            }
            "footnote" | "endnote" => self.note = self.numbers.get(&(name == "endnote", attributes.get("id"))).copied(),
            "footnoteRef" | "endnoteRef" => self.note.into_iter().for_each(|number| self.writer.note_number(number)),
            "tab" | "ptab" => self.writer.character('\t', false),
            "br" | "cr" => self.writer.character('\n', false),
            "noBreakHyphen" => self.writer.character('-', self.look.is_hidden()),
            "altChunk" => self.writer.missing = Some("it embeds another document, which was not read".into()),
            _ => apply(&mut self.look, name, attributes),
        }
    }
}
