//! The temporary files under which reports are written, and their removal when a run is interrupted.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use tempfile::NamedTempFile;

const PREFIX: &str = ".shingler-";
const SUFFIX: &str = ".tmp";
/// A younger file may belong to a run that is about to lock it.
const MIN_ABANDONED_AGE: Duration = Duration::from_secs(1);

/// Every temporary file that this run has made. Most have been renamed since.
static CREATED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Creates a file that is locked for as long as this run has it open.
pub fn create_in(folder: &Path) -> io::Result<NamedTempFile> {
    remove_abandoned(folder);
    let mut created = CREATED.lock().unwrap_or_else(PoisonError::into_inner);
    // Create the file ourselves, so that it gets normal permissions and not a temporary file's private ones.
    let file = tempfile::Builder::new().prefix(PREFIX).suffix(SUFFIX).make_in(folder, |path| File::create_new(path))?;
    // Where files cannot be locked, no other run can lock this one and take it for abandoned.
    let _ = file.as_file().try_lock();
    created.push(file.path().into());
    Ok(file)
}

/// Removes the files of runs that had no chance to, because they were killed or the power failed.
fn remove_abandoned(folder: &Path) {
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        let is_ours = entry.file_name().to_str().is_some_and(|name| name.starts_with(PREFIX) && name.ends_with(SUFFIX));
        let age = || entry.metadata().ok().filter(|metadata| metadata.is_file())?.modified().ok()?.elapsed().ok();
        let is_unlocked = || File::options().write(true).open(entry.path()).is_ok_and(|file| file.try_lock().is_ok());
        if is_ours && age().is_some_and(|age| age >= MIN_ABANDONED_AGE) && is_unlocked() {
            let _ = std::fs::remove_file(entry.path());
        }
    }
}

/// Removes this run's files, and keeps any more from being made while the returned guard lives.
#[cfg(unix)]
pub fn remove_all() -> impl Sized {
    let created = CREATED.lock().unwrap_or_else(PoisonError::into_inner);
    created.iter().for_each(|path| _ = std::fs::remove_file(path));
    created
}
