//! Where results go: standard output, and files that are replaced whole or not at all.

use std::fs::File;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::{Failure, temporary};
use crate::report::defuse;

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
        check_writable(&path)?;
        Ok(Self { path, format })
    }
}

/// Fails if the path is not that of a regular file, old or new, in a folder that exists.
pub fn check_writable(path: &Path) -> Result<(), Failure> {
    if path.exists() && !path.is_file() {
        return Err(cannot_write(path, io::Error::other("it is not a regular file")));
    }
    folder_of(path).metadata().map(drop).map_err(|error| cannot_write(path, error))
}

/// Fails unless a file that is written besides the reports, which is `what`, can be written and is none of them.
pub fn check_beside_reports(path: &Path, what: &str, reports: &[&Path]) -> Result<(), Failure> {
    if is_among(path, reports) {
        return Err(Failure::Usage(format!("{what} and the report need different names")));
    }
    check_writable(path)
}

pub fn is_among(path: &Path, others: &[&Path]) -> bool {
    others.iter().any(|other| resolve(other) == resolve(path))
}

fn cannot_write(path: &Path, error: io::Error) -> Failure {
    Failure::Write(path.display().to_string(), error)
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The absolute path, without links, of a file that need not exist yet.
pub fn resolve(path: &Path) -> PathBuf {
    let in_folder = || Some(folder_of(path).canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_folder).unwrap_or_else(|| path.to_owned())
}

/// A file's new content, complete but still under a temporary name. Dropping it leaves the old file as it was.
pub struct Staged {
    path: PathBuf,
    temporary: tempfile::NamedTempFile,
}

impl Staged {
    pub fn write(path: &Path, write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>) -> Result<Self, Failure> {
        let attempt = || {
            let temporary = temporary::create_in(folder_of(&resolve(path)))?;
            if let Ok(old) = path.metadata() {
                temporary.as_file().set_permissions(old.permissions())?;
            }
            let mut writer = BufWriter::with_capacity(BUFFER_BYTES, temporary.as_file());
            write(&mut writer)?;
            writer.into_inner()?.sync_all()?;
            Ok(Self { path: path.to_owned(), temporary })
        };
        attempt().map_err(|error| cannot_write(path, error))
    }

    /// Replaces the old file.
    pub fn commit(self) -> Result<(), Failure> {
        self.temporary.persist(resolve(&self.path)).map(drop).map_err(|error| cannot_write(&self.path, error.error))
    }
}

/// Writes beside `path` and renames, so that an interrupted run leaves the old file as it was.
pub fn save(path: &Path, write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>) -> Result<(), Failure> {
    Staged::write(path, write)?.commit()
}

/// Writes to standard output. A reader that has gone away, as `head` does, is no error.
pub fn print(write: impl FnOnce(&mut BufWriter<io::StdoutLock>) -> io::Result<()>) -> Result<(), Failure> {
    let mut writer = BufWriter::with_capacity(BUFFER_BYTES, io::stdout().lock());
    match write(&mut writer).and_then(|()| writer.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Failure::Write("to standard output".into(), error)),
        _ => Ok(()),
    }
}

/// As [`print`], for a report in plain text. No line of it is a command to a CI runner.
pub fn print_text(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    print(|out| {
        let mut text = Vec::new();
        write(&mut text)?;
        String::from_utf8_lossy(&text)
            .split_inclusive('\n')
            .try_for_each(|line| out.write_all(defuse(line, "\\").as_bytes()))
    })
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
