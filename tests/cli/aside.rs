use crate::support::*;

#[test]
fn base_text_leaves_both_the_matches_and_the_length() {
    let task = sample("assignment.txt");
    let edited = task
        .replace("in your own words", "in my words")
        .replace("Name at least", "Give")
        .replace("mark every", "mark each");
    let own = prose(1, 50);
    let folder = Folder::pair(format!("{task}\n{own}"), format!("{own}\n\n{edited}"));
    folder.write("c.txt", format!("{task}\n{}", prose(2, 50))).write("blank.txt", &task).write("task.txt", &task);
    assert!(pair_names(&folder.report("scan .")).contains(&"a.txt c.txt".into()));

    for options in ["", "--verbatim"] {
        let report = folder.report(&format!("scan . --base task.txt {options}"));
        assert_eq!(pair_names(&report), ["a.txt b.txt"]);
        assert_eq!([&report["pairs"][0]["coverage_a"], &report["pairs"][0]["coverage_b"]], [1.0, 1.0]);
        assert_eq!(column(&report["documents"], "path"), ["a.txt", "b.txt", "c.txt"]);
        let document = &report["documents"][0];
        assert_eq!(number(&document["set_aside"][0]["tokens"]), number(&document["tokens"]) - 50.0);
        assert!(skip_reason(&report, "blank.txt").contains("0 tokens besides the text set aside"));
    }
    assert!(folder.run("scan . --base task.txt").stdout.contains("Set aside: "));
    folder.write("empty.txt", "").run("scan . --base empty.txt").fails_with("nothing readable in empty.txt");
}

#[test]
fn short_answers_between_questions_still_match() {
    let sheet = |answers: Option<u64>| {
        let answer = |number| answers.map_or(String::new(), |seed| prose(seed + number, 12));
        (0..6).map(|number| format!("{}?\n{}.\n\n", prose(number, 9), answer(number))).collect::<String>()
    };
    let folder = Folder::pair(sheet(Some(100)), sheet(Some(100)));
    folder.write("c.txt", sheet(Some(200))).write("sheet.txt", sheet(None));
    let report = folder.report("scan . --base sheet.txt");
    assert_eq!((pair_names(&report), &report["highest_score"]), (vec!["a.txt b.txt".into()], &1.0.into()));
    let passages: Vec<_> =
        list(&report["pairs"][0]["passages"]).iter().map(|passage| folder.text_at(&passage["a"])).collect();
    assert_eq!(passages, (100..106).map(|seed| prose(seed, 12)).collect::<Vec<_>>());
}

#[test]
fn quotations_are_marked_and_can_be_ignored() {
    let quoted = format!("{} don't {}", prose(1, 15), prose(5, 15));
    for (open, close) in
        [("\"", "\""), ("“", "”"), ("„", "“"), ("« ", " »"), ("»", "«"), ("‘", "’"), ("'", "'"), ("「", "」")]
    {
        let folder = Folder::pair(
            format!("{}: {open}{quoted}.{close} {}", prose(2, 30), prose(3, 30)),
            format!("{} {quoted}", prose(4, 40)),
        );
        let passage = &folder.report("scan .")["pairs"][0]["passages"][0];
        assert_eq!(
            (passage["a"]["within"].as_str(), passage["b"]["within"].as_str()),
            (Some("quotes"), None),
            "{open}"
        );
        let report = folder.report("scan . --ignore quotes,references");
        assert!(list(&report["pairs"]).is_empty());
        assert_eq!(report["documents"][0]["set_aside"][0]["tokens"], 31);
        assert_eq!(
            pair_names(&folder.report("scan b.txt --against a.txt --ignore quotes")).len(),
            1,
            "a source's marks excuse no one"
        );
    }
}

#[test]
fn marks_and_headings_cannot_hide_an_essay() {
    let (copied, own) = (prose(1, 60), prose(2, 100));
    for essay in [
        format!("{own} \"{copied}"),
        format!("{own} “{copied}\n\nmore text” end"),
        format!("{own} \"{copied} and a \"real quotation\" here"),
        format!("\"{copied}\" {}", prose(2, 20)),
        format!("\"{}\"\n\n\"{copied}\"", prose(2, 30)),
        format!("{own} the '90s {copied}"),
        format!("{own}\n\nReferences\n\nIn 1999 {copied}"),
    ] {
        let report = Folder::pair(&essay, &copied).report("scan . --ignore quotes,references");
        assert_eq!(report["pairs"][0]["coverage_b"], 1.0, "{essay}");
    }
}

#[test]
fn reference_lists_are_marked_and_can_be_ignored() {
    let entries: String = (0..4)
        .map(|seed| {
            format!("Name, A. B. (19{seed}5). {}.\n  Journal of {}, 4(2), 1-9.\n", prose(seed, 6), prose(seed + 9, 2))
        })
        .collect();
    let essay =
        |seed, heading| format!("{}.\n\n{heading}\n{entries}\nAppendix\n{}", prose(seed, 150), prose(seed + 1, 30));
    let folder = Folder::pair(essay(20, "7. References"), essay(30, "WORKS CITED:"));
    let passage = &folder.report("scan .")["pairs"][0]["passages"][0];
    assert_eq!([&passage["a"]["within"], &passage["b"]["within"]], ["references"; 2]);
    let report = folder.report("scan . --ignore references");
    assert!(list(&report["pairs"]).is_empty());
    assert_eq!(
        number(&report["documents"][0]["tokens"]) - number(&report["documents"][0]["set_aside"][0]["tokens"]),
        181.0
    );
}

#[test]
fn the_usual_headings_open_a_reference_list() {
    let entries: String =
        (0..4).map(|seed| format!("Name, A. B. (19{seed}5). {}, 4(2), 1-9.\n", prose(seed, 6))).collect();
    let is_heading = |heading: &str| {
        let essay = |seed| format!("{}.\n\n{heading}\n{entries}", prose(seed, 150));
        list(&Folder::pair(essay(20), essay(30)).report("scan . --ignore references")["pairs"]).is_empty()
    };
    for heading in [
        "References Cited",
        "Works Consulted",
        "Reference",
        "Reference List:",
        "LITERATURE CITED",
        "## Sources",
        "**Citations**",
        "VII. References",
        "5.2 Selected Bibliography",
        "Appendix B: Notes & References",
        "R E F E R E N C E S",
        "Literatur- und Quellenverzeichnis",
        "Ouvrages cités",
        "REFERENCIAS BIBLIOGRAFICAS",
        "Список использованных источников и литературы",
        "ΒΙΒΛΙΟΓΡΑΦΙΑ",
        "五、参考文献",
        "참고 문헌",
        "المصادر والمراجع",
    ] {
        assert!(is_heading(heading), "{heading}");
    }
    for line in ["Sources of error", "Literature review", "Works", "reference.", "Notes"] {
        assert!(!is_heading(line), "{line}");
    }
}

#[test]
fn a_student_who_handed_in_the_starter_is_said_to_have() {
    let (task, picture, folder) = (prose(1, 60), [0, 1, 2, 0xFF].repeat(9), Folder::new());
    for name in ["starter", "s/ann", "s/ben", "s/cy", "s/di"] {
        folder.write(format!("{name}/task.txt"), &task).write(format!("{name}/logo.bin"), &picture);
    }
    folder.write("s/ben/answer.txt", prose(2, 60)).write("s/cy/answer.bin", &picture);
    folder.write("s/di/task.txt", format!("{task} yes it is"));
    for options in ["", "--by folder"] {
        let report = folder.report(&format!("scan s --base starter {options}"));
        assert_eq!(report["unchanged"], serde_json::json!(["s/ann"]));
    }
    let run = |options: &str| folder.run(&format!("scan s --base starter --by folder {options}"));
    let printed = run("").stdout;
    assert!(
        printed.contains("was readable\n  s/cy\n  s/di\n\nHanded in the starter unchanged\n  s/ann\n"),
        "{printed}"
    );
    let html = run("--format html");
    assert!(html.stdout.contains(r#""unchanged":["s/ann"]"#) && !html.stderr.contains("not checked: s/ann"));
    assert!(!run("--format json --anonymize").stdout.contains("s/ann"));

    folder.write("flat/ann.txt", &task).write("flat/ben.txt", prose(2, 60));
    assert_eq!(folder.report("scan flat --base starter")["unchanged"], serde_json::json!(["flat/ann.txt"]));
}
