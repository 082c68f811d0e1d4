//! Each course site's download, as the site really names it.

use serde_json::Value;

use crate::support::*;

/// The first two files are one student's, the third is a copy of theirs, and any others are unlike all.
fn class(names: &str) -> Value {
    let text = |number: u64| prose(number.saturating_sub(2), 80);
    export_report(&names.split('|').zip((0..).map(text)).collect::<Vec<_>>())
}

#[test]
fn a_students_own_files_are_one_submission_in_every_form() {
    let forms = [
        ("anon_k3Rq8_701_a.txt|LATE_anon_k3Rq8_702_b.txt|anon_Zz01p_text.html", "anon_Zz01p anon_k3Rq8"),
        (
            "de_vries_jo31_question_5_701_a.txt|de_vries_jo31_question_6_702_b.txt|_32_question_5_703_a.txt",
            "32 devriesjo",
        ),
        ("red_team_31_701_a.txt|red_team_31_702_b.txt|blue_team_LATE_32_703_a.txt", "blue_team red_team"),
        ("team_1_31_701_a.txt|team_1_31_702_b.txt|team_2_32_703_a.txt|team_3_LATE_33_704_a.txt", "team_1 team_2"),
        ("red_1_31_701_a.txt|red_1_31_702_b.txt|blue_1_32_703_a.txt", "blue_1 red_1"),
        ("kimjo_31_701_2026_a.txt|kimjo_31_702_b.txt|raoli_32_703_1_a.txt", "kimjo raoli"),
        (
            "Default group_assignsubmission_file/a.txt|Default group_assignsubmission_onlinetext/b.txt|Owls_4_assignsubmission_file/a.txt",
            "Default group Owls",
        ),
        (
            "Aufsatz_jo_Versuch_2026-01-05-10-00-00_a.txt|Aufsatz_jo_Versuch_2026-01-06-10-00-00_a.txt|Aufsatz_li_Versuch_2026-01-05-10-00-00_a.txt",
            "jo li",
        ),
        (
            "maze-submissions/maze-jo-k/a.txt|maze-submissions/maze-jo-k/old/a.txt|maze-submissions/maze-li/a.txt",
            "jo-k li",
        ),
        (
            "Student Work/Submitted files/Jo Kim/Essay/Version 1/a.txt|Student Work/Working files/Jo Kim/Essay/a.txt|Student Work/Submitted files/Li Rao/Essay/Version 2/a.txt",
            "Jo Kim Li Rao",
        ),
        (
            ". Dewi_1_assignsubmission_file/a.txt|. Dewi_1_assignsubmission_file/b.txt|.Budi_2_assignsubmission_file_a.txt",
            ". Dewi .Budi",
        ),
    ];
    for (names, pair) in forms {
        assert_eq!(pair_names(&class(names)), [pair], "{names}");
    }
}

#[test]
fn names_that_only_resemble_a_sites_are_left_alone() {
    for names in [
        "log_a_saved_2026-01-05-10-00-00.txt|log_a_saved_2026-01-06-10-00-00.txt|log_b_saved_2026-01-05-10-00-00.txt",
        "Submitted files/part 1/jo.txt|Submitted files/part 1/li.txt|Submitted files/part 2/jo.txt",
        "maze-submissions/maze-jo.txt|maze-submissions/maze-li.txt|maze-submissions/maze-al.txt",
    ] {
        let report = class(names);
        assert_eq!((list(&report["exports"]).len(), pair_names(&report).len()), (0, 3), "{names}");
    }
}

#[test]
fn moodles_copies_of_a_groups_work_are_the_groups() {
    let files = [
        ("Owls-Jo Kim_1", 1),
        ("Owls-Anne-Li Rao_2", 1),
        ("Bats-Al Day_3", 2),
        ("Bats-Mo Fry_4", 2),
        ("Elks-Su Orr_5", 2),
    ];
    let files = files.map(|(name, seed)| (format!("{name}_assignsubmission_file/a.txt"), prose(seed, 80)));
    let report = export_report(&files.each_ref().map(|(name, text)| (&**name, text.clone())));
    assert_eq!(pair_names(&report), ["Al Day & Mo Fry Su Orr"]);
}

#[test]
fn receipts_are_read_in_any_language() {
    let receipt = |name: &str, typed: &str| {
        format!(
            "Név： {name}\r\nFeladat: Esszé\r\n\r\nBeküldési mező:\r\n{typed}\r\n\r\nMegjegyzések:\r\nEhhez a feladathoz nem tartozik megjegyzés.\r\n\r\nFájlok:\r\n\tEredeti név: a.txt\r\n"
        )
    };
    let (nothing, answer) = ("Ehhez a feladathoz nem tartozik beküldött szöveg.", format!("<p>{}</p>", prose(1, 60)));
    let report = export_report(&[
        ("Esszé_1_j_kim_próba_2026-01-05-10-00-00.txt", receipt("Jo Kim (j_kim)", nothing)),
        ("Esszé_1_j_kim_próba_2026-01-05-10-00-00_a.txt", prose(1, 60)),
        ("Esszé_1_lrao_próba_2026-01-07-23-59-10.txt", receipt("Li Rao (lrao)", &answer)),
        ("Esszé_1_aday_próba_2026-01-05-10-00-00.txt", receipt("Al Day (aday)", nothing)),
    ]);
    assert_eq!((pair_names(&report), list(&report["documents"]).len()), (vec!["Jo Kim Li Rao".into()], 2));
    let pair = &report["pairs"][0];
    assert_eq!([&pair["handed_in_a"], &pair["handed_in_b"]], ["2026-01-05 10:00", "2026-01-07 23:59"]);
}

#[test]
fn gradescopes_papers_go_by_name_and_time() {
    let entry = |file, name, time| {
        format!(
            "{file}:\n  :submitters:\n  - :name: {name}\n    :sid: \n  :created_at: &1 2026-01-05 {time}:07.100000000 Z\n  :history:\n  - :created_at: 2025-01-01 00:00:00 Z\n"
        )
    };
    let metadata = entry("81.pdf", "Jo Kim", "10:15") + &entry("82.pdf", "Li Rao", "11:45");
    let folder = Folder::new();
    folder.write("d/81.pdf", prose(1, 60)).write("d/82.pdf", prose(1, 60));
    assert_eq!(pair_names(&folder.report("scan d")), ["d/81.pdf d/82.pdf"]);
    assert_eq!(pair_names(&folder.write("d/submission_metadata.yml", metadata).report("scan d")), ["Jo Kim Li Rao"]);
    let printed = folder.run("scan d").stdout;
    assert!(printed.contains("handed in: A 2026-01-05 10:15 UTC, B 2026-01-05 11:45 UTC"), "{printed}");
}

#[test]
fn brightspaces_times_sort() {
    let report = class(
        "1-7 - Jo Kim - Dec 5, 2025 1205 AM - a.txt|1-7 - Jo Kim - Dec 10, 2025 900 AM - a.txt|2-7 - Li Rao - Dec 5, 2025 149 PM - a.txt",
    );
    assert_eq!(column(&report["documents"], "handed_in"), ["2025-12-10 09:00", "2025-12-05 00:05", "2025-12-05 13:49"]);
}

#[test]
fn a_student_with_only_a_jar_is_named_as_not_checked() {
    for (names, options, absent) in [
        ("kimjo_31_701_a.txt|raoli_32_702_a.txt|dayal_33_703_game.jar|._dayal_34_703_game.jar", "", "dayal"),
        ("Jo_1_assignsubmission_file_a.txt|Al_2_assignsubmission_file_game.jar|__MACOSX/x", "", "Al"),
        ("c/jo/a.txt|c/li/a.txt|c/al/game.jar|c/.git/x|__MACOSX/x", "--by folder", "d.zip/c/al"),
        ("jo/a.txt|li/a.txt|al.jar", "--by folder", "d.zip/al.jar"),
    ] {
        let files: Vec<_> = names.split('|').map(|name| (name, prose(1, 30))).collect();
        let report = Folder::new().write("d.zip", zip(&files)).report(&format!("scan d.zip {options}"));
        let unread = list(&report["submissions"]).iter().filter(|submission| submission["coverage"].is_null());
        assert_eq!(unread.map(|submission| &submission["name"]).collect::<Vec<_>>(), [absent], "{names}");
    }
}

#[test]
fn anonymizing_masks_the_names_and_ids_that_the_export_gave() {
    let shared = format!("Zoë Will's draft, from zoe.will and 204817: {} will do", prose(1, 60));
    let folder = Folder::new();
    folder
        .write("m/Zoë Will_204817_assignsubmission_file/a.txt", format!("{shared} WILL, ZOË"))
        .write("m/王小明_12_assignsubmission_file/a.txt", format!("{shared} 我是王小明。"))
        .write("m/Al Day_13_assignsubmission_file/a.txt", format!("{shared} {}", prose(2, 50)))
        .write("c/raoli_31_701_a.txt", format!("By Li Rao. {} Thanks, Li", prose(1, 60)))
        .write("c/kimjo_32_702_a.txt", prose(1, 60));
    for arguments in ["scan m c", "scan m c --min-match 5"] {
        assert_eq!(folder.run(&format!("{arguments} --anonymize -o r.html -o r.json -o r.txt")).code, 0);
        for report in ["r.html", "r.json", "r.txt"].map(|name| folder.read(name)) {
            for private in ["Zoë", "ZOË", "zoe", "Will'", "WILL", "204817", "王", "Rao", ", Li\""] {
                assert!(!report.contains(private), "{private}");
            }
        }
        assert!(folder.read("r.html").contains("**· ****'s draft, from ***.**** and ******: "));
        assert!(folder.read("r.html").contains(" will do"), "an ordinary word must stay");
    }
}
