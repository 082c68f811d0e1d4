//! Texts that language models and paraphrasing tools rewrote, each sought among the sources of its set.

use std::path::Path;

use shingler::report::Pair;
use shingler::{Input, Scan, Settings};

use super::{Outcome, file_name, subfolders};

/// The shares of one set's rewrites that are paired with their own source.
pub struct Found {
    pub set: String,
    pub listed: f64,
    pub standing_out: f64,
}

/// `adjust` may change each scan before it runs.
pub fn found(folder: &Path, adjust: impl Fn(Scan) -> Scan) -> Outcome<Vec<Found>> {
    let of_set = |set: &std::path::PathBuf| {
        let (rewrites, sources) = (set.join("susp"), set.join("src"));
        let count = rewrites.read_dir()?.count() as f64;
        let report =
            adjust(Scan::new(Settings::default()).input(Input::path(rewrites)).against(Input::path(sources))).run()?;
        let is_true = |pair: &&Pair| file_name(&pair.a).strip_prefix('r') == Some(file_name(&pair.b));
        let pairs = report.pairs.iter().filter(is_true);
        Ok(Found {
            set: set.file_name().unwrap_or_default().display().to_string(),
            listed: pairs.clone().count() as f64 / count,
            standing_out: pairs.filter(|pair| pair.stands_out).count() as f64 / count,
        })
    };
    subfolders(folder)?.iter().map(of_set).collect()
}

pub fn mean(sets: &[Found], share: fn(&Found) -> f64) -> f64 {
    sets.iter().map(share).sum::<f64>() / sets.len() as f64
}
