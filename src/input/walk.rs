//! Walks folders to find the input files.

use std::collections::VecDeque;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use file_id::FileId;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use walkdir::WalkDir;

use super::found::{FoundFile, Storage};
use super::gitignore::IgnoreRules;
use super::{Omissions, PassReason, PathFilter, bundle, display_name};
use crate::{Error, Unreadable};

/// Finds files. Each is returned once, however many paths lead to it.
#[derive(Default)]
pub(crate) struct Walker {
    seen: FxHashSet<FileId>,
    seen_in_memory: FxHashMap<String, Arc<Vec<u8>>>,
    /// Whether a walk has reached a file or folder that had already been found.
    pub found_duplicate: bool,
    pub omissions: Omissions,
    /// Present if `.gitignore` files are honoured.
    pub ignore_rules: Option<IgnoreRules>,
}

impl Walker {
    /// The files under `roots` that no earlier call has returned, in the order of their names.
    pub fn walk(&mut self, roots: &[PathBuf], filter: &PathFilter) -> Result<Vec<FoundFile>, Error> {
        let (mut found, mut on_disk) = (Vec::new(), Vec::new());
        for root in roots {
            match root.metadata() {
                Ok(_) => on_disk.push(root),
                Err(source) => found.push(inside_bundle(root).ok_or(Error::Path { path: display_name(root), source })?),
            }
        }
        // Symbolic links are visited last, so that a file is reported under its real path where possible.
        let mut roots: Vec<_> = on_disk.into_iter().map(|root| (root.is_symlink(), root.clone())).collect();
        roots.sort();
        let mut queue: VecDeque<_> = roots.into_iter().map(|(_, root)| (root, PathBuf::new())).collect();
        while let Some((root, prefix)) = queue.pop_front() {
            self.walk_tree(&root, &prefix, filter, &mut queue, &mut found);
        }
        found.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(found)
    }

    /// Like [`Self::walk`], for files in memory. The slashes in their names are treated as folders.
    pub fn walk_memory(&mut self, mut files: Vec<(String, Arc<Vec<u8>>)>, filter: &PathFilter) -> Vec<FoundFile> {
        files.sort();
        let shared_folder = match &files[..] {
            [(first, _), .., (last, _)] => shared_folder(first, last),
            _ => usize::MAX,
        };
        let mut found: Vec<FoundFile> = Vec::new();
        for (name, bytes) in files {
            let first_folder = name.find('/').map_or(name.len(), |slash| slash + 1);
            let root = shared_folder.clamp(first_folder, name.len());
            let rejection = match &name[root..] {
                "" => filter.reject(&name, "", false).map(|reason| (reason, name.clone())),
                _ => filter.reject_below(&name, root),
            };
            if let Some((reason, path)) = rejection {
                self.omissions.pass_over(reason, path);
            } else if self.seen_in_memory.get(&name) == Some(&bytes) {
                self.found_duplicate = true;
            } else if found.last().is_some_and(|last| last.name == name) {
                self.omissions.skip(name, &Unreadable::Io("another input has the same name".into()));
            } else {
                self.seen_in_memory.insert(name.clone(), bytes.clone());
                let (relative, size) = (name[root..].to_owned(), Some(bytes.len() as u64));
                found.push(FoundFile { storage: Storage::Memory(bytes), name, relative, size, inside: None });
            }
        }
        found
    }

    /// Lets later walks return files that earlier ones did.
    pub fn forget(&mut self) {
        self.seen.clear();
        self.seen_in_memory.clear();
    }

    fn walk_tree(
        &mut self,
        root: &Path,
        prefix: &Path,
        filter: &PathFilter,
        links: &mut VecDeque<(PathBuf, PathBuf)>,
        found: &mut Vec<FoundFile>,
    ) {
        let mut files = Vec::new();
        let mut entries = WalkDir::new(root).sort_by_file_name().into_iter();
        while let Some(entry) = entries.next() {
            let entry = match entry {
                Ok(entry) => entry,
                Err(error) => {
                    let name = display_name(error.path().unwrap_or(root));
                    let cause = error
                        .into_io_error()
                        .map_or(Unreadable::Io("its symbolic links form a loop".into()), Unreadable::from);
                    self.omissions.skip(name, &cause);
                    continue;
                }
            };
            let is_root = entry.depth() == 0;
            let below = if is_root { prefix.to_owned() } else { prefix.join(entry.relative_path()) };
            let (name, relative) = (display_name(entry.path()), display_name(&below));
            let is_link = entry.path_is_symlink();
            let is_folder = if is_link { entry.path().is_dir() } else { entry.file_type().is_dir() };
            let mut descend = false;
            if let Some(reason) = filter.reject(&name, &relative, is_folder) {
                self.omissions.pass_over(reason, name);
            } else if !relative.is_empty()
                && self.ignore_rules.as_mut().is_some_and(|rules| rules.ignore(entry.path(), is_folder))
            {
                self.omissions.pass_over(PassReason::Excluded, name);
            } else if is_link && !is_root {
                links.push_back((entry.into_path(), below));
                continue;
            } else if is_folder {
                descend = self.first_visit(&name, identify(entry.path())).is_some();
            } else {
                files.push((entry.into_path(), name, relative));
            }
            if is_folder && !descend {
                if is_root {
                    break;
                }
                if !is_link {
                    entries.skip_current_dir();
                }
            }
        }
        // Most of a walk's time goes on fetching each file's metadata, so that is done in parallel.
        let identities: Vec<_> = files.par_iter().map(|(path, ..)| identify(path)).collect();
        for ((path, name, relative), identity) in files.into_iter().zip(identities) {
            if let Some((id, size)) = self.first_visit(&name, identity) {
                found.push(FoundFile { storage: Storage::Disk { path, id }, name, relative, size, inside: None });
            }
        }
    }

    /// Returns the identity of a file or folder, unless it was visited before or cannot be reached.
    fn first_visit(&mut self, name: &str, identity: io::Result<Identity>) -> Option<Identity> {
        let identity = identity.map_err(|error| self.omissions.skip(name.into(), &error.into())).ok()?;
        let is_new = self.seen.insert(identity.0);
        self.found_duplicate |= !is_new;
        is_new.then_some(identity)
    }
}

/// The length of the longest folder prefix that two names share, including its slash.
fn shared_folder(a: &str, b: &str) -> usize {
    let ends = a.match_indices('/').map(|(slash, _)| slash + 1);
    ends.take_while(|&end| b.starts_with(&a[..end])).last().unwrap_or(0)
}

/// A file's unique id, and its size if it is a regular file.
type Identity = (FileId, Option<u64>);

pub(crate) fn identify(path: &Path) -> io::Result<Identity> {
    let metadata = path.metadata()?;
    #[cfg(unix)]
    let id = {
        use std::os::unix::fs::MetadataExt;
        FileId::new_inode(metadata.dev(), metadata.ino())
    };
    #[cfg(windows)]
    let id = file_id::get_file_id(path).unwrap_or(FileId::new_low_res(0, 0));
    #[cfg(not(any(unix, windows)))]
    let id = Err(io::ErrorKind::Unsupported)?;
    Ok((unique(id, path), metadata.is_file().then_some(metadata.len())))
}

/// Some network and cloud drives give every file the same placeholder for an id. There a file is known by its real path.
fn unique(id: FileId, path: &Path) -> FileId {
    let number = match id {
        FileId::Inode { inode_number: number, .. } | FileId::LowRes { file_index: number, .. } => number.into(),
        FileId::HighRes { file_id, .. } => file_id,
    };
    if ![0, u64::MAX.into(), u128::MAX].contains(&number) {
        return id;
    }
    let real = path.canonicalize().or_else(|_| std::path::absolute(path)).unwrap_or_else(|_| path.into());
    FileId::new_high_res(0, twox_hash::XxHash3_128::oneshot(real.as_os_str().as_encoded_bytes()))
}

/// For a path that points inside a file, finds that file: the bundle in `download.zip/Ann`, or the table in the path of
/// a cell.
fn inside_bundle(path: &Path) -> Option<FoundFile> {
    let file = path.ancestors().find(|ancestor| ancestor.is_file())?;
    let start = bundle::read_start(&mut super::open(file).ok()?.0).ok()?;
    let inside = Some(display_name(path.strip_prefix(file).ok()?));
    let (id, size) = identify(file).ok()?;
    let found = FoundFile {
        storage: Storage::Disk { path: file.into(), id },
        name: display_name(file),
        relative: String::new(),
        size,
        inside,
    };
    (bundle::may_be_bundle(&start) || super::file_name(&display_name(path)).starts_with(super::ROW_PREFIX))
        .then_some(found)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn files_without_ids_are_told_apart_by_their_real_paths() {
        let id = |path: &str| unique(FileId::new_low_res(7, 0), &Path::new(env!("CARGO_MANIFEST_DIR")).join(path));
        assert_ne!(id("Cargo.toml"), id("README.md"));
        assert_eq!(id("Cargo.toml"), id("src/../Cargo.toml"));
    }
}
