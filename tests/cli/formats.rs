use shingler::{Input, Scan, Settings};

use crate::support::documents::*;
use crate::support::*;

fn fixture(name: &str) -> Vec<u8> {
    sample_bytes(&format!("formats/{name}"))
}

#[test]
fn one_essay_matches_itself_in_every_format() {
    let names = "essay.md essay.tex latex.pdf pandoc.docx pandoc.odt pandoc.rtf pandoc.html pandoc.ipynb pandoc.pptx \
                 libreoffice.doc libreoffice.docx libreoffice.pdf libreoffice.rtf libreoffice.xml pandoc.epub";
    for name in names.split(' ') {
        // Only Markdown needs its extension.
        let folder = Folder::pair(fixture("essay.txt"), fixture(name));
        let file = if name.ends_with(".md") { name } else { "b.txt" };
        let report = folder.write(name, fixture(name)).report(&format!("compare a.txt {file}"));
        let pair = &report["pairs"][0];
        assert!(number(&pair["coverage_a"]) >= 0.98 && number(&pair["coverage_b"]) >= 0.98, "{name}: {pair}");
        assert!(list(&report["documents"][1]["flags"]).is_empty(), "{name}");
        assert!(folder.text_at(&pair["passages"][0]["b"]).starts_with("The night train"), "{name}");
        assert_eq!(folder.run(&format!("find -c --normalize -e naïve,comparison {file}")).stdout, "1\n", "{name}");
    }
}

#[test]
fn deletions_comments_headers_and_hidden_text_are_left_out() {
    for name in ["tricks.docx", "tricks.odt", "tricks.fodt", "tricks.rtf", "tricks.doc"] {
        let text =
            text_of(name, fixture(name)).replace(if name.ends_with(".doc") { "WHITE padding " } else { "\0" }, "");
        let expected = "A pale title on a dark band. The line survived two wars and a flood, but it did not survive the motorway. \
                        Поезд шёл всю ночь, and nobody on board slept at all. Words in a box.";
        assert_eq!(text, expected, "{name}");
    }
    let report = Folder::new().report(&format!("scan {ROOT}/tests/samples/formats --include tricks.*"));
    assert!(list(&report["documents"]).iter().all(|document| column(&document["flags"], "kind") == ["hidden_text"]));
}

#[test]
fn hidden_text_neither_breaks_a_match_nor_dilutes_it() {
    let between = |filler: String| {
        docx(&format!("<w:p>{}</w:p>", SENTENCE.split(' ').map(|word| run("", word)).collect::<Vec<_>>().join(&filler)))
    };
    let padded = |state| {
        pdf(&[&(line("", 700, &SENTENCE[..39]) + &line(state, 680, &prose(1, 30)) + &line("", 660, &SENTENCE[40..]))])
    };
    for file in [
        between(run("<w:vanish/>", " junk ")),
        between(run("", " ") + &run(r#"<w:sz w:val="2"/>"#, "junk")),
        between(run(r#"<w:rStyle w:val="B"/>"#, "x")),
        padded("1 1 1 rg"),
        between(
            run("", " ")
                + &run(
                    r#"<w14:textFill><w14:solidFill><w14:schemeClr w14:val="bg1"/></w14:solidFill></w14:textFill>"#,
                    "x",
                ),
        ),
        between(run("", " ") + &run("<w14:textFill><w14:noFill/></w14:textFill>", "x")),
        padded("/Clear gs"),
        padded("3 Tr"),
        padded("/F 0.5 Tf"),
    ] {
        let report = Folder::pair(SENTENCE, file).report("scan .");
        assert_eq!([&report["pairs"][0]["coverage_a"], &report["pairs"][0]["coverage_b"]], [1.0; 2]);
        assert_eq!(column(&report["documents"][1]["flags"], "kind"), ["hidden_text"]);
    }
}

#[test]
fn pale_text_that_shows_and_ocr_layers_are_ordinary() {
    let white = run(r#"<w:color w:val="FFFFFF"/>"#, SENTENCE);
    for file in [
        docx(&format!(
            r#"<w:tbl><w:tr><w:tc><w:tcPr><w:shd w:fill="000080"/></w:tcPr><w:p>{white}</w:p></w:tc></w:tr></w:tbl>"#
        )),
        docx(&format!(
            "<w:p><w:pPr><w:rPr><w:vanish/></w:rPr></w:pPr>{}</w:p>",
            run(r#"<w:vanish w:val="0"/>"#, SENTENCE)
        )),
        pdf(&[&format!("0 0 1 rg 0 690 900 30 re f {}", line("1 g", 700, SENTENCE))]),
        pdf(&[&format!("{PICTURE} {}", line("3 Tr", 700, SENTENCE))]),
        pdf(&[&line("/K cs 1 scn", 700, SENTENCE)]),
        pdf(&[&(line("/Clear gs /Solid gs", 700, &SENTENCE[..39]) + &line("", 680, &SENTENCE[40..]))]),
        docx(&format!(r#"<w:p><w:pPr><w:shd w:val="pct60" w:color="auto" w:fill="auto"/></w:pPr>{white}</w:p>"#)),
        docx(&format!(r#"<w:p><w:pPr><w:shd w:val="clear" w:themeFill="text2"/></w:pPr>{white}</w:p>"#)),
        docx(&format!(r#"<w:p><w:r><wp:anchor behindDoc="1"/></w:r></w:p><w:p>{white}</w:p>"#)),
        docx(&format!("<w:p>{}{}</w:p><w:p>{}</w:p>", run("<w:vanish/>", "Top of "), run("<w:vanish/>", "Form"), run("", SENTENCE))),
        format!("{{\\rtf1{{\\colortbl;\\red255\\green255\\blue255;}}\\shading8000\\cf1 {SENTENCE}}}").into(),
        format!("<html><style>body{{background:#123}}</style><p style=color:white>{SENTENCE}").into(),
        format!(
            r##"<office:document><style:style style:name="W"><style:text-properties fo:color="#ffffff"/></style:style>
            <style:page-layout-properties fo:background-color="#102030"/><office:body><text:p text:style-name="W">{SENTENCE}</text:p></office:body></office:document>"##
        ).into(),
        SENTENCE.replace(' ', "\u{200B} \u{200B}").into(),
    ] {
        let report = Folder::pair(SENTENCE, file).report("scan .");
        assert_eq!((&report["highest_score"], list(&report["documents"][1]["flags"])), (&1.0.into(), &[][..]));
    }
}

#[test]
fn pdf_locations_have_pages_and_a_partly_read_file_is_flagged() {
    let page =
        |number: u32, text| line("", 780, "Running head") + &line("", 700, text) + &line("", 20, &number.to_string());
    let file = pdf(&[&page(1, "First words."), PICTURE, &page(3, SENTENCE)]);
    assert_eq!(text_of("a.pdf", &file), format!("First words. {SENTENCE}"));
    let report = Folder::pair(SENTENCE, file).report("scan .");
    assert_eq!(report["pairs"][0]["passages"][0]["b"]["page"], 3);
    assert_eq!(
        column(&report["documents"][1]["flags"], "message"),
        ["only partly read: 1 of 3 pages are pictures with no text layer"]
    );

    let broken = docx(&format!("<w:p>{}</w:p><w:p></w:wrong>", run("", SENTENCE)));
    assert_eq!(
        column(&Folder::pair(SENTENCE, broken).report("scan .")["documents"][1]["flags"], "kind"),
        ["partly_read"]
    );
}

#[test]
fn unreadable_documents_are_skipped_with_the_cause_and_the_cure() {
    let half = |name| fixture(name)[..fixture(name).len() / 2].to_vec();
    let shifted: String = SENTENCE
        .repeat(2)
        .chars()
        .map(|c| if c.is_ascii_lowercase() { char::from(c as u8 - 29) } else { ' ' })
        .collect();
    for (file, reason) in [
        (pdf(&[PICTURE]), "no text layer, so it may be a scan; ask for the original"),
        (fixture("password.pdf"), "protected by a password; ask"),
        (pdf(&[&line("", 700, &shifted.replace('\\', "Y"))]), "gibberish"),
        (pdf(&[&line("1 g", 700, SENTENCE)]), "hidden or white"),
        (half("latex.pdf"), "truncated"),
        (half("pandoc.docx"), "truncated"),
        (half("libreoffice.doc"), "truncated"),
        (half("pandoc.ipynb"), "truncated"),
    ] {
        let folder = Folder::pair(SENTENCE, file);
        let report = folder.report("scan .");
        assert!(skip_reason(&report, "b.txt").contains(reason), "{reason}: {}", report["skipped"]);
        folder.run("text b.txt").fails_with(reason);
    }
}

#[test]
#[cfg(unix)]
fn a_reader_that_dies_takes_only_its_file() {
    let mut settings = Settings::default();
    settings.helper = Some("false".into());
    let report = Scan::new(settings).input(Input::path(format!("{ROOT}/tests/samples/formats"))).run().unwrap();
    assert!(report.skipped.iter().any(|file| file.path.ends_with("latex.pdf") && file.reason.contains("crashed")));
    assert!(!report.pairs.is_empty());
}

#[test]
fn mangled_and_deeply_nested_files_do_not_crash_a_reader() {
    let (folder, mut random) = (Folder::new(), fastrand::Rng::with_seed(1));
    for name in
        ["libreoffice.doc", "libreoffice.rtf", "libreoffice.pdf", "pandoc.docx", "pandoc.html", "essay.tex", "essay.md"]
    {
        for copy in 0..25 {
            let mut bytes = fixture(name);
            for _ in 0..1 + copy {
                let at = random.usize(8..bytes.len());
                bytes[at] = random.u8(..);
            }
            folder.write(format!("{copy}-{name}"), bytes);
        }
    }
    let deep = |open: &str| open.repeat(100_000) + SENTENCE;
    folder
        .write("deep.rtf", format!("{{\\rtf1 {}", deep("{")))
        .write("deep.html", deep("<div>"))
        .write("deep.tex", deep("\\emph{"));
    folder.write("deep.md", deep("> ")).write("deep.docx", docx(&(deep("<w:tbl>") + &run("", SENTENCE))));
    let report = folder.report("scan . --verbatim --min-score 1");
    assert!(
        column(&report["skipped"], "reason").iter().all(|reason| !reason.contains("crashed")),
        "{}",
        report["skipped"]
    );
    assert_eq!(column(&report["documents"], "path").iter().filter(|path| path.starts_with("deep")).count(), 5);
}

#[test]
fn markup_scripts_and_outputs_are_not_text() {
    let html = "<title>T</title><style>p{}</style><p>One t<b>w</b>o&nbsp;&amp;<!-- c --><script>if (a<b) x()</script><del>old</del><td>three<span hidden>h</span>";
    assert_eq!(text_of("a.html", html), "One two & three");
    assert_eq!(text_of("a.html", b"<meta charset=koi8-r>\xC4\xC1"), "да");
    assert_eq!(
        text_of(
            "a.tex",
            "% c\n\\section*{One} t\\emph{w}o~\\cite[p. 1]{key} 5\\% \\begin{tabular}{ll}a&b\\end{tabular}"
        ),
        "One two 5% a b"
    );
    let notebook = r#"{"cells": [{"cell_type": "markdown", "source": ["*One*"]}, {"cell_type": "code", "source": "x = 2", "outputs": [{"text": "no"}]}]}"#;
    assert_eq!(text_of("a.ipynb", notebook), "One x = 2");

    let markdown = "# One\r\n\r\n<!--\r\nno\r\n-->\r\n[t**w**o](http://no)\r\n```rust\r\nthree\r\nfour\r\n```\r\n";
    assert_eq!(Folder::new().write("a.md", markdown).run("text a.md").stdout, "One\n\n\n\n\ntwo\n\nthree\nfour\n\n");
}
