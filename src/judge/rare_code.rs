//! Evidence in code: a stretch that hardly anyone else has, whatever surrounds it.
//!
//! Going through the rare windows of a file, one that the partner has too earns its weight, and one that the partner
//! lacks costs a little. Windows that many have neither earn nor cost. So a copied function scores high, and scattered
//! coincidences do not add up.
//!
//! Windows are masked, so that renaming hides nothing. But a framework can give everyone's code the same structure, and
//! then only its names are rare. So unmasked windows are tried too.

use rustc_hash::FxHashSet;

use super::holders::Holders;
use super::score::ScoredPair;
use super::verdict::Evidence;
use super::window_index::WindowIndex;
use super::window_runs::SharedWindow;
use crate::collection::{Collection, Kind, Place, Reason};
use crate::thresholds::{
    MAX_STRETCH_DROP, RING_STRETCH_FACTOR, UNMASKED_STRETCH_FACTOR, UNSHARED_WINDOW_COST, min_stretch_weight,
};
use crate::util::lines;
use crate::util::ranges::{Ranges, Span, index};

/// Once one stretch is enough, others of this share of the weight needed are shown as evidence too.
const SHOWN_SHARE: f32 = 0.3;

/// A rare window that both sides have.
struct Hit {
    tokens: Span,
    weight: f32,
    /// Whether no one else has it.
    is_exclusive: bool,
    /// How many rare windows since the last hit the partner lacks.
    misses_before: u32,
}

/// A range of a file's hits, and its weight.
type Stretch = (std::ops::Range<usize>, f32);

pub(super) fn evidence(holders: &Holders, pair: &ScoredPair) -> Option<Evidence> {
    let is_between_students = pair.is_between_students(holders.index.collection);
    let needed = min_stretch_weight(holders.index.class_size(pair.submissions[0]));
    let find_in = |index: &WindowIndex, reason: Reason, needed: f32| {
        let weight_of = |_, document: usize, window: &SharedWindow| {
            let is_supplied = holders.supplied[document].intersects(&window.tokens);
            if is_supplied { 0.0 } else { index.frequency(window).weight(Kind::Code, is_between_students) }
        };
        best_stretches(index, pair, reason, needed, weight_of)
    };
    find_in(&holders.index, Reason::RareCode, needed)
        .or_else(|| find_in(holders.verbatim_index(), Reason::RareNames, UNMASKED_STRETCH_FACTOR * needed))
}

/// A stretch that someone with work of their own shares with a member of a ring. It is not rare, but nearly no one
/// outside the ring has it.
pub(super) fn evidence_from_ring(holders: &Holders, pair: &ScoredPair) -> Option<Evidence> {
    let Holders { index, supplied, .. } = holders;
    let is_member = pair.submissions.map(|submission| holders.is_ring_member[submission]);
    if is_member[0] == is_member[1] || !pair.is_between_students(index.collection) {
        return None;
    }
    // The ring's own files look like a starter's, so only the outsider's can be told to be supplied.
    let weight_of = |side: usize, document: usize, window: &SharedWindow| {
        let is_supplied = !is_member[side] && supplied[document].intersects(&window.tokens);
        f32::from(!is_supplied && holders.is_mostly_ring_members(window.set))
    };
    let needed = RING_STRETCH_FACTOR * min_stretch_weight(index.class_size(pair.submissions[0]));
    best_stretches(index, pair, Reason::CodeFromRing, needed, weight_of)
}

/// The evidence, if each side has a stretch of the weight that is `needed`. `weight_of` weighs a window by its side
/// and document.
fn best_stretches(
    index: &WindowIndex,
    pair: &ScoredPair,
    reason: Reason,
    needed: f32,
    weight_of: impl Fn(usize, usize, &SharedWindow) -> f32,
) -> Option<Evidence> {
    let (mut places, mut exclusive): ([Vec<Place>; 2], Vec<Place>) = Default::default();
    for (side, places) in places.iter_mut().enumerate() {
        let mut best = 0.0f32;
        for (document, hits) in hits(index, pair, side, |document, window| weight_of(side, document, window)) {
            for (range, weight) in stretches(&hits).into_iter().filter(|(_, weight)| *weight >= SHOWN_SHARE * needed) {
                best = best.max(weight);
                let tokens = |must_be_exclusive: bool| -> Ranges {
                    hits[range.clone()]
                        .iter()
                        .filter(|hit| hit.is_exclusive || !must_be_exclusive)
                        .map(|hit| hit.tokens.clone())
                        .collect()
                };
                places.extend(tokens(false).iter().map(|tokens| (document, tokens)));
                exclusive.extend(tokens(true).iter().filter(|_| side == 0).map(|tokens| (document, tokens)));
            }
        }
        if best < needed {
            return None;
        }
    }
    let [all, exclusive] = [&places[0], &exclusive].map(|places| count_lines(index.collection, places));
    Some(Evidence::new(reason, places, all, exclusive))
}

/// The hits in each file of one side.
fn hits(
    index: &WindowIndex,
    pair: &ScoredPair,
    side: usize,
    weight_of: impl Fn(usize, &SharedWindow) -> f32,
) -> Vec<(usize, Vec<Hit>)> {
    let (mut files, mut seen): (Vec<(usize, Vec<Hit>)>, _) = (Vec::new(), FxHashSet::default());
    index.for_each_shared_run(pair, side, |document, windows| {
        let weight_of = |window: &SharedWindow| weight_of(document, window);
        if files.last().is_none_or(|(last, _)| *last != document) {
            files.push((document, Vec::new()));
        }
        let Some((_, hits)) = files.last_mut() else { return };
        for window in windows.iter().filter(|window| weight_of(window) > 0.0) {
            let misses_before = hits.last().map_or(0, |last| {
                let between = index.within(document, last.tokens.start + 1..window.tokens.end - 1);
                let frequent = between.filter(|window| weight_of(window) == 0.0).count() as u32;
                window.tokens.start - last.tokens.start - 1 - frequent
            });
            // A line that is repeated ten times was still written once.
            let weight = if seen.insert((document, window.id)) { weight_of(window) } else { 0.0 };
            hits.push(Hit {
                tokens: window.tokens.clone(),
                weight,
                is_exclusive: index.frequency(window).holders() == 2,
                misses_before,
            });
        }
    });
    files
}

/// The best-scoring stretches, from left to right. One ends where its sum falls to 0 or far below its peak.
fn stretches(hits: &[Hit]) -> Vec<Stretch> {
    let (mut found, mut sum): (Vec<Stretch>, f32) = (Vec::new(), 0.0);
    for (position, hit) in hits.iter().enumerate() {
        sum -= UNSHARED_WINDOW_COST * hit.misses_before as f32;
        if found.last().is_none_or(|(_, peak)| sum <= 0.0 || sum < peak - MAX_STRETCH_DROP) {
            found.push((position..position, 0.0));
            sum = 0.0;
        }
        sum += hit.weight;
        if let Some((range, peak)) = found.last_mut().filter(|(_, peak)| sum > *peak) {
            (range.end, *peak) = (position + 1, sum);
        }
    }
    found
}

/// How many lines hold the tokens at some places, which are in order.
fn count_lines(collection: &Collection, places: &[Place]) -> usize {
    let (mut count, mut last) = (0, None);
    for (number, tokens) in places {
        let document = &collection.documents[*number];
        for bytes in document.tokens.bytes_of_each(tokens) {
            let is_on_last_line = last.is_some_and(|(last_document, last_start): (usize, u32)| {
                let between = document.text.as_bytes().get(index(&(last_start..bytes.start))).unwrap_or_default();
                last_document == *number && lines::ends(between).next().is_none()
            });
            count += usize::from(!is_on_last_line);
            last = Some((*number, bytes.start));
        }
    }
    count
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_best_stretch_is_the_best_of_all_ranges_while_none_drops_far() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            // 30 hits cannot gain as much as the drop that ends a stretch.
            let hit = |_| Hit {
                tokens: 0..0,
                is_exclusive: true,
                weight: [1.0, 0.5][random.usize(..2)],
                misses_before: random.u32(..7),
            };
            let hits: Vec<Hit> = (0..30).map(hit).collect();
            let weigh = |hits: &[Hit]| {
                let misses: u32 = hits[1..].iter().map(|hit| hit.misses_before).sum();
                hits.iter().map(|hit| hit.weight).sum::<f32>() - UNSHARED_WINDOW_COST * misses as f32
            };
            let expected = (1..=hits.len()).flat_map(|length| hits.windows(length)).map(weigh).fold(0.0, f32::max);
            let found = stretches(&hits);
            assert!((found.iter().map(|(_, weight)| *weight).fold(0.0, f32::max) - expected).abs() < 1e-3);
            assert!(found.into_iter().all(|(range, weight)| (weigh(&hits[range]) - weight).abs() < 1e-3));
        }
    }
}
