//! Zips, 7z files, tarballs and mailboxes, read in memory and never unpacked to disk.

use std::io::{BufReader, Cursor, Read, Seek};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::Encoding;
use rustc_hash::FxHashMap;
use zip::ZipArchive;
use zip::result::ZipError;

use super::compression::{self, Compression, DECODER_KIB};
use super::{MAX_DIGESTED_BYTES, check_size, mailbox, package, read_limited, shadowed_entries, stem};
use crate::Unreadable;

/// How many bytes at the start of a file are read to detect its format.
pub(crate) const START_BYTES: usize = 8 << 10;
const SEVEN_ZIP: &[u8] = b"7z\xBC\xAF\x27\x1C";
const MAX_DEPTH: usize = 5;
const MAX_ENTRIES: usize = 200_000;
/// How many times its own size a bundle may expand to. Text compresses about fourfold, and a zip bomb up to a
/// thousandfold at each level.
const MAX_RATIO: u64 = 25;
/// How far a bundle may expand beyond what [`MAX_RATIO`] allows.
const EXTRA_BYTES: u64 = 256 << 20;
const MAX_EXPANDED_BYTES: u64 = 4 << 30;

/// Receives the entries of a bundle. Each name is the entry's path inside the outermost bundle.
pub(crate) trait Receiver {
    fn wants(&mut self, name: &str) -> bool;
    /// Looks at an entry's first bytes before the rest is expanded.
    fn check(&self, name: &str, start: &[u8]) -> Result<(), Unreadable>;
    /// Offers the content of an entry that [`Self::check`] refused, before [`Self::take`] is given the refusal.
    fn inspect_refused(&mut self, _name: &str, _content: &mut dyn Read) {}
    fn take(&mut self, name: String, bytes: Result<Vec<u8>, Unreadable>);
}

/// Whether a file that starts like this may be a bundle. A zip or a mailbox may yet turn out to be one document.
pub(crate) fn may_be_bundle(start: &[u8]) -> bool {
    matches!(start, [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..])
        || start.starts_with(SEVEN_ZIP)
        || Compression::of(start).is_some()
        || is_tar(start)
        || is_mailbox(start)
}

fn is_mailbox(start: &[u8]) -> bool {
    cfg!(feature = "formats") && mailbox::after_separator(start).is_some()
}

fn is_tar(start: &[u8]) -> bool {
    matches!(start.get(257..263), Some(b"ustar\0" | b"ustar ")) && start[..257].contains(&0)
}

pub(crate) fn has_bundle_name(name: &str) -> bool {
    matches!(
        super::extension(name).as_str(),
        "zip" | "tar" | "gz" | "tgz" | "7z" | "xz" | "txz" | "bz2" | "tbz" | "tbz2" | "mbox"
    )
}

/// Unpacks a bundle and the bundles inside it, under one set of limits for all of them.
pub(crate) struct Unpacker<'a> {
    receiver: &'a mut dyn Receiver,
    encoding: Option<&'static Encoding>,
    /// The most bytes that may be expanded in all.
    limit: u64,
    expanded: u64,
    /// The total by which zip entries have exceeded [`MAX_RATIO`] times their own compressed size.
    excess: u64,
    /// The size of the refused entries that were offered to the receiver. They are limited separately, so that
    /// pictures never crowd out a text.
    inspected: u64,
    entries: usize,
    /// For each path that has been given to an entry, how many entries have asked for it.
    paths: FxHashMap<String, usize>,
}

impl<'a> Unpacker<'a> {
    /// `size` is the size of the outermost bundle. If there is an `encoding`, entry names that are not UTF-8 are
    /// decoded with it instead of a guess.
    pub fn new(receiver: &'a mut dyn Receiver, size: u64, encoding: Option<&'static Encoding>) -> Self {
        Self {
            receiver,
            encoding,
            limit: MAX_EXPANDED_BYTES.min(size.saturating_mul(MAX_RATIO).saturating_add(EXTRA_BYTES)),
            expanded: 0,
            excess: 0,
            inspected: 0,
            entries: 0,
            paths: FxHashMap::default(),
        }
    }

    /// Passes the entries of a bundle to the receiver, with `prefix` before their names. `Ok(false)` means that the
    /// file is a document, such as a DOCX, and not a bundle.
    pub fn unpack(
        &mut self,
        mut reader: impl Read + Seek,
        name: &str,
        prefix: &str,
        depth: usize,
    ) -> Result<bool, Unreadable> {
        let start = read_start(&mut reader)?;
        reader.rewind()?;
        let zip = if start.starts_with(b"PK") { Some(ZipArchive::new(BufReader::new(&mut reader))?) } else { None };
        if zip.as_ref().is_some_and(|zip| package::is_package(name, zip)) {
            return Ok(false);
        }
        if is_mailbox(&start) {
            return self.unpack_mailbox(reader, prefix);
        }
        if depth >= MAX_DEPTH {
            return Err(Unreadable::TooLarge(format!("the limit is {MAX_DEPTH} archives, one inside another")));
        }
        match (zip, Compression::of(&start)) {
            (Some(zip), _) => self.unzip(zip, prefix, depth),
            _ if is_tar(&start) => self.untar(&mut reader, prefix, depth),
            (_, Some(compression)) => self.decompress(&mut compression.decoder(&mut reader), prefix, depth),
            _ => self.unpack_7z(&mut reader, prefix, depth),
        }
        .map(|()| true)
    }

    fn unzip(&mut self, mut zip: ZipArchive<impl Read + Seek>, prefix: &str, depth: usize) -> Result<(), Unreadable> {
        self.unzip_listed(&mut zip, prefix, depth)?;
        if zip.has_duplicate_names() {
            let start = zip.central_directory_start();
            let mut file = zip.into_inner();
            for record in shadowed_entries::records(&mut file, start)? {
                self.unzip_listed(&mut shadowed_entries::open(&mut file, start, &record)?, prefix, depth)?;
            }
        }
        Ok(())
    }

    fn unzip_listed(
        &mut self,
        zip: &mut ZipArchive<impl Read + Seek>,
        prefix: &str,
        depth: usize,
    ) -> Result<(), Unreadable> {
        self.count_entries(zip.len())?;
        let mut raw_names = Vec::new();
        for index in 0..zip.len() {
            raw_names.push(zip.by_index_raw(index).map(|entry| (entry.name_raw().to_vec(), entry.is_file())).ok());
        }
        let legacy = self.encoding.or_else(|| guess_name_encoding(raw_names.iter().flatten().map(|(raw, _)| &raw[..])));
        for (index, raw) in raw_names.into_iter().enumerate() {
            let name = match (raw, legacy) {
                (Some((_, false)), _) => continue,
                (Some((raw, _)), Some(encoding)) if str::from_utf8(&raw).is_err() => {
                    encoding.decode_without_bom_handling(&raw).0.into_owned()
                }
                (Some((raw, _)), _) if str::from_utf8(&raw).is_ok() => String::from_utf8_lossy(&raw).into_owned(),
                _ => zip.name_for_index(index).and_then(Result::ok).map_or(format!("entry {index}"), Into::into),
            };
            let name = self.unused_path(prefix, &name);
            match zip.by_index(index) {
                Ok(mut entry) => {
                    let excess = entry.size().saturating_sub(entry.compressed_size().saturating_mul(MAX_RATIO));
                    self.entry(name, Some(entry.size()), excess, &mut entry, depth)
                }
                Err(error) if self.receiver.wants(&name) => self.receiver.take(name, Err(error.into())),
                Err(_) => {}
            }
        }
        Ok(())
    }

    /// Passes on each message as `message N.eml`. `Ok(false)` means that there is only one.
    fn unpack_mailbox(&mut self, reader: impl Read, prefix: &str) -> Result<bool, Unreadable> {
        let mut messages = mailbox::Messages::new(BufReader::new(reader));
        let first_two = messages.by_ref().take(2).collect::<Result<Vec<_>, _>>()?;
        if first_two.len() < 2 {
            return Ok(false);
        }
        for (number, message) in (1..).zip(first_two.into_iter().map(Ok).chain(messages)) {
            self.count_entries(1)?;
            let (path, message) = (self.unused_path(prefix, &format!("message {number}.eml")), message?);
            if self.receiver.wants(&path) {
                self.receiver.take(path, Ok(message));
            }
        }
        Ok(true)
    }

    fn decompress(&mut self, mut decoder: &mut dyn Read, prefix: &str, depth: usize) -> Result<(), Unreadable> {
        let start = read_start(&mut decoder).map_err(Unreadable::into_damage)?;
        let mut whole = (&start[..]).chain(decoder);
        if is_tar(&start) {
            return self.untar(&mut whole, prefix, depth);
        }
        // It is a single compressed file, which keeps the name of the bundle.
        self.entry(prefix.into(), None, 0, &mut whole, depth);
        Ok(())
    }

    fn untar(&mut self, reader: &mut dyn Read, prefix: &str, depth: usize) -> Result<(), Unreadable> {
        let damaged = |error: std::io::Error| Unreadable::from(error).into_damage();
        let mut tar = tar::Archive::new(reader.take(self.limit));
        for entry in tar.entries().map_err(damaged)? {
            let mut entry = entry.map_err(damaged)?;
            self.count_entries(1)?;
            // Even an entry that is passed over has to be expanded, to reach the next.
            let before = self.expanded;
            self.check_fits(entry.size())?;
            if entry.header().entry_type().is_file() {
                let raw = entry.path_bytes().into_owned();
                let encoding = self
                    .encoding
                    .or_else(|| guess_name_encoding([&raw[..]].into_iter()))
                    .unwrap_or(encoding_rs::WINDOWS_1252);
                let name = String::from_utf8(raw)
                    .unwrap_or_else(|raw| encoding.decode_without_bom_handling(raw.as_bytes()).0.into_owned());
                let path = self.unused_path(prefix, &name);
                self.entry(path, Some(entry.size()), 0, &mut entry, depth);
            }
            self.expanded = self.expanded.max(before + entry.size());
        }
        Ok(())
    }

    /// As in a tarball, even an entry that is passed over has to be expanded, to reach the next.
    fn unpack_7z(&mut self, reader: impl Read + Seek, prefix: &str, depth: usize) -> Result<(), Unreadable> {
        let archive = sevenz_rust2::ArchiveReader::new_with_memory_limit(
            reader,
            sevenz_rust2::Password::empty(),
            DECODER_KIB as usize,
        );
        let mut archive = archive.map_err(compression::cause_in_7z)?;
        archive.set_thread_count(1);
        self.count_entries(archive.archive().files.len())?;
        let mut refusal = None;
        let visit = |entry: &sevenz_rust2::ArchiveEntry, content: &mut dyn Read| {
            let before = self.expanded;
            if let Err(cause) = self.check_fits(entry.size) {
                refusal = Some(cause);
                return Err(sevenz_rust2::Error::FileNotFound);
            }
            if !entry.is_directory {
                let path = self.unused_path(prefix, &entry.name);
                self.entry(path, Some(entry.size), 0, content, depth);
            }
            self.expanded = self.expanded.max(before + entry.size);
            Ok(true)
        };
        let result = archive.for_each_entries(visit);
        result.map_err(|error| refusal.unwrap_or_else(|| compression::cause_in_7z(error)))
    }

    /// The path for an entry. A second `essay.txt` in one folder becomes `essay (2).txt`.
    fn unused_path(&mut self, prefix: &str, name: &str) -> String {
        let mut path = join(prefix, name);
        loop {
            let uses = self.paths.entry(path.clone()).or_default();
            *uses += 1;
            if *uses == 1 {
                return path;
            }
            let end_of_stem = path.len() - super::file_name(&path).len() + stem(&path).len();
            path.insert_str(end_of_stem, &format!(" ({uses})"));
        }
    }

    fn entry(&mut self, name: String, size: Option<u64>, excess: u64, reader: &mut dyn Read, depth: usize) {
        if !self.receiver.wants(&name) {
            return;
        }
        let result = self.expand(&name, size, excess, reader).and_then(|bytes| {
            let is_bundle = may_be_bundle(&bytes) && self.unpack(Cursor::new(&bytes[..]), &name, &name, depth + 1)?;
            Ok((!is_bundle).then_some(bytes))
        });
        if let Some(result) = result.transpose() {
            self.receiver.take(name, result);
        }
    }

    fn expand(
        &mut self,
        name: &str,
        size: Option<u64>,
        excess: u64,
        reader: &mut dyn Read,
    ) -> Result<Vec<u8>, Unreadable> {
        // An entry may lie about its size, so reading stops just past the size that it states. An entry that states no
        // size may use half of the remaining limit, which leaves some for later entries.
        let allowed = size.unwrap_or(self.limit.saturating_sub(self.expanded) / 2);
        let mut reader = reader.take(allowed.saturating_add(1));
        let start = read_start(&mut reader).map_err(Unreadable::into_damage)?;
        check_size(size.unwrap_or(0))?;
        if start.len() == START_BYTES
            && !may_be_bundle(&start)
            && let Err(refusal) = self.receiver.check(name, &start)
        {
            if let Some(size) = size.filter(|&size| size <= MAX_DIGESTED_BYTES && self.inspected + size <= self.limit) {
                self.inspected += size;
                self.receiver.inspect_refused(name, &mut (&start[..]).chain(reader));
            }
            return Err(refusal);
        }
        // Highly compressed entries may use only half of the extra allowance, so that ordinary entries beside a zip
        // bomb are still read.
        if self.excess + excess > EXTRA_BYTES / 2 {
            return Err(Unreadable::TooLarge(format!(
                "it expands to over {MAX_RATIO} times its packed size, as in a zip bomb"
            )));
        }
        self.check_fits(size.unwrap_or(0))?;
        self.excess += excess;
        let bytes = read_limited((&start[..]).chain(reader), size.unwrap_or(0));
        self.expanded += bytes.as_ref().map_or(allowed, |bytes| bytes.len() as u64);
        match bytes.map_err(Unreadable::into_damage)? {
            bytes if size.is_none() && bytes.len() as u64 > allowed => Err(self.too_large()),
            bytes if size.is_some_and(|size| size != bytes.len() as u64) => {
                Err(Unreadable::Damaged("it is not of the size that its archive states".into()))
            }
            bytes => Ok(bytes),
        }
    }

    fn check_fits(&self, size: u64) -> Result<(), Unreadable> {
        if self.expanded.saturating_add(size) > self.limit { Err(self.too_large()) } else { Ok(()) }
    }

    fn too_large(&self) -> Unreadable {
        Unreadable::TooLarge(format!("the limit is {} MiB for this archive when expanded", self.limit >> 20))
    }

    fn count_entries(&mut self, entries: usize) -> Result<(), Unreadable> {
        if self.entries + entries > MAX_ENTRIES {
            return Err(Unreadable::TooLarge(format!("the limit is {MAX_ENTRIES} entries in an archive")));
        }
        self.entries += entries;
        Ok(())
    }
}

pub(crate) fn read_start(reader: &mut impl Read) -> Result<Vec<u8>, Unreadable> {
    let mut start = Vec::with_capacity(START_BYTES);
    reader.take(START_BYTES as u64).read_to_end(&mut start)?;
    Ok(start)
}

/// An entry's path below a prefix. Nothing is written to disk, so `..` is only dropped for clarity.
fn join(prefix: &str, name: &str) -> String {
    let parts = [prefix].into_iter().chain(name.split(['/', '\\'])).filter(|part| !matches!(*part, "" | "." | ".."));
    parts.collect::<Vec<_>>().join("/")
}

/// Guesses the encoding of the names that are not UTF-8. `None` means the zip format's default, the Western DOS code
/// page, which is recognised because its accented letters come from one range and seldom in a row.
fn guess_name_encoding<'n>(names: impl Iterator<Item = &'n [u8]>) -> Option<&'static Encoding> {
    let all = names.filter(|name| str::from_utf8(name).is_err()).collect::<Vec<_>>().join(&b' ');
    let is_dos = |run: &[u8]| run.len() <= 2 && run.iter().all(|byte| matches!(byte, 0x80..=0xA5 | 0xE1));
    if all.split(u8::is_ascii).all(is_dos) && all.iter().filter(|byte| !byte.is_ascii()).count() * 4 <= all.len() {
        return None;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&all, true);
    Some(detector.guess(None, Utf8Detection::Deny))
}

impl From<ZipError> for Unreadable {
    fn from(error: ZipError) -> Self {
        match error {
            ZipError::InvalidPassword | ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => Self::Password,
            ZipError::UnsupportedArchive(_) | ZipError::CompressionMethodNotSupported(_) => {
                Self::unsupported(&error.to_string(), "an ordinary zip")
            }
            ZipError::InvalidArchive(_) => Self::Damaged("its table of contents is missing or broken".into()),
            _ => Self::Damaged(error.to_string()),
        }
    }
}
