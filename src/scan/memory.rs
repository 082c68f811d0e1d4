//! Stops a scan whose matches would not fit in the memory that is left after its documents.

use crate::Error;
use crate::collection::{Alignment, Collection};

/// The memory needed for a candidate pair while it is aligned.
const BYTES_PER_CANDIDATE: u64 = 300;
/// The memory needed for a pair, a passage and a run of matched tokens, from alignment until the report is built.
const BYTES_PER_PAIR: u64 = 1000;
const BYTES_PER_PASSAGE: u64 = 800;
const BYTES_PER_RUN: u64 = 40;
/// The memory needed to count which other documents have a matched token. It is needed once, however many pairs the
/// token is in.
const BYTES_PER_MATCHED_TOKEN: u64 = 24;

pub(super) fn check_candidates(collection: &Collection, pairs: usize) -> Result<(), Error> {
    require(collection, pairs, pairs as u64 * BYTES_PER_CANDIDATE)
}

pub(super) fn check_matches(collection: &Collection, alignments: &[Alignment]) -> Result<(), Error> {
    let mut bytes = alignments.len() as u64 * BYTES_PER_PAIR;
    let mut matched = vec![0usize; collection.documents.len()];
    for Alignment { documents, passages } in alignments {
        for passage in passages {
            let runs = passage.kept.iter().flatten().map(|kept| kept.iter().count()).sum::<usize>();
            bytes += BYTES_PER_PASSAGE + BYTES_PER_RUN * runs as u64;
            for (&document, span) in documents.iter().zip(&passage.spans) {
                matched[document] = collection.documents[document].tokens.len().min(matched[document] + span.len());
            }
        }
    }
    bytes += matched.iter().sum::<usize>() as u64 * BYTES_PER_MATCHED_TOKEN;
    require(collection, alignments.len(), bytes)
}

fn require(collection: &Collection, pairs: usize, bytes: u64) -> Result<(), Error> {
    if bytes <= collection.spare_bytes {
        return Ok(());
    }
    let [needed, spare] = [bytes, collection.spare_bytes].map(|bytes| bytes / 1_000_000);
    Err(Error::too_large(format!(
        "its {pairs} pairs may need {needed} MB of memory, but only {spare} MB are left after loading the documents"
    )))
}
