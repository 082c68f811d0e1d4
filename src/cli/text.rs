use std::io::{IsTerminal, Write, stdout};
use std::path::PathBuf;

use crate::Settings;
use crate::report::printable;
use clap::Args;

use super::config::ConfigSource;
use super::options::{DecodingOptions, OcrOptions};
use super::{Outcome, Status, output};

const EXAMPLES: &str = "\
Examples:
  shingler text essay.txt
  shingler text old.txt --encoding koi8-r";

/// Print the text that shingler extracts from a file; the positions in a report refer to this text
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct TextArguments {
    /// The file to read
    file: PathBuf,
    #[command(flatten)]
    decoding: DecodingOptions,
    #[command(flatten)]
    ocr: OcrOptions,
}

impl TextArguments {
    pub fn run(self, source: &ConfigSource) -> Outcome {
        let (mut settings, mut config) = (Settings::default(), source.load("text", &[])?);
        self.decoding.apply(&mut settings, &mut config);
        self.ocr.apply(&mut settings, &mut config);
        let text = crate::read_text(&self.file, &settings)?;
        output::print(|out| {
            if !stdout().is_terminal() {
                return out.write_all(text.as_bytes());
            }
            // A terminal would obey the control characters in someone's file.
            text.lines().try_for_each(|line| writeln!(out, "{}", printable(&line.replace('\t', "    "))))
        })?;
        Ok(Status::Done)
    }
}
