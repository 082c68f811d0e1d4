//! Recognises what comes out of a font that does not say which letters it draws.

pub(super) fn is_gibberish(text: &str) -> bool {
    /// Fewer characters than this, such as a page with one formula, show nothing either way.
    const ENOUGH: usize = 150;
    let count = |wanted: fn(char) -> bool| text.chars().filter(|&c| wanted(c)).count();
    let printed = count(|c| !c.is_whitespace());
    let unmapped = count(|c| {
        c.is_control() && !c.is_whitespace() || matches!(c, '\u{FFFD}' | '\u{E000}'..='\u{F8FF}' | '\u{F0000}'..)
    });
    if unmapped * 3 > printed {
        return true;
    }
    // Codes handed out in order of first use land on the punctuation at the start of ASCII.
    let is_symbol_soup = count(|c| matches!(c, '!'..='\'' | '*')) * 4 > printed;
    // Codes shifted by a constant give Latin words with few vowels. Any language has 30% or more.
    let letters = || {
        text.split(|c: char| !c.is_alphabetic()).filter(|word| word.len() >= 3 && word.is_ascii()).flat_map(str::bytes)
    };
    let (latin, vowels) = (letters().count(), letters().filter(|letter| b"aeiouyAEIOUY".contains(letter)).count());
    printed >= ENOUGH && (is_symbol_soup || latin * 2 > printed && vowels * 100 < latin * 27)
}
