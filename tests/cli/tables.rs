//! `--by row`.

use serde_json::json;

use crate::support::*;

/// A quiz in which Jo and Li share their second answer.
fn quiz() -> Vec<[String; 6]> {
    let question = format!("Why {}?", prose(50, 30));
    let row = |given: &str, family: &str, first: String, second: u64| {
        let second = format!("{}, \"so\"\nsay; {}", prose(second, 30), prose(second + 20, 30));
        [family.into(), given.into(), format!("{given}@school.example"), question.clone(), first, second]
    };
    vec![
        ["Last name", "First name", "Email address", "Question 1", "Response 1", "Response 2"].map(String::from),
        row("Jo", "Kim", prose(1, 40), 2),
        row("Zoë", "Day", "No idea".into(), 3),
        row("Li", "Rao", prose(4, 40), 2),
    ]
}

fn delimited(delimiter: &str, end: &str) -> String {
    let cell = |text: &String| {
        if text.contains([',', ';', '"', '\n']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text.clone() }
    };
    quiz().iter().map(|row| row.iter().map(cell).collect::<Vec<_>>().join(delimiter) + end).collect()
}

#[cfg(feature = "formats")]
fn xlsx() -> Vec<u8> {
    let cell = |text: &String| format!("<c t=\"inlineStr\"><is><t>{text}</t></is></c>");
    let rows: String =
        quiz().iter().map(|row| format!("<row>{}</row>", row.iter().map(cell).collect::<String>())).collect();
    documents::workbook(&rows)
}

#[test]
fn a_table_gives_one_result_however_it_was_saved() {
    let utf16 = format!("\u{FEFF}{}", delimited("\t", "\r\n")).encode_utf16().flat_map(u16::to_le_bytes).collect();
    let forms: Vec<(&str, Vec<u8>)> = vec![
        ("q.csv", delimited(",", "\n").into()),
        ("q.CSV", format!("\u{FEFF}{}", delimited(",", "\r\n")).into()),
        ("q.csv", encoding_rs::WINDOWS_1252.encode(&delimited(";", ";;\r")).0.into()),
        ("q.csv", format!("sep=|\r\n{}", delimited("|", "\r\n")).into()),
        ("q.txt", utf16),
        #[cfg(feature = "formats")]
        ("q.xlsx", xlsx()),
    ];
    for (name, bytes) in forms {
        let folder = Folder::new();
        let report = folder.write(name, bytes).report(&format!("scan {name} --by row"));
        let table = json!({
            "path": name, "rows": 3, "guessed": true,
            "name_columns": ["First name", "Last name"], "text_columns": ["Response 1", "Response 2"],
        });
        assert_eq!((&report["tables"][0], pairs_out(&report)), (&table, vec!["Jo Kim Li Rao".into()]));
        assert_eq!(column(&report["submissions"], "name"), ["Jo Kim", "Li Rao", "Zoë Day"]);
        let place = &report["pairs"][0]["passages"][0]["b"];
        assert_eq!((&place["row"], &place["column"]), (&4.into(), &"Response 2".into()));
        assert_eq!(folder.text_at(place), quiz()[3][5]);
    }
}

#[test]
fn the_guess_is_told_and_can_be_overruled() {
    let folder = Folder::new();
    let printed = folder.write("q.csv", delimited(",", "\n")).run("scan q.csv --by row").stdout;
    assert!(
        printed.contains("with text in \"Response 1\", \"Response 2\". Any column that you did not name is a guess"),
        "{printed}"
    );
    assert!(printed.contains("\n  1 answer too short to judge\n") && !printed.contains("Skipped"), "{printed}");
    assert_eq!(
        pair_names(&folder.report("scan q.csv --by row --name-column email --text-column F")),
        ["Jo@school.example Li@school.example"]
    );
    assert!(pair_names(&folder.report("scan q.csv --by row --text-column 5")).is_empty());
    folder
        .run("scan q.csv --by row --text-column Essay")
        .fails_with("no column called Essay; its columns are Last name, ");
    folder.run("scan q.csv --text-column F").fails_with("needs --by row");
    let printed = folder.run("scan q.csv").stdout;
    assert!(printed.contains("To compare its rows with each other, add --by row."), "{printed}");
}

#[test]
fn titles_blank_lines_and_missing_headings_lose_no_row() {
    let rows = format!("jo,{0}\n\nli,{0}\nal,\n", prose(1, 60));
    for (top, row) in [("", 3), ("Spring quiz,\n\nName,Essay\n", 6)] {
        let report = Folder::new().write("q.csv", format!("{top}{rows}")).report("scan q.csv --by row");
        assert_eq!(column(&report["submissions"], "name"), ["jo", "li", "al"]);
        assert_eq!(report["pairs"][0]["passages"][0]["b"]["row"], row);
    }
}

#[test]
fn text_past_the_last_column_is_refused_and_numbers_there_are_not() {
    let table = |last: &str| {
        let row = |name| format!("{name},{}{}{last}\n", prose(1, 60), ",".repeat(17_000));
        format!("Name,Essay\n{}{}", row("jo"), row("li"))
    };
    let folder = Folder::new();
    folder.write("q.csv", table("an answer")).run("scan q.csv --by row").fails_with("the limit is 16384 columns");
    assert_eq!(pairs_out(&folder.write("q.csv", table("-1.5e3")).report("scan q.csv --by row")).len(), 1);
}

#[test]
fn a_second_attempt_is_no_copy_but_a_namesakes_answer_is() {
    for (headings, first, second, out) in [
        ("Name,Email", "Jo Kim,a@x.example", "Jo Kim,a@x.example", 0),
        ("Name,Mark", "Jo Kim,1", "Jo Kim,2", 0),
        ("Name,Email", "Jo Kim,a@x.example", "Jo Kim,b@x.example", 1),
        ("Name,Email", ",", ",", 1),
    ] {
        let table = format!(
            "{headings},Essay\n{first},{0}\n{second},{0}\nLi Rao,c@x.example,{1}\n",
            prose(1, 60),
            prose(2, 60)
        );
        assert_eq!(
            pairs_out(&Folder::new().write("q.csv", table).report("scan q.csv --by row")).len(),
            out,
            "{second}"
        );
    }
}

#[test]
fn records_of_two_data_sets_are_compared_whatever_their_keys() {
    let lines = |seeds: [u64; 2]| {
        (1..)
            .zip(seeds)
            .map(|(id, seed)| format!("{}\n", json!({"id": id, "doc": {"body": prose(seed, 60)}})))
            .collect::<String>()
    };
    let folder = Folder::new();
    folder
        .write("train.jsonl", lines([1, 2]))
        .write("test.jsonl", lines([1, 3]))
        .run("archive add past.db train.jsonl --by row");
    for source in ["train.jsonl", "past.db"] {
        let report = folder.report(&format!("scan test.jsonl --against {source} --by row"));
        assert_eq!(pairs_out(&report).len(), 1, "{source}");
        assert_eq!(report["pairs"][0]["passages"][0]["a"]["path"], "test.jsonl/row 1, doc.body");
    }
    folder
        .write("bad.jsonl", lines([1, 2]) + "{\"id\":")
        .run("scan bad.jsonl --by row")
        .fails_with("line 3 is not JSON");
}

#[test]
fn two_students_with_one_first_name_are_two_people() {
    for (headings, first, second) in [
        ("What is your first name?,What is your last name?", "Jo,Kim", "Jo,Rao"),
        ("1. Your first name (as registered),2. Your surname", "Jo,Kim", "Jo,Rao"),
        ("Etunimi,Sukunimi", "Jo,Kim", "Jo,Rao"),
        ("First name,Mark", "Jo,1", "Jo,2"),
    ] {
        let (copy, own) = (prose(1, 60), prose(2, 60));
        let table = format!("{headings},Essay\n{first},{copy}\n{second},{copy}\nAl,Day,{own}\n");
        assert_eq!(
            pairs_out(&Folder::new().write("q.csv", table).report("scan q.csv --by row")).len(),
            1,
            "{headings}"
        );
    }
}

#[test]
fn a_first_row_with_a_short_answer_is_no_heading() {
    for (names, rows) in [
        (["Jo Kim", "Li Rao", "Al Day"], 3),
        (["s01", "s02", "s03"], 3),
        (["jo@x.example", "li@x.example", "al@x.example"], 3),
        (["Jo", "Li", "Al"], 3),
        (["Who", "s02", "s03"], 2),
    ] {
        let [first, second, third] = names;
        let table = format!("{first},no idea sorry\n{second},{}\n{third},{}\n", prose(1, 60), prose(2, 60));
        assert_eq!(
            Folder::new().write("q.csv", table).report("scan q.csv --by row")["tables"][0]["rows"],
            rows,
            "{first}"
        );
    }
}

#[test]
fn programs_typed_as_answers_are_compared_as_code() {
    let row = |name: &str| format!("{name},\"{}\"\n", sample(&format!("code/{name}.py")).replace('"', "\"\""));
    let table = format!("Name,Response 1\n{}", ["original", "renamed", "honest"].map(row).concat());
    let report = Folder::new().write("q.csv", table).report("scan q.csv --by row");
    assert_eq!(
        (column(&report["documents"], "language"), pairs_out(&report)),
        (vec!["python"; 3], vec!["original renamed".into()])
    );
}

#[cfg(feature = "formats")]
#[test]
fn a_sheet_of_marks_beside_the_answers_is_passed_over() {
    let cell = |text: &String| {
        format!("<table:table-cell office:value-type=\"string\"><text:p>{text}</text:p></table:table-cell>")
    };
    let sheet = |name: &str, rows: &[[String; 2]]| {
        let rows: String = rows
            .iter()
            .map(|row| format!("<table:table-row>{}{}</table:table-row>", cell(&row[0]), cell(&row[1])))
            .collect();
        format!("<table:table table:name=\"{name}\">{rows}</table:table>")
    };
    let rows = |heading: &str, texts: [String; 2]| {
        let [jo, li] = texts;
        [["Name".into(), heading.into()], ["Jo Kim".into(), jo], ["Li Rao".into(), li]]
    };
    let sheets = [
        sheet("Answers", &rows("Essay", [prose(1, 60), prose(2, 60)])),
        sheet("Marks", &rows("Mark", ["7".into(), "9".into()])),
        sheet("Remarks", &rows("Feedback", [prose(3, 60), prose(3, 60)])),
    ];
    let content = format!(
        "<office:document-content><office:body><office:spreadsheet>{}</office:spreadsheet></office:body></office:document-content>",
        sheets.concat()
    );
    let ods = zip(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<m/>"),
        ("content.xml", &content),
    ]);
    let report = Folder::new().write("q.ods", ods).report("scan q.ods --by row");
    assert_eq!((column(&report["submissions"], "name"), pairs_out(&report).len()), (vec!["Jo Kim", "Li Rao"], 0));
    assert_eq!(report["passed_over"][0]["paths"], json!(["q.ods/Marks", "q.ods/Remarks"]));
}
