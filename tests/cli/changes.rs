//! What differs between two versions of a document.

use serde_json::{Value, json};

use crate::support::*;

fn changes(old: impl AsRef<[u8]>, new: impl AsRef<[u8]>) -> Vec<Value> {
    let run = Folder::pair(old, new).run("compare a.txt b.txt --changes --format json");
    assert_eq!(run.code, 0, "{}", run.stderr);
    list(&serde_json::from_str::<Value>(&run.stdout).unwrap()["changes"]).to_vec()
}

/// The kind of each change, with its removed and added parts.
fn edits(old: &str, new: &str) -> Vec<String> {
    let describe = |change: &Value| {
        let parts = list(&change["parts"]).iter().filter_map(|part| {
            let signed = |sign: char, field: &str| Some(format!(" {sign}{}", part[field].as_str()?));
            signed('-', "removed").or(signed('+', "added"))
        });
        parts.fold(change["kind"].as_str().unwrap().to_owned(), |all, part| all + &part)
    };
    changes(old, new).iter().map(describe).collect()
}

#[test]
fn added_removed_reworded_and_moved_text_is_shown_whatever_the_wrapping() {
    let [a, b, c, d] = [1, 2, 3, 4].map(|seed| prose(seed, 60));
    let [gone, moved, added] = [5, 6, 7].map(|seed| prose(seed, 25));
    let old = [&a, &gone, &b, &moved, &c, "pay within thirty days", &d].join("\n\n");
    let new = [&moved, &a, &b, &c, "pay within ninety days", &d, &added].join(" ").replace(' ', "\r\n");
    let flowed = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let expected = [
        "moved".into(),
        format!("removed -{}", flowed(&gone)),
        "reworded -thirty +ninety".into(),
        format!("added +{}", flowed(&added)),
    ];
    assert_eq!(edits(&old, &new), expected);
}

#[test]
fn signs_and_commas_count_but_typography_does_not() {
    let around = |text: &str| format!("{} {text} {}", prose(1, 30), prose(2, 30));
    assert_eq!(edits(&around("a fee of $500 each"), &around("a fee of €500 each")), ["punctuation -$500 +€500"]);
    assert_eq!(
        edits(&around("at -5 degrees, or so"), &around("at 5 degrees or so")),
        ["punctuation --5 degrees, +5 degrees"]
    );
    assert_eq!(edits(&around("the \"office's\" rules: - one"), &around("the “oﬃce’s”\nrules:\n• one")), [""; 0]);
}

#[test]
fn tiny_and_unrelated_texts_are_compared_too() {
    assert_eq!(edits("Yes.", "Yes."), [""; 0]);
    assert_eq!(edits("Yes.", "No."), ["reworded -Yes. +No."]);
    let [change] = &changes("é one two three\nfour five", "é one two three\nfour six")[..] else { panic!() };
    assert_eq!(change["new"], json!({"start": 21, "end": 24, "line": 2}));
}

#[test]
fn every_format_keeps_the_text_as_text() {
    let folder = Folder::pair(prose(1, 40), format!("{}\n=cmd <img src=x> \x1b[2J end", prose(1, 40)));
    let run = folder.run("compare a.txt b.txt --changes -o c.html -o c.csv");
    assert!(
        run.stdout.contains("1 added") && run.stdout.contains("{+=cmd <img src=x> \\u{1b}[2J end+}"),
        "{}",
        run.stdout
    );
    assert!(folder.read("c.html").contains("<ins>=cmd &lt;img"));
    assert!(folder.read("c.csv").contains(",'=cmd"));
    folder.run("compare a.txt b.txt --changes -o a.txt").fails_with("one of the inputs");
}

#[test]
#[cfg(feature = "formats")]
fn one_text_in_two_formats_has_no_changes() {
    assert_eq!(changes(sample_bytes("formats/pandoc.docx"), sample_bytes("formats/pandoc.odt")), [Value::Null; 0]);
}

#[test]
fn a_plain_comparison_notes_the_gaps_between_its_passages() {
    let (first, second) = (prose(1, 80), prose(2, 80));
    let folder = Folder::pair(format!("{first}\n{second}"), format!("{first}\nNEW CLAUSE {}\n{second}", prose(3, 200)));
    let printed = folder.run("compare a.txt b.txt").stdout;
    assert!(printed.contains("--changes") && printed.contains("202 words: \"NEW CLAUSE"), "{printed}");
}

#[test]
fn an_edit_inside_a_number_adds_no_space() {
    let text = |rate: &str| format!("{} at {rate} percent {}", prose(1, 30), prose(2, 30));
    let printed = Folder::pair(text("1.5"), text("1.9")).run("compare a.txt b.txt --changes").stdout;
    assert!(printed.contains("at 1.[-5-]{+9+} percent"), "{printed}");
}

#[test]
fn a_new_sentence_takes_no_words_from_the_text_before_it() {
    let (before, after) = (format!("{} the body of the text.", prose(1, 30)), prose(2, 90));
    let added = "A publisher gives copies of the work to the public.";
    let printed = Folder::pair(format!("{before} {after}"), format!("{before} {added} {after}"))
        .run("compare a.txt b.txt --changes")
        .stdout;
    assert!(printed.contains(": 1 added.") && printed.contains(&format!("{{+{added}+}}")), "{printed}");
}

#[test]
fn either_version_can_come_from_standard_input() {
    let text = prose(1, 60);
    let folder = Folder::pair(format!("{text} pay within thirty days"), format!("{text} pay within ninety days"));
    let run = |arguments: &str, piped: &str| -> Value {
        let input = std::fs::File::open(folder.path(piped)).unwrap();
        serde_json::from_slice(&folder.command(arguments).stdin(input).output().unwrap().stdout).unwrap()
    };
    let expected = changes(folder.read("a.txt"), folder.read("b.txt"));
    assert_eq!(expected.len(), 1);
    assert_eq!(list(&run("compare - b.txt --changes --format json", "a.txt")["changes"]), expected);
    assert_eq!(list(&run("compare a.txt - --changes --format json", "b.txt")["changes"]), expected);
    assert_eq!(pair_names(&run("compare - b.txt --format json", "a.txt")), ["stdin b.txt"]);
}
