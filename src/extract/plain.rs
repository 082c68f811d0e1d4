//! Decodes plain text in any encoding. The most reliable checks come first, and a statistical guess comes last.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, ISO_2022_JP, UTF_8, UTF_16BE, UTF_16LE};

use crate::{Error, Unreadable};

/// How much of a file the checks for UTF-16 and for binary data look at.
const SAMPLE_BYTES: usize = 8 << 10;
/// How many bytes are used to guess a legacy encoding, counted from the first one that is not ASCII.
const GUESS_BYTES: usize = 256 << 10;

pub(super) fn encoding_named(name: &str) -> Result<&'static Encoding, Error> {
    // The standard's labels lack common spellings such as "latin-1", "utf-16-le" and "mac_roman".
    [
        name.to_owned(),
        name.replace('_', "-"),
        name.replace(['-', '_'], ""),
        name.replace("-le", "le").replace("-be", "be"),
    ]
    .iter()
    .find_map(|label| Encoding::for_label_no_replacement(label.replace("macroman", "macintosh").as_bytes()))
    .ok_or_else(|| {
        Error::setting("encoding", format!("{name:?} is unknown; try one like windows-1252, koi8-r or shift_jis"))
    })
}

#[derive(Clone, Copy)]
pub(crate) enum Charset {
    Standard(&'static Encoding),
    /// UTF-32, which `encoding_rs` lacks, with the function that reads a code unit in the right byte order.
    Utf32(fn([u8; 4]) -> u32),
}

/// The charset of a file that starts with these bytes, and the length of its byte-order mark.
/// `legacy` replaces the guess for text that is not Unicode.
pub(super) fn detect(bytes: &[u8], legacy: Option<&'static Encoding>) -> Result<(Charset, usize), Unreadable> {
    let is_utf16 = |encoding: &&Encoding| [UTF_16LE, UTF_16BE].contains(encoding);
    let encoding = if bytes.starts_with(b"\xFF\xFE\0\0") {
        return Ok((Charset::Utf32(u32::from_le_bytes), 4));
    } else if bytes.starts_with(b"\0\0\xFE\xFF") {
        return Ok((Charset::Utf32(u32::from_be_bytes), 4));
    } else if let Some((encoding, bom_length)) = Encoding::for_bom(bytes) {
        return Ok((Charset::Standard(encoding), bom_length));
    } else if let Some(encoding) = utf16_without_bom(bytes).or(legacy.filter(is_utf16)) {
        encoding
    } else if is_binary(bytes) {
        return Err(Unreadable::Binary);
    } else if is_iso_2022_jp(bytes) {
        ISO_2022_JP
    } else if is_utf8_start(bytes) && !matches!(bytes, [.., 0..0x80, 0x80..=0xFF]) {
        UTF_8
    } else {
        legacy.unwrap_or_else(|| if is_mostly_utf8(bytes) { UTF_8 } else { guess(bytes) })
    };
    Ok((Charset::Standard(encoding), 0))
}

/// Decodes a file, and drops its byte-order mark.
pub(super) fn decode(bytes: Vec<u8>, legacy: Option<&'static Encoding>) -> Result<String, Unreadable> {
    let text = match detect(&bytes, legacy)? {
        (Charset::Standard(encoding), 0) if encoding == UTF_8 => {
            return Ok(String::from_utf8(bytes).unwrap_or_else(|error| decode_as(UTF_8, error.as_bytes())));
        }
        (Charset::Standard(encoding), bom_length) => decode_as(encoding, &bytes[bom_length..]),
        (Charset::Utf32(unit), bom_length) => decode_utf32(&bytes[bom_length..], unit),
    };
    if is_binary(text.as_bytes()) { Err(Unreadable::Binary) } else { Ok(text) }
}

fn decode_as(encoding: &'static Encoding, bytes: &[u8]) -> String {
    encoding.decode_without_bom_handling(bytes).0.into_owned()
}

fn decode_utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let units = bytes.as_chunks().0.iter();
    units.map(|&bytes| char::from_u32(unit(bytes)).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// ISO-2022-JP is all ASCII, so it passes for UTF-8, but it declares itself with an escape sequence.
fn is_iso_2022_jp(bytes: &[u8]) -> bool {
    memchr::memchr_iter(0x1B, bytes).any(|at| matches!(bytes[at + 1..], [b'$', b'B' | b'@', ..])) && bytes.is_ascii()
}

/// Detects UTF-16 that has no byte-order mark. Such text has spaces, line ends or CJK punctuation. The code unit of
/// each contains a byte of 0, 1 or 2, which text in an 8-bit encoding lacks, and the position of that byte shows the
/// byte order.
fn utf16_without_bom(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    memchr::memchr3(0, 1, 2, sample)?;
    let units = sample.as_chunks().0;
    let evidence = |unit: fn([u8; 2]) -> u16| {
        let (mut typical, mut impossible) = (0, 0);
        for &bytes in units {
            match unit(bytes) {
                9..=13 | 0x20..=0x7E | 0x3001 | 0x3002 => typical += 1,
                0..=0x1F | 0x7F..=0x9F | 0xE000..=0xF8FF | 0xFFFE.. => impossible += 1,
                _ => {}
            }
        }
        // Each stray NUL in 8-bit text would look like one typical code unit, so one or two are not enough unless the
        // text is very short.
        let enough = typical * 100 >= units.len() && (typical > 2 || typical * 4 >= units.len());
        let is_8_bit = || control_bytes(sample) * 20 < sample.len() && is_mostly_utf8(sample);
        if enough && impossible * 50 <= units.len() && !is_8_bit() { typical } else { 0 }
    };
    match (evidence(u16::from_le_bytes), evidence(u16::from_be_bytes)) {
        (0, 0) => None,
        (little, big) => Some(if little >= big { UTF_16LE } else { UTF_16BE }),
    }
}

fn control_bytes(sample: &[u8]) -> usize {
    // This counts the bytes 0 to 7, 14 to 25 and 28 to 31. Summing into a `u8`, without branches, lets the compiler use
    // vector instructions.
    let is_control = |&byte: &u8| u8::from((byte < 8) | (byte.wrapping_sub(14) < 12) | (byte.wrapping_sub(28) < 4));
    sample.chunks(128).map(|chunk| usize::from(chunk.iter().map(is_control).sum::<u8>())).sum()
}

/// About one byte in ten of compressed data is a control byte, whereas text has at most a stray one, or NUL padding at
/// its end. Binary data is hardly ever valid UTF-8, so valid UTF-8 is allowed more control bytes.
fn is_binary(bytes: &[u8]) -> bool {
    let length = bytes.iter().rposition(|&byte| byte != 0).map_or(bytes.len(), |last| last + 1);
    let sample = &bytes[..length.min(SAMPLE_BYTES)];
    let controls = control_bytes(sample);
    if controls <= 1 || controls * 40 <= sample.len() {
        return false;
    }
    !is_utf8_start(sample) || controls * 3 > sample.len() || memchr::memchr_iter(0, sample).count() * 40 > sample.len()
}

/// Whether decoded text is really binary data that a tool has converted to valid UTF-8.
pub(super) fn is_converted_binary(text: &str) -> bool {
    let bytes = text.as_bytes();
    let is_noise_at = |start: usize| is_noise(&bytes[start..bytes.len().min(start + SAMPLE_BYTES)]);
    // A picture may start with kilobytes of metadata as text, so two later samples are tried as well.
    is_noise_at(0) || bytes.len() > SAMPLE_BYTES && is_noise_at(bytes.len() / 2) && is_noise_at(bytes.len() / 4 * 3)
}

/// Whether a sample has many control bytes, of many different values. That is true of compressed data even after a tool
/// has converted it to valid UTF-8, whereas text that uses control bytes as separators needs only a few values.
fn is_noise(sample: &[u8]) -> bool {
    const MIN_CONTROL_VALUES: u32 = 16;
    let values = || sample.iter().filter(|&&byte| byte < 32).fold(0u32, |seen, byte| seen | 1 << byte);
    control_bytes(sample) * 40 > sample.len() && values().count_ones() >= MIN_CONTROL_VALUES
}

/// Whether bytes are UTF-8, perhaps cut off inside a character.
fn is_utf8_start(bytes: &[u8]) -> bool {
    str::from_utf8(bytes).err().is_none_or(|error| error.error_len().is_none())
}

/// Whether valid multi-byte sequences are at least as common as invalid ones. Text in a legacy encoding forms a valid
/// sequence by chance far less often than an invalid one.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().bytes().filter(|&byte| byte >= 0xC0).count();
        invalid += usize::from(!chunk.invalid().is_empty());
    }
    valid >= invalid
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    let end = bytes.len().min(Encoding::ascii_valid_up_to(bytes) + GUESS_BYTES);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[..end], end == bytes.len());
    detector.guess(None, Utf8Detection::Deny)
}
