//! A program that uses every public item of the first release, with the type that it had.

use std::borrow::Cow;
use std::fmt::Debug;
use std::io;
use std::ops::ControlFlow;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::PathBuf;

use serde::Serialize;
use serde::de::DeserializeOwned;
use shingler::archive::{Added, Archive, Entry};
use shingler::check::{self, Baseline, BaselineEntry, Check, Finding, Findings};
use shingler::report::{
    Aside, CommonText, Document, Export, Flag, FlagKind, Format, Group, Key, Location, Pair, PassReason, Passage,
    PassageKind, PassedOver, SetAside, Skipped, Source, Submission, TextStyle, printable,
};
use shingler::search::{self, File, Match, Searcher, Stats};
use shingler::{Error, Input, Progress, Report, RollingHash, Scan, Settings, Unit, Unreadable};

use crate::support::*;

fields! {
    Settings { min_match: usize, min_score: Option<f64>, verbatim: bool, ignore: Vec<Aside>, include: Vec<String>,
        exclude: Vec<String>, encoding: Option<String>, language: Option<String>, by: Option<Unit>,
        helper: Option<PathBuf> }
    Progress { stage: &'static str, done: usize, total: usize }
    Report { version: u32, generator: String, settings: Settings, exports: Vec<Export>, submissions: Vec<Submission>,
        ruled_out: usize, documents: Vec<Document>, pairs: Vec<Pair>, pairs_left_out: usize, highest_score: f64,
        groups: Vec<Group>, common: Vec<CommonText>, skipped: Vec<Skipped>, passed_over: Vec<PassedOver> }
    Export { site: String, path: String, students: usize }
    Submission { name: String, against: bool, coverage: Option<f64>, files: Vec<String>, skipped: Vec<String> }
    Document { path: String, submission: Option<String>, against: bool, language: Option<String>, tokens: usize,
        set_aside: Vec<SetAside>, coverage: f64, sources: Vec<Source>, more_sources: usize, flags: Vec<Flag>,
        text: String }
    Source { name: String, coverage: f64, added: f64 }
    SetAside { kind: Aside, tokens: usize, ranges: Vec<[usize; 2]> }
    Flag { kind: FlagKind, message: String, count: usize, places: Vec<Location> }
    Pair { a: String, b: String, score: f64, coverage_a: f64, coverage_b: f64, matched_tokens: usize,
        passages: Vec<Passage> }
    Passage { kind: PassageKind, matched_tokens: usize, excerpt: String, a: Location, b: Location }
    Location { path: String, start: usize, end: usize, line: usize, end_line: usize, page: Option<usize>,
        matched: Vec<[usize; 2]>, renamed: Vec<[usize; 2]>, within: Option<Aside> }
    Group { members: Vec<String>, representative: Option<String> }
    CommonText { excerpt: String, tokens: usize, documents: usize, locations: Vec<Location> }
    Skipped { path: String, reason: String }
    PassedOver { reason: PassReason, count: usize, paths: Vec<String> }
    TextStyle { width: Option<usize>, color: bool, rows: usize, passages: bool }
    Added { stored: usize, unchanged: usize, skipped: Vec<Skipped> }
    Entry { label: String, path: String, submission: Option<String>, tokens: usize }
    Findings { version: u32, generator: String, files: usize, findings: Vec<Finding>, accepted: usize,
        unchanged: usize, stale: Vec<BaselineEntry>, skipped: Vec<Skipped>, passed_over: Vec<PassedOver> }
    Finding { fingerprint: String, tokens: usize, excerpt: String, locations: Vec<Location>, sources: Vec<Location> }
    BaselineEntry { fingerprint: String, copies: usize, excerpt: String }
    File { path: PathBuf, name: String, size: Option<u64> }
    Match { pattern: usize, start: u64, end: u64, line: u64, column: u64 }
    Stats { windows: u64, hash_hits: u64, spurious_hits: u64, matches: u64 }
}

traits!([Clone + Debug + Serialize + Send + Sync + UnwindSafe]: Settings, Report, Export, Submission, Document, Source,
    SetAside, Flag, Pair, Passage, Location, Group, CommonText, Skipped, PassedOver, Entry, Findings, Finding,
    BaselineEntry);
traits!([Clone + Debug + Send + Sync + UnwindSafe + RefUnwindSafe]: Input, Progress, Key, Added, Baseline, File,
    Findings);
traits!([Copy + Debug + Eq + Serialize]: Unit, Aside, FlagKind, PassageKind, PassReason);
traits!([Copy + Debug + Eq]: RollingHash, TextStyle, Format, check::Format, Match, Stats);
traits!([Default]: Settings, RollingHash, TextStyle, Key, Added, Stats);
traits!([std::error::Error + Send + Sync]: Error, Unreadable);
traits!([Clone + Eq + Serialize + DeserializeOwned + From<io::Error>]: Unreadable);
traits!([DeserializeOwned]: BaselineEntry);
traits!([Debug + Send + Sync]: Searcher, Check);
traits!([Debug + Sync]: Scan);
traits!([Debug + Send]: Archive);
traits!([Copy]: Progress);
traits!([PartialEq]: Settings);
traits!([Ord]: PassReason);

const _: fn(Error) = |error| match error {
    Error::Path { path, source, .. } => drop::<(String, io::Error)>((path, source)),
    Error::Unreadable { path, cause, .. } => drop::<(String, Unreadable)>((path, cause)),
    Error::NothingReadable { place, skipped, .. } => drop::<(String, Vec<Skipped>)>((place, skipped)),
    Error::Setting { name, problem, .. } => drop::<(&'static str, String)>((name, problem)),
    Error::EmptyPattern { index, .. } => drop(Vec::<usize>::from([index])),
    Error::Archive { path, problem, .. } => drop::<[String; 2]>([path, problem]),
    Error::OutputIsInput { path: text, .. } | Error::TooLarge { problem: text, .. } => drop::<String>(text),
    _ => {}
};
const _: fn(Unreadable) -> Option<(usize, usize, bool)> = |cause| match cause {
    Unreadable::TooShort { tokens, needed, set_aside, .. } => Some((tokens, needed, set_aside)),
    _ => None,
};
const _: [fn(String) -> Unreadable; 4] =
    [Unreadable::Io, Unreadable::Damaged, Unreadable::Unsupported, Unreadable::TooLarge];
const _: [Unreadable; 9] = {
    use Unreadable::*;
    [NotAFile, Empty, Binary, Several, AllPassedOver, NoTextLayer, Password, Gibberish, AllHidden]
};

#[test]
fn enumerated_values_keep_their_names() {
    use FlagKind::*;
    let values = serde_json::json!([
        [Unit::File, Unit::Folder],
        [Aside::Base, Aside::Quotes, Aside::References, Aside::Repeated],
        [LookAlikeLetters, InvisibleCharacters, HiddenText, PartlyRead, TooShortToJudge],
        [PassageKind::Verbatim, PassageKind::Edited],
        [PassReason::Hidden, PassReason::Excluded, PassReason::CourseSite, PassReason::Generated],
    ]);
    assert_eq!(
        values.to_string().replace(['"', '[', ']'], ""),
        "file,folder,base,quotes,references,repeated,look_alike_letters,invisible_characters,hidden_text,partly_read,\
         too_short_to_judge,verbatim,edited,hidden,excluded,course_site,generated"
    );
}

#[test]
fn scanning() -> Result<(), Error> {
    let (text, folder) = (prose(1, 50), Folder::pair(prose(1, 50), prose(1, 50)));
    let mut report: Report = Scan::new(Settings::default())
        .input(Input::path(folder.path("a.txt")))
        .against(Input::text("book", &text))
        .base(Input::text(String::from("task"), prose(2, 20)))
        .output(folder.path("report.json"))
        .hash(RollingHash::new(256, 101)?)
        .on_progress(|progress: Progress| assert!(progress.done <= progress.total))
        .run()?;
    assert_eq!(report.text_at(&report.pairs[0].passages[0].b), text);
    let key: Key = report.anonymize();
    key.write(io::sink()).unwrap();
    for format in [Format::Text(TextStyle::default()), Format::Json, Format::Csv, Format::Html] {
        report.write(format, io::sink()).unwrap();
    }
    let pair = Scan::pair(Input::text("a", &text), Input::text("b", &text), Settings::default()).run()?;
    assert_eq!(pair.highest_score, shingler::scan_texts([("a", &text), ("b", &text)])?.highest_score);
    assert_eq!(shingler::read_text(folder.path("b.txt"), &Settings::default())?, text);
    assert_eq!(RollingHash::new(256, 101)?.windows(b"abrabr", 3).collect::<Vec<u64>>(), [4, 30, 16, 4]);
    assert_eq!(printable("\n"), Cow::Borrowed("\\n"));
    Ok(())
}

#[test]
fn checking() -> Result<(), Error> {
    let files = ["a.txt", "b.txt"].map(|name| Input::text(name, prose(1, 30)));
    let scan = files.into_iter().fold(Scan::new(Settings::default()), Scan::input);
    let mut findings: Findings = Check::new(scan).min_match(20).against_only(false).run()?;
    findings.keep_changed(|location: &Location| location.path == "b.txt");
    for format in [check::Format::Text, check::Format::Json, check::Format::Github, check::Format::Sarif] {
        findings.write(format, io::sink()).unwrap();
    }
    let mut stored = Vec::new();
    Baseline::of(&findings).write(&mut stored).unwrap();
    findings.accept(&Baseline::parse(str::from_utf8(&stored).unwrap())?);
    assert_eq!((findings.findings.len(), findings.accepted), (0, 1));
    Ok(())
}

#[test]
fn archiving() -> Result<(), Error> {
    let folder = Folder::pair(prose(1, 50), prose(2, 50));
    let paths = [folder.path("a.txt"), folder.path("b.txt")];
    let mut archive = Archive::open_or_create(folder.path("past.db"))?;
    let added: Added = archive.add(&paths, "2025", &Settings::default(), |_: Progress| {})?;
    let removed: Vec<String> = archive.remove(|entry: &Entry| entry.path.ends_with("a.txt"))?;
    let left: Vec<Entry> = Archive::open(folder.path("past.db"))?.list()?;
    assert_eq!((added.stored, removed.len(), left.len(), archive.verify()?), (2, 1, 1, 1));
    Ok(())
}

#[test]
fn searching() -> Result<(), Error> {
    let (folder, hash) = (Folder::pair("a", "b"), RollingHash::default());
    let (files, skipped): (Vec<File>, Vec<Skipped>) = search::files(&[folder.path("")], &Settings::default())?;
    assert_eq!((files.len(), skipped.len()), (2, 0));
    let searchers = [
        Searcher::new(["ab"])?,
        Searcher::with_hashes([b"ab"], hash, hash)?,
        Searcher::normalized(["AB"], &Settings::default())?,
    ];
    for searcher in searchers {
        let found: Vec<Match> = searcher.find_all(b"x ab");
        let mut stats: Stats =
            searcher.search("", &b"x ab"[..], |_: Match, _: &[u8]| ControlFlow::Continue(())).unwrap();
        stats += searcher.search_until_found("", &b"x ab"[..]).unwrap();
        assert!(found[0].start == 2 && stats.matches >= 2);
    }
    Ok(())
}
