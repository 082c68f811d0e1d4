use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::check::{Baseline, Check, Findings, Format};
use crate::input::display_name;
use crate::report::{Location, Skipped, counted};
use crate::{Input, Scan, Settings, Unreadable};
use clap::{Args, ValueEnum};
use unicode_normalization::UnicodeNormalization;

use super::config::{Config, ConfigSource, or_configured};
use super::git::Base;
use super::options::{MatchingOptions, ReadingOptions, share};
use super::output::{self, Target};
use super::workspace::Workspace;
use super::{Failure, Outcome, Status, read_text_file, warn};

const EXAMPLES: &str = "\
Examples:
  shingler check
  shingler check --renamed --ignore-tests -o findings.html
  shingler check --max-repeated 0.05
  shingler check --baseline .shingler-baseline.json --update-baseline
  shingler check --since origin/main --format github
  shingler check docs/ --against ../textbook --against-only -o findings.sarif

Exit status: 0 clean, 1 findings, 2 an error.";

/// Fail if a repository repeats text or code, or copies it from sources
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct CheckArguments {
    /// Files and folders to check [default: the whole repository]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Sources that must not be copied, or an archive of them; repeatable
    #[arg(long, value_name = "PATH")]
    against: Vec<PathBuf>,
    #[command(flatten)]
    policy: PolicyOptions,
    /// A file of known findings, which do not fail the check
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// Write the current findings to the baseline file
    #[arg(long)]
    update_baseline: bool,
    /// Fail only on copies that were added or lengthened since the merge base with REF
    #[arg(long, value_name = "REF")]
    since: Option<String>,
    /// Run as a pre-commit hook: fail only on changes to the files given as PATHs, and ignore untracked files
    #[arg(long)]
    pre_commit: bool,
    /// The format of the findings on standard output
    #[arg(long, value_enum, default_value = "text")]
    format: FindingsFormat,
    /// Also write the findings to FILE, in the format that its extension names; repeatable
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// In the text output, also list the passages that were excused as licence notices
    #[arg(long, alias = "licenses")]
    licences: bool,
    /// Exit 2 if a file was skipped
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    matching: MatchingOptions,
    #[command(flatten)]
    reading: ReadingOptions,
}

#[derive(Args)]
struct PolicyOptions {
    /// Report only text copied from the --against sources, and not repeats within the repository
    #[arg(long)]
    against_only: bool,
    /// Also find repeats in which names and literals were changed, or a line or two was inserted
    #[arg(long)]
    renamed: bool,
    /// Leave out the repeats in tests and examples
    #[arg(long)]
    ignore_tests: bool,
    /// Fail on repeats only if they are more than this share of the repository, from 0 to 1
    #[arg(long, value_name = "F", value_parser = share)]
    max_repeated: Option<f64>,
}

#[derive(Clone, Copy, ValueEnum)]
enum FindingsFormat {
    #[value(alias = "txt")]
    Text,
    Json,
    Sarif,
    Github,
    Gitlab,
    #[value(alias = "md")]
    Markdown,
    Html,
}

impl From<FindingsFormat> for Format {
    fn from(name: FindingsFormat) -> Self {
        match name {
            FindingsFormat::Text => Self::Text,
            FindingsFormat::Json => Self::Json,
            FindingsFormat::Sarif => Self::Sarif,
            FindingsFormat::Github => Self::Github,
            FindingsFormat::Gitlab => Self::Gitlab,
            FindingsFormat::Markdown => Self::Markdown,
            FindingsFormat::Html => Self::Html,
        }
    }
}

impl CheckArguments {
    pub fn run(self, source: &ConfigSource) -> Outcome {
        let (mut config, mut settings) = (source.load("check", &[])?, Settings::default());
        let min_match = self.matching.min_match.or(config.min_match);
        let bases = self.matching.apply(&mut settings, &mut config);
        self.reading.apply(&mut settings, &mut config)?;

        let workspace = Workspace::enter()?;
        let targets = workspace.paths(self.output).into_iter().map(Target::<FindingsFormat>::new);
        let targets = targets.collect::<Result<Vec<_>, _>>()?;
        let baseline_path = self.baseline.or(config.baseline.take()).map(|path| workspace.path(path));
        let baseline = read_baseline(baseline_path.as_deref(), self.update_baseline)?;
        // The files that pre-commit names select the changes to fail on. They do not limit what is read.
        let (hook_files, mut paths): (Vec<_>, Vec<_>) =
            workspace.paths(self.paths).into_iter().partition(|path| self.pre_commit && !path.is_dir());
        let base = match self.since.clone().or(config.since.take()) {
            _ if self.update_baseline => None,
            _ if self.pre_commit => Some(workspace.git().base_for_hook(self.since, &hook_files)?),
            reference => reference.map(|reference| workspace.git().base_since(&reference)).transpose()?,
        };
        let merged = (self.pre_commit && !self.update_baseline).then(|| workspace.git().merged_branch()).flatten();
        if paths.is_empty() {
            paths.push(".".into());
        }
        let is_partial = !paths.iter().any(|path| path == Path::new("."));

        let mut scan = paths.into_iter().map(Input::path).fold(Scan::new(settings), Scan::input);
        let sources = workspace.paths(or_configured(self.against, &mut config.against));
        scan = sources.into_iter().map(Input::path).fold(scan, Scan::against);
        scan = workspace.paths(bases).into_iter().map(Input::path).fold(scan, Scan::base);
        scan = targets.iter().map(|target| &target.path).fold(scan, Scan::output);
        if let Some(path) = &baseline_path {
            scan = scan.output(path);
        }
        let mut check = self.policy.apply(Check::new(scan), &config);
        if let Some(tokens) = min_match {
            check = check.min_match(tokens);
        }
        let mut findings = match with_git_file_list(check, &workspace, !self.pre_commit).run() {
            // A first commit may contain nothing but settings, and the hook should not block it.
            Err(crate::Error::NothingReadable { place, skipped, .. })
                if self.pre_commit && place == "." && skipped.is_empty() =>
            {
                return Ok(Status::Done);
            }
            result => result?,
        };

        report_absent_files(&workspace, &mut findings);
        let hook_files = self.pre_commit.then_some(&hook_files[..]);
        let added_since = |base| added_locations(&workspace, base, hook_files, &findings);
        let added = base.into_iter().chain(merged).map(added_since).collect::<Result<Vec<_>, _>>()?;

        if self.update_baseline
            && let Some(path) = &baseline_path
        {
            update_baseline(path, baseline, &mut findings, is_partial)?;
        } else if let Some(baseline) = &baseline {
            findings.accept(baseline);
        }
        added.iter().for_each(|locations| findings.keep_at(locations));
        for target in &targets {
            output::save(&target.path, |file| findings.write(target.format.into(), file))?;
        }
        if matches!(self.format, FindingsFormat::Text) {
            workspace.show_from_here(&mut findings);
        }
        output::print(|out| findings.write(self.format.into(), out))?;
        if self.licences && matches!(self.format, FindingsFormat::Text) {
            output::print(|mut out| findings.write_licences(&mut out))?;
        }
        if findings.beyond_baseline > 0 {
            warn(&format!(
                "accepted {} only because the baseline was written by an older shingler, which could not detect such \
                 copies; run --update-baseline so that new copies of this kind fail the check",
                counted(findings.beyond_baseline, "finding")
            ));
        }
        findings.skipped.iter().for_each(|file| warn(&format!("skipped {}: {}", file.path, file.reason)));
        if is_partial && !added.is_empty() && !self.pre_commit {
            warn(
                "only the given paths were read, so a copy of any other file is not found; leave them out to read all",
            );
        }
        warn_of_stale_entries(&findings, is_partial);
        let is_strict = self.strict || config.strict == Some(true);
        if is_strict && !findings.skipped.is_empty() {
            return Ok(Status::Error);
        }
        Ok(if findings.fails() { Status::Negative } else { Status::Done })
    }
}

impl PolicyOptions {
    fn apply(self, check: Check, config: &Config) -> Check {
        let mut check = check
            .against_only(self.against_only || config.against_only == Some(true))
            .renamed(self.renamed || config.renamed == Some(true))
            .ignore_tests(self.ignore_tests || config.ignore_tests == Some(true));
        if let Some(share) = self.max_repeated.or(config.max_repeated) {
            check = check.max_repeated(share);
        }
        check
    }
}

fn warn_of_stale_entries(findings: &Findings, is_partial: bool) {
    match &findings.stale[..] {
        [] => {}
        // Most of these are probably in the files that were not read.
        stale if is_partial => {
            warn(&format!("{} of the baseline's entries were not found in the given paths", stale.len()))
        }
        stale => stale.iter().for_each(|entry| {
            warn(&format!("stale baseline entry, which --update-baseline will remove: {}", entry.excerpt))
        }),
    }
}

fn with_git_file_list(check: Check, workspace: &Workspace, with_untracked: bool) -> Check {
    match workspace.is_repository.then(|| workspace.git().files(with_untracked)) {
        Some(Ok(files)) => check.tracking(files),
        Some(Err(problem)) => {
            warn(&format!(
                "git did not list the repository's files, so only .gitignore decides which are checked: {problem}"
            ));
            check
        }
        None => check,
    }
}

/// Lists as skipped what a sparse checkout lacks. A whole folder is one entry.
fn report_absent_files(workspace: &Workspace, findings: &mut Findings) {
    let files = if workspace.is_repository { workspace.git().absent_files() } else { Vec::new() };
    let outermost = |file: &PathBuf| {
        file.ancestors().take_while(|path| !workspace.root.join(path).exists()).last().map(display_name)
    };
    let absent: BTreeSet<String> =
        files.iter().filter(|file| findings.could_check(file)).filter_map(outermost).collect();
    let cause = Unreadable::Io("it is not in this sparse checkout; run `git sparse-checkout disable`".into());
    findings.skipped.extend(absent.into_iter().map(|path| Skipped::new(path, &cause)));
}

/// Where copies were added since a base. For a hook, only those in the `hook_files` count.
fn added_locations(
    workspace: &Workspace,
    base: Base,
    hook_files: Option<&[PathBuf]>,
    findings: &Findings,
) -> Result<Vec<Location>, Failure> {
    let mut added = findings.added_by(workspace.git().changes(base, |path| findings.could_check(path))?);
    if let Some(files) = hook_files {
        let key = |path: &str| path.to_lowercase().nfc().collect::<String>();
        let files: BTreeSet<String> = files.iter().map(|file| key(&display_name(file))).collect();
        added.retain(|location| files.contains(&key(&location.path)));
    }
    Ok(added)
}

/// The baseline, if there is one. One that is to be updated may be missing or empty.
fn read_baseline(path: Option<&Path>, is_updated: bool) -> Result<Option<Baseline>, Failure> {
    match path {
        None if is_updated => Err(Failure::Usage("--update-baseline needs --baseline FILE".into())),
        Some(path) if !is_updated || path.metadata().is_ok_and(|file| file.len() > 0) => {
            let hint = |failure| Failure::Usage(format!("{failure}; --update-baseline creates a baseline"));
            let baseline = Baseline::parse(&read_text_file(path).map_err(hint)?);
            baseline.map(Some).map_err(|error| Failure::Usage(format!("{}: {error}", path.display())))
        }
        _ => Ok(None),
    }
}

fn update_baseline(
    path: &Path,
    old: Option<Baseline>,
    findings: &mut Findings,
    is_partial: bool,
) -> Result<(), Failure> {
    if let Some(old) = old.filter(|_| is_partial) {
        let mut before = findings.clone();
        before.accept(&old);
        if !before.stale.is_empty() {
            warn(&format!(
                "only part of the repository was checked, so the baseline loses the entries that were not found in \
                 that part ({} in all); to keep them, restore the baseline and update it from the whole repository",
                before.stale.len()
            ));
        }
    }
    let baseline = Baseline::of(findings);
    output::save(path, |file| baseline.write(file))?;
    findings.accept(&baseline);
    Ok(())
}
