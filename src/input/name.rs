//! Helpers for paths as reports show them: strings with `/` between their parts.

use std::fmt::Write;
use std::path::Path;

/// What a file that was piped to the command is called.
pub(crate) const STANDARD_INPUT: &str = "stdin";

/// Formats a path with `/` between its parts. Each byte that is not UTF-8 becomes `\xNN`, so that different paths keep
/// different names.
pub(crate) fn display_name(path: &Path) -> String {
    display_bytes(path.as_os_str().as_encoded_bytes())
}

pub(crate) fn display_bytes(path: &[u8]) -> String {
    let mut name = String::new();
    for chunk in path.utf8_chunks() {
        name.push_str(chunk.valid());
        for byte in chunk.invalid() {
            let _ = write!(name, "\\x{byte:02X}");
        }
    }
    if cfg!(windows) {
        name = name.replace('\\', "/");
    }
    match name.strip_prefix("./") {
        Some(rest) if !rest.is_empty() => rest.trim_start_matches('/').to_owned(),
        _ => name,
    }
}

pub(crate) fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// What follows the last dot of a file's name, in lower case.
pub(crate) fn extension(path: &str) -> String {
    file_name(path).rsplit_once('.').map_or(String::new(), |(_, extension)| extension.to_ascii_lowercase())
}

/// The last part of a path, without its extension.
pub(crate) fn stem(path: &str) -> &str {
    let name = file_name(path);
    name.rsplit_once('.').map(|(stem, _)| stem).filter(|stem| !stem.is_empty()).unwrap_or(name)
}

/// The folder that a path lies in, without its slash.
pub(crate) fn parent(path: &str) -> &str {
    path.rsplit_once('/').map_or("", |(parent, _)| parent)
}
