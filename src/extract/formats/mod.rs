//! One file for each document format.

mod appearance;
mod blanked;
mod doc;
mod docx;
mod epub;
mod html;
mod latex;
mod line_writer;
mod mail;
mod markdown;
mod marked_text;
pub(super) mod metadata;
mod notebook;
mod odt;
mod package;
mod pdf;
mod pptx;
mod rtf;
mod split_words;
mod spreadsheet;
mod writer;
mod xml;

use super::detect::{ContainerFormat, Markup};
use super::{Extracted, Extractor};
use crate::Unreadable;
use package::Package;

/// How deeply documents may be nested, as attachments are.
const MAX_DEPTH: usize = 5;

pub(super) fn read_container(
    format: ContainerFormat,
    bytes: Vec<u8>,
    extractor: &Extractor,
) -> Result<Extracted, Unreadable> {
    if extractor.depth > MAX_DEPTH {
        return Err(Unreadable::TooLarge(format!("the limit is {MAX_DEPTH} documents, one inside another")));
    }
    let Extractor { wants_pictures, depth, .. } = *extractor;
    let inner = Extractor { wants_pictures, depth: depth + 1, ..Extractor::default() };
    let extracted = match format {
        ContainerFormat::Pdf => pdf::read(bytes, wants_pictures)?,
        ContainerFormat::Package => read_package(&bytes, &inner)?,
        ContainerFormat::Compound if is_workbook(&bytes) => spreadsheet::read_xls(&bytes)?,
        ContainerFormat::Compound => doc::read(&bytes)?,
        ContainerFormat::Rtf => rtf::read(&bytes, wants_pictures),
        ContainerFormat::Mail => mail::read(&bytes, &inner)?,
    };
    crate::input::check_size(extracted.text.len() as u64)?;
    fail_if_nothing_recovered(extracted)
}

/// Turns a partial read into an error if neither text nor pictures were recovered.
fn fail_if_nothing_recovered(extracted: Extracted) -> Result<Extracted, Unreadable> {
    match &extracted.missing {
        Some(missing) if extracted.text.trim().is_empty() && extracted.pictures.is_empty() => {
            Err(Unreadable::Damaged(missing.clone()))
        }
        _ => Ok(extracted),
    }
}

pub(super) fn read_markup(markup: Markup, text: &str, extractor: &Extractor) -> Result<Extracted, Unreadable> {
    match markup {
        Markup::Html if extractor.includes_html_source => Ok(html::with_source(text, html::read(text))),
        Markup::Html => Ok(html::read(text)),
        Markup::Markdown => Ok(markdown::read(text)),
        Markup::Latex => Ok(latex::read(text)),
        Markup::Notebook => notebook::read(text),
        Markup::RestructuredText => Ok(blanked::restructured_text::read(text)),
        Markup::AsciiDoc => Ok(blanked::asciidoc::read(text)),
        Markup::Subtitles => Ok(blanked::subtitles::read(text).into()),
        Markup::Xml => Ok(split_words::join(text).into()),
        Markup::FlatOdt => fail_if_nothing_recovered(odt::read_flat(text)),
        Markup::WordXml => fail_if_nothing_recovered(docx::read_flat(text)),
        Markup::Link => Err(Unreadable::unsupported(
            "only a link to a document on the web", "the document itself, downloaded as DOCX or PDF",
        )),
    }
}

/// `inner` reads the documents that are embedded in this one.
fn read_package(bytes: &[u8], inner: &Extractor) -> Result<Extracted, Unreadable> {
    let mut package = Package::open(bytes, inner.wants_pictures)?;
    let kind = package.optional("mimetype")?.unwrap_or_default();
    if package.optional("META-INF/manifest.xml")?.is_some_and(|manifest| manifest.contains(":encryption-data")) {
        return Err(Unreadable::Password);
    }
    if kind.contains("opendocument.spreadsheet") {
        return package.check_expansion().and_then(|()| spreadsheet::ods::read(&package.required("content.xml")?));
    }
    if kind.contains("epub") || kind.is_empty() && package.has("META-INF/container.xml") {
        return epub::read(&mut package);
    }
    if package.optional("content.xml")?.is_some_and(|content| content.contains(":document-content")) {
        return odt::read(&mut package);
    }
    let is_iwork = package.has("Index/Document.iwa") || package.has("index.xml");
    match package.main_part()? {
        Some(main) if main.ends_with(".bin") => Err(Unreadable::unsupported("a binary workbook", "an XLSX")),
        Some(main) if main.starts_with("ppt/") => pptx::read(&mut package, &main),
        Some(main) if main.starts_with("xl/") => package.check_expansion().and_then(|()| spreadsheet::read_xlsx(bytes)),
        Some(main) => docx::read(&mut package, &main, inner),
        None if is_iwork => {
            Err(Unreadable::unsupported("an Apple Pages, Keynote or Numbers file", "an export as PDF, DOCX or XLSX"))
        }
        None if package.has("project.json") => {
            Err(Unreadable::Unsupported("a Scratch project; open it in Scratch to compare it".into()))
        }
        None => Err(Unreadable::unsupported("another application's package", "an export as text, source code or PDF")),
    }
}

fn is_workbook(bytes: &[u8]) -> bool {
    let file = cfb::CompoundFile::open(std::io::Cursor::new(bytes));
    file.is_ok_and(|file| file.is_stream("Workbook") || file.is_stream("Book"))
}
