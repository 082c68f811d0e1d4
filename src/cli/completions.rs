use std::io::Write;

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::{Cli, Outcome, Status, output};

const EXAMPLES: &str = "\
Examples:
  shingler completions bash > ~/.local/share/bash-completion/completions/shingler
  shingler completions fish > ~/.config/fish/completions/shingler.fish";

/// Print a completion script for a shell
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct CompletionsArguments {
    /// The shell to complete for
    shell: Shell,
}

impl CompletionsArguments {
    pub fn run(self) -> Outcome {
        // The generator panics if its writer fails, so it gets one that cannot.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "shingler", &mut script);
        output::print(|out| out.write_all(&script))?;
        Ok(Status::Done)
    }
}
