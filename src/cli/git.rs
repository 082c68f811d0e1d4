//! What `check` needs to know of a git repository.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::process::Command;

use rustc_hash::FxHashMap;

use super::Failure;

/// The root of the repository that a folder is in.
pub fn root(folder: &Path) -> Option<PathBuf> {
    folder.ancestors().find(|folder| folder.join(".git").exists()).map(Into::into)
}

fn git(arguments: &[&str]) -> Result<String, String> {
    let output = Command::new("git")
        .args(["-c", "core.quotePath=false"])
        .args(arguments)
        .output()
        .map_err(|error| format!("cannot run git: {error}"))?;
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    if output.status.success() { Ok(text(&output.stdout)) } else { Err(text(&output.stderr).trim().into()) }
}

/// For each file, the lines that differ from where the current branch left `reference`, committed or not.
pub fn changed_lines(reference: &str) -> Result<FxHashMap<String, Vec<RangeInclusive<usize>>>, Failure> {
    let failure = |problem: String| Failure::Usage(format!("--since {reference}: {problem}"));
    let is_shallow = git(&["rev-parse", "--is-shallow-repository"]).map_err(failure)?.trim() == "true";
    let base = git(&["merge-base", "--end-of-options", reference, "HEAD"]).map_err(|problem| {
        let branch = reference.strip_prefix("origin/").unwrap_or(reference);
        failure(match is_shallow {
            true => format!(
                "this shallow clone lacks that history; run `git fetch --unshallow origin +refs/heads/{branch}:refs/remotes/origin/{branch}`, \
                 or clone in full (fetch-depth: 0 on GitHub, GIT_DEPTH: 0 on GitLab)"
            ),
            false => format!("no merge base with HEAD; if it is not in this clone, run `git fetch origin {branch}` ({problem})"),
        })
    })?;
    let options = "diff --unified=0 --inter-hunk-context=0 --find-renames --ignore-space-at-eol --no-color --no-ext-diff --no-textconv --no-prefix --text";
    let diff = git(&[&options.split(' ').collect::<Vec<_>>()[..], &[base.trim(), "--"]].concat()).map_err(failure)?;

    let untracked = git(&["ls-files", "--others", "--exclude-standard", "-z"]).map_err(failure)?;
    let mut changed: FxHashMap<_, _> =
        untracked.split('\0').map(|path| (path.to_owned(), vec![1..=usize::MAX])).collect();
    let (mut path, mut in_header) = (String::new(), false);
    for line in diff.split('\n') {
        if line.starts_with("diff ") {
            in_header = true;
        } else if let Some(name) = line.strip_prefix("+++ ").filter(|_| in_header) {
            // Git quotes an odd name much as JSON does, and ends one that has a space with a tab.
            let name = name.trim_end_matches('\t');
            path = serde_json::from_str(name).unwrap_or_else(|_| name.into());
        } else if let Some(added) =
            line.strip_prefix("@@ ").and_then(|ranges| ranges.split(' ').nth(1)?.strip_prefix('+'))
        {
            in_header = false;
            let (start, count) = added.split_once(',').unwrap_or((added, "1"));
            if let (Ok(start), Ok(count @ 1..)) = (start.parse::<usize>(), count.parse::<usize>()) {
                changed.entry(path.clone()).or_default().push(start..=start + count - 1);
            }
        }
    }
    Ok(changed)
}
