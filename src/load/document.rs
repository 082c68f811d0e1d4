//! Extracted text to documents.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::Item;
use crate::check;
use crate::collection::{Document, Sighting};
use crate::extract::Extracted;
use crate::input::extension;
use crate::ranges::{Ranges, Span};
use crate::report::FlagKind;
use crate::token::code::{self, Choice, Language};
use crate::token::disguise::{self, Disguises};
use crate::token::{self, Interner};

/// A file's prose or its code. A notebook has both, as two documents with one path and one text.
pub(crate) fn documents(path: &str, choice: Choice, extracted: Extracted, interner: &Interner) -> Vec<Document> {
    let Extracted { text, pages, hidden, missing, cells, .. } = extracted;
    let is_notebook = cells.is_some();
    let (guess, parts) = match cells {
        Some((name, cells)) => (Language::named(&name).or(Language::named("python")), cells),
        None => (Language::guess(path, &text), Vec::from_iter(Some(0..text.len() as u32))),
    };
    let language = match choice {
        Choice::Guess => guess,
        Choice::Prose => None,
        Choice::Code(language) => Some(language),
    };
    let blank = || Document { path: path.into(), pages: pages.clone(), ..Document::default() };
    let mut documents = Vec::with_capacity(1);
    if language.is_none() || is_notebook {
        let mut tokens = token::tokenize(&text, interner);
        if language.is_some() {
            tokens.remove(&parts.iter().map(|cell| tokens.within(cell)).collect::<Ranges>());
        }
        documents.push(Document { tokens, ..blank() });
    }
    if let Some(language) = language {
        let (tokens, comments) = code::tokenize(&text, &parts, language, interner);
        documents.push(Document { tokens, comments, language: Some(language), ..blank() });
    }
    let flags = flags(&text, hidden, missing);
    let texts = std::iter::repeat_n((text, flags), documents.len());
    documents.into_iter().zip(texts).map(|(document, (text, flags))| Document { text, flags, ..document }).collect()
}

fn flags(text: &str, hidden: Vec<u32>, missing: Option<String>) -> Vec<Sighting> {
    let Disguises { look_alikes, invisible } = disguise::find(text);
    let hidden: Vec<Span> = hidden.into_iter().map(|at| at..at).collect();
    let seen = [
        (FlagKind::HiddenText, hidden),
        (FlagKind::LookAlikeLetters, look_alikes),
        (FlagKind::InvisibleCharacters, invisible),
    ];
    let seen = seen.into_iter().filter(|(_, bytes)| !bytes.is_empty()).map(|(kind, bytes)| Sighting {
        kind,
        message: kind.message(bytes.len()),
        bytes,
    });
    let partly_read = missing.map(|missing| Sighting {
        kind: FlagKind::PartlyRead,
        message: format!("{}: {missing}", FlagKind::PartlyRead.message(1)),
        bytes: Vec::new(),
    });
    partly_read.into_iter().chain(seen).collect()
}

/// Whether a document is a script that a tool has squeezed onto a few very long lines.
pub(crate) fn is_minified(document: &Document) -> bool {
    const LEAST_BYTES: usize = 4000;
    const LINE_BYTES: usize = 1000;
    let text = document.text.as_bytes();
    document.language.is_some_and(|language| language.name() == "javascript")
        && text.len() >= LEAST_BYTES
        && crate::lines::ends(text).count() * LINE_BYTES < text.len()
}

/// As [`documents`], for a file of a repository: none if it is generated, and without the lines that
/// it asks to have ignored.
pub(crate) fn of_repository(path: &str, choice: Choice, extracted: Extracted, interner: &Interner) -> Vec<Document> {
    let source = extracted.source.as_ref().unwrap_or(&extracted.text);
    if check::is_data("", source) {
        return Vec::new();
    }
    let ignored = check::ignored_lines(source);
    let mut documents = documents(path, choice, extracted, interner);
    for document in documents.iter_mut().filter(|_| !ignored.is_empty()) {
        let starts: Vec<_> = crate::lines::spans(&document.text).map(|line| line.start as u32).collect();
        let start = |line: u32| starts.get(line as usize).copied().unwrap_or(u32::MAX);
        document.tokens.remove(
            &ignored.iter().map(|lines| document.tokens.within(&(start(lines.start)..start(lines.end)))).collect(),
        );
    }
    documents
}

/// Among programs, a `.txt` file that looks like code is one more, in the language that most are in.
pub(super) fn reread_code_saved_as_text(items: &mut [Item<Document>], interner: &Interner) {
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    items
        .iter()
        .filter_map(|item| item.content.as_ref().ok()?.language)
        .for_each(|language| *counts.entry(language.name()).or_default() += 1);
    let Some(language) = counts.into_iter().max_by_key(|&(_, count)| count).and_then(|(name, _)| Language::named(name))
    else {
        return;
    };
    items.par_iter_mut().filter_map(|item| item.content.as_mut().ok()).for_each(|document| {
        if !document.is_code() && matches!(&*extension(&document.path), "" | "txt") && looks_like_code(&document.text) {
            let whole = 0..document.text.len() as u32;
            (document.tokens, document.comments) = code::tokenize(&document.text, &[whole], language, interner);
            document.language = Some(language);
        }
    });
}

fn looks_like_code(text: &str) -> bool {
    let lines = || {
        text.split(['\n', '\r'])
            .map(str::trim)
            .filter(|line| line.len() > 2 && !line.starts_with(['/', '*', '#']))
            .take(200)
    };
    let is_statement = |line: &&str| {
        line.ends_with([';', '{', '}', ':', ')', ']', ','])
            && line.contains(['(', '=', '[', '_', ':'])
            && !line.contains(". ")
            || line.contains(" = ")
    };
    let has_call =
        lines().any(|line| line.as_bytes().windows(2).any(|two| two[0].is_ascii_alphabetic() && two[1] == b'('));
    has_call && 2 * lines().filter(is_statement).count() > lines().count().max(4)
}
