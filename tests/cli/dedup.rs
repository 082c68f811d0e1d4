//! Which documents are duplicates, and which to keep.

use std::io::Write;
use std::process::Stdio;
use std::time::{Duration, SystemTime};

use serde_json::{Value, json};

use crate::support::*;

fn found(folder: &Folder, arguments: &str) -> Value {
    let run = folder.run(&format!("dedup {arguments} --format json"));
    assert_eq!(run.code, 0, "{}", run.stderr);
    serde_json::from_str(&run.stdout).unwrap()
}

/// Such as "b.txt near a.txt", for each dropped document.
fn dropped(folder: &Folder, arguments: &str) -> Vec<String> {
    let describe = |entry: &Value| ["name", "relation", "of"].map(|field| entry[field].as_str().unwrap()).join(" ");
    list(&found(folder, arguments)["documents"]).iter().filter(|entry| entry["keep"] == false).map(describe).collect()
}

/// The text with one word in `every` replaced, starting at `first`.
fn edited(text: &str, first: usize, every: usize) -> String {
    let edit = |(at, word): (usize, &str)| if at % every == first { format!("new{at}x{first}") } else { word.into() };
    text.split_whitespace().enumerate().map(edit).collect::<Vec<_>>().join(" ")
}

fn json_lines(texts: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    texts.into_iter().map(|text| format!("{}\n", json!({ "text": text.as_ref() }))).collect()
}

fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn each_document_gets_its_relation_in_the_order_of_the_input() {
    let (folder, text) = (Folder::new(), prose(1, 200));
    folder.write("d/a.txt", &text).write("d/b.txt", text.to_uppercase().replace(' ', "\n"));
    folder
        .write("d/c.txt", edited(&text, 3, 10))
        .write("d/half.txt", format!("{} {}", &text[..text.len() / 2], prose(2, 100)));
    folder.write("part.txt", prose(3, 30)).write("whole.txt", [4, 3, 5].map(|seed| prose(seed, 30)).join("\n"));
    folder.write("d/picture.bin", [0; 99]);
    let report = found(&folder, "whole.txt part.txt d");
    let expected = json!([
        {"name": "whole.txt", "keep": true},
        {"name": "part.txt", "keep": false, "relation": "contained", "of": "whole.txt", "coverage": 1.0},
        {"name": "d/a.txt", "keep": true},
        {"name": "d/b.txt", "keep": false, "relation": "identical", "of": "d/a.txt", "coverage": 1.0},
        {"name": "d/c.txt", "keep": false, "relation": "near", "of": "d/a.txt", "coverage": 0.9},
        {"name": "d/half.txt", "keep": true},
        {"name": "d/picture.bin", "keep": true},
    ]);
    assert_eq!(report["documents"], expected);
    assert_eq!(skip_reason(&report, "d/picture.bin"), "binary file");
    assert_eq!(dropped(&folder, "d --threshold 0.95"), ["d/b.txt identical d/a.txt"]);
    assert_eq!(folder.run("dedup d --strict").code, 2);
    folder.run("dedup d --threshold 0.1").fails_with("from 0.5 to 1");

    folder.run("dedup d -o r.csv -o r.html -o r.txt --write-kept kept.list");
    assert_eq!(folder.read("kept.list"), "d/a.txt\nd/half.txt\nd/picture.bin\n");
    assert!(folder.read("r.csv").contains("\r\nd/c.txt,false,near,d/a.txt,0.9,false,\r\n"));
    assert!(folder.read("r.html").contains("<del>new3x3</del>"));
    assert!(
        folder
            .read("r.txt")
            .contains("  keep d/a.txt\n    drop d/b.txt (identical)\n    drop d/c.txt (near copy, 90%)")
    );
    folder.run("dedup d --write-kept d/a.txt").fails_with("one of the inputs");
}

#[test]
fn a_chain_of_small_edits_never_joins_texts_that_differ() {
    // Each version loses its first paragraph and gains one, so it has 90% of the one before.
    let version = |number: u64| (number..number + 10).map(|seed| prose(seed, 20)).collect::<Vec<_>>().join(" ");
    let folder = Folder::new();
    folder.write("rows.jsonl", json_lines((0..300).map(version)));
    let report = found(&folder, "rows.jsonl --by row");
    for (number, entry) in list(&report["documents"]).iter().enumerate() {
        let kept = number - number % 3;
        assert_eq!(entry["of"].as_str(), (kept != number).then(|| format!("rows.jsonl/row {}", kept + 1)).as_deref());
    }
}

#[test]
fn thousands_of_near_copies_and_of_filled_templates_are_told_apart() {
    let (text, template) = (prose(1, 100), prose(2, 60));
    let copies = (0..2000).map(|copy| format!("{} copy{copy}", edited(&text, copy % 25, 25)));
    let forms = (0..500)
        .map(|form| format!("{template} {}", prose(10 + form % 250, 40)) + if form < 250 { " end" } else { "" });
    let folder = Folder::new();
    folder.write("rows.jsonl", json_lines(copies.chain(forms)));
    let report = found(&folder, "rows.jsonl --by row");
    let kept: Vec<usize> = (0..2500).filter(|&row| report["documents"][row]["keep"] == true).collect();
    assert_eq!(kept, [0].into_iter().chain(2000..2250).collect::<Vec<_>>());
    assert_eq!(found(&folder, "rows.jsonl --by row --threads 1"), report);
}

#[test]
fn a_short_text_is_dropped_only_for_an_identical_one() {
    let folder = Folder::new();
    let rows = [
        "What is the capital city of France?", "What is the capital city of Spain?",
        "what is the capital city of france", "👍", "👎", "👍",
    ];
    folder.write("q.jsonl", json_lines(rows));
    assert_eq!(
        dropped(&folder, "q.jsonl --by row"),
        ["q.jsonl/row 3 identical q.jsonl/row 1", "q.jsonl/row 6 identical q.jsonl/row 4"]
    );
}

#[test]
fn programs_are_duplicates_by_their_names_and_identical_only_with_their_symbols() {
    let (folder, original) = (Folder::new(), String::from_utf8(sample_bytes("code/original.py")).unwrap());
    folder
        .write("a.py", &original)
        .write("b.py", original.replace("    ", "\t"))
        .write("c.py", original.replacen("= ", "+= ", 1));
    folder.write("renamed.py", sample_bytes("code/renamed.py"));
    assert_eq!(dropped(&folder, ". --keep first"), ["b.py identical a.py", "c.py near a.py"]);
}

#[test]
#[cfg(feature = "formats")]
fn one_essay_is_a_duplicate_in_every_format() {
    let names = ["essay.txt", "essay.md", "latex.pdf", "libreoffice.doc", "pandoc.docx", "pandoc.html", "pandoc.odt"];
    let folder = Folder::new();
    names.iter().for_each(|name| _ = folder.write(name, sample_bytes(&format!("formats/{name}"))));
    assert_eq!(dropped(&folder, ".").len(), names.len() - 1);
}

#[test]
fn keep_chooses_the_longest_the_newest_or_the_first() {
    let (folder, text) = (Folder::new(), prose(1, 100));
    for (name, extra, age) in [("a", "", 20), ("b", "one two", 30), ("c", "three", 10)] {
        folder.write(name, format!("{text} {extra}"));
        let file = std::fs::File::options().write(true).open(folder.path(name)).unwrap();
        file.set_modified(SystemTime::now() - Duration::from_secs(age)).unwrap();
    }
    assert_eq!(dropped(&folder, "."), ["a near b", "c near b"]);
    assert_eq!(dropped(&folder, ". --keep newest"), ["a near c", "b near c"]);
    assert_eq!(dropped(&folder, "c a b --keep first"), ["a near c", "b near c"]);
}

#[test]
fn a_test_set_is_checked_against_its_training_set() {
    let folder = Folder::new();
    let long = [1, 2, 3].map(|seed| prose(seed, 16)).join(" ");
    folder.write("train.jsonl", json_lines([&long, "Why was it returned?", "Why was it returned?"]));
    folder.write("test.jsonl", json_lines([&prose(2, 16), "why was it returned", &prose(7, 40), &prose(7, 40)]));
    let arguments = "test.jsonl --against train.jsonl --by row";
    let expected = [
        "test.jsonl/row 1 contained train.jsonl/row 1", "test.jsonl/row 2 identical train.jsonl/row 2",
        "test.jsonl/row 4 identical test.jsonl/row 3",
    ];
    assert_eq!(dropped(&folder, arguments), expected);
    assert_eq!([1, 2].map(|most| folder.run(&format!("dedup {arguments} --max-duplicates {most}")).code), [1, 0]);
    folder
        .write("train.parquet", b"PAR1\x15\0\x15\x08")
        .run("dedup test.jsonl --against train.parquet --by row")
        .fails_with("pandas");
}

#[test]
fn a_question_counts_as_much_as_its_answer() {
    let rows = [
        ("What is six times seven?", "It is 42."),
        ("What is forty and two?", "It is 42."),
        ("What is six times seven?", "It is 42."),
    ];
    let lines = rows
        .iter()
        .enumerate()
        .map(|(id, (question, answer))| format!("{}\n", json!({"id": id, "question": question, "answer": answer})));
    let folder = Folder::new();
    assert_eq!(
        dropped(folder.write("q.jsonl", lines.collect::<String>()), "q.jsonl --by row"),
        ["q.jsonl/row 3 identical q.jsonl/row 1"]
    );
}

#[test]
fn kept_rows_are_written_byte_for_byte() {
    let utf16 = |text: &str| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let csv = |duplicate: &str| {
        format!("sep=;\r\nid;text\r\n\r\n1;\"one café\r\nand two\"\r\n{duplicate}3;  \"x\" y z\r\n4;\r\n5;the last row")
    };
    let (all, kept) = (csv("2;\"One café and\r\n\r\ntwo\"\r\n"), csv(""));
    let latin = |text: &str| encoding_rs::WINDOWS_1252.encode(text).0.into_owned();
    let lines = ["\u{FEFF}{ \"text\":\"a b\\u0020c\" }\n", "{\"text\":\"a b c\"}\n", "{\"text\":\"d\", \"n\": 1.50}"];
    for (name, content, expected) in [
        ("t.csv", all.clone().into_bytes(), kept.clone().into_bytes()),
        ("t.csv", utf16(&all), utf16(&kept)),
        ("t.csv", latin(&all), latin(&kept)),
        ("t.jsonl.gz", gzip(&lines.concat()), [lines[0], lines[2]].concat().into()),
        (
            "t.json",
            br#"[{"text":"a b"},{"text": "a b"}, {"text":  "c"}]"#.into(),
            b"[\n{\"text\":\"a b\"},\n{\"text\":  \"c\"}\n]\n".into(),
        ),
    ] {
        let folder = Folder::new();
        let run = folder.write(name, content).run(&format!("dedup {name} --by row --write-kept kept"));
        assert_eq!(run.code, 0, "{}", run.stderr);
        assert_eq!(std::fs::read(folder.path("kept")).unwrap(), expected, "{name}");
    }
}

#[test]
fn shards_of_one_table_are_joined_and_other_mixtures_refused() {
    let folder = Folder::new();
    folder
        .write("a.csv", "text\none two three\nfour five six")
        .write("b.csv", "text\nfour five six\nseven eight nine\n");
    folder.run("dedup a.csv b.csv --by row --write-kept kept.csv");
    assert_eq!(folder.read("kept.csv"), "text\none two three\nfour five six\nseven eight nine\n");
    folder
        .write("c.csv", "body\nten\n")
        .run("dedup a.csv c.csv --by row --write-kept k.csv")
        .fails_with("c.csv differs");
    folder.write("d.md", "ten").run("dedup a.csv d.md --by row --write-kept k.csv").fails_with("d.md gave no rows");
}

#[test]
fn rows_are_read_from_standard_input_and_from_compressed_tables() {
    let (folder, rows) = (Folder::new(), json_lines([prose(1, 40), prose(2, 40), prose(1, 40)]));
    for (command, expected) in [("dedup", "drop stdin/row 3"), ("scan", "stdin/row 3")] {
        for piped in [rows.clone().into_bytes(), gzip(&rows)] {
            let mut child = folder
                .command(&format!("{command} - --by row"))
                .stdin(Stdio::piped())
                .stdout(Stdio::piped())
                .spawn()
                .unwrap();
            child.stdin.take().unwrap().write_all(&piped).unwrap();
            let printed = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
            assert!(printed.contains(expected), "{printed}");
        }
    }
    assert_eq!(folder.write("rows.jsonl.gz", gzip(&rows)).report("scan rows.jsonl.gz --by row")["highest_score"], 1.0);
}

#[test]
fn short_rows_differ_by_their_signs_but_not_by_their_hyphens() {
    let different = [
        "What is 12 + 4?", "What is 12 - 4?", "What is 124?", "is x > 5", "is x < 5", "x is -3", "x is 3", "learn C++",
        "learn C#", "it is $1.50", "it is €1.50", "thanks 👍", "thanks 👎",
    ];
    let folder = Folder::new();
    let run = |texts: &[&str]| folder.write("r.jsonl", json_lines(texts)).run("dedup r.jsonl --by row").stdout;
    assert!(run(&different).contains("no duplicates"));
    assert!(
        run(&["Why did my top-up fail?", "why did my top up fail", "Why - did my topup fail!"])
            .contains("Identical: 2.")
    );
}

#[test]
fn indentation_tells_python_programs_apart() {
    let program =
        |indent: &str, last: &str| format!("def f(xs):\n{indent}for x in xs:\n{indent}{indent}g(x)\n{last}return x\n");
    let folder = Folder::new();
    folder
        .write("d/a.py", program("  ", "  "))
        .write("d/b.py", program("\t", "\t"))
        .write("d/c.py", program("  ", "    "));
    assert!(folder.run("dedup d").stdout.contains("keep d/a.py\n    drop d/b.py (identical)\n"));
    assert!(folder.run("dedup d").stdout.contains("1 can be dropped"));
}

#[test]
fn titles_are_compared_and_labels_are_not() {
    let table =
        "title,label\nRates rise again in May,neg\nStorm closes the north road,neg\nRates rise again in May,pos\n";
    let printed = Folder::new().write("t.csv", table).run("dedup t.csv --by row").stdout;
    assert!(printed.contains("drop t.csv/row 4 (identical)") && printed.contains("1 can be dropped"), "{printed}");
}

#[test]
fn a_check_for_contamination_never_passes_without_having_looked() {
    let folder = Folder::new();
    folder
        .write("s/test.jsonl", json_lines(["how do I reset my pin"]))
        .write("s/train.jsonl", json_lines(["how do I reset my pin", "where is my card"]))
        .write("other.jsonl", json_lines(["what is the fee today"]))
        .write("qa.jsonl", "{\"question\": \"how do I reset my pin\", \"answer\": \"use the app for it\"}\n")
        .write("cut.jsonl", "{\"text\": \"how do");
    for (inputs, code) in [
        ("s/test.jsonl --against other.jsonl --by row", 0),
        ("s --against s/train.jsonl --by row", 1),
        ("s/test.jsonl --against s --by row", 1),
        ("s/test.jsonl --against s/train.jsonl", 2),
        ("s/test.jsonl --against qa.jsonl --by row", 2),
        ("s/test.jsonl --against s/test.jsonl --by row", 2),
        ("s/test.jsonl --against other.jsonl --against cut.jsonl --by row", 2),
    ] {
        assert_eq!(folder.run(&format!("dedup {inputs} --max-duplicates 0")).code, code, "{inputs}");
    }
}
