//! Masks students' names and ids inside texts.
//!
//! Each character is replaced by one of the same length in bytes, so that every location stays valid.

use std::collections::BTreeMap;
use std::ops::Range;

use rayon::prelude::*;

use super::accounts;
use super::people::{Certainty, People};
use super::spellings::{MAX_ENDING_LETTERS, Spellings};
use super::usage::Usage;
use super::words::{Word, words};
use crate::input::student::{Student, is_generic};
use crate::report::Document;

/// How many words beside a name may be more of it, such as a given name and a patronymic, or two initials.
const MAX_NEIGHBOURS: usize = 2;
/// A shorter name, such as Li, is masked only as a capitalised word of its own. Code is full of such short words.
const MIN_LETTERS_IN_CODE: usize = 3;

pub(super) struct Mask {
    spellings: Spellings,
    usage: Usage,
}

/// Who wrote a text.
#[derive(Clone, Copy)]
pub(super) enum Writer<'a> {
    /// A student, who may be known.
    Student(Option<&'a Student>),
    /// shingler itself. The words of its message stay, even if someone's file is called `empty.txt`.
    Program,
}

impl Mask {
    pub fn new(people: &People, documents: &[Document]) -> Self {
        let mut spellings = Spellings::of(people);
        let mut submissions: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
        documents.iter().for_each(|document| submissions.entry(document.owner()).or_default().push(&document.text));
        let (usage, learned) = submissions.par_iter().map(|(name, texts)| survey(name, texts, &spellings)).reduce(
            Default::default,
            |(usage, mut learned), (more_usage, more_learned)| {
                learned.extend(more_learned);
                (usage.merge(more_usage), learned)
            },
        );
        learned.iter().for_each(|(word, certainty)| spellings.add_part(word, *certainty));
        spellings.finish(&usage);
        Self { spellings, usage }
    }

    pub fn apply(&self, text: &mut String, writer: Writer) {
        let mut private = self.private_words(text, writer);
        private.extend(accounts::find(text));
        if private.is_empty() {
            return;
        }
        let mut is_private = vec![false; text.len()];
        private.into_iter().for_each(|bytes| is_private[bytes].fill(true));
        *text = text.char_indices().map(|(at, c)| if is_private[at] { placeholder(c) } else { c }).collect();
    }

    fn private_words(&self, text: &str, writer: Writer) -> Vec<Range<usize>> {
        let words = words(text);
        let is_private = |(at, word): (usize, &Word)| match writer {
            Writer::Program if word.is_lower_case() && word.stands_alone(text) => false,
            Writer::Student(Some(student)) if student.id.split(' ').any(|id| id.len() > 2 && id == word.written) => {
                true
            }
            _ => self.is_part_of_name(text, &words, at) || self.has_name_inside(text, word),
        };
        let mut is_masked: Vec<bool> = words.iter().enumerate().map(is_private).collect();
        for (run, certainty) in self.spellings.wholes_in(&words) {
            if self.is_whole_name(text, &words[run.clone()], certainty) {
                is_masked[run].fill(true);
            }
        }
        for _ in 0..MAX_NEIGHBOURS {
            let beside = (1..words.len()).flat_map(|at| [(at - 1, at), (at, at - 1)]);
            let continues = |&(name, next): &(usize, usize)| {
                is_masked[name] && !is_masked[next] && self.continues_name(text, &words[name], &words[next])
            };
            let neighbours: Vec<_> = beside.filter(continues).collect();
            neighbours.into_iter().for_each(|(_, next)| is_masked[next] = true);
        }
        words.iter().zip(is_masked).filter(|(_, is_masked)| *is_masked).map(|(word, _)| word.bytes()).collect()
    }

    fn is_part_of_name(&self, text: &str, words: &[Word], at: usize) -> bool {
        let word = &words[at];
        let is_capitalised_word = || !word.is_lower_case() && !word.is_in_identifier(text);
        match self.spellings.part(word) {
            None => false,
            Some(_) if word.length() < MIN_LETTERS_IN_CODE && !is_capitalised_word() => false,
            Some(Certainty::Possible) => self.usage.is_rare_name(word),
            // A login is in many submissions when its owner's work was copied, so their number says nothing about it.
            Some(_) if self.spellings.is_login(word) && !self.usage.has_many_contexts(word) => true,
            Some(_) if !self.usage.is_ordinary(word) => true,
            Some(Certainty::Likely) => is_capitalised_word() && !starts_sentence(text, words, at),
            Some(Certainty::Known) => is_capitalised_word(),
        }
    }

    /// Whether a word is a name with more letters, as in `zquixby`, `quixbyhomework` or an inflected form. A word
    /// that stands alone may have only a few more, so that "martingale" stays in a class with a Martin.
    fn has_name_inside(&self, text: &str, word: &Word) -> bool {
        let is_addition = |letters: &&str| letters.chars().count() <= MAX_ENDING_LETTERS || is_generic(letters);
        let is_name =
            |around: [&str; 2]| around != ["", ""] && (around.iter().all(is_addition) || !word.stands_alone(text));
        (self.spellings.around_parts(word).any(is_name) || word.is_capitalised() && self.spellings.is_inflected(word))
            && !self.usage.is_ordinary(word)
    }

    /// Whether words that spell a name are one here. Those of a file's name may be a title, such as "climate change".
    fn is_whole_name(&self, text: &str, run: &[Word], certainty: Certainty) -> bool {
        let is_lower_case = run.iter().any(Word::is_lower_case);
        let is_ordinary = run.iter().all(|word| self.usage.is_ordinary(word));
        match certainty {
            Certainty::Known => true,
            Certainty::Likely => !is_lower_case || !is_ordinary || !run[0].stands_alone(text),
            Certainty::Possible => !is_lower_case && !is_ordinary,
        }
    }

    /// Whether the word before or after a name is an initial, or a part of the name that no path gave.
    fn continues_name(&self, text: &str, name: &Word, next: &Word) -> bool {
        let gap = &text[name.end().min(next.end())..name.start.max(next.start)];
        let is_initial = |word: &Word| word.length() == 1 && text[word.end()..].starts_with('.');
        let are_capitalised = [name, next].iter().all(|word| word.is_capitalised() && !word.is_in_identifier(text));
        let is_all_capitals = |word: &Word| !word.written.contains(char::is_lowercase);
        let first = if name.start < next.start { name } else { next };
        let gap = if is_initial(first) { &gap[1..] } else { gap };
        are_capitalised
            && matches!(gap, "" | " " | "\u{A0}" | "-")
            && (is_initial(next)
                || next.length() > 1 && is_all_capitals(name) == is_all_capitals(next) && self.usage.may_be_name(next))
    }
}

/// How one submission uses words, and the parts of names that it shows: Canvas gives only `leeann`, but a text with
/// `Ann Lee` shows the two words.
fn survey<'a>(name: &str, texts: &[&'a str], spellings: &Spellings) -> (Usage, Vec<(Word<'a>, Certainty)>) {
    let own = words(name).into_iter().map(|word| word.letters).collect();
    let (mut usage, mut learned) = (Usage::default(), BTreeMap::new());
    for text in texts {
        let words = words(text);
        let mut is_name = vec![false; words.len()];
        for (run, certainty) in
            spellings.wholes_in(&words).into_iter().filter(|(_, certainty)| *certainty > Certainty::Possible)
        {
            is_name[run.clone()].fill(true);
            for word in words[run].iter().filter(|word| word.is_capitalised() && word.length() > 1) {
                learned.insert((word.written, certainty), word.clone());
            }
        }
        usage.add_text(text, &words, &is_name, &own);
    }
    (usage, learned.into_iter().map(|((_, certainty), word)| (word, certainty)).collect())
}

/// Whether a word's capital may be only that of a sentence: no word is just before it, and a small one follows.
fn starts_sentence(text: &str, words: &[Word], at: usize) -> bool {
    let are_adjacent = |a: &Word, b: &Word| matches!(&text[a.end()..b.start], " " | ", ");
    !words[..at].last().is_some_and(|previous| are_adjacent(previous, &words[at]))
        && words.get(at + 1).is_some_and(|next| are_adjacent(&words[at], next) && next.is_lower_case())
}

/// A character with the same length in UTF-8 as `c`. The marks that divide an address stay.
fn placeholder(c: char) -> char {
    if c.is_ascii_punctuation() { c } else { ['*', '·', '•', '🞄'][c.len_utf8() - 1] }
}
