//! Random inputs for the unit tests of matching.

use crate::token::Token;

/// Up to 150 tokens of only three kinds, so that short windows repeat often.
pub(super) fn random_tokens(rng: &mut fastrand::Rng) -> Vec<Token> {
    const ALPHABET: [Token; 3] = [Token::NAME, Token::LITERAL, Token::INTEGER_TYPE];
    (0..rng.usize(..=150)).map(|_| ALPHABET[rng.usize(..ALPHABET.len())]).collect()
}
