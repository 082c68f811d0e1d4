//! One person's work in several places, teams, and several exercises.

use crate::support::*;

fn moodle(students: &[(&str, u32, u64)]) -> Vec<u8> {
    let names: Vec<_> =
        students.iter().map(|(name, id, _)| format!("{name}_{id}_assignsubmission_file/a.txt")).collect();
    zip(&names.iter().zip(students).map(|(name, student)| (&**name, prose(student.2, 80))).collect::<Vec<_>>())
}

#[test]
fn namesakes_are_two_people_only_within_one_export() {
    let folder = Folder::new();
    folder
        .write("draft.zip", moodle(&[("Jo Kim", 1, 1), ("Jo Kim", 2, 2), ("Li Rao", 3, 3)]))
        .write("final.zip", moodle(&[("Jo Kim", 11, 1), ("Jo Kim", 12, 2), ("Rao, Li", 13, 3)]))
        .write("copied.zip", moodle(&[("Jo Kim", 1, 1), ("Jo Kim", 2, 1)]));
    assert_eq!(
        column(&folder.report("scan final.zip --against draft.zip")["pairs"], "explanation"),
        ["same_author"; 3]
    );
    assert_eq!(pairs_out(&folder.report("scan copied.zip")), ["Jo Kim (1) Jo Kim (2)"]);
}

#[test]
fn blind_marking_names_no_one() {
    let folder = Folder::new();
    folder.write("old.zip", moodle(&[("Participant", 1, 1)])).write("new.zip", moodle(&[("Participant", 2, 1)]));
    assert_eq!(pairs_out(&folder.report("scan new.zip --against old.zip")).len(), 1);
}

#[test]
fn a_lone_late_resubmission_is_its_students_own() {
    for (late, is_own) in [
        ("kimjo_31_799_b.txt", true),
        ("kimjo_LATE_31_799_b.txt", true),
        ("kim_jo31_question_5_799_b.txt", true),
        ("Essay - Jo Kim (v2).txt", true),
        ("Jo Kim_77_assignsubmission_file/b.txt", true),
        ("dayal_33_799_b.txt", false),
        ("Essay - Jo Kimber.txt", false),
    ] {
        let folder = Folder::new();
        folder.write("d.zip", zip(&[("kimjo_31_701_a.txt", prose(1, 80)), ("raoli_32_702_a.txt", prose(2, 80))]));
        folder.write(format!("late/{late}"), prose(1, 90)).run("archive add past.db d.zip");
        for arguments in ["scan d.zip late", "scan late --against d.zip", "scan late --against past.db"] {
            assert_eq!(pairs_out(&folder.report(arguments)).is_empty(), is_own, "{late}: {arguments}");
        }
    }
}

#[test]
fn an_archived_file_is_known_after_a_move_or_an_edit() {
    for (stored, now, options, is_own) in [
        ("old/jo.txt", "old/jo.txt", "", true),
        ("old/jo.txt", "new/jo.md", "", true),
        ("old/jo/essay.txt", "new/jo/essay.txt", "", true),
        ("old/jo/tides.txt", "new/jo/tides.txt", "--by folder", true),
        ("old/jo.txt", "new/al.txt", "", false),
        ("old/jo/essay.txt", "new/al/essay.txt", "", false),
        ("old/jo/tides.txt", "new/al/tides.txt", "--by folder", false),
        ("old/tides.txt", "new/Al_1_assignsubmission_file/tides.txt", "", false),
    ] {
        let folder = Folder::new();
        folder.write(stored, prose(1, 80)).write("old/li/x.txt", prose(2, 80)).write("new/su/y.txt", prose(3, 80));
        folder.run(&format!("archive add past.db old --label 2025 {options}"));
        std::fs::remove_file(folder.path(stored)).unwrap();
        let report = folder.write(now, prose(1, 90)).report(&format!("scan {} --against past.db {options}", &now[..3]));
        assert_eq!(report["pairs"][0]["explanation"] == "same_author", is_own, "{stored} to {now}");
    }
}

#[test]
fn a_folder_of_drafts_is_its_students_own() {
    let folder = Folder::new();
    ["drafts/jo.txt", "final/jo.txt", "final/al.txt"].iter().for_each(|name| _ = folder.write(name, prose(1, 80)));
    assert_eq!(pairs_out(&folder.report("scan final --against drafts")), ["final/al.txt drafts/jo.txt"]);
}

#[test]
fn teams_are_one_submission_each() {
    let folder = Folder::new();
    folder.write(
        "d.zip",
        moodle(&[("Jo Kim", 1, 1), ("Zoë Rao", 2, 1), ("Al Day", 3, 2), ("Mo Fry", 4, 2), ("Su Orr", 5, 2)]),
    );
    let utf16: Vec<u8> =
        "\u{FEFF}Jo Kim\tZoë Rao\r\nAl Day\tMo Fry\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for teams in [
        &b"Jo Kim, zoe rao\n\nAl Day,Mo Fry,\n"[..],
        b"\"Kim, Jo\", \"Rao, Zo\xEB\"\r3,4",
        b"Kim, Jo;Rao, Zoe\nAl Day;Mo Fry",
        &utf16,
    ] {
        let report = folder.write("teams.txt", teams).report("scan d.zip --teams teams.txt");
        assert_eq!(pair_names(&report), ["Al Day & Mo Fry Su Orr"]);
    }
    let run =
        |teams: &str, more: &str| folder.write("teams.txt", teams).run(&format!("scan d.zip --teams teams.txt {more}"));
    assert!(run("Jo Kim, Fry Moe", "").stdout.contains("Fry Moe may be Mo Fry"));
    assert!(!run("Jo Kim, Fry Moe", "--anonymize").stdout.contains("Fry"));
    run("Jo Kim, Al Day\nAl Day, Mo Fry", "").fails_with("Al Day is in two teams");
    run("Jo Kim, Al Day", "-o teams.txt").fails_with("one of the inputs");
    folder.write("d.zip", moodle(&[("Jo Kim", 1, 1), ("Jo Kim", 2, 1), ("Al Day", 3, 1)]));
    run("Jo Kim, Al Day", "").fails_with("could be Jo Kim (1) or Jo Kim (2)");
    assert!(run("Jo Kim (2), Al Day", "").stdout.contains("Jo Kim (2) & Al Day"));
}

#[test]
fn teams_of_plain_files_go_by_the_files_names() {
    let folder = Folder::new();
    ["jo", "li", "al"].iter().for_each(|name| _ = folder.write(format!("s/{name}.txt"), prose(1, 80)));
    assert_eq!(pair_names(&folder.write("t", "jo, li.txt").report("scan s --teams t")), ["s/al.txt s/jo & li"]);
}

const STUDENTS: [&str; 6] = ["al", "jo", "li", "mo", "su", "vi"];

/// Jo and Li copy in two of three exercises, and Al hands in one text twice. Each exercise has its own few words.
fn exercises(path: impl Fn(usize, &str) -> String) -> Folder {
    let folder = Folder::new();
    for exercise in 0..3 {
        for (student, name) in STUDENTS.into_iter().enumerate() {
            let seed = match (exercise, name) {
                (0 | 1, "li") => 10 * exercise + 1,
                (1, "al") => 0,
                _ => 10 * exercise + student,
            };
            let topic = prose(100 + exercise as u64, 30);
            let mut topic: Vec<&str> = topic.split(' ').collect();
            fastrand::Rng::with_seed(seed as u64).shuffle(&mut topic);
            folder.write(path(exercise, name), format!("{} {}", prose(seed as u64, 80), topic.join(" ")));
        }
    }
    folder
}

#[test]
fn several_exercises_show_who_stands_out_again() {
    let titles = ["tides", "orchards", "ferries"];
    type Layout<'a> = &'a dyn Fn(usize, &str) -> String;
    let layouts: [(Layout, &str); 4] = [
        (&|exercise, name| format!("s/week{exercise}/{name}.txt"), "s"),
        (&|exercise, name| format!("s/{}/{name}.txt", titles[exercise]), "s"),
        (&|exercise, name| format!("s/ex{exercise}/{name}_ex{exercise}/a.txt"), "s/ex0 s/ex1 s/ex2 --by folder"),
        (&|exercise, name| format!("s/{exercise}/{name}_{exercise}_assignsubmission_file/a.txt"), "s"),
    ];
    for (path, arguments) in layouts {
        let folder = exercises(path);
        let (report, printed) =
            (folder.report(&format!("scan {arguments}")), folder.run(&format!("scan {arguments}")).stdout);
        assert_eq!((pairs_out(&report).len(), list(&report["exercises"]).len()), (2, 3), "{printed}");
        assert!(printed.contains("jo and li, in 2 of 3") && !printed.contains("--by folder"), "{printed}");
    }
}

#[test]
fn students_folders_are_not_taken_for_exercises() {
    for files in [["ex1", "ex2", "ex3"], ["tides", "orchards", "ferries"]] {
        let report = exercises(|exercise, name| format!("s/{name}/{}.txt", files[exercise])).report("scan s");
        assert_eq!((report.get("exercises"), pairs_out(&report).len()), (None, 3));
    }
}

#[test]
fn each_students_folder_may_hold_a_folder_for_each_exercise() {
    let folder = exercises(|exercise, name| match name {
        "li" => format!("s/li/Lab_0{exercise}/src/a.txt"),
        "mo" => format!("s/mo/{exercise}/a.txt"),
        _ => format!("s/{name}/lab{exercise}/a.txt"),
    });
    folder.write("s/su/lab1/b.txt", prose(50, 40)).write("s/su/lab1.txt", prose(51, 40));
    folder.write("s/su/notes.txt", prose(50, 40));
    for arguments in ["s", "s/al s/jo s/li s/mo s/su s/vi"] {
        let report = folder.report(&format!("scan {arguments}"));
        assert_eq!(report["exercises"], serde_json::json!(["lab0", "lab1", "lab2"]));
        assert_eq!(list(&report["submissions"]).len(), 18);
        assert_eq!(pairs_out(&report), ["s/jo/lab0 s/li/Lab_00", "s/jo/lab1 s/li/Lab_01"]);
        assert_eq!(report["recurring"], serde_json::json!([{"a": "jo", "b": "li", "exercises": ["lab0", "lab1"]}]));
        let own = list(&report["pairs"]).iter().filter(|pair| pair["explanation"] == "same_author");
        assert_eq!(own.map(|pair| &pair["a"]).filter(|a| *a == "s/al/lab0" || *a == "s/su/lab1").count(), 2);
    }
    let report = folder.report("scan s --by folder");
    assert_eq!((report.get("exercises"), pairs_out(&report)), (None, vec!["s/jo s/li".into()]));
    assert!(list(&folder.report("scan s --by file")["submissions"]).is_empty());
    assert!(pairs_out(&folder.write("t", "jo, li").report("scan s --teams t")).is_empty());
}

#[test]
fn groups_of_students_are_not_taken_for_one_student() {
    let group = |name: &str| usize::from(name > "li");
    let seat = |name: &str| STUDENTS.iter().position(|student| *student == name).unwrap();
    type Layout<'a> = &'a dyn Fn(usize, &str) -> String;
    let layouts: [Layout; 5] = [
        &|exercise, name| format!("s/section{}/lab{exercise}/{}.txt", group(name), seat(name) % 3),
        &|exercise, name| format!("s/room{}/lab{exercise}/{name}_lab{exercise}.txt", group(name)),
        &|exercise, name| format!("s/202{}/lab{exercise}/{}.txt", group(name), seat(name) % 3),
        &|exercise, name| format!("s/week{exercise}/task{}/{name}.txt", group(name)),
        &|exercise, name| format!("s/room{}/{}/{exercise}.txt", group(name), seat(name) % 3),
    ];
    for path in layouts {
        let report = exercises(path).report("scan s");
        assert!(pairs_out(&report).contains(&format!("{} {}", path(0, "jo"), path(0, "li"))), "{}", path(0, "jo"));
    }
}

#[test]
fn removing_a_student_takes_all_their_work_or_none() {
    let folder = Folder::new();
    folder
        .write("1.zip", moodle(&[("Jo Kim", 1, 1), ("Li Rao", 2, 2), ("Al Day", 3, 3), ("Al Day", 4, 4)]))
        .write("2.zip", moodle(&[("Jo Kim", 11, 5), ("Li Rao", 12, 6)]))
        .write("3.zip", zip(&[("kimjo_31_701_a.txt", prose(7, 30)), ("orrsu_32_702_a.txt", prose(8, 30))]))
        .write("mail/li_rao_late.txt", prose(9, 30));
    folder.run("archive add past.db 1.zip 2.zip --label a");
    folder.run("archive add past.db 3.zip mail --label b");
    let remove = |names: &[&str]| Run::from(folder.command("archive remove past.db").args(names).output().unwrap());
    let left = || folder.run("archive list past.db").stdout.lines().count();

    remove(&["Al Day"]).fails_with("in a/Al Day (4)");
    remove(&["Li Rao"]).fails_with("b/mail/li_rao_late.txt");
    assert_eq!(left(), 9);
    assert_eq!((remove(&["Jo Kim"]).code, left()), (0, 6));
    assert_eq!((remove(&["Al Day (4)"]).code, left()), (0, 5));
    assert_eq!((remove(&["Li Rao", "mail/li_rao_late.txt"]).code, left()), (0, 2));
}

#[test]
fn an_interrupted_first_write_is_named_and_can_be_finished() {
    let folder = Folder::pair(prose(1, 30), prose(1, 30));
    folder.write("past.db", "").run("scan a.txt --against past.db").fails_with("first write was interrupted");
    assert_eq!(folder.run("archive add past.db b.txt").code, 0);
    assert_eq!(pair_names(&folder.report("scan a.txt --against past.db")), ["a.txt past.db/b.txt"]);
}
