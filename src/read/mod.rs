//! Finds the files of some inputs and extracts their text, opening bundles on the way.

mod file;

use std::path::{Path, PathBuf};

use file_id::FileId;
use rayon::prelude::*;

use crate::extract::{Extracted, Extractor};
use crate::input::submission::Member;
use crate::input::{
    self, Found, Omissions, Origin, PassReason, PathFilter, Role, Walker, bundle, display_name, export, repository,
};
use crate::progress::Observer;
use crate::{Error, Input, Settings, Unreadable};

/// What a scan was asked to read.
#[derive(Default)]
pub(crate) struct Inputs {
    pub roots: Vec<(Role, Input)>,
    pub outputs: Vec<PathBuf>,
    /// Knows an earlier report by its first bytes. Only such a file among the inputs may be an output too.
    pub is_earlier_output: Option<fn(&[u8]) -> bool>,
    /// Whether all subjects are one submission, and all sources another.
    pub is_pair: bool,
    /// Whether the subjects are a repository, whose own ignore rules and markers are obeyed.
    pub is_repository: bool,
}

/// A file, or an entry of a bundle.
pub(crate) struct Item<T> {
    pub role: Role,
    pub path: String,
    /// How much of `path` is the argument that led to it, with the slash after it.
    pub root: usize,
    pub is_in_bundle: bool,
    pub content: Result<T, Unreadable>,
}

impl<T> Item<T> {
    /// A file that stands by itself, as text in memory does.
    pub fn new(role: Role, path: String, content: Result<T, Unreadable>) -> Self {
        Self { role, path, root: 0, is_in_bundle: false, content }
    }

    pub fn member<'a>(&'a self, text_of: impl Fn(&'a T) -> &'a str) -> Member<'a> {
        let record = self.content.as_ref().ok().filter(|_| export::is_record(&self.path)).map(text_of);
        Member { role: self.role, path: &self.path, root: self.root, record }
    }
}

/// Files that have been found but not read.
pub(crate) struct Listing {
    pub files: Vec<(Role, Found)>,
    pub texts: Vec<(Role, String, Extracted)>,
    /// Knows the earlier reports that a folder may hold, which are not documents.
    is_report: Option<fn(&[u8]) -> bool>,
    filter: PathFilter,
    extractor: Extractor,
    pub omissions: Omissions,
    /// Whether some sources were subjects too, and so are listed as subjects.
    pub sources_overlap: bool,
}

impl Inputs {
    /// The inputs of one role, for messages.
    pub fn describe(&self, role: Role) -> String {
        let names = self.roots.iter().filter(|root| root.0 == role).map(|(_, input)| match &input.0 {
            Origin::Path(path) => display_name(path),
            Origin::Text { name, .. } => name.clone(),
        });
        names.collect::<Vec<_>>().join(", ")
    }

    /// The identities of the outputs that exist already.
    pub fn existing_outputs(&self) -> Vec<FileId> {
        self.outputs.iter().filter_map(|path| Some(input::identify(path).ok()?.0)).collect()
    }

    pub fn list(self, settings: &Settings) -> Result<Listing, Error> {
        let (filter, mut extractor) = (PathFilter::new(settings)?, Extractor::new(settings)?);
        extractor.keeps_source = self.is_repository;
        let outputs = self.existing_outputs();
        let (mut walker, mut files, mut texts, mut paths) = (Walker::default(), Vec::new(), Vec::new(), Vec::new());
        for (role, input) in self.roots {
            match input.0 {
                Origin::Path(path) => paths.push((role, path)),
                Origin::Text { name, text } => texts.push((role, name, text.into())),
            }
        }
        // Sources that lie inside a repository are still sources.
        let order = if self.is_repository {
            [Role::Base, Role::Source, Role::Subject]
        } else {
            [Role::Base, Role::Subject, Role::Source]
        };
        for role in order {
            let roots: Vec<_> = paths.iter().filter(|path| path.0 == role).map(|path| path.1.clone()).collect();
            if self.is_pair {
                walker.forget();
            }
            let is_checked = self.is_repository && role == Role::Subject;
            walker.ignore_rules = is_checked.then(Default::default);
            for found in walker.walk(&roots, filter.for_role(role))? {
                if is_checked
                    && !outputs.contains(&found.id)
                    && !found.relative.is_empty()
                    && repository::is_data(&found.name)
                {
                    walker.omissions.pass_over(PassReason::Generated, found.name);
                } else if !outputs.contains(&found.id) {
                    files.push((role, found));
                } else if found.relative.is_empty() || !is_replaceable(&found.path, self.is_earlier_output) {
                    return Err(Error::OutputIsInput { path: found.name });
                }
            }
        }
        Ok(Listing {
            files,
            texts,
            is_report: self.is_earlier_output.filter(|_| !self.is_repository),
            filter,
            extractor,
            sources_overlap: walker.met_again && !self.is_pair && !self.is_repository,
            omissions: walker.omissions,
        })
    }
}

/// Whether a file is an earlier report, or empty.
fn is_replaceable(path: &Path, is_earlier_output: Option<fn(&[u8]) -> bool>) -> bool {
    let start = input::open(path).and_then(|(mut file, _)| bundle::read_start(&mut file));
    start.is_ok_and(|start| start.is_empty() || is_earlier_output.is_some_and(|is_earlier| is_earlier(&start)))
}

impl Listing {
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
    pub fn read_while<T: Send>(
        &mut self,
        goes_on: &(dyn Fn() -> bool + Sync),
        observer: &Observer,
        digest: impl Fn(Role, &str, Extracted) -> Result<T, Unreadable> + Sync,
    ) -> Vec<Item<T>> {
        let (files, texts) = (std::mem::take(&mut self.files), std::mem::take(&mut self.texts));
        let tick = observer.stage("reading", files.len());
        let read_file = |(role, found): (Role, Found)| {
            let read = if goes_on() { file::read(self, role, &found, goes_on, &digest) } else { Default::default() };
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
