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
    /// Reads everything, on all threads, and passes each text through `digest` while it is in cache.
    /// The items come in the order of their roles and paths.
    pub fn read<T: Send>(
        &mut self,
        observer: &Observer,
        digest: impl Fn(Role, &str, Extracted) -> Result<T, Unreadable> + Sync,
    ) -> Vec<Item<T>> {
        self.read_while(&|| true, observer, digest)
    }

    /// As [`Self::read`], but leaves the rest unread once `goes_on` says no.
    pub(super) fn read_while<T: Send>(
        &mut self,
        goes_on: &(dyn Fn() -> bool + Sync),
        observer: &Observer,
        digest: impl Fn(Role, &str, Extracted) -> Result<T, Unreadable> + Sync,
    ) -> Vec<Item<T>> {
        let (files, texts) = (std::mem::take(&mut self.files), std::mem::take(&mut self.texts));
        let tick = observer.stage("reading", files.len());
        let read_file = |(role, found): (Role, FoundFile)| {
            let read =
                if goes_on() { self.reader.read(role, &found, goes_on, observer, &digest) } else { Default::default() };
            tick();
            read
        };
        let (items, passed_over): (Vec<_>, Vec<_>) = files.into_par_iter().map(read_file).unzip();
        passed_over.into_iter().flatten().for_each(|(reason, path)| self.omissions.pass_over(reason, path));
        let mut items: Vec<Item<T>> = items.into_iter().flatten().collect();
        items.par_extend(texts.into_par_iter().map(|(role, path, extracted)| {
            let content = input::check_size(extracted.text.len() as u64).and_then(|()| digest(role, &path, extracted));
            Item::new(role, path, content)
        }));
        items.sort_by(|a, b| (a.role, &a.path).cmp(&(b.role, &b.path)));
        items
    }
}
