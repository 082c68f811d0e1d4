use std::process::Stdio;

use crate::code::program;
use crate::support::*;

fn succeed(folder: &Folder, arguments: &str) -> String {
    let run = folder.run(arguments);
    assert_eq!(run.code, 0, "{arguments}: {}", run.stderr);
    run.stdout
}

fn sql(folder: &Folder, file: &str, statements: &str) {
    rusqlite::Connection::open(folder.path(file)).unwrap().execute_batch(statements).unwrap();
}

#[test]
fn an_archive_gives_the_passages_that_its_files_do() {
    // With more than 2,000 documents the index is used.
    for count in [40, 2100] {
        let folder = Folder::new();
        (0..count).for_each(|seed| _ = folder.write(format!("old/{seed}.txt"), prose(seed, 60)));
        folder
            .write("old/essay.txt", sample("essays/original.txt"))
            .write("old/han.txt", sample("languages/chinese-original.txt"))
            .write("old/a.py", program(1, 20, "v"));
        folder
            .write("new/essay.txt", sample("essays/reworded.txt"))
            .write("new/han.txt", sample("languages/chinese-copy.txt"))
            .write("new/a.py", program(1, 20, "w"));
        // The shortest runs that are promised, at every offset.
        let run = |seed: u64| prose(seed, 60).split(' ').skip(seed as usize).take(16).collect::<Vec<_>>().join(" ");
        (0..30).for_each(|seed| {
            _ = folder.write(format!("new/{seed}.txt"), format!("{} {}", prose(9000 + seed, 30), run(seed)))
        });
        succeed(&folder, "archive add past.db old");
        let runs = ["", "--verbatim", "--verbatim --min-match 5"];
        let direct = runs.map(|options| folder.report(&format!("scan new --against old {options}"))["pairs"].clone());
        std::fs::remove_dir_all(folder.path("old")).unwrap();
        for (options, direct) in runs.iter().zip(direct) {
            let archived = folder.report(&format!("scan new --against past.db {options}"));
            assert!(list(&direct).len() >= 30);
            assert_eq!(archived["pairs"].to_string().replace("past.db/", ""), direct.to_string(), "{count} {options}");
        }
        let report = folder.report("scan new/7.txt --against past.db");
        assert_eq!(folder.text_at(&report["pairs"][0]["passages"][0]["b"]), run(7));
        assert_eq!(list(&report["documents"]).len() < 10, count > 2000);
        assert_eq!(folder.run("check new --against past.db --against-only").code, 1);

        sql(&folder, "past.db", "UPDATE segments SET tokenizer = 0; DELETE FROM blocks");
        assert_eq!(
            folder.report("scan new/7.txt --against past.db")["pairs"],
            report["pairs"],
            "an outdated index is not trusted"
        );
        succeed(&folder, "archive add past.db new/7.txt");
        assert_eq!(
            folder.report("scan new/7.txt --against past.db")["pairs"],
            report["pairs"],
            "and adding rebuilds it"
        );
    }
}

#[test]
fn nothing_is_overwritten_and_no_one_matches_their_own_copy() {
    let folder = Folder::new();
    assert!(
        succeed(folder.write("essay.txt", prose(1, 40)), "archive add past.db essay.txt --label 2024")
            .contains("1 added")
    );
    assert!(succeed(&folder, "archive add past.db . --label 2024").contains("0 added, 1 unchanged, 0 skipped"));
    assert!(pair_names(&folder.report("scan ./essay.txt --against past.db")).is_empty());
    assert_eq!(
        pair_names(&folder.write("other.txt", prose(1, 40)).report("scan other.txt --against past.db")),
        ["other.txt past.db/2024/essay.txt"]
    );

    succeed(folder.write("essay.txt", prose(2, 40)), "archive add past.db essay.txt --label 2025");
    succeed(folder.write("essay.txt", prose(3, 40)), "archive add past.db essay.txt --label 2025");
    assert_eq!(
        column(
            &serde_json::from_str::<serde_json::Value>(&succeed(&folder, "archive list past.db --format json"))
                .unwrap()["documents"],
            "path"
        ),
        ["2024/essay.txt", "2025(2)/essay.txt", "2025/essay.txt"]
    );
    assert_eq!(succeed(&folder, "archive remove past.db essay.txt --label 2025").lines().count(), 2);
}

#[test]
fn students_are_stored_by_name_and_really_erased() {
    let folder = Folder::new();
    let files = [
        ("Zelda_1_assignsubmission_file/a.txt", prose(1, 3000)),
        ("Zelda_1_assignsubmission_file/b.txt", prose(3, 40)),
        ("Bo_2_assignsubmission_file/a.txt", prose(2, 40)),
    ];
    succeed(folder.write("d.zip", zip(&files)), "archive add past.db d.zip --label 2025");
    folder
        .write("new/Zelda_1_assignsubmission_file/a.txt", prose(1, 99))
        .write("new/Cy_3_assignsubmission_file/a.txt", prose(3, 40));
    assert_eq!(pair_names(&folder.report("scan new --against past.db")), ["Cy past.db/2025/Zelda"]);

    let database = rusqlite::Connection::open(folder.path("past.db")).unwrap();
    let record: Vec<u8> =
        database.query_row("SELECT record FROM records ORDER BY length(record) DESC", [], |row| row.get(0)).unwrap();
    let traces = || {
        let file = std::fs::read(folder.path("past.db")).unwrap();
        record
            .chunks_exact(32)
            .chain([&b"Zelda"[..]])
            .filter(|piece| memchr::memmem::find(&file, piece).is_some())
            .count()
    };
    assert!(traces() > 100);
    folder.run("archive remove past.db Zelda Zeld").fails_with("nothing was removed");
    succeed(&folder, "archive remove past.db Zelda");
    assert_eq!((traces(), succeed(&folder, "archive verify past.db").contains("Documents: 1.")), (0, true));
}

#[test]
fn damaged_foreign_and_newer_files_are_refused_untouched() {
    let folder = Folder::new();
    succeed(folder.write("a.txt", prose(1, 5000)), "archive add good.db a.txt");
    let good = std::fs::read(folder.path("good.db")).unwrap();
    folder
        .write("cut.db", &good[..good.len() / 2])
        .write("newer.db", &good)
        .write("text.db", prose(1, 99))
        .write("index.db", &good)
        .write("record.db", &good);
    sql(&folder, "newer.db", "PRAGMA user_version = 2");
    sql(&folder, "other.db", "CREATE TABLE documents (x)");
    for (file, message) in [
        ("cut.db", "damaged"),
        ("newer.db", "newer shingler"),
        ("other.db", "not a shingler archive"),
        ("text.db", "not a shingler archive"),
    ] {
        let before = std::fs::read(folder.path(file)).unwrap();
        for command in [
            "archive add @ a.txt", "archive list @", "archive remove @ a.txt", "archive verify @",
            "scan a.txt --against @",
        ] {
            folder.run(&command.replace('@', file)).fails_with(message);
        }
        assert!(std::fs::read(folder.path(file)).unwrap() == before, "{file}");
    }
    sql(&folder, "index.db", "DELETE FROM blocks WHERE id = (SELECT max(id) FROM blocks)");
    folder.run("archive verify index.db").fails_with("index does not agree");
    sql(&folder, "record.db", "UPDATE records SET record = substr(record, 1, 99)");
    folder.run("scan a.txt --against record.db").fails_with("not what was stored");
    for command in ["scan a.txt --against typo.db", "archive list typo.db", "archive add typo.db gone"] {
        assert!(folder.run(command).code == 2 && !folder.path("typo.db").exists());
    }
}

#[test]
#[cfg(unix)]
fn kills_a_full_disk_and_rival_writers_lose_nothing() {
    let (folder, text) = (Folder::new(), prose(1, 3000));
    (0..900).for_each(|number| _ = folder.write(format!("old/{number}.txt"), format!("{number} {text}")));
    succeed(folder.write("first.txt", prose(2, 40)).write("copy.txt", prose(2, 40)), "archive add past.db first.txt");
    let start = || folder.command("archive add past.db old").stdout(Stdio::null()).spawn().unwrap();
    let is_intact =
        || pair_names(&folder.report("scan copy.txt --against past.db --verbatim")) == ["copy.txt past.db/first.txt"];

    let limited =
        format!("trap '' XFSZ; ulimit -f 1500; exec '{}' archive add past.db old", env!("CARGO_BIN_EXE_shingler"));
    Run::from(std::process::Command::new("sh").args(["-c", &limited]).current_dir(folder.path("")).output().unwrap())
        .fails_with("make room");
    assert!(is_intact());
    // Each kill comes in the middle of a transaction: as it begins, and as it commits.
    let size = || folder.path("past.db").metadata().unwrap().len();
    for (while_committing, before) in [(false, size()), (true, size())] {
        let mut writer = start();
        while writer.try_wait().unwrap().is_none()
            && !if while_committing { size() > before } else { folder.path("past.db-journal").exists() }
        {
            std::thread::yield_now();
        }
        writer.kill().unwrap();
        writer.wait().unwrap();
        assert!(is_intact());
    }
    let writers = [start(), start()];
    assert!(is_intact());
    assert!(writers.into_iter().all(|mut writer| writer.wait().unwrap().success()));
    assert!(succeed(&folder, "archive verify past.db").contains("Documents: 901."));
}

#[test]
fn an_archive_of_each_format_version_opens_whole() {
    let folder = Folder::new();
    folder
        .write("past.db", include_bytes!("../archives/format-1.db"))
        .write("a.txt", sample("essays/reworded.txt"))
        .write("a.py", sample("code/renamed.py"));
    let mut permissions = folder.path("past.db").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(folder.path("past.db"), permissions).unwrap();
    // This also fails if tokens change while their version does not.
    assert!(succeed(&folder, "archive verify past.db").contains("Documents: 4."));
    assert_eq!(
        pair_names(&folder.report("scan a.txt a.py --against past.db")),
        ["a.py past.db/2025/code/original.py", "a.txt past.db/2025/essays/original.txt"]
    );
    assert_eq!(succeed(&folder, "text past.db/2025/essays/original.txt"), sample("essays/original.txt"));
}

#[test]
fn an_archived_document_can_be_named_in_a_comparison_and_its_archive_is_never_written_over() {
    let folder = Folder::pair(prose(1, 50), prose(1, 50));
    assert_eq!(folder.run("archive add past.db b.txt --label 2025").code, 0);
    assert_eq!(pair_names(&folder.report("compare a.txt past.db/2025/b.txt")), ["a.txt past.db/2025/b.txt"]);
    folder.run("compare a.txt past.db/2025/c.txt").fails_with("no such entry");
    for command in ["scan a.txt --against past.db", "compare a.txt past.db/2025/b.txt"] {
        folder.run(&format!("{command} --anonymize=./past.db")).fails_with("one of the inputs");
    }
    assert_eq!(folder.run("archive verify past.db").code, 0);
}

#[test]
fn a_large_zip_is_added_in_several_commits() {
    let entries: Vec<_> =
        (0..3).map(|seed| (["a.txt", "b.txt", "c.txt"][seed], prose(seed as u64, 50) + &" ".repeat(9 << 20))).collect();
    let folder = Folder::new();
    assert_eq!(folder.write("d.zip", zip(&entries)).run("archive add past.db d.zip").code, 0);
    let archive = rusqlite::Connection::open(folder.path("past.db")).unwrap();
    assert_eq!(archive.query_row("SELECT count(*) FROM segments", [], |row| row.get(0)), Ok(2));
    assert!(folder.run("archive verify past.db").stdout.contains("Documents: 3."));
}
