//! What reading one file gave.

use crate::Unreadable;
use crate::collection::TableCell;
use crate::input::{FileInfo, Owner, PassReason, Role};

/// A file, or an entry of a bundle.
pub(crate) struct Item<T> {
    pub role: Role,
    pub path: String,
    /// How much of `path` is the argument that led to it, with the slash after it.
    pub root: usize,
    pub is_in_bundle: bool,
    /// Set if it is one text of a table.
    pub cell: Option<Box<TableCell>>,
    /// Its submission, once that is known, unless it is one by itself.
    pub owner: Option<Owner>,
    /// Set if it has turned out to be no one's work.
    pub passed_over: Option<PassReason>,
    pub content: Result<T, Unreadable>,
}

impl<T> Item<T> {
    /// A file that stands by itself, as text in memory does.
    pub fn new(role: Role, path: String, content: Result<T, Unreadable>) -> Self {
        Self { role, path, root: 0, is_in_bundle: false, cell: None, owner: None, passed_over: None, content }
    }

    pub fn info<'a>(&'a self, text_of: impl Fn(&'a T) -> &'a str) -> FileInfo<'a> {
        let (text, attribution) =
            (self.content.as_ref().ok().map(text_of), self.cell.as_ref().map(|cell| &cell.attribution));
        FileInfo { role: self.role, path: &self.path, root: self.root, text, attribution, is_passed_over: false }
    }
}
