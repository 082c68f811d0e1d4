//! The patterns of `find`, from arguments and files.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use crate::Settings;
use clap::Args;
use encoding_rs::Encoding;

use super::super::{Failure, warn};

#[derive(Args)]
#[group(required = true, multiple = true)]
pub struct PatternSources {
    /// A pattern; repeatable
    #[arg(short = 'e', long = "pattern", value_name = "PATTERN", allow_hyphen_values = true)]
    arguments: Vec<OsString>,
    /// A file of patterns, one on each line; repeatable
    #[arg(short = 'f', long = "file", value_name = "FILE")]
    lists: Vec<PathBuf>,
    /// A file whose whole content is one pattern, not counting a final line break; repeatable
    #[arg(long = "passage", value_name = "FILE")]
    passages: Vec<PathBuf>,
}

/// The bytes that the patterns are slices of.
pub struct PatternBytes {
    arguments: Vec<OsString>,
    lists: Vec<Vec<u8>>,
    passages: Vec<Vec<u8>>,
}

impl PatternSources {
    /// With `settings`, files are read as documents. Without, they are taken as bytes.
    pub fn load(self, settings: Option<&Settings>) -> Result<PatternBytes, Failure> {
        let read_all =
            |paths: Vec<PathBuf>| paths.iter().map(|path| read(path, settings)).collect::<Result<Vec<_>, _>>();
        Ok(PatternBytes { arguments: self.arguments, lists: read_all(self.lists)?, passages: read_all(self.passages)? })
    }
}

impl PatternBytes {
    pub fn patterns(&self) -> Vec<&[u8]> {
        let lines = self.lists.iter().flat_map(|list| list.split(|byte| matches!(byte, b'\n' | b'\r')));
        let passages = self.passages.iter().map(|passage| {
            let passage = passage.strip_suffix(b"\n").unwrap_or(passage);
            passage.strip_suffix(b"\r").unwrap_or(passage)
        });
        let arguments = self.arguments.iter().map(|argument| argument.as_encoded_bytes());
        arguments.chain(lines.filter(|line| !line.trim_ascii().is_empty())).chain(passages).collect()
    }
}

fn read(path: &Path, settings: Option<&Settings>) -> Result<Vec<u8>, Failure> {
    if let Some(settings) = settings.filter(|_| path.is_file()) {
        return Ok(crate::read_text(path, settings)?.into_bytes());
    }
    let bytes = std::fs::read(path).map_err(|error| Failure::unreadable(path, error))?;
    // A byte-order mark shows that an editor chose the encoding, so the user means the text and not these bytes.
    if let Some((encoding, _)) = Encoding::for_bom(&bytes) {
        return Ok(encoding.decode(&bytes).0.into_owned().into_bytes());
    }
    // UTF-16 without a byte-order mark can be valid UTF-8, but its NUL bytes give it away.
    if str::from_utf8(&bytes).is_err() || bytes.contains(&0) {
        let advice = "so its patterns are searched for as raw bytes; if it is meant as text, save it as UTF-8";
        warn(&format!("{}: this file is not UTF-8 text, {advice}", path.display()));
    }
    Ok(bytes)
}
