//! A file that has been found and is to be read, on disk or in memory.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek};
use std::path::PathBuf;
use std::sync::Arc;

use file_id::FileId;

#[derive(Clone, Debug)]
pub(crate) struct FoundFile {
    pub storage: Storage,
    pub name: String,
    /// The part of `name` below the argument that led here; empty if the file was the argument.
    pub relative: String,
    /// Its length in bytes; `None` for a pipe or device.
    pub size: Option<u64>,
    /// If the argument points inside this file, the rest of the argument: `Ann` for `download.zip/Ann`.
    pub inside: Option<String>,
}

#[derive(Clone, Debug)]
pub(crate) enum Storage {
    Disk { path: PathBuf, id: FileId },
    Memory(Arc<Vec<u8>>),
}

pub(crate) trait ReadSeek: Read + Seek {}

impl<T: Read + Seek> ReadSeek for T {}

impl FoundFile {
    pub fn open(&self) -> io::Result<Box<dyn ReadSeek + '_>> {
        Ok(match &self.storage {
            Storage::Disk { path, .. } => Box::new(File::open(path)?),
            Storage::Memory(bytes) => Box::new(Cursor::new(&bytes[..])),
        })
    }

    pub fn path(&self) -> Option<&PathBuf> {
        match &self.storage {
            Storage::Disk { path, .. } => Some(path),
            Storage::Memory(_) => None,
        }
    }

    /// Whether the caller named this file directly, and not a folder that contains it.
    pub fn is_argument(&self) -> bool {
        self.relative.is_empty()
    }

    /// The length of the prefix of `name` that is the input argument, including the slash after it.
    pub fn root(&self) -> usize {
        self.name.len() - self.relative.len()
    }

    /// As [`Self::root`], for its entries if it is a bundle.
    pub fn root_of_entries(&self) -> usize {
        match self.is_argument() {
            true => self.name.len() + 1 + self.inside.as_ref().map_or(0, |inside| inside.len() + 1),
            false => self.root(),
        }
    }

    /// The path of one of its entries. The only entry of a compressed file, such as `a.txt.gz`, has an empty name.
    pub fn path_of(&self, entry: &str) -> String {
        if entry.is_empty() { self.name.clone() } else { format!("{}/{entry}", self.name) }
    }

    /// Whether the argument covers this entry. That is false only if it points to another part of the bundle.
    pub fn asks_for(&self, entry: &str) -> bool {
        let leads_to = |outer: &str, inner: &str| {
            inner.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
        };
        self.inside.as_ref().is_none_or(|inside| leads_to(inside, entry) || leads_to(entry, inside))
    }
}
