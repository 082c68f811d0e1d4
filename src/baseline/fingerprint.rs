//! The hash that names a finding in a check's output.
//!
//! A baseline stores it as a shortcut. It depends on the tokens, so where a lexer has changed it no longer matches, and
//! the sketch decides.

use crate::collection::{Collection, Copies};
use crate::hash::mix;

/// A hash of a finding's tokens. Where its copies differ it is the least of theirs, so that their order does not matter.
pub(crate) fn fingerprint(collection: &Collection, copies: &Copies) -> String {
    let salt = u64::from(!copies.sources.is_empty());
    let hash_of = |place| {
        let hashes = collection.tokens_at(place).iter().map(|&token| collection.vocabulary.hash(token) ^ salt);
        hashes.fold(0, |whole, hash| mix(whole ^ hash))
    };
    format!("{:016x}", copies.distinct_places().iter().map(hash_of).min().unwrap_or_default())
}
