//! Every flag, exit status and output field that the second release added.

use std::collections::BTreeSet;
use std::process::Command;

use serde_json::Value;

use super::commands::small_class;
use super::shapes::add_fields;
use crate::code::program;
use crate::support::*;

const COLUMNS: &str = "--by row --name-column Name --text-column Answer";

/// The class, a table of answers and a list of teams, in a git repository.
fn repository() -> Folder {
    let folder = small_class();
    let table = format!("Name,Answer\nJo,{0}\nLi,{0}\nAl,{1}\n", prose(5, 50), prose(6, 50));
    folder.write("answers.csv", table).write("teams.txt", "a.txt, b.txt\n").write("row-teams.txt", "Al, Jo\n");
    let identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
    for arguments in ["init -q", "add --all", "commit -q -m first"] {
        let mut git = Command::new("git");
        assert!(git.current_dir(folder.path("")).args(identity).args(arguments.split(' ')).status().unwrap().success());
    }
    folder
}

#[test]
fn every_flag_is_taken_and_every_status_kept() {
    let folder = repository();
    for (status, command) in [
        (0, "scan class books --teams teams.txt --explained".into()),
        (0, format!("scan answers.csv {COLUMNS}")),
        (1, format!("scan answers.csv {COLUMNS} --fail-above 0.5")),
        (2, "scan answers.csv --by row --text-column Missing".into()),
        (0, "compare class/a.txt class/b.txt --explained".into()),
        (0, format!("archive add past.db answers.csv {COLUMNS}")),
        (1, "check class --renamed --ignore-tests -o f.gitlab -o f.md -o f.markdown -o f.html".into()),
        (0, "check class --max-repeated 0.9".into()),
        (1, "check class --max-repeated 0.1".into()),
        (2, "check class --max-repeated 5".into()),
        (0, "check --since HEAD".into()),
        (1, "check --pre-commit class/a.txt".into()),
        (0, "check --pre-commit task.txt".into()),
    ] {
        let run = folder.run(&command);
        assert_eq!(run.code, status, "{command}: {}", run.stderr);
    }
    let choices = [
        ("check books --format", "gitlab markdown md html"),
        ("scan class --language", "objective-c assembly css dart fortran html julia lua ocaml fsharp pascal prolog"),
        ("scan class --language", "perl racket scala vb verilog vhdl generic"),
    ];
    for (command, values) in choices {
        values.split(' ').for_each(|value| assert_eq!(folder.run(&format!("{command} {value}")).code, 0, "{value}"));
    }
    // Tesseract may not be installed, so this only parses the flag.
    for command in ["scan", "compare", "archive add", "text"] {
        for flag in ["--ocr", "--ocr=deu+fra"] {
            assert_eq!(folder.run(&format!("{command} {flag} --help")).code, 0, "{command} {flag}");
        }
    }
}

#[test]
fn every_key_of_the_configuration_is_obeyed() {
    let folder = repository();
    folder.write("shingler.toml", include_str!("../../archives/shingler-2.toml"));
    let report = folder.report("scan answers.csv");
    assert_eq!(pair_names(&report), ["Al & Jo Li"]);
    assert_eq!(report["settings"]["name_columns"][0], "Name");
    assert_eq!(report["settings"]["text_columns"][0], "Answer");

    folder.write("code/a.py", program(1, 20, "v")).write("code/b.py", program(1, 20, "w"));
    folder.write("code/tests/a.py", program(2, 20, "v")).write("code/tests/b.py", program(2, 20, "v"));
    let run = folder.run("check code --format json");
    let findings: Value = serde_json::from_str(&run.stdout).expect(&run.stderr);
    assert_eq!((run.code, list(&findings["findings"]).len(), number(&findings["ignored_in_tests"])), (0, 1, 1.0));
}

/// A folder for each kind of input that has fields of its own.
fn classes() -> Folder {
    let folder = repository();
    for (student, name) in (0..).zip(["al", "jo", "li", "mo", "su", "vi"]) {
        // Li copies from Jo.
        let author = if name == "li" { 1 } else { student };
        let comment = if author == 1 { "# not sure why but the total is off by one here\n" } else { "" };
        folder.write(format!("code/{name}.py"), comment.to_owned() + &program(author, 20, name));
        folder.write(format!("covered/{name}.txt"), format!("{}\n\n{}", prose(7, 120), prose(10 + student, 80)));
        folder.write(format!("german/{name}.txt"), prose(20 + student, 80));
        for week in 1..=3 {
            folder.write(format!("course/week{week}/{name}.txt"), prose(100 * week + author, 80));
        }
    }
    folder
        .write("german/original.txt", sample("languages/german-original.txt"))
        .write("german/rewritten.txt", sample("languages/german-rewritten.txt"))
        .write("dated/1-7 - Jo Kim - Dec 5, 2025 1205 AM - a.txt", prose(1, 60))
        .write("dated/2-7 - Li Rao - Dec 5, 2025 149 PM - a.txt", prose(1, 60));
    folder
}

#[test]
fn every_field_of_every_output_is_still_written() {
    let folder = classes();
    assert_eq!(folder.run("check code --renamed --baseline b.json --update-baseline").code, 0);
    let mut fields = BTreeSet::new();
    for (name, command) in [
        ("scan", "scan code --format json".into()),
        ("scan", "scan covered --format json".into()),
        ("scan", "scan course --format json".into()),
        ("scan", "scan german --format json".into()),
        ("scan", "scan dated --format json".into()),
        ("scan", format!("scan answers.csv {COLUMNS} --format json")),
        ("check", "check code --renamed --max-repeated 0.1 --format json".into()),
        ("check", "check class --against books --renamed --baseline b.json --format json".into()),
        ("gitlab", "check class --format gitlab".into()),
        ("sarif", "check class --format sarif".to_owned()),
    ] {
        let run = folder.run(&command);
        add_fields(name, &serde_json::from_str(&run.stdout).expect(&run.stderr), &mut fields);
    }
    let lost: Vec<_> =
        include_str!("../../archives/fields-2.txt").lines().filter(|field| !fields.contains(*field)).collect();
    assert!(lost.is_empty(), "{lost:#?} are not among {fields:#?}");
}
