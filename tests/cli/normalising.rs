use shingler::{Input, Report, Scan, Settings};
use unicode_normalization::UnicodeNormalization;

use crate::support::*;

fn compare(a: &str, b: &str, min_match: usize) -> Report {
    let mut settings = Settings::default();
    (settings.min_match, settings.verbatim) = (min_match, true);
    Scan::pair(Input::text("a", a), Input::text("b", b), settings).run().unwrap()
}

#[track_caller]
fn assert_same(a: &str, b: &str) {
    let report = compare(a, b, 4);
    let pair = report.pairs.first().unwrap_or_else(|| panic!("no match with {b}"));
    assert_eq!((pair.coverage_a, pair.coverage_b, pair.passages.len()), (1.0, 1.0, 1), "{b}");
}

const TEXT: &str = "The well-known café's first officer said \"don't cross a Straße\" to a copy of the naïve \
                    translation, in 1984, as the difficult Ein- und Ausgang filled.";

#[test]
fn how_text_was_typed_does_not_change_a_match() {
    for variant in [
        TEXT.replace(' ', "\r\n"),
        TEXT.replace(' ', "\r"),
        TEXT.replace(' ', " \t\u{A0}"),
        TEXT.to_uppercase(),
        TEXT.replace(['"', ',', '.', '\''], ""),
        TEXT.replace('\'', "’").replace('"', "“"),
        TEXT.replace("ffi", "ﬃ").replace("fi", "ﬁ"),
        TEXT.nfd().collect(),
        TEXT.replace("1984", "１９８４").replace("copy", "ｃｏｐｙ").replace("said", "𝐬𝐚𝐢𝐝"),
        TEXT.replace("translation", "trans-\nlation").replace("well-", "well-\r\n  "),
        TEXT.replace("translation", "trans\u{AD}la\u{AD}\ntion"),
        TEXT.replace('o', "o\u{200B}").replace('i', "\u{2060}i\u{200D}").replace('t', "t\u{FEFF}"),
        TEXT.replace('a', "а")
            .replace('c', "с")
            .replace('o', "о")
            .replace('p', "р")
            .replace('y', "у")
            .replace('T', "Т"),
        TEXT.replace('o', "ο").replace('v', "ν").replace('E', "Ε").replace('A', "Α"),
    ] {
        assert_same(TEXT, &variant);
    }
}

#[test]
fn different_words_do_not_match() {
    for (a, b) in
        [("resume", "résumé"), ("мат", "мать"), ("кот", "кит"), ("कल", "काल"), ("1984", "1985"), ("an ice", "a nice")]
    {
        assert!(compare(&format!("one two {a} three"), &format!("one two {b} three"), 4).pairs.is_empty(), "{a} {b}");
    }
    let long = "x".repeat(40);
    assert!(compare(&format!("one two {long}a three"), &format!("one two {long}b three"), 4).pairs.is_empty());
}

#[test]
fn alphabets_and_abugidas_split_into_words() {
    for text in [
        "Зимой пчёлы греют свой улей",
        "Οι μέλισσες ζεσταίνουν τις κυψέλες",
        "النحل يدفئ الخلية في الشتاء",
        "הדבורים מחממות את הכוורת בחורף",
        "मधुमक्खियाँ छत्ते को गर्म रखती",
        "벌들은 겨울에 벌집을 따뜻하게 한다",
    ] {
        assert_eq!(compare(text, text, 4).documents[0].tokens, 5, "{text}");
        assert_same(text, &text.to_uppercase().nfd().collect::<String>().replace(' ', ",\n"));
    }
    assert_same("كتب الولد الدرس اليوم", "كَتَبَ الوَلَدُ الـــدرس اليوم");
}

#[test]
fn scripts_without_spaces_match_wherever_lines_break() {
    for text in [
        "山顶的森林把雨水存在土壤里再慢慢流进田",
        "ガラスのコップでつめたいむぎちゃをのみました",
        "ผึ้งช่วยกันทำให้รังอบอุ่นในฤดูหนาว",
    ] {
        let middle = text.char_indices().nth(7).unwrap().0;
        assert_same(text, &format!("{}\n{}", &text[..middle], &text[middle..]).nfkd().collect::<String>());
    }
}

#[test]
fn a_match_in_chinese_needs_as_much_text_as_one_in_english() {
    let han: Vec<char> = ('一'..).take(200).collect();
    let sharing = |length: usize| {
        let text = |own: &[char]| own.iter().chain(&han[..length]).collect::<String>();
        compare(&text(&han[100..150]), &text(&han[150..]), 16).pairs.len()
    };
    assert_eq!((sharing(23), sharing(24)), (0, 1));
}

#[test]
fn locations_count_characters_and_lines_of_the_original() {
    let shared = prose(1, 20).replacen(' ', "\r\n", 2);
    let folder = Folder::pair(format!("\u{FEFF}😀 é ﬁ\r\n\r\n«{shared}»"), format!("x\ry\n{}", shared.to_uppercase()));
    let report = folder.report("compare a.txt b.txt");
    let passage = &report["pairs"][0]["passages"][0];
    assert_eq!(folder.text_at(&passage["a"]), shared);
    assert_eq!(folder.text_at(&passage["b"]), shared.to_uppercase());
    assert_eq!(["start", "line", "end_line"].map(|field| number(&passage["a"][field])), [10.0, 3.0, 5.0]);
    assert_eq!(passage["b"]["line"], 3);
}

#[test]
fn any_characters_match_themselves_without_a_panic() {
    let awkward: Vec<char> = "aZ9 -'\n\u{AD}\u{301}\u{200B}\u{307}ßİﬃ½㎏™ガ\u{3099}ำ中ﷺ\u{64E}é\0😀".chars().collect();
    for seed in 0..300 {
        let mut random = fastrand::Rng::with_seed(seed);
        let pick = |_| if random.u8(..8) == 0 { random.char(..) } else { awkward[random.usize(..awkward.len())] };
        let text = format!("{} one two three four", (0..60).map(pick).collect::<String>());
        assert_same(&text, &text.nfc().collect::<String>());
    }
}
