//! What the files themselves say: their properties, what only two submissions share, and which files are identical.
//!
//! This is context for the reader. It is added to a finished report, so it cannot change a score or a verdict.

mod anonymize;
mod holders;
mod same_files;
mod shared_properties;
pub(super) mod text;

use rustc_hash::FxHashMap;

pub(super) use shared_properties::personal_names;

use super::Report;
use crate::collection::Collection;
use crate::extract::Properties;
use holders::HeldFiles;

pub(super) fn add(report: &mut Report, collection: &Collection) {
    if collection.files.is_empty() {
        return;
    }
    let properties: FxHashMap<&str, &Properties> = (collection.files.iter())
        .map(|file| (&*file.path, &file.metadata.properties))
        .filter(|(_, properties)| **properties != Properties::default())
        .collect();
    for document in &mut report.documents {
        document.properties = properties.get(&*document.path).map(|&properties| Box::new(properties.clone()));
    }

    let held = HeldFiles::new(collection);
    (report.same_files, report.same_files_left_out) = same_files::find(&held, report);
    let shared = shared_properties::find(&held);
    for pair in &mut report.pairs {
        pair.shared_properties = shared.get(&[&*pair.a, &*pair.b]).cloned().unwrap_or_default();
    }
}
