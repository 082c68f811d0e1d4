//! Turns source code into tokens. Each also has a *shape*: the same token with any name or literal masked.

mod canonical;
mod comments;
mod ends;
mod imports;
mod jsx;
mod language;
mod layout;
mod lexer;
mod macros;
mod page;
mod python;
mod syntax;
mod word;

use std::ops::Range;

use rustc_hash::FxHashMap;

pub(crate) use comments::Comments;
pub(crate) use language::{Choice, Language};
use lexer::{Lexeme, LexemeKind, Lexer};
use word::CodeWord;

use super::script::is_invisible;
use super::{Interner, Sink, Token, Tokens, WORD};
use crate::util::ranges::{Span, index};

/// A prefix for each token of code, so that none equals a word of prose.
pub(crate) const MARK: &str = "\u{1}";
/// The shortest run of shapes that can start a passage.
pub(crate) const TILE_TOKENS: usize = 8;
/// This many consecutive literals, each between the same two tokens, can be a table of data.
const MIN_TABLE_ENTRIES: usize = 10;
/// The most tokens from one entry of a table to the next.
const MAX_ENTRY_TOKENS: usize = 40;

/// Rewriting takes about 100 bytes for each lexeme, so a file with more than this is rewritten in batches. No one writes
/// so long a program by hand. A macro is expanded only in its own batch.
const MAX_REWRITTEN_LEXEMES: usize = 1 << 20;

/// Some bytes of a text, and the language of the code in them.
pub(crate) type Part = (Span, &'static Language);

/// Tokenizes the code in some `parts` of a text, and collects its comments. Constructs that can be written in several
/// ways get one canonical form, so that `i += 1` has the tokens of `i++`.
pub(crate) fn tokenize(text: &str, parts: &[Part], interner: &Interner) -> (Tokens, Comments) {
    tokenize_with(text, parts, interner, |lexer, source| lexer.lex(source), normalise)
}

/// As [`tokenize`], for a repository's code. What is commented out there is not taken for a lexer's mistake.
pub(crate) fn tokenize_well_formed(text: &str, parts: &[Part], interner: &Interner) -> (Tokens, Comments) {
    tokenize_with(text, parts, interner, |lexer, source| lexer.lex_well_formed(source), normalise)
}

/// As [`tokenize`], but each token is left as it is written, and a string that is full of code stays a string.
pub(crate) fn tokenize_as_written(text: &str, language: &'static Language, interner: &Interner) -> Tokens {
    let whole = 0..text.len() as u32;
    let lex_once = |lexer: &Lexer, source: &str| lexer.lex_with(source, &[]);
    tokenize_with(text, &[(whole, language)], interner, lex_once, |words, language| imports::remove(&words, language)).0
}

fn normalise<'a>(mut words: Vec<CodeWord<'a>>, language: &Language) -> Vec<CodeWord<'a>> {
    layout::drop_line_numbers(&mut words);
    layout::join_continued_lines(&mut words);
    words = imports::remove(&words, language);
    if language.has_macros {
        words = macros::expand(words);
    }
    canonical::rewrite(words, language)
}

fn tokenize_with<'a>(
    text: &'a str,
    parts: &[Part],
    interner: &Interner,
    split: impl Fn(&Lexer, &str) -> Vec<Lexeme>,
    rewrite: impl Fn(Vec<CodeWord<'a>>, &Language) -> Vec<CodeWord<'a>>,
) -> (Tokens, Comments) {
    let (mut session, mut kinds, mut comments) = (interner.session(), Vec::new(), Comments::default());
    let mut spelling = String::new();
    for (part, language) in parts.iter().flat_map(|(part, language)| by_language(text, index(part), language)) {
        let lexemes = split(&Lexer::new(language), &text[part.clone()]);
        let words_of = |batch| rewrite(lex(text, part.start, batch, &mut comments), language);
        for word in lexemes.chunks(MAX_REWRITTEN_LEXEMES).flat_map(words_of) {
            // Braces and optional semicolons come and go with formatting.
            if matches!(word.text, "{" | "}") || word.text == ";" && !language.needs_semicolons {
                continue;
            }
            spelling.clear();
            spelling.push_str(MARK);
            let characters = word.text.chars().filter(|c| !matches!(c, '\0' | '\r' | '\n'));
            spelling.extend(characters.filter_map(normalise_character));
            if language.ignores_case && word.kind != LexemeKind::Literal {
                spelling.make_ascii_lowercase();
            }
            let length = text[word.bytes.clone()].floor_char_boundary(u16::MAX.into());
            session.word(&spelling, WORD, word.bytes.start..word.bytes.start + length);
            kinds.push(word.kind);
        }
    }
    let mut tokens = session.finish();
    tokens.shapes = shapes(&tokens.ids, &kinds);
    (tokens, comments)
}

/// Straightens curly quotes and drops invisible characters.
fn normalise_character(c: char) -> Option<char> {
    match c {
        '“' | '”' => Some('"'),
        '‘' | '’' => Some('\''),
        _ => (c.is_ascii() || !is_invisible(c)).then_some(c),
    }
}

/// Splits a web page into its markup, scripts and styles. A part in any other language is returned whole.
fn by_language(text: &str, part: Range<usize>, language: &'static Language) -> Vec<(Range<usize>, &'static Language)> {
    if language.name() != "html" {
        return vec![(part, language)];
    }
    let place = |(bytes, name): (Range<usize>, &str)| {
        (part.start + bytes.start..part.start + bytes.end, Language::named(name).unwrap_or(language))
    };
    page::parts(&text[part.clone()]).into_iter().map(place).collect()
}

/// The words for some lexemes of the part of a text that begins at byte `start`. Its comments are added to `comments`.
fn lex<'a>(text: &'a str, start: usize, lexemes: &[Lexeme], comments: &mut Comments) -> Vec<CodeWord<'a>> {
    let word = |&Lexeme { kind, ref bytes, starts_line }| {
        let bytes = start + bytes.start as usize..start + bytes.end as usize;
        CodeWord { text: &text[bytes.clone()], kind, bytes, starts_line }
    };
    let mut all: Vec<CodeWord> = lexemes.iter().map(word).collect();
    all.extract_if(.., |word| word.kind == LexemeKind::Comment).for_each(|comment| comments.add(text, comment.bytes));
    all
}

/// Masks names and literals. The literals in a table of data stay unmasked, or any two tables would match.
fn shapes(tokens: &[Token], kinds: &[LexemeKind]) -> Vec<Token> {
    let mask = |(&token, kind): (&Token, &LexemeKind)| match kind {
        LexemeKind::Name => Token::NAME,
        LexemeKind::Literal => Token::LITERAL,
        LexemeKind::IntegerType => Token::INTEGER_TYPE,
        _ => token,
    };
    let masked: Vec<Token> = tokens.iter().zip(kinds).map(mask).collect();
    let mut shapes = masked.clone();
    let mut by_context: FxHashMap<&[Token], Vec<usize>> = FxHashMap::default();
    for (at, context) in (1..).zip(masked.windows(3)).filter(|(_, context)| context[1] == Token::LITERAL) {
        by_context.entry(context).or_default().push(at);
    }
    let is_adjacent = |&a: &usize, &b: &usize| b - a <= MAX_ENTRY_TOKENS;
    // Any program repeats `= 0;`, but only a table has its entries at regular intervals or among many other literals.
    let is_table = |entries: &[usize]| {
        let (first, last) = (entries[0], entries[entries.len() - 1]);
        let literals = masked[first..last].iter().filter(|&&shape| shape == Token::LITERAL).count();
        let even_steps = entries.windows(3).filter(|three| three[1] - three[0] == three[2] - three[1]).count();
        literals * 4 >= last - first || even_steps * 4 >= entries.len() * 3
    };
    for entries in by_context
        .values()
        .flat_map(|entries| entries.chunk_by(is_adjacent))
        .filter(|entries| entries.len() >= MIN_TABLE_ENTRIES && is_table(entries))
    {
        entries.iter().for_each(|&at| shapes[at] = tokens[at]);
    }
    shapes
}
