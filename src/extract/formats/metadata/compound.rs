//! The metadata of DOC and XLS files. Names and offsets are those of Microsoft's [MS-OLEPS], [MS-DOC] and [MS-ODRAW].

use std::io::{Cursor, Read};

use encoding_rs::{UTF_16LE, WINDOWS_1252};
use mail_parser::DateTime;

use crate::extract::formats::doc::bytes::{table_part, u16_at, u32_at};
use crate::extract::formats::{doc, rtf};
use crate::extract::{Metadata, Properties};
use crate::input::Digest;

// The identifiers of properties.
const CODE_PAGE: u32 = 1;
const PIDSI_AUTHOR: u32 = 4;
const PIDSI_LASTAUTHOR: u32 = 8;
const PIDSI_CREATE_DTM: u32 = 12;
const PIDSI_LASTSAVE_DTM: u32 = 13;
const PIDSI_APPNAME: u32 = 18;
// Their types.
const VT_I2: u16 = 0x02;
const VT_LPSTR: u16 = 0x1E;
const VT_LPWSTR: u16 = 0x1F;
const VT_FILETIME: u16 = 0x40;
const CP_WINUNICODE: u16 = 1200;

pub(super) fn read(bytes: &[u8]) -> Option<Metadata> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).ok()?;
    let mut stream = |name: &str| {
        let mut content = Vec::new();
        let _ = file.open_stream(name).and_then(|stream| stream.take(bytes.len() as u64).read_to_end(&mut content));
        content
    };
    let document = stream("WordDocument");
    let table = stream(doc::table_stream_name(&document));
    Some(Metadata {
        properties: summary_information(&stream("\u{5}SummaryInformation")).unwrap_or_default(),
        revision_ids: revision_ids(&document, &table).unwrap_or_default(),
        pictures: [pictures(&document), pictures(&stream("Data"))].concat(),
    })
}

fn summary_information(stream: &[u8]) -> Option<Properties> {
    const FIRST_SET_OFFSET: usize = 44;
    let set = stream.get(u32_at(stream, FIRST_SET_OFFSET)? as usize..)?;
    // A set has its size, the number of its properties, and then an identifier and an offset for each.
    let entries = set.get(8..)?.chunks_exact(8).take(u32_at(set, 4)? as usize);
    // A property is its type, two bytes of padding and its value.
    let value = |id: u32, wanted_type: u16| {
        let entry = entries.clone().find(|entry| u32_at(entry, 0) == Some(id))?;
        let property = set.get(u32_at(entry, 4)? as usize..)?;
        property.get(4..).filter(|_| u16_at(property, 0) == Some(wanted_type))
    };
    let encoding = match value(CODE_PAGE, VT_I2).and_then(|value| u16_at(value, 0)) {
        Some(CP_WINUNICODE) => UTF_16LE,
        number => number.and_then(|number| rtf::code_page(number.into())).unwrap_or(WINDOWS_1252),
    };
    let text = |id| {
        let narrow = value(id, VT_LPSTR).map(|value| (value, encoding, 1));
        let (value, encoding, unit_bytes) = narrow.or_else(|| Some((value(id, VT_LPWSTR)?, UTF_16LE, 2)))?;
        let bytes = value.get(4..)?.get(..(u32_at(value, 0)? as usize).checked_mul(unit_bytes)?)?;
        encoding.decode_without_bom_handling(bytes).0.split('\0').next().map(String::from)
    };
    let time = |id| {
        const TICKS_PER_SECOND: u64 = 10_000_000;
        const SECONDS_FROM_1601_TO_1970: i64 = 11_644_473_600;
        let seconds = u64::from_le_bytes(*value(id, VT_FILETIME)?.first_chunk()?) / TICKS_PER_SECOND;
        Some(DateTime::from_timestamp(seconds as i64 - SECONDS_FROM_1601_TO_1970).to_rfc3339())
    };
    Some(Properties {
        author: text(PIDSI_AUTHOR),
        last_saved_by: text(PIDSI_LASTAUTHOR),
        created: time(PIDSI_CREATE_DTM),
        modified: time(PIDSI_LASTSAVE_DTM),
        application: text(PIDSI_APPNAME),
    })
}

/// Reads the PLRSID structure, which Word has written since 2002.
fn revision_ids(document: &[u8], table: &[u8]) -> Option<Vec<u32>> {
    /// Where the file information block says how many offsets it has, and how many it has from Word 2002 on.
    const CB_RG_FC_LCB: usize = 0x98;
    const WORD_2002_OFFSETS: u16 = 0x88;
    const FC_PLRSID: usize = 0x422;
    const HEADER_BYTES: usize = 24;
    if u16_at(document, CB_RG_FC_LCB)? < WORD_2002_OFFSETS {
        return None;
    }
    let list = table_part(document, table, FC_PLRSID)?;
    let (count, id_bytes) = (u32_at(list, 0)?, u32_at(list, 4)?);
    let ids = list.get(HEADER_BYTES..)?.chunks_exact(4).take(count as usize);
    (id_bytes == 4).then(|| ids.filter_map(|id| u32_at(id, 0)).collect())
}

/// Finds the JPEG and PNG records in a stream by their headers, which is far simpler than following the structures that
/// point to them.
fn pictures(stream: &[u8]) -> Vec<Digest> {
    const HEADERS: [&[u8]; 3] = [b"\xA0\x46\x1D\xF0", b"\x20\x6E\x1D\xF0", b"\x00\x6E\x1E\xF0"];
    /// A 16-byte identifier and a tag come before the picture's file.
    const PREFIX_BYTES: usize = 17;
    let mut pictures = Vec::new();
    for header in HEADERS {
        let mut rest = stream;
        while let Some(start) = memchr::memmem::find(rest, header) {
            rest = &rest[start + header.len()..];
            if let Some(record) = u32_at(rest, 0).and_then(|length| rest.get(4..)?.get(..length as usize)) {
                pictures.extend(record.get(PREFIX_BYTES..).map(Digest::of));
                rest = &rest[4 + record.len()..];
            }
        }
    }
    pictures
}
