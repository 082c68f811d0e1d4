//! Small documents in binary formats.

use serde_json::Value;

use super::*;

pub fn text_of(name: &str, content: impl AsRef<[u8]>) -> String {
    let run = Folder::new().write(name, content).run(&format!("text {name}"));
    assert_eq!(run.code, 0, "{}", run.stderr);
    run.stdout.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// A PDF with one page for each content stream. `/F` is Helvetica, `/Pages` the same with its space mapped to U+0000,
/// `/I` a picture and `/K` black ink.
pub fn pdf(pages: &[&str]) -> Vec<u8> {
    annotated_pdf(pages, &[])
}

/// The same, with these annotations on each page. `/Clear` and `/Solid` set the opacity.
pub fn annotated_pdf(pages: &[&str], annotations: &[&str]) -> Vec<u8> {
    let resources = "/Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>/Pages<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding<</Differences[32/uni0000]>>>>>>/XObject<</I 3 0 R>>/ColorSpace<</K[/Separation/Black/DeviceGray null]>>/ExtGState<</Clear<</ca 0>>/Solid<</ca 1>>>>";
    let stream =
        |dictionary: &str, data: &str| format!("<<{dictionary}/Length {}>>stream\n{data}\nendstream", data.len());
    let kids: String = (0..pages.len()).map(|page| format!("{} 0 R ", 4 + 2 * page)).collect();
    let mut objects = vec![
        "<</Type/Catalog/Pages 2 0 R>>".into(),
        format!("<</Type/Pages/Kids[{kids}]/Count {}>>", pages.len()),
        stream("/Subtype/Image/Width 1/Height 1/ColorSpace/DeviceGray/BitsPerComponent 8", "x"),
    ];
    let links: String = (0..annotations.len()).map(|at| format!("{} 0 R ", 4 + 2 * pages.len() + at)).collect();
    for content in pages {
        objects.push(format!(
            "<</Type/Page/Parent 2 0 R/MediaBox[0 0 2000 800]/Resources<<{resources}>>/Annots[{links}]/Contents {} 0 R>>",
            objects.len() + 2
        ));
        objects.push(stream("", content));
    }
    objects.extend(annotations.iter().map(|annotation| annotation.to_string()));
    let (mut file, mut table) =
        ("%PDF-1.4\n".to_owned(), format!("xref\n0 {}\n0000000000 65535 f \n", objects.len() + 1));
    for (number, object) in (1..).zip(&objects) {
        table += &format!("{:010} 00000 n \n", file.len());
        file += &format!("{number} 0 obj\n{object}\nendobj\n");
    }
    format!("{file}{table}trailer<</Size {}/Root 1 0 R>>\nstartxref\n{}\n%%EOF\n", objects.len() + 1, file.len()).into()
}

pub const PICTURE: &str = "q 2000 0 0 800 0 0 cm /I Do Q";
pub const SENTENCE: &str =
    "The line survived two wars and a flood, but it did not survive the motorway, and nobody reported the driver.";

pub fn line(state: &str, y: u32, text: &str) -> String {
    format!("q BT /F 12 Tf {state} 50 {y} Td ({text}) Tj ET Q ")
}

pub fn docx(body: &str) -> Vec<u8> {
    let styles = r#"<w:styles><w:style w:styleId="A"><w:rPr><w:color w:val="FEFEFE"/></w:rPr></w:style><w:style w:styleId="B"><w:basedOn w:val="A"/></w:style></w:styles>"#;
    zip(&[
        ("word/document.xml", format!("<w:document><w:body>{body}</w:body></w:document>")),
        ("word/styles.xml", styles.into()),
    ])
}

pub fn run(properties: &str, text: &str) -> String {
    format!("<w:r><w:rPr>{properties}</w:rPr><w:t>{text}</w:t></w:r>")
}

/// An XLSX file of one sheet, with these `<row>` elements.
pub fn workbook(rows: &str) -> Vec<u8> {
    const OFFICE: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |kind, target| {
        format!("<Relationships><Relationship Id=\"r1\" Type=\"{OFFICE}/{kind}\" Target=\"{target}\"/></Relationships>")
    };
    zip(&[
        ("[Content_Types].xml", "<Types/>".into()),
        ("_rels/.rels", link("officeDocument", "xl/workbook.xml")),
        (
            "xl/workbook.xml",
            format!("<workbook xmlns:r=\"{OFFICE}\"><sheets><sheet name=\"A\" r:id=\"r1\"/></sheets></workbook>"),
        ),
        ("xl/_rels/workbook.xml.rels", link("worksheet", "worksheets/a.xml")),
        ("xl/worksheets/a.xml", format!("<worksheet><sheetData>{rows}</sheetData></worksheet>")),
    ])
}

/// The report's entry for one file.
#[track_caller]
pub fn document(name: &str, content: impl AsRef<[u8]>) -> Value {
    Folder::new().write(name, content).report(&format!("scan {name} --min-match 1"))["documents"][0].take()
}

#[track_caller]
pub fn flags(name: &str, content: impl AsRef<[u8]>) -> Vec<String> {
    column(&document(name, content)["flags"], "message").into_iter().map(String::from).collect()
}
