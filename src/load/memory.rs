//! Refuses at the start a scan that would run out of memory at the end.

use crate::Error;
use crate::input::{Found, MAX_FILE_BYTES, Role, extension};

/// A scan holds a little more than this for each byte of text, so what is refused could not have run.
const BYTES_PER_BYTE: u64 = 3;
/// Most of such a file's size is not text.
const MOSTLY_NOT_TEXT: &[&str] = &[
    "pdf", "docx", "doc", "odt", "pptx", "rtf", "ipynb", "zip", "tar", "gz", "tgz", "jpg", "jpeg", "png", "gif",
    "heic", "mp3", "mp4", "mov", "wav", "db",
];

pub(super) fn check(files: &[(Role, Found)]) -> Result<(), Error> {
    let Some(available) = available() else { return Ok(()) };
    let may_be_text = |file: &&Found| !MOSTLY_NOT_TEXT.contains(&&*extension(&file.name));
    let sizes = files.iter().map(|(_, file)| file).filter(may_be_text).filter_map(|file| file.size);
    let needed = BYTES_PER_BYTE * sizes.filter(|&size| size <= MAX_FILE_BYTES).sum::<u64>();
    if needed > available {
        return Err(Error::TooLarge(format!(
            "it needs over {} MB of memory, and {} MB are available",
            needed / 1_000_000,
            available / 1_000_000
        )));
    }
    Ok(())
}

/// The least of the free memory with swap, the container's limit and the process's. Known on Linux only.
fn available() -> Option<u64> {
    let number_after = |file: &str, label: &str| {
        let text = std::fs::read_to_string(file).ok()?;
        text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse::<u64>().ok()
    };
    let free = number_after("/proc/meminfo", "MemAvailable:")
        .zip(number_after("/proc/meminfo", "SwapFree:"))
        .map(|(memory, swap)| 1024 * (memory + swap));
    [free, number_after("/sys/fs/cgroup/memory.max", ""), number_after("/proc/self/limits", "Max address space")]
        .into_iter()
        .flatten()
        .min()
}
