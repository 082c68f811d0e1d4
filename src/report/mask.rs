//! Masks students' names and ids inside texts.
//!
//! Each character is replaced by one of the same length in bytes, so that every location stays true.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::input::student::{Student, name_words};
use crate::token::{Packed, Sink, split_words};

/// The most words that a name or an address is written in. In scripts without spaces each character is one.
const MOST_WORDS: usize = 12;
/// The words of a name stand no further apart than in `Lee,  Ann`.
const WIDEST_GAP: usize = 3;
/// A part of a name that more texts have in lower case is an ordinary word there, like "will" or "brown".
const MOST_LOWER_CASE_USERS: usize = 2;
/// A shorter number is masked only in its student's own text. Elsewhere it is just a number.
const TELLING_DIGITS: usize = 5;

pub(super) struct Mask {
    /// Whole names and ids, with their words run together.
    whole: FxHashSet<String>,
    /// The lengths of those, which rule out most runs of words at once.
    lengths: FxHashSet<usize>,
    /// The single words of names, and how many texts have each in lower case.
    parts: FxHashMap<String, usize>,
}

struct Word {
    letters: String,
    bytes: Range<usize>,
}

/// The places of a text's tokens.
struct Places(Vec<Range<usize>>);

impl Sink for Places {
    fn packed(&mut self, _: Packed, _: u32, place: Range<usize>) {
        self.0.push(place);
    }

    fn word(&mut self, _: &str, _: u32, place: Range<usize>) {
        self.0.push(place);
    }
}

/// A token runs across hyphens and apostrophes, but `Ann's` and `Lee-Smith` have names in their parts.
fn words(text: &str) -> Vec<Word> {
    let mut places = Places(Vec::new());
    split_words(text, &mut places);
    places.0.dedup();
    let mut words = Vec::new();
    for token in places.0 {
        let mut start = token.start;
        for piece in text[token].split_inclusive(['-', '\'', '’']) {
            let part = piece.trim_end_matches(['-', '\'', '’']);
            words.push(Word { letters: name_words(part).concat(), bytes: start..start + part.len() });
            start += piece.len();
        }
    }
    words
}

fn is_short_number(id: &str) -> bool {
    id.len() < TELLING_DIGITS && id.bytes().all(|byte| byte.is_ascii_digit())
}

impl Mask {
    pub fn new<'a>(students: impl Iterator<Item = &'a Student>, texts: impl Iterator<Item = &'a str> + Clone) -> Self {
        let (mut whole, mut parts) = (FxHashSet::default(), FxHashMap::default());
        for student in students {
            for words in student.names().map(name_words) {
                // A name of one word is masked as a part, since it may be an ordinary word too.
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

    /// Canvas gives only `leeann`. A text that has `Ann Lee` shows where the words end.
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
            self.parts.entry(letters).and_modify(|users| *users += 1);
        }
    }

    /// The runs of words that spell a name, with the family name at either end, or an id.
    fn whole_names(&self, text: &str, words: &[Word]) -> Vec<Range<usize>> {
        let mut runs = Vec::new();
        for first in 0..words.len() {
            let mut length = 0;
            for last in first..words.len().min(first + MOST_WORDS) {
                let gap = if last > first { words[last - 1].bytes.end..words[last].bytes.start } else { 0..0 };
                if text.get(gap).is_none_or(|gap| gap.len() > WIDEST_GAP) {
                    break;
                }
                length += words[last].letters.len();
                if self.lengths.contains(&length) && self.spells_one(&words[first..=last]) {
                    runs.push(first..last + 1);
                }
            }
        }
        runs
    }

    fn spells_one(&self, run: &[Word]) -> bool {
        let from =
            |start: usize| run[start..].iter().chain(&run[..start]).map(|word| &*word.letters).collect::<String>();
        (0..run.len()).any(|start| self.whole.contains(&from(start)))
    }

    /// `writer` is the student whose text it is, if that is known.
    pub fn apply(&self, text: &mut String, writer: Option<&Student>) {
        let words = words(text);
        let is_private = |word: &Word| {
            let written = &text[word.bytes.clone()];
            let is_name = |users: &usize| !written.starts_with(char::is_lowercase) || *users <= MOST_LOWER_CASE_USERS;
            self.parts.get(&word.letters).is_some_and(is_name)
                || writer.is_some_and(|student| student.id.split(' ').any(|id| id.len() > 2 && id == written))
        };
        let mut is_masked: Vec<bool> = words.iter().map(is_private).collect();
        self.whole_names(text, &words).into_iter().for_each(|run| is_masked[run].fill(true));
        for (word, _) in words.iter().zip(is_masked).filter(|(_, is_masked)| *is_masked) {
            let stars: String = text[word.bytes.clone()].chars().map(star).collect();
            text.replace_range(word.bytes.clone(), &stars);
        }
    }
}

fn star(c: char) -> char {
    if c.is_whitespace() { c } else { ['*', '·', '•', '🞄'][c.len_utf8() - 1] }
}
