//! The folder that a check works from, so that every path in its findings is relative to the repository's root.

use std::path::{Component, Path, PathBuf};

use crate::check::Findings;
use crate::input::display_name;

use super::git::{self, Git};
use super::{Failure, wildcards};

pub struct Workspace {
    /// The repository's root, or outside a repository the folder that the user is in.
    pub root: PathBuf,
    /// The folder that the user is in.
    here: PathBuf,
    pub is_repository: bool,
}

impl Workspace {
    /// Makes the root the current folder.
    pub fn enter() -> Result<Self, Failure> {
        let no_folder = |error: std::io::Error| Failure::Usage(format!("cannot use the current folder: {error}"));
        let here = std::env::current_dir().map_err(no_folder)?;
        let repository = git::root(&here);
        let root = repository.clone().unwrap_or_else(|| here.clone());
        std::env::set_current_dir(&root).map_err(no_folder)?;
        Ok(Self { root, here, is_repository: repository.is_some() })
    }

    pub fn git(&self) -> Git<'_> {
        Git(&self.root)
    }

    /// A path that the user gave, as seen from the root.
    pub fn path(&self, given: PathBuf) -> PathBuf {
        let path = self.here.join(given);
        // Git names files from the real root, and the user may have reached that through a link.
        // On Windows a canonical path has a prefix of its own, so it only ever equals another canonical one.
        let real_root = self.root.canonicalize().ok();
        let is_link_to_root = |folder: &&Path| folder.canonicalize().is_ok_and(|real| Some(real) == real_root);
        let link = path.ancestors().filter(|_| !path.starts_with(&self.root)).find(is_link_to_root);
        match link.and_then(|link| path.strip_prefix(link).ok()) {
            Some(inside) => relative(&self.root.join(inside), &self.root),
            None => relative(&path, &self.root),
        }
    }

    pub fn paths(&self, given: Vec<PathBuf>) -> Vec<PathBuf> {
        let given = given.into_iter().map(|path| self.here.join(path)).collect();
        wildcards::expand(given).into_iter().map(|path| self.path(path)).collect()
    }

    /// Makes the findings' paths relative to the user's folder instead of the root, so that an editor can follow them.
    pub fn show_from_here(&self, findings: &mut Findings) {
        for finding in findings.findings.iter_mut().chain(&mut findings.licences).filter(|_| self.root != self.here) {
            for location in finding.locations.iter_mut().chain(&mut finding.sources) {
                location.path = display_name(&relative(&self.root.join(&location.path), &self.here));
            }
        }
    }
}

/// Makes an absolute path relative to a folder. It stays absolute if the two share only the file system's root.
fn relative(path: &Path, folder: &Path) -> PathBuf {
    // On Windows the root is two steps, a drive and a separator.
    let root_steps =
        path.components().take_while(|step| matches!(step, Component::Prefix(_) | Component::RootDir)).count();
    let mut steps = Vec::new();
    for step in path.components() {
        if step == Component::ParentDir && steps.len() > root_steps {
            steps.pop();
        } else {
            steps.push(step);
        }
    }
    let shared = steps.iter().zip(folder.components()).take_while(|(a, b)| *a == b).count();
    if shared <= root_steps {
        return steps.iter().collect();
    }
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    let relative: PathBuf = up.chain(steps.drain(shared..)).collect();
    if relative.as_os_str().is_empty() { ".".into() } else { relative }
}
