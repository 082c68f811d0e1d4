//! Runs git to list a repository's files and changed lines, for `check`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::check::Changes;

use super::Failure;

/// Each flag overrides a setting in the user's git configuration that would change the output.
const DIFF: [&str; 7] =
    ["diff", "--find-renames", "--no-color", "--no-ext-diff", "--no-textconv", "--no-relative", "--ignore-submodules"];
/// Makes a diff list only the changed lines, without context. Changes in whitespace are ignored, since indenting a line
/// does not make a new copy.
const LINES_ONLY: [&str; 6] =
    ["--unified=0", "--inter-hunk-context=0", "--ignore-all-space", "--ignore-blank-lines", "--no-prefix", "--text"];
const UNTRACKED: [&str; 2] = ["--others", "--exclude-standard"];

/// The root of the repository that a folder is in.
pub fn root(folder: &Path) -> Option<PathBuf> {
    folder.ancestors().find(|folder| folder.join(".git").exists()).map(Into::into)
}

/// Runs git commands in the repository that has this root.
pub struct Git<'a>(pub &'a Path);

impl Git<'_> {
    fn run(&self, arguments: &[&[&str]]) -> Result<Vec<u8>, String> {
        let mut command = Command::new("git");
        command.current_dir(self.0).args(arguments.concat());
        // If this repository is broken, git must not fall back to one in a parent folder.
        command.envs(self.0.parent().map(|parent| ("GIT_CEILING_DIRECTORIES", parent)));
        let output = command.output().map_err(|error| format!("cannot run git: {error}"))?;
        if output.status.success() { Ok(output.stdout) } else { Err(first_line(&output.stderr)) }
    }

    fn paths(&self, arguments: &[&[&str]]) -> Result<Vec<PathBuf>, String> {
        Ok(self.run(arguments)?.split(|&byte| byte == 0).filter(|name| !name.is_empty()).map(to_path).collect())
    }

    fn has_revision(&self, revision: &str) -> bool {
        self.run(&[&["rev-parse", "--quiet", "--verify", revision]]).is_ok()
    }

    /// The tracked files and, if `with_untracked` is set, the untracked files that are not ignored.
    pub fn files(&self, with_untracked: bool) -> Result<Vec<PathBuf>, String> {
        self.paths(&[&["ls-files", "-z", "--cached"], if with_untracked { &UNTRACKED } else { &[] }])
    }

    /// The lines that have changed since the merge base of `HEAD` and `reference`, including uncommitted changes and
    /// untracked files.
    pub fn changes_since(&self, reference: &str) -> Result<Changes, Failure> {
        let attempt = || {
            let mut changes = self.diff(&self.merge_base(reference)?)?;
            self.paths(&[&["ls-files", "-z"], &UNTRACKED])?.iter().for_each(|file| changes.add_file(file));
            Ok(changes)
        };
        attempt().map_err(|problem: String| Failure::Usage(format!("--since {reference}: {problem}")))
    }

    /// The changes to check when pre-commit passes these `files`.
    ///
    /// For a commit, that is their changed lines. With `--all-files` it is the whole files. pre-commit does not say
    /// which of the two applies, but only `--all-files` passes unchanged files.
    pub fn changes_for_hook(&self, reference: Option<String>, files: &[PathBuf]) -> Result<Changes, Failure> {
        let range_start = std::env::var("PRE_COMMIT_FROM_REF").ok();
        // For a range of commits or a merge, pre-commit chooses the files by a different diff from the one below.
        let is_range_or_merge = range_start.is_some() || self.has_revision("MERGE_HEAD");
        let reference = reference.or(range_start).unwrap_or_else(|| "HEAD".into());
        let attempt = || {
            if self.has_revision("HEAD") {
                let base = self.merge_base(&reference)?;
                let changed = BTreeSet::from_iter(self.paths(&[&DIFF, &["--name-only", "-z", &base, "--"]])?);
                if is_range_or_merge || files.iter().all(|file| changed.contains(file)) {
                    let mut changes = self.diff(&base)?;
                    changes.keep_files(files.iter().map(PathBuf::as_path));
                    return Ok(changes);
                }
            }
            let mut changes = Changes::default();
            files.iter().for_each(|file| changes.add_file(file));
            Ok(changes)
        };
        attempt().map_err(|problem: String| Failure::Usage(format!("the changes since {reference}: {problem}")))
    }

    /// During a merge, the lines that differ from the branch being merged. The other changes come from that branch, so
    /// this commit is not to blame for them.
    pub fn changes_since_merge_head(&self) -> Result<Option<Changes>, Failure> {
        let changes = self.has_revision("MERGE_HEAD").then(|| self.diff("MERGE_HEAD")).transpose();
        changes.map_err(|problem| Failure::Usage(format!("the changes since MERGE_HEAD: {problem}")))
    }

    fn diff(&self, base: &str) -> Result<Changes, String> {
        Ok(Changes::from_diff(&self.run(&[&DIFF, &LINES_ONLY, &[base, "--"]])?))
    }

    fn merge_base(&self, reference: &str) -> Result<String, String> {
        let is_shallow = first_line(&self.run(&[&["rev-parse", "--is-shallow-repository"]])?) == "true";
        let branch = reference.strip_prefix("origin/").unwrap_or(reference);
        // During a merge, use the merge base of the commit that is about to be made.
        let parents: &[&str] = if self.has_revision("MERGE_HEAD") { &["HEAD", "MERGE_HEAD"] } else { &["HEAD"] };
        match self.run(&[&["merge-base", "--end-of-options", reference], parents]) {
            Ok(base) => Ok(first_line(&base)),
            Err(_) if is_shallow => Err(format!(
                "this shallow clone lacks that history; run `git fetch --unshallow origin +refs/heads/{branch}:refs/remotes/origin/{branch}`, \
                 or clone in full (fetch-depth: 0 on GitHub, GIT_DEPTH: 0 on GitLab)"
            )),
            Err(problem) => Err(format!(
                "no merge base with HEAD; if it is not in this clone, run `git fetch origin {branch}` ({problem})"
            )),
        }
    }
}

fn first_line(output: &[u8]) -> String {
    String::from_utf8_lossy(output).lines().next().unwrap_or_default().into()
}

fn to_path(name: &[u8]) -> PathBuf {
    #[cfg(unix)]
    let name = <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(name);
    #[cfg(not(unix))]
    let name = String::from_utf8_lossy(name).into_owned();
    name.into()
}
