//! Folds case, and letters that look alike, to one form.

/// Appends the folded form of a letter. `in_latin` says whether its word has a Latin letter.
pub(super) fn push_folded(word: &mut String, c: char, in_latin: bool) {
    match c {
        _ if c.is_ascii() => word.push(c.to_ascii_lowercase()),
        // These two resemble one Latin letter as capitals and another as small letters.
        'ν' if in_latin => word.push('v'),
        'υ' if in_latin => word.push('u'),
        'а'..='я' => word.push(latin_homoglyph(c)),
        // The dot that Turkish İ leaves behind.
        '\u{307}' if word.ends_with('i') => {}
        // Passing through upper case also unites ß with ss, and ς with σ.
        _ => {
            word.extend(c.to_lowercase().flat_map(char::to_uppercase).flat_map(char::to_lowercase).map(latin_homoglyph))
        }
    }
}

/// The Latin letter that a small Cyrillic or Greek letter, or its capital, looks like.
///
/// Every word is mapped, not just those of mixed script, because all the letters of a short English word can be
/// replaced. No two letters of one alphabet map to the same Latin letter, so its words stay distinct.
fn latin_homoglyph(c: char) -> char {
    match c {
        'а' | 'α' => 'a',
        'в' | 'β' => 'b',
        'с' | 'ϲ' => 'c',
        'ԁ' => 'd',
        'е' | 'ε' => 'e',
        'н' | 'η' => 'h',
        'і' | 'ι' => 'i',
        'ј' | 'ϳ' => 'j',
        'к' | 'κ' => 'k',
        'ӏ' => 'l',
        'м' | 'μ' => 'm',
        'ν' => 'n',
        'о' | 'ο' => 'o',
        'р' | 'ρ' => 'p',
        'ԛ' => 'q',
        'ѕ' => 's',
        'т' | 'τ' => 't',
        'ѵ' => 'v',
        'ԝ' => 'w',
        'х' | 'χ' => 'x',
        'у' | 'υ' => 'y',
        'ζ' => 'z',
        _ => c,
    }
}

/// Homoglyphs that would merge two letters of one alphabet (Kazakh has both н and һ), so they apply only inside a word
/// that has a Latin letter.
pub(super) fn rare_latin_homoglyph(c: char) -> char {
    match c {
        'һ' | 'Һ' => 'h',
        'ү' | 'Ү' | 'γ' => 'y',
        'Ӏ' => 'i',
        'ɡ' => 'g',
        'ɑ' => 'a',
        _ => c,
    }
}
