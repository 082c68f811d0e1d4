//! Reads and tokenizes the files of a listing.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::budget::Budget;
use super::item::Item;
use super::listing::FileListing;
use super::rules::Rules;
use crate::collection::{Document, looks_like_code};
use crate::extract::Extracted;
use crate::input::{PassReason, Role, extension};
use crate::progress::Observer;
use crate::token::Interner;
use crate::token::code::{self, Language};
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
        let mut documents = make_documents(role, path, extracted);
        documents.retain(|document| budget.spend(document));
        Ok(documents)
    };
    let files = listing.read_while(&|| budget.check().is_ok(), observer, tokenize);
    budget.check()?;

    let mut items = Vec::with_capacity(files.len());
    for Item { role, path, root, is_in_bundle, cell, content, .. } in files {
        let item = |content| Item { root, is_in_bundle, cell: cell.clone(), ..Item::new(role, path.clone(), content) };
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

/// Tokenizes again, as code, each file that looks like a program but ends in `.txt` or has no extension. It gets the
/// most common language among the other documents. If none of them is code, nothing changes.
pub(crate) fn reread_code_saved_as_text(documents: Vec<&mut Document>, interner: &Interner) {
    let mut counts: BTreeMap<&str, (&'static Language, usize)> = BTreeMap::new();
    for language in documents.iter().filter_map(|document| document.language) {
        let (_, count) = counts.entry(language.name()).or_insert((language, 0));
        *count += 1;
    }
    let Some((language, _)) = counts.into_values().max_by_key(|&(_, count)| count) else { return };
    documents.into_par_iter().for_each(|document| {
        if document.language.is_none()
            && matches!(&*extension(&document.path), "" | "txt")
            && looks_like_code(&document.text)
        {
            let whole = 0..document.text.len() as u32;
            (document.tokens, document.comments) = code::tokenize(&document.text, &[whole], language, interner);
            document.language = Some(language);
        }
    });
}
