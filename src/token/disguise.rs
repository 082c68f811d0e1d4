//! Finds characters whose only likely purpose is to break a match.

use super::script::is_invisible;
use crate::util::ranges::{Span, index};

/// Cyrillic and Greek letters that look like Latin ones, and Latin letters that look like Cyrillic ones.
const CYRILLIC_HOMOGLYPHS: &str = "аеорсухіјѕԁԛԝһӏАВЕКМНОРСТХУІЈЅҮ";
const LATIN_HOMOGLYPHS: &str = "aeopcyxABEKMHOPCTX";
const GREEK_HOMOGLYPHS: &str = "οϲΑΒΕΖΗΙΚΜΝΟΡΤΥΧ";
/// These also end names such as TNFα, so they count only between two small Latin letters.
const GREEK_SYMBOLS: &str = "αινρυ";
/// The Latin C and the Cyrillic С share a key, so someone who switches layouts late starts a word with the wrong one.
/// Up to this many such words are taken for typing slips, unless other words are disguised too.
const MAX_TYPING_SLIPS: usize = 3;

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
        let Some(first) = text[at..].chars().next() else { break };
        if !in_word(first) {
            at += first.len_utf8();
            continue;
        }
        let start = text[..at].trim_end_matches(|c: char| c.is_ascii_alphabetic()).len();
        at = text.len() - text[at..].trim_start_matches(in_word).len();
        let word = &text[start..at];
        if mixes_alphabets(word) && is_disguised(&text[..start], word, &text[at..]) {
            found.look_alikes.push(start as u32..at as u32);
        }
        found
            .invisible
            .extend(needless_invisibles(word).map(|span| span.start + start as u32..span.end + start as u32));
    }
    let is_slip = |word: &Span| is_typing_slip(&text[index(word)]);
    if found.look_alikes.len() <= MAX_TYPING_SLIPS && found.look_alikes.iter().all(is_slip) {
        found.look_alikes.clear();
    }
    found
}

/// Whether a word still mixes alphabets without the letters that belong to the code around it.
fn is_disguised(before: &str, mut word: &str, after: &str) -> bool {
    // In `[a-zA-Zа-я]`, the "word" `Zа` is the end of one range and the start of the next.
    let mut earlier = before.chars().rev();
    if let (Some('-'), Some(low), Some(high)) = (earlier.next(), earlier.next(), word.chars().next())
        && is_letter_range(low, high)
    {
        word = &word[high.len_utf8()..];
    }
    let mut later = after.chars();
    if let (Some(low), Some('-'), Some(high)) = (word.chars().next_back(), later.next(), later.next())
        && is_letter_range(low, high)
    {
        word = &word[..word.len() - low.len_utf8()];
    }
    if opens_escape(before) {
        word = word.trim_start_matches(|c: char| c.is_ascii());
    }
    mixes_alphabets(word) && !is_usual_mixture(word)
}

/// Whether `low-high` runs from the first letter of an alphabet to a later one.
fn is_letter_range(low: char, high: char) -> bool {
    match low {
        'a' | 'A' => high.is_ascii_alphabetic() && high > low,
        'а' | 'А' => (low..='ӿ').contains(&high),
        'α' | 'Α' => (low..='ώ').contains(&high),
        _ => false,
    }
}

/// Whether the Latin letters after this text finish an escape or a placeholder: `\n`, `\u00a0`, `%5.2f`, `$x`, or a
/// terminal's colour code such as `[1;31m`.
fn opens_escape(before: &str) -> bool {
    let without_width = before.trim_end_matches(|c: char| c.is_ascii_digit() || ".,;-+#*".contains(c));
    let without_hex = before.trim_end_matches(|c: char| c.is_ascii_hexdigit());
    without_width.ends_with(['\\', '%', '$'])
        || without_width.ends_with('[') && without_width.len() < before.len()
        || without_hex.ends_with("\\x")
        || without_hex.ends_with("\\u")
}

/// Whether a word mixes alphabets as honest writers of Cyrillic do: a Roman numeral typed with Х, a size such as `NхM`,
/// or a Latin abbreviation with an ending, such as `XXв` or `PHPшный`.
fn is_usual_mixture(word: &str) -> bool {
    let is_numeral = word.chars().all(|c| "IVXХІ".contains(c));
    let is_size = word.split('х').all(|side| side.len() == 1 && side.bytes().all(|byte| byte.is_ascii_uppercase()));
    let ending = word.trim_start_matches(|c: char| c.is_ascii_uppercase());
    let is_abbreviation = word.len() - ending.len() > 1 && ending.chars().all(|c| matches!(c, 'а'..='џ'));
    is_numeral || is_size || is_abbreviation
}

/// Whether only the first letter of a word is from the other alphabet, and is a C.
fn is_typing_slip(word: &str) -> bool {
    let is_latin_start = word.strip_prefix(['c', 'C']).is_some_and(|rest| !rest.contains(|c: char| c.is_ascii()));
    is_latin_start || word.strip_prefix(['с', 'С']).is_some_and(str::is_ascii)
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
