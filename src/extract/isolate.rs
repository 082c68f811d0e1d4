//! Keeps one bad file from ending the batch.
//!
//! A panic can be caught in the process. An endless loop, a stack overflow or runaway memory cannot,
//! so binary formats are read by a helper process where there is one.

use std::io::{self, Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use super::{Extracted, detect, read_container};
use crate::Unreadable;

/// A book of a thousand pages takes a few seconds. Each megabyte of the file adds a second.
const SECONDS_ALLOWED: u64 = 20;

type Reply = Result<Extracted, Unreadable>;

pub(super) fn guarded(read: impl FnOnce() -> Reply) -> Reply {
    catch_unwind(AssertUnwindSafe(read)).unwrap_or_else(|_| Err(crashed()))
}

fn crashed() -> Unreadable {
    Unreadable::Damaged("its reader crashed or ran out of memory".into())
}

pub(super) fn in_process(helper: &Path, bytes: &[u8]) -> Reply {
    let mut command = Command::new(helper);
    command.arg("extract-helper").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child =
        command.spawn().map_err(|error| Unreadable::Io(format!("cannot start {}: {error}", helper.display())))?;
    let (Some(mut input), Some(mut output)) = (child.stdin.take(), child.stdout.take()) else { return Err(crashed()) };
    let seconds = SECONDS_ALLOWED + (bytes.len() >> 20) as u64;
    let (sender, receiver) = mpsc::channel();
    let reply = std::thread::scope(|scope| {
        scope.spawn(move || {
            let mut reply = Vec::new();
            let written = input.write_all(bytes);
            drop(input);
            sender.send(written.and_then(|()| output.read_to_end(&mut reply)).map(|_| reply))
        });
        let reply = receiver.recv_timeout(Duration::from_secs(seconds));
        let _ = (child.kill(), child.wait());
        reply
    });
    match reply {
        Ok(reply) => reply.ok().and_then(|reply| serde_json::from_slice(&reply).ok()).unwrap_or_else(|| Err(crashed())),
        Err(_) => Err(Unreadable::Damaged(format!("reading it took over {seconds} seconds"))),
    }
}

/// The helper's side of [`Settings::helper`](crate::Settings::helper). Not a stable interface.
#[doc(hidden)]
pub fn serve_helper(mut input: impl Read, output: impl Write) -> io::Result<()> {
    let mut bytes = Vec::new();
    input.read_to_end(&mut bytes)?;
    let reply: Reply =
        detect::container(&bytes).ok_or(Unreadable::Binary).and_then(|format| read_container(format, bytes));
    Ok(serde_json::to_writer(output, &reply)?)
}
