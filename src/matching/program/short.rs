//! Flags programs that are so short that independent authors would write them alike.

use crate::collection::{Document, Flag, FlagKind};
use crate::thresholds::MIN_PROGRAM_TOKENS;

/// Flags the programs among one submission's documents if together they are too short to judge.
pub(crate) fn flag_if_short(documents: &mut [Document]) {
    let tokens: usize = documents.iter().map(|document| document.tokens.shapes.len()).sum();
    if tokens >= MIN_PROGRAM_TOKENS {
        return;
    }
    for program in documents.iter_mut().filter(|document| document.language.is_some()) {
        program.flags.push(Flag { kind: FlagKind::TooShortToJudge, detail: tokens.to_string(), bytes: Vec::new() });
    }
}
