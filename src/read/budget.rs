//! Refuses early a scan that would run out of memory at the end.
//!
//! The estimates are above what is measured, since a refusal says what to do and running out says nothing.

use std::sync::Mutex;

use super::rules::Rules;
use crate::collection::{Document, PerKind};
use crate::input::{FoundFile, MAX_FILE_BYTES, Role, extension};
use crate::util::threads::lock;
use crate::{Error, Settings};

/// For each byte of a plain file that has not been read yet.
const BYTES_PER_BYTE: u64 = 3;
/// For each document, besides its text and its tokens.
const BYTES_PER_DOCUMENT: u64 = 3000;
/// For each token of either kind, when only exact runs are sought.
const VERBATIM_BYTES_PER_TOKEN: u64 = 20;
/// The memory that even a scan of few documents may take.
const IDLE_BYTES: u64 = 64 << 20;
/// The address space that the program, its stacks and its allocator take without filling it.
const IDLE_ADDRESSES: u64 = 256 << 20;
/// WebAssembly has 4 GB, which must hold the files and the report too.
const BROWSER_BYTES: u64 = 1_500_000_000;
/// Most of such a file's size is not text.
const MOSTLY_NOT_TEXT: &[&str] = &[
    "pdf", "docx", "doc", "odt", "pptx", "rtf", "ipynb", "zip", "tar", "gz", "tgz", "jpg", "jpeg", "png", "gif", "7z",
    "xz", "bz2", "epub", "eml", "tif", "tiff", "bmp", "webp", "xlsx", "xls", "ods", "heic", "mp3", "mp4", "mov", "wav",
    "db",
];

pub(crate) struct Budget {
    available: u64,
    per_token: PerKind<u64>,
    spent: Mutex<Spent>,
}

#[derive(Default)]
struct Spent {
    bytes: u64,
    /// The document that would not fit.
    last: Option<String>,
}

impl Budget {
    /// Fails if the sizes of the plain files show already that they cannot fit.
    pub fn new(files: &[(Role, FoundFile)], rules: &Rules, settings: &Settings) -> Result<Self, Error> {
        let available = available().unwrap_or(u64::MAX);
        let most = if settings.verbatim { VERBATIM_BYTES_PER_TOKEN } else { u64::MAX };
        let per_token = PerKind::from_fn(|kind| rules.bytes_per_token[kind].min(most));
        let may_be_text = |file: &&FoundFile| !MOSTLY_NOT_TEXT.contains(&&*extension(&file.name));
        let sizes = files.iter().map(|(_, file)| file).filter(may_be_text).filter_map(|file| file.size);
        match BYTES_PER_BYTE * sizes.filter(|&size| size <= MAX_FILE_BYTES).sum::<u64>() {
            needed if needed > available => Err(Error::too_large(format!(
                "it needs over {} MB of memory, and {} MB are available",
                needed / 1_000_000,
                available / 1_000_000
            ))),
            _ => Ok(Self { available, per_token, spent: Mutex::default() }),
        }
    }

    /// Counts a document, whose size may have been hidden in a zip or a format. False if it does not fit.
    pub fn spend(&self, document: &Document) -> bool {
        let for_tokens = self.per_token[document.kind()] * document.tokens.len() as u64;
        let mut spent = lock(&self.spent);
        spent.bytes += BYTES_PER_DOCUMENT + document.text.len() as u64 + for_tokens;
        if spent.bytes > self.available {
            spent.last.get_or_insert_with(|| document.path.clone());
        }
        spent.last.is_none()
    }

    /// What the documents have left.
    pub fn spare_bytes(&self) -> u64 {
        self.available.saturating_sub(lock(&self.spent).bytes)
    }

    /// Fails once a document has not fitted.
    pub fn check(&self) -> Result<(), Error> {
        let Some(path) = &lock(&self.spent).last else { return Ok(()) };
        let megabytes = self.available / 1_000_000;
        Err(Error::too_large(format!("the {megabytes} MB of memory that are available were used up at {path}")))
    }
}

/// The least of the free memory with swap, the container's limit and the process's. Known on Linux only.
fn available() -> Option<u64> {
    if cfg!(target_family = "wasm") {
        return Some(BROWSER_BYTES);
    }
    let number_after = |file: &str, label: &str| {
        let text = std::fs::read_to_string(file).ok()?;
        text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse::<u64>().ok()
    };
    let free = number_after("/proc/meminfo", "MemAvailable:")
        .zip(number_after("/proc/meminfo", "SwapFree:"))
        .map(|(memory, swap)| 1024 * (memory + swap));
    let memory = [free, number_after("/sys/fs/cgroup/memory.max", "")].into_iter().flatten();
    // The allocator leaves some of its addresses unused.
    let addresses = number_after("/proc/self/limits", "Max address space").map(|limit| limit - limit / 10);
    // Under a very tight limit, a few documents are still worth trying.
    let less = |idle: u64| move |limit: u64| limit.saturating_sub(idle).max(limit / 8);
    memory.map(less(IDLE_BYTES)).chain(addresses.map(less(IDLE_ADDRESSES))).min()
}
