//! Turns inputs into documents: finds the files, opens bundles, extracts their text and tokenizes it.

mod budget;
mod documents;
mod file;
mod inputs;
mod item;
mod listing;
mod rules;
mod split;
mod table;

pub(crate) use budget::Budget;
pub(crate) use documents::{read_documents, reread_code_saved_as_text};
pub(crate) use inputs::{InputNames, Inputs};
pub(crate) use item::Item;
pub(crate) use listing::FileListing;
pub(crate) use rules::Rules;
