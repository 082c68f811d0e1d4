//! Turns one file's bytes into an item or, if its rows are submissions, into an item for each cell of text.

use rayon::prelude::*;

use super::item::Item;
use super::table::{self, Answer, ChosenColumns};
use crate::Unreadable;
use crate::extract::sheet::Sheet;
use crate::extract::{Content, Extracted, Extractor};
use crate::input::{Digest, PassReason, Role};
use crate::progress::Observer;

pub(super) struct Splitter<'a, D> {
    pub extractor: &'a Extractor,
    /// Present if each row of a table is a submission.
    pub by_row: Option<&'a ChosenColumns>,
    pub keeps_tables_whole: bool,
    pub observer: &'a Observer<'a>,
    pub process: &'a D,
    pub role: Role,
    /// The path that was asked for, if it points inside the file.
    pub wanted: Option<String>,
}

impl<T: Send, D: Fn(Role, &str, Extracted) -> Result<T, Unreadable> + Sync> Splitter<'_, D> {
    pub fn items(&self, path: String, bytes: Result<Vec<u8>, Unreadable>) -> Vec<Item<T>> {
        let size = bytes.as_ref().map_or(0, |bytes| bytes.len() as u64);
        let items = self.observer.supervise(&path, size, || bytes.map(|bytes| self.read(&path, bytes)));
        items.flatten().unwrap_or_else(|cause| vec![self.item(path, Err(cause))])
    }

    fn read(&self, path: &str, bytes: Vec<u8>) -> Vec<Item<T>> {
        let cell = self.wanted.as_ref().filter(|wanted| wanted.starts_with(&format!("{path}/")));
        let by_row = self.by_row.filter(|_| self.role != Role::Base);
        let digest = self.extractor.wants_metadata.then(|| Digest::of(&bytes));
        let wants_tables = cell.is_some() || by_row.is_some();
        let (content, metadata) = self.extractor.extract_content(path, bytes, wants_tables, self.observer);
        let mut items = self.split(path.into(), content, cell, by_row);
        // A table's properties say nothing about the students whose answers are in it.
        if let [item] = &mut items[..]
            && item.path == path
            && digest.is_some()
        {
            (item.digest, item.metadata) = (digest, (!metadata.is_empty()).then(|| Box::new(metadata)));
        }
        items
    }

    fn split(
        &self,
        path: String,
        content: Result<Content, Unreadable>,
        cell: Option<&String>,
        by_row: Option<&ChosenColumns>,
    ) -> Vec<Item<T>> {
        match (content, cell, by_row) {
            (Err(cause), ..) => vec![self.item(path, Err(cause))],
            (Ok(Content::Text(extracted)), None, _) => vec![self.item(path, Ok(*extracted))],
            (Ok(Content::Tables(sheets)), None, _) if self.keeps_tables_whole => {
                vec![self.item(path, Ok(Extracted { sheets, ..Extracted::default() }))]
            }
            (Ok(Content::Tables(sheets)), None, Some(chosen)) => self.sheets(&path, &sheets, chosen),
            (Ok(content), cell, _) => {
                let cell = cell.unwrap_or(&path);
                let sheets = if let Content::Tables(sheets) = content { sheets } else { Vec::new() };
                let text = table::with_paths(&path, &sheets)
                    .iter()
                    .find_map(|(path, sheet)| table::cell_at(cell, path, sheet));
                let missing =
                    Unreadable::NoColumn("no such row and column; name both, as in \"table.csv/row 2, answer\"".into());
                vec![self.item(cell.clone(), text.ok_or(missing).and_then(|text| self.extractor.extract_cell(text)))]
            }
        }
    }

    /// The answers in all the sheets of a file. If some sheets have answers, the others are passed over.
    fn sheets(&self, path: &str, sheets: &[Sheet], chosen: &ChosenColumns) -> Vec<Item<T>> {
        let has_answers: Vec<bool> =
            sheets.iter().map(|sheet| sheets.len() == 1 || table::has_answers(sheet, chosen)).collect();
        let items = |((path, sheet), &is_wanted): ((String, &Sheet), &bool)| {
            if is_wanted || !has_answers.contains(&true) {
                return self.cells(&path, table::answers(&path, sheet, chosen));
            }
            vec![Item { passed_over: Some(PassReason::NoAnswers), ..self.item(path, Err(Unreadable::Empty)) }]
        };
        table::with_paths(path, sheets).into_iter().zip(&has_answers).flat_map(items).collect()
    }

    fn cells(&self, table: &str, answers: Result<Vec<Answer>, Unreadable>) -> Vec<Item<T>> {
        let item = |Answer { path, text, cell }| Item {
            cell: Some(Box::new(cell)),
            ..self.item(path, self.extractor.extract_cell(text))
        };
        match answers {
            Ok(answers) => answers.into_par_iter().map(item).collect(),
            Err(cause) => vec![self.item(table.into(), Err(cause))],
        }
    }

    fn item(&self, path: String, extracted: Result<Extracted, Unreadable>) -> Item<T> {
        let content = extracted.and_then(|extracted| (self.process)(self.role, &path, extracted));
        Item::new(self.role, path, content)
    }
}
