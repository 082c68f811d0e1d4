//! Who has each short window of the text that pairs share.
//!
//! A student has a window wherever it stands. A source has it only inside its passages, so that the sources
//! which an archive's index rules out make no difference.

use std::sync::OnceLock;

use rayon::prelude::*;

use super::spread::Spread;
use crate::aside;
use crate::collection::{Collection, Kind, PerKind};
use crate::exact::{Buckets, Common};
use crate::hash::{Filter, RollingHash};
use crate::score::ScoredPair;
use crate::settings::Aside;
use crate::token::Windows;
use crate::util::ranges::{Ranges, Span, index};

/// Short enough to survive editing, and long enough that chance seldom gives it to a third submission.
const WINDOW_WORDS: PerKind<usize> = PerKind { prose: 4, code: 12 };
/// With so many, one window in 250 that no pair shares is counted in vain.
const FILTER_BITS_PER_WINDOW: usize = 32;
/// A class in which most have less than this share of their own has handed in one text, not a template.
const LEAST_OWN_SHARE: f32 = 0.02;

pub(super) struct Holders<'a> {
    pub collection: &'a Collection,
    pub kind: Kind,
    pub common: &'a Common,
    windows: Windows<'a>,
    buckets: Buckets,
    /// For each bucket.
    spreads: Vec<Spread>,
    /// For each document, the tokens that nearly the whole class has.
    template: Vec<Ranges>,
    /// For each document, the tokens in its quotations and references.
    cited: Vec<OnceLock<Ranges>>,
}

/// A window that more than one document has.
pub(super) struct Held {
    pub tokens: Span,
    pub bucket: usize,
    pub spread: Spread,
}

impl<'a> Holders<'a> {
    pub fn count(collection: &'a Collection, kind: Kind, pairs: &[ScoredPair], common: &'a Common) -> Self {
        let windows = Windows::new(Some(&collection.vocabulary), RollingHash::default(), WINDOW_WORDS[kind]);
        let buckets = bucket_windows(collection, kind, &matched_tokens(collection, kind, pairs), &windows);
        let class = students_with(collection, kind).count() as u32;
        let spreads =
            (0..buckets.count()).into_par_iter().map(|bucket| spread(collection, buckets.holders(bucket), class));
        let cited = vec![OnceLock::new(); collection.documents.len()];
        let mut holders = Self {
            collection,
            kind,
            common,
            windows,
            spreads: spreads.collect(),
            buckets,
            template: Vec::new(),
            cited,
        };
        holders.template = holders.find_template();
        holders
    }

    /// The held windows that lie inside some tokens of a document, in order.
    pub fn within(&self, document: usize, span: Span) -> impl Iterator<Item = Held> + '_ {
        let tokens = &self.collection.documents[document].tokens.ids;
        let held = self.buckets.shared_within(document, &span).map(move |(start, bucket)| Held {
            tokens: self.windows.at(tokens, start),
            bucket,
            spread: self.spreads[bucket],
        });
        held.take_while(move |held| held.tokens.end <= span.end)
    }

    /// The windows of a document whose spread passes a test, in order.
    pub fn spread_in(&self, document: usize, is_wanted: fn(Spread) -> bool) -> impl Iterator<Item = Held> + '_ {
        let tokens = &self.collection.documents[document].tokens.ids;
        let wanted = self.buckets.shared_in(document).filter(move |&(_, bucket)| is_wanted(self.spreads[bucket]));
        wanted.map(|(start, bucket)| Held {
            tokens: self.windows.at(tokens, start),
            bucket,
            spread: self.spreads[bucket],
        })
    }

    pub fn is_held_by(&self, held: &Held, submission: usize) -> bool {
        let (holders, files) = (self.buckets.holders(held.bucket), &self.collection.submissions[submission].documents);
        let first = holders.partition_point(|&holder| (holder as usize) < files.start);
        holders.get(first).is_some_and(|&holder| files.contains(&(holder as usize)))
    }

    /// A submission's documents of this kind.
    pub fn documents_of(&self, submission: usize) -> impl Iterator<Item = usize> + '_ {
        let all = self.collection.submissions[submission].documents.clone();
        all.filter(|&document| self.collection.documents[document].kind() == self.kind)
    }

    /// The students who have any document of this kind.
    pub fn students(&self) -> impl Iterator<Item = usize> + '_ {
        students_with(self.collection, self.kind)
    }

    pub fn template(&self, document: usize) -> &Ranges {
        &self.template[document]
    }

    /// A source's own marks excuse no one, and code has none.
    pub fn cited(&self, number: usize) -> &Ranges {
        self.cited[number].get_or_init(|| {
            let document = &self.collection.documents[number];
            if self.kind == Kind::Code || !self.collection.is_student(document.submission) {
                return Ranges::default();
            }
            let marked = [Aside::Quotes, Aside::References].map(|kind| aside::marked_tokens(kind, document));
            marked.iter().flat_map(Ranges::iter).collect()
        })
    }

    fn find_template(&self) -> Vec<Ranges> {
        let class_wide = |document| self.spread_in(document, Spread::is_class_wide).map(|held| held.tokens).collect();
        let mut template: Vec<Ranges> = (0..self.collection.documents.len()).into_par_iter().map(class_wide).collect();
        let has_own_work = |student: usize| {
            let lengths = self.documents_of(student).map(|document| self.collection.documents[document].tokens.len());
            let in_template: usize = self.documents_of(student).map(|document| template[document].count()).sum();
            (in_template as f32) < (1.0 - LEAST_OWN_SHARE) * lengths.sum::<usize>() as f32
        };
        let (with, without): (Vec<_>, Vec<_>) = self.students().partition(|&student| has_own_work(student));
        if 4 * with.len() < without.len() {
            template.fill(Ranges::default());
        }
        template
    }
}

fn students_with(collection: &Collection, kind: Kind) -> impl Iterator<Item = usize> + '_ {
    let has_kind = move |submission| collection.documents_of(submission).iter().any(|document| document.kind() == kind);
    (0..collection.submissions.len())
        .filter(move |&submission| collection.is_student(submission) && has_kind(submission))
}

/// For each document of a kind, the tokens that match in any pair.
fn matched_tokens(collection: &Collection, kind: Kind, pairs: &[ScoredPair]) -> Vec<Ranges> {
    let mut all: Vec<Vec<&Ranges>> = vec![Vec::new(); collection.documents.len()];
    for (document, tokens) in pairs.iter().flat_map(|pair| pair.matched.iter().flatten()) {
        if collection.documents[*document].kind() == kind {
            all[*document].push(tokens);
        }
    }
    all.into_par_iter().map(|parts| parts.into_iter().flat_map(Ranges::iter).collect()).collect()
}

fn bucket_windows(collection: &Collection, kind: Kind, matched: &[Ranges], windows: &Windows) -> Buckets {
    let has_pairs = matched.iter().any(|tokens| !tokens.is_empty());
    let streams = collection.streams(|document| has_pairs && document.kind() == kind);
    let for_each_matched = |document: usize, visit: &mut dyn FnMut(u32, u64)| {
        for run in matched[document].iter().filter(|run| run.len() >= windows.words()) {
            windows.for_each(&streams[document][index(&run)], |window, fingerprint| {
                visit(run.start + window.start, fingerprint)
            });
        }
    };
    let students =
        || (0..streams.len()).filter(|&document| collection.is_student(collection.documents[document].submission));
    let expected: usize = students().map(|document| matched[document].count()).sum();
    let mut wanted = Filter::with_bits(expected * FILTER_BITS_PER_WINDOW);
    students().for_each(|document| for_each_matched(document, &mut |_, fingerprint| _ = wanted.insert(fingerprint)));

    Buckets::of_fingerprints(&streams, expected, |document, dealer| {
        if !collection.is_student(collection.documents[document].submission) {
            return for_each_matched(document, &mut |start, fingerprint| dealer.take(start, fingerprint));
        }
        windows.for_each(streams[document], |window, fingerprint| {
            if wanted.may_contain(fingerprint) {
                dealer.take(window.start, fingerprint);
            }
        });
    })
}

fn spread(collection: &Collection, documents: &[u32], class: u32) -> Spread {
    let submission = |document: &u32| collection.documents[*document as usize].submission;
    let mut spread = Spread { students: 0, sources: 0, class };
    for files in documents.chunk_by(|a, b| submission(a) == submission(b)) {
        if collection.is_student(submission(&files[0])) { spread.students += 1 } else { spread.sources += 1 }
    }
    spread
}
