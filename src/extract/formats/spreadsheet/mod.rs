//! XLSX, XLS and ODS: a line for each row, with its cells' text and formulas.

pub(super) mod ods;

use std::collections::BTreeMap;
use std::io::Cursor;

use calamine::{Data, DataRef, Range, Reader, Xls, Xlsx};

use crate::Unreadable;
use crate::extract::Extracted;
use crate::extract::sheet::Sheet;
use crate::input::check_size;

/// One sheet's cells by row and column, each counted from 0.
#[derive(Default)]
struct Cells {
    values: BTreeMap<(u32, u32), String>,
    formulas: BTreeMap<(u32, u32), String>,
}

/// The sheets that have been read so far. One shared string can fill any number of cells, so the size limit is checked
/// as each cell is read.
#[derive(Default)]
struct Book {
    extracted: Extracted,
    bytes: u64,
}

fn damaged(error: impl ToString) -> Unreadable {
    let problem = error.to_string();
    if problem.contains("password") { Unreadable::Password } else { Unreadable::Damaged(problem) }
}

/// Reads cell by cell, because a dense range with two cells in opposite corners would exhaust the memory.
pub(super) fn read_xlsx(bytes: &[u8]) -> Result<Extracted, Unreadable> {
    let (mut workbook, mut book) = (Xlsx::new(Cursor::new(bytes)).map_err(damaged)?, Book::default());
    for name in workbook.sheet_names() {
        let mut cells = Cells::default();
        // A chart has a sheet of its own, without cells.
        let mut reader = match workbook.worksheet_cells_reader(&name) {
            Err(calamine::XlsxError::NotAWorksheet(_)) => continue,
            reader => reader.map_err(damaged)?,
        };
        while let Some(cell) = reader.next_cell().map_err(damaged)? {
            if *cell.get_value() != DataRef::Empty {
                cells.values.insert(cell.get_position(), book.count(display_value(&cell.get_value().clone().into()))?);
            }
        }
        drop(reader);
        let mut reader = workbook.worksheet_cells_reader(&name).map_err(damaged)?;
        while let Some(cell) = reader.next_formula().map_err(damaged)? {
            if !cell.get_value().is_empty() {
                cells.formulas.insert(cell.get_position(), book.count(cell.get_value().clone())?);
            }
        }
        book.add(name, cells);
    }
    Ok(book.extracted)
}

pub(super) fn read_xls(bytes: &[u8]) -> Result<Extracted, Unreadable> {
    let (mut workbook, mut book) = (Xls::new(Cursor::new(bytes)).map_err(damaged)?, Book::default());
    for name in workbook.sheet_names() {
        let mut cells = Cells::default();
        for (place, value) in used_cells(&workbook.worksheet_range(&name).map_err(damaged)?) {
            cells.values.insert(place, book.count(display_value(value))?);
        }
        for (place, formula) in used_cells(&workbook.worksheet_formula(&name).map_err(damaged)?) {
            cells.formulas.insert(place, book.count(formula.clone())?);
        }
        book.add(name, cells);
    }
    Ok(book.extracted)
}

fn used_cells<T: calamine::CellType>(range: &Range<T>) -> impl Iterator<Item = ((u32, u32), &T)> {
    let (top, left) = range.start().unwrap_or_default();
    range.used_cells().map(move |(row, column, value)| ((top + row as u32, left + column as u32), value))
}

fn display_value(value: &Data) -> String {
    match value {
        Data::DateTime(time) if time.is_datetime() => {
            let (year, month, day, hour, minute, ..) = time.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}")
        }
        _ => value.to_string().replace("\r\n", "\n"),
    }
}

impl Book {
    /// Counts a cell's text towards the size limit, and returns it.
    fn count(&mut self, text: String) -> Result<String, Unreadable> {
        self.bytes += text.len() as u64 + 1;
        check_size(self.bytes).map(|()| text)
    }

    /// Adds a sheet. A formula is the student's own work, so the text has the formula in place of its result.
    fn add(&mut self, name: String, Cells { values, formulas }: Cells) {
        let mut written: BTreeMap<_, _> = values.iter().map(|(place, value)| (place, ("", value))).collect();
        written.extend(formulas.iter().map(|(place, formula)| (place, ("=", formula))));
        let text = &mut self.extracted.text;
        let mut last_row = None;
        for (&(row, _), (sign, content)) in written {
            if let Some(last) = last_row {
                text.push(if last == row { '\t' } else { '\n' });
            }
            text.extend([sign, content]);
            last_row = Some(row);
        }
        if last_row.is_some() {
            text.push_str("\n\n");
        }

        let mut sheet = Sheet { name, ..Sheet::default() };
        values.into_iter().for_each(|((row, column), value)| sheet.push(row.saturating_add(1), column as usize, value));
        if !sheet.rows.is_empty() {
            self.extracted.sheets.push(sheet);
        }
    }
}
