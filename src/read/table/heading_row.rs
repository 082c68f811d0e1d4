//! Finds a table's row of headings, if it has one.
//!
//! Taking the headings for a student only adds a row that is too short to judge, while the opposite mistake loses a
//! student. So a row that resembles those below it is a student's.

use super::headings::meaning;
use crate::extract::sheet::SheetRow;

/// A longer cell is an answer, and not a name or a heading.
pub(super) const MAX_NAME_BYTES: usize = 100;
/// The headings are sought in this many rows, because a title and some notes may come before them.
const SEARCHED_ROWS: usize = 10;
/// How many rows a possible row of headings is compared with.
const SAMPLE_ROWS: usize = 50;

/// The first row that is about as wide as the table or has a known heading, unless it is someone's answer.
pub(super) fn find(rows: &[SheetRow]) -> Option<usize> {
    let top = &rows[..rows.len().min(SEARCHED_ROWS)];
    let widest = top.iter().map(|row| row.cells.len()).max()?;
    let is_known = |row: &SheetRow| row.cells.iter().any(|(_, text)| meaning(text).is_some());
    let at = top.iter().position(|row| 2 * row.cells.len() > widest || row.cells.len() > 1 && is_known(row))?;
    let below = &rows[at + 1..rows.len().min(at + 1 + SAMPLE_ROWS)];
    let is_answer = |text: &str| text.len() > MAX_NAME_BYTES && !text.contains('?');
    let is_data = top[at].cells.iter().any(|(_, text)| is_answer(text)) || resembles(&top[at], below);
    (is_known(&top[at]) || !is_data).then_some(at)
}

/// What a short value looks like.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    Address,
    /// A number, a date, or a login such as `s042`.
    WithDigits,
    /// Words that start with capitals, as a whole name does.
    CapitalisedWords,
    Word,
    Other,
}

fn form(text: &str) -> Form {
    let words: Vec<&str> = text.split_whitespace().collect();
    let is_capitalised = |word: &&str| word.starts_with(char::is_uppercase) && !word.contains(char::is_numeric);
    match words[..] {
        [word] if word.contains('@') => Form::Address,
        [word] if word.contains(char::is_numeric) => Form::WithDigits,
        [_] => Form::Word,
        [first, ..] if first.starts_with(char::is_numeric) && words.len() <= 3 => Form::WithDigits,
        [first, .., last] if words.len() <= 4 && is_capitalised(&first) && is_capitalised(&last) => {
            Form::CapitalisedWords
        }
        _ => Form::Other,
    }
}

/// Whether a row's values have the forms that are usual in their columns.
fn resembles(row: &SheetRow, below: &[SheetRow]) -> bool {
    let usual_form = |column: usize| {
        let forms: Vec<Form> =
            below.iter().map(|row| row.cell(column)).filter(|text| !text.is_empty()).map(form).collect();
        forms.iter().copied().find(|&one| 2 * forms.iter().filter(|&&other| other == one).count() > forms.len())
    };
    let forms: Vec<(Form, Option<Form>)> =
        row.cells.iter().map(|(column, text)| (form(text), usual_form(*column))).collect();
    let has = |wanted: Form| forms.contains(&(wanted, Some(wanted)));
    let heads_values = |&(own, usual): &(Form, Option<Form>)| {
        matches!(usual, Some(Form::Address | Form::WithDigits)) && usual != Some(own)
    };
    // A single word may be a name or a heading. A phrase beside it that asks nothing makes it a name.
    let is_phrase = |text: &str| form(text) == Form::Other && !text.contains(['?', ':']);
    let has_phrase = row.cells.iter().any(|(_, text)| is_phrase(text));
    !forms.iter().any(heads_values)
        && (has(Form::Address) || has(Form::WithDigits) || has(Form::CapitalisedWords) || has(Form::Word) && has_phrase)
}
