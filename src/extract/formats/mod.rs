//! One file for each document format.

mod doc;
mod docx;
mod html;
mod latex;
mod look;
mod markdown;
mod notebook;
mod odt;
mod package;
mod pdf;
mod pptx;
mod rtf;
mod spreadsheet;
mod writer;
mod xml;

use super::Extracted;
use super::detect::{Format, Markup};
use crate::Unreadable;

pub(super) fn read_container(format: Format, bytes: Vec<u8>) -> Result<Extracted, Unreadable> {
    let extracted = match format {
        Format::Pdf => pdf::read(bytes)?,
        Format::Package => read_package(&bytes)?,
        Format::Compound if is_workbook(&bytes) => spreadsheet::read_xls(&bytes)?,
        Format::Compound => doc::read(&bytes)?,
        Format::Rtf => rtf::read(&bytes),
    };
    crate::input::check_size(extracted.text.len() as u64)?;
    match &extracted.missing {
        Some(missing) if extracted.text.trim().is_empty() => Err(Unreadable::Damaged(missing.clone())),
        _ => Ok(extracted),
    }
}

pub(super) fn read_markup(markup: Markup, text: &str) -> Result<Extracted, Unreadable> {
    Ok(match markup {
        Markup::Html => html::read(text),
        Markup::Markdown => markdown::read(text),
        Markup::Latex => latex::read(text),
        Markup::Notebook => notebook::read(text)?,
    })
}

fn read_package(bytes: &[u8]) -> Result<Extracted, Unreadable> {
    let mut package = package::Package::open(bytes)?;
    if package.optional("mimetype")?.is_some_and(|kind| kind.contains("opendocument.spreadsheet")) {
        return package.check_expansion().and_then(|()| spreadsheet::read_ods(bytes));
    }
    if package.has("content.xml") {
        return odt::read(&mut package);
    }
    match package.main_part()? {
        Some(main) if main.starts_with("ppt/") => pptx::read(&mut package, &main),
        Some(main) if main.ends_with(".bin") => Err(Unreadable::Unsupported("a binary workbook".into())),
        Some(main) if main.starts_with("xl/") => package.check_expansion().and_then(|()| spreadsheet::read_xlsx(bytes)),
        Some(main) => docx::read(&mut package, &main),
        None if package.has("Index/Document.iwa") => {
            Err(Unreadable::Unsupported("an Apple Pages or Keynote file".into()))
        }
        None => Err(Unreadable::Unsupported("a zip that is not one document".into())),
    }
}

fn is_workbook(bytes: &[u8]) -> bool {
    let file = cfb::CompoundFile::open(std::io::Cursor::new(bytes));
    file.is_ok_and(|file| file.is_stream("Workbook") || file.is_stream("Book"))
}
