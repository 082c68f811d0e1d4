//! What readers note beside a text as it grows: its block quotations and its hidden words.

use crate::util::ranges::{Ranges, Span};

/// Enough of the hidden text to see what it is for.
const SHOWN_CHARACTERS: usize = 160;
/// Word keeps these, hidden, around anything that was pasted from a web page's form.
const FORM_MARKERS: &[&str] = &[
    "Top of Form", "Bottom of Form", "Haut du formulaire", "Bas du formulaire", "Formularbeginn", "Formularende",
    "Principio del formulario", "Final del formulario", "Parte superior do formulário", "Parte inferior do formulário",
    "Inizio modulo", "Fine modulo", "Bovenkant formulier", "Onderkant formulier", "Начало формы", "Конец формы",
    "窗体顶端", "窗体底端",
];

/// Whether hidden text is a word processor's own.
pub(super) fn is_form_marker(hidden: &str) -> bool {
    const LONGEST_BYTES: usize = 200;
    hidden.len() <= LONGEST_BYTES
        && FORM_MARKERS.iter().fold(hidden.to_owned(), |rest, marker| rest.replace(marker, "")).trim().is_empty()
}

/// Adds a stretch of hidden text to the sample that a flag shows.
pub(super) fn note_hidden(sample: &mut String, hidden: &str) {
    for word in hidden.split_whitespace() {
        if sample.chars().count() > SHOWN_CHARACTERS {
            return;
        }
        let longer = format!("{sample} {word}");
        *sample = longer.trim_start().chars().take(SHOWN_CHARACTERS).collect();
        if sample.len() < longer.trim_start().len() {
            sample.push('…');
        }
    }
}

/// The block quotations of a text, noted as it grows.
#[derive(Default)]
pub(super) struct QuoteSpans {
    open: Option<u32>,
    closed: Ranges,
}

impl QuoteSpans {
    pub fn set(&mut self, is_quoting: bool, at: usize) {
        if is_quoting {
            self.open.get_or_insert(at as u32);
        } else if let Some(start) = self.open.take() {
            self.closed.push(start..at as u32);
        }
    }

    pub fn finish(mut self, end: usize) -> Vec<Span> {
        self.set(false, end);
        self.closed.iter().collect()
    }
}
