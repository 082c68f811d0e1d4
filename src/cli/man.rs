//! The manual page, made from the same definitions as `--help`.

use std::io::{self, Write};

use clap::{Command, CommandFactory};
use clap_mangen::Man;

use super::{Cli, Outcome, Status, output};

const FILES: &str = r".SH FILES
.TP
shingler.toml
Settings, from the current folder or above it in the same git repository. Each key is named after an option, as in
min\-match = 20. A table named after a command, such as [check], applies to it alone. An option overrides both.
";

pub fn run() -> Outcome {
    let mut command = Cli::command().disable_help_subcommand(true);
    command.build();
    output::print(|out| {
        let man = Man::new(command.clone());
        man.render_title(out)?;
        man.render_name_section(out)?;
        describe("shingler", &command, out)?;
        out.write_all(FILES.as_bytes())
    })?;
    Ok(Status::Done)
}

/// One section for a command, then one for each command under it.
fn describe(name: &str, command: &Command, out: &mut impl Write) -> io::Result<()> {
    let (man, mut body) = (Man::new(command.clone()), Vec::new());
    // The synopsis of `clap_mangen` lists every option without its value, so use clap's usage line instead.
    let usage = command.clone().render_usage().to_string();
    writeln!(body, ".SH SYNOPSIS\n{}", usage.trim_start_matches("Usage: ").replace('-', "\\-"))?;
    man.render_description_section(&mut body)?;
    man.render_options_section(&mut body)?;
    if command.get_after_help().is_some() {
        writeln!(body, ".nf")?;
        man.render_extra_section(&mut body)?;
        writeln!(body, ".fi")?;
    }
    let body = String::from_utf8_lossy(&body).replace(".SH EXTRA", ".PP").replace(".SH ", ".SS ");
    write!(out, ".SH \"{name}\"\n{body}")?;
    let mut commands = command.get_subcommands().filter(|command| !command.is_hide_set());
    commands.try_for_each(|command| describe(&format!("{name} {}", command.get_name()), command, out))
}
