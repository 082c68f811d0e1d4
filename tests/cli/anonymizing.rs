//! Anonymized reports: the names that they must not have, and their keys.

use std::collections::BTreeMap;

use crate::support::*;

/// Only Ann and Ben share text.
fn class() -> Folder {
    let folder = Folder::new();
    for (name, seed) in [("ann", 1), ("ben", 1), ("cy", 2), ("=dee, é", 3), ("eli", 4)] {
        folder.write(format!("class/{name}.txt"), prose(seed, 60));
    }
    folder
}

fn rows(folder: &Folder, file: &str) -> Vec<[String; 2]> {
    let text = folder.read(file);
    let records = csv::ReaderBuilder::new().flexible(true).from_reader(text.as_bytes()).into_records();
    records.map(Result::unwrap).map(|row| [row[0].to_owned(), row[1].to_owned()]).collect()
}

/// The names that a key gives for the first pair of a CSV report.
fn named(folder: &Folder, report: &str, key: &str) -> Vec<String> {
    let rows_of_key = rows(folder, key);
    let names: BTreeMap<_, _> = rows_of_key.iter().map(|[alias, name]| (alias, name)).collect();
    assert_eq!(names.len(), rows_of_key.len(), "an alias has two rows");
    rows(folder, report)[0].iter().filter_map(|alias| names.get(alias)).map(|name| name.to_string()).collect()
}

const COPIERS: [&str; 2] = ["class/ann.txt", "class/ben.txt"];

#[track_caller]
fn scan(folder: &Folder, options: &str) {
    let run = folder.run(&format!("scan class {options}"));
    assert_eq!(run.code, 0, "{}", run.stderr);
}

#[test]
fn a_key_stays_true_for_earlier_reports_when_the_class_changes() {
    for (option, key) in [("--anonymize", "r.key.csv"), ("--anonymize=names.csv", "names.csv")] {
        let folder = class();
        scan(&folder, &format!("{option} -o r.csv"));
        let first = folder.read(key);
        scan(&folder, &format!("{option} -o r.csv"));
        assert_eq!(folder.read(key), first);
        std::fs::remove_file(folder.path("class/cy.txt")).unwrap();
        for late in 10..17 {
            folder.write(format!("class/late{late}.txt"), prose(late, 60));
            scan(&folder, &format!("{option} -o r.json"));
            assert_eq!(named(&folder, "r.csv", key), COPIERS);
        }
        assert!(folder.read(key).starts_with(&first));
        assert_eq!(rows(&folder, key).len(), 12);
        let newest: serde_json::Value = serde_json::from_str(&folder.read("r.json")).unwrap();
        assert_eq!(pair_names(&newest), [rows(&folder, "r.csv")[0].join(" ")]);
    }
}

#[test]
fn a_key_gives_no_wrong_name_for_a_report_of_its_stem_that_has_another_key() {
    let folder = class();
    scan(&folder, "--anonymize -o a.html -o b.csv");
    folder.write("class/late.txt", prose(9, 60));
    scan(&folder, "--anonymize -o b.json");
    assert_eq!(named(&folder, "b.csv", "a.key.csv"), COPIERS);
    assert_eq!(named(&folder, "b.csv", "b.key.csv"), [""; 0]);

    // Two keys that disagree are both named like one of the new reports.
    scan(&folder, "--anonymize -o c.csv");
    scan(&folder, "--anonymize -o a.csv -o c.csv");
    assert_eq!(named(&folder, "c.csv", "a.key.csv"), COPIERS);
    assert!(named(&folder, "c.csv", "c.key.csv").iter().all(|name| COPIERS.contains(&name.as_str())));
}

#[test]
fn a_failed_write_changes_neither_the_key_nor_any_report() {
    let folder = class();
    scan(&folder, "--anonymize -o r.csv");
    let before = ["r.csv", "r.key.csv"].map(|file| folder.read(file));
    folder.write("class/late.txt", prose(1, 60)).write("file", "");
    folder.run("scan class --anonymize -o r.csv -o file/r.json").fails_with("cannot write file/r.json");
    assert_eq!(["r.csv", "r.key.csv"].map(|file| folder.read(file)), before);
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 4, "a temporary file was left");
}

#[test]
fn notes_in_a_key_are_kept_and_another_file_is_not_written_over() {
    let folder = class();
    folder.write("r.key.csv", "\u{FEFF}alias,name,note\nsubmission-7,class/ann.txt,seen on Monday");
    scan(&folder, "--anonymize -o r.csv");
    assert_eq!(rows(&folder, "r.csv")[0][0], "submission-7");
    assert_eq!(named(&folder, "r.csv", "r.key.csv"), COPIERS);
    assert!(folder.read("r.key.csv").contains("seen on Monday\r\n"));

    folder.write("grades.csv", "name,grade\n").run("scan class --anonymize=grades.csv").fails_with("not a key");
    assert_eq!(folder.read("grades.csv"), "name,grade\n");
    folder.run("scan class --anonymize=./new.csv -o new.csv").fails_with("different names");
}

#[test]
fn a_source_is_labelled_as_one() {
    let folder = class();
    let report = folder.report("scan class/ann.txt class/cy.txt --against class/ben.txt --anonymize");
    assert!(report["pairs"][0]["a"].as_str().unwrap().starts_with("submission-"));
    assert_eq!(report["pairs"][0]["b"], "source-1");
}

/// Everything that an anonymous scan of `class` writes, apart from the key, in lower case.
fn all_output(folder: &Folder, options: &str) -> String {
    let files = ["r.html", "r.json", "r.csv", "r.txt"];
    let run = folder.run(&format!("scan class {options} --anonymize --explained -o {}", files.join(" -o ")));
    assert_eq!(run.code, 0, "{}", run.stderr);
    files.iter().map(|file| folder.read(file)).chain([run.stdout]).collect::<String>().to_lowercase()
}

/// Two submissions whose text is in a pair, so that reports have it. The first has `spellings` in its first lines.
fn with_spellings(paths: [&str; 2], spellings: &str) -> Folder {
    let folder = Folder::new();
    folder.write(format!("class/{}", paths[0]), format!("{spellings}\n\n{}", prose(1, 60)));
    folder.write(format!("class/{}", paths[1]), format!("{spellings}\n\n{}", prose(1, 50)));
    folder
}

#[test]
fn a_name_that_a_path_gives_is_masked_however_the_text_spells_it() {
    let spellings = "Zelda Quixby, QUIXBY, Z. Quixby's, ZeldaQuixbyLab1, quixby_lab, zquixby2@uni.example, \
                     /home/zeldaq/, Quіхby, Qui\u{200B}xby, the harbour";
    for (paths, options) in [
        (["Zelda Quixby/essay.txt", "Yorick Vantongeren/essay.txt"], "--by folder"),
        (["Essay 2 - Zelda Quixby.txt", "Essay 2 - Yorick Vantongeren.txt"], ""),
        (["ZeldaQuixbyLab1.txt", "YorickVantongerenLab1.txt"], ""),
        (["quixbyzelda_70001_9001_essay.txt", "vantongerenyorick_70002_9002_essay.txt"], ""),
        (
            [
                "Zelda Quixby_70001_assignsubmission_file_/a.txt",
                "Yorick Vantongeren_70002_assignsubmission_file_/a.txt",
            ],
            "",
        ),
    ] {
        let output = all_output(&with_spellings(paths, spellings), options);
        assert!(output.contains("the harbour"), "{paths:?}");
        for leak in ["zelda", "quixby", "quіхby", "xby", "yorick", "vantongeren"] {
            assert!(!output.contains(leak), "{leak} with {paths:?}");
        }
    }
}

#[test]
fn a_name_that_is_also_a_word_is_masked_only_as_a_name() {
    let text = "Written by Will Brown. The tide will turn, ships will sail, and sailors will wave at a brown gull, one brown \
                seal and two brown dogs.";
    let output = all_output(&with_spellings(["Will Brown/a.txt", "Ann Lee/a.txt"], text), "--by folder");
    assert!(output.contains("by **** *****. the tide will turn") && output.contains("a brown gull"));
}

#[test]
fn a_login_is_masked_even_if_the_whole_class_has_copied_it() {
    let folder = Folder::new();
    for name in ["Ann Lee", "Sam Low", "Zelda Quixby", "Yorick Vantongeren", "Kim Okafor", "Raj Patel"] {
        let text =
            format!("Saved by alee on the harbour. A slow tide, one slow boat, two slow gulls. {}", prose(1, 60));
        folder.write(format!("class/{name}/a.txt"), text);
    }
    let output = all_output(&folder, "--by folder");
    assert!(output.contains("by **** on the harbour. a slow tide") && !output.contains("alee"));
}

#[test]
fn a_latin_folder_name_masks_the_cyrillic_name_and_its_initials() {
    let folder = with_spellings(["ShchukinaKseniya/a.txt", "Petrov/a.txt"], "Выполнила: Щукина К. А., работа Щукиной");
    let output = all_output(&folder, "--by folder");
    assert!(output.contains("выполнила: ······ ·. ·., работа ·······"));
}

#[test]
fn the_reason_for_skipping_a_file_names_no_one() {
    let folder = Folder::new();
    folder.write("class/answers.csv", format!("name,answer\nZelda Quixby,{0}\nAnn Lee,{0}\n", prose(1, 60)));
    folder.write("class/grades.csv", "Vantongeren,Ann Lee\n1,2\n");
    let options = "--by row --text-column answer";
    assert!(folder.run(&format!("scan class {options}")).stdout.contains("Vantongeren"));
    assert!(!all_output(&folder, options).contains("vantongeren"));
}
