//! Expands `*` and `?` in paths, which Windows' shells leave to the program.

use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};

use globset::{GlobBuilder, GlobMatcher};

/// Replaces each pattern with the paths that match it. One that exists as written, or matches nothing, is kept.
pub fn expand(paths: Vec<PathBuf>) -> Vec<PathBuf> {
    let expand_one = |path: PathBuf| {
        let is_pattern = path.components().any(|step| matcher(step).is_some()) && !path.exists();
        let found = if is_pattern { matches(&path) } else { Vec::new() };
        if found.is_empty() { vec![path] } else { found }
    };
    paths.into_iter().flat_map(expand_one).collect()
}

fn matches(pattern: &Path) -> Vec<PathBuf> {
    let mut found = vec![PathBuf::new()];
    for step in pattern.components() {
        found = match matcher(step) {
            Some(matcher) => found.iter().flat_map(|folder| matching_entries(folder, &matcher)).collect(),
            None => found.iter().map(|folder| folder.join(step)).collect(),
        };
    }
    found.retain(|path| path.exists());
    found.sort();
    found
}

/// As in a Unix shell, hidden files do not match. Nor do the `~$` files by which Office locks an open document.
fn matching_entries(folder: &Path, matcher: &GlobMatcher) -> Vec<PathBuf> {
    let is_hidden = |name: &OsStr| matches!(name.as_encoded_bytes(), [b'.', ..] | [b'~', b'$', ..]);
    let names = Path::new(".").join(folder).read_dir().into_iter().flatten().flatten().map(|entry| entry.file_name());
    names.filter(|name| !is_hidden(name) && matcher.is_match(name)).map(|name| folder.join(name)).collect()
}

/// Brackets and braces are ordinary characters, as they are on Windows.
fn matcher(step: Component) -> Option<GlobMatcher> {
    let Component::Normal(name) = step else { return None };
    let name = name.to_str().filter(|name| name.contains(['*', '?']))?;
    let glob = globset::escape(name).replace("[*]", "*").replace("[?]", "?");
    Some(GlobBuilder::new(&glob).case_insensitive(cfg!(windows)).build().ok()?.compile_matcher())
}
