//! What was decided about a pair, and about each of its passages.

use crate::collection::{Explanation, Place, Reason};
use crate::util::ranges::Ranges;

/// What one rule found. A pair stands out if it has any.
pub(crate) struct Evidence {
    pub reason: Reason,
    /// The tokens on each side that it rests on.
    pub places: [Vec<Place>; 2],
    /// How much there is: words of prose, lines of code or comments. For similar programs, their usual score in percent,
    /// which is 0 if there are too few to tell.
    pub amount: usize,
    /// Whether no other submission has any of that amount.
    pub is_exclusive: bool,
}

impl Evidence {
    /// `all` is the whole amount, and `exclusive` the part that no one else has. If that is most of it, only that part
    /// is claimed.
    pub(super) fn new(reason: Reason, places: [Vec<Place>; 2], all: usize, exclusive: usize) -> Self {
        let is_exclusive = exclusive > 0 && 4 * exclusive >= 3 * all;
        Self { reason, places, amount: if is_exclusive { exclusive } else { all }, is_exclusive }
    }
}

#[derive(Default)]
pub(crate) struct Verdict {
    pub evidence: Vec<Evidence>,
    /// Why the pair does not stand out. Set if and only if there is no evidence.
    pub explanation: Option<Explanation>,
    /// One for each passage of each of the pair's alignments, in that order.
    pub passages: Vec<PassageVerdict>,
    /// How many more passages the pair has, whose text the report shows elsewhere.
    pub passages_left_out: usize,
    /// The rare comments that the two programs share, each as a document and its bytes on both sides.
    pub comments: Vec<[Place; 2]>,
}

impl Verdict {
    pub fn stands_out(&self) -> bool {
        !self.evidence.is_empty()
    }
}

#[derive(Default)]
pub(crate) struct PassageVerdict {
    /// Who has most of the passage.
    pub others: Others,
    pub is_possible_summary: bool,
    /// Why it is not evidence, if it is not.
    pub explanation: Option<Explanation>,
    /// Set if only part of it is evidence.
    pub evidence_part: Option<Box<EvidencePart>>,
}

pub(crate) struct EvidencePart {
    /// Its tokens on each side.
    pub tokens: [Ranges; 2],
    /// Who has most of them.
    pub others: Others,
}

/// The submissions, apart from a pair, that have some text.
#[derive(Default)]
pub(crate) struct Others {
    pub count: usize,
    /// The first few of them, sources first.
    pub named: Box<[u32]>,
}
