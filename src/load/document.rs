//! Extracted text to documents.

use crate::check;
use crate::collection::{Document, Sighting};
use crate::extract::Extracted;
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
    let mut documents = Vec::new();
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
