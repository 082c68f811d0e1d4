//! The labelled data, and the measures that the accuracy benchmark and the fitting share.

pub mod answers;
pub mod pan;
pub mod rewrites;

use std::path::Path;

pub type Outcome<T> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// The rows of a folder's `labels.tsv`.
pub fn labels(folder: &Path) -> Outcome<Vec<Vec<String>>> {
    let path = folder.join("labels.tsv");
    let text = std::fs::read_to_string(&path).map_err(|error| format!("{}: {error}", path.display()))?;
    Ok(text.lines().map(|line| line.split('\t').map(String::from).collect()).collect())
}

pub fn subfolders(folder: &Path) -> Outcome<Vec<std::path::PathBuf>> {
    let mut paths = folder.read_dir()?.map(|entry| Ok(entry?.path())).collect::<Outcome<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

pub fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// The pair of two files in a report, in either order.
pub fn find_pair<'a>(report: &'a shingler::Report, a: &str, b: &str) -> Option<&'a shingler::report::Pair> {
    report.pairs.iter().find(|pair| [(a, b), (b, a)].contains(&(file_name(&pair.a), file_name(&pair.b))))
}
