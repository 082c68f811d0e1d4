//! Paths and bundles to files, and files to submissions.

pub(crate) mod bundle;
pub(crate) mod export;
mod filter;
mod gitignore;
mod name;
mod omissions;
pub(crate) mod repository;
pub(crate) mod submission;
mod walk;

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

pub(crate) use filter::PathFilter;
pub(crate) use name::{display_name, extension};
pub(crate) use omissions::Omissions;
pub use omissions::{PassReason, PassedOver};
pub(crate) use walk::{Found, Walker, identify};

use crate::Unreadable;

/// The largest file that is read. The longest novels are a fiftieth of this, and positions in a
/// document stay within 32 bits however much its text grows when decoded.
pub(crate) const MAX_FILE_BYTES: u64 = 256 << 20;

/// A document or a folder of them.
#[derive(Clone, Debug)]
pub struct Input(pub(crate) Origin);

#[derive(Clone, Debug)]
pub(crate) enum Origin {
    Path(PathBuf),
    Text { name: String, text: String },
}

impl Input {
    /// A file or folder on disk.
    pub fn path(path: impl Into<PathBuf>) -> Self {
        Self(Origin::Path(path.into()))
    }

    /// Text in memory, under the name that reports call it by.
    pub fn text(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self(Origin::Text { name: name.into(), text: text.into() })
    }
}

/// The part that a document plays in a scan.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Role {
    /// Compared with every other subject and every source.
    Subject,
    /// Compared with the subjects only.
    Source,
    /// Set aside wherever it occurs.
    Base,
}

/// Opens a regular file, and gives its size.
pub(crate) fn open(path: &Path) -> Result<(File, u64), Unreadable> {
    // Opening a FIFO would wait for a writer, so look before opening.
    let metadata = path.metadata()?;
    if metadata.is_file() { Ok((File::open(path)?, metadata.len())) } else { Err(Unreadable::NotAFile) }
}

pub(crate) fn read_file(path: &Path) -> Result<Vec<u8>, Unreadable> {
    open(path).and_then(|(file, size)| read_limited(file, size))
}

/// Reads a stream that claims to hold `size` bytes, without trusting the claim.
pub(crate) fn read_limited(reader: impl Read, size: u64) -> Result<Vec<u8>, Unreadable> {
    check_size(size)?;
    let mut bytes = Vec::with_capacity(size as usize);
    reader.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
    check_size(bytes.len() as u64)?;
    Ok(bytes)
}

pub(crate) fn check_size(size: u64) -> Result<(), Unreadable> {
    if size > MAX_FILE_BYTES {
        return Err(Unreadable::TooLarge(format!("the limit is {} MiB for one file", MAX_FILE_BYTES >> 20)));
    }
    Ok(())
}
