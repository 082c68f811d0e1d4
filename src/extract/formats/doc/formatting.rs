//! Finds the byte ranges of the document stream that have a given formatting.

use super::bytes::{table_part, u16_at, u32_at};
use crate::extract::formats::appearance::is_quotation_style;
use crate::util::ranges::{Ranges, Span};

// Locations in the file information block.
const FC_STSHF: usize = 0xA2;
const FC_PLCF_BTE_CHPX: usize = 0xFA;
const FC_PLCF_BTE_PAPX: usize = 0x102;

const PAGE_BYTES: usize = 512;
/// The size of a run's entry in a page of character formatting (CHPX) and of paragraph formatting (PAPX).
const CHPX_ENTRY_BYTES: usize = 1;
const PAPX_ENTRY_BYTES: usize = 13;
/// The built-in style ids of Block Text, Quote and Intense Quote, which are the same in every language.
const QUOTATION_STIS: [u16; 3] = [84, 180, 181];

/// The byte ranges whose character formatting turns on the property with the code (sprm) `wanted`.
pub(super) fn marked_with(wanted: u16, document: &[u8], table: &[u8]) -> Option<Ranges> {
    runs_where(document, table, FC_PLCF_BTE_CHPX, CHPX_ENTRY_BYTES, |chpx| {
        let (&length, rest) = chpx.split_first()?;
        let mut properties = rest.get(..length.into())?;
        while let (Some(sprm), Some(&operand)) = (u16_at(properties, 0), properties.get(2)) {
            if sprm == wanted && operand & 1 == 1 {
                return Some(true);
            }
            // The top three bits of a property's code give the size of its operand.
            let length = [1, 1, 2, 4, 2, 2, 1 + usize::from(operand), 3][usize::from(sprm >> 13)];
            properties = properties.get(2 + length..).unwrap_or_default();
        }
        Some(false)
    })
}

/// The bytes of the paragraphs whose style is for block quotations.
pub(super) fn block_quotes(document: &[u8], table: &[u8]) -> Option<Ranges> {
    let styles = quotation_styles(table_part(document, table, FC_STSHF)?)?;
    runs_where(document, table, FC_PLCF_BTE_PAPX, PAPX_ENTRY_BYTES, |papx| {
        // A length of zero says that the next byte has the length.
        let istd = u16_at(papx, if *papx.first()? == 0 { 2 } else { 1 })?;
        Some(styles.get(usize::from(istd)) == Some(&true))
    })
}

/// For each style of the style sheet, whether it is for block quotations.
fn quotation_styles(sheet: &[u8]) -> Option<Vec<bool>> {
    let (count, name_offset) = (u16_at(sheet, 2)?, usize::from(u16_at(sheet, 4)?));
    let (mut rest, mut styles) = (sheet.get(2 + usize::from(u16_at(sheet, 0)?)..)?, Vec::new());
    for _ in 0..count {
        let length = usize::from(u16_at(rest, 0)?);
        let style = rest.get(2..2 + length)?;
        let units = (1..=u16_at(style, name_offset).unwrap_or(0))
            .map_while(|unit| u16_at(style, name_offset + 2 * usize::from(unit)));
        let name: String = char::decode_utf16(units).flatten().collect();
        let is_built_in = u16_at(style, 0).is_some_and(|sti| QUOTATION_STIS.contains(&(sti & 0xFFF)));
        styles.push(is_built_in || is_quotation_style(&name));
        rest = rest.get(2 + length.next_multiple_of(2)..).unwrap_or_default();
    }
    Some(styles)
}

/// The byte ranges of the runs whose properties pass `is_wanted`. The runs are described in formatting pages, and `fc`
/// locates the table that lists those pages.
fn runs_where(
    document: &[u8],
    table: &[u8],
    fc: usize,
    entry_bytes: usize,
    is_wanted: impl Fn(&[u8]) -> Option<bool>,
) -> Option<Ranges> {
    let pages = table_part(document, table, fc)?;
    let count = pages.len().checked_sub(4)? / 8;
    let mut wanted: Vec<Span> = Vec::new();
    for page in 0..count.min(document.len() / PAGE_BYTES) {
        let number = u32_at(pages, 4 * (count + 1 + page))? & 0x3F_FFFF;
        let page = document.get(number as usize * PAGE_BYTES..)?.get(..PAGE_BYTES)?;
        // A page starts with `runs + 1` offsets that bound its runs, followed by an entry for each run. An entry starts
        // with half the offset of the run's properties, or 0 if it has none.
        let runs = usize::from(page[PAGE_BYTES - 1]);
        for run in 0..runs {
            let properties = 2 * usize::from(*page.get(4 * (runs + 1) + entry_bytes * run)?);
            if properties > 0 && is_wanted(&page[properties..])? {
                wanted.push(u32_at(page, 4 * run)?..u32_at(page, 4 * run + 4)?);
            }
        }
    }
    Some(wanted.into_iter().collect())
}
