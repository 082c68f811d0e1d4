//! A program that uses every public item that the second release added, with the type that it had.

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::io;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};

use serde::Serialize;
use shingler::archive::{Added, Archive, Entry};
use shingler::check::{self, Baseline, BaselineEntry, Changes, Check, Finding, Findings};
use shingler::report::{
    Aside, CommonText, Document, Explanation, Export, Flag, FlagKind, Format, Group, Holder, Key, Location, Pair,
    PassReason, Passage, PassageKind, PassedOver, Recurring, SetAside, SharedComment, Skipped, Source, Submission,
    Table, TextStyle, WidespreadText,
};
use shingler::search::{File, Match, Searcher, Stats};
use shingler::{Error, Input, Progress, Report, RollingHash, Scan, Settings, Unit, Unreadable};

use crate::support::*;

fields! {
    Settings { ocr: Option<String>, name_columns: Vec<String>, text_columns: Vec<String>, teams: Vec<Vec<String>> }
    Report { tables: Vec<Table>, exercises: Vec<String>, recurring: Vec<Recurring>, widespread: Vec<WidespreadText> }
    Table { path: String, rows: usize, name_columns: Vec<String>, text_columns: Vec<String>, guessed: bool }
    Recurring { a: String, b: String, exercises: Vec<String> }
    Document { handed_in: Option<String> }
    Pair { stands_out: bool, explanation: Option<Explanation>, reworded: bool, handed_in_a: Option<String>,
        handed_in_b: Option<String>, comments: Vec<SharedComment> }
    SharedComment { excerpt: String, a: Location, b: Location }
    Location { row: Option<u32>, column: Option<Box<str>> }
    WidespreadText { excerpt: String, tokens: usize, submissions: usize, holders: Vec<Holder>,
        locations: Vec<Location> }
    Holder { name: String, coverage: f64 }
    TextStyle { explained: bool }
    Findings { tokens: usize, repeated_share: f64, max_repeated: Option<f64>, ignored_in_tests: usize }
    Finding { saving: usize, edited: bool, in_tests: bool }
}

traits!([Clone + Debug + Serialize]: Table, Recurring, SharedComment, WidespreadText, Holder);
traits!([Copy + Debug + Ord + Serialize]: Explanation);
traits!([Clone + Debug + Default]: Changes);
traits!([PartialEq]: Table);

// A private field can take these away without any change to a signature.
traits!([Send + Sync + Unpin + UnwindSafe + RefUnwindSafe]: Settings, Unit, Input, Progress, RollingHash, Unreadable,
    Report, Export, Table, Recurring, Submission, Document, Source, SetAside, Aside, Flag, FlagKind, Pair, Explanation,
    SharedComment, Passage, PassageKind, Location, Group, CommonText, WidespreadText, Holder, Skipped, PassedOver,
    PassReason, Format, TextStyle, Key, Added, Entry, Findings, Finding, Baseline, BaselineEntry, Changes,
    check::Format, File, Match, Stats);
traits!([Send + Sync + Unpin]: Check, Searcher, Error);
traits!([Sync + Unpin]: Scan);
traits!([Send + Unpin]: Archive);

const _: [fn(String) -> Unreadable; 2] = [Unreadable::NotRecognised, Unreadable::NoColumn];
const _: [Unreadable; 2] = [Unreadable::Picture, Unreadable::OnlyPictures];

#[test]
fn enumerated_values_keep_their_names() {
    use Explanation::*;
    let values = serde_json::json!([
        [Unit::Row],
        [Aside::Markup],
        [FlagKind::Recognised],
        [PassReason::Base, PassReason::TooShort],
        [Widespread, SameSource, Quoted, SameAuthor, TooShort, Slight],
    ]);
    assert_eq!(
        values.to_string().replace(['"', '[', ']'], ""),
        "row,markup,recognised,base,too_short,widespread,same_source,quoted,same_author,too_short,slight"
    );
}

#[test]
fn scanning() -> Result<(), Error> {
    let report: Report = Scan::new(Settings::default())
        .input(Input::bytes("a.txt", prose(1, 50)))
        .input(Input::bytes(String::from("b.txt"), prose(1, 50).as_bytes()))
        .run()?;
    let not_checked: Vec<&Submission> = report.not_checked().collect();
    assert_eq!((report.pairs.len(), not_checked.len()), (1, 0));
    Ok(())
}

#[test]
fn checking() -> Result<(), Error> {
    let folder = Folder::pair(prose(1, 50), prose(1, 50));
    folder.write("untracked.txt", prose(1, 50));
    let root = folder.path("");
    let mut findings: Findings = Check::new(Scan::new(Settings::default()).input(Input::path(&root)))
        .for_baseline(None::<&Baseline>)
        .renamed(true)
        .ignore_tests(true)
        .max_repeated(0.1)
        .repository(root.as_path(), ["a.txt", "b.txt"].map(PathBuf::from))
        .run()?;
    assert_eq!((findings.fails(), findings.findings[0].locations.len()), (true, 2));
    for format in [check::Format::Gitlab, check::Format::Markdown, check::Format::Html] {
        findings.write(format, io::sink()).unwrap();
    }

    let mut changes: Changes = Changes::from_diff(b"".as_slice());
    changes.add_file(Path::new("other.txt"));
    changes.keep_files([Path::new("other.txt")]);
    findings.keep_touched_by(&changes);
    assert_eq!((findings.findings.len(), findings.unchanged), (0, 1));
    Ok(())
}

#[test]
fn archiving() -> Result<(), Error> {
    let folder = Folder::pair(prose(1, 50), prose(2, 50));
    let mut archive = Archive::open_or_create(folder.path("past.db"))?;
    archive.add(&[folder.path("a.txt"), folder.path("b.txt")], "2025", &Settings::default(), |_| {})?;
    let paths: BTreeSet<String> = archive.paths_named(&[archive.list()?.remove(0).path], Some("2025"))?;
    assert_eq!(paths.len(), 1);
    Ok(())
}

#[test]
fn searching() -> Result<(), Error> {
    let searcher: Searcher = Searcher::new(["ab"])?.skipping();
    let stats: Result<Stats, Unreadable> = searcher.count("", &b"ab ab"[..]);
    assert_eq!(stats.unwrap().matches, 2);
    Ok(())
}
