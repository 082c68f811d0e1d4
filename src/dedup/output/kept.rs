//! The kept rows, byte for byte as their tables have them, or the kept paths.

use std::ops::Range;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use serde_json::value::RawValue;

use crate::Error;
use crate::dedup::model::{Duplicates, TableFile};
use crate::report::printable;
use crate::util::lines;

const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// The lines of one table's rows, and whether each is kept.
type Rows = Vec<(Range<usize>, bool)>;

impl Duplicates {
    /// The content of a file with only the kept rows, under the heading of their tables. If the documents are files, it
    /// has the path of each kept one on a line.
    ///
    /// # Errors
    ///
    /// The rows cannot be put unchanged into one file: they come from a spreadsheet, from tables that differ in their
    /// headings or formats, or from tables among other files.
    pub fn kept(&self) -> Result<Vec<u8>, Error> {
        let refuse = |name: &str, problem: &str| Error::setting("write-kept", format!("{name} {problem}"));
        let mut tables: Vec<Rows> = vec![Rows::new(); self.tables.len()];
        for (row, keep) in self.subjects().filter_map(|entry| Some((entry.row.as_ref()?, entry.keep))) {
            tables[row.table as usize].push((row.lines.start as usize..row.lines.end as usize, keep));
        }
        tables.retain(|rows| !rows.is_empty());
        if tables.is_empty() {
            let paths = self.subjects().filter(|entry| entry.keep).map(|entry| format!("{}\n", printable(&entry.name)));
            return Ok(paths.collect::<String>().into());
        }
        if let Some(file) = self.subjects().find(|entry| entry.row.is_none()) {
            return Err(refuse(
                &file.name,
                "gave no rows, so it would be missing from the output; leave it out with --exclude",
            ));
        }

        let mut output: Option<(KeptRows, Vec<u8>)> = None;
        for ((table, file), rows) in self.tables.iter().zip(&self.table_files).zip(&tables) {
            let kept = KeptRows::of(file, rows)
                .ok_or_else(|| refuse(&table.path, "is not CSV or JSON; save it as CSV first"))?;
            let (first, content) =
                output.get_or_insert_with(|| (KeptRows { rows: Vec::new(), ..kept.clone() }, Vec::new()));
            if !first.has_layout_of(&kept) {
                return Err(refuse(
                    &table.path,
                    "differs in its heading or format from the first table; run dedup on one table at a time",
                ));
            }
            first.append(content, &kept.rows);
        }
        Ok(output.map(|(first, content)| first.finish(&content)).unwrap_or_default())
    }
}

/// One table's kept rows, in UTF-8 if the file is in UTF-16.
#[derive(Clone)]
struct KeptRows {
    /// What comes before the first row.
    heading: Vec<u8>,
    rows: Vec<u8>,
    is_array: bool,
    utf16: Option<&'static Encoding>,
}

impl KeptRows {
    fn of(file: &TableFile, rows: &Rows) -> Option<Self> {
        let (TableFile::Lines(bytes) | TableFile::JsonArray(bytes)) = file else { return None };
        // Line breaks can be found in the bytes of every other encoding.
        let utf16 = Encoding::for_bom(bytes).map(|(encoding, _)| encoding).filter(|&encoding| encoding != UTF_8);
        let utf16 = utf16.or_else(|| Some(if memchr::memchr(0, bytes)? % 2 == 1 { UTF_16LE } else { UTF_16BE }));
        let decoded = utf16.map(|encoding| encoding.decode_without_bom_handling(bytes).0);
        let bytes = decoded.as_deref().map_or(&bytes[..], str::as_bytes);
        let mark = if bytes.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
        let kept = rows.iter().filter(|(_, keep)| *keep).map(|(lines, _)| lines);

        if matches!(file, TableFile::JsonArray(_)) {
            let elements: Vec<&RawValue> = serde_json::from_slice(&bytes[mark..]).ok()?;
            let kept: Vec<&str> = kept.filter_map(|lines| Some(elements.get(lines.start)?.get())).collect();
            return Some(Self {
                heading: [&bytes[..mark], b"[\n"].concat(),
                rows: kept.join(",\n").into(),
                is_array: true,
                utf16,
            });
        }
        let line_starts: Vec<usize> = [mark].into_iter().chain(lines::ends(bytes)).collect();
        let start_of = |line: usize| line_starts.get(line).copied().unwrap_or(bytes.len());
        let mut content = Vec::new();
        kept.for_each(|lines| content.extend_from_slice(&bytes[start_of(lines.start)..start_of(lines.end)]));
        Some(Self { heading: bytes[..start_of(rows[0].0.start)].into(), rows: content, is_array: false, utf16 })
    }

    fn has_layout_of(&self, other: &Self) -> bool {
        let [own, others] =
            [self, other].map(|table| table.heading.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&table.heading));
        own.trim_ascii() == others.trim_ascii() && self.utf16 == other.utf16
    }

    fn append(&self, content: &mut Vec<u8>, rows: &[u8]) {
        match content.last() {
            Some(_) if rows.is_empty() => {}
            Some(_) if self.is_array => content.extend(b",\n"),
            Some(last) if !b"\r\n".contains(last) => content.push(b'\n'),
            _ => {}
        }
        content.extend_from_slice(rows);
    }

    fn finish(&self, content: &[u8]) -> Vec<u8> {
        let ending = if self.is_array { "\n]\n" } else { "" };
        let whole = [&self.heading[..], content, ending.as_bytes()].concat();
        let Some(encoding) = self.utf16 else { return whole };
        let to_bytes = if encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
        String::from_utf8_lossy(&whole).encode_utf16().flat_map(to_bytes).collect()
    }
}
