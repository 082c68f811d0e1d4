//! The text report's lines about properties and identical files.

use std::collections::BTreeSet;
use std::io;

use crate::input::file_name;
use crate::report::layout::TextLayout;
use crate::report::names::DisplayNames;
use crate::report::terminal::counted;
use crate::report::{Pair, Report, SameFile, SharedProperty, SharedPropertyKind, TextStyle};

/// How many sets of submissions are shown, unless the user asks for everything.
const SETS_SHOWN: usize = 5;
const NAMES_SHOWN: usize = 4;
const FILES_SHOWN: usize = 2;

/// Such as `their files share the author "Ann", a creation time`.
pub(in crate::report) fn shared_properties(pair: &Pair) -> Option<String> {
    let describe = |SharedProperty { kind, value, count, .. }: &SharedProperty| match kind {
        SharedPropertyKind::Author => format!("the author \"{}\"", value.as_deref().unwrap_or_default()),
        SharedPropertyKind::Created => "a creation time".into(),
        SharedPropertyKind::RevisionIds => format!("{} of Word's revision ids", count.unwrap_or_default()),
    };
    let one_of_each_kind = pair.shared_properties.chunk_by(|x, y| x.kind == y.kind).map(|same_kind| &same_kind[0]);
    let described: Vec<String> = one_of_each_kind.map(describe).collect();
    (!described.is_empty()).then(|| format!("their files share {}", described.join(", ")))
}

/// Writes one line for each set of submissions that have identical files.
pub(in crate::report) fn write_same_files(
    report: &Report,
    names: &DisplayNames,
    page: &mut TextLayout,
) -> io::Result<()> {
    let describe = |files: &[SameFile]| {
        let holders = submissions(&files[0]).into_iter().map(|name| names.submission(name).to_owned()).collect();
        format!("{}: {}", first_few(holders, NAMES_SHOWN), first_few(file_labels(files), FILES_SHOWN))
    };
    let sets = report.same_files.chunk_by(|x, y| submissions(x) == submissions(y)).map(describe).collect();
    let rows = page.style.rows;
    let style = TextStyle { rows: if rows == usize::MAX { rows } else { rows.min(SETS_SHOWN) }, ..page.style };
    TextLayout { style, out: page.out }
        .section("Identical files and pictures, which may have been supplied", "set", sets)
}

fn submissions(same: &SameFile) -> BTreeSet<&str> {
    same.submissions.iter().map(String::as_str).collect()
}

/// The name of each file. The pictures in a document share a label, such as "3 pictures in report.pdf".
fn file_labels(files: &[SameFile]) -> Vec<String> {
    let is_inside = |same: &SameFile| same.inside.contains(&same.paths[0]);
    let mut documents = BTreeSet::new();
    let label = |same: &SameFile| {
        let path = &same.paths[0];
        if !is_inside(same) {
            return Some(file_name(path).to_owned());
        }
        let pictures = || files.iter().filter(|other| other.paths[0] == *path && is_inside(other)).count();
        documents.insert(path.clone()).then(|| format!("{} in {}", counted(pictures(), "picture"), file_name(path)))
    };
    files.iter().filter_map(label).collect()
}

fn first_few(items: Vec<String>, most: usize) -> String {
    match items.len().saturating_sub(most) {
        0 => items.join(", "),
        more => format!("{} and {more} more", items[..most].join(", ")),
    }
}
