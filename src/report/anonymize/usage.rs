//! How the texts use each word. With no dictionary for every language, this is what tells "will" from "Quixby".

use rustc_hash::{FxHashMap, FxHashSet};

use super::words::Word;
use crate::hash::stable_hash;

/// A word is ordinary if it stands in lower case after this many different words. Copies of one line count once.
const MIN_CONTEXTS: usize = 3;
/// A word of up to this many letters is ordinary on less evidence, since few names are so short and many words are.
const MAX_SHORT_LETTERS: usize = 4;
/// A short word is ordinary if this many submissions have it alone in lower case.
const MIN_SUBMISSIONS: usize = 3;
/// This many submissions have a widespread word.
const WIDESPREAD: usize = 5;

#[derive(Default)]
pub(super) struct Usage {
    /// The words that are not Cyrillic and those that are, by their letters. Folding alone would confuse the two.
    words: [FxHashMap<String, Uses>; 2],
    submissions: usize,
}

#[derive(Default)]
struct Uses {
    /// How many submissions have the word in any form.
    anywhere: usize,
    /// How many have it in lower case.
    lower_case: usize,
    /// How many have it in lower case and standing alone.
    alone: usize,
    /// The hashes of up to `MIN_CONTEXTS` words that it follows there.
    contexts: Vec<u64>,
}

impl Uses {
    fn add_context(&mut self, context: u64) {
        if self.contexts.len() < MIN_CONTEXTS && !self.contexts.contains(&context) {
            self.contexts.push(context);
        }
    }
}

impl Usage {
    /// Adds one text to the usage of a single submission. `own` has the words of the submission's name, which its
    /// author may write in lower case anywhere, and `is_name` says which words are known to be a name here.
    pub fn add_text(&mut self, text: &str, words: &[Word], is_name: &[bool], own: &FxHashSet<String>) {
        self.submissions = 1;
        for (at, word) in words.iter().enumerate() {
            let uses = self.words[usize::from(word.is_cyrillic())].entry(word.letters.clone()).or_default();
            uses.anywhere = 1;
            if is_name[at] || !word.is_lower_case() {
                continue;
            }
            uses.lower_case = 1;
            if word.stands_alone(text) {
                uses.alone = 1;
                let previous = words[..at].last().filter(|previous| !text[previous.end()..word.start].contains('\n'));
                let previous = previous.filter(|_| !own.contains(&word.letters));
                uses.add_context(stable_hash(previous.map_or("", |previous| &previous.letters).as_bytes()));
            }
        }
    }

    /// Joins the usage of different submissions.
    pub fn merge(mut self, other: Self) -> Self {
        self.submissions += other.submissions;
        for (words, others) in self.words.iter_mut().zip(other.words) {
            for (letters, more) in others {
                let uses = words.entry(letters).or_default();
                uses.anywhere += more.anywhere;
                uses.lower_case += more.lower_case;
                uses.alone += more.alone;
                more.contexts.into_iter().for_each(|context| uses.add_context(context));
            }
        }
        self
    }

    fn of(&self, word: &Word) -> Option<&Uses> {
        self.words[usize::from(word.is_cyrillic())].get(&word.letters)
    }

    /// Whether it is a word of the language or of the code, whether or not it is a name too.
    pub fn is_ordinary(&self, word: &Word) -> bool {
        let is_much_used = |uses: &Uses| uses.alone >= MIN_SUBMISSIONS || self.is_most(uses.lower_case);
        self.has_many_contexts(word) || word.length() <= MAX_SHORT_LETTERS && self.of(word).is_some_and(is_much_used)
    }

    /// Whether it stands in lower case in several different phrases. Copying one line to many submissions cannot cause
    /// that.
    pub fn has_many_contexts(&self, word: &Word) -> bool {
        self.of(word).is_some_and(|uses| uses.contexts.len() >= MIN_CONTEXTS)
    }

    /// Whether few submissions have it, and none alone in lower case.
    pub fn is_rare_name(&self, word: &Word) -> bool {
        self.of(word).is_none_or(|uses| uses.alone == 0 && uses.anywhere < WIDESPREAD)
    }

    /// Whether no submission has it alone in lower case, and most do not have it at all.
    pub fn may_be_name(&self, word: &Word) -> bool {
        self.of(word).is_none_or(|uses| uses.alone == 0 && !self.is_most(uses.anywhere))
    }

    pub fn has(&self, word: &Word) -> bool {
        self.of(word).is_some()
    }

    fn is_most(&self, submissions: usize) -> bool {
        submissions >= WIDESPREAD && 2 * submissions > self.submissions
    }
}
