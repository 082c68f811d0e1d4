//! A document in the form in which it is compared.

use std::hash::{Hash, Hasher};
use std::ops::Range;

use crate::input::Digest;
use crate::token::code::{Choice, Language};
use crate::token::{self, Interner, Packed, Sink, Token, packed_length, words_short_of};

/// In a text of fewer words, one sign can be the whole difference, as between `12 + 4` and `12 - 4`. In a longer one,
/// signs are mostly a format's bullets and rules.
const SHORT_TEXT_WORDS: usize = 50;

/// Programs are split into words like prose, so that their names, strings and comments all count. Two programs with one
/// structure but other names are not duplicates, as they would be in a scan.
///
/// Two texts are equal if the documents are identical.
pub(crate) struct Text {
    pub tokens: Vec<Token>,
    /// What decides whether it is identical to another, where its tokens do not.
    pub exact_form: Option<Digest>,
    /// Whether a part of its file could not be read.
    pub is_partial: bool,
}

impl Text {
    pub fn new(name: &str, text: &str, choice: Choice, interner: &Interner) -> Self {
        let tokens = token::tokenize(text, interner).ids;
        let language = match choice {
            Choice::Guess => Language::guess(name, text),
            Choice::Prose => None,
            Choice::Code(language) => Some(language),
        };
        let exact_form = match language {
            Some(language) if language.name() == "python" => Some(with_indentation(text)),
            _ if language.is_some() || tokens.is_empty() => Some(text.split_whitespace().collect()),
            _ => words_short_of(SHORT_TEXT_WORDS, &tokens).map(|_| letters_and_signs(text)),
        };
        Self { exact_form: exact_form.map(|form| Digest::of(form.as_bytes())), tokens, is_partial: false }
    }

    /// Notes that the text is only a part of a file with this digest. Two reports with one cover page may differ in all
    /// their pictures.
    pub fn mark_partial(&mut self, file: Option<Digest>) {
        (self.exact_form, self.is_partial) = (file, true);
    }

    fn identity(&self) -> (bool, Result<Digest, &[Token]>) {
        (self.is_partial, self.exact_form.ok_or(&self.tokens))
    }
}

impl PartialEq for Text {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Text {}

impl Hash for Text {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

/// A program without its spaces, but with each line's depth of indentation, however wide one level is.
fn with_indentation(program: &str) -> String {
    let (mut form, mut open_indents) = (String::new(), vec![0]);
    for line in program.split(['\n', '\r']).filter(|line| !line.trim().is_empty()) {
        let indent = line.len() - line.trim_start().len();
        open_indents.truncate(open_indents.partition_point(|&outer| outer < indent));
        open_indents.push(indent);
        form += &format!("\n{} ", open_indents.len());
        form.extend(line.split_whitespace());
    }
    form
}

/// The normalised words run together, so that `top-up` equals `top up`, with the signs that carry meaning.
fn letters_and_signs(text: &str) -> String {
    let mut form = ShortForm { text, form: String::with_capacity(text.len()), done: 0 };
    token::split_words(text, &mut form);
    form.add_gap(text.len(), "");
    form.form
}

struct ShortForm<'a> {
    text: &'a str,
    form: String,
    /// The end of the last word.
    done: usize,
}

impl ShortForm<'_> {
    /// Adds the signs between the last word and the next, which starts at `end`.
    fn add_gap(&mut self, end: usize, next_word: &str) {
        let gap = self.text.get(self.done..end).unwrap_or_default();
        let (follows_digit, precedes_digit) =
            (self.form.ends_with(char::is_numeric), next_word.starts_with(char::is_numeric));
        if follows_digit && precedes_digit {
            self.form.push(' ');
        }
        let is_sign = |c: &char| match c {
            '+' | '=' | '<' | '>' | '%' | '#' | '^' | '$' | '¢'..='¥' | '±' | '×' | '÷' => true,
            '-' | '*' | '/' => {
                precedes_digit && (follows_digit || gap.ends_with(*c) && gap.len() > 1 || self.done == 0)
            }
            // Currencies, arrows and operators, and then emoji.
            '₠'..='⃀' | '←'..='⋿' | '☀'..='➿' | '\u{1F300}'..='\u{1FAFF}' => true,
            _ => false,
        };
        self.form.extend(gap.chars().filter(is_sign));
    }
}

impl Sink for ShortForm<'_> {
    fn packed(&mut self, word: Packed, width: u32, bytes: Range<usize>) {
        self.word(&String::from_utf8_lossy(&word.to_le_bytes()[..packed_length(word)]), width, bytes);
    }

    fn word(&mut self, word: &str, _: u32, bytes: Range<usize>) {
        self.add_gap(bytes.start, word);
        self.form.push_str(word);
        self.done = bytes.end;
    }
}
