//! Every reader of files. The first byte says what the rest is, so that mutations reach the XML inside
//! a package and do not just break its checksum.

#![no_main]

use std::io::{Cursor, Write};

use shingler::{Input, Scan, Settings};

/// A file's name, and the part of it that the input is if it is a package.
const KINDS: [(&str, &str); 10] = [
    ("a.txt", ""),
    ("a.html", ""),
    ("a.md", ""),
    ("a.tex", ""),
    ("a.ipynb", ""),
    ("a.docx", "word/document.xml"),
    ("a.odt", "content.xml"),
    ("a.pptx", "ppt/presentation.xml"),
    ("submission_metadata.yml", ""),
    ("a_b_attempt_2024-12-05-11-49-00.txt", ""),
];

fn package(part: &str, content: &[u8]) -> zip::result::ZipResult<Vec<u8>> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in [("[Content_Types].xml", &b""[..]), (part, content)] {
        zip.start_file(
            name,
            zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored),
        )?;
        zip.write_all(content)?;
    }
    Ok(zip.finish()?.into_inner())
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [kind, content @ ..] = data else { return };
    let (name, part) = KINDS[usize::from(*kind) % KINDS.len()];
    let folder = tempfile::tempdir().unwrap();
    let content = if part.is_empty() { content.into() } else { package(part, content).unwrap() };
    std::fs::write(folder.path().join(name), content).unwrap();
    std::fs::write(folder.path().join("submission_1"), "a student").unwrap();
    let _ = Scan::new(Settings::default()).input(Input::path(folder.path())).run();
});
