//! Where results go: standard output, and files that are replaced whole or not at all.

use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::Failure;

const BUFFER_BYTES: usize = 256 << 10;

/// A file to write, and the format that its extension names.
#[derive(Clone)]
pub struct Target<F> {
    pub path: PathBuf,
    pub format: F,
}

impl<F: ValueEnum> Target<F> {
    /// Checks the name and the folder, so that a mistake shows before the work and not after it.
    pub fn new(path: PathBuf) -> Result<Self, Failure> {
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        let Ok(format) = F::from_str(&extension, true) else {
            let names = F::value_variants().iter().filter_map(ValueEnum::to_possible_value);
            let known: Vec<_> = names
                .map(|name| format!(".{}", name.get_name().replace("text", "txt").replace("markdown", "md")))
                .collect();
            return Err(Failure::Usage(format!(
                "{}: a report's name must end in one of {}",
                path.display(),
                known.join(" ")
            )));
        };
        if path.exists() && !path.is_file() {
            return Err(Failure::Write(path.display().to_string(), io::Error::other("it is not a regular file")));
        }
        folder_of(&path).metadata().map_err(|error| Failure::Write(path.display().to_string(), error))?;
        Ok(Self { path, format })
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Writes beside `path` and renames, so that an interrupted run leaves the old file as it was.
pub fn save(path: &Path, write: impl FnOnce(&mut BufWriter<&std::fs::File>) -> io::Result<()>) -> Result<(), Failure> {
    let attempt = || {
        let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        // Create the file ourselves, so that it gets normal permissions and not the private ones of a temporary file.
        let create = |path: &Path| std::fs::File::create_new(path);
        let temporary = tempfile::Builder::new().prefix(".shingler-").make_in(folder_of(&path), create)?;
        if let Ok(old) = path.metadata() {
            temporary.as_file().set_permissions(old.permissions())?;
        }
        let mut writer = BufWriter::with_capacity(BUFFER_BYTES, temporary.as_file());
        write(&mut writer)?;
        writer.into_inner()?.sync_all()?;
        temporary.persist(&path).map(drop).map_err(|error| error.error)
    };
    attempt().map_err(|error| Failure::Write(path.display().to_string(), error))
}

/// Writes to standard output. A reader that has gone away, as `head` does, is no error.
pub fn print(write: impl FnOnce(&mut BufWriter<io::StdoutLock>) -> io::Result<()>) -> Result<(), Failure> {
    let mut writer = BufWriter::with_capacity(BUFFER_BYTES, io::stdout().lock());
    match write(&mut writer).and_then(|()| writer.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Failure::Write("to standard output".into(), error)),
        _ => Ok(()),
    }
}

/// Whether standard output takes colours, by NO_COLOR, CLICOLOR, TERM and what it is.
pub fn has_color() -> bool {
    use anstream::{AutoStream, ColorChoice};
    AutoStream::auto(io::stdout()).current_choice() == ColorChoice::AlwaysAnsi
}

/// The width of standard output: COLUMNS if it is set, else the terminal's.
pub fn width() -> Option<usize> {
    let declared = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse::<u16>().ok());
    declared.or_else(|| terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| width.0)).map(usize::from)
}
