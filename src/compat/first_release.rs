//! Tokenizes a repository as the first release did.
//!
//! A baseline of format 1 holds hashes of that release's tokens and none of their text, so it cannot be converted.
//! Nor does it mention what that release could not find. A check that is given one therefore looks for copies again,
//! in the collection that is made here.

use std::path::PathBuf;

use rayon::prelude::*;

use super::first_release_files::{IgnoreFiles, is_generated};
use super::{first_release_latex, first_release_prose};
use crate::baseline::{BaselineEntry, Comparison};
use crate::collection::{Collection, Copies, Document};
use crate::extract::is_read_in_place;
use crate::input::extension;
use crate::matching::Depth;
use crate::token::code::{self, Choice, Language};
use crate::token::{Interner, Tokens};
use crate::util::lines;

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
        let text = match &document.source {
            Some(source) if first_release_latex::is_latex(&document.path) => first_release_latex::read(source),
            Some(source) if is_read_in_place(&document.path, source) => source.to_string(),
            _ => document.text.clone(),
        };
        let tokens = match language {
            _ if !was_read => Tokens::default(),
            Some(language) => code::tokenize_as_written(&text, language, &interner),
            None => first_release_prose::tokenize(&text, &interner),
        };
        with_tokens(document, text, tokens, language)
    };
    Collection {
        documents: collection.documents.par_iter().zip(was_read).map(reread_one).collect(),
        submissions: collection.submissions.clone(),
        vocabulary: interner.vocabulary(),
        empty: Vec::new(),
        files: Vec::new(),
        exports: Vec::new(),
        tables: Vec::new(),
        intake: Default::default(),
        exercises: Vec::new(),
        unchanged: Vec::new(),
        ..*collection
    }
}

/// A copy of a document with another text and its tokens, less those that were ignored or set aside.
fn with_tokens(document: &Document, text: String, tokens: Tokens, language: Option<&'static Language>) -> Document {
    let mut copy = Document {
        path: document.path.clone(),
        text,
        source: document.source.clone(),
        pages: document.pages.clone(),
        submission: document.submission,
        tokens,
        language,
        ..Document::default()
    };
    let set_aside = document.set_aside.iter().flat_map(|aside| aside.bytes.iter().cloned());
    let line_starts = |text: &str| -> Vec<u32> {
        [0].into_iter().chain(lines::ends(text.as_bytes())).map(|start| start as u32).collect()
    };
    let (starts, starts_in_copy) = (line_starts(&document.text), line_starts(&copy.text));
    // The two texts have the same lines, so an offset keeps its line and, as far as that reaches, its column.
    let in_copy = |offset: u32| {
        let line = starts.partition_point(|&start| start <= offset) - 1;
        let start_of = |line: usize| starts_in_copy.get(line).copied().unwrap_or(u32::MAX);
        start_of(line).saturating_add(offset - starts[line]).min(start_of(line + 1))
    };
    copy.remove_bytes(document.ignored.iter().chain(set_aside).map(|bytes| in_copy(bytes.start)..in_copy(bytes.end)));
    copy
}

/// The languages whose strings and comments it told apart less well than today's lexer does.
const RELEXED_LANGUAGES: [&str; 7] = ["kotlin", "matlab", "php", "r", "ruby", "shell", "sql"];

/// Accepts the findings whose tokens may not be the ones that the first release hashed.
///
/// Such a passage leaves its entry stale, and the two are paired by their first words or by their windows.
pub(crate) fn accept_relexed(comparison: &mut Comparison, collection: &Collection, found: &[&Copies]) {
    const MIN_SHARED_WINDOWS: f64 = 0.5;
    let is_relexed = |copies: &Copies| {
        let language = collection.documents[copies.places[0].0].language;
        language.is_some_and(|language| RELEXED_LANGUAGES.contains(&language.name()))
    };
    comparison.pair_with_stale(|number, finding: &BaselineEntry, entry: &BaselineEntry| {
        is_relexed(found[number])
            && (finding.excerpt == entry.excerpt || finding.sketch.share_in(&entry.sketch) >= MIN_SHARED_WINDOWS)
    });
}
