//! Tells a page that someone wrote as a program from an essay that was saved as HTML.
//!
//! A saved essay has styles and scripts too, but a tool wrote them, and they are the same for everyone who uses it.

use crate::extract::Extracted;

/// Strings that show that a tool generated the page.
const GENERATOR_SIGNS: &[&str] = &[
    "name=\"generator\"", "name=generator", "mso-", "doc-content", "jp-notebook", "class=\"page-body\"",
    "saved from url", "markdown-body", "cocoa html writer", "stackedit", "typora",
];
/// Word processors and course sites' editors do not write these.
const HANDWRITTEN_TAGS: &[&str] = &[
    "<nav", "<footer", "<main", "<form", "<input", "<button", "<label", "<select", "<canvas", "<aside", "<script src",
    "<link rel=\"stylesheet\"",
];
/// No one writes so long a line by hand.
const MAX_LINE_BYTES: usize = 4000;
const MIN_CODE_BYTES: usize = 150;

fn is_program(source: &str, shown: &str) -> bool {
    let lower = source.to_ascii_lowercase();
    let bytes_in = |name: &str| {
        let (open, close) = (format!("<{name}"), format!("</{name}"));
        lower.split(&open).skip(1).map(|rest| rest.find(&close).unwrap_or(0)).sum::<usize>()
    };
    let has_code = bytes_in("script") + bytes_in("style") >= MIN_CODE_BYTES.max(shown.len() / 3);
    let is_generated = GENERATOR_SIGNS.iter().any(|mark| lower.contains(mark))
        || crate::util::lines::spans(source).any(|line| line.len() > MAX_LINE_BYTES);
    !is_generated && (has_code || HANDWRITTEN_TAGS.iter().filter(|tag| lower.contains(*tag)).count() >= 2)
}

/// If the page is a program, returns its source followed by the text that it shows. The source comes first so that its
/// lines keep their numbers. Hidden text is then not flagged: programs hide things routinely, and the text is there in
/// the source for anyone to see.
pub(in crate::extract::formats) fn with_source(source: &str, shown: Extracted) -> Extracted {
    if !is_program(source, &shown.text) {
        return shown;
    }
    let whole = 0..source.len() as u32;
    Extracted {
        cells: Some(("html".into(), vec![whole])),
        missing: shown.missing,
        ..format!("{source}\n\n{}", shown.text).into()
    }
}
