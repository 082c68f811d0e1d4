//! Gives each distinct word a number, so that comparing tokens is exact and takes one instruction.

use std::ops::{Range, RangeInclusive};
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::{Packed, Sink, Token, Tokens, WORD, packed_length};
use crate::hash::{mix, stable_hash};

/// Enough that two threads seldom want the same lock.
const SHARDS: usize = 64;
/// The slots in each thread's cache of recent words. A large one misses less but costs time to set up.
const CACHE_SLOTS: RangeInclusive<usize> = 1 << 12..=1 << 17;
/// How many words are looked up together.
const BATCH: usize = 256;
/// The longest word, in bytes, that fits a [`Packed`].
const PACKED_BYTES: usize = 16;

/// Words that agree in this many letters are taken for forms of one word. Cutting needs no
/// dictionary, and suits any language that inflects at the end.
const STEM_LETTERS: u8 = 5;
/// Up to this length a word is most often an article, pronoun or preposition.
const SHORT_WORD: u8 = 3;
/// From this length on, a longer word is no surer to carry meaning.
pub(crate) const LONG_WORD: u8 = 7;

/// The vocabulary while documents are still being read, shared by all threads.
pub(crate) struct Interner {
    shards: Vec<Mutex<Shard>>,
    /// The number of each stem, by its letters at 21 bits each.
    stems: Vec<Mutex<FxHashMap<u128, u32>>>,
    /// One for each thread. A slot holds the two halves of a packed word, then its token.
    caches: Vec<Mutex<Vec<[u64; 3]>>>,
    cache_slots: usize,
    count: AtomicU32,
}

#[derive(Default)]
struct Shard {
    short: FxHashMap<[u64; 2], Token>,
    long: FxHashMap<Box<str>, Token>,
    entries: Vec<Entry>,
}

/// A word as it was first seen.
struct Entry {
    token: Token,
    hash: u64,
    stem: Stem,
    gist: u32,
}

/// Turns one document's words into tokens.
pub(super) struct Session<'a> {
    interner: &'a Interner,
    cache: MutexGuard<'a, Vec<[u64; 3]>>,
    /// Words that have their place in `tokens` but not yet their number, each with its width.
    waiting: Vec<([u64; 2], u32)>,
    tokens: Tokens,
}

/// What is known of each word once all documents are read.
pub(crate) struct Vocabulary {
    hashes: Vec<u64>,
    stems: Vec<Stem>,
    gists: Vec<u32>,
}

/// What is left of a word when its ending is ignored.
#[derive(Clone, Copy, Default)]
pub(crate) struct Stem {
    /// Equal for words that start alike. Like a token's number, it differs from run to run.
    pub id: u32,
    /// The length of the whole word, up to [`LONG_WORD`].
    pub letters: u8,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Interner {
    pub fn new(documents: usize) -> Self {
        Self {
            shards: (0..SHARDS).map(|_| Mutex::default()).collect(),
            stems: (0..SHARDS).map(|_| Mutex::default()).collect(),
            caches: (0..rayon::current_num_threads()).map(|_| Mutex::default()).collect(),
            cache_slots: (documents * 64).next_power_of_two().clamp(*CACHE_SLOTS.start(), *CACHE_SLOTS.end()),
            count: AtomicU32::new(Token::LITERAL.index() as u32 + 1),
        }
    }

    pub(super) fn session(&self, expected_tokens: usize) -> Session<'_> {
        let mut cache = lock(&self.caches[rayon::current_thread_index().unwrap_or(0) % self.caches.len()]);
        if cache.is_empty() {
            // No word starts with NUL. Zeroed pages would be mapped twice: once read, and once written.
            *cache = vec![[0, 1, 0]; self.cache_slots];
        }
        Session {
            interner: self,
            cache,
            waiting: Vec::with_capacity(BATCH),
            tokens: Tokens::with_capacity(expected_tokens),
        }
    }

    /// What is known of the words so far.
    pub fn finish(&self) -> Vocabulary {
        let count = self.count.load(Ordering::Relaxed) as usize;
        let (mut hashes, mut stems, mut gists) = (vec![0; count], vec![Stem::default(); count], vec![0; count]);
        (hashes[Token::NAME.index()], hashes[Token::LITERAL.index()]) = (mix(1), mix(2));
        for shard in &self.shards {
            for entry in &lock(shard).entries {
                let index = entry.token.index();
                (hashes[index], stems[index], gists[index]) = (entry.hash, entry.stem, entry.gist);
            }
        }
        Vocabulary { hashes, stems, gists }
    }

    fn number(&self, shard: &mut Shard, word: &[u8], width: u32) -> Token {
        let token = Token::new(self.count.fetch_add(1, Ordering::Relaxed), width);
        let (mut start, mut letters) = (0u128, 0);
        let mut add = |letter: char| {
            if letters < STEM_LETTERS {
                start = start << 21 | u128::from(letter);
            }
            letters = LONG_WORD.min(letters + 1);
        };
        if word.is_ascii() {
            word.iter().for_each(|&byte| add(byte.into()));
        } else {
            // Decomposed, a Korean syllable counts as the letters it is made of.
            String::from_utf8_lossy(word).nfd().for_each(add);
        }
        let stem_hash = stable_hash(&start.to_le_bytes());
        let id = *lock(&self.stems[stem_hash as usize % SHARDS]).entry(start).or_insert(token.index() as u32);
        let gist = if letters > SHORT_WORD || width < WORD { (stem_hash >> 32) as u32 | 1 } else { 0 };
        shard.entries.push(Entry { token, hash: stable_hash(word), stem: Stem { id, letters }, gist });
        token
    }
}

impl Session<'_> {
    /// The tokens of all the words given so far.
    pub fn finish(mut self) -> Tokens {
        self.flush();
        self.tokens.shrink_to_fit();
        self.tokens
    }

    /// Looks up the waiting words. Each may miss the processor's cache, and in a loop without
    /// branches those misses overlap.
    fn flush(&mut self) {
        let first = self.tokens.ids.len();
        let (cache, mask) = (&self.cache[..], self.cache.len() - 1);
        self.tokens.ids.extend(self.waiting.iter().map(|&(key, _)| {
            let [low, high, token] = cache[slot_of(key) & mask];
            Token(token as u32 * u32::from((low ^ key[0]) | (high ^ key[1]) == 0))
        }));
        for offset in 0..self.waiting.len() {
            if self.tokens.ids[first + offset] == Token(0) {
                let (key, width) = self.waiting[offset];
                self.tokens.ids[first + offset] = self.fill(key, width);
            }
        }
        self.waiting.clear();
    }

    fn fill(&mut self, key: [u64; 2], width: u32) -> Token {
        let slot = slot_of(key);
        let mut shard = lock(&self.interner.shards[slot % SHARDS]);
        let token = shard.short.get(&key).copied().unwrap_or_else(|| {
            let word = Packed::from(key[1]) << 64 | Packed::from(key[0]);
            let length = packed_length(word);
            let token = self.interner.number(&mut shard, &word.to_le_bytes()[..length], width);
            shard.short.insert(key, token);
            token
        });
        let mask = self.cache.len() - 1;
        self.cache[slot & mask] = [key[0], key[1], u64::from(token.0)];
        token
    }
}

#[inline]
fn slot_of([low, high]: [u64; 2]) -> usize {
    mix(low ^ high.rotate_left(29)) as usize
}

impl Sink for Session<'_> {
    #[inline]
    fn packed(&mut self, word: Packed, width: u32, place: Range<usize>) {
        self.waiting.push(([word as u64, (word >> 64) as u64], width));
        self.tokens.push_place(place);
        if self.waiting.len() == BATCH {
            self.flush();
        }
    }

    fn word(&mut self, word: &str, width: u32, place: Range<usize>) {
        if word.len() <= PACKED_BYTES {
            let mut bytes = [0; PACKED_BYTES];
            bytes[..word.len()].copy_from_slice(word.as_bytes());
            return self.packed(Packed::from_le_bytes(bytes), width, place);
        }
        self.flush();
        let mut shard = lock(&self.interner.shards[stable_hash(word.as_bytes()) as usize % SHARDS]);
        let token = shard.long.get(word).copied().unwrap_or_else(|| {
            let token = self.interner.number(&mut shard, word.as_bytes(), width);
            shard.long.insert(word.into(), token);
            token
        });
        self.tokens.ids.push(token);
        self.tokens.push_place(place);
    }
}

impl Vocabulary {
    /// A hash of the word itself, which unlike its number is the same in every run.
    #[inline]
    pub fn hash(&self, token: Token) -> u64 {
        self.hashes[token.index()]
    }

    #[inline]
    pub fn stem(&self, token: Token) -> Stem {
        self.stems[token.index()]
    }

    /// A hash of the word's stem that is the same in every run, or zero for a short word.
    #[inline]
    pub fn gist(&self, token: Token) -> u32 {
        self.gists[token.index()]
    }
}
