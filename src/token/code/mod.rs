//! Source code to tokens, each also with its *shape*: the token with any name or literal masked.

mod language;
mod lexer;
mod literal;

use std::ops::Range;

use rustc_hash::FxHashMap;

pub(crate) use language::{Choice, Language};
use lexer::{Kind, Lexeme};

use super::{Interner, Packed, Sink, Token, Tokens, WORD, packed_length, split_words};
use crate::hash::{mix, stable_hash};
use crate::util::ranges::{Span, index};

/// Starts each token of code, so that none equals a word of prose.
pub(crate) const MARK: &str = "\u{1}";
/// The shortest run of shapes that can start a passage.
pub(crate) const TILE_TOKENS: usize = 8;
/// So many literals in a row, each in the same surroundings, are a table.
const TABLE_ENTRIES: usize = 10;
/// The most tokens from one entry of a table to the next.
const LONGEST_ENTRY: usize = 40;
/// An import that goes on for longer has lost its closing bracket.
const LONGEST_IMPORT: usize = 300;

/// The tokens of the code in some `parts` of a text, and a hash of each three words of its comments.
pub(crate) fn tokenize(text: &str, parts: &[Span], language: &Language, interner: &Interner) -> (Tokens, Vec<u64>) {
    let (mut session, mut kinds, mut comments) = (interner.session(), Vec::new(), Phrases::default());
    let mut word = String::new();
    for part in parts {
        let source = &text[index(part)];
        let mut lexemes = lexer::lex(source, language);
        for comment in lexemes.extract_if(.., |lexeme| lexeme.kind == Kind::Comment) {
            split_words(&source[comment.bytes], &mut comments);
        }
        let mut at = 0;
        while let Some(lexeme) = lexemes.get(at) {
            let import = import_length(source, &lexemes, at, language);
            at += import.max(1);
            let written = &source[lexeme.bytes.clone()];
            // Braces and optional semicolons come and go with formatting.
            if import > 0 || matches!(written, "{" | "}") || written == ";" && !language.needs_semicolons {
                continue;
            }
            word.clear();
            word.push_str(MARK);
            word.extend(written.chars().filter(|c| !matches!(c, '\0' | '\r' | '\n')));
            if language.ignores_case && lexeme.kind != Kind::Literal {
                word.make_ascii_lowercase();
            }
            let start = part.start as usize + lexeme.bytes.start;
            session.word(&word, WORD, start..start + written.floor_char_boundary(u16::MAX.into()));
            kinds.push(lexeme.kind);
        }
    }
    let mut tokens = session.finish();
    tokens.shapes = shapes(&tokens.ids, &kinds);
    (tokens, comments.hashes)
}

/// How many lexemes from `at` are an import.
fn import_length(source: &str, lexemes: &[Lexeme], at: usize, language: &Language) -> usize {
    let written = |at: usize| lexemes.get(at).map_or("", |lexeme| &source[lexeme.bytes.clone()]);
    if !lexemes[at].starts_line && written(at.wrapping_sub(1)) != ";" {
        return 0;
    }
    let is_opening = |import: &str| {
        import.strip_prefix('#').map_or(import == written(at), |word| written(at) == "#" && word == written(at + 1))
    };
    if !language.imports.iter().copied().any(is_opening)
        || matches!(written(at + 1), "=" | ".")
        || written(at) == "using" && (written(at + 1) == "(" || written(at + 3) == "=")
    {
        return 0;
    }
    let mut depth = 0;
    let is_last = |&last: &usize| {
        depth += i32::from(matches!(written(last), "(" | "{")) - i32::from(matches!(written(last), ")" | "}"));
        written(last) == ";" || depth <= 0 && lexemes.get(last + 1).is_none_or(|next| next.starts_line)
    };
    (at..at + LONGEST_IMPORT).find(is_last).map_or(0, |last| last + 1 - at)
}

/// A table's literals stay unmasked, or any two tables would match.
fn shapes(tokens: &[Token], kinds: &[Kind]) -> Vec<Token> {
    let mask = |(&token, kind): (&Token, &Kind)| match kind {
        Kind::Name => Token::NAME,
        Kind::Literal => Token::LITERAL,
        _ => token,
    };
    let masked: Vec<Token> = tokens.iter().zip(kinds).map(mask).collect();
    let mut shapes = masked.clone();
    let mut rows: FxHashMap<&[Token], Vec<usize>> = FxHashMap::default();
    for (at, surroundings) in (1..).zip(masked.windows(3)).filter(|(_, surroundings)| surroundings[1] == Token::LITERAL)
    {
        rows.entry(surroundings).or_default().push(at);
    }
    let is_adjacent = |&a: &usize, &b: &usize| b - a <= LONGEST_ENTRY;
    // Any program has many `= 0;`, but only a table has them at even steps or amid other literals.
    let is_table = |row: &[usize]| {
        let (literals, span) = (
            masked[row[0]..row[row.len() - 1]].iter().filter(|&&shape| shape == Token::LITERAL).count(),
            row[row.len() - 1] - row[0],
        );
        let even_steps = row.windows(3).filter(|three| three[1] - three[0] == three[2] - three[1]).count();
        literals * 4 >= span || even_steps * 4 >= row.len() * 3
    };
    for row in rows
        .values()
        .flat_map(|row| row.chunk_by(is_adjacent))
        .filter(|row| row.len() >= TABLE_ENTRIES && is_table(row))
    {
        row.iter().for_each(|&at| shapes[at] = tokens[at]);
    }
    shapes
}

#[derive(Default)]
struct Phrases {
    last_words: [u64; 2],
    hashes: Vec<u64>,
}

impl Phrases {
    fn add(&mut self, word: u64) {
        let [first, second] = self.last_words;
        self.hashes.extend((first != 0).then(|| mix(mix(mix(first) ^ second) ^ word)));
        self.last_words = [second, word];
    }
}

impl Sink for Phrases {
    fn packed(&mut self, word: Packed, _: u32, _: Range<usize>) {
        self.add(stable_hash(&word.to_le_bytes()[..packed_length(word)]));
    }

    fn word(&mut self, word: &str, _: u32, _: Range<usize>) {
        self.add(stable_hash(word.as_bytes()));
    }
}
