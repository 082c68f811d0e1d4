//! Tables, from spreadsheets or from text.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::Unreadable;
use crate::input::{STANDARD_INPUT, extension, stem};

/// The number of columns in a spreadsheet. Any further columns may hold a data set's numbers, but not anyone's writing.
pub(crate) const MAX_COLUMNS: usize = 16_384;
const DELIMITERS: [u8; 4] = *b",;\t|";
/// How many rows are sampled to guess the delimiter.
const SAMPLE_ROWS: usize = 50;

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Sheet {
    pub name: String,
    /// The rows that are not blank.
    pub rows: Vec<SheetRow>,
    /// For JSON, the objects' keys. They serve as the headings, so there is no heading row.
    pub keys: Option<Vec<String>>,
    /// Whether it has text past [`MAX_COLUMNS`].
    pub is_too_wide: bool,
    /// Whether it is one JSON array, whose rows need not have lines of their own.
    #[serde(skip)]
    pub is_array: bool,
    /// The bytes that it was parsed from, unless it is a spreadsheet's.
    #[serde(skip)]
    pub file: Option<Vec<u8>>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct SheetRow {
    /// The row's number from 1, as a spreadsheet shows it.
    pub number: u32,
    /// In a text file, the line that it starts on, from 1.
    #[serde(skip)]
    pub line: u32,
    /// The cells that are not blank, in order, each with its column from 0.
    pub cells: Vec<(usize, String)>,
}

impl SheetRow {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.binary_search_by_key(&column, |(column, _)| *column).map_or("", |at| self.cells[at].1.trim())
    }
}

impl Sheet {
    /// Adds a cell. Cells must be added row by row, and from left to right.
    pub fn push(&mut self, row: u32, column: usize, text: String) {
        match self.rows.last_mut() {
            _ if text.trim().is_empty() => {}
            _ if column >= MAX_COLUMNS => self.is_too_wide |= text.trim().parse::<f64>().is_err(),
            Some(last) if last.number == row => last.cells.push((column, text)),
            _ => self.rows.push(SheetRow { number: row, line: row, cells: vec![(column, text)] }),
        }
    }
}

pub(crate) fn has_table_name(path: &str) -> bool {
    matches!(&*inner_extension(path), "csv" | "tsv" | "tab" | "jsonl" | "ndjson" | "xlsx" | "xlsm" | "xls" | "ods")
}

/// The extension that a compressed file has once it is expanded.
fn inner_extension(path: &str) -> String {
    match &*extension(path) {
        "gz" | "xz" | "bz2" => extension(stem(path)),
        other => other.into(),
    }
}

/// Parses a text as a table, or returns `None` if it is not one. Unless the file's extension is that of a table, the
/// content must leave no doubt.
pub(crate) fn from_text(path: &str, text: &str) -> Option<Result<Sheet, Unreadable>> {
    let extension = inner_extension(path);
    let is_table = has_table_name(path) || path == STANDARD_INPUT;
    if !is_table && !matches!(&*extension, "json" | "txt" | "dat" | "") {
        return None;
    }
    let is_json_lines = matches!(&*extension, "jsonl" | "ndjson");
    if is_json_lines || text.trim_start().starts_with(['{', '[']) {
        match from_json(text) {
            Ok(sheet) if sheet.rows.len() > 1 || is_table => return Some(Ok(sheet)),
            Err(cause) if is_json_lines || path == STANDARD_INPUT => {
                return Some(Err(cause));
            }
            _ => {}
        }
    }
    let declared = declared_delimiter(text);
    let (delimiter, text) = declared.unwrap_or_else(|| (guess_delimiter(text), text));
    let mut sheet = (is_table || is_regular(text, delimiter)).then(|| from_csv(text, delimiter))?;
    sheet.rows.iter_mut().for_each(|row| row.line += u32::from(declared.is_some()));
    Some(Ok(sheet))
}

/// Splits a short list, such as a list of teams, into rows of cells.
pub fn rows_of(text: &str) -> Vec<Vec<String>> {
    // The rows differ in length, so the delimiter cannot be guessed from their widths. Go by which one occurs.
    let delimiter = [b'\t', b';'].into_iter().find(|&delimiter| text.as_bytes().contains(&delimiter)).unwrap_or(b',');
    let (delimiter, text) = declared_delimiter(text).unwrap_or((delimiter, text));
    // People type a space before a quoted name, which CSV does not allow.
    let text = text.replace(&format!("{} \"", delimiter as char), &format!("{}\"", delimiter as char));
    let cells = |row: SheetRow| {
        let width = row.cells.last().map_or(0, |(column, _)| column + 1);
        (0..width).map(|column| row.cell(column).to_owned()).collect()
    };
    from_csv(&text, delimiter).rows.into_iter().map(cells).collect()
}

/// Excel obeys a first line such as `sep=;`, and does not show it.
fn declared_delimiter(text: &str) -> Option<(u8, &str)> {
    let (line, rest) = text.split_once(['\n', '\r'])?;
    let &[delimiter] = line.trim_matches('"').strip_prefix("sep=")?.as_bytes() else { return None };
    Some((delimiter, rest.strip_prefix('\n').unwrap_or(rest)))
}

fn records(text: &str, delimiter: u8) -> impl Iterator<Item = csv::StringRecord> {
    let reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(delimiter).from_reader(text.as_bytes());
    // With rows of any length and text that is valid, nothing can fail.
    reader.into_records().map_while(Result::ok)
}

fn widths(text: &str, delimiter: u8) -> Vec<usize> {
    records(text, delimiter).take(SAMPLE_ROWS).map(|record| record.len()).collect()
}

/// Picks the delimiter that gives the largest share of rows the same width. Splitting at commas that are only part of
/// the answers would give each row a different width.
fn guess_delimiter(text: &str) -> u8 {
    let agreement = |delimiter: &u8| {
        let widths = widths(text, *delimiter);
        let rows_of = |width: usize| widths.iter().filter(|&&other| other == width).count();
        // The right width is that of the heading row, which is among the first rows since at most a title precedes it.
        let best = widths.iter().take(3).filter(|&&width| width > 1).map(|&width| (rows_of(width), width)).max();
        best.map(|(rows, width)| (1000 * rows / widths.len(), width))
    };
    DELIMITERS.into_iter().rev().max_by_key(agreement).unwrap_or(b',')
}

fn is_regular(text: &str, delimiter: u8) -> bool {
    let widths = widths(text, delimiter);
    let starts_with_headings =
        records(text, delimiter).next().is_some_and(|first| first.iter().any(|cell| cell.len() <= 20));
    widths.len() > 2 && widths[0] > 1 && widths.iter().all(|&width| width == widths[0]) && starts_with_headings
}

fn from_csv(text: &str, delimiter: u8) -> Sheet {
    let (mut sheet, mut number) = (Sheet::default(), 0);
    // Normalising the line ends makes answers the same however the file was saved, and makes blank lines easy to count.
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    for record in records(&text, delimiter) {
        let (start, line) = record.position().map_or((0, 1), |position| (position.byte() as usize, position.line()));
        let blank_lines = text.as_bytes()[start..].iter().take_while(|&&byte| byte == b'\n').count();
        number += 1 + blank_lines as u32;
        record.iter().enumerate().for_each(|(column, cell)| sheet.push(number, column, cell.into()));
        if let Some(row) = sheet.rows.last_mut().filter(|row| row.number == number) {
            row.line = line as u32 + blank_lines as u32;
        }
    }
    sheet
}

/// Parses JSON Lines or one array of objects. A row's number is its line in JSON Lines, and its position in an array.
fn from_json(text: &str) -> Result<Sheet, Unreadable> {
    let (mut sheet, mut columns) = (Sheet::default(), FxHashMap::default());
    let mut add = |number: u32, value: Value| {
        let mut cells = Vec::new();
        flatten(String::new(), value, &mut |key, text| {
            let next = columns.len();
            cells.push((*columns.entry(key).or_insert(next), text));
        });
        cells.sort();
        cells.into_iter().for_each(|(column, text)| sheet.push(number, column, text));
    };
    let array = serde_json::from_str::<Vec<Value>>(text);
    let is_array = array.is_ok();
    if let Ok(values) = array {
        (1..).zip(values).for_each(|(number, value)| add(number, value));
    } else {
        for (number, line) in (1..).zip(crate::util::lines::spans(text)) {
            let line = &text[line];
            if !line.trim().is_empty() {
                let value = serde_json::from_str(line);
                add(number, value.map_err(|_| Unreadable::Damaged(format!("line {number} is not JSON")))?);
            }
        }
    }
    let mut keys: Vec<(String, usize)> = columns.into_iter().collect();
    keys.sort_by_key(|(_, column)| *column);
    Ok(Sheet { keys: Some(keys.into_iter().take(MAX_COLUMNS).map(|(key, _)| key).collect()), is_array, ..sheet })
}

/// Calls `cell` with each nested value and its path of keys, such as `meta.title`. A list of strings becomes one text.
fn flatten(key: String, value: Value, cell: &mut impl FnMut(String, String)) {
    let path_to =
        |step: &dyn std::fmt::Display| if key.is_empty() { step.to_string() } else { format!("{key}.{step}") };
    match value {
        Value::Null => {}
        Value::String(text) => cell(key, text),
        Value::Object(fields) => fields.into_iter().for_each(|(name, value)| flatten(path_to(&name), value, cell)),
        Value::Array(items) if !key.is_empty() && !items.iter().any(Value::is_object) => {
            cell(key, items.iter().filter_map(Value::as_str).collect::<Vec<_>>().join("\n"))
        }
        Value::Array(items) => items.into_iter().enumerate().for_each(|(at, item)| flatten(path_to(&at), item, cell)),
        Value::Bool(_) | Value::Number(_) => cell(key, value.to_string()),
    }
}
