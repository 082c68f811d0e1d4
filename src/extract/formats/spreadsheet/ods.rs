//! OpenDocument spreadsheets, cell by cell. Empty rows and cells are only counted, however often they are repeated.

use super::{Book, Cells};
use crate::Unreadable;
use crate::extract::Extracted;
use crate::extract::formats::xml::{self, Attributes, Node};

/// Comments, and drawings that are anchored to a cell or a sheet.
const SKIPPED: [&str; 5] = ["annotation", "shapes", "frame", "custom-shape", "tracked-changes"];
/// How many cells repeats may add to a workbook. A filled column of a million rows would otherwise cost 100 MB for a few
/// bytes.
const MAX_REPEATED_CELLS: u64 = 1_000_000;
const MAX_SPACES: u32 = 100;

#[derive(Default)]
struct Cell {
    repeats: u32,
    /// The value that an attribute gives, such as a number without its formatting.
    value: Option<String>,
    paragraphs: Vec<String>,
    formula: Option<String>,
}

#[derive(Default)]
struct OdsReader {
    book: Book,
    name: String,
    cells: Cells,
    row: u32,
    row_repeats: u32,
    column: u32,
    cell: Option<Cell>,
    is_in_paragraph: bool,
    repeated_cells: u64,
    /// Whether some repeats were left out.
    is_cut: bool,
}

pub(in crate::extract::formats) fn read(content: &str) -> Result<Extracted, Unreadable> {
    let (mut reader, mut result) = (OdsReader::default(), Ok(()));
    let walked = xml::walk(content, &SKIPPED, |node| {
        if result.is_ok() {
            result = reader.visit(node);
        }
    });
    result.and(walked.map_err(Unreadable::Damaged))?;
    if reader.is_cut {
        reader
            .book
            .extracted
            .note_missing("it repeats cells over a million times, so later repeated cells were read only once".into());
    }
    Ok(reader.book.extracted)
}

fn count(attributes: Attributes, name: &str) -> u32 {
    let number = attributes.get(name).and_then(|count| count.parse::<u64>().ok());
    number.map_or(1, |count| count.clamp(1, u32::MAX.into()) as u32)
}

/// The value of an attribute that may hold any text.
fn text_of(attributes: Attributes, name: &str) -> Option<String> {
    let raw = attributes.get(name)?;
    Some(quick_xml::escape::unescape(&raw).map_or_else(|_| raw.clone(), Into::into))
}

fn value_of(attributes: Attributes) -> Option<String> {
    let number = attributes.get("value").and_then(|number| number.parse::<f64>().ok());
    let other = ["string-value", "date-value", "time-value", "boolean-value"].iter();
    let mut given =
        number.map(|number| number.to_string()).into_iter().chain(other.filter_map(|name| text_of(attributes, name)));
    given.find(|value| !value.is_empty())
}

/// OpenDocument writes `of:=SUM([.A1:.A9])` for `SUM(A1:A9)`.
fn plain_formula(formula: String) -> String {
    match formula.strip_prefix("of:=") {
        Some(formula) => formula.replace("[.", "").replace(":.", ":").replace(['[', ']'], "").replace(';', ","),
        None => formula,
    }
}

impl OdsReader {
    fn visit(&mut self, node: Node) -> Result<(), Unreadable> {
        match node {
            Node::Open("table", attributes) if self.cell.is_none() => {
                (self.name, self.row) = (text_of(attributes, "name").unwrap_or_default(), 0)
            }
            Node::Close("table") if self.cell.is_none() => {
                self.book.add(std::mem::take(&mut self.name), std::mem::take(&mut self.cells))
            }
            Node::Open("table-row", attributes) => {
                (self.row_repeats, self.column) = (count(attributes, "number-rows-repeated"), 0)
            }
            Node::Close("table-row") => self.row = self.row.saturating_add(self.row_repeats),
            Node::Open("table-cell" | "covered-table-cell", attributes) => {
                self.cell = Some(Cell {
                    repeats: count(attributes, "number-columns-repeated"),
                    value: value_of(attributes),
                    formula: text_of(attributes, "formula").map(plain_formula),
                    ..Cell::default()
                })
            }
            Node::Close("table-cell" | "covered-table-cell") => return self.end_cell(),
            Node::Open("p" | "h", _) => {
                self.is_in_paragraph = true;
                self.cell.iter_mut().for_each(|cell| cell.paragraphs.push(String::new()));
            }
            Node::Close("p" | "h") => self.is_in_paragraph = false,
            Node::Open("s", attributes) => self.write(&" ".repeat(count(attributes, "c").min(MAX_SPACES) as usize)),
            Node::Open("tab", _) => self.write("\t"),
            Node::Open("line-break", _) => self.write("\n"),
            Node::Text(text) => self.write(text),
            _ => {}
        }
        Ok(())
    }

    fn write(&mut self, text: &str) {
        let paragraph = self.cell.as_mut().and_then(|cell| cell.paragraphs.last_mut());
        if let Some(paragraph) = paragraph.filter(|_| self.is_in_paragraph) {
            paragraph.push_str(text);
        }
    }

    fn end_cell(&mut self) -> Result<(), Unreadable> {
        let Some(Cell { repeats, value, paragraphs, formula }) = self.cell.take() else { return Ok(()) };
        let (value, column) = (value.unwrap_or_else(|| paragraphs.join("\n")), self.column);
        self.column = column.saturating_add(repeats);
        if value.is_empty() && formula.is_none() {
            return Ok(());
        }
        let (mut rows, mut columns) = (self.row_repeats.max(1), repeats);
        // A long text costs as much as several cells.
        let cost_of_cell = 1 + (value.len() + formula.as_ref().map_or(0, String::len)) as u64 / 32;
        let cost = (u64::from(rows) * u64::from(columns) - 1).saturating_mul(cost_of_cell);
        if cost > MAX_REPEATED_CELLS - self.repeated_cells {
            (rows, columns, self.is_cut) = (1, 1, true);
        } else {
            self.repeated_cells += cost;
        }
        for (down, right) in (0..rows).flat_map(|down| (0..columns).map(move |right| (down, right))) {
            let place = (self.row.saturating_add(down), column.saturating_add(right));
            if !value.is_empty() {
                self.cells.values.insert(place, self.book.count(value.clone())?);
            }
            if let Some(formula) = &formula {
                self.cells.formulas.insert(place, self.book.count(formula.clone())?);
            }
        }
        Ok(())
    }
}
