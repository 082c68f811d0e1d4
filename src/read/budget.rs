//! Estimates the memory that a scan needs, so that one which would run out fails early.
//!
//! The estimates are higher than the measured use, because an early error can say what to do, while running out of
//! memory explains nothing.

use std::sync::Mutex;

use super::rules::Rules;
use crate::collection::{Document, PerKind};
use crate::extract::Extracted;
use crate::input::{FoundFile, MAX_FILE_BYTES, Role, extension};
use crate::token::code::{Choice, Language};
use crate::util::threads::lock;
use crate::{Error, Settings, Unreadable};

/// The memory needed for each byte of a plain file, as estimated before reading it.
const BYTES_PER_BYTE: u64 = 3;
/// The memory needed for each document, besides its text and its tokens.
const BYTES_PER_DOCUMENT: u64 = 3000;
/// The most memory needed for each token of prose or code, when only exact runs are sought.
const VERBATIM_BYTES_PER_TOKEN: u64 = 20;
/// The most memory needed for each token of code while its file is being tokenized.
const TOKENIZING_BYTES_PER_TOKEN: u64 = 60;
/// The memory that even a scan of few documents may take.
const OVERHEAD_BYTES: u64 = 64 << 20;
/// The address space that the program, its stacks and its allocator reserve without using it.
const OVERHEAD_ADDRESS_SPACE: u64 = 256 << 20;
/// The budget in a browser. WebAssembly has 4 GB, which must also hold the files and the report.
const BROWSER_BYTES: u64 = 1_500_000_000;
/// The extensions of files whose size says little about how much text they hold.
const MOSTLY_NOT_TEXT: &[&str] = &[
    "pdf", "docx", "doc", "odt", "pptx", "rtf", "ipynb", "zip", "tar", "gz", "tgz", "jpg", "jpeg", "png", "gif", "7z",
    "xz", "bz2", "epub", "eml", "tif", "tiff", "bmp", "webp", "xlsx", "xls", "ods", "heic", "mp3", "mp4", "mov", "wav",
    "db",
];

pub(crate) struct Budget {
    available: u64,
    per_token: PerKind<u64>,
    reads_all_as_code: bool,
    spent: Mutex<MemoryUse>,
}

#[derive(Default)]
struct MemoryUse {
    bytes: u64,
    /// The path of the first document that did not fit.
    exhausted_at: Option<String>,
}

impl Budget {
    /// Fails if the sizes of the plain files show already that they cannot fit.
    pub fn new(files: &[(Role, FoundFile)], rules: &Rules, settings: &Settings) -> Result<Self, Error> {
        let available = available().unwrap_or(u64::MAX);
        let cap = if settings.verbatim { VERBATIM_BYTES_PER_TOKEN } else { u64::MAX };
        let per_token = PerKind::from_fn(|kind| rules.bytes_per_token[kind].min(cap));
        let may_be_text = |file: &&FoundFile| !MOSTLY_NOT_TEXT.contains(&&*extension(&file.name));
        let sizes = files.iter().map(|(_, file)| file).filter(may_be_text).filter_map(|file| file.size);
        let needed = BYTES_PER_BYTE * sizes.filter(|&size| size <= MAX_FILE_BYTES).sum::<u64>();
        if needed > available {
            return Err(Error::too_large(format!(
                "it needs over {} MB of memory, and {} MB are available",
                needed / 1_000_000,
                available / 1_000_000
            )));
        }
        let reads_all_as_code = matches!(Choice::new(settings.language.as_deref())?, Choice::Code(_));
        Ok(Self { available, per_token, reads_all_as_code, spent: Mutex::default() })
    }

    /// Refuses a file that would not fit even by itself, before tokenizing it uses up the memory. The other files can then
    /// still be compared.
    pub fn admit(&self, path: &str, extracted: &Extracted) -> Result<(), Unreadable> {
        let text = &extracted.text;
        // No token is shorter than a byte, so most files need no closer look.
        if self.per_token.code.max(TOKENIZING_BYTES_PER_TOKEN) * text.len() as u64 <= self.available {
            return Ok(());
        }
        let is_code = self.reads_all_as_code || extracted.cells.is_some() || Language::guess(path, text).is_some();
        let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_' || !byte.is_ascii();
        let pieces = text.as_bytes().chunk_by(|x, y| is_word(x) && is_word(y));
        let tokens = pieces.filter(|piece| is_word(&piece[0]) || is_code && piece[0].is_ascii_graphic()).count() as u64;
        let per_token =
            if is_code { self.per_token.code.max(TOKENIZING_BYTES_PER_TOKEN) } else { self.per_token.prose };
        let needed = text.len() as u64 + per_token * tokens;
        if needed <= self.available {
            return Ok(());
        }
        let [needed, available] = [needed, self.available].map(|bytes| bytes / 1_000_000);
        Err(Unreadable::TooLarge(format!(
            "it may need {needed} MB of memory, and {available} MB are available; split it, or scan it with more memory"
        )))
    }

    /// Charges for a document at its real size, which a zip or a binary format may have hidden. Returns false once the
    /// budget is exhausted.
    pub fn spend(&self, document: &Document) -> bool {
        let for_tokens = self.per_token[document.kind()] * document.tokens.len() as u64;
        let mut spent = lock(&self.spent);
        spent.bytes += BYTES_PER_DOCUMENT + document.text.len() as u64 + for_tokens;
        if spent.bytes > self.available {
            spent.exhausted_at.get_or_insert_with(|| document.path.clone());
        }
        spent.exhausted_at.is_none()
    }

    /// The memory that is left after the documents.
    pub fn spare_bytes(&self) -> u64 {
        self.available.saturating_sub(lock(&self.spent).bytes)
    }

    /// Fails if the budget is exhausted.
    pub fn check(&self) -> Result<(), Error> {
        let Some(path) = &lock(&self.spent).exhausted_at else { return Ok(()) };
        let megabytes = self.available / 1_000_000;
        Err(Error::too_large(format!("the {megabytes} MB of memory that are available were used up at {path}")))
    }
}

/// The memory available: the smallest of the free memory plus swap, the cgroup's limit and the process's limit on
/// address space. Among native platforms, it is known only on Linux.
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
    let less = |overhead: u64| move |limit: u64| limit.saturating_sub(overhead).max(limit / 8);
    memory.map(less(OVERHEAD_BYTES)).chain(addresses.map(less(OVERHEAD_ADDRESS_SPACE))).min()
}
