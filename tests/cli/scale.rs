//! What a scan does to stay quick and small on a large collection, and what it must still find there.

use std::collections::BTreeSet;

use serde_json::Value;
use shingler::{Input, Scan, Settings};

use crate::support::{Folder, aligned, list, number, pairs_out, prose, sample};

/// A text with every eighth word replaced, so that it shares no exact run of 16 words with the original.
fn edited(text: &str, mark: usize) -> String {
    let word =
        |(at, word): (usize, &str)| if (at + mark).is_multiple_of(8) { format!("edit{mark}") } else { word.into() };
    text.split(' ').enumerate().map(word).collect::<Vec<_>>().join(" ")
}

fn pair<'a>(report: &'a Value, a: &str, b: &str) -> &'a Value {
    list(&report["pairs"]).iter().find(|pair| pair["a"] == a && pair["b"] == b).unwrap()
}

#[test]
fn files_with_equal_tokens_keep_their_own_places_and_kinds() {
    let (folder, text) = (Folder::new(), prose(1, 120));
    let program: String = (0..40).map(|n| format!("total{n} = scale(width, {n}) + offset[{}]\n", n % 7)).collect();
    let with_comment = program.replacen("total20", "# a remark\ntotal20", 1);
    for (name, program) in [("a", &program), ("b", &program), ("c", &with_comment)] {
        folder.write(format!("code/{name}.py"), program);
    }
    let with_stops = text.replace("a ", "a. ");
    for (name, text) in [("a", text.clone()), ("b", format!("\n\n{text}")), ("c", with_stops), ("d", edited(&text, 0))]
    {
        folder.write(format!("prose/{name}.txt"), text);
    }
    for (class, count) in [("code", 3), ("prose", 6)] {
        let report = folder.report(&format!("scan {class}"));
        assert_eq!(list(&report["pairs"]).len(), count);
        for pair in list(&report["pairs"]) {
            let [a, b] = ["a", "b"].map(|side| pair[side].as_str().unwrap());
            assert_eq!(aligned(pair), aligned(&folder.report(&format!("scan {a} {b}"))["pairs"][0]), "{a} {b}");
        }
    }
    let report = folder.report("scan code");
    let kinds = ["code/b.py", "code/c.py"].map(|other| &pair(&report, "code/a.py", other)["passages"][0]["kind"]);
    assert_eq!(kinds, ["verbatim", "edited"]);
}

#[test]
fn a_very_large_report_counts_the_widespread_passages_that_it_leaves_out() {
    let (folder, questions) = (Folder::new(), 40);
    for student in 0..60 {
        // The second student has the first one's last answer.
        let author = |question| if (student, question) == (1, questions - 1) { 0 } else { student };
        let length = |question| if question == questions - 1 { 80 } else { 8 };
        let part = |question| {
            format!("{} {} ", prose(question, 20), prose(1000 * (author(question) + 1) + question, length(question)))
        };
        folder.write(format!("class/{student:02}.txt"), (0..questions).map(part).collect::<String>());
    }
    let report = folder.report("scan class --verbatim");
    assert_eq!(pairs_out(&report), ["class/00.txt class/01.txt"]);
    assert_eq!(list(&pair(&report, "class/00.txt", "class/01.txt")["passages"]).len(), 40);
    let explained = pair(&report, "class/02.txt", "class/03.txt");
    assert_eq!((list(&explained["passages"]).len(), number(&explained["passages_left_out"])), (5, 35.0));
    let csv = folder.run("scan class --verbatim --format csv --passages places.csv");
    assert!(csv.stdout.lines().skip(1).all(|row| row.split(',').nth(5) == Some("40")));
    assert!(csv.stderr.contains("--min-score 0 adds them"), "{}", csv.stderr);

    let mut settings = Settings::default();
    (settings.verbatim, settings.min_score) = (true, Some(0.0));
    let whole = Scan::new(settings).input(Input::path(folder.path("class"))).run().unwrap();
    assert_eq!(whole.pairs.len(), list(&report["pairs"]).len());
    for (whole, cut) in whole.pairs.iter().zip(list(&report["pairs"])) {
        assert_eq!((whole.passages.len(), whole.passages_left_out, whole.score), (40, 0, number(&cut["score"])));
    }
}

#[test]
fn among_many_long_texts_only_the_pairs_that_share_nothing_rare_are_left_out() {
    let (declaration, paragraph, ring_text) = (prose(1000, 60), prose(1001, 200), prose(1002, 21_000));
    let thesis = |student: u64| {
        let own = || [prose(student, 10_000), prose(200 + student, 11_000)];
        let body = match student {
            0..10 => edited(&ring_text, 8 * student as usize),
            30 => own().join(&format!(" {paragraph} ")),
            70 => own().join(&format!(" {} ", edited(&paragraph, 0))),
            _ => own().join(" "),
        };
        // One thesis lacks the declaration, so that nothing but its edited paragraph pairs it.
        match student {
            70 => (format!("{student:03}"), body),
            _ => (format!("{student:03}"), format!("{declaration} {body}")),
        }
    };
    let report = shingler::scan_texts((0..=100).map(thesis)).unwrap();

    let standing_out = report.pairs.iter().filter(|pair| pair.stands_out);
    let standing_out: BTreeSet<[u32; 2]> =
        standing_out.map(|pair| [&pair.a, &pair.b].map(|name| name.parse().unwrap())).collect();
    let ring = (0..10).flat_map(|a| (a + 1..10).map(move |b| [a, b]));
    assert_eq!(standing_out, ring.chain([[30, 70]]).collect());
    assert!(report.pairs_left_out > 2000, "{}", report.pairs_left_out);
    assert!(report.pairs.len() + report.pairs_left_out > 100 * 99 / 2);
    assert!(report.documents.iter().all(|document| document.coverage > 0.0));
}

#[test]
fn a_heredoc_is_still_a_string_after_many_shifts() {
    let shifts: String = (0..500).map(|n| format!("mask{n} = 1 <<BIT{n}\n")).collect();
    let script = |text: &str| format!("{shifts}puts <<END\n{text}\nEND\n");
    let folder = Folder::new();
    folder.write("a.rb", script("one")).write("b.rb", script(&sample("essays/reworded.txt")));
    let report = folder.report("scan a.rb b.rb");
    assert_eq!(report["documents"][0]["tokens"], report["documents"][1]["tokens"]);
}

#[test]
#[cfg(feature = "formats")]
fn a_tag_with_very_many_attributes_hides_no_text() {
    let (folder, text) = (Folder::new(), prose(1, 30));
    let attributes: String = (0..3000).map(|n| format!("data-{n}=\"a > b\" ")).collect();
    folder.write("page.html", format!("<script>if (a<b {attributes}) go()</script><p {attributes}>{text}</p>"));
    assert_eq!(folder.run("text page.html").stdout.trim(), text);
}
