//! Which passages are evidence, the reasons that pairs give, and the material that is not evidence.

use serde_json::{Value, json};

use crate::attention::{class, pairs_with, touched_up};
use crate::code::program;
use crate::support::*;

/// The report on folders named `00` and so on, each with the files that `files_of` gives it.
fn projects(size: u64, files_of: impl Fn(u64) -> Vec<(&'static str, String)>) -> Value {
    let folder = Folder::new();
    for student in 0..size {
        files_of(student).into_iter().for_each(|(name, text)| _ = folder.write(format!("{student:02}/{name}"), text));
    }
    folder.report("scan . --by folder")
}

fn own_code(student: u64) -> String {
    program(100 + student, 30, "v")
}

fn only_pair_out(report: &Value) -> &Value {
    let out: Vec<_> = list(&report["pairs"]).iter().filter(|pair| pair["stands_out"] == true).collect();
    assert_eq!(out.len(), 1, "{:?}", pairs_out(report));
    out[0]
}

#[test]
fn each_passage_says_who_else_has_it_and_whether_it_is_evidence() {
    let middle = |student| if student < 2 { prose(2, 50) } else { String::new() };
    let essay =
        |student| [prose(1, 40), prose(100 + student, 150), middle(student), prose(200 + student, 50)].join("\n\n");
    let report = class(10, essay).report("scan .");
    let pair = only_pair_out(&report);
    let describe = |passage: &Value| json!([passage["others"], passage["evidence"], passage["explanation"]]);
    let passages: Vec<_> = list(&pair["passages"]).iter().map(describe).collect();
    assert_eq!(passages, [json!([8, false, "widespread"]), json!([0, true, null])]);
    assert_eq!(pair["reasons"], json!(["rare_wording"]));
    assert_eq!(pair["summary"], "50 words of prose that no one else has");

    let explained = list(&report["pairs"]).iter().filter(|pair| pair["stands_out"] == false);
    assert!(explained.flat_map(|pair| list(&pair["passages"])).all(|passage| passage["evidence"] == false));
}

#[test]
fn a_passage_that_is_partly_evidence_says_which_part() {
    let folder = class(10, |student| {
        format!("{} {} {}", prose(1, 80), prose(student.max(1) + 10, 40), prose(100 + student, 200))
    });
    let report = folder.report("scan .");
    let location = &only_pair_out(&report)["passages"][0]["a"];
    let [stretch] = list(&location["evidence"]) else { panic!("{location}") };
    assert_eq!(
        folder.text_at(&json!({ "path": location["path"], "start": stretch[0], "end": stretch[1] })),
        prose(11, 40)
    );
}

#[test]
fn a_renamed_file_stands_out_in_a_large_project() {
    let report = projects(20, |student| {
        let lab = if student == 1 { program(100, 30, "other") } else { own_code(student) };
        vec![("big.py", program(200 + student, 400, "v")), ("lab.py", lab)]
    });
    let pair = only_pair_out(&report);
    assert_eq!((&pair["a"], &pair["b"], &pair["reasons"]), (&json!("00"), &json!("01"), &json!(["rare_code"])));
    assert_eq!(pair["summary"], "30 lines of code that no one else has");
    let mut evidence = list(&pair["passages"]).iter().filter(|passage| passage["evidence"] == true);
    assert!(evidence.clone().count() > 0 && evidence.all(|passage| passage["a"]["path"] == "00/lab.py"));
}

#[test]
fn versions_of_a_starter_are_no_evidence_however_few_have_each() {
    for with_second_version in [2, 3, 6] {
        let report = projects(12, |student| {
            let version = program(2 + u64::from(student < with_second_version), 40, "v");
            vec![("engine.py", program(1, 100, "v") + &version), ("answer.py", own_code(student))]
        });
        assert_eq!(pairs_out(&report), [""; 0], "{with_second_version} have the second version");
    }
}

#[test]
fn a_ring_on_a_starter_is_one_entry_that_quotes_its_own_code() {
    let report =
        projects(20, |student| vec![("engine.py", program(1, 300, "v")), ("answer.py", own_code(student.max(6)))]);
    assert_eq!(pairs_out(&report).len(), 7 * 6 / 2);
    let [ring] = list(&report["rings"]) else { panic!("{}", report["rings"]) };
    assert_eq!(ring["members"], json!(["00", "01", "02", "03", "04", "05", "06"]));
    assert_eq!(
        (&ring["quote"]["submissions"], &ring["quote"]["location"]["path"]),
        (&json!(7), &json!("00/answer.py"))
    );
}

#[test]
fn data_and_a_scaffold_that_three_have_are_shown_once_and_are_no_evidence() {
    let mut random = fastrand::Rng::with_seed(1);
    let figures: String =
        (0..60).map(|step| format!("step {step} gave {} and {}\n", random.u16(..), random.u16(..))).collect();
    for (name, text) in [
        ("run.txt", figures),
        ("words.csv", prose(1, 300)),
        ("cache.trace", prose(1, 300)),
        ("README.md", prose(1, 300)),
    ] {
        let report = projects(12, |student| {
            [("answer.py", own_code(student))].into_iter().chain((student < 3).then(|| (name, text.clone()))).collect()
        });
        assert_eq!(pairs_with(&report, "supplied"), ["00 01", "00 02", "01 02"], "{name}");
        let [supplied] = list(&report["supplied"]) else { panic!("{name}: {}", report["supplied"]) };
        assert_eq!(column(&supplied["holders"], "name"), ["00", "01", "02"]);
    }
}

#[test]
fn figures_that_are_all_of_the_work_still_stand_out() {
    let figures = |seed: u64| {
        let mut random = fastrand::Rng::with_seed(seed);
        (0..200).map(|_| format!("{}\n", random.u32(..))).collect::<String>()
    };
    assert_eq!(pairs_out(&class(8, |student| figures(student.max(1))).report("scan .")), ["00.txt 01.txt"]);
}

#[test]
fn the_variant_of_a_task_is_no_evidence_but_an_answer_copied_with_it_is() {
    let report_of = |student: u64, answer: u64| {
        let variant = student % 5;
        format!(
            "Lab report two\n\nVariant {variant}. {}\n\nResults\n\n{}\n",
            prose(variant, 45),
            prose(100 + answer, 150)
        )
    };
    let honest = class(10, |student| report_of(student, student)).report("scan .");
    assert_eq!(
        (pairs_with(&honest, "supplied").len(), pairs_out(&honest).len(), list(&honest["supplied"]).len()),
        (5, 0, 5)
    );
    let copied = class(10, |student| report_of(student, if student == 5 { 0 } else { student })).report("scan .");
    assert_eq!(pairs_out(&copied), ["00.txt 05.txt"]);
}

#[test]
fn several_rare_comments_are_evidence_but_one_block_of_them_is_not() {
    let comment = |number: u64| format!("# {}\n", prose(number, 7));
    let scattered: String = (0..5).map(|number| comment(number) + &program(number, 1, "v")).collect();
    let block = (0..5).map(comment).collect::<String>() + &program(0, 5, "v");
    let with = |shared: &str| {
        projects(10, |student| {
            vec![(
                "answer.py",
                if student < 2 { shared.to_owned() } else { String::new() } + &program(100 + student, 90, "v"),
            )]
        })
    };
    let report = with(&scattered);
    let pair = only_pair_out(&report);
    assert_eq!(
        (&pair["reasons"], &pair["summary"]),
        (&json!(["shared_comments"]), &json!("5 comments that no one else has"))
    );
    assert_eq!(pairs_out(&with(&block)), [""; 0]);
}

#[test]
fn more_than_a_hundred_near_copies_are_one_ring() {
    let essay = |student: u64| {
        if student >= 150 {
            return prose(100 + student, 200);
        }
        let mut words: Vec<String> = prose(1, 200).split(' ').map(String::from).collect();
        words[student as usize] = prose(1000 + student, 1);
        words.join(" ")
    };
    let folder = class(400, essay);
    let report = folder.report("scan .");
    let [ring] = list(&report["rings"]) else { panic!("{}", report["rings"]) };
    assert_eq!((list(&ring["members"]).len(), list(&report["groups"][0]["members"]).len()), (150, 150));
    assert_eq!(folder.run("scan . --fail-above 0.9").code, 1);
}

#[test]
fn a_ring_quotes_text_that_only_its_members_have() {
    let essay = |student| if student < 6 { touched_up(&prose(1, 300), student) } else { prose(100 + student, 300) };
    let folder = class(20, |student| format!("{}\n\n{}", prose(2, 400), essay(student)));
    let quote = folder.report("scan .")["rings"][0]["quote"].clone();
    let words = folder.text_at(&quote["location"]);
    let holders: Vec<u64> =
        (0..20).filter(|student| folder.read(&format!("{student:02}.txt")).contains(&words)).collect();
    assert!(holders.iter().all(|&student| student < 6) && quote["submissions"] == holders.len(), "{quote}");
}

#[test]
fn every_holder_of_a_widespread_text_has_its_quotation() {
    // The last document has both phrases, one right after the other.
    let phrases = |student| match student {
        0..7 => prose(1, 18),
        7..13 => prose(2, 18),
        _ => format!("{} {}", prose(1, 18), prose(2, 18)),
    };
    let folder =
        class(14, |student| format!("{} {} {}", prose(100 + student, 80), phrases(student), prose(200 + student, 80)));
    let report = folder.report("scan .");
    let counts: Vec<_> = list(&report["widespread"]).iter().map(|text| &text["submissions"]).collect();
    assert_eq!(counts, [8, 7]);
    for text in list(&report["widespread"]) {
        let quoted = text["excerpt"].as_str().unwrap().trim_end_matches('…');
        assert!(column(&text["holders"], "name").iter().all(|name| folder.read(name).contains(quoted)), "{text}");
    }
}

#[test]
fn names_in_the_same_order_are_no_evidence_of_rewording() {
    let story = |student: u64, are_names: bool| {
        let (terms, filler) = (prose(student.max(1), 50), prose(100 + student, 150));
        let filler: Vec<&str> = filler.split(' ').collect();
        let phrase = |(term, filler): (&str, &[&str])| {
            let term = if are_names { term[..1].to_uppercase() + &term[1..] } else { term.to_owned() };
            format!("{} {term}", filler.join(" "))
        };
        terms.split(' ').zip(filler.chunks(3)).map(phrase).collect::<Vec<_>>().join(" ")
    };
    let report = class(30, |student| story(student, false)).report("scan .");
    assert_eq!(only_pair_out(&report)["reasons"], json!(["reworded"]));
    assert_eq!(pairs_out(&class(30, |student| story(student, true)).report("scan .")), [""; 0]);
}

#[test]
fn a_copy_stands_out_by_its_names_where_everyone_has_the_same_structure() {
    let report = projects(12, |student| {
        let names = format!("name{}_", student.max(1));
        vec![("api.py", program(1, 40, &names) + &program(100 + student, 300, "v"))]
    });
    let pair = only_pair_out(&report);
    assert_eq!((&pair["a"], &pair["b"], &pair["reasons"]), (&json!("00"), &json!("01"), &json!(["rare_names"])));
}

#[test]
fn a_file_taken_from_a_ring_stands_out() {
    let report = projects(24, |student| match student {
        0..7 => vec![("form.py", program(1, 50, "v")), ("list.py", program(2, 50, "v"))],
        7 => vec![("page.py", program(1, 50, "other")), ("main.py", program(107, 200, "v"))],
        _ => vec![("main.py", program(100 + student, 200, "v"))],
    });
    let pair = list(&report["pairs"]).iter().find(|pair| pair["a"] == "00" && pair["b"] == "07").unwrap();
    assert!(list(&pair["reasons"]).contains(&json!("code_from_ring")), "{}", pair["reasons"]);
    assert_eq!(pairs_out(&report).len(), 8 * 7 / 2);
}

#[test]
fn widespread_code_is_quoted_only_for_those_who_have_its_names() {
    let report = projects(14, |student| {
        let names = if student < 8 { "given".to_owned() } else { format!("name{student}_") };
        vec![("main.py", program(1, 30, &names) + &program(100 + student, 200, "v"))]
    });
    let [text] = list(&report["widespread"]) else { panic!("{}", report["widespread"]) };
    assert!(text["excerpt"].as_str().unwrap().contains("given") && text["submissions"] == 8, "{text}");
}
