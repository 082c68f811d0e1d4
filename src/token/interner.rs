//! Gives each distinct word a number, so that comparing tokens is exact and takes one instruction.

use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Mutex, MutexGuard};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::extents::Extents;
use super::recent::{RecentWords, ShortWord};
use super::vocabulary::WordInfo;
use super::{Packed, Sink, Token, Tokens, Vocabulary, packed_length, take_fitted};
use crate::hash::stable_hash;
use crate::util::threads::{PerThread, lock};

/// Enough that two threads seldom want the same lock.
const SHARDS: usize = 64;
const SHARDS_PER_BATCH: usize = 8;
/// A shard reserves this many indexes at once, so that threads seldom contend for the shared counter.
const INDEXES_PER_BLOCK: u32 = 16;
/// How many words are looked up together.
const BATCH_WORDS: usize = 256;
/// A thread clears its cache of long words when it reaches this size.
const MAX_CACHED_LONG_WORDS: usize = 1 << 16;

/// The vocabulary while documents are still being read, shared by all threads.
pub(crate) struct Interner {
    shards: Vec<Mutex<Shard>>,
    scratches: PerThread<Scratch>,
    count: AtomicU32,
}

#[derive(Default)]
struct Shard {
    /// The indexes that this shard has reserved and not yet used.
    free: Range<u32>,
    short: FxHashMap<ShortWord, Token>,
    long: FxHashMap<Box<[u8]>, Token>,
}

/// What a thread keeps from one document to the next: caches of the words that it has seen, and its buffers.
#[derive(Default)]
struct Scratch {
    short: RecentWords,
    long: FxHashMap<Box<[u8]>, Token>,
    /// The words, with their widths, whose extents have been recorded but whose tokens have not been looked up yet.
    waiting: Vec<(ShortWord, u32)>,
    ids: Vec<Token>,
    extents: Extents,
}

/// Turns one document's words into tokens.
pub(crate) struct Session<'a> {
    interner: &'a Interner,
    scratch: MutexGuard<'a, Scratch>,
}

impl Interner {
    pub fn new() -> Self {
        Self {
            shards: (0..SHARDS).map(|_| Mutex::default()).collect(),
            scratches: PerThread::default(),
            count: AtomicU32::new(Token::INTEGER_TYPE.index() as u32 + 1),
        }
    }

    pub(crate) fn session(&self) -> Session<'_> {
        Session { interner: self, scratch: self.scratches.lock_local() }
    }

    /// A snapshot of the words that have been interned so far.
    pub fn vocabulary(&self) -> Vocabulary {
        let entries_of =
            |shards: &[Mutex<Shard>]| -> Vec<_> { shards.par_iter().map(|shard| lock(shard).entries()).collect() };
        // The entries are larger than the vocabulary, so only a few shards' are in memory at once.
        let entries = self.shards.chunks(SHARDS_PER_BATCH).flat_map(entries_of).flatten();
        Vocabulary::new(self.count.load(Ordering::Relaxed) as usize, entries)
    }

    fn new_token(&self, free: &mut Range<u32>, width: u32) -> Token {
        if free.start == free.end {
            let first = self.count.fetch_add(INDEXES_PER_BLOCK, Ordering::Relaxed);
            *free = first..first + INDEXES_PER_BLOCK;
        }
        free.start += 1;
        Token::new(free.start - 1, width)
    }

    fn intern_short(&self, word: ShortWord, width: u32) -> Token {
        let Shard { free, short, .. } = &mut *lock(&self.shards[word.hash() % SHARDS]);
        *short.entry(word).or_insert_with(|| self.new_token(free, width))
    }

    fn intern_long(&self, word: &[u8], width: u32) -> Token {
        let Shard { free, long, .. } = &mut *lock(&self.shards[stable_hash(word) as usize % SHARDS]);
        *long.entry(word.into()).or_insert_with(|| self.new_token(free, width))
    }
}

impl Shard {
    fn entries(&self) -> Vec<(Token, WordInfo)> {
        let short = self.short.iter().map(|(word, &token)| {
            let word = word.packed();
            (token, WordInfo::new(&word.to_le_bytes()[..packed_length(word)], token))
        });
        short.chain(self.long.iter().map(|(word, &token)| (token, WordInfo::new(word, token)))).collect()
    }
}

impl Session<'_> {
    /// Returns the tokens of all the words that the session has received.
    pub fn finish(mut self) -> Tokens {
        self.flush();
        Tokens { ids: take_fitted(&mut self.scratch.ids), extents: self.scratch.extents.take(), ..Tokens::default() }
    }

    /// Looks up the waiting words. Their slots were prefetched as they arrived, so by now they are in the CPU's cache.
    /// A first pass without branches finds the common words, and a second handles the rest.
    fn flush(&mut self) {
        let Scratch { short, waiting, ids, .. } = &mut *self.scratch;
        let first = ids.len();
        ids.extend(waiting.iter().map(|&(word, _)| short.peek(word)));
        for (id, (word, width)) in ids[first..].iter_mut().zip(waiting.drain(..)) {
            if *id == RecentWords::UNKNOWN {
                *id = short.get_or_insert_with(word, || self.interner.intern_short(word, width));
            }
        }
    }

    fn long_word(&mut self, word: &[u8], width: u32, extent: Range<usize>) {
        self.flush();
        let Scratch { long, ids, extents, .. } = &mut *self.scratch;
        ids.push(long.get(word).copied().unwrap_or_else(|| {
            if long.len() == MAX_CACHED_LONG_WORDS {
                long.clear();
            }
            *long.entry(word.into()).or_insert(self.interner.intern_long(word, width))
        }));
        extents.push(extent);
    }
}

impl Sink for Session<'_> {
    #[inline(always)]
    fn packed(&mut self, word: Packed, width: u32, extent: Range<usize>) {
        let Some(short) = ShortWord::new(word) else {
            return self.long_word(&word.to_le_bytes()[..packed_length(word)], width, extent);
        };
        self.scratch.short.prefetch(short);
        self.scratch.waiting.push((short, width));
        self.scratch.extents.push(extent);
        if self.scratch.waiting.len() == BATCH_WORDS {
            self.flush();
        }
    }

    fn word(&mut self, word: &str, width: u32, extent: Range<usize>) {
        let mut bytes = [0; size_of::<Packed>()];
        match bytes.get_mut(..word.len()) {
            Some(start) => start.copy_from_slice(word.as_bytes()),
            None => return self.long_word(word.as_bytes(), width, extent),
        }
        self.packed(Packed::from_le_bytes(bytes), width, extent);
    }
}

#[cfg(test)]
mod tests {
    use std::collections::{HashMap, HashSet};

    use super::*;
    use crate::token::WORD;

    /// Interns the documents in parallel, and checks that words and tokens correspond one to one.
    fn check(documents: &[Vec<String>]) {
        let interner = Interner::new();
        let tokenize = |words: &Vec<String>| {
            let mut session = interner.session();
            for (at, word) in words.iter().enumerate() {
                session.word(word, WORD, at..at + 1);
            }
            session.finish()
        };
        let tokenized: Vec<Tokens> = documents.par_iter().map(tokenize).collect();
        let vocabulary = interner.vocabulary();

        let mut naive = HashMap::new();
        for (words, tokens) in documents.iter().zip(&tokenized) {
            assert_eq!((tokens.ids.len(), tokens.len()), (words.len(), words.len()));
            for (word, &token) in words.iter().zip(&tokens.ids) {
                assert_eq!(token, *naive.entry(word).or_insert(token), "{word}");
                assert_eq!(vocabulary.hash(token), stable_hash(word.as_bytes()), "{word}");
            }
        }
        let distinct: HashSet<Token> = naive.values().copied().collect();
        assert_eq!(distinct.len(), naive.len());
        assert!([Token::NAME, Token::LITERAL, Token::INTEGER_TYPE].iter().all(|token| !distinct.contains(token)));
    }

    #[test]
    fn words_have_equal_tokens_only_if_they_are_equal() {
        let mut rng = fastrand::Rng::with_seed(1);
        // The lengths cross both limits: 12 bytes for a short word, and 16 for a packed one.
        let word = |rng: &mut fastrand::Rng| "x".repeat(rng.usize(..20)) + &rng.u32(..300).to_string();
        let document = |_| (0..rng.usize(..3 * BATCH_WORDS)).map(|_| word(&mut rng)).collect();
        check(&(0..100).map(document).collect::<Vec<_>>());
    }

    #[test]
    fn long_words_keep_their_tokens_when_the_cache_is_cleared() {
        let numbers = (0..MAX_CACHED_LONG_WORDS + 10).chain(0..10);
        check(&[numbers.map(|number| format!("{number:020}")).collect()]);
    }
}
