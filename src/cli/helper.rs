//! The process that reads one binary document for another run of shingler.

use std::io;

use super::{Outcome, Status, output};

/// No document within the size limit needs this much.
const MEMORY_BYTES: u64 = 4 << 30;
/// The parent's timeout is shorter. This limit ends an endless loop if the parent itself was killed.
const PROCESSOR_SECONDS: u64 = 600;

pub fn run(wants_pictures: bool) -> Outcome {
    #[cfg(unix)]
    for (resource, limit) in
        [(rlimit::Resource::AS, MEMORY_BYTES), (rlimit::Resource::CPU, PROCESSOR_SECONDS), (rlimit::Resource::CORE, 0)]
    {
        // This fails only where a lower limit holds already.
        let _ = resource.set(limit, limit);
    }
    output::print(|out| match wants_pictures {
        true => crate::serve_helper_with_pictures(io::stdin().lock(), out),
        false => crate::serve_helper(io::stdin().lock(), out),
    })?;
    Ok(Status::Done)
}
