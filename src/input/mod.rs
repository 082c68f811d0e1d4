//! Finds the files behind paths, byte buffers and bundles, and reads what a course site's download says about them.

mod attribution;
pub(crate) mod bundle;
mod compression;
mod data_files;
mod digest;
pub(crate) mod export;
mod filter;
mod found;
mod gitignore;
pub(crate) mod mailbox;
mod name;
mod omissions;
mod origin;
mod package;
mod shadowed_entries;
mod signature;
pub(crate) mod student;
mod walk;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub(crate) use attribution::{Attribution, FileInfo, Owner};
pub(crate) use data_files::is_data_or_licence;
pub(crate) use digest::{Digest, MAX_DIGESTED_BYTES};
pub(crate) use filter::{PathFilter, Tracked};
pub(crate) use found::{FoundFile, Storage};
pub(crate) use gitignore::{IgnoreRules, TrackedFiles};
pub(crate) use name::{STANDARD_INPUT, display_bytes, display_name, extension, file_name, parent, stem};
pub(crate) use omissions::Omissions;
pub use omissions::{PassReason, PassedOver};
pub use origin::Input;
pub(crate) use origin::Origin;
pub(crate) use signature::Signature;
pub(crate) use walk::{Walker, identify};

use crate::Unreadable;

/// The size of the largest file that is read. The longest novels are a fiftieth of this, and byte offsets in a document
/// fit in 32 bits however much its text grows when decoded.
pub(crate) const MAX_FILE_BYTES: u64 = 256 << 20;

/// How the name of a table's cell starts, as in `responses.csv/row 2, Answer`.
pub(crate) const ROW_PREFIX: &str = "row ";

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

/// Opens a regular file, and returns it with its size.
pub(crate) fn open(path: &Path) -> Result<(File, u64), Unreadable> {
    // Opening a FIFO would wait for a writer, so look before opening.
    let metadata = path.metadata()?;
    if metadata.is_file() { Ok((File::open(path)?, metadata.len())) } else { Err(Unreadable::NotAFile) }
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
