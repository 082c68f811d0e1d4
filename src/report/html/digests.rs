//! The digests by which the viewer finds a teacher's marks again. The viewer cannot compute them, since a page has
//! only the texts that are in a pair.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::hash::{mix, stable_hash};
use crate::report::{Document, Report};

#[derive(Serialize)]
pub(super) struct Digests {
    /// Depends on the submission's texts alone, and not on their names or order. Browsers store it, so it must not
    /// change between releases.
    texts: String,
    second_release: [u32; 2],
}

/// The digests of each submission that has a document, by its name.
pub(super) fn of_submissions(report: &Report) -> BTreeMap<&str, Digests> {
    let mut submissions = BTreeMap::<&str, Vec<&Document>>::new();
    for document in &report.documents {
        submissions.entry(document.owner()).or_default().push(document);
    }
    submissions.into_iter().map(|(name, documents)| (name, digests(name, documents))).collect()
}

fn digests(name: &str, mut documents: Vec<&Document>) -> Digests {
    // A file with both prose and code is two documents.
    documents.dedup_by(|a, b| a.path == b.path);
    let texts: Vec<&str> = documents.iter().map(|document| document.text.as_str()).collect();
    let sum = texts.iter().map(|text| mix(stable_hash(text.as_bytes()))).fold(0, u64::wrapping_add);
    Digests { texts: format!("{sum:016x}"), second_release: second_release_digest(name, &texts) }
}

/// How the second release's viewer identified a submission: two 32-bit hashes of its name and the texts of its files,
/// joined by NULs, in JavaScript's UTF-16 code units.
fn second_release_digest(name: &str, texts: &[&str]) -> [u32; 2] {
    let units = name.encode_utf16().chain(texts.iter().flat_map(|text| std::iter::once(0).chain(text.encode_utf16())));
    units.map(u32::from).fold([1, 2], |[low, high], unit| {
        [(low ^ unit).wrapping_mul(0x0100_0193), (high ^ (high >> 15) ^ unit).wrapping_mul(0x9e37_79b1)]
    })
}
