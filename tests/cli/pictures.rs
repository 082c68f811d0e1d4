//! Pictures of text. The tests that need Tesseract are run by `cargo test -- --ignored`.

use crate::support::documents::*;
use crate::support::*;

pub fn photo() -> Vec<u8> {
    sample_bytes("pictures/page.png")
}

/// A DOCX with the photo, so many inches wide, between two texts.
fn pasted(before: &str, inches: u32, after: &str) -> Vec<u8> {
    let (side, [before, after]) = (inches * 914_400, [before, after].map(|text| run("", text)));
    let drawing = format!(r#"<w:r><wp:extent cx="{side}" cy="{}"/><a:blip r:embed="p"/></w:r>"#, side / 2);
    let body = format!("<w:document><w:p>{before}</w:p><w:p>{drawing}</w:p><w:p>{after}</w:p></w:document>");
    let links = r#"<Relationships><Relationship Id="p" Type="image" Target="media/p.png"/></Relationships>"#;
    zip(&[
        ("word/document.xml", body.into_bytes()),
        ("word/_rels/document.xml.rels", links.into()),
        ("word/media/p.png", photo()),
    ])
}

fn rtf() -> String {
    let digits: String = photo().iter().map(|byte| format!("{byte:02x}")).collect();
    format!(r"{{\rtf1{{\*\shppict{{\pict\pngblip\picwgoal8640\pichgoal3200 {digits}}}}}}}")
}

#[test]
fn a_file_that_is_mostly_pictures_says_so() {
    let mostly = ["only partly read: it is mostly pictures; if they show text, add --ocr"];
    assert_eq!(flags("a.docx", pasted(SENTENCE, 6, "")), mostly);
    assert_eq!(flags("a.pdf", pdf(&[&format!("q 500 0 0 400 50 50 cm /I Do Q {}", line("", 700, SENTENCE))])), mostly);
    assert!(flags("a.docx", pasted(SENTENCE, 1, "")).is_empty(), "a logo");
    assert!(flags("a.docx", pasted(&prose(1, 400), 6, "")).is_empty(), "a figure in an essay");
}

#[test]
fn pictures_alone_get_advice() {
    let heic = [b"\0\0\0\x18ftypheic".as_slice(), &[0; 64]].concat();
    for (file, advice) in [
        (photo(), "a picture; if"),
        (pasted("", 6, ""), "only pictures; if"),
        (rtf().into(), "only pictures; if"),
        (heic, "a JPEG"),
    ] {
        let report = Folder::pair(SENTENCE, file).report("scan .");
        assert!(
            skip_reason(&report, "b.txt").contains(advice) && skip_reason(&report, "b.txt").contains("--ocr"),
            "{}",
            report["skipped"]
        );
    }
    let folder = Folder::pair(SENTENCE, photo());
    assert_eq!((folder.run("find --normalize -e flood a.txt b.txt").code, folder.run("check . --strict").code), (0, 0));
}

#[test]
fn without_tesseract_it_says_how_to_install_it() {
    let folder = Folder::pair(SENTENCE, photo());
    // On Windows the path also leads to libraries, so only the folders that have the program are left out.
    let folders: Vec<_> = std::env::split_paths(&std::env::var_os("PATH").unwrap()).collect();
    let program = format!("tesseract{}", std::env::consts::EXE_SUFFIX);
    let path = std::env::join_paths(folders.iter().filter(|folder| !folder.join(&program).exists())).unwrap();
    Run::from(folder.command("scan . --ocr").env("PATH", path).output().unwrap())
        .fails_with("apt install tesseract-ocr");
}

#[test]
#[ignore = "needs Tesseract"]
fn text_in_pictures_is_recognised_and_flagged() {
    for file in
        [photo(), sample_bytes("pictures/scan.pdf"), pasted("", 6, ""), rtf().into(), zip(&[("p.png", photo())])]
    {
        let report = Folder::pair(SENTENCE, file).report("scan . --ocr");
        assert_eq!(report["pairs"][0]["coverage_a"], 1.0);
        assert_eq!(column(&report["documents"][1]["flags"], "kind"), ["recognised"]);
    }
}

#[test]
#[ignore = "needs Tesseract"]
fn recognised_text_stands_in_its_pictures_place_and_can_be_archived() {
    let folder = Folder::pair(SENTENCE, pasted("Before.", 6, "After."));
    let text = folder.run("text b.txt --ocr=eng").stdout;
    assert!(text.starts_with("Before.\n\nThe line survived") && text.ends_with("After.\n"), "{text}");
    folder.run("archive add past.db b.txt --ocr");
    assert_eq!(column(&folder.report("scan a.txt --against past.db")["documents"][1]["flags"], "kind"), ["recognised"]);
}

#[test]
#[ignore = "needs Tesseract"]
fn a_broken_picture_and_an_unknown_language_are_named() {
    let folder = Folder::pair(SENTENCE, &photo()[..100]);
    assert!(skip_reason(&folder.report("scan . --ocr"), "b.txt").contains("Tesseract failed on the picture"));
    folder.run("scan . --ocr=eng+elvish").fails_with("no language \"elvish\", only ");
}
