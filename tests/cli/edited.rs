use crate::support::*;

fn paragraph(name: &str, number: usize) -> String {
    sample(name).split("\n\n").nth(number).unwrap().trim().trim_end_matches(['.', '。']).into()
}

#[test]
fn an_edited_copy_is_one_passage_with_true_boundaries() {
    let mut cases = vec![("essays/original.txt".to_owned(), 3, "essays/reworded.txt".to_owned(), 2)];
    cases.extend(
        ["russian", "german", "chinese"]
            .map(|name| (format!("languages/{name}-original.txt"), 0, format!("languages/{name}-copy.txt"), 1)),
    );
    for (original, source, copy, copied) in cases {
        let folder = Folder::pair(sample(&original), sample(&copy));
        let report = folder.report("scan .");
        let passages = &report["pairs"][0]["passages"];
        assert_eq!(column(passages, "kind"), ["edited"], "{copy}");
        assert_eq!(folder.text_at(&passages[0]["a"]), paragraph(&original, source));
        assert_eq!(folder.text_at(&passages[0]["b"]), paragraph(&copy, copied));
        assert!(list(&folder.report("scan . --verbatim")["pairs"]).is_empty());
    }
}

#[test]
fn independent_answers_to_one_question_are_not_paired() {
    let report = Folder::new().report(&format!("scan {ROOT}/tests/samples/essays {ROOT}/tests/samples/languages"));
    let honest: Vec<_> = list(&report["documents"])
        .iter()
        .filter(|document| document["path"].as_str().unwrap().contains("honest"))
        .collect();
    assert_eq!(honest.len(), 4);
    assert!(honest.iter().all(|document| document["coverage"] == 0.0), "{:?}", pair_names(&report));
}

#[test]
fn coverage_counts_the_kept_tokens_and_the_report_says_which() {
    let original = prose(1, 100);
    let edited: Vec<_> =
        original.split(' ').enumerate().map(|(at, word)| if at % 10 == 5 { "CHANGED" } else { word }).collect();
    let folder = Folder::pair(edited.join(" "), &original);
    let pair = &folder.report("compare a.txt b.txt")["pairs"][0];
    assert_eq!((&pair["coverage_a"], &pair["passages"][0]["matched_tokens"]), (&0.9.into(), &90.into()));
    let text = folder.read("a.txt");
    let kept = list(&pair["passages"][0]["a"]["matched"])
        .iter()
        .map(|range| &text[number(&range[0]) as usize..number(&range[1]) as usize]);
    assert_eq!(kept.collect::<Vec<_>>(), text.split(" CHANGED ").collect::<Vec<_>>());
    assert_eq!(folder.run("compare a.txt b.txt").stdout.matches("[CHANGED]").count(), 10);
}

#[test]
fn rewrapping_does_not_move_an_edited_passage() {
    let (original, copy) = (sample("essays/original.txt"), sample("essays/reworded.txt"));
    let unwrapped = |text: &str| text.replace("\n\n", "\0").replace('\n', " ").replace('\0', "\n\n");
    let outcome = |a: &str, b: &str| {
        let passage = &Folder::pair(a, b).report("scan .")["pairs"][0]["passages"][0];
        [passage["a"]["matched"].clone(), passage["b"]["matched"].clone(), passage["b"]["start"].clone()]
    };
    assert_eq!(outcome(&original, &copy), outcome(&unwrapped(&original), &unwrapped(&copy).replace('\n', "\r")));
}

#[test]
fn a_summary_is_one_passage_drawn_from_its_whole_source() {
    let sentences: Vec<_> = (0..40).map(|seed| prose(seed, 20)).collect();
    let summary: Vec<_> =
        (0..40).step_by(4).map(|seed| format!("{} {}", prose(seed, 7), prose(seed + 100, 2))).collect();
    let folder = Folder::pair(
        sentences.join(". "),
        format!("{}.\n\n{}.\n\n{}", prose(200, 90), summary.join(" "), prose(201, 90)),
    );
    let passages = &folder.report("scan .")["pairs"][0]["passages"];
    assert_eq!(list(passages).len(), 1);
    assert_eq!(folder.text_at(&passages[0]["b"]), summary.join(" "));
    assert!(folder.text_at(&passages[0]["a"]).contains(&sentences[..36].join(". ")));
}

#[test]
fn a_whole_book_with_edits_is_one_passage() {
    let book = prose(1, 60_000);
    let edited: Vec<_> = book.split(' ').enumerate().filter(|(at, _)| at % 9 != 4).map(|(_, word)| word).collect();
    let pair = &Folder::pair(&book, edited.join(" ")).report("scan .")["pairs"][0];
    assert_eq!(column(&pair["passages"], "kind"), ["edited"]);
    assert!(number(&pair["coverage_b"]) > 0.99);
}

#[test]
fn an_essay_stitched_from_five_sources_stands_out() {
    let folder = Folder::new();
    let pieces: Vec<_> = (1..=5).map(|seed| prose(seed, 20 + 4 * seed as usize)).collect();
    folder.write("essay.txt", format!("{} {}", pieces.join(" "), prose(9, 40)));
    for (number, piece) in (1..).zip(&pieces) {
        folder.write(format!("source{number}.txt"), format!("{} {piece}", prose(number + 10, 300)));
    }
    folder.write("source6.txt", format!("{} {}", prose(16, 300), prose(5, 20)));
    let report = folder.report("scan essay.txt --against .");
    let essay = &report["documents"][0];
    assert_eq!((&report["highest_score"], &essay["coverage"]), (&0.2.into(), &0.8.into()));
    assert_eq!(column(&essay["sources"], "name"), [5, 4, 3, 2, 1, 6].map(|number| format!("source{number}.txt")));
    assert_eq!((&essay["sources"][5]["coverage"], &essay["sources"][5]["added"]), (&0.1.into(), &0.0.into()));
    assert!(folder.run("scan .").stdout.contains("essay.txt: 80% in all (20% source5.txt, 18% source4.txt"));
}

#[test]
fn disguised_words_are_flagged_with_their_places() {
    let folder = Folder::pair(format!("{}\nA cоpy of the pаper, hid\u{200B}den, и пчeлы", prose(1, 20)), prose(2, 20));
    let flags = &folder.report("scan .")["documents"][0]["flags"];
    assert_eq!(column(flags, "kind"), ["look_alike_letters", "invisible_characters"]);
    assert_eq!([&flags[0]["count"], &flags[1]["count"], &flags[1]["places"][0]["line"]], [3, 1, 2]);
    assert_eq!(folder.text_at(&flags[0]["places"][1]), "pаper");
    assert!(folder.run("scan .").stdout.contains("a.txt:2: 3 words with look-alike letters"));
}

#[test]
fn ordinary_text_in_any_script_raises_no_flag() {
    for text in [
        "В XIX веке IT-компаний не было, а сор и роса были. Скачай PDF-файл на iPhone.",
        "من می\u{200C}خواهم کتاب\u{200C}ها و PDF\u{200C}ها را بخوانم \u{200E}Word\u{200F}",
        "family👨\u{200D}👩\u{200D}👧 love❤\u{FE0F}you 1\u{FE0F}\u{20E3} ℹ\u{FE0F} 🏴\u{E0067}\u{E0062}\u{E007F}",
        "TNFα and NF-κB act within 5 μm, so Δx is small. Ο Νίκος έχει iPad. Sil\u{AD}ben\u{AD}trennung",
        "ผึ้ง\u{200B}ช่วย\u{200B}กัน क्\u{200D}ष",
    ] {
        let report = shingler::scan_texts([("a", format!("{text} {}", prose(1, 20)))]).unwrap();
        assert!(report.documents[0].flags.is_empty(), "{text}");
    }
}

#[test]
fn code_and_slips_that_join_two_alphabets_raise_no_flag() {
    let flags = |text: &str| {
        let report = Folder::pair(format!("{text} {}", prose(1, 20)), prose(2, 20)).report("scan .");
        list(&report["documents"][0]["flags"]).len()
    };
    for text in [
        r"[^a-zA-Zа-яА-Я] [А-Яа-яёA-Za-z] [\wа-я] tr a-zа-я [α-ωA-Z]",
        r"\nПривет \nОС \tа %dраз %5.2fс %cимвол \u00a0Aрка \033[1;31mОК $xраз",
        "В ХIХ веке и в XXв. матрица NхM, PHPшный код",
        "Cоздать файл, then сopy it",
    ] {
        assert_eq!(flags(text), 0, "{text}");
    }
    for text in [r"\nthe pаper", "[pаper]", "a well-knоwn fact", "сopy сats сan сome сlose", "50% оf it"] {
        assert_eq!(flags(text), 1, "{text}");
    }
}

#[test]
fn binary_data_that_was_converted_to_utf8_is_skipped() {
    let mut random = fastrand::Rng::with_seed(1);
    let noise: Vec<u8> = (0..40_000).map(|_| random.u8(..)).collect();
    let replaced = String::from_utf8_lossy(&noise);
    for content in [
        format!("\u{FFFD}PNG\n\x1A\n{replaced}"),
        noise.iter().map(|&byte| char::from(byte)).collect(),
        format!("{}{replaced}", prose(3, 2000)),
    ] {
        let folder = Folder::pair(prose(1, 20), prose(2, 20).replace(' ', "\u{FFFD}\x01 "));
        let report = folder.write("shot.png", content).report("scan .");
        assert_eq!((skip_reason(&report, "shot.png"), list(&report["documents"]).len()), ("binary file", 2));
    }
    let named_as_text = Folder::pair(prose(1, 20), format!("{replaced} {}", prose(1, 20)));
    assert_eq!(list(&named_as_text.report("compare a.txt b.txt")["pairs"]).len(), 1);
}

#[test]
fn texts_that_only_share_a_small_vocabulary_are_not_paired() {
    let (vocabulary, mut random) = (prose(1, 60), fastrand::Rng::with_seed(1));
    let words: Vec<_> = vocabulary.split(' ').collect();
    let texts = (0..20)
        .map(|number| (number.to_string(), (0..800).map(|_| words[random.usize(..60)]).collect::<Vec<_>>().join(" ")));
    assert!(shingler::scan_texts(texts).unwrap().pairs.is_empty());
}
