//! Reads one file, which may be a bundle of many.

use std::io::{Read, Seek};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::item::Item;
use super::split::Splitter;
use super::table::ChosenColumns;
use crate::Unreadable;
use crate::extract::{Extracted, Extractor};
use crate::input::bundle::{self, Receiver, Unpacker};
use crate::input::{self, Digest, FoundFile, MAX_DIGESTED_BYTES, PassReason, PathFilter, Role, Signature};
use crate::progress::Observer;

/// A bundle's entries are decompressed one by one. Once this many bytes are waiting, their text is extracted in
/// parallel.
const BATCH_BYTES: usize = 32 << 20;

/// A file up to this size is read in one call, before its format is detected.
const SMALL_FILE_BYTES: u64 = 256 << 10;

pub(super) struct FileReader {
    pub filter: PathFilter,
    pub extractor: Extractor,
    pub skipped_outputs: &'static [Signature],
    /// Present if each row of a table is a submission.
    pub by_row: Option<ChosenColumns>,
    pub keeps_tables_whole: bool,
}

impl FileReader {
    fn is_skipped_output(&self, bytes: &[u8]) -> bool {
        self.skipped_outputs.iter().any(|signature| signature.matches(bytes))
    }

    /// Returns the items for a file or its entries, and the paths that were passed over.
    pub fn read<T: Send>(
        &self,
        role: Role,
        found: &FoundFile,
        should_continue: &(dyn Fn() -> bool + Sync),
        observer: &Observer,
        process: &(impl Fn(Role, &str, Extracted) -> Result<T, Unreadable> + Sync),
    ) -> (Vec<Item<T>>, Vec<(PassReason, String)>) {
        let mut opened = OpenFile {
            reader: self,
            should_continue,
            observer,
            process,
            role,
            found,
            root: found.root(),
            waiting: Vec::new(),
            waiting_bytes: 0,
            refused: FxHashMap::default(),
            items: Vec::with_capacity(1),
            passed_over: Vec::new(),
        };
        opened.read();
        (opened.items, opened.passed_over)
    }
}

/// The state of reading one file.
struct OpenFile<'a, T, D> {
    reader: &'a FileReader,
    should_continue: &'a (dyn Fn() -> bool + Sync),
    observer: &'a Observer<'a>,
    process: &'a D,
    role: Role,
    found: &'a FoundFile,
    root: usize,
    /// The paths and bytes of the files whose text has not been extracted yet.
    waiting: Vec<(String, Result<Vec<u8>, Unreadable>)>,
    waiting_bytes: usize,
    /// The digests of the files that were refused for their first bytes, such as pictures, by path.
    refused: FxHashMap<String, Digest>,
    items: Vec<Item<T>>,
    passed_over: Vec<(PassReason, String)>,
}

impl<T: Send, D: Fn(Role, &str, Extracted) -> Result<T, Unreadable> + Sync> OpenFile<'_, T, D> {
    fn read(&mut self) {
        let FoundFile { name, inside, .. } = self.found;
        match self.open().transpose() {
            Some(Ok(bytes)) if !self.found.is_argument() && self.reader.is_skipped_output(&bytes) => {
                self.passed_over.push((PassReason::Generated, name.clone()))
            }
            Some(bytes) => self.waiting.push((name.clone(), bytes)),
            None if self.waiting.is_empty() && self.items.is_empty() && self.passed_over.is_empty() => {
                let (path, cause) = inside.as_ref().map_or((name.clone(), Unreadable::empty_archive()), |inside| {
                    (self.found.path_of(inside), Unreadable::no_such_entry())
                });
                self.waiting.push((path, Err(cause)));
            }
            None => {}
        }
        self.flush();
        for item in self.items.iter_mut().filter(|item| item.digest.is_none()) {
            item.digest = self.refused.get(&item.path).copied();
        }
    }

    /// Returns the file's bytes. For a bundle it returns `None`, after receiving the entries through [`Receiver`].
    fn open(&mut self) -> Result<Option<Vec<u8>>, Unreadable> {
        let found @ FoundFile { name, .. } = self.found;
        let size = self.found.size.ok_or(Unreadable::NotAFile)?;
        let mut file = found.open()?;
        if (1..=SMALL_FILE_BYTES).contains(&size) {
            let mut bytes = vec![0; size as usize];
            if file.read_exact(&mut bytes).is_ok() && !bundle::may_be_bundle(&bytes) {
                return Ok(Some(bytes));
            }
            file.rewind()?;
        }
        let start = bundle::read_start(&mut file)?;
        if bundle::may_be_bundle(&start) {
            let (root, encoding) = (self.root, self.reader.extractor.encoding);
            self.root = found.root_of_entries();
            file.rewind()?;
            let observer = self.observer;
            let unpack = || Unpacker::new(self, size, encoding).unpack(&mut file, name, "", 0);
            if observer.supervise(name, size, unpack)?? {
                return Ok(None);
            }
            self.root = root;
            file.rewind()?;
            return input::read_limited(file, size).map(Some);
        }
        input::check_size(size)?;
        if start.len() < bundle::START_BYTES {
            return Ok(Some(start));
        }
        let content = (&start[..]).chain(file);
        if let Err(refusal) = self.reader.extractor.refuse_early(name, &start) {
            if size <= MAX_DIGESTED_BYTES {
                self.digest_refused(name.clone(), content);
            }
            return Err(refusal);
        }
        input::read_limited(content, size).map(Some)
    }

    fn digest_refused(&mut self, path: String, content: impl Read) {
        if self.reader.extractor.wants_metadata {
            self.refused.extend(Digest::of_stream(content).map(|digest| (path, digest)));
        }
    }

    fn flush(&mut self) {
        let waiting = std::mem::take(&mut self.waiting);
        let FoundFile { name, inside, .. } = self.found;
        let wanted = inside.as_ref().map(|inside| self.found.path_of(inside));
        let FileReader { extractor, by_row, .. } = self.reader;
        let splitter = Splitter {
            extractor,
            by_row: by_row.as_ref(),
            keeps_tables_whole: self.reader.keeps_tables_whole,
            observer: self.observer,
            process: self.process,
            role: self.role,
            wanted,
        };
        let items = waiting.into_par_iter().flat_map_iter(|(path, bytes)| splitter.items(path, bytes));
        let root = self.root;
        self.items.par_extend(items.map(|item| Item { is_in_bundle: item.path != *name, root, ..item }));
        self.waiting_bytes = 0;
    }
}

impl<T: Send, D: Fn(Role, &str, Extracted) -> Result<T, Unreadable> + Sync> Receiver for OpenFile<'_, T, D> {
    fn wants(&mut self, entry: &str) -> bool {
        if !self.found.asks_for(entry) || !(self.should_continue)() {
            return false;
        }
        let path = self.found.path_of(entry);
        let rejection = self.reader.filter.for_role(self.role).reject_below(&path, self.root);
        self.passed_over.extend(rejection.clone());
        rejection.is_none()
    }

    fn check(&self, entry: &str, start: &[u8]) -> Result<(), Unreadable> {
        self.reader.extractor.refuse_early(entry, start)
    }

    fn inspect_refused(&mut self, entry: &str, content: &mut dyn Read) {
        self.digest_refused(self.found.path_of(entry), content);
    }

    fn take(&mut self, entry: String, bytes: Result<Vec<u8>, Unreadable>) {
        self.waiting_bytes += bytes.as_ref().map_or(0, Vec::len);
        self.waiting.push((self.found.path_of(&entry), bytes));
        if self.waiting_bytes > BATCH_BYTES {
            self.flush();
        }
    }
}
