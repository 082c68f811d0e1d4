//! Bytes to text.

mod detect;
#[cfg(feature = "formats")]
mod formats;
mod isolate;
mod plain;
pub(crate) mod sheet;

use std::path::PathBuf;

use encoding_rs::Encoding;
use serde::{Deserialize, Serialize};

pub use isolate::serve_helper;
use plain::Charset;
use sheet::Sheet;

use crate::util::ranges::Span;
use crate::{Error, Settings, Unreadable};

/// A file's text, and what else reading it showed. Archives store it as JSON, so a new field needs a default.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Extracted {
    pub text: String,
    /// The byte at which each page starts, if the format has pages.
    pub pages: Vec<u32>,
    /// Each byte before which hidden text was left out.
    pub hidden: Vec<u32>,
    /// What could not be read, if some of the file could not.
    pub missing: Option<String>,
    /// A notebook's language, and the bytes of its code cells.
    pub cells: Option<(String, Vec<Span>)>,
    /// The bytes that the format marks as block quotations, in order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub block_quotes: Vec<Span>,
    /// A spreadsheet's cells, on their way from its reader. They are never stored.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sheets: Vec<Sheet>,
    /// For Markdown and LaTeX in a repository, the text with its comments, on the same lines.
    #[serde(skip)]
    pub source: Option<String>,
}

impl Extracted {
    /// Whether every position lies in the text, as it may not if this was read from a damaged archive.
    pub fn is_consistent(&self) -> bool {
        let cells = self.cells.iter().flat_map(|(_, cells)| cells);
        self.pages.iter().chain(&self.hidden).all(|&at| self.text.is_char_boundary(at as usize))
            && cells
                .clone()
                .chain(&self.block_quotes)
                .all(|cell| self.text.get(crate::util::ranges::index(cell)).is_some())
            && cells.flat_map(|cell| [cell.start, cell.end]).is_sorted()
    }
}

impl From<String> for Extracted {
    fn from(text: String) -> Self {
        Self { text, ..Self::default() }
    }
}

/// What a file holds, for a caller who can use tables.
pub(crate) enum Content {
    Text(Extracted),
    Tables(Vec<Sheet>),
}

/// Turns the bytes of a file into the text that is compared.
pub(crate) struct Extractor {
    pub encoding: Option<&'static Encoding>,
    /// Whether findings must point at lines of the file itself, which extracting HTML would lose.
    pub keeps_source: bool,
    helper: Option<PathBuf>,
}

impl Extractor {
    pub fn new(settings: &Settings) -> Result<Self, Error> {
        let encoding = settings.encoding.as_deref().map(plain::encoding_named).transpose()?;
        Ok(Self { encoding, keeps_source: false, helper: settings.helper.clone() })
    }

    /// For a file that can be decoded piece by piece: its encoding and the length of its byte-order mark.
    pub fn streamable(&self, name: &str, start: &[u8]) -> Result<Option<(&'static Encoding, usize)>, Unreadable> {
        if detect::container(start).is_some() {
            return Ok(None);
        }
        Ok(match plain::detect(start, self.encoding)? {
            (Charset::Standard(encoding), mark) if encoding != encoding_rs::ISO_2022_JP => {
                let text = encoding.decode_without_bom_handling(&start[mark..]).0;
                detect::markup(name, &text).is_none().then_some((encoding, mark))
            }
            _ => None,
        })
    }

    /// Why a file that starts like this is not worth reading on, such as a video.
    pub fn refuse_early(&self, name: &str, start: &[u8]) -> Result<(), Unreadable> {
        match detect::container(start) {
            Some(_) => Ok(()),
            None => plain::detect(start, self.encoding).map(drop).map_err(|cause| detect::explain(name, cause)),
        }
    }

    pub fn extract(&self, name: &str, bytes: Vec<u8>) -> Result<Extracted, Unreadable> {
        Ok(Extracted { sheets: Vec::new(), ..self.read(name, bytes)? })
    }

    pub fn extract_tables(&self, name: &str, bytes: Vec<u8>) -> Result<Content, Unreadable> {
        if detect::container(&bytes).is_none()
            && let Ok(text) = plain::decode(bytes.clone(), self.encoding)
            && let Some(sheet) = sheet::from_text(name, &text)
        {
            return Ok(Content::Tables(vec![sheet?]));
        }
        let extracted = self.read(name, bytes)?;
        Ok(if extracted.sheets.is_empty() { Content::Text(extracted) } else { Content::Tables(extracted.sheets) })
    }

    /// A quiz's editor may have saved an answer as HTML.
    pub fn extract_cell(&self, text: &str) -> Result<Extracted, Unreadable> {
        match text.starts_with("<p") || text.starts_with("<div") {
            true => self.extract("cell.html", format!("\u{FEFF}{text}").into_bytes()),
            false if text.is_empty() => Err(Unreadable::Empty),
            false => Ok(text.to_owned().into()),
        }
    }

    fn read(&self, name: &str, bytes: Vec<u8>) -> Result<Extracted, Unreadable> {
        let extracted = match (detect::container(&bytes), &self.helper) {
            (Some(_), Some(helper)) => isolate::in_process(helper, &bytes)?,
            (Some(format), None) => isolate::guarded(|| read_container(format, bytes))?,
            (None, _) => {
                let legacy = self.encoding.or_else(|| detect::declared_encoding(&bytes));
                let text = plain::decode(bytes, legacy).map_err(|cause| detect::explain(name, cause))?;
                match detect::markup(name, &text)
                    .filter(|markup| !self.keeps_source || !matches!(markup, detect::Markup::Html))
                {
                    #[cfg(feature = "formats")]
                    Some(markup) => {
                        let extracted = isolate::guarded(|| formats::read_markup(markup, &text))?;
                        Extracted { source: self.keeps_source.then_some(text), ..extracted }
                    }
                    _ => text.into(),
                }
            }
        };
        match (extracted.text.trim().is_empty(), extracted.hidden.is_empty()) {
            (true, true) => Err(Unreadable::Empty),
            (true, false) => Err(Unreadable::AllHidden),
            (false, _) => Ok(extracted),
        }
    }
}

#[cfg(feature = "formats")]
use formats::read_container;

#[cfg(not(feature = "formats"))]
fn read_container(_: detect::Format, _: Vec<u8>) -> Result<Extracted, Unreadable> {
    Err(Unreadable::Unsupported("this build of shingler lacks the `formats` feature".into()))
}
