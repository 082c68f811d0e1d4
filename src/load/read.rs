//! Finds the files of some inputs and extracts their text, opening bundles on the way.

use std::fs::File;
use std::io::{Read, Seek};
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use crate::archive::{Archive, looks_like_archive};
use crate::extract::{Extracted, Extractor};
use crate::input::bundle::{self, Receiver, Unpacker};
use crate::input::submission::Member;
use crate::input::{self, Found, PathFilter, Role, Walker, display_name, export};
use crate::report::{self, Omissions, PassReason};
use crate::scan::Observer;
use crate::{Error, Input, Settings, Unreadable, check};

/// A bundle's entries are expanded one by one, and extracted together once they come to this.
const BATCH_BYTES: usize = 32 << 20;

/// A file up to this size is read in one call, before looking at what it is.
const SMALL_FILE_BYTES: u64 = 256 << 10;

/// What a scan was asked to read.
#[derive(Default)]
pub(crate) struct Inputs {
    pub roots: Vec<(Role, Input)>,
    pub outputs: Vec<PathBuf>,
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
    pub fn member<'a>(&'a self, text_of: impl Fn(&'a T) -> &'a str) -> Member<'a> {
        let record = self.content.as_ref().ok().filter(|_| export::is_record(&self.path)).map(text_of);
        Member { role: self.role, path: &self.path, root: self.root, record }
    }
}

/// Files that have been found but not read.
pub(crate) struct Listing {
    pub files: Vec<(Role, Found)>,
    texts: Vec<(Role, String, String)>,
    filter: PathFilter,
    extractor: Extractor,
    pub omissions: Omissions,
    /// Whether some sources were subjects too, and so are listed as subjects.
    pub sources_overlap: bool,
}

impl Inputs {
    /// The inputs of one role, for messages.
    pub fn describe(&self, role: Role) -> String {
        let names = self.roots.iter().filter(|root| root.0 == role).map(|(_, input)| match input {
            Input::Path(path) => display_name(path),
            Input::Text { name, .. } => name.clone(),
        });
        names.collect::<Vec<_>>().join(", ")
    }

    pub fn list(self, settings: &Settings) -> Result<Listing, Error> {
        let (filter, mut extractor) = (PathFilter::new(settings)?, Extractor::new(settings)?);
        extractor.keeps_source = self.is_repository;
        let outputs: Vec<_> = self.outputs.iter().filter_map(|path| Some(input::identify(path).ok()?.0)).collect();
        let (mut walker, mut files, mut texts, mut paths) = (Walker::default(), Vec::new(), Vec::new(), Vec::new());
        for (role, input) in self.roots {
            match input {
                Input::Path(path) => paths.push((role, path)),
                Input::Text { name, text } => texts.push((role, name, text)),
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
                    && check::is_data(&found.name, "")
                {
                    walker.omissions.pass_over(PassReason::Generated, found.name);
                } else if !outputs.contains(&found.id) {
                    files.push((role, found));
                } else if found.relative.is_empty() || !is_replaceable(&found.path) {
                    return Err(Error::OutputIsInput { path: found.name });
                }
            }
        }
        Ok(Listing {
            files,
            texts,
            filter,
            extractor,
            sources_overlap: walker.met_again && !self.is_pair && !self.is_repository,
            omissions: walker.omissions,
        })
    }
}

/// Whether a file is an earlier report, or empty.
fn is_replaceable(path: &Path) -> bool {
    let start = input::open(path).and_then(|(mut file, _)| bundle::read_start(&mut file));
    start.is_ok_and(|start| start.is_empty() || report::is_report(&start) || check::is_findings(&start))
}

impl Listing {
    /// Reads everything, on all threads, and passes each text through `digest` while it is in cache.
    /// The items come in the order of their roles and paths.
    pub fn read<T: Send>(
        &mut self,
        observer: &Observer,
        digest: impl Fn(Role, &str, Extracted) -> Result<T, Unreadable> + Sync,
    ) -> Vec<Item<T>> {
        let (files, texts) = (std::mem::take(&mut self.files), std::mem::take(&mut self.texts));
        let tick = observer.stage("reading", files.len());
        let read_file = |(role, found): (Role, Found)| {
            let root = found.name.len() - found.relative.len();
            let mut opened = Opened {
                listing: self,
                digest: &digest,
                role,
                found: &found,
                root,
                waiting: Vec::new(),
                waiting_bytes: 0,
                items: Vec::new(),
                passed_over: Vec::new(),
            };
            opened.read();
            tick();
            (opened.items, opened.passed_over)
        };
        let (items, passed_over): (Vec<_>, Vec<_>) = files.into_par_iter().map(read_file).unzip();
        passed_over.into_iter().flatten().for_each(|(reason, path)| self.omissions.pass_over(reason, path));
        let mut items: Vec<Item<T>> = items.into_iter().flatten().collect();
        items.par_extend(texts.into_par_iter().map(|(role, path, text)| {
            let content = input::check_size(text.len() as u64).and_then(|()| digest(role, &path, text.into()));
            Item { role, path, root: 0, is_in_bundle: false, content }
        }));
        items.sort_by(|a, b| (a.role, &a.path).cmp(&(b.role, &b.path)));
        items
    }
}

/// One file on disk, being read.
struct Opened<'a, T, D> {
    listing: &'a Listing,
    digest: &'a D,
    role: Role,
    found: &'a Found,
    root: usize,
    waiting: Vec<(String, Result<Vec<u8>, Unreadable>)>,
    waiting_bytes: usize,
    items: Vec<Item<T>>,
    passed_over: Vec<(PassReason, String)>,
}

impl<T: Send, D: Fn(Role, &str, Extracted) -> Result<T, Unreadable> + Sync> Opened<'_, T, D> {
    fn read(&mut self) {
        let Found { name, inside, .. } = self.found;
        match self.open().transpose() {
            Some(bytes) => self.waiting.push((name.clone(), bytes)),
            None if self.waiting.is_empty() && self.items.is_empty() && self.passed_over.is_empty() => {
                let (path, cause) = inside.as_ref().map_or((name.clone(), Unreadable::Empty), |inside| {
                    (format!("{name}/{inside}"), Unreadable::Io("no such entry in the archive".into()))
                });
                self.waiting.push((path, Err(cause)));
            }
            None => {}
        }
        self.flush();
    }

    /// The file's bytes, unless it is a bundle, whose entries have then been taken.
    fn open(&mut self) -> Result<Option<Vec<u8>>, Unreadable> {
        let Found { path, name, relative, inside, .. } = self.found;
        let size = self.found.size.ok_or(Unreadable::NotAFile)?;
        let mut file = File::open(path)?;
        if (1..=SMALL_FILE_BYTES).contains(&size) {
            let mut bytes = vec![0; size as usize];
            if file.read_exact(&mut bytes).is_ok() && !bundle::may_be_bundle(&bytes) {
                return Ok(Some(bytes));
            }
            file.rewind()?;
        }
        let start = bundle::read_start(&mut file)?;
        if bundle::may_be_bundle(&start) {
            let (root, encoding) = (self.root, self.listing.extractor.encoding);
            if relative.is_empty() {
                self.root = name.len() + 1 + inside.as_ref().map_or(0, |inside| inside.len() + 1);
            }
            file.rewind()?;
            if Unpacker::new(self, size, encoding).unpack(&mut file, "", 0)? {
                return Ok(None);
            }
            self.root = root;
            return input::read_file(path).map(Some);
        }
        input::check_size(size)?;
        if start.len() < bundle::START_BYTES {
            return Ok(Some(start));
        }
        self.listing.extractor.refuse_early(name, &start)?;
        input::read_limited((&start[..]).chain(file), size).map(Some)
    }

    fn path_of(&self, entry: &str) -> String {
        if entry.is_empty() { self.found.name.clone() } else { format!("{}/{entry}", self.found.name) }
    }

    fn flush(&mut self) {
        let (extractor, digest, role, root) = (&self.listing.extractor, self.digest, self.role, self.root);
        let file = &self.found.name;
        self.waiting_bytes = 0;
        self.items.par_extend(self.waiting.par_drain(..).map(|(path, bytes)| {
            let content = bytes.and_then(|bytes| digest(role, &path, extractor.extract(&path, bytes)?));
            Item { is_in_bundle: path != *file, role, path, root, content }
        }));
    }
}

impl<T: Send, D: Fn(Role, &str, Extracted) -> Result<T, Unreadable> + Sync> Receiver for Opened<'_, T, D> {
    fn wants(&mut self, entry: &str) -> bool {
        let leads_to = |outer: &str, inner: &str| {
            inner.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
        };
        if self.found.inside.as_ref().is_some_and(|inside| !leads_to(inside, entry) && !leads_to(entry, inside)) {
            return false;
        }
        let path = self.path_of(entry);
        let rejection = self.listing.filter.for_role(self.role).reject_below(&path, self.root);
        self.passed_over.extend(rejection.clone());
        rejection.is_none()
    }

    fn check(&self, entry: &str, start: &[u8]) -> Result<(), Unreadable> {
        self.listing.extractor.refuse_early(entry, start)
    }

    fn take(&mut self, entry: String, bytes: Result<Vec<u8>, Unreadable>) {
        self.waiting_bytes += bytes.as_ref().map_or(0, Vec::len);
        self.waiting.push((self.path_of(&entry), bytes));
        if self.waiting_bytes > BATCH_BYTES {
            self.flush();
        }
    }
}

/// The text that shingler reads in a file: what a report's locations count characters in. The path may
/// lead into a zip, tarball or archive, as `download.zip/Ann/essay.docx` does.
///
/// # Errors
///
/// The file is missing or gives no text, or `settings.encoding` is unknown.
pub fn read_text(path: impl AsRef<Path>, settings: &Settings) -> Result<String, Error> {
    let name = display_name(path.as_ref());
    let unreadable = |cause| Error::Unreadable { path: name.clone(), cause };
    if path.as_ref().is_dir() {
        return Err(unreadable(Unreadable::Several));
    }
    if let Some(archive) = path.as_ref().ancestors().skip(1).find(|file| looks_like_archive(file)) {
        let inside = path.as_ref().strip_prefix(archive).map(display_name).unwrap_or_default();
        return Archive::open(archive)?
            .text(&inside)?
            .ok_or_else(|| unreadable(Unreadable::Io("no such entry in the archive".into())));
    }
    // As base text, it is read whatever the globs say.
    let inputs = Inputs { roots: vec![(Role::Base, Input::path(path.as_ref()))], ..Inputs::default() };
    let items = inputs
        .list(settings)?
        .read(&Observer::default(), |_, path, extracted| Ok(if path == name { extracted.text } else { String::new() }));
    items
        .into_iter()
        .find(|item| item.path == name || item.content.is_err() && name.starts_with(&item.path))
        .map_or(Err(Unreadable::Several), |item| item.content)
        .map_err(unreadable)
}
