//! The `shingler` command.

use std::process::ExitCode;

/// Aligning makes millions of small allocations on all threads, which the system's allocator is slow at.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    shingler::cli::main(std::env::args_os(), Vec::from_iter(std::env::current_exe().map(Into::into))).into()
}
