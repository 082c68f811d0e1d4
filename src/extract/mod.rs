//! Bytes to text.

mod plain;

use encoding_rs::Encoding;

use plain::Charset;

use crate::{Error, Settings, Unreadable};

/// Turns the bytes of a file into the text that is compared.
pub(crate) struct Extractor {
    encoding: Option<&'static Encoding>,
}

impl Extractor {
    pub fn new(settings: &Settings) -> Result<Self, Error> {
        let encoding = settings.encoding.as_deref().map(plain::encoding_named).transpose()?;
        Ok(Self { encoding })
    }

    /// For a file that can be decoded piece by piece: its encoding and the length of its byte-order mark.
    pub fn streamable(&self, _name: &str, start: &[u8]) -> Result<Option<(&'static Encoding, usize)>, Unreadable> {
        Ok(match plain::detect(start, self.encoding)? {
            (Charset::Standard(encoding), mark) if encoding != encoding_rs::ISO_2022_JP => Some((encoding, mark)),
            _ => None,
        })
    }

    pub fn extract(&self, _name: &str, bytes: Vec<u8>) -> Result<String, Unreadable> {
        let text = plain::decode(bytes, self.encoding)?;
        if text.trim().is_empty() { Err(Unreadable::Empty) } else { Ok(text) }
    }
}
