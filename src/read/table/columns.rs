//! Which columns of a table hold names, and which hold texts.

use rustc_hash::{FxHashMap, FxHashSet};

use super::headings::{Meaning, letters, meaning};
use crate::Unreadable;
use crate::extract::sheet::{Sheet, SheetRow};

/// The headings are sought in this many rows, because a title and some notes may come before them.
const HEADING_SEARCH_ROWS: usize = 10;
/// A cell of words that is at least this long is a sentence, and not a name or a grade.
const MIN_SENTENCE_BYTES: usize = 40;
const MAX_NAME_BYTES: usize = 100;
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
        let (headings, rows): (Vec<&str>, _) = match (&sheet.keys, heading_row(&sheet.rows)) {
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
        match parts {
            [None, _] => Vec::from_iter(self.person_id().or_else(key).or_else(|| self.all().find(looks_like_names))),
            _ => parts.into_iter().flatten().collect(),
        }
    }

    /// Guesses the columns to compare. It prefers columns of free text, then columns of multiple-choice sentences, and
    /// lastly the column with the most text.
    pub fn guess_texts(&self, names: &[usize]) -> Vec<usize> {
        let has_answers = self.meanings.contains(&Some(Meaning::Answer));
        let may_be_text = |&column: &usize| match self.meanings[column] {
            Some(Meaning::Question) => !has_answers,
            Some(Meaning::Answer) | None => true,
            Some(_) => self.values[column].iter().any(|value| value.len() > MAX_NAME_BYTES && is_sentence(value)),
        };
        let candidates: Vec<usize> = self.all().filter(|column| !names.contains(column)).filter(may_be_text).collect();
        let sentences =
            candidates.iter().copied().filter(|&column| self.values[column].iter().any(|value| is_sentence(value)));
        let (choices, free): (Vec<usize>, Vec<usize>) = sentences.partition(|&column| self.is_choice(column));
        let bytes = |column: &usize| self.values[*column].iter().map(|value| value.len()).sum::<usize>();
        let longest = Vec::from_iter(candidates.into_iter().max_by_key(bytes));
        [free, choices, longest].into_iter().find(|columns| !columns.is_empty()).unwrap_or_default()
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

/// Finds the row of headings: the first that is about as wide as the table or has a known heading. Returns `None` if
/// that row already looks like someone's answer.
fn heading_row(rows: &[SheetRow]) -> Option<usize> {
    let top = &rows[..rows.len().min(HEADING_SEARCH_ROWS)];
    let widest = top.iter().map(|row| row.cells.len()).max()?;
    let is_known = |row: &SheetRow| row.cells.iter().any(|(_, text)| meaning(text).is_some());
    let at = top.iter().position(|row| 2 * row.cells.len() > widest || row.cells.len() > 1 && is_known(row))?;
    let is_answer = |text: &str| text.len() > MAX_NAME_BYTES && !text.contains('?');
    (is_known(&top[at]) || !top[at].cells.iter().any(|(_, text)| is_answer(text))).then_some(at)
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
