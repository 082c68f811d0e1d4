//! Programs that were pasted into a document, or saved as text.

use crate::input::extension;
use crate::util::lines;
use crate::util::ranges::Span;

const DOCUMENT_EXTENSIONS: &[&str] = &["docx", "doc", "odt", "fodt", "rtf", "pdf", "pptx", "eml"];
/// A shorter listing is an example, and part of the prose around it.
const MIN_STATEMENTS: usize = 5;
/// This many lines of prose in a row end a listing. A single one may be a wrapped comment.
const ENDING_PROSE_LINES: usize = 2;
/// How many of one language's markers a listing must contain. Formulas have brackets and `=` too, but no markers.
const MIN_MARKERS: usize = 3;

/// Strings that are typical of each language. In a tie, the earlier language wins.
const MARKERS: &[(&str, &[&str])] = &[
    ("python", &["def ", "elif ", " in range(", "self.", "print(", "import ", "):", "]:", "else:", "None", "len("]),
    ("java", &["public ", "private ", "System.", "String ", "new ", "int ", ");", "import java", "void "]),
    ("c", &["#include", "printf(", "scanf(", "int ", "void ", "char ", "struct ", ");", "malloc(", ".h>"]),
    ("cpp", &["#include", "cout", "cin ", "std::", "vector<", "int ", "void ", ");", "namespace std"]),
    ("csharp", &["public ", "private ", "Console.", "string ", "new ", "int ", ");", "using System", "void "]),
    ("javascript", &["function ", "const ", "let ", "=> ", "===", "console.", "document.", ");"]),
    ("r", &[" <- ", "library(", "%>%", "function(", "data.frame("]),
    ("matlab", &["end\n", "disp(", "fprintf('", "zeros(", ".*", "plot(", "elseif "]),
    ("sql", &["SELECT ", "FROM ", "WHERE ", "JOIN ", "CREATE TABLE", "GROUP BY", "INSERT INTO", "PRIMARY KEY"]),
    // For SQL in lower case, only the phrases that are not also plain English.
    (
        "sql",
        &[
            "\nselect ", "create table", "\ngroup by", "\norder by", "insert into", "primary key", "varchar(",
            "not null", "foreign key",
        ],
    ),
];

#[derive(PartialEq)]
enum LineKind {
    Statement,
    Prose,
    /// A line that is blank, short or a comment, and so could belong to either.
    Neutral,
}

fn classify(line: &str) -> LineKind {
    const STARTS: &[&str] =
        &["import ", "#include", "#define", "return", "SELECT ", "FROM ", "WHERE ", "JOIN ", "GROUP BY", "ORDER BY"];
    let code = line.split(" #").next().unwrap_or_default().split("//").next().unwrap_or_default().trim();
    let plain_words = code.split(' ').filter(|word| word.trim_end_matches([',', '.']).chars().all(char::is_alphabetic));
    let is_sentence =
        plain_words.count() >= 8 && !code.contains(['"', '\'', '“', '=']) || code.ends_with(['.', '?', '!', '。']);
    let is_block = code.ends_with(':')
        && ["if ", "for ", "while ", "else", "elif ", "try", "except", "class ", "with "]
            .iter()
            .any(|start| code.starts_with(start));
    if code.starts_with(['#', '*', '%']) && !code.starts_with("#include") || code.starts_with("/*") {
        LineKind::Neutral
    } else if is_sentence {
        LineKind::Prose
    } else if is_statement(code)
        || is_block
        || code.ends_with([';', '{', '}'])
        || code.contains(" <- ")
        || STARTS.iter().any(|start| code.starts_with(start))
    {
        LineKind::Statement
    } else if code.len() > 30 {
        LineKind::Prose
    } else {
        LineKind::Neutral
    }
}

fn is_statement(line: &str) -> bool {
    line.ends_with([';', '{', '}', ':', ')', ']', ','])
        && line.contains(['(', '=', '[', '_', ':'])
        && !line.contains(". ")
        || line.contains(" = ")
}

/// Finds the code listings in a document. Returns the name of their language and their byte ranges.
pub(super) fn find(path: &str, text: &str) -> Option<(String, Vec<Span>)> {
    if !DOCUMENT_EXTENSIONS.contains(&&*extension(path)) {
        return None;
    }
    let count_in = |listing: &Span, markers: &[&str]| -> usize {
        markers.iter().map(|marker| text[listing.start as usize..listing.end as usize].matches(marker).count()).sum()
    };
    let mut listings = listings(text);
    listings.retain(|listing| MARKERS.iter().any(|(_, markers)| count_in(listing, markers) >= MIN_MARKERS));
    let count_in_all = |markers: &[&str]| listings.iter().map(|listing| count_in(listing, markers)).sum::<usize>();
    let (language, _) = MARKERS.iter().rev().max_by_key(|(_, markers)| count_in_all(markers))?;
    (!listings.is_empty()).then(|| (language.to_string(), listings))
}

/// Finds the runs of lines that are mostly statements.
fn listings(text: &str) -> Vec<Span> {
    /// A longer line is a whole paragraph, and not a wrapped comment.
    const MAX_COMMENT_BYTES: usize = 149;
    let mut found = Vec::new();
    let mut listing = 0..0;
    // The current listing's statements, the prose lines between them, and the prose lines since the last one.
    let (mut statements, mut inner_prose, mut trailing_prose) = (0, 0, 0);
    // The final `None` closes the last listing.
    for line in lines::spans(text).map(Some).chain([None]) {
        match line.map(|line| (classify(text[line.clone()].trim()), line)) {
            Some((LineKind::Statement, line)) => {
                if statements == 0 {
                    listing.start = line.start as u32;
                }
                listing.end = line.end as u32;
                statements += 1;
                inner_prose += trailing_prose;
                trailing_prose = 0;
            }
            Some((LineKind::Neutral, _)) => {}
            Some((LineKind::Prose, line))
                if statements > 0 && trailing_prose + 1 < ENDING_PROSE_LINES && line.len() <= MAX_COMMENT_BYTES =>
            {
                trailing_prose += 1
            }
            _ => {
                if statements >= MIN_STATEMENTS && statements > 3 * inner_prose {
                    found.push(listing.clone());
                }
                (statements, inner_prose, trailing_prose) = (0, 0, 0);
            }
        }
    }
    found
}

/// Whether a whole text is a program: it has a function call, and most of its first lines are statements.
pub(crate) fn looks_like_code(text: &str) -> bool {
    let lines = || {
        text.split(['\n', '\r'])
            .map(str::trim)
            .filter(|line| line.len() > 2 && !line.starts_with(['/', '*', '#']))
            .take(200)
    };
    let has_call =
        lines().any(|line| line.as_bytes().windows(2).any(|two| two[0].is_ascii_alphabetic() && two[1] == b'('));
    has_call && 2 * lines().filter(|line| is_statement(line)).count() > lines().count().max(4)
}
