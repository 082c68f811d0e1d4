//! Turns one file's bytes into an item or, if its rows are submissions, into an item for each cell of text.

use rayon::prelude::*;

use super::item::Item;
use super::table::{self, Answer, ChosenColumns};
use crate::Unreadable;
use crate::extract::{Content, Extracted, Extractor};
use crate::input::Role;
use crate::progress::Observer;

pub(super) struct Splitter<'a, D> {
    pub extractor: &'a Extractor,
    /// Present if each row of a table is a submission.
    pub by_row: Option<&'a ChosenColumns>,
    pub observer: &'a Observer<'a>,
    pub process: &'a D,
    pub role: Role,
    /// The path that was asked for, if it points inside the file.
    pub wanted: Option<String>,
}

impl<T: Send, D: Fn(Role, &str, Extracted) -> Result<T, Unreadable> + Sync> Splitter<'_, D> {
    pub fn items(&self, path: String, bytes: Result<Vec<u8>, Unreadable>) -> Vec<Item<T>> {
        let size = bytes.as_ref().map_or(0, |bytes| bytes.len() as u64);
        let items = self.observer.supervise(&path, size, || self.split(path.clone(), bytes));
        items.unwrap_or_else(|cause| vec![self.item(path, Err(cause))])
    }

    fn split(&self, path: String, bytes: Result<Vec<u8>, Unreadable>) -> Vec<Item<T>> {
        let cell = self.wanted.as_ref().filter(|wanted| wanted.starts_with(&format!("{path}/")));
        let by_row = self.by_row.filter(|_| self.role != Role::Base);
        let extractor = self.extractor;
        let content = bytes.and_then(|bytes| match cell.is_some() || by_row.is_some() {
            true => extractor.extract_tables(&path, bytes, self.observer),
            false => extractor.extract(&path, bytes, self.observer).map(|text| Content::Text(text.into())),
        });
        match (content, cell, by_row) {
            (Err(cause), ..) => vec![self.item(path, Err(cause))],
            (Ok(Content::Text(extracted)), None, _) => vec![self.item(path, Ok(*extracted))],
            (Ok(Content::Tables(sheets)), None, Some(chosen)) => {
                let tables = table::with_paths(&path, &sheets);
                tables
                    .into_iter()
                    .flat_map(|(path, sheet)| self.cells(&path, table::answers(&path, sheet, chosen)))
                    .collect()
            }
            (Ok(content), cell, _) => {
                let cell = cell.unwrap_or(&path);
                let sheets = if let Content::Tables(sheets) = content { sheets } else { Vec::new() };
                let text = table::with_paths(&path, &sheets)
                    .iter()
                    .find_map(|(path, sheet)| table::cell_at(cell, path, sheet));
                let missing = Unreadable::NoColumn("no such row and column".into());
                vec![self.item(cell.clone(), text.ok_or(missing).and_then(|text| extractor.extract_cell(text)))]
            }
        }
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
