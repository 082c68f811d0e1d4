//! Finds characters whose only likely purpose is to break a match.

use super::script::is_invisible;
use crate::util::ranges::Span;

/// Cyrillic and Greek letters that look like Latin ones, and Latin letters that look like Cyrillic ones.
const CYRILLIC_HOMOGLYPHS: &str = "аеорсухіјѕԁԛԝһӏАВЕКМНОРСТХУІЈЅҮ";
const LATIN_HOMOGLYPHS: &str = "aeopcyxABEKMHOPCTX";
const GREEK_HOMOGLYPHS: &str = "οϲΑΒΕΖΗΙΚΜΝΟΡΤΥΧ";
/// These also end names such as TNFα, so they count only between two small Latin letters.
const GREEK_SYMBOLS: &str = "αινρυ";

#[derive(Default)]
pub(crate) struct Disguises {
    /// Words with letters of another alphabet that look like their own.
    pub look_alikes: Vec<Span>,
    /// Invisible characters inside words of a script that has no use for them.
    pub invisible: Vec<Span>,
}

pub(crate) fn find(text: &str) -> Disguises {
    let mut found = Disguises::default();
    let in_word = |c: char| c.is_alphabetic() || is_invisible(c);
    let mut at = 0;
    loop {
        at += encoding_rs::Encoding::ascii_valid_up_to(&text.as_bytes()[at..]);
        let Some(first) = text[at..].chars().next() else { return found };
        if !in_word(first) {
            at += first.len_utf8();
            continue;
        }
        let start = text[..at].trim_end_matches(|c: char| c.is_ascii_alphabetic()).len();
        at = text.len() - text[at..].trim_start_matches(in_word).len();
        let word = &text[start..at];
        if mixes_alphabets(word) {
            found.look_alikes.push(start as u32..at as u32);
        }
        found
            .invisible
            .extend(needless_invisibles(word).map(|span| span.start + start as u32..span.end + start as u32));
    }
}

fn mixes_alphabets(word: &str) -> bool {
    let is_foreign = |c: &char| matches!(c, '\u{370}'..='\u{52F}');
    if !word.bytes().any(|byte| byte.is_ascii()) || !word.chars().any(|c| is_foreign(&c)) {
        return false;
    }
    let letters: Vec<char> = word.chars().filter(|&c| !is_invisible(c)).collect();
    let is_small_latin = |at: usize| letters.get(at).is_some_and(char::is_ascii_lowercase);
    let passes_for_latin = |(at, &c): (usize, &char)| {
        CYRILLIC_HOMOGLYPHS.contains(c)
            || GREEK_HOMOGLYPHS.contains(c)
            || GREEK_SYMBOLS.contains(c) && is_small_latin(at.wrapping_sub(1)) && is_small_latin(at + 1)
    };
    let is_cyrillic = letters.iter().any(|c| matches!(c, '\u{400}'..='\u{52F}'));
    letters.iter().enumerate().filter(|(_, c)| is_foreign(c)).all(passes_for_latin)
        || is_cyrillic && letters.iter().filter(|c| c.is_ascii()).all(|&c| LATIN_HOMOGLYPHS.contains(c))
}

/// The invisible characters inside a word of a script with capitals. Persian, Indic scripts and emoji need joiners, and
/// Thai separates words with zero-width spaces, but scripts with capitals need neither.
///
/// Soft hyphens are normal anywhere. Characters at the edge of a word are ignored too: editors put zero-width spaces
/// beside real ones, and there they break no match.
fn needless_invisibles(word: &str) -> impl Iterator<Item = Span> + '_ {
    let has_case = |c: char| (c.is_lowercase() || c.is_uppercase()) && !matches!(c, 'ℹ' | 'Ⓜ' | '🅰'..='🆉');
    let applies = word.chars().any(is_invisible)
        && word.chars().any(has_case)
        && word.chars().all(|c| has_case(c) || is_invisible(c));
    let inside = word.len() - word.trim_start_matches(is_invisible).len()..word.trim_end_matches(is_invisible).len();
    (if applies { word } else { "" })
        .char_indices()
        .filter(move |&(at, c)| is_invisible(c) && c != '\u{AD}' && inside.contains(&at))
        .map(|(at, c)| at as u32..(at + c.len_utf8()) as u32)
}
