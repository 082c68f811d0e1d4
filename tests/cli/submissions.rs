use std::io::Write;

use serde_json::Value;

use crate::support::*;

#[test]
fn each_sites_export_is_grouped_by_student() {
    let layouts = [
        (
            "Moodle",
            "Ann Lee_11_assignsubmission_file/a.txt|Ann Lee_11_assignsubmission_onlinetext_/b.txt|Bo_Li_12_assignsubmission_file_/a.txt",
            "Ann Lee Bo_Li",
        ),
        (
            "Moodle",
            "w/Ann Lee_11_assignsubmission_file_a.txt|w/Ann Lee_11_assignsubmission_file_b.txt|w/Ann Lee_12_assignsubmission_file_a.txt",
            "Ann Lee (11) Ann Lee (12)",
        ),
        ("Canvas", "leeann_11_901_a.txt|leeann_LATE_11_text.html|libo_LATE_12_902_my_2_essay.txt", "leeann libo"),
        (
            "Blackboard",
            "HW_1_a_lee_attempt_2024-12-05-11-49-00_a.txt|HW_1_a_lee_attempt_2024-12-06-09-00-00_a.txt|HW_1_bli_attempt_2024-12-05-11-49-00_a.txt",
            "a_lee bli",
        ),
        (
            "Brightspace",
            "11-7 - Ann Lee - Dec 5, 2024 1149 AM - a - b.txt|11-7 - Ann Lee - Dec 6, 2024 900 AM - a.txt|12-7 - Bo Li - Dec 5, 2024 1149 AM - a.txt",
            "Ann Lee Bo Li",
        ),
    ];
    for (site, names, pair) in layouts {
        let texts =
            [format!("{} {}", prose(1, 50), prose(2, 50)), format!("{} {}", prose(1, 50), prose(2, 50)), prose(1, 50)];
        let report = export_report(&names.split('|').zip(texts).collect::<Vec<_>>());
        assert_eq!((column(&report["exports"], "site"), pair_names(&report)), (vec![site], vec![pair.into()]));
        let pair = &report["pairs"][0];
        assert_eq!(
            (&pair["coverage_a"], list(&pair["passages"]).len()),
            (&0.5.into(), 1),
            "the second copy must not count"
        );
        assert!(pair["passages"][0]["b"]["path"].as_str().unwrap().ends_with(names.rsplit('|').next().unwrap()));
    }
}

#[test]
fn gradescope_names_come_from_its_metadata() {
    let entry = |id, name, sid| {
        format!(
            "submission_{id}:\n  :submitters:\n  - :name: {name}\n    :sid: '{sid}'\n  :results:\n    tests:\n    - name: wrong\n"
        )
    };
    let metadata = format!("---\n{}{}{}", entry(1, "Ann Lee", 7), entry(2, "'Bo O''Neil'", 8), entry(3, "Ann Lee", 7));
    let files = ["submission_1/a.txt", "submission_2/src/a.txt", "submission_3/a.txt"].map(|name| (name, prose(1, 30)));
    let report = export_report(&[&files[..], &[("submission_metadata.yml", metadata)]].concat());
    assert_eq!((pair_names(&report), list(&report["documents"]).len()), (vec!["Ann Lee Bo O'Neil".into()], 3));
}

#[test]
fn blackboard_receipts_give_names_and_typed_answers_but_never_match() {
    let receipt = |name: &str, field: &str| {
        format!(
            "Name: {name} (user)\nAssignment: Essay\nDate Submitted: Thursday, December 5, 2024 11:49:00 AM EST\nCurrent Grade: Needs Grading\n\n\
                 Submission Field:\n{field}\n\nComments:\nThere are no student comments for this assignment.\n\nFiles:\n\tOriginal filename: a.txt\n"
        )
    };
    let nothing = "There is no student submission text data for this assignment.";
    let report = export_report(&[
        ("Essay_alee_attempt_2024-12-05-11-49-00.txt", receipt("Ann Lee", nothing)),
        ("Essay_alee_attempt_2024-12-05-11-49-00_a.txt", prose(1, 30)),
        ("Essay_bli_attempt_2024-12-05-11-49-00.txt", receipt("Bo Li", &prose(1, 30))),
        ("Essay_cyu_attempt_2024-12-05-11-49-00.txt", receipt("Cy Yu", &prose(2, 30))),
        ("Essay_dee_attempt_2024-12-05-11-49-00.txt", receipt("Dee Dee", nothing)),
    ]);
    assert_eq!((pair_names(&report), &report["pairs"][0]["coverage_b"]), (vec!["Ann Lee Bo Li".into()], &1.0.into()));
    assert_eq!(
        (&report["submissions"][3]["name"], &report["submissions"][3]["coverage"]),
        (&"Dee Dee".into(), &Value::Null)
    );
}

#[test]
fn a_student_with_nothing_readable_is_listed_first() {
    let folder = Folder::new();
    folder
        .write("Ann_1_assignsubmission_file/a.txt", prose(1, 30))
        .write("Bo_2_assignsubmission_file/photo.jpg", [0; 99]);
    let stdout = folder.run("scan .").stdout;
    assert!(stdout.contains("Moodle export of 2 students.") && stdout.contains("readable\n  Bo\n"), "{stdout}");
    assert!(list(&folder.report("scan . --by file")["submissions"]).is_empty());
}

#[test]
fn ordinary_names_are_not_taken_for_an_export() {
    let report = export_report(
        &["notes_2024_01_a.txt", "notes_2024_02_a.txt", "plan_2025_01_a.txt", "submission_1/a.txt"]
            .map(|name| (name, prose(1, 30))),
    );
    assert_eq!((list(&report["exports"]).len(), pair_names(&report).len()), (0, 6));
}

#[test]
fn by_folder_makes_each_top_level_entry_a_submission() {
    let folder = Folder::new();
    folder
        .write("class/ann/one.txt", prose(1, 30))
        .write("class/ann/deep/two.txt", format!("{} {}", prose(1, 20), prose(2, 50)));
    folder
        .write("class/bo.zip", zip(&[("x.txt", prose(2, 50)), ("y.txt", prose(3, 50))]))
        .write("class/cy.txt", prose(3, 50));
    for arguments in ["class", ".", "class/ann class/bo.zip class/cy.txt"] {
        let report = folder.report(&format!("scan {arguments} --by folder"));
        assert_eq!(pair_names(&report), ["class/ann class/bo.zip", "class/bo.zip class/cy.txt"], "{arguments}");
    }
    let pair = &folder.report("compare class/ann class/bo.zip")["pairs"][0];
    assert_eq!((&pair["coverage_b"], &pair["passages"][0]["b"]["path"]), (&0.5.into(), &"class/bo.zip/x.txt".into()));
}

fn tar_gz(name: &str, content: &[u8]) -> Vec<u8> {
    let mut tar = tar::Builder::new(flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast()));
    let mut header = tar::Header::new_gnu();
    header.set_size(content.len() as u64);
    tar.append_data(&mut header, name, content).unwrap();
    tar.into_inner().unwrap().finish().unwrap()
}

#[test]
fn nested_bundles_are_read_in_place() {
    let (folder, text) = (Folder::new(), prose(1, 30).into_bytes());
    let inner = tar_gz("./src/b.zip", &zip(&[("b.txt", &text)]));
    folder.write(
        "d.zip",
        zip(&[("Ann\\a.txt", &text), ("__MACOSX/Ann/a.txt", &text), ("Ann/.DS_Store", &text), ("Bo.tgz", &inner)]),
    );
    let report = folder.report("scan d.zip --include *.txt");
    assert_eq!(pair_names(&report), ["d.zip/Ann/a.txt d.zip/Bo.tgz/src/b.zip/b.txt"]);
    assert_eq!(folder.text_at(&report["pairs"][0]["passages"][0]["b"]), prose(1, 30));
    assert_eq!(folder.report("compare d.zip/Ann d.zip/Bo.tgz")["highest_score"], 1.0);
    folder.run("text d.zip").fails_with("not one document");
    folder.run("text d.zip/Cy").fails_with("no such entry");
    assert_eq!(std::fs::read_dir(folder.path(".")).unwrap().count(), 1);
}

#[test]
fn legacy_names_in_a_zip_are_decoded() {
    let cases = [
        (b"M\x81ller.txt".to_vec(), "Müller.txt"),
        (encoding_rs::IBM866.encode("Иванов сочинение.txt").0.into(), "Иванов сочинение.txt"),
        (encoding_rs::SHIFT_JIS.encode("田中さんのレポート.txt").0.into(), "田中さんのレポート.txt"),
    ];
    for (raw, name) in cases {
        let stand_in = "#".repeat(raw.len());
        let mut bytes = zip(&[(&stand_in, prose(1, 30))]);
        while let Some(at) = memchr::memmem::find(&bytes, stand_in.as_bytes()) {
            bytes[at..at + raw.len()].copy_from_slice(&raw);
        }
        assert_eq!(
            column(&Folder::new().write("d.zip", bytes).report("scan d.zip")["documents"], "path"),
            [format!("d.zip/{name}")]
        );
    }
}

#[test]
fn bombs_are_refused_and_the_rest_is_read() {
    let text = prose(1, 30).into_bytes();
    let deep = (0..6).fold(zip(&[("a.txt", &text)]), |inner, _| zip(&[("z.zip", inner)]));
    let mut megabyte = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    megabyte.write_all(&b"a ".repeat(1 << 19)).unwrap();
    let endless = megabyte.finish().unwrap().repeat(10_000);
    let folder = Folder::new();
    folder
        .write("d.zip", zip(&[("a.txt", &text), ("deep.zip", &deep), ("endless.gz", &endless), ("z.txt", &text)]))
        .write("cut.zip", &deep[..99]);
    let report = folder.report("scan .");
    assert_eq!(pair_names(&report), ["d.zip/a.txt d.zip/z.txt"]);
    assert!(skip_reason(&report, "d.zip/deep.zip/z.zip/z.zip/z.zip/z.zip").contains("5 archives"));
    assert!(skip_reason(&report, "d.zip/endless.gz").contains("too large"));
    assert!(skip_reason(&report, "cut.zip").contains("truncated"));
}

#[test]
fn many_small_bombs_do_not_crowd_out_the_entries_after_them() {
    let text = prose(1, 30);
    let mut one = zip::ZipArchive::new(std::io::Cursor::new(zip(&[("blank", " ".repeat(8 << 20))]))).unwrap();
    let mut many = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for number in 0..1280 {
        many.raw_copy_file_rename(one.by_index(0).unwrap(), format!("{number}.txt")).unwrap();
    }
    many.merge_archive(zip::ZipArchive::new(std::io::Cursor::new(zip(&[("a.txt", &text), ("b.txt", &text)]))).unwrap())
        .unwrap();
    let report = Folder::new().write("d.zip", many.finish().unwrap().into_inner()).report("scan .");
    assert_eq!(pair_names(&report), ["d.zip/a.txt d.zip/b.txt"]);
    assert_eq!(skip_reason(&report, "d.zip/1.txt"), "empty");
    assert!(skip_reason(&report, "d.zip/20.txt").contains("zip bomb"));
}

#[test]
fn numbered_files_of_one_name_are_no_canvas_export() {
    let names = ["essay_20241205_1149_ann.txt", "essay_20241205_1201_ben.txt", "essay_20241206_0900_cy.txt"];
    assert_eq!(pair_names(&export_report(&names.map(|name| (name, prose(1, 30))))).len(), 3);
}

#[test]
fn a_student_whose_files_are_all_passed_over_is_named() {
    let names = [
        "Ann_1_assignsubmission_file/a.txt", "Ann_1_assignsubmission_file/.b", "Cy_2_assignsubmission_file/build/a.txt",
    ];
    let report = export_report(&names.map(|name| (name, prose(1, 30))));
    assert_eq!(
        (column(&report["submissions"], "name"), &report["submissions"][1]["coverage"]),
        (vec!["Ann", "Cy"], &Value::Null)
    );
}

#[test]
fn each_of_several_project_folders_is_one_submission() {
    let folder = Folder::new();
    ["ann/src/a.txt", "ann/docs/a.txt", "bo/src/a.txt"].iter().for_each(|name| _ = folder.write(name, prose(1, 30)));
    assert_eq!(pair_names(&folder.report("scan ann bo --by folder")), ["ann bo"]);
}

#[test]
fn dated_files_are_no_canvas_export() {
    for [first, second] in [["20240101", "20240102"], ["31012024", "01022024"]] {
        let names = [
            format!("essay_{first}_1002_ann.txt"),
            format!("essay_{first}_1003_ben.txt"),
            format!("paper_{second}_1004_cy.txt"),
        ];
        assert_eq!(pair_names(&export_report(&names.each_ref().map(|name| (&**name, prose(1, 30))))).len(), 3);
    }
}
