//! Which files belong to a repository.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

use super::display_name;

/// The files that git lists for a repository, and the folders that they are in.
#[derive(Default)]
pub(crate) struct TrackedFiles {
    files: FxHashSet<String>,
    folders: FxHashSet<String>,
}

impl TrackedFiles {
    /// `files` are relative to the `root`.
    pub fn new(root: &Path, files: impl Iterator<Item = PathBuf>) -> Self {
        let root = std::path::absolute(root).unwrap_or_else(|_| root.into());
        let mut listed = Self::default();
        listed.folders.insert(key(&root));
        for file in files.map(|file| root.join(file)) {
            for folder in file.ancestors().skip(1).take_while(|folder| folder.starts_with(&root)) {
                if !listed.folders.insert(key(folder)) {
                    break;
                }
            }
            listed.files.insert(key(&file));
        }
        listed
    }

    /// Whether the list has a path, or `None` if it knows nothing of the path's folder.
    fn has(&self, path: &Path, is_folder: bool) -> Option<bool> {
        let of_its_kind = if is_folder { &self.folders } else { &self.files };
        self.folders.contains(&key(path.parent()?)).then(|| of_its_kind.contains(&key(path)))
    }
}

/// Normalises a path to NFC, because git composes the accents that macOS stores decomposed.
fn key(path: &Path) -> String {
    display_name(&path.components().collect::<PathBuf>()).nfc().collect()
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
