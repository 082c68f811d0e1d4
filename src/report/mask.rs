//! Masks students' names and ids inside texts.
//!
//! Each character is replaced by one of the same length in bytes, so that every location stays valid.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::input::student::{Student, name_words};
use crate::token::{Packed, Sink, split_words};

/// The maximum number of words in a name or an address. In scripts without spaces, each character is a word.
const MAX_NAME_WORDS: usize = 12;
/// The maximum distance between two words of a name, as in `Lee,  Ann`.
const MAX_GAP_BYTES: usize = 3;
/// If more texts than this have a part of a name in lower case, it is also an ordinary word, like "will" or "brown".
/// Its lower-case occurrences are then left alone.
const MAX_LOWER_CASE_TEXTS: usize = 2;
/// A numeric id with fewer digits is masked only in its student's own text. Elsewhere it is probably just a number.
const MIN_ID_DIGITS: usize = 5;

pub(super) struct Mask {
    /// Whole names and ids, with their words run together.
    whole: FxHashSet<String>,
    /// The byte lengths of the entries in `whole`. They rule out most runs of words before any string is built.
    lengths: FxHashSet<usize>,
    /// The single words of names, and how many texts have each in lower case.
    parts: FxHashMap<String, usize>,
}

struct TextWord {
    /// The word in lower case and without accents.
    letters: String,
    bytes: Range<usize>,
}

/// Collects the byte range of each token.
struct TokenRanges(Vec<Range<usize>>);

impl Sink for TokenRanges {
    fn packed(&mut self, _: Packed, _: u32, place: Range<usize>) {
        self.0.push(place);
    }

    fn word(&mut self, _: &str, _: u32, place: Range<usize>) {
        self.0.push(place);
    }
}

/// Splits a text into tokens, and those at hyphens and apostrophes, to find the names in `Ann's` and `Lee-Smith`.
fn words(text: &str) -> Vec<TextWord> {
    let mut places = TokenRanges(Vec::new());
    split_words(text, &mut places);
    places.0.dedup();
    let mut words = Vec::new();
    for token in places.0 {
        let mut start = token.start;
        for piece in text[token].split_inclusive(['-', '\'', '’']) {
            let part = piece.trim_end_matches(['-', '\'', '’']);
            words.push(TextWord { letters: name_words(part).concat(), bytes: start..start + part.len() });
            start += piece.len();
        }
    }
    words
}

fn is_short_number(id: &str) -> bool {
    id.len() < MIN_ID_DIGITS && id.bytes().all(|byte| byte.is_ascii_digit())
}

impl Mask {
    pub fn new<'a>(students: impl Iterator<Item = &'a Student>, texts: impl Iterator<Item = &'a str> + Clone) -> Self {
        let (mut whole, mut parts) = (FxHashSet::default(), FxHashMap::default());
        for student in students {
            for words in student.names().map(name_words) {
                // A name of one short word is masked only as a part, since it may be an ordinary word too.
                if words.len() > 1 || words.iter().all(|word| !word.is_ascii() || word.len() > 4) {
                    whole.insert(words.concat());
                }
                parts.extend(words.into_iter().map(|word| (word, 0)));
            }
            let ids = student.id.split_whitespace().filter(|id| !is_short_number(id) && **id != student.name);
            whole.extend(ids.map(|id| name_words(id).concat()));
        }
        let mut mask = Self { lengths: whole.iter().map(String::len).collect(), whole, parts };
        texts.clone().for_each(|text| mask.learn_parts(text));
        mask.parts.retain(|part, _| part.chars().count() > 1 && part.contains(char::is_alphabetic));
        texts.for_each(|text| mask.count_lower_case(text));
        mask
    }

    /// Learns the parts of names. Canvas gives only `leeann`, but a text with `Ann Lee` shows the two words.
    fn learn_parts(&mut self, text: &str) {
        let words = words(text);
        for run in self.whole_names(text, &words) {
            let capitalised = words[run].iter().filter(|word| text[word.bytes.clone()].starts_with(char::is_uppercase));
            self.parts.extend(capitalised.map(|word| (word.letters.clone(), 0)));
        }
    }

    fn count_lower_case(&mut self, text: &str) {
        let lower = words(text).into_iter().filter(|word| text[word.bytes.clone()].starts_with(char::is_lowercase));
        for letters in lower.map(|word| word.letters).collect::<FxHashSet<_>>() {
            self.parts.entry(letters).and_modify(|texts| *texts += 1);
        }
    }

    /// The runs of words that spell a name, with the family name at either end, or an id.
    fn whole_names(&self, text: &str, words: &[TextWord]) -> Vec<Range<usize>> {
        let mut runs = Vec::new();
        for first in 0..words.len() {
            let mut length = 0;
            for last in first..words.len().min(first + MAX_NAME_WORDS) {
                let gap = if last > first { words[last - 1].bytes.end..words[last].bytes.start } else { 0..0 };
                if text.get(gap).is_none_or(|gap| gap.len() > MAX_GAP_BYTES) {
                    break;
                }
                length += words[last].letters.len();
                if self.lengths.contains(&length) && self.spells_name_or_id(&words[first..=last]) {
                    runs.push(first..last + 1);
                }
            }
        }
        runs
    }

    /// Tries every rotation of the words, so that `Ann Lee` also spells `leeann`.
    fn spells_name_or_id(&self, run: &[TextWord]) -> bool {
        let from =
            |start: usize| run[start..].iter().chain(&run[..start]).map(|word| &*word.letters).collect::<String>();
        (0..run.len()).any(|start| self.whole.contains(&from(start)))
    }

    /// `author` is the student whose text it is, if that is known.
    pub fn apply(&self, text: &mut String, author: Option<&Student>) {
        let words = words(text);
        let is_private = |word: &TextWord| {
            let written = &text[word.bytes.clone()];
            let is_name = |texts: &usize| !written.starts_with(char::is_lowercase) || *texts <= MAX_LOWER_CASE_TEXTS;
            self.parts.get(&word.letters).is_some_and(is_name)
                || author.is_some_and(|student| student.id.split(' ').any(|id| id.len() > 2 && id == written))
        };
        let mut is_masked: Vec<bool> = words.iter().map(is_private).collect();
        self.whole_names(text, &words).into_iter().for_each(|run| is_masked[run].fill(true));
        for (word, _) in words.iter().zip(is_masked).filter(|(_, is_masked)| *is_masked) {
            let stars: String = text[word.bytes.clone()].chars().map(mask_character).collect();
            text.replace_range(word.bytes.clone(), &stars);
        }
    }
}

/// A placeholder with the same length in UTF-8 as `c`.
fn mask_character(c: char) -> char {
    if c.is_whitespace() { c } else { ['*', '·', '•', '🞄'][c.len_utf8() - 1] }
}
