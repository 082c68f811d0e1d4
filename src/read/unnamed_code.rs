//! Finds the programs that have no extension to tell their language, and tokenizes them again as code.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::item::Item;
use crate::collection::{Document, likeliest_language, looks_like_code};
use crate::input::extension;
use crate::token::Interner;
use crate::token::code::{self, Language};

/// Rereads each file that looks like a program but ends in `.txt` or has no extension. It gets the most common language
/// among the other documents. If none of them is code, nothing changes.
pub(crate) fn reread_code_saved_as_text(documents: Vec<&mut Document>, interner: &Interner) {
    let mut counts: BTreeMap<&str, (&'static Language, usize)> = BTreeMap::new();
    for language in documents.iter().filter_map(|document| document.language) {
        let (_, count) = counts.entry(language.name()).or_insert((language, 0));
        *count += 1;
    }
    let Some((language, _)) = counts.into_values().max_by_key(|&(_, count)| count) else { return };
    documents.into_par_iter().for_each(|document| {
        if document.language.is_none()
            && matches!(&*extension(&document.path), "" | "txt")
            && looks_like_code(&document.text)
        {
            reread(document, language, interner);
        }
    });
}

/// Rereads each column of a table whose text is mostly programs. The whole column gets one language, since an answer
/// that stayed prose would be compared with none of the others.
pub(crate) fn reread_code_in_tables(items: &mut [Item<Document>], interner: &Interner) {
    let mut columns: BTreeMap<(&str, &str), Vec<&mut Document>> = BTreeMap::new();
    for Item { cell, content, .. } in items {
        if let (Some(cell), Ok(document)) = (cell, content) {
            columns.entry((&cell.table.path, &cell.column)).or_default().push(document);
        }
    }
    for answers in columns.into_values() {
        let texts = || answers.par_iter().map(|answer| answer.text.as_str());
        let programs: Vec<&str> = texts().filter(|text| looks_like_code(text)).collect();
        let is_code = 2 * programs.iter().map(|text| text.len()).sum::<usize>() > texts().map(str::len).sum();
        if let Some(language) = likeliest_language(&programs).and_then(Language::named).filter(|_| is_code) {
            answers.into_par_iter().for_each(|answer| reread(answer, language, interner));
        }
    }
}

fn reread(document: &mut Document, language: &'static Language, interner: &Interner) {
    let whole = 0..document.text.len() as u32;
    (document.tokens, document.comments) = code::tokenize(&document.text, &[(whole, language)], interner);
    document.language = Some(language);
}
