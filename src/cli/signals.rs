//! Cleans up when the command is told to stop.
//!
//! This is for Unix. On Windows, Ctrl-C reaches the child processes too, and the next report removes a temporary file.

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

use super::temporary;
use crate::extract::subprocess;

/// SIGHUP is left alone, since a handler would undo `nohup`.
pub fn clean_up_on_interrupt() {
    let Ok(mut signals) = Signals::new([SIGINT, SIGTERM]) else { return };
    std::thread::spawn(move || {
        if let Some(signal) = signals.forever().next() {
            let _guards = (subprocess::kill_all(), temporary::remove_all());
            let _ = emulate_default_handler(signal);
        }
    });
}
