//! Scans of folders and data sets that are not a class's work.

use serde_json::Value;

use crate::support::*;

#[test]
fn the_table_of_passages_gives_all_places_of_a_passage_one_number() {
    let (folder, verse, other) = (Folder::new(), prose(1, 40), prose(2, 40));
    folder.write("d/a.txt", format!("é {}\n{verse}\n{}\n{other}", prose(3, 99), prose(4, 300)));
    folder.write("d/b.txt", format!("{} \"{verse}\" {}", prose(5, 99), prose(6, 99)));
    folder.write("d/c.txt", format!("{other}\n{}\n{verse}", prose(7, 300)));
    folder.run("scan d --passages p.jsonl");
    let rows: Vec<Value> = folder.read("p.jsonl").lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let describe = |row: &Value| format!("{} {} {}", row["passage"], row["document"].as_str().unwrap(), row["quoted"]);
    let expected = ["1 d/a.txt false", "1 d/b.txt true", "1 d/c.txt false", "2 d/a.txt false", "2 d/c.txt false"];
    assert_eq!(rows.iter().map(describe).collect::<Vec<_>>(), expected);
    for row in &rows {
        let location = serde_json::json!({"path": row["document"], "start": row["start"], "end": row["end"]});
        assert_eq!(row["text"], folder.text_at(&location));
    }
    folder.run("compare d/a.txt d/c.txt --passages p.csv");
    assert_eq!(csv::Reader::from_reader(folder.read("p.csv").as_bytes()).records().count(), 4);
}

#[test]
fn a_chain_of_loose_matches_is_not_one_passage() {
    // The middle text has every other six words of the first, and the rest from the last. Those two share nothing.
    let (folder, first, last) = (Folder::new(), prose(1, 180), prose(2, 180));
    let words = first.split(' ').zip(last.split(' ')).enumerate();
    let middle: Vec<&str> = words.map(|(at, (x, y))| if at % 12 < 6 { x } else { y }).collect();
    folder.write("d/a.txt", &first).write("d/b.txt", middle.join(" ")).write("d/c.txt", &last);
    folder.run("scan d --passages p.jsonl");
    let rows: Vec<Value> = folder.read("p.jsonl").lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(Vec::from_iter(rows.iter().map(|row| &row["places"])), [2, 2, 2, 2]);
}

#[test]
fn common_text_and_a_large_identical_set_are_in_the_tables() {
    let folder = Folder::new();
    for number in 0..101 {
        folder.write(format!("d/same{number}.txt"), prose(1, 40));
        folder.write(format!("d/own{number}.txt"), format!("{}\n{}", prose(2, 30), prose(10 + number, 99)));
    }
    folder.run("scan d --passages p.jsonl -o r.csv");
    assert_eq!(folder.read("r.csv").lines().filter(|line| line.contains(",1,1,1,")).count(), 100);
    let table = folder.read("p.jsonl");
    assert_eq!(
        table.lines().filter(|line| line.contains("\"places\":101") && line.contains("\"common\":true")).count(),
        202
    );
}

#[test]
fn against_only_leaves_out_the_pairs_within_the_documents() {
    let folder = Folder::new();
    let program = sample_bytes("code/original.py");
    folder.write("d/a.txt", prose(1, 60)).write("d/b.txt", prose(1, 60)).write("d/c.txt", prose(2, 60));
    folder.write("d/x.py", &program).write("d/y.py", &program).write("s/source.txt", prose(2, 60));
    let report = folder.report("scan d --against s --against-only");
    assert_eq!(pair_names(&report), ["d/c.txt s/source.txt"]);
    assert_eq!(report["pairs"][0]["b_is_source"], true);
    folder.run("scan d --against-only").fails_with("needs a source");

    // An earlier release obeyed this key only in a check.
    folder.write("shingler.toml", "against-only = true");
    assert!(folder.run("scan d --against s").stdout.contains("d/a.txt"));
}

#[test]
fn only_a_class_is_spoken_of_as_one() {
    let folder = Folder::new();
    for number in 0..12 {
        folder.write(format!("d/{number}/text.txt"), format!("{}\n{}", prose(1, 40), prose(2 + number.max(4), 99)));
    }
    let plain = folder.run("scan d").stdout;
    assert!(plain.contains("shingler dedup"), "{plain}");
    assert!(["submission", "assignment", "student"].iter().all(|word| !plain.contains(word)), "{plain}");
    let class = folder.run("scan d --by folder").stdout;
    assert!(class.contains("submissions") && class.contains("the assignment") && !class.contains("dedup"), "{class}");
    assert!(folder.run("scan d/0/text.txt").stdout.contains("shingler check"));
}
