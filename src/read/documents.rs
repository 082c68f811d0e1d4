//! Reads and tokenizes the files of a listing.

use super::budget::Budget;
use super::item::Item;
use super::listing::FileListing;
use super::rules::Rules;
use crate::collection::Document;
use crate::extract::Extracted;
use crate::input::{PassReason, Role};
use crate::progress::Observer;
use crate::{Error, Settings};

/// Returns one item for each document and for each unreadable file, and the memory budget after charging for them.
pub(crate) fn read_documents(
    listing: &mut FileListing,
    rules: &Rules,
    settings: &Settings,
    observer: &Observer,
    make_documents: impl Fn(Role, &str, Extracted) -> Vec<Document> + Sync,
) -> Result<(Vec<Item<Document>>, Budget), Error> {
    let budget = Budget::new(&listing.files, rules, settings)?;
    let tokenize = |role, path: &str, extracted| {
        budget.admit(path, &extracted)?;
        let mut documents = make_documents(role, path, extracted);
        documents.retain(|document| budget.spend(document));
        Ok(documents)
    };
    let files = listing.read_while(&|| budget.check().is_ok(), observer, tokenize);
    budget.check()?;

    let mut items = Vec::with_capacity(files.len());
    for Item { role, path, root, is_in_bundle, cell, passed_over, mut digest, mut metadata, content, .. } in files {
        let mut item = |content| Item {
            root,
            is_in_bundle,
            cell: cell.clone(),
            passed_over,
            digest: digest.take(),
            metadata: metadata.take(),
            ..Item::new(role, path.clone(), content)
        };
        let is_in_folder = root < path.len();
        match content {
            Ok(documents) if documents.is_empty() || is_in_folder && documents.iter().any(Document::is_minified) => {
                listing.omissions.pass_over(PassReason::Generated, path)
            }
            Ok(documents) => items.extend(documents.into_iter().map(Ok).map(item)),
            Err(cause) => items.push(item(Err(cause))),
        }
    }
    Ok((items, budget))
}
