//! Classifies characters by their role in a word.

use unicode_normalization::char::is_combining_mark;

/// The width of a Han character. A Chinese or Japanese word averages about one and a half of them.
const HAN: u32 = 4;
/// The width of a kana, or of a Thai, Lao, Khmer or Burmese letter. A word averages about three of them.
const SYLLABLE: u32 = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Class {
    Letter,
    Digit,
    /// A character of a script written without spaces: a token by itself, of this width.
    Unspaced(u32),
    /// An accent or vowel sign, which belongs to the character before it.
    Mark,
    /// Dropped from the word: invisible characters, and marks that writers may omit.
    Ignored,
    Apostrophe,
    Hyphen,
    SoftHyphen,
    Space,
    Punctuation,
}

pub(super) fn classify(c: char) -> Class {
    match c {
        'a'..='z' | 'A'..='Z' | 'А'..='я' => Class::Letter,
        '0'..='9' => Class::Digit,
        '\'' | '’' | '‘' | 'ʼ' | '′' | '´' => Class::Apostrophe,
        '-' | '\u{2010}' | '\u{2011}' | '\u{5BE}' => Class::Hyphen,
        '\u{AD}' => Class::SoftHyphen,
        _ if c.is_whitespace() => Class::Space,
        _ if c.is_ascii() => Class::Punctuation,
        '\u{4E00}'..='\u{9FFF}'
        | '\u{3400}'..='\u{4DBF}'
        | '\u{F900}'..='\u{FAFF}'
        | '\u{20000}'..='\u{3FFFF}'
        | '々'
        | '〇' => Class::Unspaced(HAN),
        _ if is_invisible(c) || is_optional_mark(c) => Class::Ignored,
        _ if is_combining_mark(c) => Class::Mark,
        _ if c.is_numeric() => Class::Digit,
        _ if !c.is_alphabetic() => Class::Punctuation,
        // Thai and Lao, Burmese, Khmer, kana.
        '\u{E00}'..='\u{EFF}'
        | '\u{1000}'..='\u{109F}'
        | '\u{1780}'..='\u{17FF}'
        | '\u{3040}'..='\u{30FF}'
        | '\u{31F0}'..='\u{31FF}' => Class::Unspaced(SYLLABLE),
        _ => Class::Letter,
    }
}

/// Unicode's `Default_Ignorable_Code_Point` property.
pub(crate) fn is_invisible(c: char) -> bool {
    matches!(c,
        '\u{AD}' | '\u{34F}' | '\u{61C}' | '\u{115F}' | '\u{1160}' | '\u{17B4}' | '\u{17B5}'
        | '\u{180B}'..='\u{180F}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{206F}'
        | '\u{3164}' | '\u{FE00}'..='\u{FE0F}' | '\u{FEFF}' | '\u{FFA0}' | '\u{FFF0}'..='\u{FFF8}'
        | '\u{1BCA0}'..='\u{1BCA3}' | '\u{1D173}'..='\u{1D17A}' | '\u{E0000}'..='\u{E0FFF}')
}

/// Hebrew points and accents, Arabic short vowels, and the Arabic stroke that stretches a word.
fn is_optional_mark(c: char) -> bool {
    matches!(c, '\u{591}'..='\u{5BD}' | '\u{5BF}' | '\u{5C1}' | '\u{5C2}' | '\u{5C7}' | '\u{64B}'..='\u{652}' | '\u{670}' | '\u{640}')
}

pub(crate) fn is_greek(c: char) -> bool {
    matches!(c, '\u{370}'..='\u{3FF}' | '\u{1F00}'..='\u{1FFF}')
}
