//! The result of reading one file.

use crate::Unreadable;
use crate::collection::TableCell;
use crate::extract::Metadata;
use crate::input::{Digest, FileInfo, Owner, PassReason, Role};

/// A file, or an entry of a bundle.
pub(crate) struct Item<T> {
    pub role: Role,
    pub path: String,
    /// The length of the prefix of `path` that is the input argument, including the slash after it.
    pub root: usize,
    pub is_in_bundle: bool,
    /// Present if the item is a cell of a table.
    pub cell: Option<Box<TableCell>>,
    /// Its submission. This is `None` before grouping, and for a file that is a submission by itself.
    pub owner: Option<Owner>,
    /// Present if the file turned out, after it was read, not to be anyone's work.
    pub passed_over: Option<PassReason>,
    /// The digest of the file's bytes, if the rules ask for it. Of a file's several items, only the first has it.
    pub digest: Option<Digest>,
    /// Present if the file has a digest, and has properties or pictures.
    pub metadata: Option<Box<Metadata>>,
    pub content: Result<T, Unreadable>,
}

impl<T> Item<T> {
    /// An item that is not part of any folder, bundle or table, like a text in memory.
    pub fn new(role: Role, path: String, content: Result<T, Unreadable>) -> Self {
        Self {
            role,
            path,
            root: 0,
            is_in_bundle: false,
            cell: None,
            owner: None,
            passed_over: None,
            digest: None,
            metadata: None,
            content,
        }
    }

    pub fn info<'a>(&'a self, text_of: impl Fn(&'a T) -> &'a str) -> FileInfo<'a> {
        let (text, attribution) =
            (self.content.as_ref().ok().map(text_of), self.cell.as_ref().map(|cell| &cell.attribution));
        FileInfo { role: self.role, path: &self.path, root: self.root, text, attribution, is_passed_over: false }
    }
}
