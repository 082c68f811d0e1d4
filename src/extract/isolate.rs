//! Keeps one bad file from ending the batch.
//!
//! A panic can be caught within the process. An endless loop, a stack overflow or runaway memory use cannot, so binary
//! formats are read in a helper process if one is configured.

use std::ffi::OsString;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::process::Command;

use super::extracted::Extracted;
use super::metadata::Metadata;
use super::subprocess::{self, RunError};
use crate::Unreadable;

/// The time limit, to which each megabyte of the file adds a second. A book of a thousand pages takes a few seconds.
const TIMEOUT_SECONDS: u64 = 20;
/// The limit is multiplied by this when scanned pages are rendered for OCR.
const RENDERING_FACTOR: u64 = 15;

/// What the helper answers. A file without readable text, such as a scan, may still have metadata.
pub(super) type Reply = (Result<Extracted, Unreadable>, Metadata);

pub(super) fn catch_panic<T>(read: impl FnOnce() -> Result<T, Unreadable>) -> Result<T, Unreadable> {
    catch_unwind(AssertUnwindSafe(read)).unwrap_or_else(|_| Err(crashed()))
}

fn crashed() -> Unreadable {
    Unreadable::Damaged("its reader crashed or ran out of memory".into())
}

pub(super) fn in_helper_process(helper: &Path, arguments: &[OsString], bytes: &[u8], wants_pictures: bool) -> Reply {
    let mut command = Command::new(helper);
    command.args(arguments).arg("extract-helper").args(wants_pictures.then_some("--pictures"));
    let seconds = (TIMEOUT_SECONDS + (bytes.len() >> 20) as u64) * if wants_pictures { RENDERING_FACTOR } else { 1 };
    let reply = match subprocess::run(&mut command, bytes, seconds) {
        Ok(reply) => serde_json::from_slice(&reply).map_err(|_| crashed()),
        Err(RunError::Start(error)) => Err(Unreadable::Io(format!("cannot start {}: {error}", helper.display()))),
        Err(RunError::Timeout) => Err(Unreadable::Damaged(format!("reading it took over {seconds} seconds"))),
        Err(RunError::Crash) => Err(crashed()),
    };
    reply.unwrap_or_else(|cause| (Err(cause), Metadata::default()))
}
