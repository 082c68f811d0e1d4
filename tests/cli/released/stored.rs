//! Archives and baselines that the releases wrote.

use std::path::PathBuf;

use serde_json::Value;
use shingler::check::{Baseline, Check};
use shingler::{Input, Scan, Settings};

use crate::support::*;

const BASELINE: &str = include_str!("../../archives/baseline-1-languages.json");

fn sources() -> Vec<PathBuf> {
    let entries = std::fs::read_dir(format!("{ROOT}/tests/archives/sources")).unwrap();
    entries.map(|entry| entry.unwrap().path()).collect()
}

fn with_sources_in(folders: &[&str]) -> Folder {
    let folder = Folder::new();
    for source in sources() {
        for name in folders {
            folder.write(PathBuf::from(name).join(source.file_name().unwrap()), std::fs::read(&source).unwrap());
        }
    }
    folder
}

#[test]
#[cfg(feature = "formats")]
fn a_baseline_accepts_what_it_did_and_not_one_copy_more() {
    let folder = with_sources_in(&["a", "b"]);
    let check =
        || -> Value { serde_json::from_str(&folder.run("check --baseline base.json --format json").stdout).unwrap() };
    folder.write("base.json", BASELINE);
    let findings = check();
    assert_eq!((list(&findings["findings"]), list(&findings["stale"])), (&[][..], &[][..]));
    assert_eq!(findings["accepted"], sources().len());

    // So it is for a program that learns of its baseline only after the check.
    let mut findings = Check::new(Scan::new(Settings::default()).input(Input::path(folder.path("")))).run().unwrap();
    findings.accept(&Baseline::parse(BASELINE).unwrap());
    assert_eq!((findings.findings.len(), findings.accepted), (0, sources().len()));

    for source in sources() {
        folder.write(PathBuf::from("c").join(source.file_name().unwrap()), std::fs::read(&source).unwrap());
    }
    assert_eq!(list(&check()["findings"]).len(), sources().len());
}

#[test]
#[cfg(feature = "formats")]
fn an_archive_matches_each_of_its_files_before_and_after_an_addition() {
    let folder = with_sources_in(&["new"]);
    folder.write("past.db", include_bytes!("../../archives/format-1-languages.db")).write("more.txt", prose(1, 50));
    for documents in [18, 19] {
        assert!(folder.run("archive verify past.db").stdout.contains(&format!("Documents: {documents}.")));
        let report = folder.report("scan new --against past.db");
        for source in sources() {
            let name = source.file_name().unwrap().to_str().unwrap();
            let is_its_pair = |pair: &&Value| {
                pair["a"] == format!("new/{name}") && pair["b"] == format!("past.db/2024/sources/{name}")
            };
            let score = list(&report["pairs"]).iter().find(is_its_pair).map(|pair| number(&pair["score"]));
            assert!(score.is_some_and(|score| score > 0.9), "{name}: {score:?}");
        }
        assert_eq!(column(&report["submissions"], "name"), ["past.db/2025/Ann Lee", "past.db/2025/Ben Roy"]);
        assert_eq!(folder.run("archive add past.db more.txt").code, 0);
    }
}

#[test]
#[cfg(feature = "formats")]
fn the_second_releases_baseline_and_index_still_fit_their_texts() {
    let folder = with_sources_in(&["a", "b"]);
    folder.write("base.json", include_str!("../../archives/baseline-2-languages.json"));
    let findings: Value =
        serde_json::from_str(&folder.run("check --renamed --baseline base.json --format json").stdout).unwrap();
    assert_eq!((list(&findings["findings"]), list(&findings["stale"])), (&[][..], &[][..]));
    assert_eq!(findings["accepted"], sources().len());

    let with_third_copy = with_sources_in(&["a", "b", "c"]);
    let run = with_third_copy
        .write("base.json", folder.read("base.json"))
        .run("check --renamed --baseline base.json --format json");
    let findings: Value = serde_json::from_str(&run.stdout).unwrap();
    assert_eq!((run.code, list(&findings["findings"]).len()), (1, sources().len()));

    folder.write("past.db", include_bytes!("../../archives/format-1-edition-2.db"));
    assert!(folder.run("archive verify past.db").stdout.contains("sound. Documents: 15."));
}

#[test]
#[cfg(feature = "formats")]
fn what_was_stored_with_its_markup_still_fits() {
    let folder = Folder::new();
    folder.write("past.db", include_bytes!("../../archives/format-1-markup.db"));
    assert!(folder.run("archive verify past.db").stdout.contains("sound. Documents: 3."));
    let report =
        folder.command("scan --against past.db --format json").arg(format!("{ROOT}/tests/archives/markup")).output();
    let report: Value = serde_json::from_slice(&report.unwrap().stdout).unwrap();
    assert_eq!(list(&report["pairs"]).iter().map(|pair| number(&pair["score"])).collect::<Vec<_>>(), [1.0; 3]);

    let guide = include_str!("../../archives/markup/guide.rst");
    folder.write("base.json", include_str!("../../archives/baseline-2-markup.json"));
    let run = folder.write("a.rst", guide).write("b.rst", guide).run("check --baseline base.json");
    assert_eq!((run.code, &*run.stderr), (0, ""));
    assert_eq!(folder.write("c.rst", guide).run("check --baseline base.json").code, 1);
}

/// The first release read Lua as prose, and stored that as if it had been asked for.
#[test]
fn a_language_is_guessed_again_unless_it_was_given() {
    let folder = with_sources_in(&["new"]);
    let pairs = |archive: &str| pair_names(&folder.report(&format!("scan new/words.lua --against {archive}"))).len();
    folder.write("guessed.db", include_bytes!("../../archives/format-1-languages.db"));
    assert_eq!(folder.run("archive add given.db new/words.lua --language text").code, 0);
    folder.write("new/words.lua", folder.read("new/words.lua") + "\n-- a later version\n");
    assert_eq!((pairs("guessed.db"), pairs("given.db")), (1, 0));

    folder.write("more.txt", prose(1, 50));
    for archive in ["guessed.db", "given.db"] {
        assert_eq!(folder.run(&format!("archive add {archive} more.txt")).code, 0);
        assert_eq!(folder.run(&format!("archive verify {archive}")).code, 0);
    }
    assert_eq!((pairs("guessed.db"), pairs("given.db")), (1, 0));
}
