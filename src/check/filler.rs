//! Text that files have alike without anyone having copied it: lists of imports, and the coordinates of pictures.
//!
//! A lexer drops the imports that its language defines. The rule here goes by lines, so it also covers the languages that
//! have no lexer, and imports in a page or a template.

use crate::collection::Document;
use crate::util::lines;
use crate::util::ranges::{Ranges, Span};

/// An import or a picture that reaches into a passage is sought this far before it.
const LOOK_BACK_BYTES: usize = 4096;
const IMPORT_WORDS: &[&str] = &[
    "alias", "autoload", "ensure_loaded", "extern", "from", "import", "imports", "include", "include_lib",
    "include_once", "library", "load", "mod", "open", "require", "require_once", "require_relative", "use",
    "use_module", "using", "with",
];
/// A line with this many plain words in a row is a sentence that happens to start with such a word.
const MIN_SENTENCE_WORDS: usize = 5;
const MIN_PATH_BYTES: usize = 20;
const LONG_PATH_BYTES: usize = LOOK_BACK_BYTES;

/// How many of some tokens are filler.
pub(super) fn count(document: &Document, tokens: &Span) -> usize {
    let (all, bytes) = (&document.text, document.tokens.bytes(tokens));
    let start = all.floor_char_boundary((bytes.start as usize).saturating_sub(LOOK_BACK_BYTES));
    let end = all[bytes.end as usize..].find(['\n', '\r']).map_or(all.len(), |at| bytes.end as usize + at);
    let text = &all[start..end.min(all.ceil_char_boundary(bytes.end as usize + LOOK_BACK_BYTES))];
    let found = imports(text).into_iter().chain(pictures(text));
    let filler: Ranges =
        found.map(|at| document.tokens.within(&((start + at.start) as u32..(start + at.end) as u32))).collect();
    filler.count_within(tokens)
}

type Bytes = std::ops::Range<usize>;

fn imports(text: &str) -> Vec<Bytes> {
    let (mut found, mut open_brackets, mut is_continued) = (Vec::new(), 0, false);
    for bytes in lines::spans(text) {
        let line = text[bytes.clone()].trim();
        if line.is_empty() || open_brackets <= 0 && !is_continued && !starts_import(line) {
            (open_brackets, is_continued) = (0, false);
            continue;
        }
        open_brackets = open_brackets.max(0) + line.matches(['(', '[', '{']).count() as i32
            - line.matches([')', ']', '}']).count() as i32;
        is_continued = line.ends_with([',', '\\']);
        found.push(bytes);
    }
    found
}

fn starts_import(line: &str) -> bool {
    const PREFIXES: [&str; 10] = ["pub(crate) ", "pub ", "public ", "(", ":- ", ":", "-", "`", "#", "@"];
    let line = PREFIXES.iter().fold(line, |line, prefix| line.trim_start_matches(prefix));
    let (word, rest) = line.split_at(line.find(|c: char| !c.is_ascii_alphabetic() && c != '_').unwrap_or(line.len()));
    let words: Vec<&str> = line.split_whitespace().collect();
    let is_plain = |word: &&str| word.trim_end_matches('.').chars().all(char::is_alphabetic);
    let is_sentence = words.windows(MIN_SENTENCE_WORDS).any(|run| run.iter().all(is_plain));
    let has_module = match word {
        "export" => return rest.starts_with(" {") || rest.starts_with(" *"),
        "from" => rest.contains(" import"),
        "extern" => rest.starts_with(" crate "),
        "mod" | "with" => rest.ends_with(';'),
        "load" => rest.starts_with("(\""),
        "library" | "use_module" | "ensure_loaded" => true,
        "import" => !rest.starts_with('.'),
        _ => rest.is_empty() || rest.starts_with("(\"") || rest.starts_with(' ') && !rest.contains(['=', '(']),
    };
    IMPORT_WORDS.contains(&word) && has_module && !is_sentence
}

/// Each `svg` element, and each string of an SVG path's commands and numbers.
fn pictures(text: &str) -> Vec<Bytes> {
    let mut found = Vec::new();
    for (end, _) in text.match_indices("</svg>") {
        found.extend(text[..end].rfind("<svg").map(|start| start..end));
    }
    let is_path_character =
        |c: char| c.is_ascii_digit() || c.is_ascii_whitespace() || "MLHVCSQTAZmlhvcsqtazEe.,+-".contains(c);
    let mut start = 0;
    for run in text.split_inclusive(|c| !is_path_character(c)) {
        let is_mostly_numbers = 3 * run.matches(|c: char| c.is_ascii_digit()).count() > run.len();
        // A long path may have begun before this text does.
        let is_path =
            run.trim_start().starts_with(['M', 'm']) && run.contains(['.', ',']) || run.len() >= LONG_PATH_BYTES;
        if run.len() >= MIN_PATH_BYTES && is_mostly_numbers && is_path {
            found.push(start..start + run.len());
        }
        start += run.len();
    }
    found
}
