//! The ways in which the known names may be written, and the search for them.

use std::ops::Range;

use aho_corasick::AhoCorasick;
use rustc_hash::{FxHashMap, FxHashSet};

use super::people::{Certainty, MAX_PERSON_WORDS, People};
use super::sound::sound;
use super::usage::Usage;
use super::words::{Word, words};
use crate::hash::mix;

/// The maximum number of words in a name or an address. In scripts without spaces, each character is a word.
const MAX_NAME_WORDS: usize = 12;
/// The maximum distance between two words of a name, as in `Lee,  Ann`.
const MAX_GAP_BYTES: usize = 3;
/// A numeric id with fewer digits is masked only in its student's own text. Elsewhere it is probably just a number.
const MIN_ID_DIGITS: usize = 5;
/// A shorter name is not looked for inside a longer word or across several, where it would often be by chance.
const MIN_DISTINCTIVE_LETTERS: usize = 5;
/// The fewest letters of a family name that a login is made from, or that is split off a run-together name.
const MIN_FAMILY_LETTERS: usize = 3;
/// The most letters that an inflection adds to a name.
pub(super) const MAX_ENDING_LETTERS: usize = 3;
/// A longer word is not a run-together name, and trying every way to split it would be slow.
const MAX_NAME_LETTERS: usize = 40;

#[derive(Default)]
pub(super) struct Spellings {
    /// Names and ids that are written as several words, with those words run together.
    wholes: FxHashMap<String, Certainty>,
    /// The [`letter_sum`] of each entry in `wholes`. They rule out most runs of words before any string is built.
    sums: FxHashSet<u64>,
    /// Single words: the parts of names, whole names run together, and logins.
    parts: FxHashMap<String, Certainty>,
    /// The parts that are logins.
    logins: FxHashSet<String>,
    /// The sounds of the parts that are not Cyrillic, and of those that are.
    sounds: [FxHashMap<String, Certainty>; 2],
    /// The names that were given as one word, which may be several run together.
    unsplit: Vec<(String, Certainty)>,
    /// Finds the longer parts inside other words.
    long_parts: Option<AhoCorasick>,
}

fn raise(entries: &mut FxHashMap<String, Certainty>, letters: String, certainty: Certainty) {
    let entry = entries.entry(letters).or_insert(certainty);
    *entry = certainty.max(*entry);
}

fn joined<'a>(words: impl IntoIterator<Item = &'a Word<'a>>) -> String {
    words.into_iter().map(|word| &*word.letters).collect()
}

/// A hash that does not depend on the order of the letters, or on how they are split into words.
fn letter_sum(letters: &str) -> u64 {
    letters.bytes().map(|byte| mix(byte.into())).fold(0, u64::wrapping_add)
}

impl Spellings {
    pub fn of(people: &People) -> Self {
        let mut spellings = Self::default();
        for (name, certainty) in &people.names {
            spellings.add_name(name, *certainty);
            // German writes an umlaut as two letters where it cannot type it.
            let umlauts = [('ä', "ae"), ('ö', "oe"), ('ü', "ue"), ('Ä', "Ae"), ('Ö', "Oe"), ('Ü', "Ue")];
            let composed: String = unicode_normalization::UnicodeNormalization::nfc(name.as_str()).collect();
            let typed = umlauts.iter().fold(composed, |name, (umlaut, letters)| name.replace(*umlaut, letters));
            if typed != *name {
                spellings.add_name(&typed, *certainty);
            }
        }
        for phrase in &people.phrases {
            spellings.add_whole(joined(&words(phrase)), Certainty::Possible);
        }
        for id in &people.ids {
            match &words(id)[..] {
                [word] if word.is_number() && word.length() < MIN_ID_DIGITS => {}
                [word] => spellings.add_part(word, Certainty::Known),
                // An id such as `1.2` is a number too.
                _ if id.len() < MIN_ID_DIGITS && !id.contains(char::is_alphabetic) => {}
                several => spellings.add_whole(joined(several), Certainty::Known),
            }
        }
        spellings
    }

    fn add_name(&mut self, name: &str, certainty: Certainty) {
        let words = words(name);
        // Each of a title's many words is less likely to be a name.
        let of_part = if words.len() > MAX_PERSON_WORDS + 1 && certainty != Certainty::Known {
            Certainty::Possible
        } else {
            certainty
        };
        // One character of a script without spaces says too little, as an initial does.
        let is_part = |word: &&Word| word.written.chars().count() > 1 && !word.is_number();
        words.iter().filter(is_part).for_each(|word| self.add_part(word, of_part));
        match &words[..] {
            [] => {}
            [word] if word.length() < MIN_DISTINCTIVE_LETTERS || word.is_number() => {}
            [word] => {
                self.add_whole(word.letters.clone(), certainty.min(Certainty::Likely));
                if certainty > Certainty::Possible && word.length() <= MAX_NAME_LETTERS {
                    self.unsplit.push((word.letters.clone(), certainty));
                }
            }
            [first, .., last] => {
                self.add_whole(joined(&words), certainty);
                if let ([_, rest @ ..], true) = (&words[..], words.len() > 2 && of_part > Certainty::Possible) {
                    // A family name may have several words, as in `jvanderberg` and `odonnellliam`.
                    self.add_logins([&first.letters, &joined(rest)], Certainty::Likely);
                }
                // People leave out a middle name, and a title may stand before or after the name.
                let shorter = words.windows(2).map(|pair| [&pair[0], &pair[1]]).chain([[first, last]]);
                for pair in shorter.filter(|pair| pair.iter().all(is_part)) {
                    self.add_whole(joined(pair), certainty);
                    if of_part > Certainty::Possible {
                        self.add_logins(pair.map(|word| &*word.letters), Certainty::Likely);
                    }
                }
            }
        }
    }

    fn add_whole(&mut self, letters: String, certainty: Certainty) {
        self.sums.insert(letter_sum(&letters));
        raise(&mut self.wholes, letters, certainty);
    }

    pub fn add_part(&mut self, word: &Word, certainty: Certainty) {
        raise(&mut self.parts, word.letters.clone(), certainty);
        if word.length() >= MIN_FAMILY_LETTERS && !word.is_number() {
            raise(&mut self.sounds[usize::from(word.is_cyrillic())], sound(word), certainty);
        }
    }

    /// Adds `annlee`, `leeann`, `alee`, `leea`, `lann` and `annl`. Which word is the family name is not known.
    fn add_logins(&mut self, [a, b]: [&str; 2], certainty: Certainty) {
        for (given, family) in [(a, b), (b, a)] {
            self.add_login(format!("{given}{family}"), certainty);
            if let Some(initial) = given.chars().next().filter(|_| family.chars().count() >= MIN_FAMILY_LETTERS) {
                self.add_login(format!("{initial}{family}"), certainty);
                self.add_login(format!("{family}{initial}"), certainty);
            }
        }
    }

    fn add_login(&mut self, login: String, certainty: Certainty) {
        self.logins.insert(login.clone());
        raise(&mut self.parts, login, certainty);
    }

    pub fn is_login(&self, word: &Word) -> bool {
        self.logins.contains(&word.letters)
    }

    /// Splits each run-together name, such as Canvas's `leeann`, where the texts have one half as a name by itself.
    pub fn finish(&mut self, usage: &Usage) {
        for (name, certainty) in std::mem::take(&mut self.unsplit) {
            for (at, _) in name.char_indices().skip(1) {
                let halves =
                    [&name[..at], &name[at..]].map(|half| Word { written: half, start: 0, letters: half.into() });
                let is_long = |half: &&Word| half.length() >= MIN_FAMILY_LETTERS;
                let is_seen = |half: &Word| usage.has(half) && usage.may_be_name(half);
                let is_split = halves.iter().filter(is_long).any(is_seen);
                for half in halves.iter().filter(is_long).filter(|_| is_split) {
                    self.add_part(half, if is_seen(half) { Certainty::Likely } else { Certainty::Possible });
                }
                if is_split || certainty == Certainty::Known {
                    self.add_logins(
                        [&name[..at], &name[at..]],
                        if is_split { Certainty::Likely } else { Certainty::Possible },
                    );
                }
            }
        }
        let is_long = |(part, certainty): &(&String, &Certainty)| {
            part.chars().count() >= MIN_DISTINCTIVE_LETTERS
                && **certainty > Certainty::Possible
                && !part.starts_with(char::is_numeric)
        };
        self.long_parts = AhoCorasick::new(self.parts.iter().filter(is_long).map(|(part, _)| part)).ok();
    }

    /// The runs of two or more words that spell a name, with the family name at either end, or an id.
    pub fn wholes_in(&self, words: &[Word]) -> Vec<(Range<usize>, Certainty)> {
        let mut runs = self.runs(words, &words.iter().map(|word| &*word.letters).collect::<Vec<_>>());
        // Canvas may drop the letters outside ASCII, so that `Zoë Müller` becomes `mllerzo`.
        if words.iter().any(|word| !word.written.is_ascii()) {
            let dropped: Vec<String> = words
                .iter()
                .map(|word| word.written.to_ascii_lowercase().replace(|c: char| !c.is_ascii(), ""))
                .collect();
            runs.extend(self.runs(words, &dropped.iter().map(String::as_str).collect::<Vec<_>>()));
        }
        runs
    }

    /// `spelled` has the letters of each word.
    fn runs(&self, words: &[Word], spelled: &[&str]) -> Vec<(Range<usize>, Certainty)> {
        let sums: Vec<u64> = spelled.iter().map(|letters| letter_sum(letters)).collect();
        let mut runs = Vec::new();
        for first in (0..words.len()).filter(|&first| !spelled[first].is_empty()) {
            let mut sum = sums[first];
            for last in first + 1..words.len().min(first + MAX_NAME_WORDS) {
                if words[last].start - words[last - 1].end() > MAX_GAP_BYTES || spelled[last].is_empty() {
                    break;
                }
                sum = sum.wrapping_add(sums[last]);
                if self.sums.contains(&sum) {
                    let run = &spelled[first..=last];
                    // An id is never written the other way round.
                    let starts = if words[first..=last].iter().any(Word::is_number) { 1 } else { run.len() };
                    let rotations = (0..starts).map(|start| run[start..].concat() + &run[..start].concat());
                    let certainty = rotations.filter_map(|letters| self.wholes.get(&letters)).max();
                    runs.extend(certainty.map(|&certainty| (first..last + 1, certainty)));
                }
            }
        }
        runs
    }

    /// Whether a word is a part of a name, in either alphabet.
    pub fn part(&self, word: &Word) -> Option<Certainty> {
        let other_alphabet = &self.sounds[usize::from(!word.is_cyrillic())];
        let can_be_transliterated = !other_alphabet.is_empty() && word.length() >= MIN_FAMILY_LETTERS;
        let transliterated = can_be_transliterated.then(|| other_alphabet.get(&sound(word))).flatten();
        self.parts.get(&word.letters).max(transliterated).copied()
    }

    /// Whether a Cyrillic word is a name with the ending of another case.
    pub fn is_inflected(&self, word: &Word) -> bool {
        let is_name = |stem: &str| {
            // The ending may have replaced a last vowel.
            let forms = ["", "a", "i"].map(|vowel| format!("{stem}{vowel}"));
            let mut found = forms.iter().flat_map(|form| self.sounds.iter().filter_map(move |sounds| sounds.get(form)));
            found.any(|&certainty| certainty > Certainty::Possible)
        };
        word.is_cyrillic() && {
            let sound = sound(word);
            let shortest = sound.len().saturating_sub(MAX_ENDING_LETTERS).max(MIN_DISTINCTIVE_LETTERS);
            (shortest..=sound.len()).filter_map(|length| sound.get(..length)).any(is_name)
        }
    }

    /// For each long part of a name inside a word, the letters before it and after it.
    pub fn around_parts<'w>(&self, word: &'w Word) -> impl Iterator<Item = [&'w str; 2]> {
        let found = self.long_parts.iter().flat_map(|parts| parts.find_overlapping_iter(&word.letters));
        found.map(|part| [&word.letters[..part.start()], &word.letters[part.end()..]])
    }
}
