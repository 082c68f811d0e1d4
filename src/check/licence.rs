//! Recognises licence notices, which a repository repeats for good reason. In code they are comments, which never match.

use crate::collection::{Document, Kind};
use crate::input::student::name_words;
use crate::util::ranges::{Span, index};

const MAX_NOTICE_TOKENS: usize = 400;
/// A notice may have this many words in sentences that are about something else, such as the project's name.
const MAX_OTHER_WORDS: usize = 30;

/// A notice has at least one of these. A text about copyright seldom does.
const FORMULAS: &[&str] = &[
    "all rights reserved", "as is basis", "distributed under the", "general public license", "governed by a",
    "licensed to the", "licensed under", "permission is granted to", "permission is hereby granted",
    "permission to use copy", "provided as is", "redistribution and use", "redistributions of source code",
    "released under the", "spdx license identifier", "subject to the terms of the", "under the terms of the",
    "without any warranty", "without warranties", "without warranty",
];
/// Each of its sentences has a word that starts with one of these.
const TERMS: &[&str] = &[
    "copying", "copyright", "disclaim", "liab", "licenc", "licens", "merchantability", "notice", "permission",
    "redistribut", "reserved", "spdx", "warrant",
];

pub(super) fn is_notice(document: &Document, tokens: &Span) -> bool {
    if document.kind() != Kind::Prose || tokens.len() > MAX_NOTICE_TOKENS {
        return false;
    }
    let text = document.text[index(&document.tokens.bytes(tokens))].replace(['\n', '\r'], " ");
    let sentences: Vec<Vec<String>> = text.split(". ").map(name_words).collect();
    let is_legal = |words: &&Vec<String>| words.iter().any(|word| TERMS.iter().any(|term| word.starts_with(term)));
    let other_words: usize = sentences.iter().filter(|words| !is_legal(words)).map(Vec::len).sum();
    let all_words = sentences.concat().join(" ");
    other_words <= MAX_OTHER_WORDS.min(tokens.len() / 2) && FORMULAS.iter().any(|formula| all_words.contains(formula))
}
