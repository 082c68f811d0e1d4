//! Tokenizes a repository as the first release did.
//!
//! A baseline of format 1 holds hashes of that release's tokens and none of their text, so it cannot be converted.
//! Nor does it mention what that release could not find. A check that is given one therefore looks for copies again,
//! in the collection that is made here.

use std::path::PathBuf;

use rayon::prelude::*;

use super::first_release_files::{IgnoreFiles, is_generated};
use crate::collection::{Collection, Document};
use crate::input::extension;
use crate::matching::Depth;
use crate::token::code::{self, Choice, Language};
use crate::token::{self, Interner, Tokens};

/// It did not look for rewritten text.
pub(crate) const DEEPEST_SEARCH: Depth = Depth::Edited;

/// The languages that it knew, with their extensions. It read every other file as prose. It did not know JSX, and so
/// read all JavaScript in the way that TypeScript is read now.
const LANGUAGES: &[(&str, &[&str])] = &[
    ("c", &["c"]),
    ("cpp", &["cpp", "cc", "cxx", "c++", "h", "hpp", "hh", "hxx", "ino"]),
    ("csharp", &["cs"]),
    ("go", &["go"]),
    ("haskell", &["hs"]),
    ("java", &["java"]),
    ("typescript", &["js", "jsx", "mjs", "cjs", "ts", "tsx", "mts", "cts"]),
    ("kotlin", &["kt", "kts"]),
    ("matlab", &["m"]),
    ("php", &["php"]),
    ("python", &["py", "pyw", "pyi"]),
    ("r", &["r"]),
    ("ruby", &["rb", "rake"]),
    ("rust", &["rs"]),
    ("shell", &["sh", "bash", "zsh", "ksh"]),
    ("sql", &["sql"]),
    ("swift", &["swift"]),
];

pub(super) fn language_named(name: &str) -> Option<&'static Language> {
    let name = match Language::named(name)?.name() {
        "javascript" => "typescript",
        name => name,
    };
    LANGUAGES.iter().find(|(known, _)| *known == name).and_then(|_| Language::named(name))
}

/// The language by a file's extension, or else by its `#!` line.
pub(super) fn language_of(path: &str, text: &str) -> Option<&'static Language> {
    let extension = extension(path.strip_suffix(".txt").unwrap_or(path));
    match LANGUAGES.iter().find(|(_, extensions)| extensions.contains(&&*extension)) {
        Some((name, _)) => Language::named(name),
        None => text.strip_prefix("#!")?.lines().next()?.split(['/', ' ']).find_map(language_named),
    }
}

/// The same documents in the same order, with the first release's tokens. A file that it did not read has none.
/// `roots` are the paths that were given to the check.
pub(crate) fn reread(collection: &Collection, choice: Choice, roots: &[PathBuf]) -> Collection {
    let mut ignore_files = IgnoreFiles::default();
    let was_read = |(number, document): (usize, &Document)| {
        // It never split a file into its prose and its code.
        let is_second_part = number > 0 && collection.documents[number - 1].path == document.path;
        let is_left_out = collection.is_subject(number)
            && (is_generated(document.source.as_deref().unwrap_or(&document.text))
                || ignore_files.ignore(&document.path, roots));
        !is_second_part && !is_left_out
    };
    let was_read: Vec<bool> = collection.documents.iter().enumerate().map(was_read).collect();

    let interner = Interner::new();
    let reread_one = |(document, was_read): (&Document, bool)| {
        let language = match choice {
            Choice::Guess => language_of(&document.path, &document.text),
            Choice::Prose => None,
            Choice::Code(language) => language_named(language.name()),
        };
        let tokens = match language {
            _ if !was_read => Tokens::default(),
            Some(language) => code::tokenize_as_written(&document.text, language, &interner),
            None => token::tokenize(&document.text, &interner),
        };
        with_tokens(document, tokens, language)
    };
    Collection {
        documents: collection.documents.par_iter().zip(was_read).map(reread_one).collect(),
        submissions: collection.submissions.clone(),
        vocabulary: interner.vocabulary(),
        empty: Vec::new(),
        exports: Vec::new(),
        tables: Vec::new(),
        exercises: Vec::new(),
        ..*collection
    }
}

/// A copy of a document with other tokens, less those in the text that was ignored or set aside.
fn with_tokens(document: &Document, tokens: Tokens, language: Option<&'static Language>) -> Document {
    let mut copy = Document {
        path: document.path.clone(),
        text: document.text.clone(),
        source: document.source.clone(),
        pages: document.pages.clone(),
        submission: document.submission,
        tokens,
        language,
        ..Document::default()
    };
    let set_aside = document.set_aside.iter().flat_map(|aside| aside.bytes.iter().cloned());
    copy.remove_bytes(document.ignored.iter().chain(set_aside));
    copy
}
