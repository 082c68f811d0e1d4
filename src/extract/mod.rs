//! Extracts the text from the bytes of a file, whatever its format and encoding.

mod detect;
mod extracted;
#[cfg(feature = "formats")]
mod formats;
mod isolate;
mod metadata;
mod ocr;
mod php;
mod picture;
mod plain;
pub(crate) mod sheet;
#[cfg(not(target_family = "wasm"))]
mod stored;
pub(crate) mod subprocess;

use std::ffi::OsString;
use std::io::{self, Read, Write};
use std::path::PathBuf;

use encoding_rs::Encoding;

use detect::{ContainerFormat, Markup};
pub(crate) use extracted::Extracted;
pub(crate) use metadata::Metadata;
pub use metadata::Properties;
use ocr::Tesseract;
use picture::Picture;
use plain::Charset;
use sheet::Sheet;
#[cfg(not(target_family = "wasm"))]
pub(crate) use stored::without_stored_markup;

use crate::progress::Observer;
use crate::{Error, Settings, Unreadable};

/// The result of [`Extractor::extract_content`].
pub(crate) enum Content {
    Text(Box<Extracted>),
    Tables(Vec<Sheet>),
}

/// Turns the bytes of a file into the text that is compared.
#[derive(Default)]
pub(crate) struct Extractor {
    pub encoding: Option<&'static Encoding>,
    /// Whether findings must point at lines of the file itself. HTML and mail are then read as plain text, since
    /// extracting them would lose the line numbers.
    pub keeps_source: bool,
    /// Whether a hand-coded web page gives its HTML source as well as its visible text, so that it can be compared as
    /// code. An essay that was saved as HTML gives only its text.
    pub includes_html_source: bool,
    /// Whether the properties and pictures of documents are wanted as well as their text.
    pub wants_metadata: bool,
    /// The executable that parses binary formats in a child process, where a crash or a hang loses only one file.
    helper: Option<PathBuf>,
    helper_arguments: Vec<OsString>,
    tesseract: Option<Tesseract>,
    /// Whether the pictures' data is wanted for OCR, and not just their sizes.
    wants_pictures: bool,
    /// How many documents this file is nested in. It is 1 for a mail's attachment.
    #[cfg_attr(not(feature = "formats"), allow(dead_code))]
    depth: usize,
}

impl Extractor {
    pub fn new(settings: &Settings) -> Result<Self, Error> {
        let encoding = settings.encoding.as_deref().map(plain::encoding_named).transpose()?;
        let tesseract = settings.ocr.as_deref().map(Tesseract::new).transpose()?;
        Ok(Self {
            encoding,
            helper: settings.helper.clone(),
            helper_arguments: settings.helper_arguments.clone(),
            wants_pictures: tesseract.is_some(),
            tesseract,
            ..Self::default()
        })
    }

    /// If a file that starts with these bytes is plain text that can be decoded as a stream, returns its encoding and
    /// the length of its byte-order mark. `None` means that the whole file must be read and [extracted](Self::extract).
    /// XML and the like count as plain text if the file `is_too_large` for that.
    pub fn stream_encoding(
        &self,
        name: &str,
        start: &[u8],
        is_too_large: bool,
    ) -> Result<Option<(&'static Encoding, usize)>, Unreadable> {
        if self.container(start).is_some() {
            return Ok(None);
        }
        Ok(match plain::detect(start, self.encoding)? {
            // ISO-2022-JP is stateful, so byte offsets in the file cannot be recovered from the decoded text.
            (Charset::Standard(encoding), bom_length) if encoding != encoding_rs::ISO_2022_JP => {
                let text = encoding.decode_without_bom_handling(&start[bom_length..]).0;
                // A shortcut to a web document, such as a `.gdoc` file, has nothing to extract, so it counts as text.
                detect::markup(name, &text)
                    .is_none_or(|markup| matches!(markup, Markup::Link) || is_too_large && markup.is_read_in_place())
                    .then_some((encoding, bom_length))
            }
            _ => None,
        })
    }

    /// Fails if the start of a file already shows that the rest is not worth reading, as for a video.
    pub fn refuse_early(&self, name: &str, start: &[u8]) -> Result<(), Unreadable> {
        if self.container(start).is_some() || self.wants_pictures && picture::is_readable(start) {
            return Ok(());
        }
        detect::refuse_by_signature(start)?;
        plain::detect(start, self.encoding).map(drop).map_err(|cause| detect::explain(name, cause))
    }

    pub fn extract(&self, name: &str, bytes: Vec<u8>, observer: &Observer) -> Result<Extracted, Unreadable> {
        let (extracted, _) = self.read_with_metadata(name, bytes);
        self.finish(extracted?, observer)
    }

    /// Returns the file's text or, if tables are wanted and it is a spreadsheet or delimited text such as CSV, its
    /// tables. Also returns its metadata.
    pub fn extract_content(
        &self,
        name: &str,
        bytes: Vec<u8>,
        wants_tables: bool,
        observer: &Observer,
    ) -> (Result<Content, Unreadable>, Metadata) {
        if wants_tables
            && self.container(&bytes).is_none()
            && let Ok(text) = plain::decode(bytes.clone(), self.encoding)
            && let Some(sheet) = sheet::from_text(name, &text)
        {
            return (
                sheet.map(|sheet| Content::Tables(vec![Sheet { file: Some(bytes), ..sheet }])),
                Metadata::default(),
            );
        }
        let (extracted, metadata) = self.read_with_metadata(name, bytes);
        let content = extracted.and_then(|extracted| match wants_tables && !extracted.sheets.is_empty() {
            true => Ok(Content::Tables(extracted.sheets)),
            false => Ok(Content::Text(self.finish(extracted, observer)?.into())),
        });
        (content, metadata)
    }

    /// Extracts the text of a table's cell. A quiz's editor may have saved the answer in it as HTML.
    pub fn extract_cell(&self, text: &str) -> Result<Extracted, Unreadable> {
        match text.starts_with("<p") || text.starts_with("<div") {
            // The byte-order mark makes sure that the text is decoded as UTF-8, whatever encoding the user has set.
            true => self.extract("cell.html", format!("\u{FEFF}{text}").into_bytes(), &Observer::default()),
            false if text.is_empty() => Err(Unreadable::Empty),
            false => Ok(text.to_owned().into()),
        }
    }

    fn container(&self, bytes: &[u8]) -> Option<ContainerFormat> {
        detect::container(bytes).filter(|format| !self.keeps_source || !matches!(format, ContainerFormat::Mail))
    }

    /// Reads a file in the helper process, if there is one and the file's format is binary.
    fn read_with_metadata(&self, name: &str, bytes: Vec<u8>) -> isolate::Reply {
        let format = self.container(&bytes);
        if let (Some(_), Some(helper)) = (format, &self.helper) {
            return isolate::in_helper_process(helper, &self.helper_arguments, &bytes, self.wants_pictures);
        }
        let metadata = match self.wants_metadata {
            true => isolate::catch_panic(|| Ok(read_metadata(format, &bytes))).unwrap_or_default(),
            false => Metadata::default(),
        };
        (self.read(name, bytes), metadata)
    }

    /// Reads a file in this process.
    fn read(&self, name: &str, bytes: Vec<u8>) -> Result<Extracted, Unreadable> {
        match self.container(&bytes) {
            Some(format) => isolate::catch_panic(|| read_container(format, bytes, self)),
            _ if self.wants_pictures && picture::is_readable(&bytes) => {
                Ok(Extracted { pictures: vec![Picture { file: bytes, ..Picture::default() }], ..Extracted::default() })
            }
            _ => self.read_text(name, bytes),
        }
    }

    fn read_text(&self, name: &str, bytes: Vec<u8>) -> Result<Extracted, Unreadable> {
        detect::refuse_by_signature(&bytes)?;
        let fallback_encoding = self.encoding.or_else(|| detect::declared_encoding(&bytes));
        let text = plain::decode(bytes, fallback_encoding).map_err(|cause| detect::explain(name, cause))?;
        // A file that is named as text is taken at its word, since what a tool extracted from a PDF can look like this.
        if crate::input::extension(name) != "txt" && plain::is_converted_binary(&text) {
            return Err(detect::explain(name, Unreadable::Binary));
        }
        match detect::markup(name, &text).filter(|markup| !self.keeps_source || markup.keeps_lines()) {
            #[cfg(feature = "formats")]
            Some(markup) => {
                let extracted = isolate::catch_panic(|| formats::read_markup(markup, &text, self))?;
                Ok(Extracted { source: self.keeps_source.then_some(text), ..extracted })
            }
            _ if crate::input::extension(name) == "php" => {
                Ok(Extracted { embedded: php::scripts(&text), ..text.into() })
            }
            _ => Ok(text.into()),
        }
    }

    /// Runs OCR on the pictures or, without OCR, notes if they make up most of the file. Fails if no visible text
    /// results.
    fn finish(&self, mut extracted: Extracted, observer: &Observer) -> Result<Extracted, Unreadable> {
        let pictures = std::mem::take(&mut extracted.pictures);
        extracted.sheets = Vec::new();
        match &self.tesseract {
            _ if pictures.is_empty() => {}
            Some(tesseract) => tesseract.insert_recognised_text(&mut extracted, &pictures, observer),
            None if picture::outweigh_text(&pictures, &extracted.text) => {
                extracted.note_missing("it is mostly pictures; if they show text, add --ocr".into())
            }
            None => {}
        }
        if !extracted.text.trim().is_empty() {
            return Ok(extracted);
        }
        Err(match &self.tesseract {
            _ if !extracted.hidden.is_empty() => Unreadable::AllHidden,
            _ if pictures.is_empty() => Unreadable::Empty,
            Some(_) => Unreadable::NotRecognised(
                extracted.missing.unwrap_or("Tesseract found no readable text in its pictures".into()),
            ),
            None => Unreadable::OnlyPictures,
        })
    }
}

/// Whether a file's markup is only blanked or moved, so that each word of its text is where it is in the file. The first
/// two releases read these formats as plain text.
pub(crate) fn is_read_in_place(name: &str, source: &str) -> bool {
    detect::markup(name, source).is_some_and(Markup::is_read_in_place)
}

/// The helper's side of [`Settings::helper`]. Not a stable interface.
#[doc(hidden)]
pub fn serve_helper(input: impl Read, output: impl Write) -> io::Result<()> {
    serve(input, output, false)
}

/// As [`serve_helper`], but also returns the pictures' data. Not a stable interface.
#[doc(hidden)]
pub fn serve_helper_with_pictures(input: impl Read, output: impl Write) -> io::Result<()> {
    serve(input, output, true)
}

fn serve(mut input: impl Read, output: impl Write, wants_pictures: bool) -> io::Result<()> {
    let mut bytes = Vec::new();
    input.read_to_end(&mut bytes)?;
    let extractor = Extractor { wants_pictures, wants_metadata: true, ..Extractor::default() };
    Ok(serde_json::to_writer(output, &extractor.read_with_metadata("", bytes))?)
}

#[cfg(feature = "formats")]
use formats::{metadata::read as read_metadata, read_container};

#[cfg(not(feature = "formats"))]
fn read_container(_: ContainerFormat, _: Vec<u8>, _: &Extractor) -> Result<Extracted, Unreadable> {
    Err(Unreadable::Unsupported("this build of shingler lacks the `formats` feature".into()))
}

#[cfg(not(feature = "formats"))]
fn read_metadata(_: Option<ContainerFormat>, _: &[u8]) -> Metadata {
    Metadata::default()
}
