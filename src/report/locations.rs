//! Converts spans of tokens or bytes to the locations that reports give: character offsets, lines, pages and cells.

use std::ops::Range;
use std::sync::OnceLock;

use super::Location;
use super::locate::Locator;
use crate::collection::Collection;
use crate::util::ranges::{Span, index};

const EXCERPT_CHARACTERS: usize = 100;

/// Makes the locations for one collection. A report has one document for each file, whereas the collection has one for
/// the file's prose and one for its code. The `document` arguments here are indexes into the collection.
pub(crate) struct Locations<'a> {
    collection: &'a Collection,
    /// The collection's documents that make up each file: two if it has both prose and code, as a notebook does, and
    /// otherwise one.
    pub files: Vec<Range<usize>>,
    /// For each document of the collection, its index in `files`.
    pub file_of: Vec<usize>,
    locators: Vec<OnceLock<Locator<'a>>>,
}

impl<'a> Locations<'a> {
    pub fn new(collection: &'a Collection) -> Self {
        let (mut files, mut file_of) = (Vec::new(), Vec::new());
        for parts in collection.documents.chunk_by(|a, b| (a.submission, &a.path) == (b.submission, &b.path)) {
            files.push(file_of.len()..file_of.len() + parts.len());
            file_of.extend(parts.iter().map(|_| files.len() - 1));
        }
        Self { collection, locators: file_of.iter().map(|_| OnceLock::new()).collect(), files, file_of }
    }

    pub fn of_tokens(&self, document: usize, tokens: &Span) -> Location {
        self.location(document, self.collection.documents[document].tokens.bytes(tokens))
    }

    fn locator(&self, document: usize) -> &Locator<'a> {
        self.locators[document].get_or_init(|| Locator::new(&self.collection.documents[document].text))
    }

    /// Converts a span of bytes to its start and end as character offsets.
    pub fn characters(&self, document: usize, bytes: &Span) -> [usize; 2] {
        [bytes.start, bytes.end].map(|byte| self.locator(document).character(byte))
    }

    pub fn location(&self, document: usize, bytes: Span) -> Location {
        let (locator, pages) = (self.locator(document), &self.collection.documents[document].pages);
        let cell = self.collection.documents[document].cell.as_deref();
        Location {
            path: self.collection.documents[document].path.clone(),
            start: locator.character(bytes.start),
            end: locator.character(bytes.end),
            line: locator.line(bytes.start),
            end_line: locator.line(bytes.start.max(bytes.end.saturating_sub(1))),
            page: (!pages.is_empty()).then(|| pages.partition_point(|&start| start <= bytes.start)),
            row: cell.map(|(row, _)| *row),
            column: cell.map(|(_, column)| column.as_str().into()),
            matched: Vec::new(),
            renamed: Vec::new(),
            evidence: Vec::new(),
            within: None,
            document: self.file_of[document],
            bytes,
        }
    }

    /// The first words at a location, on one line.
    pub fn excerpt(&self, location: &Location) -> String {
        // `location.document` is an index into `files`. All the documents of a file have the same text.
        excerpt(&self.collection.documents[self.files[location.document].start].text[index(&location.bytes)])
    }
}

/// The start of a text on one line, with an ellipsis if it had to be cut.
pub(crate) fn excerpt(text: &str) -> String {
    let (mut excerpt, mut room) = (String::with_capacity(EXCERPT_CHARACTERS + 8), EXCERPT_CHARACTERS);
    for word in text.split_whitespace() {
        let length = if word.is_ascii() { word.len() } else { word.chars().take(room + 1).count() };
        // Cut between words, unless that would leave the excerpt half empty, as in a script without spaces.
        if length > room && room < EXCERPT_CHARACTERS / 2 {
            return excerpt + "…";
        }
        if !excerpt.is_empty() {
            excerpt.push(' ');
        }
        if length > room {
            excerpt.extend(word.chars().take(room));
            return excerpt + "…";
        }
        excerpt.push_str(word);
        room = room.saturating_sub(length + 1);
    }
    excerpt
}
