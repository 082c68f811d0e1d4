use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use rustc_hash::FxHashMap;

/// The rules of the `.gitignore` files met so far, by folder.
#[derive(Default)]
pub(crate) struct IgnoreRules(FxHashMap<PathBuf, (Gitignore, bool)>);

impl IgnoreRules {
    /// Whether git ignores a path, by the nearest rule in the folders from it up to its repository's root.
    pub fn ignore(&mut self, path: &Path, is_folder: bool) -> bool {
        let Ok(path) = std::path::absolute(path) else { return false };
        for folder in path.ancestors().skip(1) {
            if !self.0.contains_key(folder) {
                let mut builder = GitignoreBuilder::new(folder);
                // A missing file is usual, and a bad line is one that git ignores too.
                [".git/info/exclude", ".gitignore"].iter().for_each(|name| _ = builder.add(folder.join(name)));
                self.0.insert(
                    folder.into(),
                    (builder.build().unwrap_or_else(|_| Gitignore::empty()), folder.join(".git").exists()),
                );
            }
            let (rules, is_root) = &self.0[folder];
            let verdict = rules.matched(&path, is_folder);
            if !verdict.is_none() || *is_root {
                return verdict.is_ignore();
            }
        }
        false
    }
}
