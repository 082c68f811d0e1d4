//! Runs another program on some bytes, for a limited time.

use std::io::{self, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError, mpsc};
use std::time::Duration;

/// The programs that are running now.
static CHILDREN: Mutex<Vec<Child>> = Mutex::new(Vec::new());

fn children() -> MutexGuard<'static, Vec<Child>> {
    CHILDREN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Kills every running program. While the returned guard lives, no other can start.
#[cfg(all(unix, feature = "cli"))]
pub(crate) fn kill_all() -> impl Sized {
    let mut children = children();
    children.iter_mut().for_each(|child| _ = child.kill());
    children
}

pub(super) enum RunError {
    Start(io::Error),
    Timeout,
    Crash,
}

/// Runs a command with `input` on its standard input, and returns its standard output if it succeeds. The program is
/// killed after `seconds`.
///
/// All the input is written before any output is read, so the program must not write much until it has read its input.
pub(super) fn run(command: &mut Command, input: &[u8], seconds: u64) -> Result<Vec<u8>, RunError> {
    // The lock is taken first, so that `kill_all` cannot come between the start and the listing.
    let mut running = children();
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().map_err(RunError::Start)?;
    let (Some(mut stdin), Some(mut stdout)) = (child.stdin.take(), child.stdout.take()) else {
        return Err(RunError::Crash);
    };
    let id = child.id();
    running.push(child);
    drop(running);
    let (sender, receiver) = mpsc::channel();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let mut output = Vec::new();
            let written = stdin.write_all(input);
            drop(stdin);
            sender.send(written.and_then(|()| stdout.read_to_end(&mut output)).map(|_| output))
        });
        let reply = receiver.recv_timeout(Duration::from_secs(seconds));
        let mut child = children().extract_if(.., |child| child.id() == id).next().ok_or(RunError::Crash)?;
        if !matches!(reply, Ok(Ok(_))) {
            let _ = child.kill();
        }
        match (reply, child.wait()) {
            (Ok(Ok(output)), Ok(status)) if status.success() => Ok(output),
            (Ok(_), _) => Err(RunError::Crash),
            (Err(_), _) => Err(RunError::Timeout),
        }
    })
}
