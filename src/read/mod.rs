//! Turns inputs into documents: finds the files, opens bundles, extracts their text and tokenizes it.

mod budget;
mod documents;
mod file;
mod inputs;
mod item;
mod listing;
mod rules;
mod split;
pub(crate) mod table;
mod unnamed_code;

pub(crate) use budget::Budget;
pub(crate) use documents::read_documents;
pub(crate) use inputs::{InputNames, Inputs};
pub(crate) use item::Item;
pub(crate) use listing::FileListing;
pub(crate) use rules::Rules;
pub(crate) use unnamed_code::{reread_code_in_tables, reread_code_saved_as_text};
