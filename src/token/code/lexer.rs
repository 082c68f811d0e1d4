//! Splits source code into lexemes. It accepts anything: what it cannot place, it steps over.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::Language;
use super::literal::{Found, is_name_byte, line_end};

const CONSTANTS: &str = "true false null nil nullptr undefined True False None TRUE FALSE NULL NA";
const OPERATORS: [&[u8; 2]; 20] = [
    b"==", b"!=", b"<=", b">=", b"&&", b"||", b"++", b"--", b"+=", b"-=", b"*=", b"/=", b"%=", b"&=", b"|=", b"^=",
    b"->", b"=>", b"::", b":=",
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Name,
    Literal,
    /// A keyword or an operator.
    Fixed,
    Comment,
}

pub(super) struct Lexeme {
    pub kind: Kind,
    pub bytes: Range<usize>,
    pub starts_line: bool,
}

pub(super) fn lex(source: &str, language: &Language) -> Vec<Lexeme> {
    let text = source.as_bytes();
    let keywords: FxHashSet<&str> = language.keywords.split(' ').collect();
    let constants: FxHashSet<&str> = CONSTANTS.split(' ').collect();
    let mut may_open = [false; 256];
    language
        .comments
        .iter()
        .chain(language.literals)
        .flat_map(|form| form.first_bytes())
        .for_each(|&byte| may_open[usize::from(byte)] = true);

    let mut lexemes = Vec::with_capacity(text.len() / 4);
    let (mut at, mut starts_line, mut after_value, mut heredoc_end) = (0, true, false, 0);
    // Each unclosed opening costs a search to the end, so after a few they get their line alone.
    let mut unclosed = 0;
    while let Some(&byte) = text.get(at) {
        if byte <= b' ' || byte == 0x7F {
            starts_line |= matches!(byte, b'\n' | b'\r');
            at = if starts_line { heredoc_end.max(at + 1) } else { at + 1 };
            continue;
        }
        let in_reach = || if unclosed < 32 { text } else { &text[..line_end(&text[..text.len().min(at + 4096)], at)] };
        let forms = [(Kind::Comment, language.comments), (Kind::Literal, language.literals)]
            .into_iter()
            .filter(|_| may_open[usize::from(byte)]);
        let mut forms = forms
            .flat_map(|(kind, forms)| forms.iter().map(move |form| (kind, form)))
            .filter(|(_, form)| form.first_bytes().contains(&byte));
        let (kind, end) = match forms
            .find_map(|(kind, form)| Some((kind, form.find(in_reach(), at, after_value, language.literals, 0)?)))
        {
            Some((kind, Found::Closed(end))) => (kind, end),
            Some((kind, Found::Heredoc(opened, end))) => {
                heredoc_end = heredoc_end.max(end);
                (kind, opened)
            }
            Some((kind, Found::Unclosed)) => {
                unclosed += 1;
                (kind, line_end(text, at))
            }
            None if byte.is_ascii_digit() => (Kind::Literal, at + number_length(&text[at..])),
            None => {
                let is_part = |c: char| c.is_alphanumeric() || matches!(c, '_' | '$' | '\u{300}'..='\u{36F}');
                let word = &source[at..source.len() - source[at..].trim_start_matches(is_part).len()];
                if word.is_empty() && !byte.is_ascii() {
                    at = source.ceil_char_boundary(at + 1);
                    continue;
                }
                let is_in = |words: &FxHashSet<&str>| {
                    words.contains(word) || language.ignores_case && words.contains(word.to_ascii_lowercase().as_str())
                };
                match word.len() {
                    0 => (
                        Kind::Fixed,
                        at + 1 + usize::from(text[at..].first_chunk().is_some_and(|pair| OPERATORS.contains(&pair))),
                    ),
                    length if is_in(&keywords) => (Kind::Fixed, at + length),
                    length => (if is_in(&constants) { Kind::Literal } else { Kind::Name }, at + length),
                }
            }
        };
        let end = source.ceil_char_boundary(end);
        if kind != Kind::Comment {
            after_value =
                kind != Kind::Fixed || matches!(&source[at..end], ")" | "]" | "}" | "++" | "--" | "this" | "self");
        }
        // A triple-quoted string that stands by itself is documentation.
        let is_documentation = starts_line
            && (text[at..].starts_with(b"\"\"\"") || text[at..].starts_with(b"'''"))
            && !language.needs_semicolons;
        lexemes.push(Lexeme { kind: if is_documentation { Kind::Comment } else { kind }, bytes: at..end, starts_line });
        (at, starts_line) = (end, starts_line && kind == Kind::Comment);
    }
    lexemes
}

fn number_length(text: &[u8]) -> usize {
    let continues = |at: usize| match text[at - 1..] {
        [_, byte, ..] if is_name_byte(byte) => byte.is_ascii(),
        [_, b'.' | b'\'', next, ..] | [b'e' | b'E', b'+' | b'-', next, ..] => next.is_ascii_digit(),
        _ => false,
    };
    (1..text.len()).find(|&at| !continues(at)).unwrap_or(text.len())
}
