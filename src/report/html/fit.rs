//! Chooses the pairs, passages and texts that the page holds, so that a browser can open it.
//!
//! Every pair that stands out is kept. Room goes first to the evidence of those pairs, then to their other passages,
//! and last to the pairs that are explained. Those that do not fit whole keep their rows in the list, up to a limit.

use std::borrow::Cow;
use std::io;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use crate::report::attention::Attention;
use crate::report::model::is_zero;
use crate::report::{Pair, Passage, Report};

/// Sizes in bytes: of the JSON of pairs, and of their submissions' texts.
#[derive(Clone, Copy)]
struct Room {
    pairs: usize,
    texts: usize,
}

const ROOM_FOR_EVIDENCE: Room = Room { pairs: 24 << 20, texts: 64 << 20 };
const ROOM_FOR_EXPLAINED: Room = Room { pairs: 6 << 20, texts: 24 << 20 };
const MAX_ROWS_WITHOUT_PASSAGES: usize = 5000;

/// About what the list of a passage's holders takes, which the page stores apart from the pair.
const HOLDERS_BYTES: usize = 48;

/// A pair with the passages that fit.
#[derive(Serialize)]
pub(super) struct KeptPair<'a> {
    #[serde(flatten)]
    pub pair: Cow<'a, Pair>,
    /// How many passages were left out. If any passage remains, none of those adds evidence.
    #[serde(skip_serializing_if = "is_zero")]
    passages_cut: usize,
}

impl<'a> KeptPair<'a> {
    fn whole(pair: &'a Pair) -> Self {
        Self { pair: Cow::Borrowed(pair), passages_cut: pair.passages_left_out }
    }

    /// A pair that stands out for its comments alone keeps its longest passage, so that it has one to open on.
    fn evidence_only(pair: &'a Pair) -> Self {
        let mut passages: Vec<Passage> = pair.passages.iter().filter(|passage| passage.evidence).cloned().collect();
        if passages.is_empty() {
            passages.extend(pair.passages.iter().max_by_key(|passage| passage.matched_tokens).cloned());
        }
        if passages.len() == pair.passages.len() {
            return Self::whole(pair);
        }
        Self {
            passages_cut: pair.passage_count() - passages.len(),
            pair: Cow::Owned(Pair { passages, ..pair.clone() }),
        }
    }

    /// The pair's row in the list, with nothing that points into its texts.
    fn without_passages(pair: &Pair) -> Self {
        let row = Pair { passages: Vec::new(), comments: Vec::new(), ..pair.clone() };
        Self { pair: Cow::Owned(row), passages_cut: pair.passage_count() }
    }

    fn bytes(&self) -> io::Result<usize> {
        Ok(serde_json::to_vec(self)?.len() + HOLDERS_BYTES * self.pair.passages.len())
    }
}

pub(super) struct Selection<'a> {
    /// Those that stand out come first. Each part is in the order of its scores.
    pub pairs: Vec<KeptPair<'a>>,
    /// The explained pairs that did not fit.
    pub cut: Vec<&'a Pair>,
    /// The submissions whose texts the page holds.
    pub shown: FxHashSet<&'a str>,
}

pub(super) fn select(report: &Report) -> io::Result<Selection<'_>> {
    let mut selection = select_within(report, ROOM_FOR_EVIDENCE, ROOM_FOR_EXPLAINED)?;
    let rows = selection.cut.drain(..selection.cut.len().min(MAX_ROWS_WITHOUT_PASSAGES));
    selection.pairs.extend(rows.map(KeptPair::without_passages));
    Ok(selection)
}

fn select_within(report: &Report, for_evidence: Room, for_explained: Room) -> io::Result<Selection<'_>> {
    let (standing_out, mut explained): (Vec<&Pair>, Vec<&Pair>) = report.pairs.iter().partition(|pair| pair.stands_out);
    let mut budget = Budget::new(report, for_evidence);
    let order = by_prominence(report, &standing_out);
    let mut pairs: Vec<KeptPair> = standing_out.iter().map(|pair| KeptPair::without_passages(pair)).collect();
    for &number in &order {
        let evidence = KeptPair::evidence_only(standing_out[number]);
        if budget.spend(standing_out[number], evidence.bytes()?) {
            pairs[number] = evidence;
        }
    }

    budget.left = for_explained;
    for &number in &order {
        let (kept, whole) = (&pairs[number], KeptPair::whole(standing_out[number]));
        let lacks_only_explained = kept.passages_cut > 0 && !kept.pair.passages.is_empty();
        if lacks_only_explained && budget.spend(standing_out[number], whole.bytes()?.saturating_sub(kept.bytes()?)) {
            pairs[number] = whole;
        }
    }
    for &pair in &explained {
        let whole = KeptPair::whole(pair);
        if !budget.spend(pair, whole.bytes()?) {
            break;
        }
        pairs.push(whole);
    }
    let cut = explained.split_off(pairs.len() - standing_out.len());
    Ok(Selection { pairs, cut, shown: budget.shown })
}

/// The indices of the pairs, with those that the overview names first. Thus a large ring cannot take all the room.
fn by_prominence(report: &Report, standing_out: &[&Pair]) -> Vec<usize> {
    let Attention { mut pairs, rings, .. } = Attention::new(report, standing_out);
    pairs.extend(rings.iter().flat_map(|ring| &ring.closest));
    pairs.sort_unstable();
    pairs.extend(rings.iter().flat_map(|ring| &ring.pairs[ring.closest.len()..]));
    pairs
}

/// The room that is left, and the texts that have been paid for.
struct Budget<'a> {
    left: Room,
    texts_of: FxHashMap<&'a str, Vec<&'a str>>,
    shown: FxHashSet<&'a str>,
    stored_texts: FxHashSet<&'a str>,
}

impl<'a> Budget<'a> {
    fn new(report: &'a Report, left: Room) -> Self {
        let mut texts_of = FxHashMap::<&str, Vec<&str>>::default();
        for document in &report.documents {
            texts_of.entry(document.owner()).or_default().push(&document.text);
        }
        Self { left, texts_of, shown: FxHashSet::default(), stored_texts: FxHashSet::default() }
    }

    /// Takes room for some of a pair's JSON and for its texts, if they fit. The first pair always fits.
    fn spend(&mut self, pair: &'a Pair, pair_bytes: usize) -> bool {
        let is_first = self.shown.is_empty();
        if pair_bytes > self.left.pairs && !is_first {
            return false;
        }
        let names = [pair.a.as_str(), pair.b.as_str()];
        let new_names = names.iter().filter(|name| !self.shown.contains(*name));
        let texts = new_names.filter_map(|name| self.texts_of.get(name)).flatten().copied();
        let new_texts: FxHashSet<&str> = texts.filter(|text| !self.stored_texts.contains(text)).collect();
        let text_bytes: usize = new_texts.iter().map(|text| text.len()).sum();
        if text_bytes > self.left.texts && !is_first {
            return false;
        }
        self.left.pairs = self.left.pairs.saturating_sub(pair_bytes);
        self.left.texts = self.left.texts.saturating_sub(text_bytes);
        self.shown.extend(names);
        self.stored_texts.extend(new_texts);
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const AMPLE: Room = Room { pairs: usize::MAX, texts: usize::MAX };
    const NONE: Room = Room { pairs: 0, texts: 0 };

    /// Sixteen essays under one cover sheet. The first five have one text, and the next two share half of another.
    fn class() -> Report {
        let words = |stem: String, count| (0..count).map(|at| format!("{at}{stem} ")).collect::<String>();
        let essay = |student: u8| {
            let stem = |author: u8| char::from(b'a' + author).to_string().repeat(3);
            let (own, copied) = match student {
                0..5 => (0, 0),
                5 | 6 => (student, 20),
                _ => (student, student),
            };
            let parts = [
                words("cover".into(), 40),
                words(format!("{}gap", stem(student)), 5),
                words(stem(own), 150),
                words(format!("{}end", stem(copied)), 150),
            ];
            (format!("{student:02}"), parts.join("\n\n"))
        };
        crate::scan_texts((0..16).map(essay)).unwrap()
    }

    #[test]
    fn with_room_for_everything_nothing_is_cut() {
        let report = class();
        let Selection { pairs, cut, shown } = select_within(&report, AMPLE, AMPLE).unwrap();
        assert_eq!((pairs.len(), cut.len(), shown.len()), (report.pairs.len(), 0, 16));
        assert!(pairs.iter().all(|kept| kept.passages_cut == 0));
    }

    #[test]
    fn explained_passages_and_pairs_go_first() {
        let report = class();
        let Selection { pairs, cut, shown } = select_within(&report, AMPLE, NONE).unwrap();
        assert_eq!((pairs.len(), cut.len(), shown.len()), (11, report.pairs.len() - 11, 7));
        for (kept, whole) in pairs.iter().zip(report.pairs.iter().filter(|pair| pair.stands_out)) {
            let evidence = whole.passages.iter().filter(|passage| passage.evidence).count();
            assert!(kept.pair.passages.iter().all(|passage| passage.evidence));
            assert_eq!((kept.pair.passages.len(), kept.passages_cut), (evidence, whole.passages.len() - evidence));
        }
        assert_eq!(pairs[10].passages_cut, 1);
    }

    #[test]
    fn a_pair_that_stands_out_is_listed_even_without_room() {
        let report = class();
        let Selection { pairs, shown, .. } = select_within(&report, NONE, NONE).unwrap();
        assert_eq!((pairs.len(), shown.len()), (11, 2));
        assert!(!pairs[0].pair.passages.is_empty());
        assert!(pairs[1..].iter().all(|kept| kept.pair.passages.is_empty() && kept.passages_cut > 0));
    }

    #[test]
    fn a_ring_leaves_room_for_a_pair_that_scores_less() {
        let report = class();
        let standing_out: Vec<&Pair> = report.pairs.iter().filter(|pair| pair.stands_out).collect();
        assert_eq!(by_prominence(&report, &standing_out), [0, 1, 2, 10, 3, 4, 5, 6, 7, 8, 9]);
    }
}
