//! Dividing a class into students, and saying so when that went wrong or nothing was compared.

use serde_json::Value;

use crate::support::*;

const STUDENTS: [&str; 6] = ["al", "jo", "li", "mo", "su", "vi"];

/// A folder for each student under `prefix`, with a draft and a final essay. Al and Jo copy.
fn class(prefix: &str, first_seed: u64) -> Vec<(String, String)> {
    let files = |(number, name): (u64, &str)| {
        let essay = prose(first_seed + number.max(1), 200);
        ["draft", "final"].map(|file| (format!("{prefix}{name}{first_seed}/{file}.txt"), essay.clone()))
    };
    (0..).zip(STUDENTS).flat_map(files).collect()
}

fn zipped(files: &[(String, String)]) -> Vec<u8> {
    zip(&files.iter().map(|(name, text)| (name.as_str(), text)).collect::<Vec<_>>())
}

fn notices(report: &Value) -> Vec<&str> {
    if report["notices"].is_null() { Vec::new() } else { column(&report["notices"], "kind") }
}

/// The pairs that stand out, by the last part of each name.
fn copiers(report: &Value) -> Vec<String> {
    let short = |pair: &Value, side: &str| pair[side].as_str().unwrap().rsplit('/').next().unwrap().to_owned();
    let standing_out = list(&report["pairs"]).iter().filter(|pair| pair["stands_out"] == true);
    standing_out.map(|pair| format!("{} {}", short(pair, "a"), short(pair, "b"))).collect()
}

#[test]
fn a_wrapped_class_is_opened_whatever_lies_beside_it() {
    let stray = vec![("instructions.txt".to_owned(), prose(99, 100))];
    let folder = Folder::new();
    folder
        .write("a.zip", zipped(&class("Period 3/", 10)))
        .write("b.zip", zipped(&class("downloads/late work/", 20)))
        .write("stray.zip", zipped(&[class("handed in/", 10), stray.clone()].concat()))
        .write("flat.zip", zipped(&[class("", 10), stray].concat()))
        .write("both.zip", zipped(&[class("x/morning/", 10), class("x/evening/", 20)].concat()))
        .write("book.txt", prose(98, 100));
    for (inputs, expected) in [
        ("a.zip --against book.txt", &["al10 jo10"][..]),
        ("a.zip --base book.txt", &["al10 jo10"]),
        ("a.zip book.txt", &["al10 jo10"]),
        ("stray.zip", &["al10 jo10"]),
        ("a.zip b.zip", &["al10 jo10", "al20 jo20"]),
        ("flat.zip b.zip", &["al10 jo10", "al20 jo20"]),
        ("both.zip", &["al10 jo10", "al20 jo20"]),
    ] {
        let mut found = copiers(&folder.report(&format!("scan {inputs} --by folder")));
        found.sort();
        assert_eq!(found, expected, "{inputs}");
    }
}

#[test]
fn a_students_own_folders_are_not_taken_for_a_class() {
    let folder = Folder::new();
    for (seed, name) in [(1, "al"), (2, "jo")] {
        for part in ["frontend", "backend", "sorting", "hashing", "graphs", "lab1", "lab2"] {
            folder.write(format!("c/{name}/{part}/notes.txt"), prose(seed, 200));
        }
    }
    let report = folder.report("scan c --by folder");
    assert_eq!((column(&report["submissions"], "name"), copiers(&report)), (vec!["c/al", "c/jo"], vec![]));
}

#[test]
fn the_default_stays_by_file_and_warns_of_a_folder_for_each_student() {
    let folder = Folder::new();
    let report = folder.write("a.zip", zipped(&class("Period 3/", 10))).report("scan a.zip");
    assert_eq!((notices(&report), list(&report["submissions"]).len()), (vec!["division"], 0));
    assert!(folder.run("scan a.zip").stdout.contains("WARNING\n  Each folder looks like one person's work"));
    assert!(folder.run("scan a.zip --format csv").stderr.contains("add --by folder"));
    assert!(notices(&folder.report("scan a.zip --by file")).is_empty());
}

#[test]
fn the_report_says_how_the_work_was_divided_and_lists_it() {
    let folder = Folder::new();
    folder.write("a.zip", zipped(&class("", 10))).write("late.txt", prose(50, 100));
    let printed = folder.run("scan a.zip late.txt --by folder --list").stdout;
    assert!(printed.contains("divided into 7 submissions: 6 by folder, 1 by file."), "{printed}");
    assert!(printed.contains("\n  a.zip/vi10\n    draft.txt\n    final.txt\n  late.txt\n"), "{printed}");
}

#[test]
fn a_few_folders_of_many_essays_get_a_warning() {
    let folder = Folder::new();
    (0..12).for_each(|at| _ = folder.write(format!("c/{}/{at}th.txt", ["red", "blue"][at % 2]), prose(at as u64, 99)));
    assert_eq!(folder.report("scan c --by folder")["notices"][0]["names"], serde_json::json!(["c/blue", "c/red"]));
}

#[test]
fn a_scan_that_compared_nothing_says_so_in_every_format() {
    let folder = Folder::new();
    folder
        .write("one.txt", prose(1, 200))
        .write("quiz.csv", format!("Name,Essay\nJo Kim,{0}\nLi Rao,{0}\n", prose(1, 60)))
        .write("short.csv", "Name,Essay\nJo Kim,the moon pulls\nLi Rao,the moon pulls\n")
        .write("pair/a.txt", prose(1, 200))
        .write("pair/b.png", b"\x89PNG\r\n\x1a\n\0\0\0\0");
    for (inputs, advice) in [
        ("one.txt", "Add more documents"),
        ("quiz.csv", "add --by row"),
        ("short.csv --by row", "An answer needs 16 words"),
        ("pair", "The others were not checked"),
    ] {
        let run = |format: &str| folder.run(&format!("scan {inputs} --format {format}"));
        let first_line = run("text").stdout.lines().next().unwrap().to_owned();
        assert!(first_line.starts_with("shingler compared NOTHING.") && first_line.contains(advice), "{first_line}");
        assert_eq!(notices(&folder.report(&format!("scan {inputs}"))), ["nothing_compared"]);
        assert!(run("csv").stderr.contains("nothing was compared") && run("html").stdout.contains("nothing_compared"));
    }
    assert_eq!(notices(&folder.report("scan quiz.csv --against one.txt")), ["division"]);
    folder.write("empty.zip", zip(&[("", ""); 0])).run("scan empty.zip").fails_with("an archive with no files in it");
}

#[test]
fn entries_of_one_name_are_all_read() {
    let texts = [prose(1, 100), prose(2, 100), prose(3, 100), prose(1, 100)];
    let mut bytes = zip(&[("e1.txt", &texts[0]), ("e2.txt", &texts[1]), ("e3.txt", &texts[2]), ("ben.txt", &texts[3])]);
    for at in 0..bytes.len() - 6 {
        if matches!(&bytes[at..at + 6], b"e2.txt" | b"e3.txt") {
            bytes[at + 1] = b'1';
        }
    }
    let report = Folder::new().write("z.zip", bytes).report("scan z.zip");
    assert_eq!(
        column(&report["documents"], "path"),
        ["z.zip/ben.txt", "z.zip/e1 (2).txt", "z.zip/e1 (3).txt", "z.zip/e1.txt"]
    );
    assert_eq!(copiers(&report), ["ben.txt e1 (2).txt"]);
}

const NAMES: [(&str, &str); 4] = [("Al", "Day"), ("Jo", "Kim"), ("Li", "Rao"), ("Mo", "Fry")];

/// Scans the files that `paths` gives for each student, all with that student's essay. Al and Jo copy.
fn download(paths: impl Fn(usize, &str, &str) -> Vec<String>, others: &[(&str, String)]) -> Value {
    let files = NAMES.iter().enumerate().flat_map(|(number, (given, family))| {
        paths(number, given, family).into_iter().map(move |path| (path, prose(number.max(1) as u64, 200)))
    });
    let files: Vec<(String, String)> = files.collect();
    let all = files.iter().map(|(path, text)| (path.as_str(), text.clone())).chain(others.iter().cloned());
    export_report(&all.collect::<Vec<_>>())
}

#[track_caller]
fn assert_found(report: &Value, site: &str) {
    assert_eq!((column(&report["exports"], "site"), &report["exports"][0]["students"]), (vec![site], &4.into()));
    assert_eq!(column(&report["submissions"], "name"), ["Al Day", "Jo Kim", "Li Rao", "Mo Fry"]);
    assert_eq!(pairs_out(report), ["Al Day Jo Kim"]);
}

#[test]
fn sakai_is_recognised_with_and_without_folders_and_feedback_is_no_ones_work() {
    for separator in ["/", "_"] {
        let paths = |number: usize, given: &str, family: &str| {
            let own = format!("Essay 1/{family}, {given}(u{number}){separator}");
            let names = [
                format!("Submission attachment(s){separator}e.txt"),
                "x_submissionText.html".into(),
                "feedbackText.html".into(),
            ];
            names.map(|name| format!("{own}{name}")).into()
        };
        let feedback = [
            format!("Essay 1/Rao, Li(u2){separator}Feedback Attachment(s){separator}model.txt"),
            format!("Essay 1/Fry, Mo(u3){separator}comments.txt"),
            "Essay 1/grades.csv".into(),
        ];
        assert_found(&download(paths, &feedback.each_ref().map(|path| (path.as_str(), prose(9, 200)))), "Sakai");
    }
}

#[test]
fn ilias_is_recognised_with_and_without_teams() {
    let folder = |number: usize, given: &str, family: &str| format!("{family}_{given}_u_{number}x_47{number}");
    let alone = |number, given: &str, family: &str| {
        ["a.txt", "b.txt"].map(|file| format!("Blatt 1/{}/{file}", folder(number, given, family))).into()
    };
    assert_found(&download(alone, &[]), "ILIAS");
    let in_teams = |number: usize, given: &str, family: &str| {
        vec![format!("Abgaben/Team {}/{}/a.txt", number / 2, folder(number, given, family))]
    };
    let report = download(in_teams, &[]);
    assert_eq!(column(&report["submissions"], "name"), ["Al Day & Jo Kim", "Li Rao & Mo Fry"]);
    let lookalike = |number: usize, given: &str, _: &str| vec![format!("Lab_Report_{given}_{number}/a.txt")];
    assert!(list(&download(lookalike, &[])["exports"]).is_empty());
}

#[test]
fn teams_is_recognised_without_its_outer_folders_and_its_assignments_stay_apart() {
    let layouts: [&[&str]; 3] = [
        &["Working files/@/Essay/e.txt", "Submitted files/@/Essay/Version 1/e.txt"],
        &["Working files/@/Essay/e.txt", "Working files/@/Essay/f.txt"],
        &["@/Essay/Version 1/e.txt", "@/Essay/Version 2/e.txt"],
    ];
    let in_layout = |layout: &[&str]| {
        download(
            |_, given, family| layout.iter().map(|path| path.replace('@', &format!("{given} {family}"))).collect(),
            &[],
        )
    };
    layouts.iter().for_each(|layout| assert_found(&in_layout(layout), "Microsoft Teams"));
    let report = in_layout(&["Submitted files/@/Essay/Version 1/e.txt", "Submitted files/@/Poem/Version 1/e.txt"]);
    assert_eq!(report["exercises"], serde_json::json!(["export.zip/Essay", "export.zip/Poem"]));
    assert_eq!(list(&report["submissions"]).len(), 8);
    assert!(
        list(&report["pairs"]).iter().all(|pair| pair["stands_out"] == false || !pair.to_string().contains("Li Rao"))
    );
}

/// Scans a Moodle download by the four students with a list of teams. Returns the submissions, and the notices.
fn with_teams(list: &str) -> (Vec<String>, Value) {
    let file = |(number, (given, family)): (u64, (&str, &str))| {
        (format!("{given} {family}_{number}_assignsubmission_file/e.txt"), prose(number, 80))
    };
    let files: Vec<_> = (1..).zip(NAMES).map(file).collect();
    let report = Folder::new().write("d.zip", zipped(&files)).write("t.csv", list).report("scan d.zip --teams t.csv");
    (column(&report["submissions"], "name").into_iter().map(String::from).collect(), report["notices"].clone())
}

#[test]
fn a_list_of_teams_is_read_as_teachers_keep_it() {
    for list in [
        "Member 1,Member 2\nAl Day,Jo Kim\nLi Rao,Mo Fry",
        "Project teams,\n\nTeam,Student 1,Student 2\nOwls,Al Day,Jo Kim\nFoxes,Li Rao,Mo Fry",
        "Red Owls,Al Day,Jo Kim\nGrey Foxes,Li Rao,Mo Fry",
        "1,Al Day,Jo Kim\n2,Li Rao,Mo Fry",
        "Team 1: Al Day, Jo Kim\nTeam 2: Li Rao and Mo Fry",
        "Team,Members\nA,\"Al Day, Jo Kim\"\nB,\"Li Rao, Mo Fry\"",
        "Team leader,Partner\nAl Day,Jo Kim\nLi Rao,Mo Fry",
        "Name,Group\nAl Day,3\nLi Rao,1\nJo Kim,3\nMo Fry,1",
        "Al Day,3\nLi Rao,1\nJo Kim,3\nMo Fry,1",
        "Day,Al,Owls\nRao,Li,Foxes\nKim,Jo,Owls\nFry,Mo,Foxes",
        "Group,First name,Last name,Email\nA,Al,Day,a@x.example\nA,Jo,Kim,j@x.example\nB,Li,Rao,l@x.example\nB,Mo,Fry,",
        "ID number,Name,Section,Group\n91,Al Day,X,1\n92,Jo Kim,X,1\n93,Li Rao,Y,1\n94,Mo Fry,Y,1",
        "Team,Name\nOwls,Al Day\n,Jo Kim\nFoxes,Li Rao\n,Mo Fry",
        "Team 1\nAl Day\nJo Kim\n\nTeam 2\nLi Rao\nMo Fry",
        "Team 1,Team 2\nAl Day,Li Rao\nJo Kim,Mo Fry",
    ] {
        assert_eq!(with_teams(list), (vec!["Al Day & Jo Kim".into(), "Li Rao & Mo Fry".into()], Value::Null), "{list}");
    }
}

#[test]
fn students_without_a_team_are_not_one_team() {
    for none in ["", "-", "none", "n/a", "Individual"] {
        let (names, _) = with_teams(&format!("Name,Group\nAl Day,A\nJo Kim,A\nLi Rao,{none}\nMo Fry,{none}"));
        assert_eq!(names, ["Al Day & Jo Kim", "Li Rao", "Mo Fry"], "{none}");
    }
}

#[test]
fn absent_members_get_a_note_and_all_typos_one_warning() {
    let (names, notices) = with_teams("Al Day, Jo Kym, Bea Quill\nLi Rao, Mo J. Fry, Al Dey");
    assert_eq!(names, ["Al Day", "Jo Kim", "Li Rao", "Mo Fry"]);
    assert_eq!(column(&notices, "kind"), ["misspelt_member", "absent_member"]);
    assert_eq!(notices[0]["names"], serde_json::json!(["Jo Kym may be Jo Kim", "Mo J. Fry may be Mo Fry"]));
    assert_eq!(notices[1]["names"], serde_json::json!(["Bea Quill", "Al Dey"]));
    assert!(with_teams("Bea Quill, Umar Brack").1[0]["message"].as_str().unwrap().starts_with("No name in the list"));
}

#[test]
fn folders_that_are_mostly_one_starter_are_taken_for_students() {
    let (folder, people) = (Folder::new(), ["ann", "ben", "cleo", "dev"]);
    let names = ["maze", "corners", "tiny", "capsule", "ghost", "contest", "tricky", "minimax", "odd", "open"];
    for (person, number) in people.into_iter().zip(1..) {
        for (name, seed) in names.into_iter().zip(0..) {
            folder.write(format!("projects/{person}/{name}.txt"), prose(seed, 40));
            // The same names with other texts may be the students of several exercises.
            folder.write(format!("exercises/{person}/{name}.txt"), prose(100 * number + seed, 40));
        }
        folder.write(format!("projects/{person}/thoughts.txt"), prose(1000 + number, 30));
    }
    let notices = |arguments: &str| folder.report(arguments)["notices"].to_string();
    assert!(notices("scan projects").contains("Each folder looks like one person's work"));
    assert_eq!(notices("scan projects --by folder"), "null");
    assert_eq!(notices("scan exercises"), "null");
    assert!(notices("scan exercises --by folder").contains("add --by file"));
}
