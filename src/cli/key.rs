//! The file that holds the key to anonymized reports.
//!
//! A key must never give a wrong name for a report that still exists. So rows are added to it and never changed, and a
//! new report uses no alias that a key or a report of the same name has for someone else.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::Failure;
use super::output::{self, Staged};
use crate::report::Report;
use crate::report::key::{self, EarlierAliases};

const EXTENSION: &str = "key.csv";
const REPORT_EXTENSIONS: [&str; 6] = ["html", "htm", "json", "csv", "txt", "text"];

pub struct KeyFile {
    pub path: PathBuf,
    stored: StoredKey,
    earlier: EarlierAliases,
    /// Whether neither the user nor a report's name chose the path. Unrelated scans would then share the key.
    has_default_name: bool,
}

#[derive(Default)]
struct StoredKey {
    text: String,
    /// The name behind each alias.
    names: BTreeMap<String, String>,
}

/// Where the key goes, if the user has or has not chosen that. `reports` are the files that this run will write.
pub fn path(chosen: Option<&Path>, reports: &[&Path]) -> Result<PathBuf, Failure> {
    let path = chosen.map_or_else(|| beside(reports.first().copied().unwrap_or("shingler".as_ref())), Path::to_owned);
    output::check_beside_reports(&path, "the key", reports)?;
    Ok(path)
}

impl KeyFile {
    /// Reads what earlier runs left. The arguments are those of [`path`].
    pub fn open(chosen: Option<&Path>, reports: &[&Path]) -> Result<Self, Failure> {
        let (path, has_default_name) = (path(chosen, reports)?, chosen.is_none() && reports.is_empty());
        let stored = StoredKey::read(&path)?;
        let mut earlier: EarlierAliases =
            stored.names.iter().map(|(alias, name)| (alias.clone(), Some(name.clone()))).collect();

        // A reader would take `r.key.csv` for the key to `r.html`, even if that was written with another key.
        for report in reports_named_like(&path).filter(|report| report.is_file() && !output::is_among(report, reports))
        {
            let bytes = std::fs::read(&report).map_err(|error| Failure::unreadable(&report, error))?;
            for alias in aliases_in(&String::from_utf8_lossy(&bytes)) {
                earlier.entry(alias.into()).or_default();
            }
        }
        // For the same reason, the new reports must not contradict a key that is named like one of them.
        for other in reports.iter().filter_map(|report| StoredKey::read(&beside(report)).ok()) {
            for (alias, name) in other.names {
                let known = earlier.entry(alias).or_insert_with(|| Some(name.clone()));
                known.take_if(|known| *known != name);
            }
        }
        Ok(Self { path, stored, earlier, has_default_name })
    }

    /// Anonymizes the report, and prepares the key with the rows that it lacked.
    pub fn anonymize(&self, report: &mut Report) -> Result<Staged, Failure> {
        let key = report.anonymize_after(&self.earlier);
        let text = key.appended_to(&self.stored.text, |alias| !self.stored.names.contains_key(alias));
        if self.has_default_name && !self.stored.names.is_empty() && text != key.appended_to("", |_| true) {
            let path = self.path.display();
            return Err(Failure::Usage(format!(
                "{path} is the key to another report; name a new one with --anonymize=FILE, or add to this one with \
                 --anonymize={path}"
            )));
        }
        Staged::write(&self.path, |file| std::io::Write::write_all(file, text.as_bytes()))
    }
}

impl StoredKey {
    /// A missing or empty file is a key without rows.
    fn read(path: &Path) -> Result<Self, Failure> {
        if !path.is_file() {
            return Ok(Self::default());
        }
        let bytes = std::fs::read(path).map_err(|error| Failure::unreadable(path, error))?;
        Self::parse(bytes).ok_or_else(|| {
            Failure::Usage(format!(
                "{}: this file is not a key as shingler writes it (CSV in UTF-8, with the columns {}), so it is left \
                 alone; name a new key with --anonymize=FILE",
                path.display(),
                key::HEADER
            ))
        })
    }

    /// Columns after the first two, such as a teacher's notes, are allowed.
    fn parse(bytes: Vec<u8>) -> Option<Self> {
        let text = String::from_utf8(bytes).ok()?.trim_start_matches('\u{FEFF}').to_owned();
        if text.trim().is_empty() {
            return Some(Self::default());
        }
        let mut reader = csv::ReaderBuilder::new().flexible(true).from_reader(text.as_bytes());
        if !reader.headers().ok()?.iter().take(2).eq(key::HEADER.split(',')) {
            return None;
        }
        let mut names = BTreeMap::new();
        for row in reader.into_records() {
            let row = row.ok()?;
            names.insert(row.get(0)?.to_owned(), row.get(1).unwrap_or_default().to_owned());
        }
        Some(Self { text, names })
    }
}

fn beside(report: &Path) -> PathBuf {
    report.with_extension(EXTENSION)
}

/// The paths of the reports that [`beside`] would give this key.
fn reports_named_like(key: &Path) -> impl Iterator<Item = PathBuf> {
    let reports = REPORT_EXTENSIONS.iter().map(|extension| key.with_extension("").with_extension(extension));
    reports.filter(move |report| beside(report) == key)
}

/// The aliases in a report of any format.
fn aliases_in(report: &str) -> BTreeSet<&str> {
    let words = report.split(|c: char| !c.is_ascii_alphanumeric() && !matches!(c, '-' | '/'));
    let aliases = words.filter(|word| [key::SUBMISSION, key::SOURCE, key::OTHER].iter().any(|p| word.starts_with(p)));
    aliases.flat_map(|alias| [alias, alias.split_once(key::FILE).map_or(alias, |(owner, _)| owner)]).collect()
}
