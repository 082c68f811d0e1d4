//! Reads a document's properties, revision ids and pictures.
//!
//! This is separate from reading its text, so that neither fails with the other. Whatever is damaged is left out.

mod compound;
mod package;
pub(super) mod xml_properties;

use mail_parser::DateTime;

use super::pdf;
use crate::extract::detect::{self, ContainerFormat, Markup};
use crate::extract::{Metadata, Properties};
use crate::input::bundle::START_BYTES;

/// Longer values are cut.
const MAX_VALUE_CHARACTERS: usize = 200;
/// Smaller pictures are bullets, icons and rules.
const MIN_PICTURE_BYTES: u64 = 2000;
/// An earlier time is the zero of some clock, such as 1601 or 1970, which stands for "unknown".
const FIRST_YEAR: u16 = 1981;

pub(in crate::extract) fn read(format: Option<ContainerFormat>, bytes: &[u8]) -> Metadata {
    let metadata = match format {
        Some(ContainerFormat::Pdf) => pdf::metadata::read(bytes),
        Some(ContainerFormat::Package) => package::read(bytes),
        Some(ContainerFormat::Compound) => compound::read(bytes),
        Some(ContainerFormat::Rtf | ContainerFormat::Mail) => None,
        None => read_flat(bytes),
    };
    metadata.map(normalize).unwrap_or_default()
}

/// Reads a document that is a single XML file.
fn read_flat(bytes: &[u8]) -> Option<Metadata> {
    let decode = |bytes| encoding_rs::UTF_8.decode(bytes).0;
    // Most files are not XML, and this spares decoding them. The first bytes may be a byte-order mark.
    if !bytes.iter().take(4).any(|&byte| byte == b'<') {
        return None;
    }
    let names = match detect::markup("", &decode(&bytes[..bytes.len().min(START_BYTES)]))? {
        Markup::FlatOdt => &xml_properties::OPEN_DOCUMENT,
        Markup::WordXml => &xml_properties::OFFICE,
        _ => return None,
    };
    let xml = decode(bytes);
    let (properties, revision_ids) = (xml_properties::read(&xml, names), package::revision_ids(&xml));
    Some(Metadata { properties, revision_ids, pictures: Vec::new() })
}

fn normalize(Metadata { properties, mut revision_ids, mut pictures }: Metadata) -> Metadata {
    let [author, last_saved_by, application] =
        [properties.author, properties.last_saved_by, properties.application].map(|value| one_line(&value?));
    let [created, modified] = [properties.created, properties.modified].map(|time| in_utc(time?.trim()));
    revision_ids.retain(|&id| id != 0);
    revision_ids.sort_unstable();
    revision_ids.dedup();
    pictures.retain(|picture| picture.size >= MIN_PICTURE_BYTES);
    pictures.sort_unstable();
    pictures.dedup();
    Metadata {
        properties: Properties { author, last_saved_by, created, modified, application },
        revision_ids,
        pictures,
    }
}

fn one_line(value: &str) -> Option<String> {
    let words = value.split(|c: char| c.is_whitespace() || c.is_control()).filter(|word| !word.is_empty());
    let line: String =
        words.flat_map(|word| " ".chars().chain(word.chars())).skip(1).take(MAX_VALUE_CHARACTERS).collect();
    (!line.is_empty()).then_some(line)
}

/// Rewrites an ISO 8601 time in UTC and to the second, so that equal times are equal strings. A time without a zone
/// stays as local time, and a date alone stays a date.
fn in_utc(time: &str) -> Option<String> {
    let (date, clock) = time.split_once('T').unwrap_or((time, ""));
    let (clock, zone) = clock.split_at(clock.find(['Z', '+', '-']).unwrap_or(clock.len()));
    let full_clock = match clock.matches(':').count() {
        0 => "00:00:00".into(),
        1 => format!("{clock}:00"),
        _ => clock.to_owned(),
    };
    let parsed = DateTime::parse_rfc3339(&format!("{date}T{full_clock}{}", if zone.is_empty() { "Z" } else { zone }))
        .filter(|parsed| parsed.is_valid() && parsed.year >= FIRST_YEAR)?;
    let utc = DateTime::from_timestamp(parsed.to_timestamp()).to_rfc3339();
    Some(match (clock, zone) {
        ("", _) => utc.split('T').next()?.into(),
        (_, "") => utc.trim_end_matches('Z').into(),
        _ => utc,
    })
}

#[cfg(test)]
mod tests {
    use super::in_utc;

    #[test]
    fn times_are_rewritten_in_one_form() {
        for (written, expected) in [
            ("2024-03-01T09:30:00Z", Some("2024-03-01T09:30:00Z")),
            ("2024-03-01T01:30:05.123+03:00", Some("2024-02-29T22:30:05Z")),
            ("2023-12-31T21:00-05:30", Some("2024-01-01T02:30:00Z")),
            ("2024-03-01T09:30:07.431000000", Some("2024-03-01T09:30:07")),
            ("2024-03-01", Some("2024-03-01")),
            ("1601-01-01T00:00:00Z", None),
            ("1970-01-01T00:00:00Z", None),
            ("2024-13-01T00:00:00Z", None),
            ("Tuesday", None),
            ("", None),
        ] {
            assert_eq!(in_utc(written).as_deref(), expected, "{written}");
        }
    }
}
