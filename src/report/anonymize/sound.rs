//! A rough pronunciation that is the same for a Cyrillic name and its usual Latin spellings. Folders are often named
//! in Latin letters when the texts in them are not.

use unicode_normalization::UnicodeNormalization;

use super::words::Word;

const CYRILLIC: &str = "абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїєґўјљњћђџ";
const LATIN: [&str; 44] = [
    "a", "b", "v", "g", "d", "e", "e", "zh", "z", "i", "i", "k", "l", "m", "n", "o", "p", "r", "s", "t", "u", "f", "h",
    "c", "ch", "sh", "sch", "", "i", "", "e", "u", "a", "i", "i", "e", "g", "u", "i", "li", "ni", "c", "d", "dz",
];
/// Spellings on which the systems of transliteration differ, and the one that stands for them.
const VARIANTS: [(&str, &str); 8] =
    [("shch", "sch"), ("kh", "h"), ("ts", "c"), ("x", "ks"), ("w", "v"), ("ph", "f"), ("y", "i"), ("j", "i")];

pub(super) fn sound(word: &Word) -> String {
    let latin = match word.is_cyrillic() {
        true => word.written.to_lowercase().nfc().filter_map(romanize).collect(),
        false => word.letters.clone(),
    };
    let unify = |text: String, (from, to)| if text.contains(from) { text.replace(from, to) } else { text };
    let mut letters: Vec<char> = VARIANTS.into_iter().fold(latin, unify).chars().collect();
    letters.dedup();
    // An `i` beside another vowel is a glide, which some write and some do not.
    let is_vowel = |at: usize| letters.get(at).is_some_and(|c| "aeou".contains(*c));
    let is_glide = |at: usize| letters[at] == 'i' && (is_vowel(at.wrapping_sub(1)) || is_vowel(at + 1));
    let mut sound: Vec<char> = (0..letters.len()).filter(|&at| !is_glide(at)).map(|at| letters[at]).collect();
    sound.dedup();
    // Belarusian writes an unstressed `o` as `a`. The start is left alone, to keep short words apart.
    sound.into_iter().enumerate().map(|(at, c)| if at > 2 && c == 'o' { 'a' } else { c }).collect()
}

fn romanize(letter: char) -> Option<&'static str> {
    CYRILLIC.chars().zip(LATIN).find(|&(cyrillic, _)| cyrillic == letter).map(|(_, latin)| latin)
}

#[cfg(test)]
mod tests {
    use super::super::words::words;
    use super::*;

    #[test]
    fn usual_spellings_sound_like_the_cyrillic() {
        assert_eq!(CYRILLIC.chars().count(), LATIN.len());
        for spellings in ["Юрий Yuriy Jurij Iurii Yury", "Щукина Shchukina Schukina", "Ксения Xenia Kseniya"]
        {
            let sounds: Vec<String> = words(spellings).iter().map(sound).collect();
            assert!(sounds.iter().all(|other| *other == sounds[0]), "{sounds:?}");
        }
    }
}
