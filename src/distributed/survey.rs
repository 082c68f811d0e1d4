//! The first look at each text.

use rustc_hash::FxHashMap;
use sha2::{Digest, Sha256};

use super::context::{Context, is_subject};
use super::mail::{Channel, Outbox};
use super::posting::Posting;
use super::shelf::{Row, Shelf};
use crate::RollingHash;
use crate::collection::MAX_DOCUMENT_FREQUENCY;
use crate::matching::exact::Winnow;
use crate::token::{Term, Token, Vocabulary, Windows, content_terms};

pub(super) fn run(context: &Context, rows: Vec<Row>, outbox: &mut Outbox) {
    let shelf = Shelf::load(context, rows);
    let vocabulary = &shelf.collection.vocabulary;
    let windows = Windows::new(Some(vocabulary), RollingHash::default(), context.settings.min_match);
    let winnow = Winnow::new(&windows);
    let (mut copies, mut users) = (FxHashMap::<_, usize>::default(), FxHashMap::<Term, (u32, u64)>::default());
    for (number, document) in shelf.documents() {
        let tokens = &document.tokens.ids;
        let digest @ [low, high] = digest(tokens, vocabulary);
        outbox.for_shard(Channel::Digests, low).hash(low, 8).hash(high, 8).number(number).text(&document.path);

        // With so many copies on this shelf alone, an earlier one is sure to represent it.
        let copies = copies.entry((digest, is_subject(number))).or_default();
        *copies += 1;
        if *copies <= MAX_DOCUMENT_FREQUENCY {
            winnow.for_each_minimizer(tokens, |start, fingerprint| {
                Posting { fingerprint, number, start, detail: 0 }.send(Channel::Least, outbox)
            });
        }
        if is_subject(number) && !context.settings.verbatim {
            for (_, term) in content_terms(tokens, vocabulary) {
                let (count, last_user) = users.entry(term).or_insert((1, number));
                *count += u32::from(std::mem::replace(last_user, number) != number);
            }
        }
    }
    for (term, (count, _)) in users {
        outbox.for_shard(Channel::TermCounts, term.0.into()).hash(term.0.into(), 4).number(count);
    }
}

/// Half of a SHA-256. Texts that share it are taken for identical without meeting.
fn digest(tokens: &[Token], vocabulary: &Vocabulary) -> [u64; 2] {
    let bytes: Vec<u8> = tokens.iter().flat_map(|&token| vocabulary.hash(token).to_le_bytes()).collect();
    let digest = Sha256::digest(bytes);
    let (words, _) = digest.as_chunks::<8>();
    [words[0], words[1]].map(u64::from_le_bytes)
}
