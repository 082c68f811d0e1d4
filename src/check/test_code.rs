//! Tests and examples, which often repeat themselves on purpose.

use crate::collection::{Collection, Document};
use crate::collection::{Copies, Place};
use crate::input::{file_name, parent};
use crate::util::ranges::Ranges;

const FOLDERS: &[&str] = &[
    "test", "tests", "testing", "testdata", "spec", "specs", "e2e", "fixtures", "mocks", "example", "examples",
    "sample", "samples", "demo", "demos", "bench", "benches", "benchmark", "benchmarks",
];
/// After these, `example` is part of a Java package's name.
const DOMAINS: [&str; 3] = ["com", "org", "net"];

/// For each document, its tokens that belong to tests or examples.
pub(super) struct TestCode(Vec<Ranges>);

impl TestCode {
    pub fn find(collection: &Collection) -> Self {
        let paths = collection.subjects().map(|document| &*collection.documents[document].path);
        let prefix_length = outside_prefix_length(paths.collect());
        let in_document =
            |document: &Document| match is_test_path(document.path.get(prefix_length..).unwrap_or_default()) {
                true => std::iter::once(0..document.tokens.len() as u32).collect(),
                false => rust_test_modules(document),
            };
        Self(collection.documents.iter().map(in_document).collect())
    }

    pub fn tokens_in(&self, document: usize) -> usize {
        self.0[document].count()
    }

    /// Removes the places in tests from a repeat, and returns whether it is still a finding.
    pub fn remove_from(&self, copies: &mut Copies) -> bool {
        let is_from_source = !copies.sources.is_empty();
        copies.places.retain(|place| is_from_source || !self.is_in_tests(place));
        is_from_source || copies.places.len() > 1
    }

    fn is_in_tests(&self, (document, tokens): &Place) -> bool {
        2 * self.0[*document].count_within(tokens) > tokens.len()
    }

    /// Whether there would be no finding without the tests and examples.
    pub fn is_due_to_tests(&self, copies: &Copies) -> bool {
        let needed = if copies.sources.is_empty() { 2 } else { 1 };
        copies.places.iter().filter(|place| !self.is_in_tests(place)).count() < needed
    }
}

/// If the files lie outside the current folder, the length of the folders that all their paths start with. Those are
/// ignored: checking `/home/ann/examples/app` should not make every file an example.
fn outside_prefix_length(paths: Vec<&str>) -> usize {
    let Some(first) = paths.first().filter(|path| path.starts_with('/') || path.starts_with("../")) else { return 0 };
    let ends = first.match_indices('/').map(|(slash, _)| slash + 1);
    ends.take_while(|&end| paths.iter().all(|path| path.starts_with(&first[..end]))).last().unwrap_or(0)
}

pub(super) fn is_test_path(path: &str) -> bool {
    let mut above = "";
    for folder in parent(path).split('/') {
        let is_listed = FOLDERS.contains(&folder.to_ascii_lowercase().trim_matches('_'));
        if (is_listed || ends_in_test(folder)) && !DOMAINS.contains(&above) {
            return true;
        }
        above = folder;
    }
    let name = file_name(path);
    let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
    matches!(stem, "test" | "tests" | "conftest") || stem.starts_with("test_") || ends_in_test(stem)
}

/// True for `parser_test`, `parser.spec` and `ParserTests`, but not for `latest`.
fn ends_in_test(name: &str) -> bool {
    let last_word = name.rsplit_once(['_', '.', '-']).map_or("", |(_, word)| word);
    matches!(last_word, "test" | "tests" | "spec" | "stories") || name.ends_with("Test") || name.ends_with("Tests")
}

/// The tokens of `#[cfg(test)]` modules, since Rust keeps unit tests in the file that they test.
fn rust_test_modules(document: &Document) -> Ranges {
    const MARK: &str = "\n#[cfg(test)]";
    let text = if document.language.is_some_and(|language| language.name() == "rust") { &*document.text } else { "" };
    let (mut modules, mut rest) = (Ranges::default(), 0);
    while let Some(start) = text[rest..].find(MARK).map(|at| rest + at) {
        rest = start + MARK.len();
        let item = text[rest..].trim_start().lines().next().unwrap_or_default();
        if item.contains("mod ") && item.trim_end().ends_with('{') {
            rest = text[rest..].find("\n}").map_or(text.len(), |at| rest + at);
            modules.push(document.tokens.within(&(start as u32..rest as u32)));
        }
    }
    modules
}
