//! Reads numbers and tables from a stream. Each function returns `None` if the stream is too short.

pub(in crate::extract::formats) fn u16_at(bytes: &[u8], at: usize) -> Option<u16> {
    Some(u16::from_le_bytes(*bytes.get(at..)?.first_chunk()?))
}

pub(in crate::extract::formats) fn u32_at(bytes: &[u8], at: usize) -> Option<u32> {
    Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?))
}

/// The part of the table stream whose offset and length are stored at `at` in the document stream.
pub(in crate::extract::formats) fn table_part<'a>(document: &[u8], table: &'a [u8], at: usize) -> Option<&'a [u8]> {
    table.get(u32_at(document, at)? as usize..)?.get(..u32_at(document, at + 4)? as usize)
}
