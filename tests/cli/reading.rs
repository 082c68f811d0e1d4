use encoding_rs::{GBK, ISO_2022_JP, KOI8_R, WINDOWS_1251, WINDOWS_1252};
use serde_json::json;

use crate::support::*;

fn copies(names: &[&str]) -> Folder {
    let folder = Folder::new();
    for name in names {
        folder.write(name, prose(1, 40));
    }
    folder
}

#[test]
fn hidden_and_system_files_are_passed_over_and_counted() {
    let folder = copies(&["a.txt", "deep/b.txt", ".git/config", ".git/HEAD", ".DS_Store", "~$lock.docx", "Thumbs.db"]);
    let report = folder.report("scan .");
    assert_eq!(column(&report["documents"], "path"), ["a.txt", "deep/b.txt"]);
    assert_eq!(report["passed_over"], json!([{"reason": "hidden", "count": 4}]));
    assert_eq!(pair_names(&folder.report("scan a.txt .git")).len(), 3, "a hidden path that is asked for is read");
}

#[test]
fn include_and_exclude_match_names_folders_and_paths() {
    let folder = copies(&["in/a.txt", "in/b.log", "in/old/c.txt", "in/new/d.txt"]);
    for (options, expected) in [
        ("--include *.log", &["in/b.log"][..]),
        ("--exclude old --exclude *.log", &["in/a.txt", "in/new/d.txt"]),
        ("--include *.txt --exclude new/**", &["in/a.txt", "in/old/c.txt"]),
        ("--include in/old/*", &["in/old/c.txt"]),
        ("--exclude ./old/ --exclude d.txt", &["in/a.txt", "in/b.log"]),
    ] {
        assert_eq!(column(&folder.report(&format!("scan in {options}"))["documents"], "path"), expected, "{options}");
    }
    folder.run("scan in --include [").fails_with("invalid include");
}

#[test]
fn overlapping_arguments_give_each_file_once() {
    let folder = copies(&["in/a.txt", "in/b.txt"]);
    assert_eq!(pair_names(&folder.report("scan in/b.txt in ./in/a.txt in --against in")), ["in/a.txt in/b.txt"]);
}

#[test]
#[cfg(unix)]
fn links_loops_and_pipes_neither_double_a_file_nor_hang() {
    use std::os::unix::fs::symlink;
    let folder = copies(&["in/real.txt", "outside/other.txt"]);
    symlink("real.txt", folder.path("in/alias.txt")).unwrap();
    std::fs::hard_link(folder.path("in/real.txt"), folder.path("in/twin.txt")).unwrap();
    symlink(".", folder.path("in/loop")).unwrap();
    symlink("self", folder.path("in/self")).unwrap();
    symlink("gone", folder.path("in/broken")).unwrap();
    symlink("../outside", folder.path("in/linked")).unwrap();
    assert!(std::process::Command::new("mkfifo").arg(folder.path("in/pipe")).status().unwrap().success());

    let report = folder.report("scan in");
    assert_eq!(pair_names(&report), ["in/linked/other.txt in/real.txt"]);
    assert_eq!(column(&report["skipped"], "path"), ["in/broken", "in/pipe", "in/self"]);
    assert!(skip_reason(&report, "in/pipe").contains("not a regular file"));
    assert!(skip_reason(&report, "in/broken").starts_with("unreadable"));
}

#[test]
#[cfg(target_os = "linux")]
fn names_that_are_not_utf8_stay_distinct() {
    use std::os::unix::ffi::OsStrExt;
    let folder = copies(&["with space.txt"]);
    for name in [b"caf\xE9.txt", b"caf\xE8.txt"] {
        folder.write(std::ffi::OsStr::from_bytes(name), prose(1, 40));
    }
    assert_eq!(
        column(&folder.report("scan .")["documents"], "path"),
        [r"caf\xE8.txt", r"caf\xE9.txt", "with space.txt"]
    );
}

#[test]
fn files_that_cannot_be_compared_are_listed_with_their_reason() {
    let folder = copies(&["a.txt", "b.txt"]);
    let mut random = fastrand::Rng::with_seed(1);
    folder.write("noise.txt", (0..5000).map(|_| random.u8(..)).collect::<Vec<_>>()).write("zeros", [0; 999]);
    folder.write("empty.txt", "").write("blank.txt", "\u{FEFF} \n").write("short.txt", "only four words here");
    std::fs::File::create(folder.path("huge.txt")).unwrap().set_len(300 << 20).unwrap();

    let report = folder.report("scan .");
    assert_eq!(pair_names(&report), ["a.txt b.txt"]);
    for (path, reason) in [
        ("noise.txt", "binary"),
        ("zeros", "binary"),
        ("empty.txt", "empty"),
        ("blank.txt", "empty"),
        ("short.txt", "too short to match: 4 tokens"),
        ("huge.txt", "256 MiB"),
    ] {
        assert!(skip_reason(&report, path).contains(reason), "{path}");
    }
    folder.run("scan . --strict").fails_with("files were skipped: 6");
    folder.run("compare a.txt noise.txt").fails_with("noise.txt: binary");
    folder.run("text noise.txt").fails_with("noise.txt: binary");
    folder.run("scan empty.txt").fails_with("nothing readable");
    folder.run("scan a.txt --against empty.txt").fails_with("nothing readable in empty.txt");
    folder.run("scan a.txt missing").fails_with("missing");
    assert!(skip_reason(&folder.report("compare a.txt short.txt"), "short.txt").contains("too short"));
}

#[test]
fn every_encoding_gives_the_same_text() {
    let folder = Folder::new();
    for (name, legacy) in [
        ("essays/original.txt", &[][..]),
        ("languages/german-original.txt", &[WINDOWS_1252]),
        ("languages/russian-original.txt", &[WINDOWS_1251, KOI8_R]),
        ("languages/chinese-original.txt", &[GBK]),
    ] {
        let text = sample(name);
        let marked = format!("\u{FEFF}{text}");
        let mut forms: Vec<Vec<u8>> = legacy.iter().map(|encoding| encoding.encode(&text).0.into()).collect();
        for text in [&text, &marked] {
            forms.push(text.clone().into());
            forms.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            forms.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        }
        forms.push(marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect());
        forms.push(marked.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect());
        for (form, bytes) in forms.iter().enumerate() {
            assert_eq!(folder.write("a.txt", bytes).run("text a.txt").stdout, text, "{name}, form {form}");
        }
    }
    let japanese = "今日は朝から雨が降っています。";
    assert_eq!(folder.write("a.txt", ISO_2022_JP.encode(japanese).0).run("text a.txt").stdout, japanese);
}

#[test]
fn a_stray_byte_spoils_only_itself() {
    let folder = Folder::new();
    for text in [sample("languages/russian-original.txt"), "One naïve line.\r\n".into()] {
        for (stray, shown) in [(0xFF, '\u{FFFD}'), (0, '\0')] {
            folder.write("a.txt", [text.as_bytes(), &[stray], b" end"].concat());
            assert_eq!(folder.run("text a.txt").stdout, format!("{text}{shown} end"));
        }
    }
}

#[test]
fn a_named_encoding_replaces_the_guess_but_not_valid_utf8() {
    let folder = Folder::pair(b"\xE4\xE0", "да");
    assert_eq!(folder.run("text a.txt --encoding latin-1").stdout, "äà");
    assert_eq!(folder.run("text a.txt --encoding cp1251").stdout, "да");
    assert_eq!(folder.run("text b.txt --encoding koi8-r").stdout, "да");
    folder.run("text a.txt --encoding klingon").fails_with("\"klingon\" is unknown");
}

#[test]
fn valid_utf8_with_many_control_characters_is_still_text() {
    let text = prose(1, 40).replace(' ', " \x06");
    assert_eq!(Folder::pair(&text, prose(1, 40)).report("scan .")["highest_score"], 1.0);
}

#[test]
fn however_the_samples_are_saved_the_result_is_the_same() {
    use unicode_normalization::UnicodeNormalization;
    let names = "essays/original.txt essays/reworded.txt essays/quoting.txt essays/disguised.txt code/original.py code/renamed.py \
                 languages/german-original.txt languages/german-copy.txt languages/russian-original.txt languages/russian-copy.txt \
                 languages/chinese-original.txt languages/chinese-copy.txt";
    let outcome = |save: &dyn Fn(String) -> Vec<u8>| {
        let folder = Folder::new();
        names.split(' ').for_each(|name| _ = folder.write(name, save(sample(name))));
        let report = folder.report("scan . --ignore quotes");
        let lines = |pair: &serde_json::Value| {
            list(&pair["passages"])
                .iter()
                .map(|passage| json!([passage["kind"], passage["a"]["line"], passage["b"]["end_line"]]))
                .collect::<Vec<_>>()
        };
        list(&report["pairs"])
            .iter()
            .map(|pair| json!([pair["a"], pair["score"], pair["coverage_b"], lines(pair)]))
            .collect::<Vec<_>>()
    };
    let clean = outcome(&String::into_bytes);
    assert_eq!(clean.len(), 6);
    let forms: [fn(&str) -> String; 4] = [
        |text| text.nfc().collect(),
        |text| text.nfd().collect(),
        |text| text.nfkc().collect(),
        |text| text.nfkd().collect(),
    ];
    let encodings: [fn(String) -> Vec<u8>; 3] = [
        |text| format!("\u{FEFF}{text}").into(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{FEFF}{text}").chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
    ];
    for (form, encode) in forms.iter().flat_map(|form| encodings.iter().map(move |encode| (form, encode))) {
        for line_end in ["\n", "\r\n", "\r"] {
            assert_eq!(outcome(&|text| encode(form(&text).replace('\n', line_end))), clean);
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_scan_too_large_for_memory_says_so_before_it_reads() {
    let folder = Folder::new();
    for number in 0..5 {
        folder.write(format!("{number}.txt"), prose(1, 9000));
        std::fs::File::options()
            .write(true)
            .open(folder.path(format!("{number}.txt")))
            .unwrap()
            .set_len(200 << 20)
            .unwrap();
    }
    run_in_memory(&folder, 2_000_000, "scan .").fails_with("shingler archive add");
}

#[test]
#[cfg(target_os = "linux")]
fn a_scan_stops_when_the_text_in_zips_outgrows_memory() {
    let mut megabyte = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut megabyte, &b"a ".repeat(1 << 19)).unwrap();
    let (folder, megabyte) = (Folder::new(), megabyte.finish().unwrap());
    (0..500).for_each(|number| _ = folder.write(format!("{number:03}.txt.gz"), &megabyte));
    run_in_memory(&folder, 600_000, "scan . --threads 1").fails_with("were used up at 0");
}

#[test]
#[cfg(target_os = "linux")]
fn a_scan_stops_when_its_matches_would_outgrow_memory() {
    let folder = Folder::new();
    for number in 0..2000 {
        folder.write(format!("{number}.txt"), format!("{} {}", prose(number / 100, 20), prose(100 + number, 5)));
    }
    run_in_memory(&folder, 400_000, "scan . --threads 1").fails_with("pairs may need");
}

#[test]
#[cfg(target_os = "linux")]
fn a_scan_stops_when_the_archived_text_that_it_needs_outgrows_memory() {
    let folder = Folder::new();
    (0..24).for_each(|number| _ = folder.write(format!("old/{number}.txt"), prose(number, 10_000).repeat(20)));
    assert_eq!(folder.write("new.txt", prose(0, 100)).run("archive add past.db old").code, 0);
    // A match this short has no index, so the archive is read whole.
    let scan = "scan new.txt --against past.db --min-match 8 --threads 1";
    run_in_memory(&folder, 380_000, scan).fails_with("were used up at past.db/");
}

#[test]
fn a_scan_that_parks_its_texts_on_disk_gets_them_back() {
    // Few words in many bytes, which keeps this quick.
    let padded = |seed| format!("{}{}é {}", prose(seed, 30), " ".repeat(33 << 20), prose(9, 30));
    let report = shingler::scan_texts([("a", padded(1)), ("b", padded(2))]).unwrap();
    let passage = &report.pairs[0].passages[0];
    assert_eq!([&passage.a, &passage.b].map(|side| report.text_at(side)), [&format!("é {}", prose(9, 30)); 2]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_program_too_large_for_the_memory_is_skipped_and_the_rest_are_compared() {
    let folder = Folder::pair(prose(1, 50), prose(1, 50));
    folder.write("huge.c", "a=b+c;\n".repeat(2_000_000));
    let run = run_in_memory(&folder, 1_000_000, "scan . --threads 2 --format csv");
    assert_eq!((run.code, run.stdout.lines().count()), (0, 2), "{}", run.stderr);
    assert!(run.stderr.contains("huge.c: too large: it may need"), "{}", run.stderr);
}

/// Runs the command with so many kilobytes of address space.
#[cfg(target_os = "linux")]
fn run_in_memory(folder: &Folder, kilobytes: u32, arguments: &str) -> Run {
    let script = format!("ulimit -v {kilobytes}; exec '{}' {arguments}", env!("CARGO_BIN_EXE_shingler"));
    std::process::Command::new("sh").args(["-c", &script]).current_dir(folder.path("")).output().unwrap().into()
}

#[test]
fn wildcards_are_expanded_where_no_shell_did() {
    let (folder, text) = (Folder::new(), prose(1, 50));
    for name in ["x/a [1].txt", "y/b [1].txt", "y/c 1.txt", "y/~$b [1].txt"] {
        folder.write(name, &text);
    }
    assert_eq!(pair_names(&folder.report("scan ?/*[1].txt")), ["x/a [1].txt y/b [1].txt"]);
    assert_eq!(list(&folder.report("scan x --against y/*")["pairs"]).len(), 2);
    for (command, status) in [("dedup y/*", 0), ("find -e a y/*", 0), ("archive add a.db y/*", 0), ("check y/*", 1)] {
        assert_eq!(folder.run(command).code, status, "{command}");
    }
    folder.run("scan x/*.docx").fails_with("*.docx");
}
