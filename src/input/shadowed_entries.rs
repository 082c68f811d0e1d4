//! Reads the entries of a zip that a later entry of the same name hides.
//!
//! The zip crate keeps only the last entry of each name. To reach an earlier one, it is shown the same file with a
//! central directory that lists nothing else. The offsets here are those of PKWARE's APPNOTE, sections 4.3.12 and 4.3.16.

use std::io::{self, Read, Seek, SeekFrom};

use rustc_hash::FxHashMap;
use zip::ZipArchive;
use zip::result::ZipResult;

use super::found::ReadSeek;

const RECORD_SIGNATURE: &[u8] = b"PK\x01\x02";
const END_SIGNATURE: &[u8] = b"PK\x05\x06";
/// The length of a record of the central directory, without its name, extra field and comment.
const FIXED_BYTES: usize = 46;
/// Where a record states the lengths of those three.
const LENGTH_OFFSETS: [usize; 3] = [28, 30, 32];

/// The records, in the central directory that begins at `start`, whose names come again later.
pub(super) fn records(file: &mut dyn ReadSeek, start: u64) -> io::Result<Vec<Vec<u8>>> {
    file.seek(SeekFrom::Start(start))?;
    let (mut last_by_name, mut shadowed) = (FxHashMap::default(), Vec::new());
    loop {
        let mut record = vec![0; FIXED_BYTES];
        if file.read_exact(&mut record).is_err() || !record.starts_with(RECORD_SIGNATURE) {
            return Ok(shadowed);
        }
        let lengths = LENGTH_OFFSETS.map(|at| usize::from(u16::from_le_bytes([record[at], record[at + 1]])));
        record.resize(FIXED_BYTES + lengths.iter().sum::<usize>(), 0);
        file.read_exact(&mut record[FIXED_BYTES..])?;
        let name = record[FIXED_BYTES..][..lengths[0]].to_vec();
        shadowed.extend(last_by_name.insert(name, record));
    }
}

/// Opens the zip as if one of its [`records`] were the whole central directory.
pub(super) fn open<'a>(file: &'a mut dyn ReadSeek, start: u64, record: &[u8]) -> ZipResult<ZipArchive<Spliced<'a>>> {
    let offset =
        u32::try_from(start).map_err(|_| io::Error::other("it has two entries of one name, and is over 4 GiB"))?;
    let (disks, entry_counts, comment_length) = ([0; 4], [1, 0, 1, 0], [0; 2]);
    let length = (record.len() as u32).to_le_bytes();
    let tail = [record, END_SIGNATURE, &disks, &entry_counts, &length, &offset.to_le_bytes(), &comment_length].concat();
    ZipArchive::new(Spliced { file, head_length: start, tail, position: 0 })
}

/// The start of a file, followed by other bytes.
pub(super) struct Spliced<'a> {
    file: &'a mut dyn ReadSeek,
    head_length: u64,
    tail: Vec<u8>,
    position: u64,
}

impl Read for Spliced<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = match self.position.checked_sub(self.head_length) {
            Some(in_tail) => self.tail.get(in_tail as usize..).unwrap_or_default().read(buffer)?,
            None => {
                self.file.seek(SeekFrom::Start(self.position))?;
                (&mut self.file).take(self.head_length - self.position).read(buffer)?
            }
        };
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for Spliced<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::Current(step) => self.position.checked_add_signed(step),
            SeekFrom::End(step) => (self.head_length + self.tail.len() as u64).checked_add_signed(step),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}
