//! The `shingler` command.

mod cli;

use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    match cli::Cli::parse().run() {
        Ok(status) => status.into(),
        Err(failure) => {
            cli::warn(&failure.to_string());
            cli::Status::Error.into()
        }
    }
}
