//! Finds reference lists: a heading such as "References", followed by text that looks like citations.

use crate::util::lines;
use crate::util::ranges::Ranges;

const HEADINGS: &[&str] = &[
    "references", "reference list", "list of references", "bibliography", "works cited", "literature cited", "sources",
    "literatur", "literaturverzeichnis", "quellen", "quellenverzeichnis", "bibliografie", "bibliographie",
    "références", "références bibliographiques", "referencias", "referencias bibliográficas", "bibliografía",
    "bibliografia", "referências", "literatura", "referenties", "referenser", "kaynakça", "литература",
    "список литературы", "список использованной литературы", "список використаних джерел", "βιβλιογραφία", "المراجع",
    "منابع", "ביבליוגרפיה", "संदर्भ", "参考文献", "參考文獻", "참고문헌", "บรรณานุกรม",
];
const MAX_HEADING_BYTES: usize = 80;
/// A list ends where this many characters pass without a year or a URL.
const MAX_ENTRY_CHARACTERS: usize = 500;
/// References have at least one punctuation mark in this many characters. Prose has about half as many.
const CHARACTERS_PER_MARK: usize = 20;

/// The bytes of each reference list, with its heading.
pub(super) fn find(text: &str) -> Ranges {
    let mut lists = Ranges::default();
    let mut lines = lines::spans(text);
    while let Some(heading) = lines.find(|line| is_heading(&text[line.clone()])) {
        // The list stays empty until some line looks like a reference.
        let mut end = heading.start;
        let (mut characters, mut marks, mut since_citation) = (0, 0, 0);
        // Whether the current paragraph has cited something yet.
        let mut in_entry = false;
        for line in lines.by_ref() {
            let content = text[line.clone()].trim();
            let length = content.chars().count();
            characters += length;
            marks += content.chars().filter(|c| !c.is_alphanumeric() && !c.is_whitespace()).count();
            since_citation = if cites(content) { 0 } else { since_citation + length };
            in_entry = cites(content) || in_entry && !content.is_empty();
            let is_punctuated = marks * CHARACTERS_PER_MARK >= characters;
            if since_citation > MAX_ENTRY_CHARACTERS || characters > MAX_ENTRY_CHARACTERS && !is_punctuated {
                break;
            }
            if in_entry && since_citation <= MAX_ENTRY_CHARACTERS / 3 && is_punctuated {
                end = line.end;
            }
        }
        lists.push(heading.start as u32..end as u32);
    }
    lists
}

fn is_heading(line: &str) -> bool {
    if line.len() > MAX_HEADING_BYTES {
        return false;
    }
    let title = line.trim_matches(|c: char| !c.is_alphabetic());
    title.bytes().filter(|&byte| byte == b' ').count() < 3 && HEADINGS.contains(&&*title.to_lowercase())
}

/// Whether a line has a year, a URL, a DOI or "n.d.".
fn cites(line: &str) -> bool {
    let is_year = |digits: &str| digits.len() == 4 && ("1500".."2100").contains(&digits);
    line.split(|c: char| !c.is_ascii_digit()).any(is_year)
        || ["://", "www.", "doi", "n.d."].iter().any(|sign| line.contains(sign))
}
