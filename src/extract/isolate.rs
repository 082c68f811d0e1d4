//! Keeps one bad file from ending the batch.
//!
//! A panic can be caught in the process. An endless loop, a stack overflow or runaway memory cannot,
//! so binary formats are read by a helper process where there is one.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::process::Command;

use super::child::{self, Failure};
use super::extracted::Extracted;
use crate::Unreadable;

/// A book of a thousand pages takes a few seconds. Each megabyte of the file adds a second.
const SECONDS_ALLOWED: u64 = 20;
/// Drawing the pages of a scan takes so many times as long.
const DRAWING_FACTOR: u64 = 15;

pub(super) type Reply = Result<Extracted, Unreadable>;

pub(super) fn guarded(read: impl FnOnce() -> Reply) -> Reply {
    catch_unwind(AssertUnwindSafe(read)).unwrap_or_else(|_| Err(crashed()))
}

fn crashed() -> Unreadable {
    Unreadable::Damaged("its reader crashed or ran out of memory".into())
}

pub(super) fn in_process(helper: &Path, bytes: &[u8], wants_pictures: bool) -> Reply {
    let mut command = Command::new(helper);
    command.arg("extract-helper").args(wants_pictures.then_some("--pictures"));
    let seconds = (SECONDS_ALLOWED + (bytes.len() >> 20) as u64) * if wants_pictures { DRAWING_FACTOR } else { 1 };
    match child::run(&mut command, bytes, seconds) {
        Ok(reply) => serde_json::from_slice(&reply).unwrap_or_else(|_| Err(crashed())),
        Err(Failure::Start(error)) => Err(Unreadable::Io(format!("cannot start {}: {error}", helper.display()))),
        Err(Failure::Timeout) => Err(Unreadable::Damaged(format!("reading it took over {seconds} seconds"))),
        Err(Failure::Crash) => Err(crashed()),
    }
}
