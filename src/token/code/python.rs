//! Removes what can be added to Python code without changing what it does.

use super::lexer::LexemeKind;
use super::word::{CodeWord, text_at};

/// A longer annotation is assumed to be unterminated.
const MAX_ANNOTATION_WORDS: usize = 60;

/// Removes type annotations, `pass`, and strings that are a statement by themselves.
pub(super) fn without_no_ops<'a>(words: &[CodeWord<'a>]) -> Vec<CodeWord<'a>> {
    let (mut kept, mut at) = (Vec::with_capacity(words.len()), 0);
    let (mut depth, mut statement) = (0, 0);
    while let Some(word) = words.get(at) {
        if word.starts_line && depth == 0 || word.text == "def" {
            (depth, statement) = (0, at);
        }
        let skipped = no_op_length(&words[statement..], at - statement, depth);
        if skipped == 0 {
            depth = (depth + word.nesting()).max(0);
            kept.push(word.clone());
        }
        at += skipped.max(1);
    }
    kept
}

/// How many words of a statement, from `at` on, have no effect. `depth` is the number of brackets that are open there.
fn no_op_length(statement: &[CodeWord], at: usize, depth: i32) -> usize {
    let (word, is_definition) = (&statement[at], statement[0].text == "def");
    let stands_alone = at == 0 && statement.get(1).is_none_or(|next| next.starts_line);
    let follows_parameter = matches!(text_at(statement, at.wrapping_sub(2)), "(" | "," | "*");
    let follows_target = at == 1 && statement[0].kind == LexemeKind::Name || at == 3 && statement[1].text == ".";
    let ends: &[&str] = match word.text {
        "pass" => return 1,
        _ if word.kind == LexemeKind::Literal => return usize::from(stands_alone && word.text.ends_with(['"', '\''])),
        ":" if is_definition && depth == 1 && follows_parameter => &[",", "=", ")"],
        "->" if is_definition && depth == 0 => &[":"],
        ":" if depth == 0 && follows_target => &["="],
        _ => return 0,
    };
    length_before(&statement[at..], ends).unwrap_or(0)
}

/// How many words come before one of `ends` that is outside their brackets and on their line.
fn length_before(words: &[CodeWord], ends: &[&str]) -> Option<usize> {
    let mut depth = 0;
    for (at, word) in words.iter().enumerate().take(MAX_ANNOTATION_WORDS).skip(1) {
        match depth {
            0 if ends.contains(&word.text) => return Some(at),
            0 if word.starts_line => return None,
            _ => depth += word.nesting(),
        }
    }
    None
}
