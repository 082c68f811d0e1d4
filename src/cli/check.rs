use std::path::{Component, Path, PathBuf};

use clap::{Args, ValueEnum};
use shingler::check::{Baseline, Check, Findings, Format};
use shingler::{Input, Scan, Settings};

use super::config::{Source, or_configured};
use super::options::{Matching, Reading};
use super::output::{self, Target};
use super::{Failure, Outcome, Status, git, read_text_file, warn};

const EXAMPLES: &str = "\
Examples:
  shingler check
  shingler check --baseline .shingler-baseline.json --update-baseline
  shingler check --since origin/main --format github
  shingler check docs/ --against ../textbook --against-only -o findings.sarif

Exit status: 0 clean, 1 findings, 2 an error.";

/// Fail if a repository repeats text or code, or copies it from sources
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Files and folders to check [default: the whole repository]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Sources that must not be copied, or an archive of them; repeatable
    #[arg(long, value_name = "PATH")]
    against: Vec<PathBuf>,
    /// Report only text from those sources, and no repeats
    #[arg(long)]
    against_only: bool,
    /// Accept the findings in this file
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// Write today's findings to the baseline
    #[arg(long)]
    update_baseline: bool,
    /// Fail only on passages that touch lines changed since the merge base with REF
    #[arg(long, value_name = "REF")]
    since: Option<String>,
    /// What goes to standard output
    #[arg(long, value_enum, default_value = "text")]
    format: FormatName,
    /// Also write the findings to FILE, in the format that its extension names; repeatable
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// Exit 2 if a file was skipped
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    matching: Matching,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    #[value(alias = "txt")]
    Text,
    Json,
    Sarif,
    Github,
}

impl From<FormatName> for Format {
    fn from(name: FormatName) -> Self {
        match name {
            FormatName::Text => Self::Text,
            FormatName::Json => Self::Json,
            FormatName::Sarif => Self::Sarif,
            FormatName::Github => Self::Github,
        }
    }
}

impl Arguments {
    pub fn run(self, source: &Source) -> Outcome {
        let (mut config, mut settings) = (source.load("check", &[])?, Settings::default());
        let min_match = self.matching.min_match.or(config.min_match);
        let bases = self.matching.apply(&mut settings, &mut config);
        self.reading.apply(&mut settings, &mut config)?;

        // Working from the root makes every path in the findings relative to it.
        let no_folder = |error: std::io::Error| Failure::Usage(format!("cannot use the current folder: {error}"));
        let here = std::env::current_dir().map_err(no_folder)?;
        let root = git::root(&here).unwrap_or_else(|| here.clone());
        std::env::set_current_dir(&root).map_err(no_folder)?;
        let from_root = |path: PathBuf| relative(&here.join(path), &root);
        let targets =
            self.output.into_iter().map(from_root).map(Target::<FormatName>::new).collect::<Result<Vec<_>, _>>()?;
        let baseline_path = self.baseline.or(config.baseline).map(from_root);
        let baseline = match &baseline_path {
            None if self.update_baseline => {
                return Err(Failure::Usage("--update-baseline needs --baseline FILE".into()));
            }
            Some(path) if !self.update_baseline || path.metadata().is_ok_and(|file| file.len() > 0) => {
                Some(read_baseline(path)?)
            }
            _ => None,
        };
        let changed = self
            .since
            .or(config.since)
            .filter(|_| !self.update_baseline)
            .map(|reference| git::changed_lines(&reference))
            .transpose()?;

        let is_partial =
            !self.paths.is_empty() && !self.paths.iter().any(|path| from_root(path.clone()) == Path::new("."));
        let inputs = |paths: Vec<PathBuf>| paths.into_iter().map(from_root).map(Input::path);
        let mut scan = inputs(if self.paths.is_empty() { vec![root.clone()] } else { self.paths })
            .fold(Scan::new(settings), Scan::input);
        scan = inputs(or_configured(self.against, &mut config.against)).fold(scan, Scan::against);
        scan = inputs(bases).fold(scan, Scan::base);
        scan = targets.iter().map(|target| &target.path).chain(&baseline_path).fold(scan, Scan::output);
        let check = Check::new(scan).against_only(self.against_only || config.against_only == Some(true));
        // A baseline that is being replaced moves on to the newest reading.
        let check = check.for_baseline(baseline.as_ref().filter(|_| !self.update_baseline));
        let mut findings = min_match.into_iter().fold(check, Check::min_match).run()?;

        match baseline_path.filter(|_| self.update_baseline) {
            Some(path) => {
                let mut old = findings.clone();
                baseline.iter().for_each(|baseline| old.accept(baseline));
                if is_partial && !old.stale.is_empty() {
                    warn(&format!(
                        "only part of the repository was checked, and baseline entries not found there are dropped: {}",
                        old.stale.len()
                    ));
                }
                let baseline = Baseline::of(&findings);
                output::save(&path, |file| baseline.write(file))?;
                findings.accept(&baseline);
            }
            None => baseline.iter().for_each(|baseline| findings.accept(baseline)),
        }
        if let Some(changed) = changed {
            findings.keep_changed(|place| {
                changed.get(&place.path).is_some_and(|all| {
                    all.iter().any(|lines| *lines.start() <= place.end_line && place.line <= *lines.end())
                })
            });
        }
        for target in &targets {
            output::save(&target.path, |file| findings.write(target.format.into(), file))?;
        }
        if matches!(self.format, FormatName::Text) {
            seen_from(&mut findings, &root, &here);
        }
        output::print(|out| findings.write(self.format.into(), out))?;
        findings.skipped.iter().for_each(|file| warn(&format!("skipped {}: {}", file.path, file.reason)));
        let remark = if is_partial { "unless it lies outside these paths" } else { "which --update-baseline drops" };
        findings.stale.iter().for_each(|entry| warn(&format!("stale baseline entry, {remark}: {}", entry.excerpt)));
        Ok(match findings.findings.is_empty() {
            _ if (self.strict || config.strict == Some(true)) && !findings.skipped.is_empty() => Status::Error,
            true => Status::Done,
            false => Status::Negative,
        })
    }
}

fn read_baseline(path: &Path) -> Result<Baseline, Failure> {
    let hint = |failure| Failure::Usage(format!("{failure}; --update-baseline creates a baseline"));
    Baseline::parse(&read_text_file(path).map_err(hint)?)
        .map_err(|error| Failure::Usage(format!("{}: {error}", path.display())))
}

/// Rewrites paths from the root as paths from the folder that an editor will follow them from.
fn seen_from(findings: &mut Findings, root: &Path, here: &Path) {
    for location in findings
        .findings
        .iter_mut()
        .flat_map(|finding| finding.locations.iter_mut().chain(&mut finding.sources))
        .filter(|_| root != here)
    {
        location.path = relative(&root.join(&location.path), here).display().to_string();
    }
}

/// An absolute path as seen from a folder.
fn relative(path: &Path, folder: &Path) -> PathBuf {
    let mut steps = Vec::new();
    for step in path.components() {
        if step == Component::ParentDir && steps.len() > 1 { _ = steps.pop() } else { steps.push(step) }
    }
    let shared = steps.iter().zip(folder.components()).take_while(|(a, b)| *a == b).count();
    if shared <= 1 {
        return steps.iter().collect();
    }
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    Some(up.chain(steps.drain(shared..)).collect::<PathBuf>())
        .filter(|path| !path.as_os_str().is_empty())
        .unwrap_or_else(|| ".".into())
}
