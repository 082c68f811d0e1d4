//! Every flag, exit status and output field of the first release.

use std::collections::BTreeSet;

use serde_json::Value;

use super::shapes::add_fields;
use crate::code::program;
use crate::support::*;

const READING: &str = "--include *.txt --exclude drafts --encoding windows-1252 --threads 2";
const MATCHING: &str = "--min-match 12 --verbatim --language text --base task.txt --ignore quotes,references";
const REPORTING: &str = "--min-score 0.1 --top 5 --strict -o r.txt --output r.htm -o r.html -o r.csv -o r.json";

pub fn small_class() -> Folder {
    let folder = Folder::new();
    folder.write("class/a.txt", prose(1, 50)).write("class/b.txt", prose(1, 50)).write("books/c.txt", prose(1, 45));
    folder.write("task.txt", prose(2, 20)).write("word.txt", prose(1, 2)).write("empty.toml", "");
    folder
}

#[test]
fn every_flag_is_taken_and_every_status_kept() {
    let (folder, word) = (small_class(), prose(1, 1));
    for (status, command) in [
        (0, format!("scan class --against books --by file {READING} {MATCHING} {REPORTING} --anonymize")),
        (0, format!("compare class/a.txt class/b.txt {READING} {MATCHING} {REPORTING} --anonymize=key.csv")),
        (1, "scan class --by folder --fail-above 0.5 --config empty.toml".into()),
        (1, "compare class books --fail-above 0.5 --no-config".into()),
        (2, "scan class word.txt --strict".into()),
        (2, "scan missing".into()),
        (0, format!("find -e {word} --pattern x -f word.txt --file word.txt --passage word.txt class {READING}")),
        (0, format!("find -e {word} class --normalize -c -l -q --stats --format text")),
        (0, format!("find -e {word} class --count --files-with-matches --quiet --format json")),
        (1, "find -e absent class".into()),
        (1, format!("check class {READING} {MATCHING} --strict -o f.sarif --output f.txt -o f.json -o f.github")),
        (1, "check class --against books --against-only".into()),
        (0, "check class --baseline b.json --update-baseline".into()),
        (0, "check class --baseline b.json".into()),
        (0, format!("archive add past.db class --label 2025 --language text --by file {READING}")),
        (0, "archive list past.db --format text".into()),
        (0, "archive remove past.db class/a.txt --label 2025".into()),
        (0, "archive verify past.db".into()),
        (0, "text task.txt --encoding koi8-r".into()),
        (0, "man".into()),
        (0, "--version".into()),
    ] {
        let run = folder.run(&command);
        assert_eq!(run.code, status, "{command}: {}", run.stderr);
    }
    let choices = [
        ("scan class --format", "text txt json csv html htm"),
        ("check books --format", "text txt json sarif github"),
        ("completions", "bash zsh fish elvish powershell"),
        ("scan class --language", "c cpp csharp go haskell java javascript typescript kotlin matlab php python r ruby"),
        ("scan class --language", "rust shell sql swift c++ c# golang js node ts octave py rscript sh bash zsh"),
    ];
    for (command, values) in choices {
        values.split(' ').for_each(|value| assert_eq!(folder.run(&format!("{command} {value}")).code, 0, "{value}"));
    }
    folder.run("check --since no-such-branch").fails_with("--since no-such-branch:");
    let csv = folder.run("scan class --format csv").stdout;
    assert!(csv.starts_with("a,b,score,coverage_a,coverage_b,passages,matched_tokens"), "{csv}");
    assert!(csv.contains("\nclass/a.txt,class/b.txt,1,1,1,1,50"), "{csv}");
}

#[test]
fn every_key_of_the_configuration_is_obeyed() {
    let folder = small_class();
    let run =
        folder.write("shingler.toml", include_str!("../../archives/shingler-1.toml")).run("scan class --format json");
    let report: Value = serde_json::from_str(&run.stdout).unwrap();
    let expected = serde_json::json!({
        "min_match": 14, "min_score": 0.2, "verbatim": false, "ignore": ["quotes", "references"], "include": ["*.txt"],
        "exclude": ["drafts"], "encoding": "windows-1252", "language": "text", "by": "folder",
    });
    expected.as_object().unwrap().iter().for_each(|(key, value)| assert_eq!(&report["settings"][key], value, "{key}"));
    assert_eq!((run.code, column(&report["documents"], "path").last()), (1, Some(&"books/c.txt")));
    assert_eq!(folder.run("compare class/a.txt class/b.txt").code, 0);
    folder.run("check").fails_with("baseline.json");
    folder
        .write("baseline.json", include_str!("../../archives/baseline-1.json"))
        .run("check")
        .fails_with("--since main");
}

#[test]
#[cfg(feature = "formats")]
fn every_field_of_every_output_is_still_written() {
    let folder = small_class();
    let student = |name: &str, file: &str| format!("moodle/{name}_assignsubmission_file/{file}");
    folder
        .write(student("Ann_1", "a.pdf"), sample_bytes("formats/libreoffice.pdf"))
        .write(student("Ann_1", "a.py"), program(1, 20, "v"))
        .write(student("Ann_1", "empty.txt"), "")
        .write(student("Ben_2", "b.py"), program(1, 20, "w"))
        .write(student("Ben_2", "b.txt"), sample("essays/reworded.txt") + &prose(2, 20))
        .write(student("Cy_3", "c.txt"), sample("essays/disguised.txt"))
        .write(student("Dee_4", "d.txt"), sample("essays/quoting.txt"))
        .write(student("Dee_4", "cut.pdf"), "%PDF-1.4")
        .write(student("Eve_5", "build/e.txt"), "x");
    for number in 0..101 {
        folder.write(format!("many/same{number}.txt"), prose(3, 30));
        folder.write(format!("many/{number}.txt"), format!("{} {}", prose(4, 30), prose(100 + number, 30)));
    }
    let mut fields = BTreeSet::new();
    for (name, command) in [
        ("scan", "scan moodle --base task.txt".into()),
        ("scan", "scan many".into()),
        ("scan", format!("scan class --against books --by file --min-score 0.1 {READING} {MATCHING}")),
        ("", "check many --min-match 20 --baseline b.json --update-baseline".into()),
        ("check", "check class moodle --against books --baseline b.json".to_owned()),
        ("", "archive add past.db moodle class".into()),
        ("list", "archive list past.db".into()),
        ("find", "find -f word.txt class/a.txt".into()),
        ("find", "find -f word.txt class/a.txt -c".into()),
    ] {
        let run = folder.run(&if name.is_empty() { command } else { command + " --format json" });
        assert!(run.code < 2, "{}", run.stderr);
        if !name.is_empty() {
            add_fields(name, &serde_json::from_str(&run.stdout).unwrap(), &mut fields);
        }
    }
    let lost: Vec<_> =
        include_str!("../../archives/fields-1.txt").lines().filter(|field| !fields.contains(*field)).collect();
    assert_eq!(lost, [""; 0]);
}
