//! Finds reference lists: a heading such as "References", followed by text that looks like citations.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use crate::input::student::name_words;
use crate::util::lines;
use crate::util::ranges::Ranges;

/// The words that name a reference list. A heading needs one of them. Case and accents do not matter.
const HEADING_WORDS: &str = "\
    reference references bibliography bibliographies webography sources citations cited consulted literature \
    literatur literaturverzeichnis literaturliste literaturangaben literaturnachweis quellen quellenverzeichnis \
    quellenangaben quellennachweis internetquellen referenzen bibliografie bibliographie webographie sitographie cités \
    consultés referencia referencias bibliografía webgrafía fuentes citadas consultadas fontes riferimenti fonti \
    sitografia citate literatura literatury piśmiennictwo źródła zdroje referenties literatuur literatuurlijst bronnen \
    bronnenlijst bronvermelding referenser referenslista källor källförteckning litteratur litteraturförteckning \
    litteraturlista kaynakça kaynaklar referanslar литература литературы источники источников библиография \
    библиографический література літератури джерела джерел бібліографія βιβλιογραφία αναφορές πηγές المراجع مراجع \
    المصادر منابع ביבליוגרפיה מקורות संदर्भ सन्दर्भ ग्रंथसूची 参考文献 參考文獻 参考资料 參考資料 参考資料 参考书目 \
    參考書目 引用文献 引用文獻 主要参考文献 参考文献一覧 참고문헌 참고자료 인용문헌 บรรณานุกรม เอกสารอ้างอิง รายการอ้างอิง";
/// The other words that a heading may have, as in "List of works cited" or "Appendix B: Notes and references".
const QUALIFIERS: &str = "\
    list of and work works used select selected annotated primary secondary online key main notes further reading \
    readings resources bibliographic bibliographical chapter section part appendix verwendete zitierte und liste des \
    et ouvrages bibliographiques lista de y e obras bibliográficas bibliografici opere seznam použité použitá spis \
    wykaz geraadpleegde gebruikte och yararlanılan список перечень и использованной использованных использованная \
    использованные используемой используемых используемая используемые перелік використаних використаної використані \
    використана βιβλιογραφικές قائمة والمراجع والمصادر فهرست مآخذ רשימת सूची ग्रंथ";
const MAX_HEADING_BYTES: usize = 120;
const MAX_HEADING_WORDS: usize = 6;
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
        let (mut start, mut end) = (heading.start, heading.start);
        let (mut characters, mut marks, mut since_citation) = (0, 0, 0);
        // Whether the current paragraph has cited something yet.
        let mut in_entry = false;
        for line in lines.by_ref() {
            let content = text[line.clone()].trim();
            // A heading that had no entries, such as a line of the table of contents, gives way to the next one.
            if start == end && is_heading(content) {
                (start, end) = (line.start, line.start);
                (characters, marks, since_citation, in_entry) = (0, 0, 0, false);
                continue;
            }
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
        lists.push(start as u32..end as u32);
    }
    lists
}

fn is_heading(line: &str) -> bool {
    static WORDS: LazyLock<[FxHashSet<String>; 2]> =
        LazyLock::new(|| [HEADING_WORDS, QUALIFIERS].map(|words| name_words(words).into_iter().collect()));

    let line = line.trim();
    // A wrapped sentence may leave "reference." on a line of its own.
    let ends_sentence = line.starts_with(char::is_lowercase) && line.ends_with(['.', ',', ';']);
    if line.len() > MAX_HEADING_BYTES || ends_sentence {
        return false;
    }
    let title = line.trim_matches(|c: char| c.is_numeric() || c.is_ascii_punctuation() || c.is_whitespace());
    if title.split_whitespace().filter(|word| word.chars().nth(1).is_some()).count() > MAX_HEADING_WORDS {
        return false;
    }
    let ([heading_words, qualifiers], words) = (&*WORDS, name_words(title));
    let is_allowed = |word: &String| heading_words.contains(word) || qualifiers.contains(word) || is_label(word);
    let is_phrase = words.iter().any(|word| heading_words.contains(word)) && words.iter().all(is_allowed);
    // The letters may be spaced out, as in "参 考 文 献".
    is_phrase || heading_words.contains(&words.concat())
}

/// Whether a word in lower case could number a section, as "7", "b", "vii" and "五" do.
fn is_label(word: &str) -> bool {
    word.chars().count() == 1 || word.chars().all(|c| c.is_numeric() || matches!(c, 'i' | 'v' | 'x'))
}

/// Whether a line has a year, a URL, a DOI or "n.d.".
fn cites(line: &str) -> bool {
    let is_year = |digits: &str| digits.len() == 4 && ("1500".."2100").contains(&digits);
    line.split(|c: char| !c.is_ascii_digit()).any(is_year)
        || ["://", "www.", "doi", "n.d."].iter().any(|sign| line.contains(sign))
}
