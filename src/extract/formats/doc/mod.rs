//! Word 97 to 2003 documents. Names and offsets are those of Microsoft's [MS-DOC].

pub(super) mod bytes;
mod formatting;

use std::io::{Cursor, Read};

use bytes::{table_part, u16_at, u32_at};
use formatting::marked_with;

use super::writer::TextWriter;
use crate::Unreadable;
use crate::extract::Extracted;
use crate::input::MAX_FILE_BYTES;
use crate::util::ranges::Ranges;

// Locations in the file information block.
const IDENTIFIER: usize = 0;
const FLAGS: usize = 0x0A;
/// The lengths of the main text, footnotes, headers, macros, comments, endnotes and text boxes.
const CCP: usize = 0x4C;
const FC_CLX: usize = 0x1A2;

const WORD_97: u16 = 0xA5EC;
const F_ENCRYPTED: u16 = 0x100;
const F_WHICH_TBL_STM: u16 = 0x200;
const F_COMPRESSED: u32 = 1 << 30;
const SPRM_C_F_RMARK_DEL: u16 = 0x0800;
const SPRM_C_F_VANISH: u16 = 0x083C;
/// Which of the parts listed at [`CCP`] are read: the main text, footnotes, endnotes and text boxes.
const WANTED_PARTS: [bool; 7] = [true, true, false, false, false, true, true];

pub(super) fn read(bytes: &[u8]) -> Result<Extracted, Unreadable> {
    let damaged = |error: std::io::Error| Unreadable::from(error).into_damage();
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
    if file.exists("EncryptedPackage") {
        return Err(Unreadable::Password);
    }
    if !file.exists("WordDocument") {
        let (what, remedy) = match () {
            _ if file.exists("PowerPoint Document") => ("an old PowerPoint file", "a PPTX or PDF"),
            _ if file.exists("__properties_version1.0") => {
                ("an Outlook message", "its attachments, or save it as .eml")
            }
            _ => ("an old Office file that is neither a Word document nor an Excel workbook", "a PDF"),
        };
        return Err(Unreadable::unsupported(what, remedy));
    }
    let mut stream = |name: &str| {
        let mut bytes = Vec::new();
        file.open_stream(name)
            .and_then(|stream| stream.take(MAX_FILE_BYTES).read_to_end(&mut bytes))
            .map(|_| bytes)
            .map_err(damaged)
    };
    let document = stream("WordDocument")?;
    let flags = u16_at(&document, FLAGS).unwrap_or(0);
    if flags & F_ENCRYPTED != 0 {
        return Err(Unreadable::Password);
    }
    if u16_at(&document, IDENTIFIER) != Some(WORD_97) {
        return Err(Unreadable::unsupported("a document from Word 95 or earlier", "a DOCX or PDF"));
    }
    let table = stream(table_stream_name(&document))?;
    read_text(&document, &table).ok_or_else(|| Unreadable::Damaged("its table of text pieces is broken".into()))
}

pub(super) fn table_stream_name(document: &[u8]) -> &'static str {
    if u16_at(document, FLAGS).unwrap_or(0) & F_WHICH_TBL_STM != 0 { "1Table" } else { "0Table" }
}

fn read_text(document: &[u8], table: &[u8]) -> Option<Extracted> {
    let mut clx = table_part(document, table, FC_CLX)?;
    // Skip the formatting records that precede the piece table.
    while clx.first() == Some(&1) {
        clx = clx.get(3 + usize::from(u16_at(clx, 1)?)..)?;
    }
    let pieces = clx.get(5..)?.get(..u32_at(clx, 1)? as usize)?;
    // The piece table has `count + 1` character positions of 4 bytes, and then `count` descriptors of 8 bytes.
    let count = pieces.len().checked_sub(4)? / 12;
    let (mut wanted, mut end) = (Ranges::default(), 0u32);
    for (part, is_wanted) in WANTED_PARTS.into_iter().enumerate() {
        let start = end;
        end = start.checked_add(u32_at(document, CCP + 4 * part)?).filter(|&end| end as usize <= document.len())?;
        wanted.push(if is_wanted { start..end } else { end..end });
    }
    let [deleted, hidden] =
        [SPRM_C_F_RMARK_DEL, SPRM_C_F_VANISH].map(|sprm| marked_with(sprm, document, table).unwrap_or_default());
    let quoted = formatting::block_quotes(document, table).unwrap_or_default();

    let (mut reader, mut reached) = (DocReader::default(), 0);
    for piece in 0..count {
        let positions = u32_at(pieces, 4 * piece)?..u32_at(pieces, 4 * piece + 4)?;
        if positions.start < reached || positions.end < positions.start {
            return None;
        }
        reached = positions.end;
        let place = u32_at(pieces, 4 * (count + 1) + 8 * piece + 2)?;
        let is_8_bit = place & F_COMPRESSED != 0;
        for position in wanted.within(&positions).flatten() {
            let offset = position - positions.start;
            let at = if is_8_bit {
                (place & !F_COMPRESSED) / 2 + offset
            } else {
                place.checked_add(offset.checked_mul(2)?)?
            };
            let unit = match is_8_bit {
                true => encoding_rs::WINDOWS_1252
                    .decode_without_bom_handling(document.get(at as usize..=at as usize)?)
                    .0
                    .encode_utf16()
                    .next()?,
                false => u16_at(document, at as usize)?,
            };
            reader.is_in_note = position >= u32_at(document, CCP)?;
            reader.writer.is_quoting = quoted.intersects(&(at..at + 1));
            reader.add(unit, deleted.intersects(&(at..at + 1)), hidden.intersects(&(at..at + 1)));
        }
    }
    Some(reader.writer.finish())
}

/// Interprets a document's UTF-16 code units, of which the control codes mark its structure.
#[derive(Default)]
struct DocReader {
    writer: TextWriter,
    /// For each open field, whether its instructions, which are not shown, are still being read.
    fields: Vec<bool>,
    /// How many of `fields` are true.
    instructions: usize,
    is_in_note: bool,
    high_surrogate: Option<u16>,
}

impl DocReader {
    fn add(&mut self, unit: u16, is_deleted: bool, is_hidden: bool) {
        match unit {
            // A field is 0x13, its instructions, 0x14, its result and 0x15. The separator and the result are optional.
            0x13 => {
                self.fields.push(true);
                self.instructions += 1;
            }
            0x14 | 0x15 => {
                let was_in_instructions = self.fields.pop();
                self.instructions -= usize::from(was_in_instructions == Some(true));
                if unit == 0x14 && was_in_instructions.is_some() {
                    self.fields.push(false);
                }
            }
            _ if is_deleted || self.instructions > 0 => {}
            // The end of a cell, page, paragraph or column.
            0x07 | 0x0C | 0x0D | 0x0E => self.writer.end_paragraph(),
            0x02 => self.writer.next_note_number(self.is_in_note),
            0x09 => self.writer.character('\t', false),
            0x0B => self.writer.character('\n', false),
            0x1E => self.writer.character('-', is_hidden),
            0..0x20 => {}
            0xD800..0xDC00 => self.high_surrogate = Some(unit),
            _ => char::decode_utf16(self.high_surrogate.take().into_iter().chain([unit]))
                .flatten()
                .for_each(|c| self.writer.character(c, is_hidden)),
        }
    }
}
