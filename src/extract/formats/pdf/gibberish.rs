//! Recognises the gibberish that is extracted from a font with no mapping from its glyphs to characters.

/// Fewer characters than this, as on a page with one formula, are too few for the statistical tests.
const MIN_CHARACTERS: usize = 150;

/// How often each ASCII character occurs.
struct AsciiCounts([usize; 128]);

impl AsciiCounts {
    fn of(&self, characters: &str) -> usize {
        characters.bytes().map(|byte| self.0[byte as usize]).sum()
    }
}

pub(super) fn is_gibberish(text: &str) -> bool {
    let count = |wanted: fn(char) -> bool| text.chars().filter(|&c| wanted(c)).count();
    let printed = count(|c| !c.is_whitespace());
    let unmapped = count(|c| {
        c.is_control() && !c.is_whitespace() || matches!(c, '\u{FFFD}' | '\u{E000}'..='\u{F8FF}' | '\u{F0000}'..)
    });
    if unmapped * 3 > printed {
        return true;
    }
    let mut counts = AsciiCounts([0; 128]);
    text.bytes().filter(u8::is_ascii_graphic).for_each(|byte| counts.0[byte as usize] += 1);
    printed >= MIN_CHARACTERS
        && (has_excess_symbols(&counts, printed) || lacks_vowels(text, printed) && is_cipher(text, &counts, printed))
}

/// A font that numbers its glyphs in order of first use maps common letters to the punctuation at the start of ASCII,
/// and uses all of those symbols. Real text, such as a row of stars or the registers in assembly code, uses only one or
/// two.
fn has_excess_symbols(counts: &AsciiCounts, printed: usize) -> bool {
    const SYMBOLS: &str = "!\"#$%&'*";
    let in_use = SYMBOLS.bytes().filter(|&symbol| counts.0[symbol as usize] * 100 > printed).count();
    counts.of(SYMBOLS) * 4 > printed && in_use >= 5
}

/// Whether the text is mostly Latin letters, of which under 27% are vowels. Any language in that script has 30% or
/// more.
fn lacks_vowels(text: &str, printed: usize) -> bool {
    let letters = || {
        text.split(|c: char| !c.is_alphabetic()).filter(|word| word.len() >= 3 && word.is_ascii()).flat_map(str::bytes)
    };
    let (latin, vowels) = (letters().count(), letters().filter(|letter| b"aeiouyAEIOUY".contains(letter)).count());
    latin * 2 > printed && vowels * 100 < latin * 27
}

/// Whether text that lacks vowels looks like words under a substitution cipher, and not like a gene sequence or a
/// program.
fn is_cipher(text: &str, counts: &AsciiCounts, printed: usize) -> bool {
    const COMMON_LETTERS: &[u8] = b"etaoinsr";
    let mut sorted = counts.0;
    sorted.sort_unstable();
    let has_few_letters = 2 * sorted.iter().rev().take(4).sum::<usize>() > printed;
    let common_after =
        |shift: usize| COMMON_LETTERS.iter().map(|&letter| counts.0[(letter as usize + shift) % 128]).sum::<usize>();
    let is_shifted = (1..128).any(|shift| 2 * common_after(shift) > printed);
    let is_code = counts.of("0123456789,;:()[]%$#=") * 16 > printed;
    let has_long_words = printed > 7 * text.split_whitespace().count();
    !has_few_letters && (is_shifted || !is_code && !has_long_words)
}
