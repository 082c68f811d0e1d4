//! Which columns of a table hold names, and which hold texts.

use rustc_hash::{FxHashMap, FxHashSet};

use super::heading_row::{self, MAX_NAME_BYTES};
use super::headings::{Meaning, letters, meaning};
use crate::Unreadable;
use crate::extract::sheet::{Sheet, SheetRow};

/// A cell of words that is at least this long is a sentence, and not a name or a grade.
const MIN_SENTENCE_BYTES: usize = 40;
/// Labels are cut to this length, because forms use a whole question as a column's heading.
const MAX_LABEL_CHARACTERS: usize = 40;

/// A sheet, as headings and the rows below them.
pub(super) struct SheetColumns<'a> {
    headings: Vec<&'a str>,
    meanings: Vec<Option<Meaning>>,
    /// For each column, the cells that are not blank.
    values: Vec<Vec<&'a str>>,
    /// A short, unique name for each column, which is used in the paths of its cells.
    pub labels: Vec<String>,
    pub rows: &'a [SheetRow],
}

impl<'a> SheetColumns<'a> {
    pub fn new(sheet: &'a Sheet) -> Self {
        let width =
            sheet.rows.iter().filter_map(|row| row.cells.last()).map(|(column, _)| column + 1).max().unwrap_or(0);
        let (headings, rows): (Vec<&str>, _) = match (&sheet.keys, heading_row::find(&sheet.rows)) {
            (Some(keys), _) => (keys.iter().map(String::as_str).take(width).collect(), &sheet.rows[..]),
            (None, Some(at)) => ((0..width).map(|column| sheet.rows[at].cell(column)).collect(), &sheet.rows[at + 1..]),
            (None, None) => (vec![""; width], &sheet.rows[..]),
        };
        let mut values = vec![Vec::new(); width];
        rows.iter().flat_map(|row| &row.cells).for_each(|(column, text)| values[*column].push(text.trim()));
        let meanings = headings.iter().map(|heading| meaning(heading)).collect();
        Self { labels: labels(&headings), headings, meanings, values, rows }
    }

    pub fn all(&self) -> std::ops::Range<usize> {
        0..self.headings.len()
    }

    /// The column that a user means by a heading, a letter, a number or the start of a heading.
    pub fn named(&self, wanted: &str) -> Result<usize, Unreadable> {
        let lower = wanted.trim().to_lowercase();
        let starts: Vec<usize> =
            self.all().filter(|&column| self.headings[column].to_lowercase().starts_with(&lower)).collect();
        let by_heading = starts.iter().copied().find(|&column| self.headings[column].to_lowercase() == lower);
        let by_label = || self.all().find(|&column| self.labels[column] == wanted);
        let by_position = || self.all().find(|&column| letters(column) == wanted || (column + 1).to_string() == wanted);
        let by_start = || (starts.len() == 1).then(|| starts[0]);
        by_heading.or_else(by_label).or_else(by_position).or_else(by_start).ok_or_else(|| {
            Unreadable::NoColumn(format!(
                "it has no column called {wanted}; its columns are {}",
                self.labels.join(", ")
            ))
        })
    }

    /// The first column with this meaning whose values are short and not all the same. An anonymous form gives every
    /// row the same name.
    pub fn meaning(&self, wanted: Meaning) -> Option<usize> {
        let tells_apart = |column: usize| self.distinct(column) > 1 || (1..=2).contains(&self.values[column].len());
        let is_short = |column: usize| self.values[column].iter().all(|value| value.len() <= MAX_NAME_BYTES);
        self.all().find(|&column| self.meanings[column] == Some(wanted) && tells_apart(column) && is_short(column))
    }

    pub fn is_key(&self, column: usize) -> bool {
        self.meanings[column] == Some(Meaning::Key)
    }

    /// The column that identifies each person. If no heading is known, a column of email addresses is taken, because
    /// some forms ask for the address in their own words.
    pub fn person_id(&self) -> Option<usize> {
        let is_address = |value: &&str| value.contains('@') && !value.contains(' ');
        let has_addresses =
            |&column: &usize| self.is_mostly_distinct(column) && self.values[column].iter().all(is_address);
        self.meaning(Meaning::PersonId).or_else(|| self.all().find(has_addresses))
    }

    /// Guesses the columns that name each row. It prefers columns with a known heading for names, then a column of
    /// addresses or ids, and lastly the first one or two columns of short values that mostly differ. If it returns
    /// none, rows are named by their numbers.
    pub fn guess_names(&self) -> Vec<usize> {
        let [given, family, whole] =
            [Meaning::GivenName, Meaning::FamilyName, Meaning::Name].map(|kind| self.meaning(kind));
        let parts = if given.is_some() { [given, family.or(whole)] } else { [whole.or(family), None] };
        let key = || self.meaning(Meaning::Key).filter(|&column| self.distinct(column) == self.rows.len());
        let looks_like_names = |&column: &usize| {
            let is_name = |value: &&str| !is_sentence(value) && value.starts_with(char::is_alphabetic);
            self.meanings[column].is_none()
                && self.is_mostly_distinct(column)
                && self.values[column].iter().all(is_name)
        };
        match (parts, self.person_id().or_else(key)) {
            ([Some(_), _], _) => parts.into_iter().flatten().collect(),
            (_, Some(id)) => vec![id],
            _ => self.two_name_parts().unwrap_or_else(|| Vec::from_iter(self.all().find(looks_like_names))),
        }
    }

    /// Two neighbouring columns of mostly single, capitalised words that together tell the rows apart.
    fn two_name_parts(&self) -> Option<Vec<usize>> {
        let is_part = |column: usize| {
            let values = &self.values[column];
            let is_word = |value: &&&str| value.starts_with(char::is_uppercase) && !value.contains(' ');
            self.meanings[column].is_none()
                && 2 * self.distinct(column) > self.rows.len()
                && 2 * values.iter().filter(is_word).count() > self.rows.len()
        };
        let second = self.all().skip(1).find(|&column| is_part(column - 1) && is_part(column))?;
        Some(vec![second - 1, second])
    }

    /// Whether a column has a sentence that a student may have written.
    pub fn has_answers(&self, column: usize) -> bool {
        self.meanings[column] != Some(Meaning::Feedback) && self.values[column].iter().any(|value| is_sentence(value))
    }

    /// Guesses the columns to compare. It prefers columns of free text, then columns of multiple-choice sentences, and
    /// lastly the column with the most text.
    pub fn guess_texts(&self, names: &[usize]) -> Vec<usize> {
        let has_answers = self.meanings.contains(&Some(Meaning::Answer));
        let may_be_text = |&column: &usize| match self.meanings[column] {
            Some(Meaning::Question) => !has_answers,
            Some(Meaning::Answer | Meaning::Feedback) | None => true,
            Some(_) => self.values[column].iter().any(|value| value.len() > MAX_NAME_BYTES && is_sentence(value)),
        };
        let candidates: Vec<usize> = self.all().filter(|column| !names.contains(column)).filter(may_be_text).collect();
        let sentences = candidates.iter().copied().filter(|&column| self.has_answers(column));
        let (choices, free): (Vec<usize>, Vec<usize>) = sentences.partition(|&column| self.is_choice(column));
        let longest = self.longest_of(candidates.into_iter());
        [free, choices, longest].into_iter().find(|columns| !columns.is_empty()).unwrap_or_default()
    }

    /// Guesses the text of a data set's rows: every column of phrases or sentences, or else the one with the most text.
    /// A question counts as much as its answer, since two rows with the answer "42" are no duplicates.
    pub fn with_phrases(&self) -> Vec<usize> {
        const MIN_PHRASE_WORDS: usize = 3;
        /// A column counts if at least one in this many of its values is a phrase.
        const PHRASE_ONE_IN: usize = 10;
        let is_phrase = |value: &&&str| {
            let mut words = value.split_whitespace().filter(|word| word.starts_with(char::is_alphabetic));
            is_sentence(value) || words.nth(MIN_PHRASE_WORDS - 1).is_some()
        };
        let is_content = |&column: &usize| {
            matches!(self.meanings[column], None | Some(Meaning::Answer | Meaning::Question | Meaning::Feedback))
        };
        let has_phrases = |&column: &usize| {
            let values = &self.values[column];
            PHRASE_ONE_IN * values.iter().filter(is_phrase).count() >= values.len().max(1)
        };
        let found: Vec<usize> = self.all().filter(is_content).filter(has_phrases).collect();
        // A title usually names its row, but it is the text if no other column has phrases.
        let titles = self.all().filter(|&column| self.is_key(column)).filter(has_phrases).collect();
        let longest_content = self.longest_of(self.all().filter(is_content).filter(|&column| !self.is_choice(column)));
        [found, titles, longest_content]
            .into_iter()
            .find(|columns| !columns.is_empty())
            .unwrap_or_else(|| self.longest_of(self.all()))
    }

    /// The one with the most text, if there is any.
    fn longest_of(&self, columns: impl Iterator<Item = usize>) -> Vec<usize> {
        let bytes = |column: &usize| self.values[*column].iter().map(|value| value.len()).sum::<usize>();
        Vec::from_iter(columns.max_by_key(bytes))
    }

    fn distinct(&self, column: usize) -> usize {
        self.values[column].iter().collect::<FxHashSet<_>>().len()
    }

    fn is_mostly_distinct(&self, column: usize) -> bool {
        5 * self.distinct(column) >= 4 * self.rows.len().max(1)
    }

    /// Whether people picked from a few options, or were all given one text.
    fn is_choice(&self, column: usize) -> bool {
        const MIN_ROWS_PER_OPTION: usize = 3;
        const MAX_OPTIONS: usize = 8;
        let options = self.distinct(column);
        let is_one_line = |value: &&str| value.len() <= 2 * MAX_NAME_BYTES;
        options <= MAX_OPTIONS
            && MIN_ROWS_PER_OPTION * options <= self.values[column].len()
            && (options == 1 || self.values[column].iter().all(is_one_line))
    }
}

fn is_sentence(value: &str) -> bool {
    value.len() >= MIN_SENTENCE_BYTES && (value.contains(char::is_whitespace) || !value.is_ascii())
}

fn labels(headings: &[&str]) -> Vec<String> {
    let shorten = |heading: &&str| {
        let line = heading.replace(['/', '\\'], " ").split_whitespace().collect::<Vec<_>>().join(" ");
        match line.char_indices().nth(MAX_LABEL_CHARACTERS) {
            Some((end, _)) => format!("{}…", line[..end].trim_end()),
            None => line,
        }
    };
    let short: Vec<String> = headings.iter().map(shorten).collect();
    let mut uses: FxHashMap<&str, usize> = FxHashMap::default();
    short.iter().for_each(|label| *uses.entry(label).or_default() += 1);
    let label = |(column, short): (usize, &String)| match uses[&**short] {
        _ if short.is_empty() => format!("column {}", letters(column)),
        1 => short.clone(),
        _ => format!("{short} (column {})", letters(column)),
    };
    short.iter().enumerate().map(label).collect()
}
