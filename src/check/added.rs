//! Tells the findings that a change added from those that it only maintained or moved.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::changes::key;
use super::findings::{Finding, Findings};
use super::lineage::{BARRIERS, Edits, Lineage};
use super::repository;
use super::run::CheckRun;
use crate::collection::{Kind, Place};
use crate::input::display_name;
use crate::report::Location;
use crate::token::{Token, words_in};

/// A repeat may grow by `min_match` divided by this, which by default is 20 tokens of code or 10 words: a line or two.
const GROWTH_DIVISOR: usize = 4;
/// If all of its copies get the same edit, as when a test is updated in each, it may grow by twice as much.
const COMMON_GROWTH_DIVISOR: usize = 2;
/// A copy is new if more than this share of it is, even if it took the place of other text.
const MAX_REWRITTEN_SHARE: f64 = 2.0 / 3.0;
/// Shorter runs are idioms, which deleted code and a new copy may share by chance.
const SEED_WORDS: usize = 8;

/// The files that a change touched, including those that it deleted.
pub(crate) struct ChangedFiles {
    pub paths: Vec<PathBuf>,
    /// The earlier bytes of those that were there before, and [could be checked](Findings::could_check).
    pub earlier: Vec<(PathBuf, Vec<u8>)>,
}

impl Findings {
    /// Whether a file that git tracks under this path would be checked.
    pub(crate) fn could_check(&self, path: &Path) -> bool {
        self.run.scope.contains(&display_name(path))
    }

    /// The locations in which a change added a copy or lengthened one.
    pub(crate) fn added_by(&self, change: ChangedFiles) -> Vec<Location> {
        let changed = changed_documents(&self.run, &change.paths);
        let has_changed_place = |finding: &&Finding| finding.copies.places.iter().any(|(at, _)| changed.contains(at));
        let touched: Vec<&Finding> = self.findings.iter().filter(has_changed_place).collect();
        if touched.is_empty() {
            return Vec::new();
        }
        let history = History::new(&self.run, &changed, change.earlier);
        touched.par_iter().flat_map_iter(|finding| history.added_locations(finding)).collect()
    }

    /// Keeps the findings that have one of these locations, which [`Self::added_by`] gave.
    pub(crate) fn keep_at(&mut self, added: &[Location]) {
        let exact: FxHashSet<_> = added.iter().map(|place| (place.document, place.start, place.end)).collect();
        // With a baseline of format 1 the findings have been sought again, and only their lines can be compared.
        let compares_lines = self.run.is_first_release;
        self.keep_changed(|place| {
            exact.contains(&(place.document, place.start, place.end))
                || compares_lines && added.iter().any(|other| other.shares_line_with(place))
        });
    }
}

/// The checked documents that have these paths. Where a file system ignores case, git may spell a path differently.
fn changed_documents(run: &CheckRun, paths: &[PathBuf]) -> FxHashSet<usize> {
    let key_of = |document: usize| key(&run.collection.documents[document].path);
    let present: FxHashSet<String> = run.collection.subjects().map(key_of).collect();
    let (exact, absent): (FxHashSet<String>, FxHashSet<String>) =
        paths.iter().map(|path| key(&display_name(path))).partition(|path| present.contains(path));
    let in_other_case: FxHashSet<String> = absent.iter().map(|path| path.to_lowercase()).collect();
    let is_changed = |&document: &usize| {
        let path = key_of(document);
        exact.contains(&path) || in_other_case.contains(&path.to_lowercase())
    };
    run.collection.subjects().filter(is_changed).collect()
}

struct History<'a> {
    run: &'a CheckRun,
    lineage: Lineage,
    /// Where the tokens of each changed document start in the lineage.
    starts: FxHashMap<usize, u32>,
}

impl<'a> History<'a> {
    fn new(run: &'a CheckRun, changed: &FxHashSet<usize>, mut earlier: Vec<(PathBuf, Vec<u8>)>) -> Self {
        let collection = &run.collection;
        let (mut new, mut starts) = (Vec::new(), FxHashMap::default());
        for document in collection.subjects().filter(|document| changed.contains(document)) {
            starts.insert(document, new.len() as u32);
            new.extend(&collection.documents[document].tokens.ids);
            new.push(BARRIERS[1]);
        }
        // The old files have a vocabulary of their own. A word has the same hash in both.
        let by_hash: FxHashMap<u64, Token> = (new.iter().filter(|&&token| token != BARRIERS[1]))
            .map(|&token| (collection.vocabulary.hash(token), token))
            .collect();
        earlier.sort_by_cached_key(|(path, _)| display_name(path));
        let (documents, vocabulary) = repository::read_earlier(earlier, &run.settings);
        let mut old = Vec::new();
        for document in documents {
            let same_word = |&token: &Token| by_hash.get(&vocabulary.hash(token)).copied().unwrap_or(BARRIERS[0]);
            old.extend(document.tokens.ids.iter().map(same_word));
            old.push(BARRIERS[0]);
        }
        Self { run, lineage: Lineage::new(&old, &new, SEED_WORDS.min(run.settings.min_match)), starts }
    }

    fn edits(&self, (document, span): &Place) -> Edits {
        match self.starts.get(document) {
            Some(start) => self.lineage.edits(&(start + span.start..start + span.end)),
            None => Edits { new_tokens: 0, replacing: 0, longest_old: span.len() },
        }
    }

    fn added_locations(&self, finding: &Finding) -> Vec<Location> {
        let places = &finding.copies.places;
        let edits: Vec<Edits> = places.iter().map(|place| self.edits(place)).collect();
        let min_match = self.min_match(&places[0]);
        let allowed_growth = min_match / GROWTH_DIVISOR;
        let is_repeat = finding.sources.is_empty();
        // If one copy had the new text already, the others have copied it, whatever it replaced there.
        let is_edit_of_all = is_repeat && edits.iter().all(|edits| edits.new_tokens > 0);
        let edited = places.iter().zip(&edits).filter(|((_, span), edits)| edits.longest_old < span.len()).count();
        let is_added = |(_, span): &Place, edits: &Edits| {
            let has_grown = if is_edit_of_all {
                edits.new_tokens - edits.replacing >= min_match / COMMON_GROWTH_DIVISOR
            } else {
                edits.new_tokens > allowed_growth
            };
            // A small edit to one place can join pieces that were each too short to be a finding.
            let was_too_short = edits.longest_old < min_match && span.len() >= min_match + allowed_growth;
            let is_joined = is_repeat && !finding.edited && edited == 1 && was_too_short;
            has_grown || edits.new_tokens as f64 > MAX_REWRITTEN_SHARE * span.len() as f64 || is_joined
        };
        let all = places.iter().zip(&edits).zip(&finding.locations);
        all.filter(|((place, edits), _)| is_added(place, edits)).map(|(_, location)| location.clone()).collect()
    }

    /// The shortest finding of a place's kind, in tokens. In a script without spaces, a word is several of those.
    fn min_match(&self, place: &Place) -> usize {
        let [prose, code] = self.run.policy.finding_rules();
        let rule = if self.run.collection.documents[place.0].kind() == Kind::Prose { prose } else { code };
        let tokens = self.run.collection.tokens_at(place);
        (rule.min_match as f32 * tokens.len() as f32 / words_in(tokens)) as usize
    }
}
