//! A file that is wanted, on disk or in memory.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek};
use std::path::PathBuf;
use std::sync::Arc;

use file_id::FileId;

#[derive(Clone)]
pub(crate) struct Found {
    pub storage: Storage,
    pub name: String,
    /// The part of `name` below the argument that led here; empty if the file was the argument.
    pub relative: String,
    /// Its length in bytes; `None` for a pipe or device.
    pub size: Option<u64>,
    /// If the argument led into this file as into a folder, the rest of the argument.
    pub inside: Option<String>,
}

#[derive(Clone)]
pub(crate) enum Storage {
    Disk { path: PathBuf, id: FileId },
    Memory(Arc<Vec<u8>>),
}

pub(crate) trait ReadSeek: Read + Seek {}

impl<T: Read + Seek> ReadSeek for T {}

impl Found {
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

    /// Whether the caller named it, and not a folder around it.
    pub fn is_argument(&self) -> bool {
        self.relative.is_empty()
    }

    /// How much of its name is the argument that led to it, with the slash after it.
    pub fn root(&self) -> usize {
        self.name.len() - self.relative.len()
    }
}
