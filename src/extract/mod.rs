//! Bytes to text.

mod child;
mod detect;
mod extracted;
#[cfg(feature = "formats")]
mod formats;
mod isolate;
mod ocr;
mod picture;
mod plain;
pub(crate) mod sheet;

use std::io::{self, Read, Write};
use std::path::PathBuf;

use encoding_rs::Encoding;

use detect::{Format, Markup};
pub(crate) use extracted::Extracted;
use ocr::Tesseract;
use picture::Picture;
use plain::Charset;
use sheet::Sheet;

use crate::progress::Observer;
use crate::{Error, Settings, Unreadable};

/// What a file holds, for a caller who can use tables.
pub(crate) enum Content {
    Text(Box<Extracted>),
    Tables(Vec<Sheet>),
}

/// Turns the bytes of a file into the text that is compared.
#[derive(Default)]
pub(crate) struct Extractor {
    pub encoding: Option<&'static Encoding>,
    /// Whether findings must point at lines of the file itself, which extracting HTML or mail would lose.
    pub keeps_source: bool,
    /// Whether a web page that is a program gives its source too.
    pub shows_programs: bool,
    helper: Option<PathBuf>,
    tesseract: Option<Tesseract>,
    /// Whether the pictures' files are wanted, and not just their sizes.
    wants_pictures: bool,
    /// How many documents this file lies inside, as an attachment does.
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
            wants_pictures: tesseract.is_some(),
            tesseract,
            ..Self::default()
        })
    }

    /// For a file that can be decoded piece by piece: its encoding and the length of its byte-order mark.
    pub fn streamable(&self, name: &str, start: &[u8]) -> Result<Option<(&'static Encoding, usize)>, Unreadable> {
        if self.container(start).is_some() {
            return Ok(None);
        }
        Ok(match plain::detect(start, self.encoding)? {
            (Charset::Standard(encoding), mark) if encoding != encoding_rs::ISO_2022_JP => {
                let text = encoding.decode_without_bom_handling(&start[mark..]).0;
                detect::markup(name, &text)
                    .is_none_or(|markup| matches!(markup, Markup::Link))
                    .then_some((encoding, mark))
            }
            _ => None,
        })
    }

    /// Why a file that starts like this is not worth reading on, such as a video.
    pub fn refuse_early(&self, name: &str, start: &[u8]) -> Result<(), Unreadable> {
        if self.container(start).is_some() || self.wants_pictures && picture::is_readable(start) {
            return Ok(());
        }
        detect::refuse_picture(start)?;
        plain::detect(start, self.encoding).map(drop).map_err(|cause| detect::explain(name, cause))
    }

    pub fn extract(&self, name: &str, bytes: Vec<u8>, observer: &Observer) -> Result<Extracted, Unreadable> {
        self.finish(self.read(name, bytes)?, observer)
    }

    pub fn extract_tables(&self, name: &str, bytes: Vec<u8>, observer: &Observer) -> Result<Content, Unreadable> {
        if self.container(&bytes).is_none()
            && let Ok(text) = plain::decode(bytes.clone(), self.encoding)
            && let Some(sheet) = sheet::from_text(name, &text)
        {
            return Ok(Content::Tables(vec![sheet?]));
        }
        match self.read(name, bytes)? {
            extracted if extracted.sheets.is_empty() => Ok(Content::Text(self.finish(extracted, observer)?.into())),
            extracted => Ok(Content::Tables(extracted.sheets)),
        }
    }

    /// A quiz's editor may have saved an answer as HTML.
    pub fn extract_cell(&self, text: &str) -> Result<Extracted, Unreadable> {
        match text.starts_with("<p") || text.starts_with("<div") {
            true => self.extract("cell.html", format!("\u{FEFF}{text}").into_bytes(), &Observer::default()),
            false if text.is_empty() => Err(Unreadable::Empty),
            false => Ok(text.to_owned().into()),
        }
    }

    fn container(&self, bytes: &[u8]) -> Option<Format> {
        detect::container(bytes).filter(|format| !self.keeps_source || !matches!(format, Format::Mail))
    }

    fn read(&self, name: &str, bytes: Vec<u8>) -> Result<Extracted, Unreadable> {
        match (self.container(&bytes), &self.helper) {
            (Some(_), Some(helper)) => isolate::in_process(helper, &bytes, self.wants_pictures),
            (Some(format), None) => isolate::guarded(|| read_container(format, bytes, self)),
            _ if self.wants_pictures && picture::is_readable(&bytes) => {
                Ok(Extracted { pictures: vec![Picture { file: bytes, ..Picture::default() }], ..Extracted::default() })
            }
            _ => self.read_text(name, bytes),
        }
    }

    fn read_text(&self, name: &str, bytes: Vec<u8>) -> Result<Extracted, Unreadable> {
        detect::refuse_picture(&bytes)?;
        let legacy = self.encoding.or_else(|| detect::declared_encoding(&bytes));
        let text = plain::decode(bytes, legacy).map_err(|cause| detect::explain(name, cause))?;
        let keeps_lines = |markup: &Markup| matches!(markup, Markup::Markdown | Markup::Latex | Markup::Notebook);
        match detect::markup(name, &text).filter(|markup| !self.keeps_source || keeps_lines(markup)) {
            #[cfg(feature = "formats")]
            Some(markup) => {
                let extracted = isolate::guarded(|| formats::read_markup(markup, &text, self))?;
                Ok(Extracted { source: self.keeps_source.then_some(text), ..extracted })
            }
            _ => Ok(text.into()),
        }
    }

    /// Reads the pictures, or says that they were not read, and refuses a file that shows no text.
    fn finish(&self, mut extracted: Extracted, observer: &Observer) -> Result<Extracted, Unreadable> {
        let pictures = std::mem::take(&mut extracted.pictures);
        extracted.sheets = Vec::new();
        match &self.tesseract {
            _ if pictures.is_empty() => {}
            Some(tesseract) => tesseract.complete(&mut extracted, &pictures, observer),
            None if picture::outweigh(&pictures, &extracted.text) => {
                extracted.lacks("it is mostly pictures; if they show text, add --ocr".into())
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
                extracted.missing.unwrap_or("its pictures show none that Tesseract can read".into()),
            ),
            None => Unreadable::OnlyPictures,
        })
    }
}

/// The helper's side of [`Settings::helper`]. Not a stable interface.
#[doc(hidden)]
pub fn serve_helper(input: impl Read, output: impl Write) -> io::Result<()> {
    serve(input, output, false)
}

/// As [`serve_helper`], with the files of the pictures. Not a stable interface.
#[doc(hidden)]
pub fn serve_helper_with_pictures(input: impl Read, output: impl Write) -> io::Result<()> {
    serve(input, output, true)
}

fn serve(mut input: impl Read, output: impl Write, wants_pictures: bool) -> io::Result<()> {
    let mut bytes = Vec::new();
    input.read_to_end(&mut bytes)?;
    let reply: isolate::Reply = Extractor { wants_pictures, ..Extractor::default() }.read("", bytes);
    Ok(serde_json::to_writer(output, &reply)?)
}

#[cfg(feature = "formats")]
use formats::read_container;

#[cfg(not(feature = "formats"))]
fn read_container(_: Format, _: Vec<u8>, _: &Extractor) -> Result<Extracted, Unreadable> {
    Err(Unreadable::Unsupported("this build of shingler lacks the `formats` feature".into()))
}
