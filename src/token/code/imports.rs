//! Removes imports, which independent programs share without copying.

use super::language::Language;
use super::lexer::LexemeKind;
use super::word::{CodeWord, text_at};

/// A longer import is assumed to be missing its closing bracket.
const MAX_IMPORT_WORDS: usize = 300;

/// Returns the words that are not part of an import.
pub(super) fn remove<'a>(words: &[CodeWord<'a>], language: &Language) -> Vec<CodeWord<'a>> {
    let (mut kept, mut at) = (Vec::with_capacity(words.len()), 0);
    while at < words.len() {
        let import_length = length(words, at, language);
        if import_length == 0 {
            kept.push(words[at].clone());
        }
        at += import_length.max(1);
    }
    kept
}

/// How many lexemes from `at` are an import.
fn length(lexemes: &[CodeWord], at: usize, language: &Language) -> usize {
    if !lexemes[at].starts_line && text_at(lexemes, at.wrapping_sub(1)) != ";" {
        return 0;
    }
    match declaration_length(lexemes, at, language) {
        0 => modified_length(lexemes, at, language).or_else(|| loading_length(&lexemes[at..])).unwrap_or(0),
        length => length,
    }
}

/// The length of an import with a visibility modifier, as in `pub use` and `global using`.
fn modified_length(lexemes: &[CodeWord], at: usize, language: &Language) -> Option<usize> {
    let modifier = match (lexemes[at].text, text_at(lexemes, at + 1)) {
        ("pub", "(") => 4,
        ("@", "testable") => 2,
        ("pub" | "global", _) => 1,
        _ => return None,
    };
    let length = declaration_length(lexemes, at + modifier, language);
    (length > 0).then_some(modifier + length)
}

/// The length of an import that starts with one of the language's import keywords, or 0.
fn declaration_length(lexemes: &[CodeWord], at: usize, language: &Language) -> usize {
    let written = |at: usize| text_at(lexemes, at);
    let is_opening = |import: &str| {
        let is_marked = |word| written(at) == &import[..1] && word == written(at + 1);
        import.strip_prefix(['#', '@']).map_or(import == written(at), is_marked)
    };
    if !language.imports.iter().copied().any(is_opening)
        || matches!(written(at + 1), "=" | ".")
        || written(at) == "using"
            && (written(at + 1) == "(" || written(at + 3) == "=" || language.has_macros && written(at + 2) == "=")
    {
        return 0;
    }
    let mut depth = 0;
    let is_last = |&last: &usize| {
        depth += i32::from(matches!(written(last), "(" | "{")) - i32::from(matches!(written(last), ")" | "}"));
        let ends_line = lexemes.get(last + 1).is_none_or(|next| next.starts_line);
        written(last) == ";" || depth <= 0 && ends_line && language.name() != "pascal"
    };
    (at..at + MAX_IMPORT_WORDS).find(is_last).map_or(0, |last| last + 1 - at)
}

/// The length of a statement that only binds a module, as `const fs = require('fs')` and `export * from './a'` do.
fn loading_length(lexemes: &[CodeWord]) -> Option<usize> {
    let written = |at: usize| text_at(lexemes, at);
    let is = |kind: LexemeKind, at: usize| lexemes.get(at).is_some_and(|lexeme| lexeme.kind == kind);
    let ends_line = |end: usize| lexemes.get(end).is_none_or(|next| next.starts_line);
    let mut end = after_loader(lexemes)?;
    if is(LexemeKind::Literal, end) {
        end += 1;
    } else if written(end) != "(" || !is(LexemeKind::Literal, end + 1) {
        return None;
    }
    loop {
        match written(end) {
            "(" if is(LexemeKind::Literal, end + 1) && written(end + 2) == ")" => end += 3,
            "." if is(LexemeKind::Name, end + 1) || written(end + 1) == "default" => end += 2,
            ";" => return Some(end + 1),
            "," => return ends_line(end + 1).then_some(end + 1),
            _ => return ends_line(end).then_some(end),
        }
    }
}

/// The position after the word that loads a module, if only the names to bind come before it.
fn after_loader(lexemes: &[CodeWord]) -> Option<usize> {
    let mut depth = 0;
    for (at, lexeme) in lexemes.iter().enumerate().take(MAX_IMPORT_WORDS) {
        if at > 0 && depth == 0 && lexeme.starts_line {
            return None;
        }
        match lexeme.text {
            "require" | "import" | "@import" if depth == 0 => return Some(at + 1),
            "from" if depth == 0 && lexemes[0].text == "export" => return Some(at + 1),
            "{" | "[" => depth += 1,
            "}" | "]" if depth > 0 => depth -= 1,
            "const" | "let" | "var" | "local" | "pub" | "export" | "default" | "type" | "as" | "await" => {}
            "=" | "," | ":" | "." | "*" | "@" => {}
            _ if lexeme.kind == LexemeKind::Name => {}
            _ => return None,
        }
    }
    None
}
