//! Makes each top-level entry of an argument one submission.

use std::collections::BTreeMap;

use crate::input::bundle::has_bundle_name;
use crate::input::{FileInfo, Owner, Role, export};

const PROJECT_FOLDERS: &[&str] =
    &["src", "source", "lib", "app", "include", "test", "tests", "doc", "docs", "code", "report", "main", "scripts"];

/// Assigns an owner by folder to each file that has none yet.
pub(super) fn assign(files: &[FileInfo], owners: &mut [Option<Owner>]) {
    let mut arguments: BTreeMap<(Role, &str), Vec<usize>> = BTreeMap::new();
    for (number, file) in files.iter().enumerate() {
        if owners[number].is_none() && !export::is_site_file(file) {
            let root = &file.path[..file.root.min(file.path.len())];
            arguments.entry((file.role, root)).or_default().push(number);
        }
    }
    arguments.retain(|_, numbers| numbers.iter().any(|&number| !files[number].is_passed_over));
    let is_only_argument = arguments.len() == 1;
    let has_several_subjects = arguments.keys().filter(|(role, _)| *role == Role::Subject).count() > 1;
    for ((role, root), numbers) in arguments {
        let read = numbers.iter().map(|&number| &files[number]).filter(|file| !file.is_passed_over);
        let paths: Vec<&str> = read.map(|file| file.path).collect();
        let is_submission =
            has_several_subjects && role == Role::Subject && paths.iter().any(|path| is_own_work(&path[root.len()..]));
        let top = if is_only_argument { common_folder(root, &paths) } else { root };
        for number in numbers {
            let FileInfo { path, is_passed_over, .. } = files[number];
            let name = if is_submission { Some(root.trim_end_matches('/')) } else { top_entry(path, top, root) };
            // A jar is passed over as build output, but it may be all that someone submitted.
            let is_lone_program = is_passed_over && path.ends_with(".jar");
            owners[number] = name.filter(|name| *name != path).or(is_lone_program.then_some(path)).map(Owner::at);
        }
    }
}

/// Whether this path shows that its argument is itself one person's work, and not a folder of submissions. That is so
/// if the argument directly contains a file other than a bundle, or a project folder such as `src`.
fn is_own_work(below_argument: &str) -> bool {
    match below_argument.split_once('/') {
        Some((folder, _)) => PROJECT_FOLDERS.iter().any(|known| known.eq_ignore_ascii_case(folder)),
        None => !has_bundle_name(below_argument),
    }
}

/// The deepest folder that contains all the paths. A zip often wraps everything in a single folder.
pub(super) fn common_folder<'a>(root: &'a str, paths: &[&'a str]) -> &'a str {
    let folders = paths[0].match_indices('/').map(|(slash, _)| &paths[0][..=slash]);
    let below_root = folders.filter(|folder| folder.len() > root.len());
    below_root.take_while(|folder| paths.iter().all(|path| path.starts_with(folder))).last().unwrap_or(root)
}

/// The folder directly below `top` that contains a path. A passed-over path may lie outside `top`, and then the folder
/// directly below `root` is taken.
fn top_entry<'a>(path: &'a str, top: &str, root: &str) -> Option<&'a str> {
    let start = if path.starts_with(top) { top.len() } else { root.len() };
    Some(&path[..start + path.get(start..)?.find('/')?])
}
