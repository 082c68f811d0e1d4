use std::process::Stdio;

use unicode_width::UnicodeWidthStr;

use crate::support::*;

fn essays() -> Folder {
    Folder::pair(sample("essays/original.txt"), sample("essays/pasted.txt"))
}

#[test]
fn the_schema_rejects_a_wrong_report() {
    let mut report = essays().report("scan .");
    report["pairs"][0]["score"] = 2.into();
    assert!(check_schema(&report).is_err());
}

#[test]
fn text_fits_the_width() {
    let folder = Folder::new();
    let names = [format!("{}/第一篇.txt", ["long"; 20].join(" ")), "b.txt".into()];
    for name in &names {
        folder.write(name, sample("languages/chinese-original.txt") + &sample("essays/original.txt"));
    }
    for width in [40, 61, 120] {
        for mut command in [folder.command("scan ."), folder.command("compare b.txt .")] {
            let run = Run::from(command.env("COLUMNS", width.to_string()).output().unwrap());
            assert!(run.stdout.contains("100%"), "{}", run.stdout);
            assert!(run.stdout.lines().all(|line| line.width() <= width), "{}", run.stdout);
        }
    }
}

#[test]
fn compare_shows_passages_side_by_side() {
    let run = essays().run("compare a.txt b.txt");
    assert!(run.stdout.lines().any(|line| line.matches("The first blow").count() == 2), "{}", run.stdout);
    assert_eq!((run.code, run.stderr.as_str()), (0, ""));
}

#[test]
fn colour_is_only_for_those_who_want_it() {
    let folder = essays();
    let has_colour = |variables: &[(&str, &str)]| {
        folder.command("scan .").envs(variables.to_vec()).output().unwrap().stdout.contains(&0x1B)
    };
    assert!(!has_colour(&[]));
    assert!(has_colour(&[("CLICOLOR_FORCE", "1")]));
    assert!(!has_colour(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}

#[test]
#[cfg(unix)]
fn names_and_text_cannot_act_in_a_terminal_or_spreadsheet() {
    let (folder, text) = (Folder::new(), format!("{} \x1B[2J {}", prose(1, 20), prose(2, 20)));
    folder.write("=SUM(1,2)", &text).write("b\x1B[31m\n\"x\";@y", &text).write("e\x1B[1m", "");
    for arguments in ["scan .", "compare =SUM(1,2) .", "scan . --format json"] {
        let run = folder.run(arguments);
        assert!(run.code == 0 && !run.stdout.contains('\x1B') && !run.stderr.contains('\x1B'), "{arguments}");
    }
    let header = "a,b,score,coverage_a,coverage_b,passages,matched_tokens,stands_out,explanation,reasons,summary,b_is_source\r\n";
    let csv = folder.run("scan . --format csv").stdout;
    assert!(
        csv.starts_with(&format!("{header}\"'=SUM(1,2)\",\"b\x1B[31m\n\"\"x\"\";'@y\",1,1,1,1,41,true,,")),
        "{csv}"
    );
}

#[test]
fn reports_are_written_by_extension_and_never_over_an_input() {
    let folder = essays();
    for _rerun in 0..2 {
        assert_eq!(folder.run("scan . -o out.json -o out.csv -o out.txt").code, 0);
        assert_eq!(folder.read("out.json"), folder.run("scan a.txt b.txt --format json").stdout);
        assert_eq!(folder.read("out.csv").lines().count(), 2);
    }
    folder.run("scan . -o a.txt").fails_with("one of the inputs");
    folder.run("scan a.txt out.txt -o ./out.txt").fails_with("one of the inputs");
    assert_eq!(folder.read("a.txt"), sample("essays/original.txt"));
    folder.run("scan . -o out.xyz").fails_with("must end in");
    folder.run("scan . -o nowhere/out.json").fails_with("cannot write nowhere/out.json");
}

#[test]
fn gates_and_limits_set_the_exit_status() {
    let folder = essays();
    assert_eq!(folder.run("scan . --fail-above 0.9").code, 0);
    assert_eq!(folder.run("scan . --fail-above 0.2").code, 1);
    assert_eq!(folder.run("scan . --fail-above 0.2 --min-score 0.9").code, 1);
    let report = folder.report("scan . --min-score 0.9");
    assert_eq!((list(&report["pairs"]).len(), &report["pairs_left_out"]), (0, &1.into()));
    folder.run("scan . --min-score 50").fails_with("from 0 to 1");
    folder.run("scan . --min-match 0").fails_with("from 1 to 1000");
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = Folder::pair(prose(1, 100_000), prose(1, 100_000));
    for arguments in ["text a.txt", "compare a.txt b.txt"] {
        let mut child = folder.command(arguments).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        drop(child.stdout.take());
        let run = Run::from(child.wait_with_output().unwrap());
        assert_eq!((run.code, run.stderr.as_str()), (0, ""));
    }
}

#[test]
fn reports_are_the_same_at_any_thread_count() {
    let folder = Folder::new();
    for number in 0..150 {
        let pieces = [number, number / 2 + 200, number / 7 + 400, 600].map(|seed| prose(seed, 150));
        folder.write(format!("{number}.txt"), pieces.join(". ").replace(&prose(number / 2 + 200, 9), "something else"));
    }
    let report = |threads| folder.run(&format!("scan . {ROOT}/tests/samples --format json --threads {threads}")).stdout;
    let single = report(1);
    assert!(single.len() > 100_000 && report(2) == single && report(8) == single);
}

#[test]
fn help_has_examples_and_completions_name_the_options() {
    let folder = Folder::new();
    for command in ["", "scan", "compare", "find", "check", "archive", "text", "completions"] {
        assert!(folder.run(&format!("{command} --help")).stdout.contains("Examples:\n  shingler "), "{command}");
    }
    assert!(folder.run("completions bash").stdout.contains("--min-match"));
}

#[test]
fn anonymize_leaves_no_name_in_any_format_and_writes_the_key() {
    let folder = Folder::new();
    for (name, text) in
        [("Zoe_1", sample("essays/original.txt")), ("Yan_2", sample("essays/disguised.txt")), ("Xia_3", String::new())]
    {
        folder
            .write(format!("Class/{name}_assignsubmission_file/{name}.txt"), text)
            .write(format!("Class/{name}_assignsubmission_file/build/a"), "");
    }
    let run = folder.run("scan Class --anonymize --exclude Zoe.doc -o r.html -o r.json -o r.csv -o r.txt");
    for output in
        ["r.html", "r.json", "r.csv", "r.txt"].map(|name| folder.read(name)).iter().chain([&run.stdout, &run.stderr])
    {
        assert!(["Zoe", "Yan", "Xia", "Class/"].iter().all(|name| !output.contains(name)), "{output}");
    }
    let report = serde_json::from_str(&folder.read("r.json")).unwrap();
    check_schema(&report).unwrap();
    assert!(folder.read("r.key.csv").contains(&format!("{},Zoe\r\n", report["pairs"][0]["b"].as_str().unwrap())));
    assert!(essays().run("compare a.txt b.txt --anonymize").stdout.matches("The first blow").count() == 2);
    essays().run("scan . --anonymize=a.txt").fails_with("one of the inputs");
    folder
        .write("shingler.key.csv", "alias,name\r\nold,key")
        .run("scan Class --anonymize")
        .fails_with("key to another report");
}

#[test]
fn the_html_report_stores_each_text_once_and_says_what_it_cut() {
    let folder = Folder::new();
    for number in 0..300 {
        let shared = (0..4)
            .map(|part| format!("{} own{number}", prose(1000 + part + 10 * (number % 3), 16)))
            .collect::<Vec<_>>();
        folder.write(format!("{number}.txt"), format!("{} {}", prose(number, 40), shared.join(" ")));
    }
    let page = folder.run("scan . --verbatim --format html").stdout;
    assert_eq!(page.matches(&prose(7, 40)).count(), 1);
    assert!(page.len() < 9 << 20 && page.contains("\"pairs_cut\":") && !page.contains("\"pairs_cut\":0"));
}

#[test]
fn the_html_report_stores_a_file_that_many_have_once() {
    let folder = Folder::new();
    for student in 0..3 {
        folder
            .write(format!("{student}/starter.txt"), prose(9, 80))
            .write(format!("{student}/own.txt"), prose(student, 80));
    }
    let page = folder.run("scan . --by folder --format html").stdout;
    assert_eq!([9, 0, 1, 2].map(|seed| page.matches(&prose(seed, 80)).count()), [1; 4]);
}

#[test]
fn skipped_files_are_grouped_by_cause_with_unread_documents_first() {
    let folder = Folder::pair(prose(1, 80), prose(2, 80));
    for number in 0..40 {
        folder
            .write(format!("{number}.bin"), [0; 64])
            .write(format!("{number}.txt"), prose(number, 1 + number as usize % 3));
    }
    folder.write("z.wps", [0; 64]).write("zoe.pdf", sample_bytes("formats/password.pdf"));
    let text = folder.run("scan .").stdout;
    assert!(text.contains("Skipped: 82 files, including 1 document that could not be read."), "{text}");
    let lines: Vec<&str> = text.lines().skip_while(|line| *line != "Skipped").skip(1).collect();
    assert_eq!(lines.len(), 11, "{text}");
    assert!(lines[0].contains("zoe.pdf: protected by a password"), "{text}");
    assert_eq!(lines[1], "  41 files (40 .bin, 1 .wps): binary file");
    assert!(lines[2].ends_with("z.wps"), "{text}");
    assert_eq!(lines[5..7], ["    … and 38 more files; --top 0 lists all", "  40 files (.txt): too short to match"]);
    assert!(lines[7].ends_with("0.txt: too short to match: 1 token, and a match needs 16"), "{text}");

    let all = folder.run("scan . --top 0").stdout;
    assert!((0..40).all(|number| all.contains(&format!("{number}.bin")) && all.contains(&format!("{number}.txt"))));
}

#[test]
#[cfg(unix)]
fn the_old_report_survives_a_full_disk_and_a_kill() {
    let folder = Folder::pair(prose(1, 50_000), prose(1, 50_000));
    let old = folder.write("out/r.html", "the old report").read("out/r.html");
    // Past its size limit a process is killed, or else its write fails as on a full disk.
    for (trap, code) in [("trap '' XFSZ;", Some(2)), ("", None)] {
        let script = format!(
            "{trap} ulimit -c 0; ulimit -f 100; exec '{}' scan a.txt b.txt -o out/r.html",
            env!("CARGO_BIN_EXE_shingler")
        );
        let output =
            std::process::Command::new("sh").args(["-c", &script]).current_dir(folder.path("")).output().unwrap();
        assert_eq!((output.status.code(), folder.read("out/r.html")), (code, old.clone()));
        assert!(
            code.is_none() || folder.path("out").read_dir().unwrap().count() == 1,
            "a failed write leaves no litter"
        );
    }
}

#[test]
fn the_manual_page_covers_every_command() {
    let page = Folder::new().run("man").stdout;
    assert!(
        page.contains(".TH shingler 1")
            && ["shingler archive add", r"\-\-since", r"\-\-normalize"].iter().all(|part| page.contains(part))
    );
}

#[test]
fn the_written_json_is_the_serialized_report() {
    let scan = shingler::Scan::new(shingler::Settings::default())
        .input(shingler::Input::path(format!("{ROOT}/tests/samples")));
    let (report, mut written) = (scan.run().unwrap(), Vec::new());
    report.write(shingler::report::Format::Json, &mut written).unwrap();
    assert_eq!(serde_json::from_slice::<serde_json::Value>(&written).unwrap(), serde_json::to_value(&report).unwrap());
}

#[test]
fn earlier_reports_in_a_folder_are_passed_over_by_name() {
    let folder = Folder::pair(prose(1, 50), prose(1, 50));
    assert_eq!(folder.run("scan . -o r.csv -o r.html -o r.json -o r.txt").code, 0);
    let report = folder.report("scan . --strict");
    assert_eq!(pair_names(&report), ["a.txt b.txt"]);
    assert_eq!(report["passed_over"][0]["paths"], serde_json::json!(["r.csv", "r.html", "r.json", "r.txt"]));
}

#[test]
fn the_table_comes_with_the_innocent_explanations_that_apply() {
    let folder = Folder::new();
    let quoting = |seed| format!("{} \"{}\" {}", prose(seed, 40), prose(1, 20), prose(seed + 1, 40));
    folder.write("ann/draft.txt", prose(2, 50)).write("ann/final.txt", prose(2, 50));
    folder.write("ben/a.txt", quoting(10)).write("cy/a.txt", quoting(20));
    folder.write("dee/a.py", sample("code/original.py")).write("eve/a.py", sample("code/renamed.py"));
    let cautions = ["add --by folder", "1 pair: the wording is in quotations", "so few programs"];
    let shown = |arguments| cautions.map(|caution| folder.run(arguments).stdout.contains(caution));
    assert_eq!(shown("scan ."), [true; 3]);
    assert_eq!(shown("scan . --by file --ignore quotes --verbatim"), [false; 3]);
    assert_eq!(shown("scan ann"), [false; 3]);
}

/// Fourteen essays under one cover sheet. The first five share a long text, and the first two are the same.
fn class_with_ring(name_of: impl Fn(u64) -> String, shared: &str) -> Folder {
    let folder = Folder::new();
    for student in 0..14 {
        let body = if student < 5 { shared.into() } else { prose(200 + student, 300) };
        folder.write(name_of(student), format!("{}\n\n{body}\n\n{}", prose(1, 40), prose(100 + student.max(1), 100)));
    }
    folder
}

#[test]
fn a_ring_is_one_entry_with_its_own_text_and_its_closest_pairs() {
    let folder = class_with_ring(|student| format!("{student:02}.txt"), &prose(2, 300));
    let text = folder.run("scan .").stdout;
    let entry: Vec<&str> = text.lines().skip_while(|line| !line.contains("stand out together")).skip(1).collect();
    assert!(!text.contains("Score") && !text.contains("Groups"), "{text}");
    assert!(entry[0].starts_with("  5 documents, in 10 pairs scoring "), "{text}");
    assert!(entry[0].ends_with(": 00.txt, 01.txt, 02.txt, 03.txt, 04.txt"), "{text}");
    let quote = entry[1].strip_prefix("    all 5, and no one else, have \"").expect(&text);
    assert!(!quote.contains(&prose(1, 3)), "{text}");
    assert!(entry[2].starts_with("    closest: 00.txt and 01.txt, 100% ("), "{text}");
    assert!(entry[3].starts_with("    next: ") && entry[4].starts_with("    next: ") && entry[5].is_empty(), "{text}");

    folder.write("01.txt", folder.read("01.txt").replace(&prose(101, 100), &prose(99, 100)));
    let cut_off = folder.run("scan . --min-score 0.99").stdout;
    assert!(cut_off.contains(": no listed pair stands out.") && !cut_off.contains("together"), "{cut_off}");
}

#[test]
fn passages_say_what_they_are_worth_and_evidence_comes_first() {
    let essay = |seed| format!("{} \"{}\" {} {}", prose(seed, 40), prose(1, 30), prose(seed + 1, 200), prose(2, 90));
    let text = Folder::pair(essay(10), essay(20)).run("compare a.txt b.txt").stdout;
    let evidence = text.find("Passage 2: verbatim, 90 tokens\nEvidence\n").expect(&text);
    let quoted = text.find("\nNot evidence: the wording is in quotations or references\n").expect(&text);
    assert!(evidence < quoted, "{text}");
}

#[test]
fn a_passage_says_who_else_has_it_and_which_part_is_evidence() {
    let folder = class_with_ring(|student| format!("{student:02}.txt"), &prose(2, 300));
    let scan = shingler::Scan::new(shingler::Settings::default()).input(shingler::Input::path(folder.path("")));
    let mut report = scan.run().unwrap();
    report.pairs.truncate(1);
    let written = |report: &shingler::Report| {
        let (mut style, mut text) = (shingler::report::TextStyle::default(), Vec::new());
        style.passages = true;
        report.write(shingler::report::Format::Text(style), &mut text).unwrap();
        String::from_utf8(text).unwrap()
    };
    let passage = &mut report.pairs[0].passages[0];
    let start = prose(1, 40).len() + 2;
    passage.a.evidence = vec![[start, start + prose(2, 3).len()]];
    let expected =
        format!("Evidence in part; 3 others have most of it\nThe evidence, in line 3 of A: \"{}\"", prose(2, 3));
    assert!(written(&report).contains(&expected), "{}", written(&report));
    report.pairs[0].passages[0].possible_summary = true;
    assert!(written(&report).contains("Weak evidence in part; a possible summary"));
}

#[test]
fn the_csv_ends_with_the_reasons_and_the_summary() {
    let folder = essays();
    let (pair, csv) = (&folder.report("scan .")["pairs"][0], folder.run("scan . --format csv").stdout);
    assert!(csv.ends_with(&format!(",true,,rare_wording,{},false\r\n", pair["summary"].as_str().unwrap())), "{csv}");
}

/// A table of readings, as a class is given to work on.
fn readings() -> String {
    (0..200).map(|row| format!("{},{},{}\n", row / 24, row % 24, row * 7919 % 1009)).collect()
}

#[test]
fn supplied_material_is_shown_once_with_who_has_it() {
    let folder = Folder::new();
    for student in 0..12 {
        let data = if student < 2 { readings() } else { String::new() };
        folder.write(format!("{student:02}.txt"), format!("{}\n\n{data}", prose(student, 200)));
    }
    assert_eq!(column(&folder.report("scan .")["supplied"][0]["holders"], "name"), ["00.txt", "01.txt"]);
    let text = folder.run("scan .").stdout;
    let (_, section) = text.split_once("\nSupplied material").expect(&text);
    assert!(section.contains("of each of 2 documents: 00.txt, 01.txt"), "{text}");
}

#[test]
fn anonymize_hides_the_names_in_rings_and_supplied_material() {
    let path = |student: u64| format!("Class/Quixby Zorn{}_{student}_assignsubmission_file/a.txt", prose(student, 1));
    let shared: Vec<String> = (0..60).map(|seed| format!("Quixby {}", prose(500 + seed, 4))).collect();
    let folder = class_with_ring(path, &shared.join(" "));
    for student in [12, 13] {
        folder.write(path(student), format!("{}\n\n{}", prose(student, 200), readings()));
    }
    assert_eq!(folder.run("scan Class --anonymize -o r.html -o r.json -o r.csv -o r.txt").code, 0);
    for output in ["r.html", "r.json", "r.csv", "r.txt"].map(|name| folder.read(name)) {
        assert!(!output.contains("Quixby") && !output.contains("Zorn"), "{output}");
    }
    let report = serde_json::from_str(&folder.read("r.json")).unwrap();
    check_schema(&report).unwrap();
    assert!(report["rings"][0]["quote"]["excerpt"].as_str().unwrap().contains("******"));
    assert_eq!(report["supplied"][0]["submissions"], 2);
}

#[test]
fn a_short_program_that_stands_out_is_not_too_short_to_judge_and_its_comments_are_counted_once() {
    let folder = Folder::new();
    let lines = (0..6).map(|step| format!("# {}\ntotal = total * {step} + offset\n", prose(step, 8)));
    let copied: String = lines.collect();
    folder
        .write("a.py", &copied)
        .write("b.py", &copied)
        .write("c.py", "print(sorted(set(input().split()), key=len))\n");
    (0..8).for_each(|seed| _ = folder.write(format!("{seed}.py"), crate::code::program(seed, 20, "x")));
    let text = folder.run("scan .").stdout;
    assert!(
        text.contains("6 comments that no one else has") && text.contains("a comment that they share: #"),
        "{text}"
    );
    assert!(text.contains("1 program too short to judge: c.py") && !text.contains("6 shared"), "{text}");
}

#[test]
fn the_first_line_says_that_nothing_is_shared_only_if_that_is_known() {
    let folder = Folder::pair(prose(1, 50), prose(2, 50));
    assert!(folder.run("scan .").stdout.contains(": no pair shares text."));
    assert!(folder.run("scan . --min-score 0.5").stdout.contains(": no pair stands out."));
    for seed in 0..120 {
        folder.write(format!("{seed}.txt"), format!("{} {}", prose(1000, 30), prose(100 + seed, 200)));
    }
    let text = folder.run("scan .").stdout;
    assert!(text.contains(": no pair stands out, but many have the common text below."), "{text}");
}

#[test]
#[cfg(unix)]
fn no_line_is_a_command_to_a_ci_runner() {
    let (folder, text) = (Folder::new(), format!("{}\n::error::forged ##[error]too\n{}", prose(1, 30), prose(2, 30)));
    folder.write("::error::a.txt", &text).write("::error::b.txt", &text).write("c.txt", "::error::new");
    for command in [
        "scan .", "compare ::error::a.txt ::error::b.txt", "compare ::error::a.txt c.txt --changes --min-match 2",
        "dedup .", "find -e ##[error] .", "find -l -e forged .", "archive add a.db .", "archive list a.db",
    ] {
        let run = folder.run(command);
        assert_eq!(run.code, 0, "{command}: {}", run.stderr);
        let is_command = |line: &&str| line.trim_start().starts_with("::") || line.contains("##[");
        assert_eq!(run.stdout.lines().find(is_command), None, "{command}");
    }
}
