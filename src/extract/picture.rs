//! Pictures, which may show text.

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A picture in a document.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Picture {
    /// Its position, as a byte offset into the document's text.
    pub at: u32,
    /// The page that it is on, from 1, or 0 if there are no pages.
    pub page: usize,
    /// Its area, as the number of the document's characters that would fill it.
    pub characters: f32,
    /// The image file. It is empty unless it is wanted for OCR and could be read.
    #[serde(serialize_with = "encode", deserialize_with = "decode")]
    pub file: Vec<u8>,
}

/// Whether the pictures take up more space than the text does, and enough to hold a paragraph or two.
pub(super) fn outweigh_text(pictures: &[Picture], text: &str) -> bool {
    const MIN_CHARACTERS: f32 = 400.0;
    let picture_characters: f32 = pictures.iter().map(|picture| picture.characters).sum();
    picture_characters >= MIN_CHARACTERS && picture_characters > text.chars().count() as f32
}

/// Whether the bytes are in an image format that Tesseract reads. Nothing else may be passed to Tesseract, because it
/// treats any other input as a list of files to open.
pub(super) fn is_readable(bytes: &[u8]) -> bool {
    const MIN_BYTES: usize = 32;
    let signatures: [&[u8]; 6] = [b"\xFF\xD8\xFF", b"\x89PNG\r\n\x1A\n", b"II*\0", b"MM\0*", b"GIF87a", b"GIF89a"];
    bytes.len() >= MIN_BYTES
        && (signatures.iter().any(|signature| bytes.starts_with(signature))
            || bytes.starts_with(b"RIFF") && &bytes[8..12] == b"WEBP"
            || bytes.starts_with(b"BM") && bytes[6..10] == [0; 4])
}

/// Whether the bytes are HEIC, which iPhones write, or a related format such as AVIF.
pub(super) fn is_heif(bytes: &[u8]) -> bool {
    matches!(bytes.get(4..12), Some(b"ftypheic" | b"ftypheix" | b"ftypmif1" | b"ftypavif"))
}

fn encode<S: Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&BASE64_STANDARD.encode(bytes))
}

fn decode<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<u8>, D::Error> {
    BASE64_STANDARD.decode(String::deserialize(deserializer)?).map_err(serde::de::Error::custom)
}
