//! Word documents (ECMA-376, WordprocessingML), including the single-file XML forms of Word 2003 and later.

mod formatting;

use rustc_hash::FxHashMap;

use formatting::{Formatter, read_styles};

use super::appearance::{Appearance, Styles};
use super::package::{Package, Relation, square_points};
use super::writer::{BODY_POINTS, TextWriter};
use super::xml::{self, Attributes, Node};
use crate::Unreadable;
use crate::extract::{Extracted, Extractor};

/// Elements whose content is not read. Up to `rt` they are tracked deletions, former formatting, a second copy of each
/// drawing and pronunciation guides. The rest are parts that a single-file document holds beside its body.
const SKIPPED: &[&str] = &[
    "del", "moveFrom", "rPrChange", "pPrChange", "tcPrChange", "Fallback", "rt", "hdr", "ftr", "comments", "styles",
    "numbering", "lists", "glossaryDocument", "theme", "chartSpace", "settings",
];
/// A drawing behind the text, as on a cover page, is assumed to extend over this many paragraphs.
const BACKDROP_PARAGRAPHS: usize = 25;

/// `inner` reads the documents that this one embeds.
pub(super) fn read(package: &mut Package, main: &str, inner: &Extractor) -> Result<Extracted, Unreadable> {
    let relations = package.relations(main)?;
    let mut related = |kind: &str| {
        let relation = relations.iter().find(|relation| relation.kind == kind);
        package.optional(&relation.map_or_else(|| format!("word/{kind}.xml"), |relation| relation.part.clone()))
    };
    let styles = read_styles(&related("styles")?.unwrap_or_default(), &[]);
    let notes = [related("footnotes")?, related("endnotes")?];
    let body = package.required(main)?;
    let mut reader = DocxReader::new(styles, Some(Parts { package, relations, inner }));
    [body].into_iter().chain(notes.into_iter().flatten()).for_each(|part| reader.read(&part));
    Ok(reader.writer.finish())
}

pub(super) fn read_flat(xml: &str) -> Extracted {
    let mut reader = DocxReader::new(read_styles(xml, &["body"]), None);
    reader.read(xml);
    reader.writer.finish()
}

/// Access to the package's other parts, by their relationship ids.
struct Parts<'a, 'p> {
    package: &'a mut Package<'p>,
    relations: Vec<Relation>,
    inner: &'a Extractor,
}

impl Parts<'_, '_> {
    fn name(&self, id: Option<String>) -> Option<String> {
        self.relations.iter().find(|relation| Some(&relation.id) == id.as_ref()).map(|relation| relation.part.clone())
    }

    fn picture(&mut self, id: Option<String>) -> Vec<u8> {
        self.name(id).map_or(Vec::new(), |part| self.package.picture(&part))
    }

    fn embedded(&mut self, id: Option<String>) -> Option<Extracted> {
        let part = self.name(id)?;
        self.inner.read(&part, self.package.bytes(&part).ok()??).ok()
    }
}

#[derive(Default)]
struct DocxReader<'a, 'p> {
    styles: Styles,
    parts: Option<Parts<'a, 'p>>,
    writer: TextWriter,
    formatter: Formatter,
    /// The number of each note, keyed by whether it is an endnote and by its id.
    note_numbers: FxHashMap<(bool, Option<String>), usize>,
    /// The number of the note being read.
    note: Option<usize>,
    appearance: Appearance,
    /// The formatting of each table, cell, paragraph and run around this one.
    outer: Vec<Appearance>,
    in_text: bool,
    /// Run formatting inside paragraph properties applies to the paragraph mark, not to the text.
    in_paragraph_properties: bool,
    is_drop_cap: bool,
    /// In Word 2003 XML, the depth of `annotation` elements inside a comment, counting the comment itself.
    comment_depth: usize,
    /// How many more paragraphs may have a drawing behind them.
    backdrop_paragraphs: usize,
    /// The area of the drawing being read, in square points.
    drawing_area: f32,
}

impl<'a, 'p> DocxReader<'a, 'p> {
    fn new(styles: Styles, parts: Option<Parts<'a, 'p>>) -> Self {
        Self { styles, parts, ..Self::default() }
    }

    fn read(&mut self, xml: &str) {
        if let Err(problem) = xml::walk(xml, SKIPPED, |node| self.visit(node)) {
            self.writer.missing = Some(problem);
        }
    }

    fn is_hidden(&self) -> bool {
        Appearance { shaded: self.appearance.shaded || self.backdrop_paragraphs > 0, ..self.appearance }.is_hidden()
    }

    fn visit(&mut self, node: Node) {
        self.writer.is_quoting = self.appearance.quoted;
        match node {
            Node::Open("annotation", attributes)
                if self.comment_depth > 0 || attributes.get("type").as_deref() == Some("Word.Comment") =>
            {
                self.comment_depth += 1
            }
            Node::Close("annotation") => self.comment_depth = self.comment_depth.saturating_sub(1),
            _ if self.comment_depth > 0 => {}
            Node::Text(text) if self.in_text && !(self.appearance.is_form_marker && self.is_hidden()) => {
                self.writer.text(text, self.is_hidden())
            }
            Node::Text(_) => {}
            Node::Open(name, attributes) => self.open(name, attributes),
            Node::Close(name) => self.close(name),
        }
    }

    fn close(&mut self, name: &str) {
        match name {
            "t" => self.in_text = false,
            "pPr" => self.in_paragraph_properties = false,
            "p" if !std::mem::take(&mut self.is_drop_cap) => {
                self.backdrop_paragraphs = self.backdrop_paragraphs.saturating_sub(1);
                self.writer.end_paragraph();
            }
            "txbxContent" | "footnote" | "endnote" => self.writer.end_note(),
            _ => self.formatter.close(name),
        }
        if matches!(name, "tbl" | "tc" | "p" | "r" | "txbxContent" | "footnote" | "endnote") {
            self.appearance = self.outer.pop().unwrap_or_default();
        }
    }

    /// Starts a note or a text box, which does not inherit the formatting of the run that anchors it.
    fn start_note(&mut self) {
        let inside = Appearance { shaded: self.appearance.shaded, ..Appearance::default() };
        self.outer.push(std::mem::replace(&mut self.appearance, inside));
        self.writer.start_note();
    }

    fn open(&mut self, name: &str, attributes: Attributes) {
        match name {
            "tbl" | "tc" | "p" | "r" => self.outer.push(self.appearance),
            "txbxContent" => self.start_note(),
            "t" => self.in_text = true,
            "pPr" => self.in_paragraph_properties = true,
            "framePr" => self.is_drop_cap = attributes.get("dropCap").is_some_and(|kind| kind != "none"),
            "tblStyle" => self.appearance.shaded |= self.styles.get(attributes.get("val")).shaded,
            "pStyle" => self.appearance = self.styles.get(attributes.get("val")).over(self.appearance),
            "shd" => self.formatter.open(&mut self.appearance, name, attributes),
            _ if self.in_paragraph_properties => {}
            "rStyle" => self.appearance = self.styles.get(attributes.get("val")).over(self.appearance),
            "footnoteReference" | "endnoteReference" => {
                let (key, next) = ((name == "endnoteReference", attributes.get("id")), self.note_numbers.len() + 1);
                let number = *self.note_numbers.entry(key).or_insert(next);
                self.writer.note_number(number);
            }
            "footnote" | "endnote" => {
                self.note = self.note_numbers.get(&(name == "endnote", attributes.get("id"))).copied();
                self.start_note();
            }
            "footnoteRef" | "endnoteRef" => self.note.into_iter().for_each(|number| self.writer.note_number(number)),
            "tab" | "ptab" => self.writer.character('\t', false),
            "br" | "cr" => self.writer.character('\n', false),
            "noBreakHyphen" => self.writer.character('-', self.is_hidden()),
            "altChunk" => match self.parts.as_mut().and_then(|parts| parts.embedded(attributes.get("id"))) {
                Some(embedded) => self.writer.embed(embedded),
                None => self.writer.missing = Some("it embeds another document, which could not be read".into()),
            },
            _ => self.open_drawing(name, attributes),
        }
    }

    fn open_drawing(&mut self, name: &str, attributes: Attributes) {
        match name {
            "anchor" if matches!(attributes.get("behindDoc").as_deref(), Some("1" | "true")) => {
                self.backdrop_paragraphs = BACKDROP_PARAGRAPHS
            }
            "extent" => self.drawing_area = square_points(attributes),
            "shape" => self.drawing_area = vml_shape_area(&attributes.get("style").unwrap_or_default()),
            "blip" | "imagedata" => {
                let id = attributes.get("embed").or(attributes.get("id"));
                let file = || self.parts.as_mut().map_or(Vec::new(), |parts| parts.picture(id));
                self.writer.picture(self.drawing_area, BODY_POINTS, file);
            }
            _ => {}
        }
        self.formatter.open(&mut self.appearance, name, attributes);
    }
}

/// The area of a VML shape in square points, from a style such as `width:400pt;height:300pt`.
fn vml_shape_area(style: &str) -> f32 {
    let side =
        |name: &str| style.split(';').find_map(|rule| xml::points(rule.trim().strip_prefix(name)?)).unwrap_or(0.0);
    side("width:") * side("height:")
}
