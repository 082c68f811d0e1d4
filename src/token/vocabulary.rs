//! Gives each distinct word a number, so that comparing tokens is exact and takes one instruction.

use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::Token;
use crate::hash::{mix, stable_hash};

/// Enough that two threads seldom want the same lock.
const SHARDS: usize = 64;
/// Slots in each thread's cache of recent words. More would hit more often but leave the L2 cache.
const CACHE_SLOTS: usize = 1 << 15;
/// The longest word, in bytes, that fits a [`Packed`].
const PACKED_BYTES: usize = 16;

/// A short word's bytes, little-endian and padded with zeros.
pub(super) type Packed = u128;

/// The vocabulary while documents are still being read, shared by all threads.
pub(crate) struct Interner {
    shards: Vec<Mutex<Shard>>,
    /// One for each thread. A slot holds the two halves of a packed word, then its token.
    caches: Vec<Mutex<Vec<[u64; 3]>>>,
    count: AtomicU32,
}

#[derive(Default)]
struct Shard {
    short: FxHashMap<[u64; 2], Token>,
    long: FxHashMap<Box<str>, Token>,
    /// Each word that this shard numbered, with its hash.
    entries: Vec<(Token, u64)>,
}

/// One thread's access to the [`Interner`].
pub(super) struct Session<'a> {
    interner: &'a Interner,
    cache: MutexGuard<'a, Vec<[u64; 3]>>,
}

/// What is known of each word once all documents are read.
pub(crate) struct Vocabulary {
    hashes: Vec<u64>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Interner {
    pub fn new() -> Self {
        Self {
            shards: (0..SHARDS).map(|_| Mutex::default()).collect(),
            caches: (0..rayon::current_num_threads()).map(|_| Mutex::default()).collect(),
            count: AtomicU32::new(0),
        }
    }

    pub(super) fn session(&self) -> Session<'_> {
        let mut cache = lock(&self.caches[rayon::current_thread_index().unwrap_or(0) % self.caches.len()]);
        if cache.is_empty() {
            *cache = vec![[0; 3]; CACHE_SLOTS];
        }
        Session { interner: self, cache }
    }

    pub fn finish(self) -> Vocabulary {
        let mut hashes = vec![0; self.count.into_inner() as usize];
        for shard in &self.shards {
            for &(token, hash) in &lock(shard).entries {
                hashes[token.index()] = hash;
            }
        }
        Vocabulary { hashes }
    }

    fn number(&self, shard: &mut Shard, word: &[u8], width: u32) -> Token {
        let token = Token::new(self.count.fetch_add(1, Ordering::Relaxed), width);
        shard.entries.push((token, stable_hash(word)));
        token
    }
}

impl Session<'_> {
    /// The token of a word, which is not empty and holds no NUL.
    pub fn word(&mut self, word: &str, width: u32) -> Token {
        if word.len() <= PACKED_BYTES {
            let mut bytes = [0; PACKED_BYTES];
            bytes[..word.len()].copy_from_slice(word.as_bytes());
            return self.packed(Packed::from_le_bytes(bytes), width);
        }
        let mut shard = lock(&self.interner.shards[stable_hash(word.as_bytes()) as usize % SHARDS]);
        if let Some(&token) = shard.long.get(word) {
            return token;
        }
        let token = self.interner.number(&mut shard, word.as_bytes(), width);
        shard.long.insert(word.into(), token);
        token
    }

    #[inline]
    pub fn packed(&mut self, word: Packed, width: u32) -> Token {
        let (low, high) = (word as u64, (word >> 64) as u64);
        let slot = mix(low ^ high.rotate_left(29)) as usize % CACHE_SLOTS;
        match self.cache[slot] {
            [a, b, token] if (a ^ low) | (b ^ high) == 0 => Token(token as u32),
            _ => self.fill(slot, word, width),
        }
    }

    #[cold]
    fn fill(&mut self, slot: usize, word: Packed, width: u32) -> Token {
        let key = [word as u64, (word >> 64) as u64];
        let mut shard = lock(&self.interner.shards[slot % SHARDS]);
        let token = shard.short.get(&key).copied().unwrap_or_else(|| {
            let length = PACKED_BYTES - word.leading_zeros() as usize / 8;
            let token = self.interner.number(&mut shard, &word.to_le_bytes()[..length], width);
            shard.short.insert(key, token);
            token
        });
        self.cache[slot] = [key[0], key[1], u64::from(token.0)];
        token
    }
}

impl Vocabulary {
    /// A hash of the word itself, which unlike its number is the same in every run.
    #[inline]
    pub fn hash(&self, token: Token) -> u64 {
        self.hashes[token.index()]
    }
}
