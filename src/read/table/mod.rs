//! Splits a table into its texts: one submission for each row, and one document for each text column.

mod columns;
mod heading_row;
mod headings;

use std::sync::Arc;

use columns::SheetColumns;
pub(crate) use headings::{Meaning, meaning};

use crate::collection::{Table, TableCell};
use crate::extract::sheet::{MAX_COLUMNS, Sheet, SheetRow};
use crate::input::student::Student;
use crate::input::{Attribution, ROW_PREFIX, file_name};
use crate::{Settings, Unreadable};

/// The columns that the user has named.
#[derive(Default)]
pub(crate) struct ChosenColumns {
    names: Vec<String>,
    texts: Vec<String>,
}

pub(super) struct Answer<'a> {
    pub path: String,
    pub text: &'a str,
    pub cell: TableCell,
}

/// Which columns hold the names, the texts, the id and the time.
struct Layout {
    names: Vec<usize>,
    texts: Vec<usize>,
    person_id: Option<usize>,
    time: Option<usize>,
}

impl ChosenColumns {
    pub fn new(settings: &Settings) -> Self {
        Self { names: settings.name_columns.clone(), texts: settings.text_columns.clone() }
    }
}

/// Pairs each sheet with its path. The path includes the sheet's name only if the file has several.
pub(crate) fn with_paths<'a>(file: &str, sheets: &'a [Sheet]) -> Vec<(String, &'a Sheet)> {
    let path =
        |sheet: &Sheet| if sheets.len() > 1 { format!("{file}/{}", sheet.name.replace('/', " ")) } else { file.into() };
    sheets.iter().map(|sheet| (path(sheet), sheet)).collect()
}

fn cell_path(table: &str, row: &SheetRow, label: &str) -> String {
    format!("{table}/{ROW_PREFIX}{}, {label}", row.number)
}

/// The text of the cell whose path in a report is `wanted`.
pub(super) fn cell_at<'a>(wanted: &str, table: &str, sheet: &'a Sheet) -> Option<&'a str> {
    let (number, label) = wanted.strip_prefix(table)?.strip_prefix('/')?.strip_prefix(ROW_PREFIX)?.split_once(", ")?;
    let columns = SheetColumns::new(sheet);
    let row = sheet.rows.iter().find(|row| number.parse() == Ok(row.number))?;
    Some(row.cell(columns.labels.iter().position(|other| other == label)?))
}

/// Whether a sheet has the columns that the user chose, or else any column of answers. A sheet of marks has neither.
pub(super) fn has_answers(sheet: &Sheet, chosen: &ChosenColumns) -> bool {
    let columns = SheetColumns::new(sheet);
    match Layout::new(sheet, &columns, chosen, SheetColumns::guess_texts) {
        Ok(layout) => !chosen.texts.is_empty() || layout.texts.iter().any(|&column| columns.has_answers(column)),
        Err(cause) => !matches!(cause, Unreadable::NoColumn(_)),
    }
}

/// One answer for each text cell that is not blank. A row with no text at all gives one empty answer, so that its
/// student is still counted.
pub(super) fn answers<'a>(path: &str, sheet: &'a Sheet, chosen: &ChosenColumns) -> Result<Vec<Answer<'a>>, Unreadable> {
    let columns = SheetColumns::new(sheet);
    let layout = Layout::new(sheet, &columns, chosen, SheetColumns::guess_texts)?;
    let table = Arc::new(layout.table(path, &columns, chosen));
    let mut answers = Vec::new();
    for row in columns.rows {
        let attribution = layout.attribution(path, row, &columns);
        let filled: Vec<usize> = layout.texts.iter().copied().filter(|&column| !row.cell(column).is_empty()).collect();
        for &column in if filled.is_empty() { &layout.texts[..1] } else { &filled } {
            let label = &columns.labels[column];
            let cell = TableCell {
                table: table.clone(),
                row: row.number,
                column: label.clone(),
                attribution: attribution.clone(),
            };
            answers.push(Answer { path: cell_path(path, row, label), text: row.cell(column), cell });
        }
    }
    Ok(answers)
}

/// A table as a data set, in which each row is one text.
pub(crate) struct DataSet<'a> {
    pub table: Table,
    pub rows: &'a [SheetRow],
    layout: Layout,
}

impl<'a> DataSet<'a> {
    pub fn new(path: &str, sheet: &'a Sheet, chosen: &ChosenColumns) -> Result<Self, Unreadable> {
        let columns = SheetColumns::new(sheet);
        let mut layout = Layout::new(sheet, &columns, chosen, |columns, _| columns.with_phrases())?;
        // A data set's short texts can look like names, and it matters more that they are compared.
        layout.names.retain(|column| !layout.texts.contains(column));
        let table = Table { guessed: chosen.texts.is_empty(), ..layout.table(path, &columns, chosen) };
        Ok(Self { table, rows: columns.rows, layout })
    }

    pub fn path_of(&self, row: &SheetRow) -> String {
        format!("{}/{ROW_PREFIX}{}", self.table.path, row.number)
    }

    pub fn name_of(&self, row: &SheetRow) -> String {
        joined_cells(row, &self.layout.names, " ")
    }

    pub fn text_of(&self, row: &SheetRow) -> String {
        joined_cells(row, &self.layout.texts, "\n")
    }
}

fn joined_cells(row: &SheetRow, columns: &[usize], separator: &str) -> String {
    let cells = columns.iter().map(|&column| row.cell(column));
    cells.filter(|cell| !cell.is_empty()).collect::<Vec<_>>().join(separator)
}

impl Layout {
    /// `guess_texts` is given the columns of the names.
    fn new<'a>(
        sheet: &Sheet,
        columns: &SheetColumns<'a>,
        chosen: &ChosenColumns,
        guess_texts: impl Fn(&SheetColumns<'a>, &[usize]) -> Vec<usize>,
    ) -> Result<Self, Unreadable> {
        if sheet.is_too_wide {
            return Err(Unreadable::TooLarge(format!("the limit is {MAX_COLUMNS} columns")));
        }
        let find = |wanted: &[String]| wanted.iter().map(|name| columns.named(name)).collect::<Result<Vec<_>, _>>();
        let (mut names, mut texts) = (find(&chosen.names)?, find(&chosen.texts)?);
        if names.is_empty() {
            names = columns.guess_names();
            names.retain(|column| !texts.contains(column));
        }
        if texts.is_empty() {
            texts = guess_texts(columns, &names);
        }
        texts.sort_unstable();
        texts.dedup();
        if texts.is_empty() || columns.rows.is_empty() {
            return Err(Unreadable::NoColumn("it has no column of text below its headings".into()));
        }
        Ok(Self { names, texts, person_id: columns.person_id(), time: columns.meaning(Meaning::Time) })
    }

    fn table(&self, path: &str, columns: &SheetColumns, chosen: &ChosenColumns) -> Table {
        let labels = |some: &[usize]| some.iter().map(|&column| columns.labels[column].clone()).collect();
        Table {
            path: path.into(),
            rows: columns.rows.len(),
            columns: columns.labels.clone(),
            name_columns: labels(&self.names),
            text_columns: labels(&self.texts),
            guessed: chosen.names.is_empty() || chosen.texts.is_empty(),
        }
    }

    fn attribution(&self, table: &str, row: &SheetRow, columns: &SheetColumns) -> Attribution {
        let words: Vec<&str> = self.names.iter().flat_map(|&column| row.cell(column).split_whitespace()).collect();
        let row_path = format!("{table}/{ROW_PREFIX}{}", row.number);
        let id = self.person_id.map_or("", |column| row.cell(column));
        let name = [&words.join(" "), id].into_iter().find(|name| !name.is_empty()).map(String::from);
        let is_key = name.is_none() || id.is_empty() && self.names.iter().all(|&column| columns.is_key(column));
        Attribution {
            student: Student::new(
                &name.unwrap_or_else(|| format!("{}/{ROW_PREFIX}{}", file_name(table), row.number)),
                id,
            ),
            is_key,
            container: table.into(),
            row_path: Some(row_path),
            time: self.time.map(|column| row.cell(column).to_owned()).filter(|time| !time.is_empty()),
        }
    }
}
