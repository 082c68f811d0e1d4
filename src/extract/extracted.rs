//! The result of extracting a file's text.

use serde::{Deserialize, Serialize};

use super::picture::Picture;
use super::sheet::Sheet;
use crate::util::ranges::Span;

/// A file's text, and what else was found while reading it. Positions are byte offsets into `text`. Archives store this
/// as JSON, so a new field needs a default.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Extracted {
    pub text: String,
    /// The byte at which each page starts, if the format has pages.
    pub pages: Vec<u32>,
    /// Each offset at which hidden text was left out.
    pub hidden: Vec<u32>,
    /// The first words of the hidden text.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub hidden_words: String,
    /// The number of pictures in which OCR recognised text.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub recognised: usize,
    /// The pictures that are large enough to hold text. They only pass from the format's reader to OCR, and are never
    /// stored.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub pictures: Vec<Picture>,
    /// A description of what could not be read, if the file was read only in part.
    pub missing: Option<String>,
    /// For a file of both prose and code, such as a notebook: the code's language and its byte ranges.
    pub cells: Option<(String, Vec<Span>)>,
    /// The label and the bytes of each block of code that is in a language of its own, in order. A label names the
    /// language, or is empty.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub embedded: Vec<(String, Span)>,
    /// The label and the bytes of each code block of a Markdown page, other than its `cells`. Only a check uses them.
    #[serde(skip)]
    pub listings: Vec<(String, Span)>,
    /// The byte ranges that the format marks as block quotations, in order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub block_quotes: Vec<Span>,
    /// A spreadsheet's cells. They only pass from the format's reader to its caller, and are never stored.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sheets: Vec<Sheet>,
    /// Whether any code in it can be trusted to be well formed, as a repository's is and a student's may not be.
    #[serde(skip)]
    pub is_well_formed: bool,
    /// For Markdown, LaTeX and the like in a repository, the original source with its comments. It has the same line numbers as
    /// `text`.
    #[serde(skip)]
    pub source: Option<String>,
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

impl Extracted {
    /// Notes that something could not be read.
    pub fn note_missing(&mut self, what: String) {
        self.missing = Some(match self.missing.take() {
            Some(earlier) => format!("{earlier}, and {what}"),
            None => what,
        });
    }

    /// Inserts the text that was recognised in a picture as a paragraph at the picture's position. Call this for the
    /// last picture first, since it does not update the positions of other pictures.
    pub fn insert(&mut self, picture: &Picture, text: &str) {
        let at = self.text.floor_char_boundary(picture.at as usize);
        let separator = if at == 0 || self.text[..at].ends_with('\n') { "" } else { "\n\n" };
        let paragraph = format!("{separator}{text}\n\n");
        self.text.insert_str(at, &paragraph);
        let quotes = self.block_quotes.iter_mut().flat_map(|quote| [&mut quote.start, &mut quote.end]);
        let later = self.hidden.iter_mut().chain(quotes).filter(|place| **place as usize > at);
        later.chain(self.pages.iter_mut().skip(picture.page)).for_each(|place| *place += paragraph.len() as u32);
        self.recognised += 1;
    }

    /// Whether every position lies in the text. That may not be so if this was read from a damaged archive.
    pub fn is_consistent(&self) -> bool {
        let cells = self.cells.iter().flat_map(|(_, cells)| cells);
        let embedded = self.embedded.iter().map(|(_, bytes)| bytes);
        self.pages.iter().chain(&self.hidden).all(|&at| self.text.is_char_boundary(at as usize))
            && cells
                .clone()
                .chain(&self.block_quotes)
                .chain(embedded.clone())
                .all(|cell| self.text.get(crate::util::ranges::index(cell)).is_some())
            && cells.flat_map(|cell| [cell.start, cell.end]).is_sorted()
            && embedded.flat_map(|block| [block.start, block.end]).is_sorted()
    }
}

impl From<String> for Extracted {
    fn from(text: String) -> Self {
        Self { text, ..Self::default() }
    }
}
