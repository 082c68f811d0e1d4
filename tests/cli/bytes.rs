//! Files given in memory.

use shingler::report::Format;
use shingler::{Input, Report, Scan, Settings, Unit};

use crate::support::*;

fn json(report: &Report) -> String {
    let mut json = Vec::new();
    report.write(Format::Json, &mut json).unwrap();
    String::from_utf8(json).unwrap()
}

/// Scans `arguments` on disk, and the files in memory under the same names.
#[track_caller]
fn both_ways(files: &[(&str, Vec<u8>)], arguments: &[&str], by: Option<Unit>) -> Report {
    let (folder, mut settings) = (Folder::new(), Settings::default());
    settings.by = by;
    files.iter().for_each(|(name, bytes)| _ = folder.write(name, bytes));
    let on_disk = arguments.iter().map(|name| Input::path(folder.path(name)));
    let from_disk = on_disk.fold(Scan::new(settings.clone()), Scan::input).run().unwrap();
    let names: Vec<_> = files.iter().map(|(name, _)| folder.path(name).display().to_string()).collect();
    drop(folder);
    let in_memory = names.iter().zip(files).map(|(name, (_, bytes))| Input::bytes(name, &bytes[..]));
    let from_memory = in_memory.fold(Scan::new(settings), Scan::input).run().unwrap();
    assert_eq!(json(&from_memory), json(&from_disk));
    from_memory
}

#[test]
#[cfg(feature = "formats")]
fn an_export_gives_the_same_report_from_memory_zipped_or_not() {
    let files = [
        ("d/Ann_1_assignsubmission_file/a.docx", sample_bytes("formats/pandoc.docx")),
        ("d/Ann_1_assignsubmission_file/.DS_Store", vec![0; 9]),
        ("d/Ben_2_assignsubmission_file/work.zip", zip(&[("b.pdf", sample_bytes("formats/latex.pdf"))])),
        ("d/Cy_3_assignsubmission_file/c.pdf", sample_bytes("formats/password.pdf")),
        ("d/Cy_3_assignsubmission_file/empty.txt", Vec::new()),
    ];
    for report in [both_ways(&files, &["d"], None), both_ways(&[("d.zip", zip(&files))], &["d.zip"], None)] {
        assert_eq!((&*report.pairs[0].a, &*report.pairs[0].b), ("Ann", "Ben"));
        assert_eq!((report.exports[0].students, report.skipped.len(), report.passed_over.len()), (3, 2, 1));
    }
}

#[test]
fn folders_and_lone_files_are_read_as_on_disk() {
    let files = ["class/ann/a.txt", "class/ann/b.txt", "class/ben/a.txt"].map(|name| (name, prose(1, 40).into_bytes()));
    assert_eq!(both_ways(&files, &["class"], Some(Unit::Folder)).pairs.len(), 1);
    assert_eq!(both_ways(&files, &["class"], None).pairs.len(), 3);
    let hidden = [("build/.notes", prose(1, 40).into_bytes())];
    assert_eq!(both_ways(&hidden, &["build/.notes"], None).documents.len(), 1);
}

#[test]
fn a_name_given_twice_is_never_lost_in_silence() {
    let files = [1, 1, 2].map(|seed| Input::bytes("a.txt", prose(seed, 40)));
    let report = files.into_iter().fold(Scan::new(Settings::default()), Scan::input).run().unwrap();
    assert_eq!((report.documents.len(), report.pairs.len()), (1, 0));
    assert!(report.skipped[0].reason.contains("same name"));
}
