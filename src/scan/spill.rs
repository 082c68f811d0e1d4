//! Keeps a large collection's prose on disk while its tokens are matched and judged.
//!
//! Those steps need little from the text, such as where its sentences end. That is found ahead of each step, with only a
//! few texts in memory at a time.

use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::sync::Mutex;

use rayon::prelude::*;

use crate::Error;
use crate::collection::{Document, Kind};
use crate::util::threads::lock;

/// Less prose than this stays in memory.
pub(super) const MIN_SPILL_BYTES: usize = 64 << 20;
const BUFFER_BYTES: usize = 1 << 20;
/// About this much text is freed at a time.
const BATCH_BYTES: usize = 16 << 20;

/// Texts in an unnamed temporary file, which disappears when the process ends.
pub(super) struct SpilledTexts {
    file: Mutex<File>,
    /// For each document, the bytes of the file that are its text. A program has none.
    places: Vec<Range<u64>>,
}

impl SpilledTexts {
    /// Moves the text of the prose documents to disk. Returns `None`, and changes nothing, if they have less than
    /// `min_bytes` or the file cannot be written.
    pub fn take(documents: &mut [Document], min_bytes: usize) -> Option<Self> {
        let total: usize = documents.iter().map(|document| prose_of(document).len()).sum();
        if total < min_bytes {
            return None;
        }
        let spilled = Self::write(documents).ok()?;
        let per_batch = documents.len().div_ceil(total / BATCH_BYTES + 1).max(1);
        documents.chunks_mut(per_batch).for_each(free_prose);
        Some(spilled)
    }

    fn write(documents: &[Document]) -> io::Result<Self> {
        let mut writer = BufWriter::with_capacity(BUFFER_BYTES, temporary_file()?);
        let (mut places, mut start) = (Vec::with_capacity(documents.len()), 0);
        for text in documents.iter().map(prose_of) {
            writer.write_all(text.as_bytes())?;
            places.push(start..start + text.len() as u64);
            start += text.len() as u64;
        }
        Ok(Self { file: Mutex::new(writer.into_inner()?), places })
    }

    /// Calls `visit` with each `wanted` document whose text is on disk, and lends it that text for the call.
    pub fn lend(
        &self,
        documents: &mut [Document],
        wanted: impl Fn(usize) -> bool + Sync,
        visit: impl Fn(usize, &Document) + Sync,
    ) -> Result<(), Error> {
        self.spilled(documents).filter(|(number, _)| wanted(*number)).try_for_each(|(number, document)| {
            document.text = self.read(number)?;
            visit(number, document);
            document.text = String::new();
            Ok(())
        })
    }

    pub fn restore(self, documents: &mut [Document]) -> Result<(), Error> {
        self.spilled(documents).try_for_each(|(number, document)| self.read(number).map(|text| document.text = text))
    }

    fn spilled<'d>(&self, documents: &'d mut [Document]) -> impl ParallelIterator<Item = (usize, &'d mut Document)> {
        documents.par_iter_mut().enumerate().filter(|(number, _)| !self.places[*number].is_empty())
    }

    fn read(&self, document: usize) -> Result<String, Error> {
        let Range { start, end } = self.places[document];
        let read = || {
            let (mut bytes, mut file) = (vec![0; (end - start) as usize], lock(&self.file));
            file.seek(SeekFrom::Start(start))?;
            file.read_exact(&mut bytes)?;
            drop(file);
            String::from_utf8(bytes).map_err(io::Error::other)
        };
        read().map_err(|source| Error::Path { path: "the scan's temporary file".into(), source })
    }
}

fn prose_of(document: &Document) -> &str {
    if document.kind() == Kind::Prose { &document.text } else { "" }
}

/// Frees the texts of some documents, and allocates their tokens again.
///
/// A text and its tokens were allocated together, so they share the allocator's pages. Freeing the texts alone would
/// leave every page half full, and none of them free for other uses.
fn free_prose(documents: &mut [Document]) {
    let mut prose: Vec<&mut Document> =
        documents.iter_mut().filter(|document| document.kind() == Kind::Prose).collect();
    let mut all_ids = Vec::with_capacity(prose.iter().map(|document| document.tokens.len()).sum());
    let mut places = Vec::with_capacity(prose.len());
    for document in &mut prose {
        document.text = String::new();
        places.push(all_ids.len()..all_ids.len() + document.tokens.ids.len());
        all_ids.extend(std::mem::take(&mut document.tokens.ids));
    }
    // The allocator gives freed pages back to the thread that filled them, so the same threads must ask for new ones.
    prose.into_par_iter().zip(places).for_each(|(document, place)| document.tokens.ids = all_ids[place].to_vec());
}

fn temporary_file() -> io::Result<File> {
    #[cfg(not(target_family = "wasm"))]
    return tempfile::tempfile();
    #[cfg(target_family = "wasm")]
    Err(io::ErrorKind::Unsupported.into())
}

#[cfg(test)]
mod tests {
    use crate::{Input, Scan, Settings};

    #[test]
    fn a_scan_gives_the_same_report_with_its_texts_on_disk() {
        let report = |min_spill_bytes| {
            let samples = ["essays", "code"].map(|name| format!("{}/tests/samples/{name}", env!("CARGO_MANIFEST_DIR")));
            let mut scan = samples.into_iter().map(Input::path).fold(Scan::new(Settings::default()), Scan::input);
            scan.engine.min_spill_bytes = min_spill_bytes;
            scan.run().unwrap()
        };
        let [on_disk, in_memory] = [0, usize::MAX].map(report);
        assert!(!in_memory.pairs.is_empty());
        assert_eq!(serde_json::to_value(on_disk).unwrap(), serde_json::to_value(in_memory).unwrap());
    }
}
