//! Opening the database, and what can go wrong with it.
//!
//! | Table | Holds |
//! | --- | --- |
//! | `documents` | names, label, origin, language, and the SHA-256 of the text |
//! | `records` | each extracted text with its pages and flags, as JSON compressed with zlib |
//! | `segments`, `blocks` | the index, in one segment for each commit |
//!
//! The index can always be made again from the records. Each segment is stamped with the version of the index, and
//! the next `add` rebuilds those of an older version. Until then a scan reads their documents whole, unless
//! `compat::archive` says that they can still be searched.

use std::path::Path;
use std::time::Duration;

use rusqlite::{Connection, ErrorCode, OpenFlags};

use super::Archive;
use crate::Error;
use crate::input::{self, bundle, display_name};
use crate::unreadable::describe;

const APPLICATION_ID: i32 = i32::from_be_bytes(*b"SHNG");
const FORMAT_VERSION: i32 = 1;
const SQLITE_MAGIC: &[u8] = b"SQLite format 3\0";
const BUSY_TIMEOUT: Duration = Duration::from_secs(60);

const SCHEMA: &str = "
    CREATE TABLE documents (
        id INTEGER PRIMARY KEY, path TEXT NOT NULL UNIQUE, label TEXT NOT NULL, submission TEXT, identity TEXT,
        origin TEXT NOT NULL, digest BLOB NOT NULL, language TEXT NOT NULL, tokens INTEGER NOT NULL,
        segment INTEGER NOT NULL, slot INTEGER NOT NULL, UNIQUE (segment, slot));
    CREATE INDEX documents_by_origin ON documents (origin);
    CREATE INDEX documents_by_submission ON documents (submission) WHERE submission IS NOT NULL;
    CREATE TABLE records (id INTEGER PRIMARY KEY, record BLOB NOT NULL);
    CREATE TABLE segments (id INTEGER PRIMARY KEY, tokenizer INTEGER NOT NULL, bits INTEGER NOT NULL);
    CREATE TABLE blocks (id INTEGER PRIMARY KEY, entries BLOB NOT NULL);";

/// The message of an error, still without the archive's name.
pub(super) struct StoreError(String);

impl StoreError {
    pub fn damaged(how: &str) -> Self {
        Self(format!("the archive is damaged: {how}"))
    }

    pub fn in_archive(self, name: &str) -> Error {
        Error::Archive { path: name.into(), problem: self.0 }
    }

    fn not_an_archive() -> Self {
        Self("not a shingler archive".into())
    }

    fn unfinished() -> Self {
        Self("the archive is empty, since its first write was interrupted; run `archive add` again".into())
    }

    fn interrupted() -> Self {
        let remedy = "to undo it, run `archive verify` as a user who can write to the archive and its folder";
        Self(format!("the archive's last write was interrupted; {remedy}"))
    }
}

impl From<rusqlite::Error> for StoreError {
    fn from(error: rusqlite::Error) -> Self {
        match error.sqlite_error_code() {
            Some(ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked) => {
                Self("another program is using the archive; try again when it is done".into())
            }
            Some(ErrorCode::DiskFull | ErrorCode::SystemIoFailure) => {
                Self(format!("{error}; what was committed is kept, so make room and run this again"))
            }
            Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase) | None => Self::damaged(&error.to_string()),
            Some(_) => Self(error.to_string()),
        }
    }
}

fn start_of(path: &Path) -> Option<Vec<u8>> {
    input::open(path).and_then(|(mut file, _)| bundle::read_start(&mut file)).ok()
}

/// Whether a file is meant as an archive, by its content or by its name.
pub(super) fn looks_like_archive(path: &Path) -> bool {
    let has_name = matches!(&*input::extension(&display_name(path)), "db" | "sqlite");
    path.is_file() && (has_name || start_of(path).is_some_and(|start| start.starts_with(SQLITE_MAGIC)))
}

/// SQLite keeps this file beside a database until a write is complete.
fn has_journal(path: &Path) -> bool {
    let mut journal = path.as_os_str().to_owned();
    journal.push("-journal");
    Path::new(&journal).metadata().is_ok_and(|journal| journal.len() > 0)
}

pub(super) fn open(path: &Path, may_create: bool) -> Result<Archive, Error> {
    let name = display_name(path);
    if !may_create {
        path.metadata().map_err(|source| Error::Path { path: name.clone(), source })?;
    }
    if path.is_file() {
        std::fs::File::open(path).map_err(|error| {
            StoreError(format!("the archive may not be read: {}", describe(&error))).in_archive(&name)
        })?;
    }
    let connection = connect(path, may_create).map_err(|error| error.in_archive(&name))?;
    Ok(Archive { connection, name })
}

fn connect(path: &Path, may_create: bool) -> Result<Connection, StoreError> {
    // Merely opening another program's database can change it, so its header is read first.
    let is_ours = |start: Vec<u8>| {
        let has_our_header =
            start.starts_with(SQLITE_MAGIC) && start.get(68..72) == Some(&APPLICATION_ID.to_be_bytes());
        let has_no_header_yet = start.iter().take(SQLITE_MAGIC.len()).all(|&byte| byte == 0) && has_journal(path);
        start.is_empty() || has_our_header || has_no_header_yet
    };
    if path.exists() && !start_of(path).is_some_and(is_ours) {
        return Err(StoreError::not_an_archive());
    }
    // SQLite falls back to read-only if it must. The leading `./` stops it from treating `:memory:` as a special name.
    let flags =
        OpenFlags::SQLITE_OPEN_READ_WRITE | if may_create { OpenFlags::SQLITE_OPEN_CREATE } else { OpenFlags::empty() };
    let connection = Connection::open_with_flags(Path::new(".").join(path), flags)?;
    connection.busy_timeout(BUSY_TIMEOUT)?;
    let version = || connection.query_row("PRAGMA user_version", [], |row| row.get::<_, i32>(0));
    // `secure_delete` zeroes freed pages, so that no copy of a removed text is left. With `cache_spill` off, a writer
    // blocks readers only while it commits.
    let pragmas = "PRAGMA secure_delete = ON; PRAGMA cache_spill = OFF; PRAGMA trusted_schema = OFF";
    // The first read rolls back an interrupted write, which needs write permission.
    connection.execute_batch(pragmas).and_then(|()| version()).map_err(|error| match error.sqlite_error_code() {
        Some(ErrorCode::ReadOnly | ErrorCode::CannotOpen | ErrorCode::SystemIoFailure) if has_journal(path) => {
            StoreError::interrupted()
        }
        _ => error.into(),
    })?;
    if may_create && version()? == 0 {
        connection.execute_batch("BEGIN IMMEDIATE")?;
        // Another process may have created the tables before we got the lock.
        if version()? == 0 {
            connection.execute_batch(&format!(
                "{SCHEMA} PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version = {FORMAT_VERSION}"
            ))?;
        }
        connection.execute_batch("COMMIT")?;
    }
    match version()? {
        FORMAT_VERSION => Ok(connection),
        newer if newer > FORMAT_VERSION => {
            Err(StoreError(format!("the archive has format {newer}, which needs a newer shingler")))
        }
        0 => Err(StoreError::unfinished()),
        _ => Err(StoreError::not_an_archive()),
    }
}

/// Checks the structure of the whole file.
pub(super) fn check_pages(connection: &Connection) -> Result<(), StoreError> {
    match connection.query_row("PRAGMA quick_check(1)", [], |row| row.get::<_, String>(0))?.as_str() {
        "ok" => Ok(()),
        problem => Err(StoreError::damaged(problem.lines().last().unwrap_or(problem))),
    }
}
