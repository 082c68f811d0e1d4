//! What a baseline accepts after the repository has changed.

use shingler::check::{Baseline, Check};
use shingler::{Input, Scan, Settings};

use super::{check, json, repository};
use crate::code::program;
use crate::support::*;

/// The first release wrote this for two copies of `prose(1, 80)`.
const FORMAT_1: &str = include_str!("../../archives/baseline-1.json");

/// A repository that has a text in two files, and a baseline that accepts it.
struct Accepted {
    folder: Folder,
    extension: &'static str,
    flags: &'static str,
}

impl Accepted {
    fn new(extension: &'static str, flags: &'static str, text: &str) -> Self {
        let accepted = Self { folder: Folder::new(), extension, flags };
        accepted.write_copies(2, text);
        assert_eq!(check(&accepted.folder, flags).0, 1);
        assert_eq!(check(&accepted.folder, &format!("{flags} --baseline base.json --update-baseline")).0, 0);
        accepted
    }

    fn write_copies(&self, copies: usize, text: &str) {
        for number in 0..3 {
            self.folder.write(format!("{number}.{}", self.extension), if number < copies { text } else { "" });
        }
    }

    /// How many findings and stale entries there are when the repository has so many copies of a text instead.
    fn with(&self, copies: usize, text: &str) -> (usize, usize) {
        self.write_copies(copies, text);
        let output = json(&self.folder, &format!("{} --baseline base.json --format json", self.flags));
        (list(&output["findings"]).len(), list(&output["stale"]).len())
    }
}

fn lines_of_prose(seed: u64, lines: usize) -> String {
    (0..lines as u64).map(|line| prose(100 * seed + line, 9) + "\n").collect()
}

/// An extension, flags, and a function from a seed and a number of lines to a text.
type Case = (&'static str, &'static str, fn(u64, usize) -> String);

const CASES: [Case; 3] = [
    ("txt", "", lines_of_prose),
    ("py", "", |seed, lines| program(seed, lines, "value")),
    ("py", "--renamed", |seed, lines| program(seed, lines, "value")),
];

#[test]
fn the_same_edit_to_every_copy_is_accepted_but_not_with_one_more_copy() {
    for (extension, flags, text) in CASES {
        let accepted = Accepted::new(extension, flags, &(text(1, 10) + &text(2, 3) + &text(3, 10)));
        let edited = text(1, 10) + &text(4, 3) + &text(3, 10);
        assert_eq!(accepted.with(2, &edited), (0, 0), "{extension} {flags}");
        assert_eq!(accepted.with(3, &edited).0, 1, "{extension} {flags}");
    }
}

#[test]
fn renaming_variables_in_every_copy_is_accepted() {
    for flags in ["", "--renamed"] {
        let accepted = Accepted::new("py", flags, &program(1, 20, "value"));
        assert_eq!(accepted.with(2, &program(1, 20, "value").replace("value3", "total")), (0, 0), "{flags}");
        assert_eq!(accepted.with(2, &program(1, 20, "item")), (0, 0), "{flags}");
        assert_eq!(accepted.with(3, &program(1, 20, "item")).0, 1, "{flags}");
    }
}

#[test]
fn a_longer_repeat_a_different_one_and_one_more_copy_fail() {
    for (extension, flags, text) in CASES {
        let accepted = Accepted::new(extension, flags, &text(1, 20));
        assert_eq!(accepted.with(2, &text(1, 20)), (0, 0), "{extension} {flags}");
        assert_eq!(accepted.with(2, &(text(1, 20) + &text(2, 15))).0, 1, "{extension} {flags}");
        assert_eq!(accepted.with(2, &(text(1, 19) + &text(2, 16))).0, 1, "{extension} {flags}");
        assert_eq!(accepted.with(2, &text(2, 20)), (1, 1), "{extension} {flags}");
        assert_eq!(accepted.with(3, &text(1, 20)), (1, 0), "{extension} {flags}");
    }
}

#[test]
fn a_copy_of_an_accepted_repeat_under_other_names_is_a_new_repeat() {
    let accepted = Accepted::new("py", "", &program(1, 20, "value"));
    accepted.folder.write("c.py", program(1, 20, "item")).write("d.py", program(1, 20, "item"));
    assert_eq!(accepted.with(2, &program(1, 20, "value")), (1, 0));
}

#[test]
fn a_renamed_repeat_may_be_renamed_again_but_not_copied() {
    let folder = Folder::new();
    folder.write("a.py", program(1, 20, "value")).write("b.py", program(1, 20, "item"));
    assert_eq!(check(&folder, "--renamed --baseline base.json --update-baseline").0, 0);
    assert_eq!(check(folder.write("b.py", program(1, 20, "part")), "--renamed --baseline base.json").0, 0);
    assert_eq!(check(folder.write("c.py", program(1, 20, "value")), "--renamed --baseline base.json").0, 1);
}

#[test]
#[cfg(feature = "formats")]
fn markdown_is_accepted_with_its_markup() {
    let page = |word: &str, address: &str| {
        let (opening, middle, end) = (lines_of_prose(1, 4), prose(2, 6), lines_of_prose(3, 4));
        format!("# Notes\n\n{opening}\n- **{word}** [{middle}](https://example.invalid/{address})\n\n> {end}")
    };
    let accepted = Accepted::new("md", "", &page("recieve", "old"));
    assert_eq!(accepted.with(2, &page("recieve", &"moved/".repeat(30))), (0, 0));
    assert_eq!(accepted.with(2, &page("receive", "old")), (0, 0));
    assert_eq!(accepted.with(2, &(page("recieve", "old") + &lines_of_prose(4, 15))).0, 1);
    assert_eq!(accepted.with(3, &page("recieve", "old")), (1, 0));
}

/// Reading a program as prose stands in for a release whose lexer makes other tokens.
#[test]
fn a_baseline_does_not_depend_on_the_tokens() {
    let accepted = Accepted::new("py", "--language text", &program(1, 20, "value"));
    let accepted = Accepted { flags: "", ..accepted };
    assert_eq!(accepted.with(2, &program(1, 20, "value")), (0, 0));
    assert_eq!(accepted.with(3, &program(1, 20, "value")).0, 1);
}

#[test]
fn a_baseline_survives_moves_but_not_one_more_copy() {
    for is_format_1 in [false, true] {
        let (folder, block) = (repository(), prose(1, 80));
        folder.write("a.txt", format!("{} {block}", prose(2, 20))).write("b.txt", &block).write("base.json", FORMAT_1);
        if !is_format_1 {
            assert_eq!(check(&folder, "--baseline base.json --update-baseline"), (0, vec![]));
            assert!(folder.read("base.json").contains("\"shingler_baseline\": 3"));
        }

        std::fs::remove_file(folder.path("b.txt")).unwrap();
        folder.write(
            "moved/c.txt",
            format!("{}\r\n{}", prose(2, 20).rsplit(' ').next().unwrap(), block.replace(' ', "\r\n")),
        );
        assert_eq!(check(&folder, "--baseline base.json"), (0, vec![]));
        assert_eq!(check(folder.write("d.txt", prose(1, 50)), "--baseline base.json").0, 1);

        let run = folder.write("d.txt", "").write("a.txt", prose(3, 50)).run("check --baseline base.json");
        assert!(run.code == 0 && run.stderr.contains("stale baseline entry"), "{}", run.stderr);
    }
}

#[test]
fn deleting_a_copy_fails_no_baseline() {
    let (folder, block) = (repository(), program(1, 15, "v"));
    let longer = block.clone() + &program(2, 4, "v");
    folder.write("a.py", &longer).write("b.py", &longer).write("c.py", block);
    assert_eq!(check(&folder, "").1, ["a.py:1 b.py:1 c.py:1"]);
    assert_eq!(check(&folder, "--baseline base.json --update-baseline").0, 0);
    assert_eq!(check(folder.write("c.py", ""), "--baseline base.json"), (0, vec![]));
}

#[test]
fn a_program_need_not_announce_a_baseline_of_format_1() {
    let findings_with = |copies: usize| {
        let mut scan = Scan::new(Settings::default());
        for number in 0..copies {
            scan = scan.input(Input::text(format!("{number}.txt"), prose(1, 80)));
        }
        // The first release took this for a generated file, so its baseline does not mention the repeat.
        let passed_over = format!("# This file totals the orders generated by the shop.\n{}", program(1, 20, "v"));
        scan = scan.input(Input::text("a.py", &passed_over)).input(Input::text("b.py", &passed_over));
        let mut findings = Check::new(scan).run().unwrap();
        assert_eq!(findings.findings.len(), 2);
        findings.accept(&Baseline::parse(FORMAT_1).unwrap());
        (findings.fails(), findings.accepted, findings.stale.len())
    };
    assert_eq!([findings_with(2), findings_with(3)], [(false, 1, 0), (true, 0, 0)]);
}

/// Each file has the words of `FORMAT_1` by the first release's rules, and other words or none by today's.
#[test]
#[cfg(feature = "formats")]
fn format_1_reads_latex_as_the_first_release_did() {
    let words = prose(1, 80);
    let in_drawing = format!("\\begin{{tikzpicture}}\n{words}\n\\end{{tikzpicture}}");
    let as_keys: String = words.split(' ').map(|word| format!("\\vref{{{word}}}\n")).collect();
    for body in [in_drawing, as_keys] {
        let folder = Folder::new();
        let add_copy = |seed: u64| folder.write(format!("{seed}.tex"), format!("{}\n{body}\n", prose(seed, 50)));
        add_copy(2).write("base.json", FORMAT_1);
        let output = json(add_copy(3), "--baseline base.json --format json");
        assert_eq!((number(&output["accepted"]), list(&output["findings"]).len()), (1.0, 0));
        assert_eq!(check(add_copy(4), "--baseline base.json").0, 1);
    }
}

#[test]
fn format_1_finds_no_repeat_in_a_string_that_today_is_read_as_code() {
    let folder = Folder::pair(prose(1, 80), prose(1, 80));
    let script: String = (0..30).map(|number| format!("v{number} = f(w{number}, {number});\n")).collect();
    folder.write("a.go", format!("var a = `\n{script}`\n")).write("b.go", format!("var b = `\n{script}`\n"));
    assert_eq!(check(&folder, "").1.len(), 2);
    assert_eq!(check(folder.write("base.json", FORMAT_1), "--baseline base.json"), (0, vec![]));
}
