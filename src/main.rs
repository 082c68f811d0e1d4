//! The `shingler` command.

mod cli;

use std::process::ExitCode;

use clap::Parser;

/// Aligning makes millions of small allocations on all threads, which the system's allocator is slow at.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    match cli::Cli::parse().run() {
        Ok(status) => status.into(),
        Err(failure) => {
            cli::warn(&failure.to_string());
            cli::Status::Error.into()
        }
    }
}
