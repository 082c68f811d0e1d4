//! Whether a pair of programs scores well above what is usual in its class.
//!
//! The longer two programs are, the less of them chance and the task can make alike. So a lead over the
//! usual score counts for more with length. The constants were chosen on real classes; see docs/accuracy.md.

/// Honest people write a shorter program than this alike.
pub(crate) const FEWEST_TOKENS: usize = 60;
/// The lead, times the length to this power, must come to [`ENOUGH`]: a lead of 0.8 at 100 tokens, and 0.37 at 300.
const LENGTH_POWER: f64 = 0.7;
const ENOUGH: f64 = 20.0;
/// Length counts up to here, so that the largest projects still need a lead of 0.2.
const LONGEST: usize = 700;
/// So high a score needs no lead, given this length. Otherwise copies would hide each other in a small class.
const NEARLY_IDENTICAL: f64 = 0.9;
const NEARLY_IDENTICAL_TOKENS: usize = 100;

/// What a program brings to the judging of its pairs.
#[derive(Clone, Copy, Default)]
pub(super) struct Standing {
    tokens: usize,
    /// Worked out once, since a program is in thousands of pairs.
    length_weight: f64,
    /// Its median score with the students of the class, never counting its best.
    pub usual_score: f64,
}

impl Standing {
    pub fn new(tokens: usize) -> Self {
        Self { tokens, length_weight: (tokens.min(LONGEST) as f64).powf(LENGTH_POWER), usual_score: 0.0 }
    }
}

pub(super) fn is_outlier(score: f64, a: Standing, b: Standing) -> bool {
    let tokens = a.tokens.min(b.tokens);
    let lead = score - (a.usual_score + b.usual_score) / 2.0;
    let weighted_lead = lead * a.length_weight.min(b.length_weight);
    tokens >= FEWEST_TOKENS && weighted_lead >= ENOUGH || score >= NEARLY_IDENTICAL && tokens >= NEARLY_IDENTICAL_TOKENS
}
