//! Finds repeats in which identifiers or literals were changed, or a few lines were inserted: clones of types 2 and 3.
//!
//! The method is seed and extend, on *shapes*: tokens with names and literals masked. Two equal windows of shapes are a
//! seed, which is extended to a [clone pair](ClonePair). Pairs that cover about the same span of a document are then
//! joined into one finding, a clone class.

use std::cmp::Reverse;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::clone_pair::{ClonePair, CloneSide};
use super::finding_rule::FindingRule;
use crate::RollingHash;
use crate::collection::{Collection, Document, Kind};
use crate::collection::{Copies, Place};
use crate::matching::exact::repeated_windows;
use crate::token::{Token, Windows};
use crate::util::clusters::Clusters;
use crate::util::ranges::{Span, hull, index, overlap};

/// A seed's length is `min_match` divided by this, so that a finding with a few edits still contains an intact seed.
const SEEDS_PER_FINDING: usize = 4;
const MIN_SEED_TOKENS: usize = 4;
/// A window is paired with only this many of its nearest earlier occurrences. A common idiom would give too many pairs.
const MAX_EARLIER_OCCURRENCES: usize = 4;
/// Where a copy starts or ends in the middle of a line, up to this many tokens are trimmed off.
const MAX_PARTIAL_LINE_TOKENS: usize = 12;

/// Two equal windows. The order of the fields makes the seeds of one run neighbours when sorted.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Seed {
    documents: [u32; 2],
    /// The second window's start minus the first's, wrapping around if that is negative.
    diagonal: u32,
    /// The first window's start.
    start: u32,
}

/// Returns the `exact` findings together with the edited repeats in the rule's kind of text. A finding that lies inside
/// another is dropped.
pub(super) fn add_to(exact: Vec<Copies>, collection: &Collection, rule: &FindingRule) -> Vec<Copies> {
    let takes_part = |number: usize| collection.documents[number].kind() == rule.kind && collection.is_subject(number);
    let documents = collection.documents.iter().enumerate();
    let sides: Vec<CloneSide> = documents.map(|(number, document)| side(document, takes_part(number))).collect();
    let seed_length = (rule.min_match / SEEDS_PER_FINDING).max(MIN_SEED_TOKENS);
    let seeds = seeds(&sides, &Windows::new(Some(&collection.vocabulary), RollingHash::default(), seed_length));
    let by_document_pair = seeds.par_chunk_by(|x, y| x.documents == y.documents);
    let pairs: Vec<[Place; 2]> =
        by_document_pair.flat_map_iter(|seeds| extend_seeds(seeds, &sides, rule.min_match)).collect();

    let mut found = exact;
    for mut places in clone_classes(&pairs) {
        if rule.kind == Kind::Code {
            places.iter_mut().for_each(|(document, span)| *span = whole_lines(&collection.documents[*document], span));
        }
        let written = |(document, span): &Place| &sides[*document].written[index(span)];
        let is_edited = places.iter().any(|place| written(place) != written(&places[0]));
        let (document, tokens) = &places[0];
        if is_edited && !rule.is_filler(&collection.documents[*document], tokens) {
            found.push(Copies { places, is_edited, ..Copies::default() });
        }
    }
    without_covered(found, seed_length)
}

/// A document's tokens and shapes. They are empty if it does not take part, so that the others keep their indices.
fn side(document: &Document, takes_part: bool) -> CloneSide<'_> {
    let written: &[Token] = if takes_part { &document.tokens.ids } else { &[] };
    CloneSide { written, shapes: document.tokens.shapes.get(..written.len()).unwrap_or(written) }
}

fn seeds(sides: &[CloneSide], windows: &Windows) -> Vec<Seed> {
    let streams: Vec<&[Token]> = sides.iter().map(|side| side.shapes).collect();
    let mut seeds = Vec::new();
    for equal in repeated_windows(&streams, windows).chunk_by(|x, y| x.window == y.window) {
        for (at, later) in equal.iter().enumerate() {
            seeds.extend(equal[at.saturating_sub(MAX_EARLIER_OCCURRENCES)..at].iter().map(|earlier| Seed {
                documents: [earlier.document, later.document],
                diagonal: later.start.wrapping_sub(earlier.start),
                start: earlier.start,
            }));
        }
    }
    seeds.par_sort_unstable();
    seeds
}

/// Extends the seeds of one pair of documents, and returns the two places of each clone pair that results.
fn extend_seeds(seeds: &[Seed], sides: &[CloneSide], min_match: usize) -> Vec<[Place; 2]> {
    let [a, b] = seeds[0].documents.map(|document| document as usize);
    let (mut pairs, mut used_runs) = (Vec::new(), FxHashSet::default());
    // The run that grew from the last seed. Further seeds inside it would only find it again.
    let (mut last_diagonal, mut last_span) = (0, 0..0);
    for &Seed { diagonal, start, .. } in seeds {
        // A copy must not overlap its original, so in one document their starts are at least `min_match` apart.
        let is_too_near = a == b && (diagonal as usize) < min_match;
        if is_too_near || last_diagonal == diagonal && last_span.contains(&start) {
            continue;
        }
        let mut pair = ClonePair::around([sides[a], sides[b]], a == b, [start, start.wrapping_add(diagonal)]);
        (last_diagonal, last_span) = (diagonal, pair.span(0));
        if used_runs.contains(&pair.runs[0].starts) || !pair.is_promising() {
            continue;
        }
        pair.cross_gaps();
        while !pair.is_copy(min_match) && pair.shorten() {}
        if pair.is_copy(min_match) {
            used_runs.extend(pair.runs.iter().map(|run| run.starts));
            pairs.push([(a, pair.span(0)), (b, pair.span(1))]);
        }
    }
    pairs
}

/// Joins two clone pairs into one class if a place of one is about the same as a place of the other. Returns the sorted
/// places of each class.
fn clone_classes(pairs: &[[Place; 2]]) -> Vec<Vec<Place>> {
    // Places `2 * i` and `2 * i + 1` belong to pair `i`.
    let places = pairs.as_flattened();
    let mut order: Vec<usize> = (0..places.len()).collect();
    order.sort_by_key(|&place| (places[place].0, places[place].1.start));
    let mut clusters = Clusters::new(pairs.len());
    for (at, &place) in order.iter().enumerate() {
        let (document, span) = &places[place];
        // A place that starts later than this cannot overlap enough to be about the same.
        let latest_start = span.start + span.len() as u32 / 4;
        let mut near = order[at + 1..]
            .iter()
            .take_while(|&&other| places[other].0 == *document && places[other].1.start <= latest_start);
        if let Some(&other) = near.find(|&&other| is_about_same(span, &places[other].1)) {
            clusters.join(place / 2, other / 2);
        }
    }
    let mut classes = Vec::new();
    clusters.for_each(|members| {
        let places = without_overlaps(members.iter().flat_map(|&pair| pairs[pair].clone()).collect());
        if places.len() > 1 {
            classes.push(places);
        }
    });
    classes
}

/// Sorts places, and trims from each what overlaps the one before. A place that would lose over a quarter is dropped.
fn without_overlaps(mut places: Vec<Place>) -> Vec<Place> {
    places.sort_by_key(|(document, span)| (*document, span.start, Reverse(span.end)));
    let (mut kept, mut last_document, mut last_end) = (Vec::new(), 0, 0);
    for (document, span) in places {
        let start = if document == last_document { span.start.max(last_end) } else { span.start };
        if 4 * (start..span.end).len() >= 3 * span.len() {
            (last_document, last_end) = (document, span.end);
            kept.push((document, start..span.end));
        }
    }
    kept
}

/// Whether two spans overlap in at least three quarters of the range that they cover together.
fn is_about_same(a: &Span, b: &Span) -> bool {
    4 * overlap(a, b) >= 3 * hull(a, b).len()
}

/// Trims a span to whole lines. Shapes often match by chance for a few tokens beyond a copy, and the finding would then
/// point at the wrong lines.
fn whole_lines(document: &Document, span: &Span) -> Span {
    let starts_line = |&token: &u32| {
        if token == 0 || token as usize == document.tokens.len() {
            return true;
        }
        let [last, this] = [token - 1, token].map(|token| document.tokens.bytes(&(token..token + 1)));
        document.text.get(last.end as usize..this.start as usize).is_some_and(|gap| gap.contains(['\n', '\r']))
    };
    let max_trim = MAX_PARTIAL_LINE_TOKENS.min(span.len() / 4) as u32;
    let start = (span.start..=span.start + max_trim).find(starts_line).unwrap_or(span.start);
    let end = (span.end - max_trim..=span.end).rev().find(starts_line).unwrap_or(span.end);
    start..end
}

/// Drops each finding whose places all lie inside those of another, give or take `slack` tokens. If an exact and an
/// edited finding are about equally long, the exact one is kept.
fn without_covered(mut found: Vec<Copies>, slack: usize) -> Vec<Copies> {
    let length = |copies: &Copies| copies.places[0].1.len() + if copies.is_edited { 0 } else { slack };
    found.sort_by_key(|copies| (Reverse(copies.places.len()), Reverse(length(copies))));
    let lies_in = |(document, span): &Place, copies: &Copies| {
        let first =
            copies.places.partition_point(|(other, other_span)| (other, other_span.end) <= (document, span.start));
        // Only the first two places that end after the span's start are tried. The first may barely reach into it.
        let mut near = copies.places[first..].iter().take(2).filter(|(other, _)| other == document);
        near.any(|(_, other)| overlap(span, other) + slack.min(span.len() / 2) >= span.len())
    };
    let (mut kept, mut in_document) = (Vec::<Copies>::new(), FxHashMap::<usize, Vec<usize>>::default());
    for copies in found {
        let covers = |&other: &usize| copies.places.iter().all(|place| lies_in(place, &kept[other]));
        if in_document.get(&copies.places[0].0).is_some_and(|others| others.iter().any(covers)) {
            continue;
        }
        for same_document in copies.places.chunk_by(|a, b| a.0 == b.0) {
            in_document.entry(same_document[0].0).or_default().push(kept.len());
        }
        kept.push(copies);
    }
    kept
}
