//! Runs git to list a repository's files and read their earlier versions, for `check`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::check::ChangedFiles;
use crate::input::{MAX_FILE_BYTES, TrackedFiles};

use super::Failure;

/// Lists the changed files, each after its modes and its old and new ids. Each of the later flags overrides a setting
/// in the user's git configuration that would change the output.
const DIFF: [&str; 8] =
    ["diff", "--raw", "-z", "--no-abbrev", "--no-renames", "--no-color", "--no-relative", "--ignore-submodules"];
const UNTRACKED: [&str; 4] = ["ls-files", "-z", "--others", "--exclude-standard"];

/// What a check compares the files with, to learn what a change added.
pub enum Base {
    Commit {
        id: String,
        with_untracked: bool,
    },
    /// These files count as wholly new.
    Nothing(Vec<PathBuf>),
}

/// The root of the repository that a folder is in.
pub fn root(folder: &Path) -> Option<PathBuf> {
    folder.ancestors().find(|folder| folder.join(".git").exists()).map(Into::into)
}

/// Runs git commands in the repository that has this root.
pub struct Git<'a>(pub &'a Path);

impl Git<'_> {
    fn run(&self, arguments: &[&[&str]]) -> Result<Vec<u8>, String> {
        self.run_with_input(arguments, "")
    }

    fn run_with_input(&self, arguments: &[&[&str]], input: &str) -> Result<Vec<u8>, String> {
        let mut command = Command::new("git");
        command.current_dir(self.0).args(arguments.concat());
        // If this repository is broken, git must not fall back to one in a parent folder.
        command.envs(self.0.parent().map(|parent| ("GIT_CEILING_DIRECTORIES", parent)));
        let failure = |error| format!("cannot run git: {error}");
        let mut child =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().map_err(failure)?;
        let stdin = child.stdin.take();
        // Git answers while it reads, so one thread could block on a full pipe. If it stops reading, its status says why.
        let output = std::thread::scope(|scope| {
            scope.spawn(|| stdin.map(|mut stdin| stdin.write_all(input.as_bytes())));
            child.wait_with_output()
        });
        let output = output.map_err(failure)?;
        if output.status.success() { Ok(output.stdout) } else { Err(first_line(&output.stderr)) }
    }

    fn paths(&self, arguments: &[&[&str]]) -> Result<Vec<PathBuf>, String> {
        Ok(self.run(arguments)?.split(|&byte| byte == 0).filter(|name| !name.is_empty()).map(to_path).collect())
    }

    fn has_revision(&self, revision: &str) -> bool {
        self.run(&[&["rev-parse", "--quiet", "--verify", revision]]).is_ok()
    }

    /// The tracked files and, if `with_untracked` is set, the untracked files that are not ignored.
    pub fn files(&self, with_untracked: bool) -> Result<TrackedFiles, String> {
        let mut files = TrackedFiles::new(self.0, self.paths(&[&["ls-files", "-z", "--cached"]])?.into_iter());
        if with_untracked {
            files.add(self.paths(&[&UNTRACKED])?.into_iter(), false);
        }
        Ok(files)
    }

    /// The tracked files that a sparse checkout leaves out.
    pub fn absent_files(&self) -> Vec<PathBuf> {
        let listing = self.run(&[&["ls-files", "-z", "-t"]]).unwrap_or_default();
        let sparse = listing.split(|&byte| byte == 0).filter_map(|entry| entry.strip_prefix(b"S ")).map(to_path);
        sparse.filter(|path| self.0.join(path).symlink_metadata().is_err()).collect()
    }

    /// The merge base of `HEAD` and `reference`.
    pub fn base_since(&self, reference: &str) -> Result<Base, Failure> {
        let id =
            self.merge_base(reference).map_err(|problem| Failure::Usage(format!("--since {reference}: {problem}")))?;
        Ok(Base::Commit { id, with_untracked: true })
    }

    /// The base when pre-commit passes these `files`.
    ///
    /// For a commit, that is `HEAD`. With `--all-files` the whole files count. pre-commit does not say which of the two
    /// applies, but only `--all-files` passes unchanged files.
    pub fn base_for_hook(&self, reference: Option<String>, files: &[PathBuf]) -> Result<Base, Failure> {
        let range_start = std::env::var("PRE_COMMIT_FROM_REF").ok();
        // For a range of commits or a merge, pre-commit chooses the files by a different diff from the one below.
        let is_range_or_merge = range_start.is_some() || self.has_revision("MERGE_HEAD");
        let reference = reference.or(range_start).unwrap_or_else(|| "HEAD".into());
        let attempt = || {
            if self.has_revision("HEAD") {
                let id = self.merge_base(&reference)?;
                let changed = self.diff(&id)?;
                if is_range_or_merge || files.iter().all(|file| changed.iter().any(|(path, _)| path == file)) {
                    return Ok(Base::Commit { id, with_untracked: false });
                }
            }
            Ok(Base::Nothing(files.into()))
        };
        attempt()
            .map_err(|problem: String| Failure::Usage(format!("cannot find the changes since {reference}: {problem}")))
    }

    /// During a merge, the branch being merged. This commit is not to blame for what that has already.
    pub fn merged_branch(&self) -> Option<Base> {
        self.has_revision("MERGE_HEAD").then(|| Base::Commit { id: "MERGE_HEAD".into(), with_untracked: false })
    }

    /// The files that differ from a base, committed or not, with the earlier bytes of those that `is_wanted`.
    pub fn changes(&self, base: Base, is_wanted: impl Fn(&Path) -> bool) -> Result<ChangedFiles, Failure> {
        let (id, with_untracked) = match base {
            Base::Commit { id, with_untracked } => (id, with_untracked),
            Base::Nothing(paths) => return Ok(ChangedFiles { paths, earlier: Vec::new() }),
        };
        let attempt = || {
            let changed = self.diff(&id)?;
            let blobs = changed.iter().filter_map(|(path, blob)| Some((path.clone(), blob.as_deref()?)));
            let earlier = self.read_blobs(blobs.filter(|(path, _)| is_wanted(path)).collect())?;
            let untracked = if with_untracked { self.paths(&[&UNTRACKED])? } else { Vec::new() };
            Ok(ChangedFiles { paths: changed.into_iter().map(|(path, _)| path).chain(untracked).collect(), earlier })
        };
        attempt().map_err(|problem: String| Failure::Usage(format!("cannot find the changes since {id}: {problem}")))
    }

    /// Each changed path, with the id of its earlier content if it was a regular file.
    fn diff(&self, base: &str) -> Result<Vec<(PathBuf, Option<String>)>, String> {
        let listing = self.run(&[&DIFF, &[base, "--"]])?;
        let fields: Vec<&[u8]> = listing.split(|&byte| byte == 0).collect();
        let entry = |fields: &[&[u8]]| {
            let description = String::from_utf8_lossy(fields[0]);
            let old_id = description.split(' ').nth(2).filter(|_| description.starts_with(":100"));
            (to_path(fields[1]), old_id.map(String::from))
        };
        Ok(fields.chunks_exact(2).map(entry).collect())
    }

    /// Git gives each blob after a line with its id, its type and its size. One that is too large is left out.
    fn read_blobs(&self, files: Vec<(PathBuf, &str)>) -> Result<Vec<(PathBuf, Vec<u8>)>, String> {
        let ids = |files: &[(PathBuf, &str)]| files.iter().map(|(_, id)| format!("{id}\n")).collect::<String>();
        let sizes = self.run_with_input(&[&["cat-file", "--batch-check=%(objectsize)"]], &ids(&files))?;
        let sizes =
            String::from_utf8_lossy(&sizes).lines().map(|size| size.parse().unwrap_or(u64::MAX)).collect::<Vec<_>>();
        let (files, sizes): (Vec<_>, Vec<_>) =
            files.into_iter().zip(sizes).filter(|(_, size)| *size <= MAX_FILE_BYTES).unzip();
        let output = self.run_with_input(&[&["cat-file", "--batch"]], &ids(&files))?;
        let (mut rest, mut blobs) = (&output[..], Vec::new());
        for ((path, _), size) in files.into_iter().zip(sizes) {
            let start = memchr::memchr(b'\n', rest).map_or(0, |end| end + 1);
            let (blob, after) =
                rest[start..].split_at_checked(size as usize).ok_or("git returned only part of a file")?;
            blobs.push((path, self.large_file(blob).unwrap_or_else(|| blob.into())));
            rest = after.get(1..).unwrap_or_default();
        }
        Ok(blobs)
    }

    /// The file that a pointer of Git LFS stands for, if it has been downloaded.
    fn large_file(&self, pointer: &[u8]) -> Option<Vec<u8>> {
        let pointer = str::from_utf8(pointer.strip_prefix(b"version https://git-lfs")?).ok()?;
        let id = pointer.lines().find_map(|line| line.strip_prefix("oid sha256:"))?;
        let id = Some(id).filter(|id| id.len() == 64 && id.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
        let folder = self.0.join(first_line(&self.run(&[&["rev-parse", "--git-common-dir"]]).ok()?));
        let (file, size) =
            crate::input::open(&folder.join(format!("lfs/objects/{}/{}/{id}", &id[..2], &id[2..4]))).ok()?;
        crate::input::read_limited(file, size).ok()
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
