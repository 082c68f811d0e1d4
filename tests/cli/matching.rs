//! Collections that break simpler designs.

use crate::support::*;

#[test]
fn repetitive_files_give_few_passages() {
    let xml: String = (0..20_000).map(|row| format!("<row><cell kind=\"n\">{}</cell></row>\n", row % 7)).collect();
    let word = "spam ".repeat(1_000_000);
    for (a, b) in [(&word, &word), (&xml, &xml), (&word, &"spam ".repeat(700_001))] {
        let folder = Folder::pair(a, b);
        for options in ["", "--verbatim"] {
            let pair = &folder.report(&format!("scan . {options}"))["pairs"][0];
            assert_eq!([&pair["score"], &pair["coverage_a"], &pair["coverage_b"]], [1.0; 3]);
            assert!(list(&pair["passages"]).len() <= 2);
        }
    }
}

#[test]
fn thousands_of_copies_are_listed_as_groups() {
    let folder = Folder::new();
    let texts = [0, 1, 2].map(|seed| prose(seed, 60));
    for number in 0..4000 {
        folder.write(format!("copies/{number:04}.txt"), &texts[number % 3]);
    }
    let report = folder.report("scan copies");
    assert_eq!(
        list(&report["groups"]).iter().map(|group| list(&group["members"]).len()).collect::<Vec<_>>(),
        [1334, 1333, 1333]
    );
    assert!(list(&report["pairs"]).is_empty() && list(&report["common"]).is_empty());
    assert!(list(&report["documents"]).iter().all(|document| document["coverage"] == 1.0));
    assert_eq!(folder.run("scan copies --fail-above 0.9").code, 1);

    folder.write("other.txt", format!("{} {}", prose(9, 60), texts[1]));
    assert_eq!(pair_names(&folder.report("scan .")), ["copies/0001.txt other.txt"]);
    assert_eq!(pair_names(&folder.report("scan other.txt --against copies")), ["other.txt copies/0001.txt"]);
}

#[test]
fn a_paragraph_that_most_of_a_class_shares_is_reported() {
    let folder = Folder::new();
    for number in 0..40 {
        let shared = if number < 30 { prose(99, 50) } else { String::new() };
        folder.write(format!("{number}.txt"), format!("{} {shared} {}", prose(number, 200), prose(number + 100, 200)));
    }
    let report = folder.report("scan .");
    assert_eq!(list(&report["pairs"]).len(), 30 * 29 / 2);
    assert_eq!(list(&report["groups"][0]["members"]).len(), 30);
    assert!(list(&report["common"]).is_empty());
}

#[test]
fn a_licence_header_is_reported_once() {
    let (folder, header) = (Folder::new(), prose(10_000, 80));
    for number in 0..5000 {
        let body = if number == 4999 { 0 } else { number };
        folder
            .write(format!("{number:04}.txt"), format!("{header}\n{} {}", prose(body, 40), prose(number + 20_000, 40)));
    }
    let report = folder.report("scan .");
    assert_eq!(pair_names(&report), ["0000.txt 4999.txt"]);
    assert_eq!((&report["pairs"][0]["coverage_a"], &report["pairs"][0]["score"]), (&0.75.into(), &0.5.into()));
    assert_eq!(list(&report["common"]).len(), 1);
    assert_eq!(list(&report["common"][0]["locations"]).len(), 5000);
    assert!(folder.text_at(&report["common"][0]["locations"][7]).starts_with(&header));
}

#[test]
fn one_paragraph_in_a_thesis_is_reported() {
    let paragraph = prose(1, 40);
    let folder = Folder::pair(
        format!("{} {paragraph} {}", prose(2, 9000), prose(3, 11_000)),
        format!("{} {paragraph}", prose(4, 20_000)),
    );
    let pair = &folder.report("scan .")["pairs"][0];
    assert_eq!(pair["score"], 0.002);
    assert_eq!(folder.text_at(&pair["passages"][0]["a"]), paragraph);
}

#[test]
fn sources_are_not_compared_with_each_other() {
    let folder = Folder::new();
    folder.write("thesis.txt", format!("{} {} {}", prose(7, 30), prose(900, 100), prose(150, 30)));
    for number in 0..200 {
        folder
            .write(format!("library/{number}.txt"), format!("{} {}", prose(number, 60), prose(1000 + number / 2, 30)));
    }
    let report = folder.report("scan thesis.txt --against library");
    assert_eq!(pair_names(&report), ["thesis.txt library/150.txt", "thesis.txt library/7.txt"]);
    assert_eq!(report["documents"][0]["coverage"], 0.375);
}

#[test]
fn passages_do_not_depend_on_order_or_company() {
    let folder = Folder::pair(sample("essays/original.txt"), sample("essays/pasted.txt"));
    folder.write("c.txt", sample("essays/pasted.txt"));
    let alone = &folder.report("compare a.txt b.txt")["pairs"][0];
    let is_same = |pair: &serde_json::Value| pair["score"] == alone["score"] && aligned(pair) == aligned(alone);
    assert!(list(&folder.report("scan .")["pairs"]).iter().any(is_same));
    let reversed = &folder.report("compare b.txt a.txt")["pairs"][0];
    assert_eq!(reversed["passages"][0]["a"], alone["passages"][0]["b"]);
    assert_eq!(folder.report("compare a.txt a.txt")["pairs"][0]["score"], 1.0);
}

#[test]
fn places_are_right_far_into_a_file_and_around_very_long_words() {
    let shared = format!("{} {} {}", "a".repeat(254), prose(1, 30), "b".repeat(3000));
    let quoted = format!("\"{}\"", prose(2, 20));
    // The passage straddles 16 MiB, and the next token is 32 MiB further on.
    let long = format!("{quoted}{}{shared}{}{quoted} end", " ".repeat((16 << 20) - 500), " ".repeat(33 << 20));
    let mut settings = shingler::Settings::default();
    settings.ignore.push(shingler::report::Aside::Quotes);
    let inputs = [long.as_str(), &format!("before {shared} after")]
        .map(|text| shingler::Input::text(text.len().to_string(), text));
    let report = inputs.into_iter().fold(shingler::Scan::new(settings), shingler::Scan::input).run().unwrap();
    let passage = &report.pairs[0].passages[0];
    assert!(report.text_at(&passage.a) == shared && report.text_at(&passage.b) == shared);
    let set_aside = report.documents.iter().flat_map(|document| &document.set_aside).flat_map(|aside| &aside.ranges);
    assert!(set_aside.map(|&[start, end]| &long[start..end]).eq([&prose(2, 20); 2]));
}

#[test]
fn words_keep_their_numbers_in_a_huge_vocabulary() {
    let words =
        |numbers: std::ops::Range<u32>| numbers.map(|n| format!("w{n} averyverylongword{n} ")).collect::<String>();
    let report =
        Folder::pair(words(0..150_000), words(149_000..151_000) + &words(0..1000)).report("scan . --threads 1");
    assert_eq!(report["pairs"][0]["matched_tokens"], 4000);
}
