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
/// Only lines with [code syntax](has_code_syntax) count, because "public", "new" and ");" are also English.
const MIN_MARKERS: usize = 3;
/// Code seldom has this many words in a row with no operator or bracket between them.
const MIN_CLAUSE_WORDS: usize = 4;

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

/// Which rules find the listings.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ListingRules {
    Current,
    /// The rules of the releases that stored their guess in an archive. They also take a list in prose for code.
    Archived,
}

fn classify(line: &str, rules: ListingRules) -> LineKind {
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
    } else if is_sentence || rules == ListingRules::Current && code.ends_with(';') && is_clause(code) {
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

/// Whether a line is a run of plain words, like an item of a list or a clause of a contract.
fn is_clause(line: &str) -> bool {
    let is_plain = |word: &str| word.trim_end_matches([',', ';', ':']).chars().all(char::is_alphabetic);
    let words: Vec<&str> = line.split_whitespace().collect();
    // A line with a quotation mark may be part of a string.
    !line.contains(['"', '=', '”'])
        && words.windows(MIN_CLAUSE_WORDS).any(|run| run.iter().all(|word| is_plain(word)))
        && !has_code_syntax(line)
}

/// Whether a line has something that prose lacks. A semicolon, brackets and `=` are not enough.
fn has_code_syntax(line: &str) -> bool {
    const SIGNS: &[&str] = &[
        "{", "}", "()", "[]", "::", "<<", ">>", "==", "!=", "+=", "++;", "++)", "&&", " <- ", "%>%", ".*", "#include",
        "self.",
    ];
    // A listing may have line numbers.
    let line = line.trim().trim_start_matches(|c: char| c.is_ascii_digit()).trim_start();
    let words: Vec<&str> = line.split_whitespace().collect();
    let is_keyword_line = matches!(
        words[..],
        ["end" | "else:" | "try:"]
            | ["import" | "using", _]
            | ["import", _, "as", _]
            | ["from", _, "import", ..]
            | ["using", "namespace", _]
            | ["if" | "elif" | "elseif" | "for" | "while" | "return", .., "None" | "None:"]
    );
    is_keyword_line
        || SIGNS.iter().any(|sign| line.contains(sign))
        || has_call_or_index(line)
        || is_declaration(&words)
        || is_sql(line)
}

/// Whether a name is followed directly by a bracket, as in `max(a, b)` or `row[i]`. Prose comes close with "tenant(s)",
/// "section 5A(2)", "f(x)" and a citation such as "shown[3]".
fn has_call_or_index(line: &str) -> bool {
    line.match_indices(['(', '[']).any(|(at, _)| {
        let (before, after) = line.split_at(at);
        let name = &before[before.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '_').len()..];
        let is_name = name.starts_with(|c: char| !c.is_ascii_digit());
        match after.strip_prefix('[') {
            Some(index) => is_name && index.starts_with(|c: char| c.is_ascii_lowercase()),
            None => is_name && name.len() > 1 && !is_plural_ending(before, after),
        }
    })
}

/// Whether the bracket that starts `after` makes a word plural. `print(s)` and `list.add(s)` are calls.
fn is_plural_ending(before: &str, after: &str) -> bool {
    let follows_word = before.rsplit_once(' ').is_some_and(|(earlier, word)| {
        earlier.ends_with(|c: char| c.is_alphabetic() || c == ')') && word.chars().all(char::is_alphabetic)
    });
    follows_word && ["(s)", "(es)", "(ies)", "(ren)"].iter().any(|ending| after.starts_with(ending))
}

/// Whether these words declare a variable, as `private static int count;` and `const total = 0;` do.
fn is_declaration(words: &[&str]) -> bool {
    const MODIFIERS: &[&str] = &["public", "private", "protected", "static", "final", "readonly", "const", "unsigned"];
    const TYPES: &[&str] =
        &["int", "long", "short", "float", "double", "char", "bool", "boolean", "void", "string", "struct"];
    let modifiers = words.iter().take_while(|word| MODIFIERS.contains(word)).count();
    let is_type = |word: &str| TYPES.contains(&word) || word == "String";
    let is_class = |word: &str| word.starts_with(char::is_uppercase) && (modifiers > 0 || word.contains('<'));
    match words[modifiers..] {
        [_, "=", ..] => modifiers > 0,
        [kind, _, "=", ..] => is_type(kind) || is_class(kind) || matches!(kind, "let" | "var" | "auto"),
        [kind, name, ..] => (is_type(kind) || is_class(kind)) && (name.ends_with([';', ',']) || name.contains('=')),
        _ => false,
    }
}

/// Whether a line has an SQL phrase, and none of the articles that would make it an English sentence.
fn is_sql(line: &str) -> bool {
    const STARTS: &[&str] = &["select ", "create table", "group by", "order by", "insert into"];
    const PHRASES: &[&str] = &["SELECT ", "FROM ", "WHERE ", "JOIN ", "primary key", "foreign key", "not null"];
    let lower = line.to_ascii_lowercase();
    let has_phrase = STARTS.iter().any(|start| lower.starts_with(start))
        || PHRASES.iter().any(|phrase| line.contains(phrase) || lower.contains(phrase));
    has_phrase && !lower.contains(" the ") && !lower.starts_with("select a ")
}

/// Finds the code listings in a document. Returns the name of their language and their byte ranges.
pub(super) fn find(path: &str, text: &str, rules: ListingRules) -> Option<(String, Vec<Span>)> {
    if !DOCUMENT_EXTENSIONS.contains(&&*extension(path)) {
        return None;
    }
    let text_of = |listing: &Span| &text[listing.start as usize..listing.end as usize];
    let mut listings = listings(text, rules);
    listings.retain(|listing| has_markers(text_of(listing), rules));
    let language = likeliest_language(&listings.iter().map(text_of).collect::<Vec<_>>())?;
    Some((language.to_string(), listings))
}

/// The name of the language whose markers are commonest in these programs.
pub(crate) fn likeliest_language(programs: &[&str]) -> Option<&'static str> {
    let count = |marker: &&str| programs.iter().map(|program| program.matches(marker).count()).sum::<usize>();
    let counts = MARKERS.iter().rev().map(|(language, markers)| (*language, markers.iter().map(count).sum::<usize>()));
    counts.max_by_key(|&(_, count)| count).filter(|&(_, count)| count > 0).map(|(language, _)| language)
}

/// Whether the lines of a listing that have code syntax contain enough markers of some language.
fn has_markers(listing: &str, rules: ListingRules) -> bool {
    let code_lines =
        listing.split(['\n', '\r']).filter(|line| rules == ListingRules::Archived || has_code_syntax(line));
    let code: String = code_lines.flat_map(|line| [line, "\n"]).collect();
    let count = |markers: &[&str]| markers.iter().map(|marker| code.matches(marker).count()).sum::<usize>();
    MARKERS.iter().any(|(_, markers)| count(markers) >= MIN_MARKERS)
}

/// Finds the runs of lines that are mostly statements.
fn listings(text: &str, rules: ListingRules) -> Vec<Span> {
    /// A longer line is a whole paragraph, and not a wrapped comment.
    const MAX_COMMENT_BYTES: usize = 149;
    let mut found = Vec::new();
    let mut listing = 0..0;
    // The current listing's statements, the prose lines between them, and the prose lines since the last one.
    let (mut statements, mut inner_prose, mut trailing_prose) = (0, 0, 0);
    // The final `None` closes the last listing.
    for line in lines::spans(text).map(Some).chain([None]) {
        match line.map(|line| (classify(text[line.clone()].trim(), rules), line)) {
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
    let statements = || lines().filter(|line| is_statement(line) && !is_clause(line));
    has_call && 2 * statements().count() > lines().count().max(4) && lines().any(has_code_syntax)
}
