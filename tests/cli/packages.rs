//! Files that hold other files: bundles, applications' packages, spreadsheets and mail.

use crate::mail::mail;
use crate::support::documents::*;
use crate::support::*;

#[test]
fn every_kind_of_bundle_is_opened() {
    for name in ["work.7z", "work.tar.xz", "work.tar.bz2", "bzip2.zip", "lzma.zip", "xz.zip"] {
        let bytes = sample_bytes(&format!("bundles/{name}"));
        let folder = Folder::new();
        folder
            .write("a.txt", sample("essays/pasted.txt"))
            .write(name, &bytes)
            .write(format!("cut-{name}"), &bytes[..bytes.len() / 2]);
        let report = folder.report("scan . --include *.txt");
        assert_eq!(pair_names(&report), [format!("a.txt {name}/work/essay.txt")]);
        assert!(
            list(&report["skipped"]).len() == 1 && report["skipped"].to_string().contains("damaged"),
            "{}",
            report["skipped"]
        );
    }
    let report = Folder::pair(SENTENCE, sample_bytes("bundles/password.7z")).report("scan .");
    assert!(skip_reason(&report, "b.txt").contains("password"));
}

#[test]
fn the_limit_on_expansion_holds_for_bzip2() {
    let mut megabyte = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    std::io::Write::write_all(&mut megabyte, &[b' '; 1 << 20]).unwrap();
    let report = Folder::pair(SENTENCE, megabyte.finish().unwrap().repeat(1000)).report("scan .");
    assert!(skip_reason(&report, "b.txt").contains("too large"));
}

#[test]
fn a_package_that_is_not_understood_is_one_skipped_file() {
    let part = format!("{{\"a\": \"{}\"}}", prose(1, 50));
    let folder = Folder::new();
    folder
        .write("a.txt", SENTENCE)
        .write("game.sb3", zip(&[("project.json", &part), ("a.svg", &part)]))
        .write("game.zip", zip(&[("project.json", &part), ("a.svg", &part)]))
        .write("map.unheardof", zip(&[("content.json", &part)]))
        .write("art.kra", zip(&[("mimetype", "application/x-krita"), ("notes.txt", &part)]))
        .write("essay.gdoc", r#"{"doc_id": "1x", "email": "jo@school.example"}"#)
        .write("code.rar", [b"Rar!\x1A\x07".as_slice(), &[0, 1, 2, 3].repeat(20)].concat())
        .write("work.v2", zip(&[("b.txt", prose(2, 50))]));
    let report = folder.report("scan .");
    assert_eq!(column(&report["documents"], "path"), ["a.txt", "work.v2/b.txt"]);
    for (name, reason) in [
        ("game.sb3", "Scratch"),
        ("game.zip", "Scratch"),
        ("map.unheardof", "package"),
        ("art.kra", "package"),
        ("essay.gdoc", "only a link"),
        ("code.rar", "ask for a zip"),
    ] {
        assert!(skip_reason(&report, name).contains(reason), "{name}");
    }
}

#[test]
fn spreadsheets_give_their_text_and_formulas() {
    for name in ["costs.ods", "costs.xls"] {
        assert_eq!(
            text_of("a", sample_bytes(&format!("formats/{name}"))),
            "Item Cost Tickets for the night train 12 Tea =SUM(B2:B2)*2"
        );
    }
    let corners = r#"<row r="1"><c r="A1"><f>B7*2</f><v>4</v></c></row><row r="1048576"><c r="XFD1048576" t="str"><v>end</v></c></row>"#;
    assert_eq!(text_of("a", workbook(corners)), "=B7*2 end");
}

#[test]
fn word_shows_the_html_that_it_embeds() {
    let body = format!(
        r#"<w:document><w:p>{}</w:p><w:altChunk r:id="c"/><w:p>{}</w:p></w:document>"#,
        run("", "One."),
        run("", "Three.")
    );
    let links = r#"<Relationships><Relationship Id="c" Type="aFChunk" Target="/word/chunk.dat"/></Relationships>"#;
    for chunk in ["<html><b>Two.</b>".into(), mail("related", &[("Content-Type: text/html", b"<b>Two.</b>")])] {
        let file =
            zip(&[("word/document.xml", &*body), ("word/_rels/document.xml.rels", links), ("word/chunk.dat", &chunk)]);
        assert_eq!(text_of("a.docx", file), "One. Two. Three.");
    }
}

#[test]
fn repeats_in_an_open_document_spreadsheet_cost_nothing() {
    let ods = |rows: &str| {
        let content = format!("<office:document-content><table:table>{rows}</table:table></office:document-content>");
        zip(&[("mimetype", "application/vnd.oasis.opendocument.spreadsheet"), ("content.xml", &content)])
    };
    let row = |rows: u64, columns: u64, content: &str| {
        format!(
            r#"<table:table-row table:number-rows-repeated="{rows}"><table:table-cell table:number-columns-repeated="{columns}">{content}</table:table-cell></table:table-row>"#
        )
    };
    let note = "<office:annotation><text:p>no</text:p></office:annotation>";
    let far = [
        row(2, 2, "<text:p>a</text:p>"),
        row(1 << 40, 16_000, ""),
        row(1, 1, &format!("{note}<text:p>b<text:s/>c</text:p>")),
    ];
    assert_eq!(text_of("a.ods", ods(&far.concat())), "a a a a b c");

    let filled = ods(&row(1 << 20, 16_000, &format!("<text:p>{SENTENCE}</text:p>")));
    assert_eq!(text_of("a.ods", &filled), SENTENCE);
    assert!(flags("a.ods", &filled)[0].contains("repeats cells"));
}

#[test]
fn a_dictionary_over_the_limit_is_not_called_damage() {
    // The start of an xz file whose one block declares the largest dictionary.
    let block = [2, 0, 0x21, 1, 40, 0, 0, 0];
    let mut checksum = flate2::Crc::new();
    checksum.update(&block);
    let file = [&b"\xFD7zXZ\0\0\x01\x69\x22\xDE\x36"[..], &block, &checksum.sum().to_le_bytes(), &[0; 40]].concat();
    Folder::new().write("a.xz", file).run("text a.xz").fails_with("512 MiB for a dictionary");
}
