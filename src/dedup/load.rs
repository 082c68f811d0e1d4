//! Reads the inputs into one record for each file or row, in the order of the input.

use std::path::PathBuf;
use std::time::UNIX_EPOCH;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::grouping::MAX_DOCUMENTS;
use super::model::{Entry, RowPlace, TableFile};
use super::text::Text;
use crate::collection::Table;
use crate::extract::Extracted;
use crate::extract::sheet::{Sheet, SheetRow};
use crate::input::{FoundFile, Omissions, Origin, Role};
use crate::progress::Observer;
use crate::read::table::{self, ChosenColumns, DataSet};
use crate::read::{Budget, Inputs, Item, Rules};
use crate::token::code::Choice;
use crate::token::{Interner, Vocabulary};
use crate::{Error, Input, Settings, Unreadable, report};

const RULES: Rules = Rules {
    skipped_outputs: report::SIGNATURES,
    passes_over_project_files: false,
    describes_files: true,
    includes_html_source: false,
    keeps_tables_whole: true,
    ..Rules::PLAIN
};

pub(super) struct Record {
    pub entry: Entry,
    /// `None` if it could not be read.
    pub text: Option<Text>,
    /// When its file was modified, in nanoseconds since 1970, or 0 if it is in memory.
    pub modified: u64,
}

pub(super) struct Loaded {
    pub records: Vec<Record>,
    pub vocabulary: Vocabulary,
    pub tables: Vec<Table>,
    pub table_files: Vec<TableFile>,
    pub omissions: Omissions,
}

/// What one file holds.
enum FileContent {
    Document(Box<Record>),
    /// Each sheet's path, and its rows.
    Tables(Vec<(String, Result<TableRows, Unreadable>)>),
}

struct TableRows {
    table: Table,
    file: TableFile,
    records: Vec<Record>,
}

pub(super) fn load(inputs: Inputs, settings: &Settings, observer: &Observer) -> Result<Loaded, Error> {
    let [subjects, sources, _] = inputs.arguments();
    let positions: FxHashMap<String, usize> = (inputs.roots.iter().enumerate().rev())
        .map(|(position, (_, input))| (input.name().trim_end_matches('/').to_owned(), position))
        .collect();
    // A file that is found under both roles belongs to the one whose argument is closer to it.
    let precedence =
        if has_source_among_subjects(&inputs) { [Role::Base, Role::Source, Role::Subject] } else { RULES.precedence };
    let mut listing = inputs.list(&Rules { precedence, ..RULES }, settings)?;
    let too_large = |problem: &str| {
        let cause = Unreadable::TooLarge(format!("{problem}; split the input into parts, or use shingler.spark.dedup"));
        Error::Unreadable { path: subjects.1.clone(), cause }
    };
    if let Err(Error::TooLarge { problem }) = Budget::new(&listing.files, &RULES, settings) {
        return Err(too_large(&problem));
    }
    let times: FxHashMap<String, u64> =
        listing.files.iter().filter_map(|(_, file)| Some((file.name.clone(), modified(file)?))).collect();

    let reader = RecordReader {
        choice: Choice::new(settings.language.as_deref())?,
        columns: ChosenColumns::new(settings),
        interner: Interner::new(),
    };
    let mut items = listing.read(observer, |_, path, extracted| reader.read(path, extracted));
    items.sort_by_cached_key(|item| (item.role, nearest(&positions, &item.path)));
    let mut loaded = Loaded {
        records: Vec::new(),
        vocabulary: reader.interner.vocabulary(),
        tables: Vec::new(),
        table_files: Vec::new(),
        omissions: listing.omissions,
    };
    for item in items {
        let modified = nearest(&times, &item.path).unwrap_or(0);
        loaded.add(item, modified);
    }

    if loaded.records.len() > MAX_DOCUMENTS {
        return Err(too_large(&format!("the limit is {MAX_DOCUMENTS} documents")));
    }
    let needs_sources = !sources.1.is_empty();
    for (role, place) in [subjects].into_iter().chain(needs_sources.then_some(sources)) {
        let is_read = |record: &Record| record.text.is_some() && record.entry.against == (role == Role::Source);
        if !loaded.records.iter().any(is_read) {
            return Err(Error::NothingReadable { place, skipped: loaded.omissions.skipped() });
        }
    }
    Ok(loaded)
}

fn has_source_among_subjects(inputs: &Inputs) -> bool {
    let paths = |wanted: Role| -> Vec<PathBuf> {
        let path = |(role, Input(origin)): &(Role, Input)| match origin {
            Origin::Path(path) if *role == wanted => path.canonicalize().ok(),
            _ => None,
        };
        inputs.roots.iter().filter_map(path).collect()
    };
    let subjects = paths(Role::Subject);
    paths(Role::Source).iter().any(|source| subjects.iter().any(|subject| source.starts_with(subject)))
}

fn modified(file: &FoundFile) -> Option<u64> {
    let time = file.path()?.metadata().ok()?.modified().ok()?;
    u64::try_from(time.duration_since(UNIX_EPOCH).ok()?.as_nanos()).ok()
}

/// The value for a path, or else for the nearest folder or bundle around it.
fn nearest<T: Copy>(values: &FxHashMap<String, T>, path: &str) -> Option<T> {
    let around = path.rmatch_indices('/').map(|(slash, _)| &path[..slash]);
    [path].into_iter().chain(around).chain(["."]).find_map(|path| values.get(path).copied())
}

impl Loaded {
    fn add(&mut self, Item { role, path, digest, content, .. }: Item<FileContent>, modified: u64) {
        let first = self.records.len();
        match content {
            Ok(FileContent::Document(mut record)) => {
                if let Some(text) = record.text.as_mut().filter(|_| record.entry.partly_read.is_some()) {
                    text.mark_partial(digest);
                }
                self.records.push(*record);
            }
            Ok(FileContent::Tables(sheets)) => {
                for (path, rows) in sheets {
                    match rows {
                        Ok(rows) => self.add_table(rows),
                        Err(cause) => self.add_unreadable(path, &cause),
                    }
                }
            }
            Err(cause) => self.add_unreadable(path, &cause),
        }
        for record in &mut self.records[first..] {
            (record.entry.against, record.modified) = (role == Role::Source, modified);
        }
    }

    fn add_table(&mut self, TableRows { table, file, mut records }: TableRows) {
        for record in &mut records {
            record.entry.row.iter_mut().for_each(|row| row.table = self.tables.len() as u32);
            if record.text.is_none() {
                self.omissions.skip(record.entry.name.clone(), &Unreadable::Empty);
            }
        }
        self.tables.push(table);
        self.table_files.push(file);
        if self.records.is_empty() { self.records = records } else { self.records.append(&mut records) }
    }

    fn add_unreadable(&mut self, path: String, cause: &Unreadable) {
        self.omissions.skip(path.clone(), cause);
        self.records.push(Record {
            entry: Entry { name: path, keep: true, ..Entry::default() },
            text: None,
            modified: 0,
        });
    }
}

struct RecordReader {
    choice: Choice,
    columns: ChosenColumns,
    interner: Interner,
}

impl RecordReader {
    fn read(
        &self,
        path: &str,
        Extracted { text, missing, mut sheets, .. }: Extracted,
    ) -> Result<FileContent, Unreadable> {
        if sheets.is_empty() {
            let record = self.record(Entry { name: path.into(), partly_read: missing, text, ..Entry::default() });
            return record.text.is_some().then(|| FileContent::Document(Box::new(record))).ok_or(Unreadable::Empty);
        }
        let mut bytes = sheets[0].file.take();
        let tables = table::with_paths(path, &sheets).into_iter().map(|(path, sheet)| {
            let rows = self.rows(&path, sheet, bytes.take());
            (path, rows)
        });
        Ok(FileContent::Tables(tables.collect()))
    }

    fn rows(&self, path: &str, sheet: &Sheet, bytes: Option<Vec<u8>>) -> Result<TableRows, Unreadable> {
        let data = DataSet::new(path, sheet, &self.columns)?;
        let record = |(at, row): (usize, &SheetRow)| {
            // Blank lines go with the row before them.
            let next_line = data.rows.get(at + 1).map_or(u32::MAX, |next| next.line);
            self.record(Entry {
                name: data.path_of(row),
                id: Some(data.name_of(row)).filter(|name| !name.is_empty()),
                text: data.text_of(row),
                row: Some(RowPlace { table: 0, lines: row.line.saturating_sub(1)..next_line.saturating_sub(1) }),
                ..Entry::default()
            })
        };
        let records = data.rows.par_iter().enumerate().map(record).collect();
        let file = match bytes {
            Some(bytes) if sheet.is_array => TableFile::JsonArray(bytes),
            Some(bytes) => TableFile::Lines(bytes),
            None => TableFile::Spreadsheet,
        };
        Ok(TableRows { table: data.table, file, records })
    }

    fn record(&self, entry: Entry) -> Record {
        let is_blank = entry.text.trim().is_empty();
        let text = (!is_blank).then(|| Text::new(&entry.name, &entry.text, self.choice, &self.interner));
        Record { entry: Entry { keep: true, ..entry }, text, modified: 0 }
    }
}
