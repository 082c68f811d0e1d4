//! Which pairs stand out, and what explains the others.

use serde_json::Value;

use crate::code::program;
use crate::support::*;

/// Files named `00.txt` and so on.
pub fn class(size: u64, text_of: impl Fn(u64) -> String) -> Folder {
    let folder = Folder::new();
    (0..size).for_each(|student| _ = folder.write(format!("{student:02}.txt"), text_of(student)));
    folder
}

/// The pairs with an explanation as "a b", in order. With "" those that stand out.
pub fn pairs_with(report: &Value, explanation: &str) -> Vec<String> {
    let wanted = list(&report["pairs"]).iter().filter(|pair| pair["explanation"].as_str().unwrap_or("") == explanation);
    let wanted: Vec<_> = wanted.inspect(|pair| assert_eq!(pair["stands_out"], explanation.is_empty())).collect();
    pair_names(&serde_json::json!({ "pairs": wanted }))
}

/// Changes one word in twenty, at places that differ with the seed.
pub fn touched_up(text: &str, seed: u64) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let words = text.split(' ').map(|word| if random.u8(..20) == 0 { prose(random.u64(..), 1) } else { word.into() });
    words.collect::<Vec<_>>().join(" ")
}

#[test]
fn a_cover_sheet_is_shown_once_and_a_copy_under_it_stands_out() {
    for size in [5, 30] {
        let copied = |student| if student < 2 { prose(2, 40) } else { String::new() };
        let folder =
            class(size, |student| format!("{}\n\n{} {}", prose(1, 120), prose(100 + student, 80), copied(student)));
        let report = folder.report("scan .");
        assert_eq!(pairs_with(&report, ""), ["00.txt 01.txt"]);
        assert_eq!(pairs_with(&report, "widespread").len() as u64, size * (size - 1) / 2 - 1);
        let [text] = list(&report["widespread"]) else { panic!("{}", report["widespread"]) };
        assert_eq!([&text["tokens"], &text["submissions"]], [120, size]);
        assert_eq!(
            (folder.text_at(&text["locations"][3]), &text["holders"][3]["coverage"]),
            (prose(1, 120), &0.6.into())
        );

        let (plain, full) = (folder.run("scan .").stdout, folder.run("scan . --explained --top 0").stdout);
        assert!(
            plain.contains(": 1 pair stands out.") && plain.contains("--base") && plain.lines().count() < 13,
            "{plain}"
        );
        assert!(full.lines().count() as u64 > size * (size - 1) / 2);
        assert!(folder.run("scan . --format csv").stdout.contains(",false,widespread,,,false\r\n"));
    }
}

#[test]
fn a_ring_cannot_hide_and_is_one_entry() {
    for size in [14, 20, 40] {
        let essay =
            |student| if student < 12 { touched_up(&prose(1, 300), student) } else { prose(100 + student, 300) };
        let folder = class(size, |student| format!("{}\n\n{}", prose(2, 50), essay(student)));
        let mut named: Vec<_> =
            pairs_with(&folder.report("scan ."), "").join(" ").split(' ').map(String::from).collect();
        named.sort();
        named.dedup();
        assert_eq!(named, (0..12).map(|student| format!("{student:02}.txt")).collect::<Vec<_>>(), "class of {size}");
        let text = folder.run("scan .").stdout;
        assert!(text.contains("12 documents, in ") && !text.contains("Score"), "{text}");
    }
    // With no one else to compare, one text with a few words changed looks just like a form that was filled in.
    let everyone = class(12, |student| touched_up(&prose(1, 300), student)).run("scan .").stdout;
    assert!(everyone.contains("12 documents consist almost entirely of the same text"), "{everyone}");
    assert_eq!(pairs_with(&class(6, |_| prose(1, 200)).report("scan ."), "").len(), 15);
}

#[test]
fn shared_answers_stand_out_in_a_long_worksheet_and_the_worksheet_does_not() {
    let sheet = |answers: u64, words: usize| -> String {
        (0..12)
            .map(|question| format!("{}?\n{}.\n\n", prose(question, 60), prose(1000 * (answers + 1) + question, words)))
            .collect()
    };
    for words in [3, 12] {
        let report = class(20, |student| sheet(student.max(1), words)).report("scan .");
        assert_eq!((pairs_with(&report, ""), list(&report["widespread"]).len()), (vec!["00.txt 01.txt".into()], 1));
    }
    // Nor does it where only some kept the questions, or where two left it blank.
    let kept = class(30, |student| if student < 10 { sheet(student, 12) } else { prose(100 + student, 150) });
    let blank = class(20, |student| sheet(student, if student < 2 { 0 } else { 12 }));
    assert!([kept, blank].iter().all(|folder| pairs_with(&folder.report("scan ."), "").is_empty()));
}

#[test]
fn two_who_took_from_one_source_stand_out_with_it_and_not_with_each_other() {
    let folder = class(6, |student| {
        format!("{} {}", prose(100 + student, 30), if student < 2 { prose(1, 90) } else { prose(200 + student, 90) })
    });
    let sources = Folder::new();
    (0..2100)
        .for_each(|seed| _ = sources.write(format!("old/{seed}.txt"), prose(seed, if seed == 1 { 200 } else { 20 })));
    assert_eq!(sources.run("archive add past.db old").code, 0);
    for source in ["old", "past.db"] {
        let report = folder.report(&format!("scan . --against {}", sources.path(source).display()));
        assert_eq!(pairs_with(&report, "same_source"), ["00.txt 01.txt"]);
        assert_eq!(pairs_with(&report, "").iter().filter(|pair| pair.ends_with("old/1.txt")).count(), 2);
    }
}

#[test]
fn last_years_cover_sheet_pairs_no_one_with_last_year() {
    let covered = |first: u64| class(8, |student| format!("{}\n\n{}", prose(1, 60), prose(first + student, 90)));
    let (new, old) = (covered(100), covered(200));
    assert_eq!(old.run("archive add past.db .").code, 0);
    for files in [".", "03.txt"] {
        let report = new.report(&format!("scan {files} --against {}", old.path("past.db").display()));
        assert_eq!((pairs_with(&report, "").len(), list(&report["pairs"]).len() >= 8), (0, true));
    }
}

#[test]
fn a_paragraph_stands_out_in_a_thesis_and_scattered_sentences_do_not() {
    let thesis = |seed: u64, shared: &dyn Fn(u64) -> String| -> String {
        (0..5).map(|chapter| format!("{} {} ", prose(seed + chapter, 8000), shared(chapter))).collect()
    };
    let sentences = |chapter| prose(chapter, 17);
    let paragraph = |chapter| prose(chapter, if chapter == 2 { 60 } else { 0 });
    let scattered = Folder::pair(thesis(100, &sentences), thesis(200, &sentences)).report("scan .");
    assert_eq!(pairs_with(&scattered, "slight").len(), 1);
    let copied = Folder::pair(thesis(100, &paragraph), thesis(200, &paragraph));
    assert_eq!(pairs_with(&copied.report("compare a.txt b.txt"), "").len(), 1);
}

#[test]
fn lengths_mean_the_same_in_chinese_and_arabic() {
    for (first, letters, word_length, joint) in [('一', 3000, 1..3, ""), ('ب', 19, 3..7, " ")] {
        let text = |seed: u64, words: usize| {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut word = |_| {
                (0..random.u8(word_length.clone()))
                    .map(|_| char::from_u32(first as u32 + random.u32(..letters)).unwrap())
                    .collect()
            };
            (0..words).map(&mut word).collect::<Vec<String>>().join(joint) + "\n\n"
        };
        let shared = |student: u64| text(student / 2, [45, 20, 0, 0][student as usize / 2]);
        let report = class(8, |student| text(9, 60) + &text(100 + student, 99) + &shared(student)).report("scan .");
        assert_eq!((pairs_with(&report, ""), list(&report["widespread"]).len()), (vec!["00.txt 01.txt".into()], 1));
    }
}

#[test]
fn short_answers_and_one_students_two_hand_ins_are_explained() {
    assert_eq!(pairs_with(&Folder::pair(prose(1, 20), prose(1, 20)).report("scan ."), "too_short").len(), 1);
    let folder = Folder::new();
    for (download, student, seed) in
        [("draft", "Ann_1", 1), ("final", "Ann_7", 1), ("final", "Ben_8", 2), ("final", "Ben_9", 2)]
    {
        folder.write(format!("{download}/{student}_assignsubmission_file/a.txt"), prose(seed, 90));
    }
    assert_eq!(folder.run("archive add past.db draft --label 2025").code, 0);
    for arguments in ["draft final", "final --against draft", "final --against past.db"] {
        let report = folder.report(&format!("scan {arguments}"));
        assert_eq!(
            (pairs_with(&report, "same_author").len(), pairs_with(&report, "")),
            (1, vec!["Ben (8) Ben (9)".into()])
        );
    }
}

#[test]
#[cfg(feature = "formats")]
fn a_block_quotation_is_a_quotation_in_every_format_that_marks_it() {
    let text = Folder::new().write("a.odt", sample_bytes("quotes/pandoc.odt")).run("text a.odt").stdout;
    let [before, quoted, after] = text.trim().split("\n\n").collect::<Vec<_>>()[..] else { panic!("{text}") };
    let cell = serde_json::json!({ "cell_type": "markdown", "source": format!("{before}\n\n> {quoted}\n\n{after}") });
    let written = [
        ("a.md", format!("{before}\n\n> {quoted}\n\n{after}")),
        ("b.md", format!("{before}\n\n<blockquote>{quoted}</blockquote>\n\n{after}")),
        ("a.txt", format!("{before}\n> {quoted}\n{after}")),
        ("a.html", format!("<p>{before}<blockquote><p>{quoted}</blockquote><p>{after}")),
        ("a.tex", format!("{before}\n\\begin{{quote}}\n{quoted}\n\\end{{quote}}\n{after}")),
        ("b.tex", format!("{before} \\blockquote{{{quoted}}} {after}")),
        ("a.ipynb", serde_json::json!({ "cells": [cell] }).to_string()),
    ];
    let saved =
        ["pandoc.docx", "pandoc.odt", "libreoffice.docx", "libreoffice.doc", "libreoffice.rtf", "libreoffice.pdf"];
    let saved = saved.map(|name| (name, sample_bytes(&format!("quotes/{name}"))));
    for (name, bytes) in written.into_iter().map(|(name, text)| (name, text.into_bytes())).chain(saved) {
        let folder = Folder::new();
        folder.write(name, bytes).write("z.txt", format!("{} {quoted}", prose(1, 90)));
        assert_eq!(pairs_with(&folder.report("scan ."), "quoted").len(), 1, "{name}");
        assert_eq!(folder.report("scan . --ignore quotes")["documents"][0]["set_aside"][0]["tokens"], 40, "{name}");
    }
    let all_quoted = Folder::pair(format!("> {quoted}"), quoted);
    assert_eq!(pairs_with(&all_quoted.report("scan ."), "").len(), 1);
}

#[test]
fn programs_are_judged_by_their_own_code_whatever_else_a_project_holds() {
    let (folder, starter) = (Folder::new(), program(1, 60, "s"));
    for student in 0..20u64 {
        let own = program(100 + student.max(1), 25, if student == 0 { "v" } else { "w" });
        let file = |name: &str| format!("class/{student:02}/{name}");
        folder.write(file("main.py"), own).write(file("given.py"), &starter).write(file("tiny.py"), "x = 1");
        folder.write(file("README.txt"), prose(2, 40)).write(file("App.iml"), prose(3, 400));
    }
    folder.write("base/given.py", &starter).write("base/tiny.py", "x = 1");
    let scores =
        |report: &Value| -> Vec<Value> { list(&report["pairs"]).iter().map(|pair| pair["score"].clone()).collect() };
    let (report, unabridged) =
        (folder.report("scan class --by folder"), folder.report("scan class --by folder --min-score 0"));
    assert_eq!((pairs_with(&report, ""), &report["pairs_left_out"]), (vec!["class/00 class/01".into()], &0.into()));
    assert_eq!((scores(&report), scores(&report).len()), (scores(&unabridged), 190));
    assert!(number(&scores(&report)[1]) < 0.3 && !report["documents"].to_string().contains("App.iml"));

    let with_base = folder.report("scan class --by folder --base base --strict");
    assert_eq!(
        (column(&with_base["passed_over"], "reason"), &with_base["passed_over"][1]["count"]),
        (vec!["generated", "base"], &40.into())
    );
    assert_eq!(folder.run("check class --include *.iml").code, 1, "a repository's own project files are checked");
}

#[test]
fn programs_that_are_short_or_only_starter_code_or_from_one_source_are_explained() {
    let folder = Folder::new();
    for student in 0..12 {
        let own = if student < 2 { String::new() } else { program(100 + student.max(3), 30, "v") };
        folder.write(format!("class/{student:02}.py"), program(1, 40, "s") + &own);
    }
    folder
        .write("short/a.py", program(2, 4, "v"))
        .write("short/b.py", program(2, 4, "w"))
        .write("book.py", program(103, 30, "b"));
    assert_eq!(pairs_with(&folder.report("scan class"), ""), ["class/02.py class/03.py"]);
    assert_eq!(pairs_with(&folder.report("scan short"), "too_short").len(), 1);
    folder.write("book.py", folder.read("class/02.py"));
    assert_eq!(pairs_with(&folder.report("scan class --against book.py"), "same_source"), ["class/02.py class/03.py"]);
}

#[test]
fn an_edited_passage_marks_no_stray_short_words() {
    let words: Vec<_> = prose(1, 200).split(' ').filter(|word| word.len() > 3).map(String::from).collect();
    let with_filler = |seed: u64| -> String {
        let phrases = (0..).zip(words.chunks(6));
        phrases.map(|(at, phrase)| format!("{} {seed}x{at} the {seed}y{at} ", phrase.join(" "))).collect()
    };
    let folder = Folder::pair(with_filler(1), with_filler(2));
    assert_eq!(folder.report("scan .")["pairs"][0]["matched_tokens"], words.len());
}

#[test]
fn the_text_report_calls_students_by_name() {
    let folder = Folder::new();
    let files = [
        ("Ann Lee_1_assignsubmission_file/a.txt", prose(1, 50) + " cоpy"),
        ("Ben_2_assignsubmission_file/b.txt", String::new()),
    ];
    let text = folder.write("d.zip", zip(&files)).run("scan d.zip").stdout;
    assert!(
        text.contains("Ann Lee, a.txt:1: 1 word") && text.contains("Ben, b.txt: empty") && !text.contains("assignsub"),
        "{text}"
    );
    let text = folder
        .write("e.zip", zip(&[("all/ann/a.txt", prose(1, 50)), ("all/ben/a.txt", prose(1, 50))]))
        .run("scan e.zip --by folder")
        .stdout;
    assert!(text.contains("100%  ann") && !text.contains("e.zip/"), "{text}");
}

#[test]
fn anonymizing_hides_who_has_widespread_text() {
    let folder = Folder::new();
    (0..6).for_each(|student| {
        _ = folder.write(format!("Zoe{student}.txt"), format!("{} {}", prose(1, 40), prose(9 + student, 40)))
    });
    let report = folder.report("scan . --anonymize=key.csv");
    assert!(list(&report["widespread"]).len() == 1 && !report.to_string().contains("Zoe"));
}
