//! What is hard to get out of a PDF.

use crate::support::documents::*;
use crate::support::*;

#[test]
fn typed_answers_are_read_below_their_questions() {
    let page =
        line("", 700, "First question?") + &line("", 500, "Second question?") + &line("", 300, "Third question?");
    let drawing = "BT /F 9 Tf 2 9 Td (Drawn only.) Tj ET";
    let annotations = [
        "<</Subtype/FreeText/Rect[50 350 500 480]/Contents<FEFF00C9007400E9>>>",
        "<</Subtype/Widget/Rect[50 550 500 680]/Parent<</FT/Tx/V(One\\rtwo.)>>>>",
        "<</Subtype/Widget/FT/Tx/F 2/V(unseen)>>",
        "<</Subtype/Widget/FT/Tx/Ff 8192/V(secret)>>",
        "<</Subtype/Text/Contents(A marker's note)>>",
        "<</Subtype/Widget/FT/Tx/Rect[50 200 500 280]/AP<</N 12 0 R>>>>",
        &format!(
            "<</Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>/Length {}>>stream\n{drawing}\nendstream",
            drawing.len()
        ),
        "<</DA /Helv 9 Tf/Contents(Badly saved.)/Subtype/FreeText>>",
    ];
    assert_eq!(
        text_of("a.pdf", annotated_pdf(&[&page], &annotations)),
        "First question? One two. Second question? Été Third question? Drawn only. Badly saved."
    );
}

#[test]
fn shaped_scripts_match_their_text() {
    for name in ["thai-libreoffice", "arabic-libreoffice", "persian-libreoffice", "persian-chromium", "hebrew-chromium"]
    {
        let text = sample(&format!("scripts/{}.txt", name.split('-').next().unwrap()));
        let report = Folder::pair(text, sample_bytes(&format!("scripts/{name}.pdf"))).report("compare a.txt b.txt");
        assert_eq!([&report["pairs"][0]["coverage_a"], &report["pairs"][0]["coverage_b"]], [1.0; 2], "{name}");
    }
}

#[test]
fn bitmap_fonts_keep_their_ligatures_and_listings_their_words() {
    for name in ["bitmap-t1", "bitmap-dvips"] {
        let text = text_of("a.pdf", sample_bytes(&format!("scripts/{name}.pdf")));
        for expected in ["The ﬁrst oﬃce staﬀ", "ﬂooded twice—a naïve design", "if limit is None"] {
            assert!(text.contains(expected), "{name}: {text}");
        }
    }
}

#[test]
fn genes_assembly_and_stars_are_not_gibberish() {
    for row in [
        "GTCCGTTACG CGTGCCTGTC GGCTTCGCAT", "MKTFFVLGCP HRSWNDQLCT PGVSFKRHMW", "ldr r0, [sp, #4] str cmp bls push",
        "***** ******* *********",
    ] {
        let page: String = (0..12)
            .map(|number| line("", 700 - 14 * number, &format!("{row} {}", row.len() as u32 + number)))
            .collect();
        assert!(text_of("a.pdf", pdf(&[&page])).contains(row), "{row}");
    }
}

#[test]
fn a_space_that_is_mapped_to_nothing_still_parts_words() {
    assert_eq!(text_of("a.pdf", pdf(&[&format!("BT /Pages 12 Tf 50 700 Td ({SENTENCE}) Tj ET")])), SENTENCE);
}
