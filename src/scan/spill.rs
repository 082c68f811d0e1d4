//! Spills a large collection's prose to disk while candidate pairs are found, which is when memory use peaks.

use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Seek, Write};

use rayon::prelude::*;

use crate::Error;
use crate::collection::{Collection, Kind};

/// Less prose than this stays in memory.
const MIN_SPILL_BYTES: usize = 64 << 20;
const BUFFER_BYTES: usize = 1 << 20;

/// Texts in an unnamed temporary file, which disappears when the process ends.
pub(super) struct SpilledTexts {
    file: File,
    /// For each document, the number of bytes that it has in the file.
    lengths: Vec<usize>,
}

impl SpilledTexts {
    /// Moves the text of the prose documents to disk. Returns `None`, and changes nothing, if there is little prose or
    /// the file cannot be written.
    pub fn take(collection: &mut Collection) -> Option<Self> {
        let documents = &mut collection.documents;
        let prose = documents.iter().map(|document| if document.kind() == Kind::Prose { &*document.text } else { "" });
        let lengths: Vec<usize> = prose.clone().map(str::len).collect();
        if lengths.iter().sum::<usize>() < MIN_SPILL_BYTES {
            return None;
        }
        let file = store(prose).ok()?;
        let stored = documents.par_iter_mut().filter(|document| document.kind() == Kind::Prose);
        stored.for_each(|document| document.text = String::new());
        Some(Self { file, lengths })
    }

    pub fn restore(self, collection: &mut Collection) -> Result<(), Error> {
        let mut reader = BufReader::with_capacity(BUFFER_BYTES, self.file);
        let stored = collection.documents.iter_mut().zip(self.lengths).filter(|&(_, length)| length > 0);
        for (document, length) in stored {
            let mut bytes = vec![0; length];
            let text = reader.read_exact(&mut bytes).and_then(|()| String::from_utf8(bytes).map_err(io::Error::other));
            document.text = text.map_err(|source| Error::Path { path: "the scan's temporary file".into(), source })?;
        }
        Ok(())
    }
}

fn store<'a>(mut texts: impl Iterator<Item = &'a str>) -> io::Result<File> {
    let mut writer = BufWriter::with_capacity(BUFFER_BYTES, temporary_file()?);
    texts.try_for_each(|text| writer.write_all(text.as_bytes()))?;
    let mut file = writer.into_inner()?;
    file.rewind()?;
    Ok(file)
}

fn temporary_file() -> io::Result<File> {
    #[cfg(not(target_family = "wasm"))]
    return tempfile::tempfile();
    #[cfg(target_family = "wasm")]
    Err(io::ErrorKind::Unsupported.into())
}
