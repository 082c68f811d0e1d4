//! Files that have been found but not read.

use rayon::prelude::*;

use super::file::FileReader;
use super::item::Item;
use crate::Unreadable;
use crate::extract::Extracted;
use crate::input::{self, FoundFile, Omissions, Role};
use crate::progress::Observer;

pub(crate) struct FileListing {
    pub files: Vec<(Role, FoundFile)>,
    /// The inputs that are text already, each with its name.
    pub texts: Vec<(Role, String, Extracted)>,
    pub(super) reader: FileReader,
    pub omissions: Omissions,
    /// Whether some sources were subjects too, and so are listed as subjects.
    pub sources_overlap: bool,
}

impl FileListing {
    /// Reads all the files in parallel, and passes each text to `process` while it is still in the cache. The items are
    /// sorted by role and path.
    pub fn read<T: Send>(
        &mut self,
        observer: &Observer,
        process: impl Fn(Role, &str, Extracted) -> Result<T, Unreadable> + Sync,
    ) -> Vec<Item<T>> {
        self.read_while(&|| true, observer, process)
    }

    /// Like [`Self::read`], but leaves the remaining files unread once `should_continue` returns false.
    pub(super) fn read_while<T: Send>(
        &mut self,
        should_continue: &(dyn Fn() -> bool + Sync),
        observer: &Observer,
        process: impl Fn(Role, &str, Extracted) -> Result<T, Unreadable> + Sync,
    ) -> Vec<Item<T>> {
        let (files, texts) = (std::mem::take(&mut self.files), std::mem::take(&mut self.texts));
        let tick = observer.stage("reading", files.len());
        let read_file = |(role, found): (Role, FoundFile)| {
            let read = if should_continue() {
                self.reader.read(role, &found, should_continue, observer, &process)
            } else {
                Default::default()
            };
            tick();
            read
        };
        let (items, passed_over): (Vec<_>, Vec<_>) = files.into_par_iter().map(read_file).unzip();
        passed_over.into_iter().flatten().for_each(|(reason, path)| self.omissions.pass_over(reason, path));
        let mut items: Vec<Item<T>> = items.into_iter().flatten().collect();
        items.par_extend(texts.into_par_iter().map(|(role, path, extracted)| {
            let content = input::check_size(extracted.text.len() as u64).and_then(|()| process(role, &path, extracted));
            Item::new(role, path, content)
        }));
        items.sort_by(|a, b| (a.role, &a.path).cmp(&(b.role, &b.path)));
        items
    }
}
