//! The main thresholds that decide whether a pair stands out. Those that were fitted say what was measured. A limit that
//! serves only one rule may stand beside that rule.
//!
//! The sets are those of `docs/accuracy.md`, which has the current figures. "Honest" means the students of the
//! unlabelled real classes.

use std::ops::Range;

use crate::collection::PerKind;

// Who else has some text.

/// The words or tokens in a window whose holders are counted. It must be short enough to survive editing, and long
/// enough that chance seldom gives it to a third submission. For code, 12 and 16 did equally well on `homework`, and
/// 16 named fewer honest students.
pub(crate) const WINDOW: PerKind<usize> = PerKind { prose: 4, code: 16 };
/// What a word of prose counts for if two, three, four or five submissions have it. With more it counts for nothing.
/// At these weights, 100 words that four students pass around still stand out.
pub(crate) const PROSE_WEIGHTS: [f32; 4] = [1.0, 0.5, 0.4, 0.1];
/// A window of prose is widespread if this many students have it.
pub(crate) const WIDESPREAD_STUDENTS: usize = 5;
/// Fewer students than this are no majority, however small the class. Three may well have copied from each other.
pub(crate) const MIN_MAJORITY: usize = 4;
/// Text that more of a class than this has is taken for its assignment or template.
pub(crate) const CLASS_WIDE_SHARE: f32 = 0.8;
/// Between a student and a source, this many other students count as one more holder. Students who take from one
/// source hardly excuse each other.
pub(crate) const STUDENTS_PER_HOLDER: usize = 3;

/// The most submissions that can have a window of code while it is still rare: four, or one in twenty. The upper limit
/// bounds the number of pairs that one window proposes.
pub(crate) fn max_rare_holders(class: usize) -> usize {
    (class / 20).clamp(4, 25)
}

/// A window of code is widespread if more students than this have it: four, or one in five. On the labelled programs,
/// one in ten or twenty also discounted the copies, of which there are up to six for one original.
pub(crate) fn max_holders_below_widespread(class: usize) -> usize {
    (class / 5).max(4)
}

/// What a rare window of code counts for, by its number of holders.
pub(crate) fn code_weight(holders: usize) -> f32 {
    1.0 / (holders.max(2) as f32 - 1.0).sqrt()
}

// Rare wording.

/// The rare words that make a pair stand out, which is about two sentences. 60 pasted words always reach it.
pub(crate) const MIN_RARE_WORDS: f32 = 27.0;
/// Longer texts than this share more by chance. They need more rare words in all, by the square root of their length,
/// unless one passage has enough.
pub(crate) const ESSAY_WORDS: f32 = 1500.0;
/// A shorter text than this has hardly room to stand out.
pub(crate) const MIN_JUDGED_WORDS: f32 = 40.0;

// Rewording.

/// The weight of the rare terms that make a pair stand out, where a term that no one else in a large class uses weighs
/// one. `share` is how much of a text its edited passages span. `knows_names` says that names could be left out, and
/// `is_in_class` that the pair is two students in a class of more than two.
pub(crate) fn min_term_weight(share: f32, knows_names: bool, is_in_class: bool) -> f32 {
    // A rewrite follows its original from start to end, and independent reports of one event agree only in a part.
    // At one weight for both that finds as many rewrites, a third of those reports stand out.
    let for_span = if share >= 0.6 { 4.5 } else { 8.5 };
    // Where names cannot be left out, they are about this much of the weight.
    let for_names = if knows_names { 0.0 } else { 3.3 };
    // A class writes about one subject, and has many pairs. Without this, 2.7% of the essays on a reading stand out.
    let for_class = if is_in_class { 1.8 } else { 0.0 };
    for_span + for_names + for_class
}

/// Names are told by their capitals in a text in which this share of the words has one.
pub(crate) const NAME_CAPITALS: Range<f32> = 0.01..0.3;

/// With less than this, a pair that has only rewritten passages is not listed.
pub(crate) const MIN_LISTED_TERM_WEIGHT: f32 = 4.0;
/// The fewest words of edited passages that can make a pair stand out.
pub(crate) const MIN_REWORDED_WORDS: f32 = 40.0;
/// One matched run weighs at most 1, and this for each of its words. Without this limit, a quarter more of the
/// independent news stories stand out.
pub(crate) const RUN_WORD_WEIGHT: f32 = 0.25;
/// Texts with more words than this need more rare terms in all, by the square root of their length.
pub(crate) const REWORDED_ESSAY_WORDS: f32 = 500.0;
/// A passage is a possible summary if one side is this many times as long as the other.
pub(crate) const SUMMARY_RATIO: usize = 3;

// Programs.

/// Independent authors write a shorter program than this alike.
pub(crate) const MIN_PROGRAM_TOKENS: usize = 60;
/// In a stretch of code, each rare window that the partner lacks costs this much.
pub(crate) const UNSHARED_WINDOW_COST: f32 = 0.3;
/// A stretch ends when it has lost this much since its highest point.
pub(crate) const MAX_STRETCH_DROP: f32 = 40.0;

/// The weight of the best stretch of rare code that makes a pair stand out. In a class of 31 large projects the one
/// real copy weighs 750 and the next pair 63. Lowering it from 100 to 60 doubles the honest students whom it names.
pub(crate) fn min_stretch_weight(class: usize) -> f32 {
    100.0 * (class as f32 / CHANCE_CLASS_SIZE).max(1.0).sqrt()
}

/// A stretch of unmasked windows needs this many times as much, since the task suggests many of the names.
pub(crate) const UNMASKED_STRETCH_FACTOR: f32 = 1.5;
/// A stretch that a ring has needs this many times as much, since it might still be part of its starter.
pub(crate) const RING_STRETCH_FACTOR: f32 = 2.0;

/// How far the score of two programs must exceed what is usual for them. `tokens` is the length of the shorter.
///
/// Short programs are alike by chance more often, and so is some pair in a large class. In a class of up to 100, it is
/// 0.63 at 100 tokens, 0.32 at 300 and 0.21 at 1,000. A class of 500 adds 0.11. Near these values, each point more of
/// the accused students in `homework` costs at least half a point more of the others.
pub(crate) fn min_lead(tokens: usize, class: usize) -> f64 {
    let for_class = 0.07 * (class as f32 / CHANCE_CLASS_SIZE).max(1.0).ln();
    f64::from(0.16 + 47.0 / tokens.max(1) as f32 + for_class)
}

/// From this size on, a class needs more evidence.
const CHANCE_CLASS_SIZE: f32 = 100.0;
/// The lead is lowered by this times the share of the shorter program that the two have in common and that is
/// widespread. Without it, 19 of 31 students on two versions of a starter stand out; with it, 2 do.
pub(crate) const WIDESPREAD_DISCOUNT: f64 = 0.25;
/// Shared comments raise a score by up to 0.25, which would make two long programs stand out for one licence header.
/// They count this much at most towards the lead.
pub(crate) const MAX_LEAD_FROM_COMMENTS: f64 = 0.1;
/// Programs of this length that score this much need no lead. Otherwise copies would hide each other in a small class.
pub(crate) const NEARLY_IDENTICAL_SCORE: f64 = 0.9;
pub(crate) const NEARLY_IDENTICAL_TOKENS: usize = 100;
/// A source explains a pair of programs if both score at least this share of their own score with it.
pub(crate) const SOURCE_SCORE_SHARE: f64 = 0.9;

/// A phrase in comments is rare if at most this many submissions have it.
pub(crate) const MAX_COMMENT_HOLDERS: usize = 4;
/// A comment counts if the two share this many of its phrases of three words, so it has four words at least.
pub(crate) const MIN_COMMENT_PHRASES: usize = 2;
/// The rare comments that make a pair stand out, where one that only the pair has counts 1.
pub(crate) const MIN_COMMENTS: f32 = 4.0;

// Rings.

/// The fewest words or tokens that the members of a ring must share. Shorter answers can be alike by formula.
pub(crate) const MIN_RING_LENGTH: PerKind<f32> = PerKind { prose: 60.0, code: 120.0 };
/// How much of each text must match, besides the template. Copies with a tenth of their words changed reach it.
pub(crate) const MIN_RING_SHARE: f32 = 0.65;
/// The same if most of the class has the text, which is then more likely to be theirs by right.
pub(crate) const MIN_RING_SHARE_OF_MAJORITY: f32 = 0.85;
/// A student has little code of their own below this share of what the class's upper quartile has.
pub(crate) const LITTLE_OWN_CODE: f32 = 0.25;
/// Text belongs to a ring if this share of its holders has little of their own. The holders of a starter have more.
pub(crate) const MIN_RING_MEMBER_SHARE: f32 = 0.75;
/// A worksheet has this many answers of the writer's own between the shared questions, each of this many words.
pub(crate) const WORKSHEET_ANSWERS: usize = 3;
pub(crate) const WORKSHEET_ANSWER_WORDS: f32 = 6.0;

// Supplied material.

/// How dense values must be for text to count as data or printed output. `(7, 20)` means that 7 of 20 tokens in a row
/// are values, which are numbers in prose and literals in code. Without this,
/// 3% of the honest Python programs stand out for one table that their task implies.
pub(crate) const DATA_DENSITY: PerKind<(usize, usize)> = PerKind { prose: (7, 20), code: (16, 36) };
/// A file is part of a starter if this share of the files with its name have nothing that is only their student's.
pub(crate) const MIN_UNEDITED_SHARE: f32 = 0.75;
/// A heading introduces a variant of the task if this share of the students who have it share the next so many words
/// with a minority of the others.
pub(crate) const MIN_VARIANT_SHARE: f32 = 0.5;
pub(crate) const MIN_VARIANT_WORDS: usize = 8;
/// A variant is at most this many times as long as the median one.
pub(crate) const MAX_VARIANT_FACTOR: usize = 2;
/// A variant is at most this many times as long as what the student wrote. Without this, a ring's essay that opens as most
/// essays do passes for a variant, and only 92% of the students in rings of twelve stand out.
pub(crate) const MAX_VARIANT_TO_OWN: usize = 3;
