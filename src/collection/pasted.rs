//! Programs that were pasted into a document, or saved as text.

use crate::input::extension;
use crate::util::lines;
use crate::util::ranges::Span;

const DOCUMENTS: &[&str] = &["docx", "doc", "odt", "fodt", "rtf", "pdf", "pptx", "eml"];
/// A shorter listing is an example, and part of the prose around it.
const FEWEST_STATEMENTS: usize = 5;
/// So many lines of prose end a listing. A single one may be a wrapped comment.
const PROSE_LINES: usize = 2;
/// How often a language's signs must occur. Formulas have brackets and `=` too, but none of these.
const FEWEST_SIGNS: usize = 3;

const SIGNS: &[(&str, &[&str])] = &[
    ("python", &["def ", "elif ", " in range(", "self.", "print(", "import ", "):", "]:", "else:", "None", "len("]),
    ("java", &["public ", "private ", "System.", "String ", "new ", "int ", ");", "import java", "void "]),
    ("c", &["#include", "printf(", "scanf(", "int ", "void ", "char ", "struct ", ");", "malloc(", ".h>"]),
    ("cpp", &["#include", "cout", "cin ", "std::", "vector<", "int ", "void ", ");", "namespace std"]),
    ("csharp", &["public ", "private ", "Console.", "string ", "new ", "int ", ");", "using System", "void "]),
    ("javascript", &["function ", "const ", "let ", "=> ", "===", "console.", "document.", ");"]),
    ("r", &[" <- ", "library(", "%>%", "function(", "data.frame("]),
    ("matlab", &["end\n", "disp(", "fprintf('", "zeros(", ".*", "plot(", "elseif "]),
    ("sql", &["SELECT ", "FROM ", "WHERE ", "JOIN ", "CREATE TABLE", "GROUP BY", "INSERT INTO", "PRIMARY KEY"]),
    // In lower case, only the signs that are no plain English.
    (
        "sql",
        &[
            "\nselect ", "create table", "\ngroup by", "\norder by", "insert into", "primary key", "varchar(",
            "not null", "foreign key",
        ],
    ),
];

#[derive(PartialEq)]
enum Line {
    Statement,
    Prose,
    /// Blank, short or a comment.
    Either,
}

fn classify(line: &str) -> Line {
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
        Line::Either
    } else if is_sentence {
        Line::Prose
    } else if is_statement(code)
        || is_block
        || code.ends_with([';', '{', '}'])
        || code.contains(" <- ")
        || STARTS.iter().any(|start| code.starts_with(start))
    {
        Line::Statement
    } else if code.len() > 30 {
        Line::Prose
    } else {
        Line::Either
    }
}

fn is_statement(line: &str) -> bool {
    line.ends_with([';', '{', '}', ':', ')', ']', ','])
        && line.contains(['(', '=', '[', '_', ':'])
        && !line.contains(". ")
        || line.contains(" = ")
}

/// The language and the bytes of the listings in a document, if it has any.
pub(super) fn find(path: &str, text: &str) -> Option<(String, Vec<Span>)> {
    if !DOCUMENTS.contains(&&*extension(path)) {
        return None;
    }
    let signs_in = |listing: &Span, signs: &[&str]| -> usize {
        signs.iter().map(|sign| text[listing.start as usize..listing.end as usize].matches(sign).count()).sum()
    };
    let mut listings = listings(text);
    listings.retain(|listing| SIGNS.iter().any(|(_, signs)| signs_in(listing, signs) >= FEWEST_SIGNS));
    let in_all = |signs: &[&str]| listings.iter().map(|listing| signs_in(listing, signs)).sum::<usize>();
    let (language, _) = SIGNS.iter().rev().max_by_key(|(_, signs)| in_all(signs))?;
    (!listings.is_empty()).then(|| (language.to_string(), listings))
}

/// Runs of lines that are mostly statements.
fn listings(text: &str) -> Vec<Span> {
    let (mut found, mut listing, mut statements, mut prose, mut latest_prose) = (Vec::new(), 0..0, 0, 0, 0);
    for line in lines::spans(text).map(Some).chain([None]) {
        match line.map(|line| (classify(text[line.clone()].trim()), line)) {
            Some((Line::Statement, line)) => {
                listing = if statements == 0 { line.start as u32 } else { listing.start }..line.end as u32;
                (statements, prose, latest_prose) = (statements + 1, prose + latest_prose, 0);
            }
            Some((Line::Either, _)) => {}
            // A whole paragraph is no comment.
            Some((Line::Prose, line)) if statements > 0 && latest_prose + 1 < PROSE_LINES && line.len() < 150 => {
                latest_prose += 1
            }
            _ => {
                found.extend((statements >= FEWEST_STATEMENTS && statements > 3 * prose).then(|| listing.clone()));
                (statements, prose, latest_prose) = (0, 0, 0);
            }
        }
    }
    found
}

/// Whether all of a text is a program.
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
