//! The patterns of `find`, from arguments and files.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use crate::Settings;
use clap::Args;
use encoding_rs::Encoding;

use super::super::{Failure, warn};

#[derive(Args)]
#[group(required = true, multiple = true)]
pub struct Sources {
    /// A pattern; repeatable
    #[arg(short = 'e', long = "pattern", value_name = "PATTERN", allow_hyphen_values = true)]
    arguments: Vec<OsString>,
    /// A file of patterns, one on each line; repeatable
    #[arg(short = 'f', long = "file", value_name = "FILE")]
    lists: Vec<PathBuf>,
    /// A file that is one pattern, less its last line end; repeatable
    #[arg(long = "passage", value_name = "FILE")]
    passages: Vec<PathBuf>,
}

/// The bytes that the patterns are slices of.
pub struct Loaded {
    arguments: Vec<OsString>,
    lists: Vec<Vec<u8>>,
    passages: Vec<Vec<u8>>,
}

impl Sources {
    /// With `settings`, files are read as documents. Without, they are taken as bytes.
    pub fn load(self, settings: Option<&Settings>) -> Result<Loaded, Failure> {
        let read_all =
            |paths: Vec<PathBuf>| paths.iter().map(|path| read(path, settings)).collect::<Result<Vec<_>, _>>();
        Ok(Loaded { arguments: self.arguments, lists: read_all(self.lists)?, passages: read_all(self.passages)? })
    }
}

impl Loaded {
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
    // A byte-order mark shows that an editor chose these bytes, and the user only the text.
    if let Some((encoding, _)) = Encoding::for_bom(&bytes) {
        return Ok(encoding.decode(&bytes).0.into_owned().into_bytes());
    }
    // UTF-16 without a mark can pass for UTF-8, but for its NULs.
    if str::from_utf8(&bytes).is_err() || bytes.contains(&0) {
        let advice = "so its patterns match only these very bytes; if it is meant as text, save it as UTF-8";
        warn(&format!("{}: this file is not UTF-8 text, {advice}", path.display()));
    }
    Ok(bytes)
}
