//! Data files, tables of figures and printed output. Everyone who runs the same input gets the same.

use crate::collection::{Collection, Document, Kind};
use crate::input::{extension, stem};
use crate::thresholds::{DATA_DENSITY, MIN_JUDGED_WORDS};
use crate::token::Token;
use crate::util::ranges::{Ranges, Span};

/// The formats that people write prose in. Beside a program, any other text file is its input, output or settings.
const WRITING_EXTENSIONS: &[&str] = &[
    "txt", "text", "md", "markdown", "mdx", "rmd", "qmd", "rst", "adoc", "org", "tex", "typ", "html", "htm", "xhtml",
    "ipynb", "pdf", "doc", "docx", "docm", "odt", "fodt", "rtf", "pptx", "odp", "epub", "eml", "png", "jpg", "jpeg",
    "tif", "tiff",
];
/// How the name of a written file without an extension starts.
const WRITING_NAMES: &[&str] = &["readme", "report", "answer", "writeup", "note", "design"];
/// These hold data even beside an essay.
const DATA_EXTENSIONS: &[&str] = &["csv", "tsv", "json", "jsonl", "xml", "svg", "log", "dat", "data", "out"];

/// The tokens of a document of prose that are data. If its submission has next to nothing else, the data is the work
/// that was handed in, and none is returned.
pub(super) fn in_prose(collection: &Collection, number: usize) -> Ranges {
    let document = &collection.documents[number];
    let all = collection.documents_of(document.submission);
    let has_program = all.iter().any(|other| other.kind() == Kind::Code);
    let data = data_in(collection, document, has_program);
    if data.is_empty() || has_program {
        return data;
    }
    let mut other_tokens = all.iter().map(|other| other.tokens.len() - data_in(collection, other, false).count());
    if other_tokens.any(|tokens| tokens as f32 >= MIN_JUDGED_WORDS) { data } else { Ranges::default() }
}

fn data_in(collection: &Collection, document: &Document, is_beside_program: bool) -> Ranges {
    if document.cell.is_none() && is_data_file(&document.path, is_beside_program) {
        return std::iter::once(0..document.tokens.len() as u32).collect();
    }
    dense_spans(document.tokens.ids.iter().map(|&token| collection.vocabulary.is_number(token)), Kind::Prose)
}

/// The tokens of a program that are tables of literals.
pub(super) fn in_code(document: &Document) -> Ranges {
    let starts = document.tokens.bytes_of_each(&(0..document.tokens.len() as u32));
    // The literals of a long table are not masked, so their shapes do not tell.
    let is_literal = |(bytes, &shape): (Span, &Token)| {
        shape == Token::LITERAL
            || matches!(document.text.as_bytes().get(bytes.start as usize), Some(b'0'..=b'9' | b'"' | b'\''))
    };
    dense_spans(starts.zip(&document.tokens.shapes).map(is_literal), Kind::Code)
}

/// The stretches in which enough of the tokens are values.
fn dense_spans(is_value: impl Iterator<Item = bool>, kind: Kind) -> Ranges {
    let (min_values, max_tokens) = DATA_DENSITY[kind];
    let values: Vec<u32> =
        (0..).zip(is_value).filter(|&(_, is_value)| is_value).map(|(position, _)| position).collect();
    let spans = values.windows(min_values).map(|values| values[0]..values[min_values - 1] + 1);
    spans.filter(|span| span.len() <= max_tokens).collect()
}

fn is_data_file(path: &str, is_beside_program: bool) -> bool {
    let extension = extension(path);
    if !is_beside_program {
        return DATA_EXTENSIONS.contains(&&*extension);
    }
    let name = stem(path).to_lowercase();
    !WRITING_EXTENSIONS.contains(&&*extension) && !WRITING_NAMES.iter().any(|start| name.starts_with(start))
}
