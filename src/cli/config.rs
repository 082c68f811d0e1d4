//! `shingler.toml`.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::Args;
use serde::Deserialize;

use super::values::{Ignorable, KeepName, UnitName};
use super::{Failure, git, warn};

const NAME: &str = "shingler.toml";

/// The file, or one of its tables. Each key is named after its option.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Config {
    #[serde(alias = "min_match")]
    pub min_match: Option<usize>,
    #[serde(alias = "min_score")]
    pub min_score: Option<f64>,
    pub verbatim: Option<bool>,
    pub ignore: Option<Vec<Ignorable>>,
    pub language: Option<String>,
    pub by: Option<UnitName>,
    pub name_column: Option<Vec<String>>,
    pub text_column: Option<Vec<String>>,
    pub teams: Option<PathBuf>,
    pub include: Option<Vec<String>>,
    pub exclude: Option<Vec<String>>,
    pub encoding: Option<String>,
    pub ocr: Option<String>,
    pub threads: Option<NonZeroUsize>,
    pub base: Option<Vec<PathBuf>>,
    pub against: Option<Vec<PathBuf>>,
    #[serde(alias = "against_only")]
    pub against_only: Option<bool>,
    pub renamed: Option<bool>,
    #[serde(alias = "ignore_tests")]
    pub ignore_tests: Option<bool>,
    #[serde(alias = "max_repeated")]
    pub max_repeated: Option<f64>,
    pub baseline: Option<PathBuf>,
    pub since: Option<String>,
    #[serde(alias = "fail_above")]
    pub fail_above: Option<f64>,
    pub strict: Option<bool>,
    pub threshold: Option<f64>,
    pub keep: Option<KeepName>,
    #[serde(alias = "max_duplicates")]
    pub max_duplicates: Option<usize>,
    dedup: Option<Box<Config>>,
    scan: Option<Box<Config>>,
    compare: Option<Box<Config>>,
    check: Option<Box<Config>>,
    find: Option<Box<Config>>,
    archive: Option<Box<Config>>,
}

#[derive(Args)]
#[command(next_help_heading = "Configuration")]
pub struct ConfigSource {
    /// Take settings from FILE [default: the nearest shingler.toml in this folder or repository]
    #[arg(long, value_name = "FILE", global = true)]
    config: Option<PathBuf>,
    /// Take settings from no file
    #[arg(long, global = true, conflicts_with = "config")]
    no_config: bool,
}

impl ConfigSource {
    /// Loads the settings for a command. A file that was found, rather than named with `--config`, is ignored if it
    /// lies in one of the `untrusted` paths, since a student could have put it there.
    pub fn load(&self, command: &str, untrusted: &[PathBuf]) -> Result<Config, Failure> {
        let discover = || nearest().filter(|path| !self.no_config && is_outside(path, untrusted));
        let Some(path) = self.config.clone().or_else(discover) else { return Ok(Config::default()) };
        let text = super::read_text_file(&path)?;
        let mut file: Config = toml::from_str(&text).map_err(|error| {
            let line = 1 + text[..error.span().map_or(0, |span| span.start)].matches('\n').count();
            Failure::Usage(format!("{}:{line}: {}", path.display(), error.message()))
        })?;
        let table = match command {
            "scan" => file.scan.take(),
            "compare" => file.compare.take(),
            "dedup" => file.dedup.take(),
            "check" => file.check.take(),
            "find" => file.find.take(),
            "archive" => file.archive.take(),
            _ => None,
        };
        let mut config = *table.unwrap_or_default();
        // At the top level this key has always been for `check` alone, and a scan must not start to leave out pairs.
        file.against_only.take_if(|_| command == "scan");
        // A key that the command's table lacks is taken from the top level of the file.
        macro_rules! inherit {
            ($($key:ident)*) => { $(config.$key = config.$key.or(file.$key);)* };
        }
        inherit!(min_match min_score verbatim ignore language by name_column text_column teams include exclude encoding ocr threads base against against_only renamed ignore_tests max_repeated baseline since fail_above strict threshold keep max_duplicates);
        // Paths in the file are relative to its folder.
        let folder = path.parent().unwrap_or(Path::new(""));
        let lists = config.base.iter_mut().chain(&mut config.against).flatten();
        for path in lists.chain(&mut config.baseline).chain(&mut config.teams) {
            *path = folder.join(&path);
        }
        Ok(config)
    }
}

/// Looks in the current folder and, inside a git repository, in each folder above it up to the root.
fn nearest() -> Option<PathBuf> {
    let here = std::env::current_dir().ok()?;
    let levels = git::root(&here).map_or(0, |root| here.components().count() - root.components().count());
    (0..=levels).map(|level| PathBuf::from("../".repeat(level)).join(NAME)).find(|path| path.is_file())
}

/// Whether the settings file lies outside all the paths. Warns if it does not.
fn is_outside(config: &Path, paths: &[PathBuf]) -> bool {
    let folder = config.with_file_name(".").canonicalize().unwrap_or_default();
    let is_inside = paths
        .iter()
        .filter_map(|path| path.canonicalize().ok())
        .any(|path| folder.starts_with(&path) || path == folder.join(NAME));
    if is_inside {
        warn(&format!(
            "{} is among the submissions, so its settings are ignored; if it is yours, pass it with --config",
            config.display()
        ));
    }
    !is_inside
}

/// The list from the command line or, if that is empty, the one from the file.
pub fn or_configured<T>(given: Vec<T>, configured: &mut Option<Vec<T>>) -> Vec<T> {
    if given.is_empty() { configured.take().unwrap_or_default() } else { given }
}
