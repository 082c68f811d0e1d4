//! Records the block quotations and the hidden words of a text while it is being extracted.

use crate::util::ranges::{Ranges, Span};

/// The length of the sample of hidden text, which is enough to see what the text is for.
const MAX_SAMPLE_CHARACTERS: usize = 160;
/// Word inserts these as hidden text around anything that was pasted from a form on a web page.
const FORM_MARKERS: &[&str] = &[
    "Top of Form", "Bottom of Form", "Haut du formulaire", "Bas du formulaire", "Formularbeginn", "Formularende",
    "Principio del formulario", "Final del formulario", "Parte superior do formulário", "Parte inferior do formulário",
    "Inizio modulo", "Fine modulo", "Bovenkant formulier", "Onderkant formulier", "Начало формы", "Конец формы",
    "窗体顶端", "窗体底端",
];

/// Whether hidden text consists only of [`FORM_MARKERS`].
pub(super) fn is_form_marker(hidden: &str) -> bool {
    const MAX_BYTES: usize = 200;
    hidden.len() <= MAX_BYTES
        && FORM_MARKERS.iter().fold(hidden.to_owned(), |rest, marker| rest.replace(marker, "")).trim().is_empty()
}

/// Adds a stretch of hidden text to the sample that a flag shows.
pub(super) fn add_to_hidden_sample(sample: &mut String, hidden: &str) {
    for word in hidden.split_whitespace() {
        if sample.chars().count() > MAX_SAMPLE_CHARACTERS {
            return;
        }
        let longer = format!("{sample} {word}");
        *sample = longer.trim_start().chars().take(MAX_SAMPLE_CHARACTERS).collect();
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
