//! Finds edited passages around anchors, and fits the long exact runs in among them.
//!
//! Lengths here are in words. The weights in this folder were fitted together, so change them only
//! with the accuracy benchmark at hand.

use super::bounds::{Side, settle};
use super::evidence::{self, Evidence};
use super::link::{self, Link, Linker};
use super::region::{self, extent, widen};
use super::{Passage, Spans};
use crate::collection::Document;
use crate::hash::Filter;
use crate::token::Vocabulary;
use crate::util::ranges::{Ranges, hull, index, overlap};

/// The widest gap between two anchors of one passage.
const ANCHOR_GAP: f32 = 69.0;
/// An anchor with less meaning than this, such as "it is a", is passed over.
const LEAST_MEANING: f32 = 1.2;
/// A set of anchors with less meaning than this is not worth a closer look.
const LEAST_ANCHORED: f32 = 2.8;
/// What a glance at a region must find, and what each long word that is not shared takes from that.
const LEAST_SHARED: f32 = 9.0;
const UNSHARED: f32 = 0.4;
/// How far a passage can reach beyond its outermost anchors.
const MARGIN: f32 = 29.0;
/// The most words, on a side, that are paired at once.
const TILE: f32 = 180.0;
/// The strength that any edited passage needs.
const PASSAGE_STRENGTH: f32 = 7.2;
/// The strength that it needs between two texts that use the same few words over and over.
const FORMULAIC_STRENGTH: f32 = 20.0;
/// The fewest linked words in a passage. A long name or title is strong but proves nothing.
const LEAST_LINKED: f32 = 14.0;

/// Fewer matched tokens than this beside an exact run are put down to chance.
const STRAY_TOKENS: usize = 8;

/// A condensed passage draws on a stretch of the other document at least this many times as long.
const CONDENSED_RATIO: f32 = 3.8;
/// The widest gap between two of its anchors, in itself and in that stretch.
const CONDENSED_GAP: f32 = 41.0;
const SOURCE_GAP: f32 = 340.0;
/// The longest stretch, on either side, that is tried for a condensed passage.
const LONGEST_SOURCE: f32 = 2500.0;
/// The least meaning in its short anchors.
const CONDENSED_ANCHORED: f32 = 14.0;
/// How much more widely its anchors must be spread in the source.
const CONDENSED_SPREAD: f32 = 2.5;
/// How far its source can reach beyond the outermost anchors.
const SOURCE_MARGIN: f32 = 270.0;
/// The cost of a word in a condensed passage and in its source, relative to the usual.
const CONDENSED_COST: f32 = 1.3;
const SOURCE_COST: f32 = 0.0067;
const CONDENSED_STRENGTH: f32 = 7.7;
/// Its long exact runs hold at most this many times the meaning of its short anchors.
const MOST_PASTED: f32 = 2.5;
/// At least this share of its anchors lies outside any one ordinary passage.
const LEAST_SCATTERED: f32 = 0.23;

struct Found {
    spans: Spans,
    evidence: Evidence,
}

struct Search<'a> {
    documents: [&'a Document; 2],
    vocabulary: &'a Vocabulary,
    /// The exact runs that must be reported, in the order of side 0.
    runs: &'a [Spans],
    /// The number of tokens in a word, in the shared text.
    scale: f32,
    linker: &'a mut Linker,
}

/// All passages of two documents, given their anchors and their long exact runs.
pub(super) fn passages(
    documents: [&Document; 2],
    vocabulary: &Vocabulary,
    mut anchors: Vec<Spans>,
    mut runs: Vec<Spans>,
    linker: &mut Linker,
) -> Vec<Passage> {
    runs.sort_unstable_by_key(starts);
    // An anchor inside text that long runs already explain is only a phrase that the text repeats.
    let explained = [0, 1].map(|side| runs.iter().map(|run| run[side].clone()).collect::<Ranges>());
    let tokens = documents.map(|document| &document.tokens.ids[..]);
    let meaning = |anchor: &Spans| {
        tokens[0][index(&anchor[0])].iter().map(|&token| link::meaning(token, vocabulary)).sum::<f32>()
    };
    let mut short_meaning = 0.0;
    anchors.retain(|anchor| {
        let meaning =
            if explained[0].covers(&anchor[0]) || explained[1].covers(&anchor[1]) { 0.0 } else { meaning(anchor) };
        short_meaning += if meaning >= LEAST_MEANING { meaning } else { 0.0 };
        meaning >= LEAST_MEANING
    });
    anchors.extend(runs.iter().cloned());

    let first_words: f32 = anchors.iter().map(|anchor| tokens[0][anchor[0].start as usize].words()).sum();
    let scale = anchors.len() as f32 / first_words;
    let mut search = Search { documents, vocabulary, runs: &runs, scale, linker };

    let mut found = Vec::new();
    anchors.sort_unstable_by_key(starts);
    region::gather(&anchors, [search.tokens(ANCHOR_GAP); 2], 0, |cluster| search.ordinary(cluster, &mut found));
    for lead in [0, 1].into_iter().filter(|_| short_meaning >= CONDENSED_ANCHORED) {
        let mut reach = [search.tokens(SOURCE_GAP); 2];
        reach[lead] = search.tokens(CONDENSED_GAP);
        anchors.sort_by_key(|anchor| anchor[lead].start);
        region::gather(&anchors, reach, lead, |cluster| search.condensed(cluster, lead, &mut found));
    }
    let is_faint = |found: &Found| found.evidence.strength < FORMULAIC_STRENGTH;
    if found.iter().any(is_faint) && tokens.iter().all(|tokens| evidence::is_formulaic(tokens, vocabulary)) {
        found.retain(|found| !is_faint(found));
    }
    found.sort_by(|x, y| y.evidence.strength.total_cmp(&x.evidence.strength));
    let found = super::merge::strongest(found, |found| &found.spans);
    let passages = found.into_iter().map(|Found { spans, evidence }| {
        let kept = [0, 1].map(|side| evidence.links.iter().map(|link| link.at[side]..link.at[side] + 1).collect());
        Passage { kept: Some(kept), ..Passage::exact(spans) }
    });
    super::merge::with_runs(passages.collect(), &runs, tokens, STRAY_TOKENS)
}

fn starts(spans: &Spans) -> (u32, u32) {
    (spans[0].start, spans[1].start)
}

impl<'a> Search<'a> {
    fn tokens(&self, words: f32) -> u32 {
        (words * self.scale) as u32
    }

    /// How many words' worth of meaning some anchors hold on one side, in whose order they are.
    fn anchored(&self, anchors: &[Spans], side: usize) -> f32 {
        let (mut total, mut reach) = (0.0, 0);
        for anchor in anchors.iter().map(|anchor| &anchor[side]) {
            let fresh = anchor.start.max(reach)..anchor.end.max(reach);
            total += self.documents[side].tokens.ids[index(&fresh)]
                .iter()
                .map(|&token| link::meaning(token, self.vocabulary))
                .sum::<f32>();
            reach = fresh.end;
        }
        total
    }

    fn widen(&self, spans: &Spans, margins: [f32; 2]) -> Spans {
        [0, 1]
            .map(|side| widen(&spans[side], self.tokens(margins[side]), &(0..self.documents[side].tokens.len() as u32)))
    }

    /// A glance at a region: whether, in some stretch of one side, the long words that the other side
    /// has too far outnumber those it lacks. It costs a tenth of a survey and rules out most.
    fn shares_words(&self, region: &Spans) -> bool {
        let tokens = |side: usize| &self.documents[side].tokens.ids[index(&region[side])];
        let fingerprint = |token| u64::from(self.vocabulary.gist(token)) << 32;
        let mut present = Filter::with_bits(64 * region[1].len());
        tokens(1).iter().for_each(|&token| _ = present.insert(fingerprint(token)));
        let mut lead = 0.0;
        tokens(0).iter().any(|&token| {
            let fingerprint = fingerprint(token);
            let gain = [0.0, -UNSHARED, 0.0, 1.0]
                [usize::from(fingerprint != 0) + 2 * usize::from(present.may_contain(fingerprint))];
            lead = evidence::larger(lead + gain * token.words(), 0.0);
            lead >= LEAST_SHARED
        })
    }

    /// Some anchors, parted into the long exact runs and the rest.
    fn part(&self, anchors: &[Spans]) -> (Vec<Spans>, Vec<Spans>) {
        anchors.iter().cloned().partition(|anchor| self.runs.binary_search_by_key(&starts(anchor), starts).is_ok())
    }

    /// Pairs the words of a region, tile by tile. The links come in the order of side 0.
    fn survey(
        &mut self,
        region: &Spans,
        tiles: &[Spans],
        runs: &[Spans],
        needed: f32,
    ) -> Option<([Side; 2], Evidence)> {
        let tokens = self.documents.map(|document| &document.tokens.ids[..]);
        let taken = [0, 1].map(|side| runs.iter().map(|run| run[side].clone()).collect::<Ranges>());
        let mut links = Vec::with_capacity(tiles.iter().map(|tile| tile[0].len()).sum());
        for tile in tiles.iter().filter(|tile| !taken[0].covers(&tile[0]) && !taken[1].covers(&tile[1])) {
            self.linker.link(tokens, self.vocabulary, tile, &taken, self.scale, &mut links);
        }
        link::one_to_one(&mut links, region);
        links.extend(runs.iter().flat_map(|run| link::ends_of(run, self.scale)));
        links.sort_by_key(|link| link.at);
        let evidence = Evidence::new(links, self.scale);
        let sides = || [0, 1].map(|side| Side::new(self.documents[side], side, &region[side], runs));
        (evidence.strength >= needed).then(|| (sides(), evidence))
    }

    /// Finds passages of about the same length on both sides.
    fn ordinary(&mut self, anchors: &[Spans], found: &mut Vec<Found>) {
        if self.anchored(anchors, 0) < LEAST_ANCHORED {
            return;
        }
        let (runs, short) = self.part(anchors);
        let region = self.widen(&extent(anchors), [MARGIN; 2]);
        if short.is_empty() && runs.len() == 1 || runs.is_empty() && !self.shares_words(&region) {
            return;
        }
        let tiles: Vec<_> =
            region::tiles(short.iter(), self.tokens(TILE)).iter().map(|tile| self.widen(tile, [MARGIN; 2])).collect();
        let Some((sides, evidence)) = self.survey(&region, &tiles, &runs, PASSAGE_STRENGTH) else { return };

        // After the best passage is taken, what lies before and after it is searched in turn.
        let mut pending = vec![(region[0].clone(), evidence)];
        while let Some((limits, evidence)) = pending.pop() {
            let reach = evidence.links.iter().map(|link| link.at[1]..link.at[1] + 1).reduce(|x, y| hull(&x, &y));
            let limits = [limits, widen(&reach.unwrap_or(region[1].clone()), self.tokens(MARGIN), &region[1])];
            let spans = settle(&sides, &limits, &evidence.links, [1.0 / self.scale; 2], 0);
            let Some(inside) = self.convincing(&evidence, |link| link.is_inside(&spans)) else { continue };
            for part in [limits[0].start..spans[0].start, spans[0].end..limits[0].end] {
                let rest =
                    self.convincing(&evidence, |link| part.contains(&link.at[0]) && !spans[1].contains(&link.at[1]));
                pending.extend(rest.map(|rest| (part, rest)));
            }
            found.push(Found { spans, evidence: inside });
        }
    }

    /// Some of the links, if they are enough for an ordinary passage.
    fn convincing(&self, evidence: &Evidence, is_wanted: impl Fn(&Link) -> bool) -> Option<Evidence> {
        let linked: f32 = evidence.links.iter().filter(|link| is_wanted(link)).map(|link| link.width).sum();
        (linked >= LEAST_LINKED)
            .then(|| evidence.only(is_wanted, self.scale))
            .filter(|part| part.strength >= PASSAGE_STRENGTH)
    }

    /// Finds a passage on side `lead` that is pieced together from a much longer stretch.
    fn condensed(&mut self, anchors: &[Spans], lead: usize, found: &mut Vec<Found>) {
        let (extent, source) = (extent(anchors), 1 - lead);
        let is_spread = |spans: &Spans| spans[source].len() as f32 >= CONDENSED_RATIO * spans[lead].len() as f32;
        if anchors.len() < 2
            || (extent[source].len() as f32) < CONDENSED_SPREAD * extent[lead].len() as f32
            || extent[source].len() > self.tokens(LONGEST_SOURCE) as usize
        {
            return;
        }
        // Paragraphs that were pasted whole from several places stay passages of their own.
        let (runs, short) = self.part(anchors);
        let anchored = self.anchored(&short, lead);
        if anchored < CONDENSED_ANCHORED || self.anchored(&runs, lead) > MOST_PASTED * anchored {
            return;
        }
        let outside = |other: &Found| {
            self.anchored(
                &short
                    .iter()
                    .filter(|anchor| overlap(&anchor[source], &other.spans[source]) == 0)
                    .cloned()
                    .collect::<Vec<_>>(),
                lead,
            )
        };
        if found
            .iter()
            .any(|other| overlap(&other.spans[lead], &extent[lead]) > 0 && outside(other) < LEAST_SCATTERED * anchored)
        {
            return;
        }
        let (mut margins, mut costs) = ([SOURCE_MARGIN; 2], [SOURCE_COST; 2]);
        (margins[lead], costs[lead]) = (MARGIN, CONDENSED_COST);
        let region = self.widen(&extent, margins);
        let Some((sides, evidence)) = self.survey(&region, std::slice::from_ref(&region), &runs, CONDENSED_STRENGTH)
        else {
            return;
        };
        let spans = settle(&sides, &region, &evidence.links, costs.map(|cost| cost / self.scale), lead);
        let evidence = evidence.only(|link| link.is_inside(&spans), self.scale);
        let is_rival = |other: &Found| overlap(&other.spans[lead], &spans[lead]) > 0;
        let is_explained = found.iter().any(|other| is_rival(other) && other.evidence.strength >= evidence.strength);
        if is_spread(&spans) && evidence.strength >= CONDENSED_STRENGTH && !is_explained {
            found.retain(|other| !is_rival(other));
            found.push(Found { spans, evidence });
        }
    }
}
