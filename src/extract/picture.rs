//! Pictures, which may show text.

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A picture in a document.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Picture {
    /// The byte of the text that it stands before.
    pub at: u32,
    /// The page that it is on, from 1, or 0 if there are no pages.
    pub page: usize,
    /// How many of the document's characters would fill the room that it takes.
    pub characters: f32,
    /// Its file, if that is wanted and could be had.
    #[serde(serialize_with = "encode", deserialize_with = "decode")]
    pub file: Vec<u8>,
}

/// Whether pictures take more room than text does, and enough for a paragraph or two.
pub(super) fn outweigh(pictures: &[Picture], text: &str) -> bool {
    const LEAST_CHARACTERS: f32 = 400.0;
    let room: f32 = pictures.iter().map(|picture| picture.characters).sum();
    room >= LEAST_CHARACTERS && room > text.chars().count() as f32
}

/// Whether bytes are a picture that Tesseract reads. It takes anything else for a list of files to open, so
/// nothing else may be given to it.
pub(super) fn is_readable(bytes: &[u8]) -> bool {
    const SHORTEST_BYTES: usize = 32;
    let starts: [&[u8]; 6] = [b"\xFF\xD8\xFF", b"\x89PNG\r\n\x1A\n", b"II*\0", b"MM\0*", b"GIF87a", b"GIF89a"];
    bytes.len() >= SHORTEST_BYTES
        && (starts.iter().any(|start| bytes.starts_with(start))
            || bytes.starts_with(b"RIFF") && &bytes[8..12] == b"WEBP"
            || bytes.starts_with(b"BM") && bytes[6..10] == [0; 4])
}

/// An iPhone's own format, and its kin.
pub(super) fn is_heif(bytes: &[u8]) -> bool {
    matches!(bytes.get(4..12), Some(b"ftypheic" | b"ftypheix" | b"ftypmif1" | b"ftypavif"))
}

fn encode<S: Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&BASE64_STANDARD.encode(bytes))
}

fn decode<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<u8>, D::Error> {
    BASE64_STANDARD.decode(String::deserialize(deserializer)?).map_err(serde::de::Error::custom)
}
