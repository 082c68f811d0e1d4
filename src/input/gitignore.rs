//! Which files belong to a repository.

use std::collections::hash_map::Entry;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

use super::display_name;

/// The files that git lists for a repository, and the folders that they are in.
#[derive(Debug, Default)]
pub(crate) struct TrackedFiles {
    root: PathBuf,
    files: FxHashSet<String>,
    /// For each folder, whether git tracks some file in it, and does not merely list one that could be added.
    folders: FxHashMap<String, bool>,
}

impl TrackedFiles {
    /// `files` are relative to the `root`.
    pub fn new(root: &Path, files: impl Iterator<Item = PathBuf>) -> Self {
        let root = std::path::absolute(root).unwrap_or_else(|_| root.into());
        let mut listed = Self { folders: [(key(&root), true)].into_iter().collect(), root, ..Self::default() };
        listed.add(files, true);
        listed
    }

    pub fn add(&mut self, files: impl Iterator<Item = PathBuf>, are_tracked: bool) {
        for file in files.map(|file| self.root.join(file)) {
            for folder in file.ancestors().skip(1).take_while(|folder| folder.starts_with(&self.root)) {
                let Entry::Vacant(entry) = self.folders.entry(key(folder)) else { break };
                entry.insert(are_tracked);
            }
            self.files.insert(key(&file));
        }
    }

    pub fn tracks_folder(&self, path: &Path) -> bool {
        std::path::absolute(path).is_ok_and(|path| self.folders.get(&key(&path)) == Some(&true))
    }

    /// Whether the list has a path, or `None` if it knows nothing of the path's folder.
    fn has(&self, path: &Path, is_folder: bool) -> Option<bool> {
        let is_listed = if is_folder { self.folders.contains_key(&key(path)) } else { self.files.contains(&key(path)) };
        self.folders.contains_key(&key(path.parent()?)).then_some(is_listed)
    }
}

/// Normalises a path to NFC and lower case. Git composes the accents that macOS stores decomposed, and keeps its own
/// spelling of a folder that was renamed to another case on a file system that ignores case.
fn key(path: &Path) -> String {
    display_name(&path.components().collect::<PathBuf>()).to_lowercase().nfc().collect()
}

/// Decides which files are ignored: by git's list of files where that covers the folder, and otherwise by the
/// `.gitignore` files.
pub(crate) struct IgnoreRules {
    listed: Option<Arc<TrackedFiles>>,
    /// The rules of each folder met so far, and whether it is a repository's root.
    by_folder: FxHashMap<PathBuf, (Gitignore, bool)>,
}

impl IgnoreRules {
    pub fn new(listed: Option<Arc<TrackedFiles>>) -> Self {
        Self { listed, by_folder: FxHashMap::default() }
    }

    pub fn ignore(&mut self, path: &Path, is_folder: bool) -> bool {
        let Ok(path) = std::path::absolute(path) else { return false };
        match self.listed.as_ref().and_then(|listed| listed.has(&path, is_folder)) {
            Some(is_listed) => !is_listed,
            None => self.matches_rule(&path, is_folder),
        }
    }

    /// Whether the nearest matching rule ignores a path, searching from its folder up to the repository's root.
    fn matches_rule(&mut self, path: &Path, is_folder: bool) -> bool {
        for folder in path.ancestors().skip(1) {
            if !self.by_folder.contains_key(folder) {
                self.by_folder.insert(folder.into(), (self.rules_in(folder), folder.join(".git").exists()));
            }
            let (rules, is_root) = &self.by_folder[folder];
            let verdict = rules.matched(path, is_folder);
            if !verdict.is_none() || *is_root {
                return verdict.is_ignore();
            }
        }
        false
    }

    fn rules_in(&self, folder: &Path) -> Gitignore {
        let mut builder = GitignoreBuilder::new(folder);
        // A missing file is usual, and a bad line is one that git ignores too.
        for name in [".git/info/exclude", ".gitignore"] {
            let read = |(file, size)| super::read_limited(file, size);
            let bytes = super::open(&folder.join(name)).and_then(read).unwrap_or_default();
            for line in String::from_utf8_lossy(&bytes).trim_start_matches('\u{FEFF}').lines() {
                let _ = builder.add_line(None, &with_literal_braces(line));
            }
        }
        builder.build().unwrap_or_else(|_| Gitignore::empty())
    }
}

/// Escapes braces, which are ordinary characters to git but mark alternatives in the `ignore` crate's globs.
fn with_literal_braces(rule: &str) -> String {
    let (mut escaped, mut is_after_backslash) = (String::new(), false);
    for character in rule.chars() {
        if matches!(character, '{' | '}') && !is_after_backslash {
            escaped.push('\\');
        }
        escaped.push(character);
        is_after_backslash = character == '\\' && !is_after_backslash;
    }
    escaped
}
