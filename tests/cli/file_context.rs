//! What files say about themselves, and files and pictures that are identical.

use serde_json::{Value, json};

use crate::support::documents::{document, run};
use crate::support::*;

#[derive(Default)]
struct Essay<'a> {
    seed: u64,
    author: &'a str,
    created: &'a str,
    revision_ids: &'a [u32],
    picture: Option<Vec<u8>>,
}

impl Essay<'_> {
    fn docx(&self) -> Vec<u8> {
        let Self { author, created, .. } = self;
        let body = format!("<w:document><w:body><w:p>{}</w:p></w:body></w:document>", run("", &prose(self.seed, 80)));
        let core = format!(
            "<cp:coreProperties><dc:creator>{author}</dc:creator><dcterms:created>{created}</dcterms:created></cp:coreProperties>"
        );
        let ids: String = self.revision_ids.iter().map(|id| format!("<w:rsid w:val=\"{id:08X}\"/>")).collect();
        let link =
            r#"<Relationships><Relationship Id="r1" Type="http://x/image" Target="media/1.png"/></Relationships>"#;
        let mut parts = vec![
            ("word/document.xml", body.into_bytes()),
            ("docProps/core.xml", core.into()),
            ("word/settings.xml", format!("<w:settings><w:rsids>{ids}</w:rsids></w:settings>").into()),
        ];
        if let Some(picture) = &self.picture {
            parts.extend([("word/_rels/document.xml.rels", link.into()), ("word/media/1.png", picture.clone())]);
        }
        zip(&parts)
    }
}

fn picture(seed: u64) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(seed);
    b"\x89PNG\r\n\x1a\n".iter().copied().chain((0..20_000).map(|_| random.u8(..))).collect()
}

/// Ann and Ben have one text, and so do Cy and Dee. Cy, Dee and Eli started from one template.
fn class() -> Folder {
    let template =
        Essay { author: "Dr Template", created: "2020-01-01T10:00:00Z", revision_ids: &[7, 8, 9], ..Essay::default() };
    let copied = Essay { seed: 1, author: "Zelda Quixby", created: "2026-03-01T09:30:00+01:00", ..Essay::default() };
    let essays = [
        ("ann", Essay { revision_ids: &[1, 2, 3, 4, 7], picture: None, ..copied }),
        ("ben", Essay { revision_ids: &[1, 2, 3, 5, 7], picture: None, ..copied }),
        ("cy", Essay { seed: 2, picture: None, ..template }),
        ("dee", Essay { seed: 2, picture: Some(picture(2)), ..template }),
        ("eli", Essay { seed: 3, picture: Some(picture(1)), ..template }),
    ];
    let folder = Folder::new();
    for (name, essay) in essays {
        folder.write(format!("class/{name}/essay.docx"), essay.docx());
    }
    folder
}

fn shared_properties(report: &Value, a: &str) -> Value {
    list(&report["pairs"]).iter().find(|pair| pair["a"] == a).unwrap()["shared_properties"].clone()
}

#[test]
fn a_pair_has_the_properties_that_only_the_two_share() {
    let folder = class();
    let report = folder.report("scan class --by folder");
    assert_eq!(
        report["documents"][0]["properties"],
        json!({"author": "Zelda Quixby", "created": "2026-03-01T08:30:00Z"})
    );
    let (a, b) = ("class/ann/essay.docx", "class/ben/essay.docx");
    let expected = json!([
        {"kind": "author", "value": "Zelda Quixby", "a": a, "b": b},
        {"kind": "created", "value": "2026-03-01T08:30:00Z", "a": a, "b": b},
        {"kind": "revision_ids", "count": 3, "a": a, "b": b},
    ]);
    assert_eq!(shared_properties(&report, "class/ann"), expected);
    assert_eq!(shared_properties(&report, "class/cy"), Value::Null);
    assert!(folder.run("scan class --by folder").stdout.contains("their files share the author \"Zelda Quixby\""));

    folder.write("task.docx", Essay { seed: 9, author: "Zelda Quixby", ..Essay::default() }.docx());
    let with_base = folder.report("scan class --by folder --base task.docx");
    assert_eq!(column(&shared_properties(&with_base, "class/ann"), "kind"), ["created", "revision_ids"]);
}

#[test]
fn properties_and_pictures_make_no_pair_and_a_default_author_says_nothing() {
    let essay = |seed, author| Essay { seed, author, picture: Some(picture(1)), ..Essay::default() }.docx();
    let folder = Folder::new();
    folder.write("a.docx", essay(1, "Zelda Quixby")).write("b.docx", essay(2, "Zelda Quixby"));
    let report = folder.report("scan .");
    assert_eq!((list(&report["pairs"]).len(), list(&report["same_files"]).len()), (0, 1));

    folder.write("a.docx", essay(1, "ASUS")).write("b.docx", essay(1, "ASUS"));
    assert_eq!(shared_properties(&folder.report("scan a.docx b.docx"), "a.docx"), Value::Null);
}

#[test]
fn a_picture_is_found_loose_in_a_zip_and_inside_a_document() {
    let folder = class();
    folder.write("class/ann/plot.png", picture(1)).write("class/ann/copy.png", picture(3));
    folder.write("class/ann/another copy.png", picture(3));
    folder.write("class/cy/work.zip", zip(&[("graph.png", picture(1))]));
    let same = json!([{
        "paths": ["class/ann/plot.png", "class/cy/work.zip/graph.png", "class/eli/essay.docx"],
        "submissions": ["class/ann", "class/cy", "class/eli"],
        "inside": ["class/eli/essay.docx"],
        "bytes": 20_008,
    }]);
    assert_eq!(folder.report("scan class --by folder")["same_files"], same);

    for name in ["ben", "dee"] {
        folder.write(format!("class/{name}/plot.png"), picture(1));
    }
    let report = folder.report("scan class --by folder");
    assert_eq!((&report["same_files"], &report["same_files_left_out"]), (&json!([]), &json!(1)));
}

#[test]
fn anonymize_masks_the_properties_and_the_paths_of_identical_files() {
    let folder = class();
    folder.write("class/ann/Quixby plot.png", picture(1));
    let report = folder.report("scan class --by folder --anonymize");
    assert_eq!(list(&report["same_files"]).len(), 1);
    let text = report.to_string();
    assert!(text.contains(r#""value":"person-"#));
    for leak in ["Quixby", "Template", "2026", "class/"] {
        assert!(!text.contains(leak), "{leak}");
    }
}

#[test]
fn every_format_with_properties_gives_its_creation_time() {
    for name in ["latex.pdf", "libreoffice.doc", "libreoffice.docx", "libreoffice.xml", "pandoc.odt", "pandoc.pptx"] {
        let created = &document(name, sample_bytes(&format!("formats/{name}")))["properties"]["created"];
        assert!(created.as_str().is_some_and(|time| time.starts_with("2026-12-20T02:")), "{name}: {created}");
    }
}
