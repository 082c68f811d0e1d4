//! Reads the text in pictures with the user's Tesseract.

use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::extracted::Extracted;
use super::picture::{self, Picture};
use super::subprocess::{self, RunError};
use crate::Error;
use crate::progress::Observer;

const PROGRAM: &str = "tesseract";
const HOW_TO_INSTALL: &str = "install it with `sudo apt install tesseract-ocr` on Debian or Ubuntu, `brew install tesseract` \
                              on macOS, or `winget install UB-Mannheim.TesseractOCR` on Windows, and put it on the PATH";
/// The time limit for one picture. A page takes a few seconds, but a TIFF can have many pages, so each megabyte adds
/// ten seconds.
const TIMEOUT_SECONDS: u64 = 120;
/// The model that finds which way up a page is.
const ORIENTATION_MODEL: &str = "osd";

pub(super) struct Tesseract {
    /// Tesseract's language codes, joined by `+`.
    languages: String,
    finds_orientation: bool,
    /// For progress reports: how many pictures have been found so far in all files, and how many of those are done.
    total: AtomicUsize,
    done: AtomicUsize,
}

impl Tesseract {
    /// `languages` are Tesseract's codes, separated by `+` or commas.
    pub fn new(languages: &str) -> Result<Self, Error> {
        let list = subprocess::run(Command::new(PROGRAM).arg("--list-langs"), &[], TIMEOUT_SECONDS).map_err(|_| {
            Error::setting("ocr", format!("it needs the program Tesseract, which could not be run; {HOW_TO_INSTALL}"))
        })?;
        let list = String::from_utf8_lossy(&list);
        let (orientation, installed): (Vec<&str>, Vec<&str>) =
            list.lines().skip(1).map(str::trim).partition(|name| *name == ORIENTATION_MODEL);
        let wanted: Vec<&str> = languages.split(['+', ',']).map(str::trim).collect();
        if let Some(missing) = wanted.iter().find(|language| !installed.contains(language)) {
            let advice = "on Debian or Ubuntu each is a package such as tesseract-ocr-deu, and on macOS all are in tesseract-lang";
            let problem = format!("Tesseract has no language {missing:?}, only {}; {advice}", installed.join(", "));
            return Err(Error::setting("ocr", problem));
        }
        Ok(Self {
            languages: wanted.join("+"),
            finds_orientation: !orientation.is_empty(),
            total: 0.into(),
            done: 0.into(),
        })
    }

    /// Recognises the text in a document's pictures, and inserts it at their positions.
    pub fn insert_recognised_text(&self, extracted: &mut Extracted, pictures: &[Picture], observer: &Observer) {
        let report =
            || observer.report("recognising", self.done.load(Ordering::Relaxed), self.total.load(Ordering::Relaxed));
        self.total.fetch_add(pictures.len(), Ordering::Relaxed);
        report();
        let read = |picture: &Picture| {
            let text = self.read(&picture.file);
            self.done.fetch_add(1, Ordering::Relaxed);
            report();
            text
        };
        let texts: Vec<_> = pictures.par_iter().with_max_len(1).map(read).collect();
        let mut failures = Vec::new();
        for (picture, text) in pictures.iter().zip(texts).rev() {
            match text {
                Ok(text) if text.is_empty() => {}
                Ok(text) => extracted.insert(picture, &text),
                Err(cause) => failures.push(cause),
            }
        }
        if let Some(cause) = failures.last() {
            extracted.note_missing(format!(
                "{} of {} pictures could not be read, as {cause}",
                failures.len(),
                pictures.len()
            ));
        }
    }

    fn read(&self, file: &[u8]) -> Result<String, String> {
        if !picture::is_readable(file) {
            return Err("Tesseract does not know the format".into());
        }
        let mut command = Command::new(PROGRAM);
        // Both modes segment the page automatically, and 1 also detects its orientation.
        let segmentation_mode = if self.finds_orientation { "1" } else { "3" };
        command.args(["stdin", "stdout", "-l", &self.languages, "--psm", segmentation_mode]);
        // Pictures are already read in parallel, so Tesseract's own threads would only compete with ours.
        command.env("OMP_THREAD_LIMIT", "1");
        let seconds = TIMEOUT_SECONDS + 10 * (file.len() >> 20) as u64;
        match subprocess::run(&mut command, file, seconds) {
            Ok(text) => Ok(String::from_utf8_lossy(&text).replace('\x0C', "\n").trim().into()),
            Err(RunError::Timeout) => Err(format!("Tesseract took over {seconds} seconds")),
            Err(RunError::Start(_) | RunError::Crash) => Err("Tesseract failed on the picture".into()),
        }
    }
}
