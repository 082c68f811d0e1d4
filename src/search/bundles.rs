//! The files inside zips and tarballs, for a search.

use std::io::Seek;
use std::ops::ControlFlow;
use std::path::PathBuf;

use super::files::{self, File};
use crate::extract::Extractor;
use crate::input::bundle::{self, Receiver, Unpacker};
use crate::input::{FoundFile, PathFilter};
use crate::unreadable::Skipped;
use crate::{Error, Settings, Unreadable};

/// Takes each entry's path and bytes, and says whether to go on.
type EntryVisitor<'a> = dyn FnMut(&str, Result<Vec<u8>, Unreadable>) -> ControlFlow<()> + 'a;

/// Opens bundles as a scan does. Not a stable interface.
pub struct Bundles {
    filter: PathFilter,
    extractor: Extractor,
}

impl Bundles {
    /// Fails if a glob or the encoding in the settings is invalid.
    pub fn new(settings: &Settings) -> Result<Self, Error> {
        let extractor = Extractor::new(&Settings { ocr: None, ..settings.clone() })?;
        Ok(Self { filter: PathFilter::new(settings)?, extractor })
    }

    /// As [`files`](super::files()), but a path may lead into a bundle.
    pub fn files(&self, paths: &[PathBuf]) -> Result<(Vec<File>, Vec<Skipped>), Error> {
        files::list(paths, &self.filter, true)
    }

    /// Calls `visit` with each entry that a scan would read. Returns false if the file is not a bundle.
    pub fn open(&self, File { found, .. }: &File, visit: &mut EntryVisitor) -> Result<bool, Unreadable> {
        // What is read from a pipe cannot be read again.
        let Some(size) = found.size else { return Ok(false) };
        let mut file = found.open()?;
        let may_be_bundle = bundle::may_be_bundle(&bundle::read_start(&mut file)?);
        file.rewind()?;
        let mut entries = EntryReceiver { bundles: self, found, visit, last_answer: None };
        let is_bundle = may_be_bundle
            && Unpacker::new(&mut entries, size, self.extractor.encoding).unpack(&mut file, &found.name, "", 0)?;
        match found.inside {
            Some(_) if entries.last_answer.is_none() => Err(Unreadable::no_such_entry()),
            _ => Ok(is_bundle),
        }
    }
}

/// Passes the entries that the filter accepts from the unpacker to the visitor.
struct EntryReceiver<'a, 'v> {
    bundles: &'a Bundles,
    found: &'a FoundFile,
    visit: &'a mut EntryVisitor<'v>,
    /// What the visitor last returned, or `None` if it has not been called.
    last_answer: Option<ControlFlow<()>>,
}

impl Receiver for EntryReceiver<'_, '_> {
    fn wants(&mut self, entry: &str) -> bool {
        let Self { bundles, found, .. } = self;
        self.last_answer.is_none_or(|answer| answer.is_continue())
            && found.asks_for(entry)
            && bundles.filter.reject_below(&found.path_of(entry), found.root_of_entries()).is_none()
    }

    fn check(&self, entry: &str, start: &[u8]) -> Result<(), Unreadable> {
        self.bundles.extractor.refuse_early(entry, start)
    }

    fn take(&mut self, entry: String, bytes: Result<Vec<u8>, Unreadable>) {
        self.last_answer = Some((self.visit)(&self.found.path_of(&entry), bytes));
    }
}
