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
mod writer;
mod xml;

use super::Extracted;
use super::detect::{Format, Markup};
use crate::Unreadable;

pub(super) fn read_container(format: Format, bytes: Vec<u8>) -> Result<Extracted, Unreadable> {
    let extracted = match format {
        Format::Pdf => pdf::read(bytes)?,
        Format::Package => package::read(&bytes)?,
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
        Markup::Markdown => markdown::read(text).into(),
        Markup::Latex => latex::read(text).into(),
        Markup::Notebook => notebook::read(text)?,
    })
}

/// Whether red, green and blue, each from 0 to 255, cannot be told from white paper.
fn is_white(color: [u8; 3]) -> bool {
    color.iter().all(|&channel| channel >= 0xF0)
}

/// As [`is_white`], for six hexadecimal digits. `None` if they are not that.
fn is_white_hex(color: &str) -> Option<bool> {
    let digits = Some(color.trim_start_matches('#')).filter(|digits| digits.len() == 6)?;
    let [_, red, green, blue] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
    Some(is_white([red, green, blue]))
}

/// Text of this size in points, or less, looks like a speck.
const SPECK_POINTS: f32 = 2.0;
