//! Picks the archived documents that a scan needs, and reads them.

use std::collections::BTreeSet;

use rayon::prelude::*;
use rusqlite::{Connection, params};
use rustc_hash::FxHashSet;

use super::earlier::{self, ScannedFile};
use super::index::{self, FingerprintKind, Segment};
use super::store::StoreError;
use super::{Archive, record};
use crate::collection::{Document, MAX_DOCUMENT_FREQUENCY};
use crate::extract::Extracted;
use crate::input::Owner;
use crate::matching::prose::{hint, rare};
use crate::matching::vote::{SparseScoreboard, VotingRule};
use crate::token::Vocabulary;
use crate::token::code::Choice;
use crate::{Error, Settings, compat};

/// An archive within both of these limits is read whole. That is fast enough, and also makes programs score exactly as
/// in a scan of the files.
const SMALL_ARCHIVE_DOCUMENTS: i64 = 2000;
const SMALL_ARCHIVE_TOKENS: i64 = 2_000_000;
/// A run that more documents than this contain is certainly common text, so no more of them are looked up.
const MAX_HOLDERS_READ: usize = 1000;

/// An archived document, under the names that reports give it.
pub(super) struct Fetched {
    pub path: String,
    pub owner: Option<Owner>,
    /// The path of the subject that is a moved or edited version of this document.
    pub current_path: Option<Box<str>>,
    pub choice: Choice,
    pub extracted: Extracted,
}

/// Identifies an archived document by its segment's id and its slot in that segment.
type Address = (i64, u16);

impl Archive {
    /// Returns the archived documents that may share text with the subjects, and the number that the index ruled out.
    /// The archived copies of the subjects themselves are left out; `files` identifies those.
    pub(super) fn fetch(
        &self,
        subjects: &[&Document],
        files: &[ScannedFile],
        vocabulary: &Vocabulary,
        settings: &Settings,
    ) -> Result<(Vec<Fetched>, usize), Error> {
        self.attempt(|| {
            let snapshot = self.connection.unchecked_transaction()?;
            let count: i64 = snapshot.query_row("SELECT count(*) FROM documents", [], |row| row.get(0))?;
            let is_small = count <= SMALL_ARCHIVE_DOCUMENTS
                && snapshot
                    .query_row("SELECT total(tokens) <= ? FROM documents", [SMALL_ARCHIVE_TOKENS], |row| row.get(0))?;
            let uses_index = !is_small && settings.min_match >= index::GUARANTEED_MATCH && settings.language.is_none();
            let is_searchable =
                |segment: &Segment| segment.is_current() || compat::archive::is_searchable(segment.version, subjects);
            let (indexed, whole): (Vec<_>, Vec<_>) =
                index::segments(&snapshot)?.into_iter().partition(|segment| uses_index && is_searchable(segment));

            let mut rows = Vec::new();
            for segment in whole {
                rows.extend(record::rows(&snapshot, "segment = ?", [segment.id])?);
            }
            let documents = count as usize + subjects.len();
            for (segment, slot) in pick(&snapshot, &indexed, subjects, vocabulary, documents, settings.verbatim)? {
                rows.extend(record::rows(&snapshot, "segment = ? AND slot = ?", params![segment, slot])?);
            }
            // A submission's coverage is computed over all its files, so if one of them was picked, read them all.
            let mut stored = record::expand(rows)?;
            let submissions: BTreeSet<String> =
                stored.iter().filter(|_| uses_index).filter_map(|stored| stored.submission.clone()).collect();
            stored.retain(|stored| !uses_index || stored.submission.is_none());
            for submission in submissions {
                stored.extend(record::load(&snapshot, "submission = ?", [submission])?);
            }

            let unread = (count as usize).saturating_sub(stored.len());
            let subject_files: FxHashSet<_> = files.iter().map(|file| (&file.origin, file.digest)).collect();
            stored.retain(|stored| !subject_files.contains(&(&stored.origin, stored.digest)));
            let successors = earlier::successors(&snapshot, &stored, files)?;
            let fetched = stored.into_iter().zip(successors).map(|(stored, current_path)| Fetched {
                choice: stored.choice(),
                path: format!("{}/{}", self.name, stored.path),
                owner: stored.owner().map(|Owner { name, student, author, container }| Owner {
                    author,
                    name: format!("{}/{name}", self.name),
                    student,
                    container: format!("{}/{container}", self.name),
                }),
                current_path: current_path.map(Box::from),
                extracted: stored.extracted,
            });
            Ok((fetched.collect(), unread))
        })
    }

    /// The document at a path in the archive.
    pub(super) fn document(&self, path: &str) -> Result<Option<Extracted>, Error> {
        self.attempt(|| Ok(record::load(&self.connection, "path = ?", [path])?.pop().map(|stored| stored.extracted)))
    }
}

/// The archived documents that share an exact run with a subject. Unless `verbatim` is set, also those that share
/// enough hints or rare terms. `documents` is the size of the archive plus the number of subjects.
fn pick(
    connection: &Connection,
    segments: &[Segment],
    subjects: &[&Document],
    vocabulary: &Vocabulary,
    documents: usize,
    verbatim: bool,
) -> Result<BTreeSet<Address>, StoreError> {
    if segments.is_empty() {
        return Ok(BTreeSet::new());
    }
    let fingerprints_of = |subject: &&Document| {
        let mut fingerprints = Vec::new();
        index::for_each(subject, vocabulary, |kind, start, fingerprint| {
            if kind == FingerprintKind::Run || !verbatim {
                fingerprints.push((kind, start, fingerprint));
            }
        });
        fingerprints
    };
    let fingerprints: Vec<Vec<(FingerprintKind, u32, u64)>> = subjects.par_iter().map(fingerprints_of).collect();
    let mut wanted: Vec<u64> = fingerprints.iter().flatten().map(|&(_, _, fingerprint)| fingerprint).collect();
    wanted.par_sort_unstable();
    wanted.dedup();
    let mut holders: Vec<Vec<Address>> = vec![Vec::new(); wanted.len()];
    for segment in segments {
        segment.look_up(connection, &wanted, |number, slot| {
            if holders[number].len() <= MAX_HOLDERS_READ {
                holders[number].push((segment.id, slot));
            }
        })?;
    }
    let holders_of = |fingerprint| &holders[wanted.partition_point(|&other| other < fingerprint)][..];
    let picks_of = |fingerprints: &Vec<(FingerprintKind, u32, u64)>| {
        vote(fingerprints.iter().map(|&(kind, start, fingerprint)| (kind, start, holders_of(fingerprint))), documents)
    };
    Ok(fingerprints.par_iter().flat_map_iter(picks_of).collect())
}

/// The archived documents that one subject's fingerprints vote for, as in a scan of the original files. Each
/// fingerprint is given as its kind, its first token and the archived documents that contain it.
fn vote<'a>(
    fingerprints: impl Iterator<Item = (FingerprintKind, u32, &'a [Address])>,
    documents: usize,
) -> FxHashSet<Address> {
    let mut winners = FxHashSet::default();
    let mut hints = SparseScoreboard::sparse(VotingRule::hints(documents));
    let mut terms = SparseScoreboard::sparse(VotingRule::rare_terms(documents));
    for (kind, start, holders) in fingerprints {
        let holders_with_subject = holders.len() + 1;
        match kind {
            // Just enough holders are read for the scan to recognise the run as common text.
            FingerprintKind::Run if holders.len() > MAX_HOLDERS_READ => {
                winners.extend(&holders[..=MAX_DOCUMENT_FREQUENCY])
            }
            FingerprintKind::Run => winners.extend(holders),
            FingerprintKind::Hint if holders_with_subject > MAX_DOCUMENT_FREQUENCY => {}
            FingerprintKind::Hint => hints.add(start, hint::vote_weight(holders_with_subject), holders.iter().copied()),
            FingerprintKind::Term => {
                if let Some(weight) = rare::vote_weight(holders_with_subject, documents) {
                    terms.add(start, weight, holders.iter().copied());
                }
            }
        }
    }
    winners.extend(hints.take_winners(|_| true));
    winners.extend(terms.take_winners(|_| true));
    winners
}
