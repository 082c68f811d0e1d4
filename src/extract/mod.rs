//! Bytes to text.

mod plain;

use encoding_rs::Encoding;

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

    pub fn extract(&self, bytes: Vec<u8>) -> Result<String, Unreadable> {
        let text = plain::decode(bytes, self.encoding)?;
        if text.trim().is_empty() { Err(Unreadable::Empty) } else { Ok(text) }
    }
}
