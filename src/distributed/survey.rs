//! The `survey` step: sends the digest and the minimizers of each text, and counts the subjects that use each term.

use rustc_hash::FxHashMap;
use sha2::{Digest, Sha256};

use super::context::{Context, is_subject};
use super::posting::Posting;
use super::shard::{DocumentShard, Row};
use super::shuffle::{Channel, Outbox};
use crate::RollingHash;
use crate::collection::MAX_DOCUMENT_FREQUENCY;
use crate::matching::exact::Winnow;
use crate::token::{Term, Token, Vocabulary, Windows, content_terms};

pub(super) fn run(context: &Context, rows: Vec<Row>, outbox: &mut Outbox) {
    let shard = DocumentShard::load(context, rows);
    let vocabulary = &shard.collection.vocabulary;
    let windows = Windows::new(Some(vocabulary), RollingHash::default(), context.settings.min_match);
    let winnow = Winnow::new(&windows);
    let (mut copies, mut users) = (FxHashMap::<_, usize>::default(), FxHashMap::<Term, (u32, u64)>::default());
    for (number, document) in shard.documents() {
        let tokens = &document.tokens.ids;
        let digest @ [low, high] = digest(tokens, vocabulary);
        outbox.for_fingerprint(Channel::Digests, low).hash(low, 8).hash(high, 8).varint(number).text(&document.path);

        // If this shard alone has that many copies of a text, an earlier copy will certainly represent this one.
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
                if *last_user != number {
                    *last_user = number;
                    *count += 1;
                }
            }
        }
    }
    for (term, (count, _)) in users {
        outbox.for_fingerprint(Channel::TermCounts, term.0.into()).hash(term.0.into(), 4).varint(count);
    }
}

/// The first half of a SHA-256 of the tokens. Texts with the same digest are treated as identical without being
/// compared.
fn digest(tokens: &[Token], vocabulary: &Vocabulary) -> [u64; 2] {
    let bytes: Vec<u8> = tokens.iter().flat_map(|&token| vocabulary.hash(token).to_le_bytes()).collect();
    let digest = Sha256::digest(bytes);
    let (words, _) = digest.as_chunks::<8>();
    [words[0], words[1]].map(u64::from_le_bytes)
}
