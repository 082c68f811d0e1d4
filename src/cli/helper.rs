//! The process that reads one binary document for another run of shingler.

use std::io;

use super::{Outcome, Status, output};

/// No document within the size limit needs this much.
const MEMORY_BYTES: u64 = 4 << 30;
/// The parent's timeout is shorter. This limit ends an endless loop if the parent itself was killed.
#[cfg(unix)]
const PROCESSOR_SECONDS: u64 = 600;

pub fn run(wants_pictures: bool) -> Outcome {
    #[cfg(unix)]
    for (resource, limit) in
        [(rlimit::Resource::AS, MEMORY_BYTES), (rlimit::Resource::CPU, PROCESSOR_SECONDS), (rlimit::Resource::CORE, 0)]
    {
        // This fails only where a lower limit holds already.
        let _ = resource.set(limit, limit);
    }
    #[cfg(any(windows, target_os = "macos"))]
    std::thread::spawn(exit_when_over_limit);
    output::print(|out| match wants_pictures {
        true => crate::serve_helper_with_pictures(io::stdin().lock(), out),
        false => crate::serve_helper(io::stdin().lock(), out),
    })?;
    Ok(Status::Done)
}

/// macOS ignores the limit on a process's address space, and Windows has none, so there the process watches its own size.
#[cfg(any(windows, target_os = "macos"))]
fn exit_when_over_limit() {
    const INTERVAL: std::time::Duration = std::time::Duration::from_millis(50);
    while memory_stats::memory_stats().is_none_or(|used| used.physical_mem as u64 <= MEMORY_BYTES) {
        std::thread::sleep(INTERVAL);
    }
    std::process::exit(Status::Error as i32);
}
