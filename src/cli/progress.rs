use std::io::{IsTerminal, stderr};
use std::time::{Duration, Instant};

use crate::Progress;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// A bar that flashes by on a short run is only noise.
const DELAY: Duration = Duration::from_millis(500);

/// Draws progress on standard error, if that is a terminal, and clears it when dropped.
pub fn bar() -> impl Fn(Progress) + Sync {
    let style = ProgressStyle::with_template("{msg:11} {wide_bar} {human_pos}/{human_len}").ok();
    let bar = style
        .filter(|_| stderr().is_terminal())
        .map(|style| ProgressBar::new(0).with_style(style).with_finish(ProgressFinish::AndClear));
    let started = Instant::now();
    move |progress| {
        if let Some(bar) = bar.as_ref().filter(|_| started.elapsed() > DELAY) {
            if bar.length() != Some(progress.total as u64) || bar.message() != progress.stage {
                bar.set_length(progress.total as u64);
                bar.set_message(progress.stage);
            }
            bar.set_position(progress.done as u64);
        }
    }
}
