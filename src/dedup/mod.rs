//! Says which documents are duplicates, and which to keep.
//!
//! The documents are put in the order in which they are preferred. Each is dropped if one that is kept already has
//! enough of it, so a chain of small edits never joins two texts that differ.
//!
//! ```
//! use shingler::dedup::{Dedup, Relation};
//! use shingler::{Input, Settings};
//!
//! let found = Dedup::new(Settings::default())
//!     .input(Input::text("a", "Why was my parcel returned?"))
//!     .input(Input::text("b", "WHY WAS MY PARCEL RETURNED"))
//!     .run()?;
//! let [a, b] = &found.documents[..] else { unreachable!() };
//! assert!(a.keep && !b.keep);
//! assert_eq!((b.relation, b.of.as_deref()), (Some(Relation::Identical), Some("a")));
//! # Ok::<(), shingler::Error>(())
//! ```

mod cautions;
pub(crate) mod decide;
mod grouping;
mod load;
mod model;
mod output;
pub(crate) mod sketch;
pub(crate) mod text;

use std::path::PathBuf;

use rayon::prelude::*;

pub use model::{Criteria, Duplicates, Entry, Keep, Relation};

use self::decide::Verdict;
use self::load::Loaded;
use self::sketch::Sketcher;
use self::text::Text;
use crate::input::Role;
use crate::progress::{Observer, Supervisor};
use crate::read::Inputs;
use crate::report::GENERATOR;
use crate::{Error, Input, Progress, Settings, Unit};

/// A search for duplicates, set up step by step. It runs on the current rayon thread pool.
#[must_use]
pub struct Dedup<'a> {
    inputs: Inputs,
    settings: Settings,
    criteria: Criteria,
    observer: Observer<'a>,
}

impl std::fmt::Debug for Dedup<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Dedup").field("criteria", &self.criteria).finish_non_exhaustive()
    }
}

impl<'a> Dedup<'a> {
    /// A search with no documents yet. The settings say how files are read. A text of fewer words than
    /// [`Settings::min_match`] is dropped only for an identical one.
    pub fn new(settings: Settings) -> Self {
        let criteria = Criteria { min_match: settings.min_match, ..Criteria::default() };
        Self { inputs: Inputs::default(), settings, criteria, observer: Observer::default() }
    }

    /// Adds documents.
    pub fn input(mut self, input: Input) -> Self {
        self.inputs.roots.push((Role::Subject, input));
        self
    }

    /// Adds sources, such as a training set. They are always kept, and are preferred to any document.
    pub fn against(mut self, input: Input) -> Self {
        self.inputs.roots.push((Role::Source, input));
        self
    }

    /// Drops a document if this share of its words is in one that is kept. It is 0.8 by default, and from 0.5 to 1.
    pub fn threshold(mut self, threshold: f64) -> Self {
        self.criteria.threshold = threshold;
        self
    }

    /// Chooses which of several duplicates is kept.
    pub fn keep(mut self, keep: Keep) -> Self {
        self.criteria.keep = keep;
        self
    }

    /// Names a file that the caller will write, as [`Scan::output`](crate::Scan::output) does.
    pub fn output(mut self, path: impl Into<PathBuf>) -> Self {
        self.inputs.outputs.push(path.into());
        self
    }

    /// Calls `observer` as the work goes on, often and from several threads.
    pub fn on_progress(mut self, observer: impl Fn(Progress) + Sync + 'a) -> Self {
        let supervisor = std::mem::replace(&mut self.observer, Observer::new(observer)).supervisor;
        self.observer.supervisor = supervisor;
        self
    }

    #[doc(hidden)]
    pub fn supervisor(mut self, supervisor: &'a dyn Supervisor) -> Self {
        self.observer.supervisor = Some(supervisor);
        self
    }

    /// Reads and compares the documents. It changes no input.
    ///
    /// # Errors
    ///
    /// A setting is invalid, a path is missing, or nothing was readable.
    pub fn run(self) -> Result<Duplicates, Error> {
        let Self { inputs, settings, criteria, observer } = self;
        settings.validate()?;
        criteria.validate()?;
        if settings.by == Some(Unit::Folder) {
            return Err(Error::setting("by", "dedup compares files or rows; to compare whole folders, use scan"));
        }
        let mut loaded = load::load(inputs, &settings, &observer)?;
        let verdicts = find(&loaded, &criteria, &observer);
        let mut documents: Vec<Entry> = loaded.records.drain(..).map(|record| record.entry).collect();
        record_verdicts(&mut documents, verdicts);
        let mut found = Duplicates {
            version: 1,
            generator: GENERATOR.into(),
            criteria,
            tables: loaded.tables,
            documents,
            cautions: Vec::new(),
            skipped: loaded.omissions.skipped(),
            passed_over: loaded.omissions.passed_over(),
            table_files: loaded.table_files,
        };
        found.cautions = cautions::find(&found, &settings);
        Ok(found)
    }
}

/// The verdict on each record that is dropped. Both its own number and the verdict's `of` are indexes of records.
fn find(
    Loaded { records, vocabulary, .. }: &Loaded,
    criteria: &Criteria,
    observer: &Observer,
) -> Vec<(usize, Verdict)> {
    let mut ranked: Vec<(usize, &Text)> =
        records.iter().enumerate().filter_map(|(number, record)| Some((number, record.text.as_ref()?))).collect();
    ranked.par_sort_by_cached_key(|&(number, text)| {
        let record = &records[number];
        criteria.keep.rank(record.entry.against, text.tokens.len() as u64, record.modified, number as u64)
    });
    let (numbers, texts): (Vec<usize>, Vec<&Text>) = ranked.into_iter().unzip();
    let sources = numbers.partition_point(|&number| records[number].entry.against);

    let sketcher = Sketcher::new(vocabulary, criteria);
    let finish = observer.stage("indexing", 1);
    let groups = grouping::groups(&texts, &sketcher);
    finish();
    let tick = observer.stage("aligning", groups.iter().map(Vec::len).sum());
    let decide_group = |ranks: &Vec<usize>| {
        let members: Vec<&Text> = ranks.iter().map(|&rank| texts[rank]).collect();
        let dropped = decide::decide(&members, ranks.partition_point(|&rank| rank < sources), &sketcher, &tick);
        let number = |member: usize| numbers[ranks[member]];
        let renumber =
            |(member, verdict): (usize, Verdict)| (number(member), Verdict { of: number(verdict.of), ..verdict });
        dropped.into_iter().map(renumber).collect::<Vec<_>>()
    };
    groups.par_iter().flat_map_iter(decide_group).collect()
}

fn record_verdicts(documents: &mut [Entry], verdicts: Vec<(usize, Verdict)>) {
    let mut is_in_set = vec![false; documents.len()];
    for (number, Verdict { of, relation, coverage }) in verdicts {
        let (name, in_source) = (documents[of].name.clone(), documents[of].against);
        let entry = &mut documents[number];
        (entry.keep, entry.relation, entry.coverage) = (false, Some(relation), Some(coverage));
        (entry.of, entry.of_number, entry.in_source) = (Some(name), Some(of), in_source);
        (is_in_set[number], is_in_set[of]) = (true, true);
    }
    // Reports quote and compare only the texts that are in a set.
    for (entry, _) in documents.iter_mut().zip(is_in_set).filter(|(_, is_in_set)| !is_in_set) {
        entry.text = String::new();
    }
}
