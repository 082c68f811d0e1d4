//! Finds the submissions that are nothing but the starter.

use std::collections::BTreeMap;

use crate::Unreadable;
use crate::collection::Document;
use crate::input::{Role, file_name};
use crate::read::Item;

/// What one submission's files are.
#[derive(Default)]
struct Contents {
    has_starter: bool,
    has_other: bool,
}

/// The names of the subjects whose every file has exactly the tokens of a base file. This must be called before the base
/// text is set aside. `unread_bases` holds the path of each base file that gave no text, and the reason.
pub(super) fn find(items: &[Item<Document>], bases: &[Document], unread_bases: &[(String, Unreadable)]) -> Vec<String> {
    if bases.is_empty() {
        return Vec::new();
    }
    let mut submissions: BTreeMap<&str, Contents> = BTreeMap::new();
    for item in items.iter().filter(|item| item.role == Role::Subject && item.passed_over.is_none()) {
        let has_same_name = |path: &str| file_name(path) == file_name(&item.path);
        let (is_starter, is_other) = match &item.content {
            // A file without tokens is no one's work, unless its text is hidden or could not be read.
            Ok(document) if document.tokens.len() == 0 => (false, !document.flags.is_empty()),
            Ok(document) => {
                let is_starter = bases.iter().any(|base| base.tokens.ids == document.tokens.ids);
                (is_starter, !is_starter)
            }
            Err(Unreadable::Empty) => (false, false),
            // A picture or a scan may be the student's answer, unless the starter came with it.
            Err(cause) => (false, !unread_bases.iter().any(|(path, other)| other == cause && has_same_name(path))),
        };
        let mut note = |name| {
            let contents = submissions.entry(name).or_default();
            contents.has_starter |= is_starter;
            contents.has_other |= is_other;
        };
        match &item.owner {
            Some(owner) => note(&owner.name),
            // Without grouping, an untouched `ann/util.py` says nothing about Ann unless all of `ann` is untouched.
            None if is_starter && bases.iter().any(|base| has_same_name(&base.path)) => note(top_entry(item)),
            None if is_starter => note(&item.path),
            None => {
                note(&item.path);
                note(top_entry(item));
            }
        }
    }
    submissions.retain(|_, contents| contents.has_starter && !contents.has_other);
    submissions.into_keys().map(String::from).collect()
}

/// The file or folder directly below the item's argument that holds the item.
fn top_entry(item: &Item<Document>) -> &str {
    let slash = item.path.get(item.root..).and_then(|below| below.find('/'));
    slash.map_or(&item.path, |slash| &item.path[..item.root + slash])
}
