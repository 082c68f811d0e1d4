//! Text that keeps only single words of its source.

use crate::attention::{class, pairs_with};
use crate::support::*;

/// Keeps every third word or so, and never two together.
fn rewrite(text: &str, seed: u64) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let kept = text.split(' ').step_by(3);
    kept.map(|word| format!("{word} {}", prose(random.u64(..), random.usize(1..4)))).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_rewrite_is_one_edited_passage_in_any_language_and_an_honest_answer_is_none() {
    for language in ["german", "russian", "chinese"] {
        let [original, rewritten, honest] =
            ["original", "rewritten", "honest"].map(|kind| sample(&format!("languages/{language}-{kind}.txt")));
        let folder = class(10, |student| prose(student, 80));
        folder.write("a.txt", &original).write("b.txt", &rewritten).write("c.txt", honest);
        let report = folder.report("scan .");
        let [pair] = list(&report["pairs"]) else { panic!("{language}: {:?}", pair_names(&report)) };
        assert_eq!(
            (pairs_with(&report, ""), column(&pair["passages"], "kind")),
            (vec!["a.txt b.txt".into()], vec!["edited"]),
            "{language}"
        );
        assert!(
            folder.text_at(&pair["passages"][0]["b"]).len() > rewritten.len() * 2 / 3 && pair["reworded"] == true,
            "{language}"
        );
        assert_eq!(aligned(&folder.report("compare a.txt b.txt")["pairs"][0]), aligned(pair), "{language}");
    }
}

#[test]
fn a_rewritten_paragraph_is_found_inside_honest_work_with_its_kept_words() {
    let (source, rewritten) = (prose(1, 150), rewrite(&prose(1, 150), 1));
    let folder = Folder::pair(
        format!("{}. {source}. {}", prose(2, 3000), prose(3, 900)),
        format!("{}. {rewritten}. {}", prose(4, 400), prose(5, 400)),
    );
    let pair = &folder.report("compare a.txt b.txt")["pairs"][0];
    let [passage] = list(&pair["passages"]) else { panic!("{pair}") };
    let (text, found) = (folder.read("b.txt"), folder.text_at(&passage["b"]));
    assert!(found.len().abs_diff(rewritten.len()) < 60, "{found}");
    let kept: Vec<_> = list(&passage["b"]["matched"])
        .iter()
        .map(|range| &text[number(&range[0]) as usize..number(&range[1]) as usize])
        .collect();
    assert!(
        kept.len() >= 35
            && kept.iter().all(|words| words.split(' ').all(|word| source.contains(&word[..word.len().min(5)]))),
        "{kept:?}"
    );
    assert!(folder.run("compare a.txt b.txt").stdout.contains("weaker evidence than shared sentences"));
    assert!(list(&folder.report("compare a.txt b.txt --verbatim")["pairs"]).is_empty());
}

#[test]
fn texts_that_only_draw_on_one_small_vocabulary_are_no_pair() {
    let vocabulary = prose(1, 500);
    let vocabulary: Vec<&str> = vocabulary.split(' ').collect();
    let mut random = fastrand::Rng::with_seed(1);
    let mut text = || (0..280).map(|_| vocabulary[random.usize(..vocabulary.len())]).collect::<Vec<_>>().join(" ");
    for _ in 0..5 {
        assert_eq!(pair_names(&Folder::pair(text(), text()).report("scan .")), [""; 0]);
    }
}

#[test]
fn paragraphs_in_a_new_order_are_each_found() {
    let paragraphs: Vec<_> = (0..5).map(|seed| prose(seed, 90)).collect();
    let moved: Vec<_> = [3, 0, 4, 2, 1].iter().map(|&number| rewrite(&paragraphs[number], number as u64)).collect();
    let report = Folder::pair(paragraphs.join(".\n\n"), moved.join(".\n\n")).report("scan .");
    assert_eq!(pairs_with(&report, "").len(), 1);
    let marked = list(&report["pairs"][0]["passages"]).iter().flat_map(|passage| list(&passage["a"]["matched"]));
    let mut kept = [0; 5];
    for range in marked {
        kept[paragraphs.join(".\n\n")[..number(&range[0]) as usize].matches("\n\n").count()] += 1;
    }
    assert!(kept.iter().all(|&words| words >= 15), "each keeps 30 words, some too short to be marked: {kept:?}");
}

#[test]
fn the_source_is_found_among_thousands_in_files_in_an_archive_and_by_a_check() {
    let folder = Folder::new();
    (0..2100)
        .for_each(|seed| _ = folder.write(format!("old/{seed}.txt"), prose(seed, if seed == 7 { 150 } else { 30 })));
    folder.write("new/a.txt", rewrite(&prose(7, 150), 1)).write("new/b.txt", prose(9000, 150));
    assert_eq!(folder.run("archive add past.db old").code, 0);
    for (sources, source) in [("old", "old/7.txt"), ("past.db", "past.db/old/7.txt")] {
        assert_eq!(
            pairs_with(&folder.report(&format!("scan new --against {sources}")), ""),
            [format!("new/a.txt {source}")]
        );
        assert_eq!(folder.run(&format!("check new --against {sources}")).code, 1);
    }
    // A baseline from before rewrites were sought cannot have accepted them.
    folder.write("base.json", include_str!("../archives/baseline-1.json"));
    assert_eq!(folder.run("check new --against old --baseline base.json").code, 0);
}

#[test]
fn a_class_that_retells_one_reading_does_not_stand_out() {
    let folder = class(20, |student| rewrite(&prose(1, 150), student));
    let (report, unabridged) = (folder.report("scan ."), folder.report("scan . --min-score 0"));
    assert_eq!((pairs_with(&unabridged, "").len(), list(&unabridged["pairs"]).len()), (0, 190));
    assert_eq!(list(&report["pairs"]).len() as f64 + number(&report["pairs_left_out"]), 190.0);
    assert!(list(&report["pairs"]).len() < 19);
}

#[test]
fn two_who_rewrote_one_source_stand_out_only_with_it() {
    let folder =
        class(20, |student| if student < 2 { rewrite(&prose(1, 240), student) } else { prose(100 + student, 200) });
    let report = folder.write(".book", prose(1, 240)).report("scan . --against .book");
    assert_eq!(pairs_with(&report, ""), ["00.txt .book", "01.txt .book"]);
    assert_eq!(pairs_with(&report, "same_source"), ["00.txt 01.txt"]);
}
